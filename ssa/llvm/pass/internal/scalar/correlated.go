package scalar

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// CorrelatedPropagation folds the comparisons and the checks of overflow that the ranges of
// integers decide where they stand, and makes signed operations on naturals unsigned.
//
//	if (x >= 0 && x < 10)       ⇒   if (x >= 0 && x < 10)
//	  if (x < 100) y = x / 3;         y = (unsigned)x / 3;
//
// What an edge shows holds in the blocks that it dominates, and so wherever their values are used.
func CorrelatedPropagation(c *work.Context) {
	c.RemoveUnreachable()
	if c.IsStraight() {
		return
	}
	values := analysis.Of(c.F)
	for b := range c.F.Blocks() {
		for v := range b.Instrs() {
			if simpler := byRanges(values, v); simpler != nil {
				v.ReplaceAllUses(simpler)
				v.Erase()
				c.Count(work.ValueFolded)
			}
		}
	}
}

var unsignedOps = map[llvm.Op]llvm.Op{llvm.SDiv: llvm.UDiv, llvm.SRem: llvm.URem, llvm.AShr: llvm.LShr}

func byRanges(values *analysis.Values, v *llvm.Value) *llvm.Value {
	isNatural := func(i int) bool {
		return analysis.HasRange(v.Operand(i)) && values.RangeAt(v.Operand(i), v.Block()).Least >= 0
	}
	switch op := v.Op(); op {
	case llvm.ICmp:
		if !analysis.HasRange(v.Operand(0)) {
			break
		}
		if known, truth := values.Decide(v.Predicate(), v.Operand(0), v.Operand(1), v.Block()); known {
			return v.Func().Bool(truth)
		}
	case llvm.SExt:
		// What cannot overflow keeps the extension that goes through it, by which counters are known.
		if x := v.Operand(0); x.Op() != llvm.Phi && x.Flags()&llvm.NSW == 0 && isNatural(0) {
			return llvm.Before(v).Cast(llvm.ZExt, x, v.Type())
		}
	case llvm.SDiv, llvm.SRem, llvm.AShr:
		if isNatural(0) && (op == llvm.AShr || isNatural(1)) {
			return llvm.Before(v).Binary(unsignedOps[op], v.Operand(0), v.Operand(1)).AddFlags(v.Flags() & llvm.Exact)
		}
	case llvm.Call:
		return unchecked(values, v)
	}
	return nil
}

// checkedOps has the instruction that gives the first half of a checked result.
var checkedOps = [...]llvm.Op{intrinsic.Add: llvm.Add, intrinsic.Sub: llvm.Sub, intrinsic.Mul: llvm.Mul}

// unchecked returns the plain operation for an intrinsic that reports overflow, if it cannot overflow.
func unchecked(values *analysis.Values, call *llvm.Value) *llvm.Value {
	arithmetic := intrinsic.ArithmeticOf(call.Intrinsic())
	if !arithmetic.Checked || call.NumArgs() != 2 || !analysis.HasRange(call.Arg(0)) || call.HasBundles() {
		return nil
	}
	op, needed := checkedOps[arithmetic.Op], llvm.NUW
	if arithmetic.Signed {
		needed = llvm.NSW
	}
	if values.SureFlags(op, call.Arg(0), call.Arg(1), call.Block())&needed == 0 {
		return nil
	}
	b := llvm.Before(call)
	return b.InsertValue(call.Func().Zero(call.Type()), b.Binary(op, call.Arg(0), call.Arg(1)).AddFlags(needed), 0)
}
