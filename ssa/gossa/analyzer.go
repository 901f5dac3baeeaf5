package gossa

import (
	"go/types"
	"reflect"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/buildssa"
	"golang.org/x/tools/go/ssa"
)

// Analyzer makes the graph of each function of a package, for other analyzers
// to require. Its result is a *[Result]. It uses no options: for those, see [NewAnalyzer].
var Analyzer = &analysis.Analyzer{
	Name:       "idom",
	Doc:        "build dominators, post-dominators, frontiers and loops for later passes",
	URL:        "https://pkg.go.dev/github.com/idom-go/idom/ssa/gossa",
	Requires:   []*analysis.Analyzer{buildssa.Analyzer},
	ResultType: reflect.TypeFor[*Result](),
	Run:        func(pass *analysis.Pass) (any, error) { return buildGraphs(pass, nil), nil },
}

// NewAnalyzer returns an analyzer like [Analyzer] whose graphs are made with options.
//
// It also infers which functions never return, as [InferNoReturn] does from [NeverReturns], and
// across packages. options.NoReturn may name more; their wrappers are found within a package only.
func NewAnalyzer(options Options) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "idomwithoptions",
		Doc:        Analyzer.Doc,
		URL:        Analyzer.URL,
		Requires:   []*analysis.Analyzer{buildssa.Analyzer, noReturnAnalyzer},
		ResultType: Analyzer.ResultType,
		Run: func(pass *analysis.Pass) (any, error) {
			own, inferred := options, pass.ResultOf[noReturnAnalyzer].(funcSet)
			own.NoReturn = inferred.has
			if options.NoReturn != nil {
				known := func(fn *types.Func) bool { return inferred.has(fn) || options.NoReturn(fn) }
				own.NoReturn = InferNoReturn(known, declarationsIn(pass).source)
			}
			return buildGraphs(pass, &own), nil
		},
	}
}

// A Result holds the graphs of a package's functions.
// Analyzers share them, so one that wants to edit a graph makes its own with [New].
type Result struct {
	// Funcs has each function with a body: those of buildssa's SrcFuncs, and then
	// the package's initialiser and the closures in it.
	Funcs []*Func
	// Options are those of the graphs, with the NoReturn that was inferred, to pass to [New] or [Why].
	// They are nil from [Analyzer].
	Options *Options

	byFunction map[*ssa.Function]*Func
}

// Of returns the graph of fn, or nil if fn is not among Funcs.
func (r *Result) Of(fn *ssa.Function) *Func { return r.byFunction[fn] }

func buildGraphs(pass *analysis.Pass, options *Options) *Result {
	built := pass.ResultOf[buildssa.Analyzer].(*buildssa.SSA)
	r := &Result{Options: options, byFunction: map[*ssa.Function]*Func{}}
	var add func(fn *ssa.Function)
	add = func(fn *ssa.Function) {
		if len(fn.Blocks) == 0 || r.byFunction[fn] != nil {
			return
		}
		f := New(fn, options)
		r.Funcs, r.byFunction[fn] = append(r.Funcs, f), f
		for _, closure := range fn.AnonFuncs {
			add(closure)
		}
	}
	for _, fn := range built.SrcFuncs {
		add(fn)
	}
	add(built.Pkg.Func("init"))
	return r
}
