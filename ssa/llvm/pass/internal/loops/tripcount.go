package loops

import (
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A counter is a simple induction variable that a latch tests.
//
//	header:  i = phi [start, ...], [next, latch]
//	         next = add i, step
//	latch:   br (icmp pred, i or next, bound), ...
type counter struct {
	start, step, bound *llvm.Value
	testsNext          bool
	goesOn             llvm.Predicate // the loop goes on while this holds
}

// counterOf finds the counter by which some block that runs in every iteration leaves the loop.
func counterOf(c *work.Context, l *loop.Loop) (k counter, ok bool) {
	header, latches := c.F.Block(l.Header()), l.Latches()
	if len(latches) != 1 {
		return k, false
	}
	latch := c.F.Block(latches[0])
	for _, b := range []*llvm.Block{latch, header} {
		if k, ok = counterAt(l, b, header, latch); ok {
			return k, true
		}
	}
	return k, false
}

func counterAt(l *loop.Loop, b, header, latch *llvm.Block) (k counter, ok bool) {
	cond := fold.Condition(b)
	if cond == nil || b.Terminator().Op() != llvm.Br || cond.Op() != llvm.ICmp {
		return k, false
	}
	if oneEdgeLeaves := l.Contains(b.Succ(0).ID()) != l.Contains(b.Succ(1).ID()); !oneEdgeLeaves {
		return k, false
	}
	tested := cond.Operand(0)
	k.bound, k.goesOn = cond.Operand(1), cond.Predicate()
	if isInvariant(l, tested) {
		tested, k.bound = k.bound, tested
		k.goesOn = order.Swapped(k.goesOn)
	}
	if !l.Contains(b.Succ(0).ID()) {
		k.goesOn = order.Inverse(k.goesOn)
	}
	phi := tested
	if tested.Op() == llvm.Add {
		phi, k.testsNext = tested.Operand(0), true
	}
	isOfHeader := phi.Op() == llvm.Phi && phi.Block() == header && phi.NumOperands() == 2
	if !isOfHeader || phi.Type().Kind() != llvm.IntKind || !isInvariant(l, k.bound) {
		return k, false
	}
	next := phi.IncomingFor(latch)
	addsConstant := next.Op() == llvm.Add && next.Operand(0) == phi && next.Operand(1).Op() == llvm.ConstInt
	if !addsConstant || k.testsNext && next != tested {
		return k, false
	}
	k.start, k.step = phi.Operand(0), next.Operand(1)
	if k.start == next {
		k.start = phi.Operand(1)
	}
	return k, true
}

// tripCount returns the most times that the loop's header runs, if that is a constant of at most limit.
func (k counter) tripCount(f *llvm.Func, limit int) (n int, ok bool) {
	if k.start.Op() != llvm.ConstInt || k.bound.Op() != llvm.ConstInt || k.start.Type().Bits() > 64 {
		return 0, false
	}
	for i, n := k.start, 1; n <= limit; n++ {
		tested, next := i, fold.Integers(f, llvm.Add, i, k.step)
		if k.testsNext {
			tested = next
		}
		if fold.Compare(f, k.goesOn, tested, k.bound).IsInt(0) {
			return n, true
		}
		i = next
	}
	return 0, false
}

// mustEnd reports whether the test fails in time. A step of one meets every number, and some number fails these tests.
func (k counter) mustEnd() bool {
	switch k.goesOn {
	case llvm.NE, llvm.ULT, llvm.UGT, llvm.SLT, llvm.SGT:
		return k.step.IsInt(1) || k.step.IsInt(-1)
	}
	return false
}
