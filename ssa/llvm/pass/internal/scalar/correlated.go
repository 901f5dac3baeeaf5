package scalar

import (
	"cmp"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// CorrelatedPropagation walks the dominator tree with the range of each integer,
// which the branches on the way narrow. It folds the comparisons and the checks
// of overflow that the ranges decide, and makes signed operations on naturals unsigned.
//
//	if (x >= 0 && x < 10)       ⇒   if (x >= 0 && x < 10)
//	  if (x < 100) y = x / 3;         y = (unsigned)x / 3;
//
// What an edge shows holds only in the blocks that the edge dominates, so the walk forgets it on
// the way back up.
func CorrelatedPropagation(c *work.Context) {
	c.RemoveUnreachable()
	if c.IsStraight() {
		return
	}
	p := work.Scratch[correlator](c)
	p.Context, p.marks = c, p.marks[:0]
	p.ranges.Truncate(0)
	for id, down := range c.F.Dom().Walk(c.F.Entry().ID()) {
		if !down {
			p.ranges.Truncate(slice.Pop(&p.marks))
			continue
		}
		p.marks = append(p.marks, p.ranges.Len())
		b := c.F.Block(id)
		if pred := b.SinglePred(); pred != nil && pred.Terminator().Op() == llvm.Br && pred.NumSuccs() == 2 {
			p.assume(pred.Terminator().Operand(0), pred.Succ(0) == b, maxConditionDepth)
		}
		for v := range b.Instrs() {
			p.visit(v)
		}
	}
}

// maxConditionDepth bounds the ands and ors that are taken apart in one condition.
const maxConditionDepth = 3

type correlator struct {
	*work.Context
	ranges work.ScopedTable[analysis.Range]
	marks  []int // the length of ranges before each block on the way down
}

func hasRange(v *llvm.Value) bool { return v.Type().Kind() == llvm.IntKind && v.Type().Bits() <= 64 }

func (p *correlator) rangeOf(v *llvm.Value) analysis.Range {
	if known := p.ranges.Get(v); known != nil {
		return *known
	}
	return analysis.RangeOfBits(v)
}

func (p *correlator) set(v *llvm.Value, r analysis.Range) {
	if !v.Op().IsConst() && !r.IsEmpty() {
		p.ranges.Set(v, r)
	}
}

// assume narrows the ranges by a condition that a branch has found to have the given truth.
func (p *correlator) assume(cond *llvm.Value, truth bool, depth int) {
	switch op := cond.Op(); {
	case depth == 0:
	case op == llvm.ICmp && hasRange(cond.Operand(0)):
		x, y := cond.Operand(0), cond.Operand(1)
		pred := cond.Predicate()
		if !truth {
			pred = order.Inverse(pred)
		}
		p.set(x, p.rangeOf(x).Given(pred, p.rangeOf(y)))
		p.set(y, p.rangeOf(y).Given(order.Swapped(pred), p.rangeOf(x)))
	case op == llvm.And && truth, op == llvm.Or && !truth:
		p.assume(cond.Operand(0), truth, depth-1)
		p.assume(cond.Operand(1), truth, depth-1)
	case op == llvm.Select && truth && cond.Operand(2).IsInt(0):
		p.assume(cond.Operand(0), truth, depth-1)
		p.assume(cond.Operand(1), truth, depth-1)
	case op == llvm.Select && !truth && cond.Operand(1).IsInt(1):
		p.assume(cond.Operand(0), truth, depth-1)
		p.assume(cond.Operand(2), truth, depth-1)
	}
}

func (p *correlator) visit(v *llvm.Value) {
	if v.Op() == llvm.Call {
		p.checkedArithmetic(v)
	}
	if !hasRange(v) || v.NumOperands() == 0 || !hasRange(v.Operand(0)) {
		return
	}
	operand := func(i int) analysis.Range { return p.rangeOf(v.Operand(i)) }
	switch op := v.Op(); op {
	case llvm.ICmp:
		if known, truth := operand(0).Decide(v.Predicate(), operand(1)); known {
			p.replace(v, p.F.Bool(truth))
		}
	case llvm.Add, llvm.Sub, llvm.Mul:
		r, _ := operand(0).Arithmetic(op, v.Flags(), operand(1))
		p.set(v, r.Meet(analysis.RangeOfBits(v)))
	case llvm.SExt, llvm.ZExt, llvm.Trunc:
		r := operand(0).Cast(op, v.Type().Bits()).Meet(analysis.RangeOfBits(v))
		if op == llvm.SExt && operand(0).Least >= 0 {
			v = p.replace(v, llvm.Before(v).Cast(llvm.ZExt, v.Operand(0), v.Type()))
		}
		p.set(v, r)
	case llvm.SDiv, llvm.SRem, llvm.AShr:
		if operand(0).Least >= 0 && (op == llvm.AShr || operand(1).Least >= 0) {
			unsigned := map[llvm.Op]llvm.Op{llvm.SDiv: llvm.UDiv, llvm.SRem: llvm.URem, llvm.AShr: llvm.LShr}[op]
			p.replace(v, llvm.Before(v).Binary(unsigned, v.Operand(0), v.Operand(1)).AddFlags(v.Flags()&llvm.Exact))
		}
	case llvm.Select:
		p.set(v, operand(1).Join(operand(2)))
	case llvm.Phi:
		p.set(v, p.rangeOfPhi(v))
	}
}

func (p *correlator) replace(v, by *llvm.Value) *llvm.Value {
	v.ReplaceAllUses(by)
	v.Erase()
	p.Count(work.ValueFolded)
	return by
}

// rangeOfPhi joins the ranges of the inputs. An input that adds to the phi itself and
// does not wrap only moves one end. A range that a branch has narrowed is of the
// value as it is here, so it counts only for what is defined above the phi.
func (p *correlator) rangeOfPhi(phi *llvm.Value) analysis.Range {
	full := analysis.FullRange(phi.Type().Bits())
	var r analysis.Range
	var rises, falls bool
	promised := llvm.NUW | llvm.NSW
	for _, input := range phi.Operands() {
		var next analysis.Range
		switch {
		case input.Op() == llvm.Add && input.Operand(0) == phi && input.Operand(1).Op() == llvm.ConstInt:
			step, _ := input.Operand(1).Int64()
			rises, falls = rises || step > 0, falls || step < 0
			promised &= input.Flags()
			continue
		case fold.DefinedAbove(input, phi.Block()):
			next = p.rangeOf(input)
		default:
			next = analysis.RangeOfBits(input)
		}
		if r == (analysis.Range{}) {
			r = next
		}
		r = r.Join(next)
	}
	if !rises && !falls || r == (analysis.Range{}) {
		return cmp.Or(r, full)
	}
	bound := full
	if promised&llvm.NUW != 0 {
		bound.Min = r.Min
	}
	if promised&llvm.NSW != 0 && !falls {
		bound.Least = r.Least
	}
	if promised&llvm.NSW != 0 && !rises {
		bound.Most = r.Most
	}
	return full.Meet(bound)
}

// checkedOps has the instruction that gives the first half of a checked result.
var checkedOps = [...]llvm.Op{intrinsic.Add: llvm.Add, intrinsic.Sub: llvm.Sub, intrinsic.Mul: llvm.Mul}

// checkedArithmetic replaces an intrinsic that reports overflow by the plain operation, if it cannot overflow.
func (p *correlator) checkedArithmetic(call *llvm.Value) {
	arithmetic := intrinsic.ArithmeticOf(call.Intrinsic())
	if !arithmetic.Checked || call.NumArgs() != 2 || !hasRange(call.Arg(0)) || call.HasBundles() {
		return
	}
	op, needed := checkedOps[arithmetic.Op], llvm.NUW
	if arithmetic.Signed {
		needed = llvm.NSW
	}
	if _, sure := p.rangeOf(call.Arg(0)).Arithmetic(op, 0, p.rangeOf(call.Arg(1))); sure&needed != 0 {
		b := llvm.Before(call)
		result := b.Binary(op, call.Arg(0), call.Arg(1)).AddFlags(needed)
		p.replace(call, b.InsertValue(p.F.Zero(call.Type()), result, 0))
	}
}
