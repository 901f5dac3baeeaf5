package gossa

import (
	"go/ast"
	"go/types"
	"slices"
	"sync"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/why"
)

// NeverReturns reports whether fn is a function of the standard library that
// never returns, such as os.Exit, log.Fatal or (*testing.T).Fatal.
func NeverReturns(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return false
	}
	switch path, name := fn.Pkg().Path(), fn.Name(); path {
	case "os", "syscall":
		return name == "Exit"
	case "runtime":
		return slices.Contains([]string{"Goexit", "exit", "fatal", "throw"}, name)
	case "log":
		return slices.Contains([]string{"Fatal", "Fatalf", "Fatalln", "Panic", "Panicf", "Panicln"}, name)
	case "testing":
		return slices.Contains([]string{"Fatal", "Fatalf", "FailNow", "Skip", "Skipf", "SkipNow"}, name)
	}
	return false
}

// isIntrinsic reports whether the compiler replaces the calls of fn, whose body is then only a panic.
func isIntrinsic(fn *types.Func) bool {
	switch fn.FullName() {
	case "internal/abi.EscapeNonString", "internal/abi.EscapeToResultNonString",
		"crypto/internal/constanttime.boolToUint8":
		return true
	}
	return false
}

// InferNoReturn returns a value for [Options].NoReturn that knows wrappers too. A function
// never returns if known says so, or if every path through it panics, runs for ever or calls
// such a function. One that defers a call which may recover is taken to return.
//
// source gives the declaration of a function of any package, with information that has Types
// and Uses, or nil if it has none. It is asked only about the functions that matter.
// Goroutines may share the result.
func InferNoReturn(
	known func(*types.Func) bool, source func(*types.Func) (*ast.FuncDecl, *types.Info),
) func(*types.Func) bool {
	in := newInference(known, source)
	var inferring sync.Mutex
	return func(fn *types.Func) bool {
		inferring.Lock()
		defer inferring.Unlock()
		return in.Never(callee{fn: fn.Origin()})
	}
}

// A callee is a declared function, or else a literal with the code around it. The zero callee is unknown.
type callee struct {
	fn      *types.Func
	literal *ast.FuncLit
	around  *scope
}

type inference struct {
	*why.Returns[callee]
	known  func(*types.Func) bool
	source func(*types.Func) (*ast.FuncDecl, *types.Info) // may be nil
}

func newInference(known func(*types.Func) bool, source func(*types.Func) (*ast.FuncDecl, *types.Info)) *inference {
	in := &inference{known: known, source: source}
	in.Returns = why.NewReturns(in.bodyOf)
	return in
}

// syntaxOf returns the statements of a callee, or nil if they are not at hand.
func (in *inference) syntaxOf(c callee) (*ast.BlockStmt, *scope) {
	if c.literal != nil {
		return c.literal.Body, c.around
	}
	if c.fn != nil && in.source != nil && !isIntrinsic(c.fn) {
		if decl, info := in.source(c.fn); decl != nil {
			return decl.Body, &scope{info: info, root: decl}
		}
	}
	return nil, nil
}

func (in *inference) bodyOf(c callee) *why.Body[callee] {
	if c.fn != nil && in.known(c.fn) {
		return &why.Body[callee]{Graph: cfg.New(1, 0), Exit: cfg.None}
	}
	syntax, around := in.syntaxOf(c)
	if syntax == nil {
		return nil
	}
	f := (&explainer{scope: around}).flowOf(syntax)
	exit := f.enter()
	for _, b := range f.returns {
		f.graph.AddEdge(b, exit)
	}
	for _, d := range f.defers {
		if in.mayRecover(d.call, around) {
			f.graph.AddEdge(d.block, exit)
		}
	}
	return &why.Body[callee]{Graph: f.graph, Calls: f.calls, Exit: exit}
}

// mayRecover reports whether a deferred call may stop a panic, for which it must itself call recover.
func (in *inference) mayRecover(deferred *ast.CallExpr, around *scope) bool {
	if around.builtinOf(deferred) != "" {
		return false
	}
	syntax, own := in.syntaxOf(around.calleeOf(deferred))
	if syntax == nil {
		return true
	}
	for n := range ast.Preorder(syntax) {
		if call, ok := n.(*ast.CallExpr); ok && own.builtinOf(call) == "recover" {
			return true
		}
	}
	return false
}
