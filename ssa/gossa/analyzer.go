package gossa

import (
	"reflect"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/buildssa"
	"golang.org/x/tools/go/ssa"
)

// Analyzer makes the graph of each function of a package, for other analyzers
// to require. Its result is a *[Result].
var Analyzer = &analysis.Analyzer{
	Name:       "idom",
	Doc:        "build dominators, post-dominators, frontiers and loops for later passes",
	URL:        "https://pkg.go.dev/github.com/idom-go/idom/ssa/gossa",
	Requires:   []*analysis.Analyzer{buildssa.Analyzer},
	ResultType: reflect.TypeFor[*Result](),
	Run:        buildGraphs,
}

// A Result holds the graphs of a package's functions, made with no options.
// Analyzers share them, so one that wants to edit a graph makes its own with [New].
type Result struct {
	// Funcs has each function with a body: those of buildssa's SrcFuncs, and then
	// the package's initialiser and the closures in it.
	Funcs []*Func

	byFunction map[*ssa.Function]*Func
}

// Of returns the graph of fn, or nil if fn is not among Funcs.
func (r *Result) Of(fn *ssa.Function) *Func { return r.byFunction[fn] }

func buildGraphs(pass *analysis.Pass) (any, error) {
	built := pass.ResultOf[buildssa.Analyzer].(*buildssa.SSA)
	r := &Result{byFunction: map[*ssa.Function]*Func{}}
	var add func(fn *ssa.Function)
	add = func(fn *ssa.Function) {
		if len(fn.Blocks) == 0 || r.byFunction[fn] != nil {
			return
		}
		f := New(fn, nil)
		r.Funcs, r.byFunction[fn] = append(r.Funcs, f), f
		for _, closure := range fn.AnonFuncs {
			add(closure)
		}
	}
	for _, fn := range built.SrcFuncs {
		add(fn)
	}
	add(built.Pkg.Func("init"))
	return r, nil
}
