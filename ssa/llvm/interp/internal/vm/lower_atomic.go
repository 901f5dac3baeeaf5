package vm

import (
	"cmp"
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
)

// On one thread, an atomic update is a load, some arithmetic and a store.

// atomicAlign defaults to the size of the type, and not to its alignment.
func (l *lowerer) atomicAlign(v *llvm.Value, t *llvm.Type) uint64 {
	l.Cells(t)
	return cmp.Or(v.Align(), 1<<(bits.Len64(l.Layout.StoreSize(t))-1))
}

func (l *lowerer) compareAndSwap(v *llvm.Value) {
	t := v.Operand(1).Type()
	old, address, cells := l.reg(v), l.operand(v, 0), l.Cells(t)
	isEqual := old + reg(cells)
	l.load(old, t, address, l.atomicAlign(v, t))
	l.compute(isEqual, arith.Comparisons[llvm.EQ].At(l.numberWidth(t), 1, 0), old, l.operand(v, 1))
	decision := len(l.fn.steps)
	l.rare(nil)
	l.store(address, t, l.operand(v, 2), 1)
	after := len(l.fn.steps)
	l.fn.steps[decision].careful = func(m *Machine, _ *step, r []Cell) {
		if m.Observed(r[isEqual], "a cmpxchg that compares") == 0 {
			m.top.next = after
		}
	}
}

var atomicRules = map[string]*arith.Rule{
	"add": arith.Instructions[llvm.Add], "sub": arith.Instructions[llvm.Sub], "xor": arith.Instructions[llvm.Xor],
	"and": arith.Instructions[llvm.And], "nand": arith.Instructions[llvm.And], "or": arith.Instructions[llvm.Or],
	"max": arith.Intrinsics["smax"], "min": arith.Intrinsics["smin"],
	"umax": arith.Intrinsics["umax"], "umin": arith.Intrinsics["umin"], "usub_sat": arith.Intrinsics["usub.sat"],
	"fadd": arith.Instructions[llvm.FAdd], "fsub": arith.Instructions[llvm.FSub],
	"fmax": arith.Math["maxnum"], "fmin": arith.Math["minnum"],
	"fmaximum": arith.Math["maximum"], "fminimum": arith.Math["minimum"],
}

func (l *lowerer) readModifyWrite(v *llvm.Value) {
	t, operation := v.Type(), v.AtomicOp()
	old, address, updated := l.reg(v), l.operand(v, 0), l.operand(v, 1)
	l.load(old, t, address, l.atomicAlign(v, t))
	if operation != "xchg" {
		rule, width := atomicRules[operation], l.numberWidth(t)
		if rule == nil || t.Kind() == llvm.VectorKind {
			l.Refuse("atomicrmw %s on %v", operation, t)
		}
		updated = l.fresh(l.Cells(t))
		l.compute(updated, rule.At(width, width, 0), old, l.operand(v, 1))
		if operation == "nand" {
			l.compute(updated, arith.Instructions[llvm.Xor].At(width, width, 0), updated, l.reg(t.Int(-1)))
		}
	}
	l.store(address, t, updated, 1)
}
