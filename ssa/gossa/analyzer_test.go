package gossa_test

import (
	"go/types"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"
	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/ssa/gossa"
)

func TestIrreducibleAnalyzer(t *testing.T) {
	analysistest.Run(t, analysistest.TestData(), gossa.IrreducibleAnalyzer, "tangle")
}

func TestAnalyzerServesOthers(t *testing.T) {
	client := &analysis.Analyzer{Name: "calls", Doc: "count calls", Requires: []*analysis.Analyzer{gossa.Analyzer}}
	client.Run = func(pass *analysis.Pass) (any, error) {
		result := pass.ResultOf[gossa.Analyzer].(*gossa.Result)
		for _, f := range result.Funcs {
			fn, always, calls := f.Function(), 0, 0
			for _, b := range fn.Blocks {
				for _, instr := range b.Instrs {
					if _, ok := instr.(*ssa.Call); ok {
						calls++
						if result.Of(fn).PostDominates(b, fn.Blocks[0]) {
							always++
						}
					}
				}
			}
			if calls > 0 {
				pass.Reportf(fn.Pos(), "%d of %d calls always run", always, calls)
			}
		}
		return nil, nil
	}
	analysistest.Run(t, analysistest.TestData(), client, "calls")
}

func TestNewAnalyzerInfersAcrossPackages(t *testing.T) {
	graphs := gossa.NewAnalyzer(gossa.Options{
		IgnorePanics: true,
		NoReturn:     func(fn *types.Func) bool { return fn.Name() == "Named" },
	})
	client := &analysis.Analyzer{Name: "stops", Doc: "report functions that never return"}
	client.Requires = []*analysis.Analyzer{graphs, gossa.NewAnalyzer(gossa.Options{}), gossa.Analyzer}
	client.Run = func(pass *analysis.Pass) (any, error) {
		for _, f := range pass.ResultOf[graphs].(*gossa.Result).Funcs {
			if f.PathToExit(nil, gossa.Avoid{}) == nil {
				pass.Reportf(f.Function().Pos(), "never returns")
			}
		}
		return nil, nil
	}
	if err := analysis.Validate([]*analysis.Analyzer{client}); err != nil {
		t.Fatal(err)
	}
	analysistest.Run(t, analysistest.TestData(), client, "stops")
}
