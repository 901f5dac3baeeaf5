package gossa

import (
	"go/ast"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/analysis"
)

// noReturnAnalyzer finds the functions that never return, in a package and in those that it needs.
// It reads only syntax, so dependencies need no SSA. All of [NewAnalyzer]'s analyzers share it,
// because a type of fact may belong to just one.
var noReturnAnalyzer = &analysis.Analyzer{
	Name:       "idomnoreturn",
	Doc:        "find the functions that never return",
	FactTypes:  []analysis.Fact{new(neverReturnsFact)},
	ResultType: reflect.TypeFor[funcSet](),
	Run:        findNoReturn,
}

type neverReturnsFact struct{}

func (*neverReturnsFact) AFact()         {}
func (*neverReturnsFact) String() string { return "never returns" }

// A funcSet has the functions that never return, besides those of [NeverReturns].
type funcSet map[types.Object]bool

func (s funcSet) has(fn *types.Func) bool { return s[fn.Origin()] || NeverReturns(fn) }

func findNoReturn(pass *analysis.Pass) (any, error) {
	found := funcSet{}
	for _, fact := range pass.AllObjectFacts() {
		found[fact.Object] = true
	}
	own := declarationsIn(pass)
	never := InferNoReturn(found.has, own.source)
	for fn := range own.decls {
		if never(fn) {
			found[fn] = true
			pass.ExportObjectFact(fn, new(neverReturnsFact))
		}
	}
	return found, nil
}

// declarations has the functions of one package that have a body.
type declarations struct {
	decls map[*types.Func]*ast.FuncDecl
	info  *types.Info
}

func declarationsIn(pass *analysis.Pass) declarations {
	d := declarations{map[*types.Func]*ast.FuncDecl{}, pass.TypesInfo}
	for _, file := range pass.Files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && decl.Body != nil {
				d.decls[d.info.Defs[decl.Name].(*types.Func)] = decl
			}
		}
	}
	return d
}

func (d declarations) source(fn *types.Func) (*ast.FuncDecl, *types.Info) { return d.decls[fn], d.info }
