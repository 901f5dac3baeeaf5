package gossa_test

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/ssa/gossa"
)

// returnsWithLock finds the returns that come only after lock, and that some path gets to with no unlock between.
func returnsWithLock(lock ssa.Instruction, unlocks []ssa.Instruction) (leaks []*ssa.Return) {
	f := gossa.New(lock.Parent(), &gossa.Options{NoReturn: gossa.NeverReturns})
	var releasing []*ssa.BasicBlock
	for _, unlock := range unlocks {
		if _, isDeferred := unlock.(*ssa.Defer); isDeferred && f.InstrDominates(unlock, lock) {
			return nil
		}
		if f.InstrDominates(lock, unlock) {
			releasing = append(releasing, unlock.Block())
		}
	}
	for _, b := range releasing {
		for _, succ := range f.Succs(b) {
			f.RemoveEdge(b, succ) // the dominator tree follows, and the function itself does not change
		}
	}
	for _, b := range lock.Parent().Blocks {
		ret, isReturn := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
		if isReturn && f.InstrDominates(lock, ret) && !slices.Contains(releasing, b) {
			leaks = append(leaks, ret)
		}
	}
	return leaks
}

// checkLocks reports on each mutex that fn both locks and unlocks. If it only locks, that is its job.
func checkLocks(fn *ssa.Function) (reports []string) {
	for _, lock := range methodCalls(fn, "Lock") {
		unlocks := slices.DeleteFunc(methodCalls(fn, "Unlock"), func(unlock ssa.Instruction) bool {
			return !isSamePlace(receiver(lock), receiver(unlock))
		})
		if _, isDeferred := lock.(*ssa.Defer); isDeferred || len(unlocks) == 0 {
			continue
		}
		for _, ret := range returnsWithLock(lock, unlocks) {
			at := fn.Prog.Fset.Position(lock.Pos())
			where := "at its end"
			if ret.Pos().IsValid() {
				where = fmt.Sprint("on line ", fn.Prog.Fset.Position(ret.Pos()).Line)
			}
			reports = append(reports, fmt.Sprintf("%v: %s may return %s with this lock held", at, fn.Name(), where))
		}
	}
	return reports
}

// methodCalls returns the calls, deferred or not, of a method of any type whose name ends in Mutex.
func methodCalls(fn *ssa.Function, method string) (found []ssa.Instruction) {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if call, ok := instr.(ssa.CallInstruction); ok {
				callee := call.Common().StaticCallee()
				if callee != nil && strings.HasSuffix(callee.String(), "Mutex)."+method) {
					found = append(found, call)
				}
			}
		}
	}
	return found
}

func receiver(call ssa.Instruction) ssa.Value { return call.(ssa.CallInstruction).Common().Args[0] }

// isSamePlace reports whether two addresses are spelt alike. go/ssa computes s.mu afresh at each mention.
func isSamePlace(x, y ssa.Value) bool {
	switch x := x.(type) {
	case *ssa.FieldAddr:
		y, ok := y.(*ssa.FieldAddr)
		return ok && x.Field == y.Field && isSamePlace(x.X, y.X)
	case *ssa.UnOp:
		y, ok := y.(*ssa.UnOp)
		return ok && x.Op == y.Op && isSamePlace(x.X, y.X)
	}
	return x == y
}

// This finds a return that leaves a mutex locked. Post-dominance would not do:
// in twice, neither Unlock post-dominates the Lock, but one of them always runs.
func Example() {
	pkg := build(`package p
		type Mutex struct{}
		func (*Mutex) Lock()   {}
		func (*Mutex) Unlock() {}
		func twice(mu *Mutex, a bool) { mu.Lock(); if a { mu.Unlock(); return }; mu.Unlock() }
		func leaky(mu *Mutex, a bool) { mu.Lock(); if a { return }; mu.Unlock() }`)

	for _, name := range []string{"twice", "leaky"} {
		for _, report := range checkLocks(pkg.Func(name)) {
			fmt.Println(report)
		}
	}
	// Output: p.go:6:42: leaky may return on line 6 with this lock held
}
