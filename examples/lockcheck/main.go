// Command lockcheck reports a lock that is still held on some way out of a function, and prints that way.
//
//	go install ./examples/lockcheck
//	go vet -vettool=$(which lockcheck) ./...
package main

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/singlechecker"
	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/ssa/gossa"
)

var graphs = gossa.NewAnalyzer(gossa.Options{IgnorePanics: true})

var analyzer = &analysis.Analyzer{
	Name:     "lockcheck",
	Doc:      "report locks that are still held at a return",
	Requires: []*analysis.Analyzer{graphs},
	Run:      run,
}

func main() { singlechecker.Main(analyzer) }

var unlockOf = map[string]string{"Lock": "Unlock", "RLock": "RUnlock"}

func run(pass *analysis.Pass) (any, error) {
	for _, f := range pass.ResultOf[graphs].(*gossa.Result).Funcs {
		for _, b := range f.Function().Blocks {
			for _, instr := range b.Instrs {
				mutex, method := mutexCall(instr)
				if _, isCall := instr.(*ssa.Call); !isCall || unlockOf[method] == "" || !f.Reachable(b) {
					continue
				}
				if path := leak(f, instr, mutex, unlockOf[method]); path != nil {
					pass.Reportf(instr.Pos(), "%s is still held after: %v", mutex, path)
				}
			}
		}
	}
	return nil, nil
}

// leak returns a way from lock to a return on which the mutex is not unlocked, or nil.
func leak(f *gossa.Func, lock ssa.Instruction, mutex, unlock string) *gossa.Path {
	releases := func(instr ssa.Instruction) bool { return mayCall(instr, mutex, unlock) }
	defers := func(instr ssa.Instruction) bool { _, ok := instr.(*ssa.Defer); return ok && releases(instr) }
	if f.PathToAny(lock, releases, gossa.Avoid{}) == nil || f.Path(nil, lock, gossa.Avoid{Instr: defers}) == nil {
		return nil // it is the caller who unlocks, or a call that is deferred already
	}
	guards := f.Guards(lock)
	contradicts := func(e gossa.Edge) bool { // as in: if c { Lock }; …; if c { Unlock }
		return slices.ContainsFunc(guards, func(g gossa.Edge) bool {
			return e.Cond != nil && e.From != g.From && e.Outcome != g.Outcome && spell(e.Cond) == spell(g.Cond)
		})
	}
	return f.PathToExit(lock, gossa.Avoid{Instr: releases, Edge: contradicts})
}

// mayCall reports whether instr calls or defers a method of the mutex, or mentions a closure that does.
func mayCall(instr ssa.Instruction, mutex, method string) bool {
	for _, operand := range instr.Operands(nil) {
		v := *operand
		if closure, ok := v.(*ssa.MakeClosure); ok {
			v = closure.Fn
		}
		if fn, ok := v.(*ssa.Function); ok && fn.Parent() != nil {
			for _, b := range fn.Blocks {
				if slices.ContainsFunc(b.Instrs, func(in ssa.Instruction) bool { return mayCall(in, mutex, method) }) {
					return true
				}
			}
		}
	}
	on, called := mutexCall(instr)
	return on == mutex && called == method
}

// mutexCall returns the receiver and the name of the method, if instr calls one of a Mutex or an RWMutex.
func mutexCall(instr ssa.Instruction) (mutex, method string) {
	if call, ok := instr.(ssa.CallInstruction); ok {
		callee := call.Common().StaticCallee()
		if callee != nil && callee.Signature.Recv() != nil && strings.Contains(callee.String(), "Mutex).") {
			return spell(call.Common().Args[0]), callee.Name()
		}
	}
	return "", ""
}

// spell names a value much as the source does, since go/ssa computes s.mu afresh at each mention.
func spell(v ssa.Value) string {
	switch v := v.(type) {
	case *ssa.FieldAddr:
		if pointer, ok := v.X.Type().Underlying().(*types.Pointer); ok {
			if s, ok := pointer.Elem().Underlying().(*types.Struct); ok {
				return spell(v.X) + "." + s.Field(v.Field).Name()
			}
		}
	case *ssa.IndexAddr:
		return spell(v.X) + "[" + spell(v.Index) + "]"
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return spell(v.X)
		}
	case *ssa.BinOp:
		return "(" + spell(v.X) + v.Op.String() + spell(v.Y) + ")"
	case *ssa.Alloc:
		return v.Comment
	case *ssa.Phi:
		return v.Comment
	}
	return v.Name()
}
