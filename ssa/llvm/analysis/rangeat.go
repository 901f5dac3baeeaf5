package analysis

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/facts"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
)

// HasRange reports whether v is an integer of at most 64 bits.
func HasRange(v *llvm.Value) bool { return v.Type().Kind() == llvm.IntKind && v.Type().Bits() <= 64 }

// RangeAt returns the values that v can have in a block where it is available, by how it is computed
// and by the branches on the way there. [HasRange] must hold of v. Where no value is left, the block cannot run.
func (vs *Values) RangeAt(v *llvm.Value, b *llvm.Block) Range {
	return rangeAt(v, facts.Point{Block: b})
}

func rangeAt(v *llvm.Value, p facts.Point) Range {
	s := rangeSearch{steps: maxRangeSteps}
	return s.of(v, p, maxRangeDepth)
}

// Decide reports whether "x pred y" has one truth in a block where both are available, and which.
func (vs *Values) Decide(pred llvm.Predicate, x, y *llvm.Value, b *llvm.Block) (known, truth bool) {
	p := facts.Point{Block: b}
	if known, truth = vs.decide(pred, x, y, p); known {
		return true, truth
	}
	return outcomesByEdges(x, y).Decide(order.Of(pred))
}

func (vs *Values) decide(pred llvm.Predicate, x, y *llvm.Value, p facts.Point) (known, truth bool) {
	if !y.Op().IsConst() && !x.Op().IsConst() || !HasRange(x) {
		if known, truth = (facts.Finder{}).Outcomes(x, y, p).Decide(order.Of(pred)); known || !HasRange(x) {
			return known, truth
		}
	}
	return rangeAt(x, p).decide(pred, rangeAt(y, p))
}

// maxInputs is the most edges into a phi that are looked along.
const maxInputs = 4

// outcomesByEdges compares a phi with a value from above it, by the tests on each edge. In a rotated loop those are the guard and the latch.
func outcomesByEdges(phi, y *llvm.Value) (possible order.Outcomes) {
	if phi.Op() != llvm.Phi || phi.NumOperands() > maxInputs || y.Op().IsConst() || !IsDefinedAbove(y, phi.Block()) {
		return order.Any
	}
	for i := 0; i < phi.NumOperands() && possible != order.Any; i++ {
		input, pred := phi.Incoming(i)
		possible |= facts.Finder{}.Outcomes(input, y, facts.Point{Pred: pred, Block: phi.Block()})
	}
	return possible
}

// IsDefinedAbove reports whether v is available at the start of b.
func IsDefinedAbove(v *llvm.Value, b *llvm.Block) bool {
	if !v.Op().IsInstr() {
		return true
	}
	def := v.Block()
	if v.Op().IsTerminator() { // its result exists only on its first edge
		return def.Succ(0).SinglePred() == def && def.Succ(0).Dominates(b)
	}
	return def != b && def.Dominates(b)
}

// SureFlags returns those of nuw and nsw that would hold of an add, a sub or a mul in a block.
func (vs *Values) SureFlags(op llvm.Op, x, y *llvm.Value, b *llvm.Block) llvm.Flags {
	_, sure := vs.RangeAt(x, b).arithmetic(op, 0, vs.RangeAt(y, b))
	return sure
}

// One search looks at so many values, so far down their operands.
const maxRangeSteps, maxRangeDepth = 16, 4

type rangeSearch struct{ steps int }

func (s *rangeSearch) of(v *llvm.Value, p facts.Point, depth int) Range {
	if s.steps--; v.Op().IsConst() || depth < 0 || s.steps < 0 {
		return rangeOfBits(v)
	}
	r := s.ofDefinition(v, p, depth-1)
	for other, outcomes := range (facts.Finder{}).Comparisons(v, p) {
		r = r.given(outcomes.Predicate(), s.of(other, p, min(depth-1, 1)))
	}
	return r
}

func (s *rangeSearch) ofDefinition(v *llvm.Value, p facts.Point, depth int) Range {
	operand := func(i int) Range { return s.of(v.Operand(i), p, depth) }
	r := rangeOfBits(v)
	switch op := v.Op(); op {
	case llvm.Add, llvm.Sub, llvm.Mul:
		result, _ := operand(0).arithmetic(op, v.Flags(), operand(1))
		return r.meet(result)
	case llvm.SExt, llvm.ZExt, llvm.Trunc:
		if HasRange(v.Operand(0)) {
			return r.meet(operand(0).cast(op, r.width))
		}
	case llvm.Select:
		return r.meet(operand(1).join(operand(2)))
	case llvm.URem:
		return r.given(llvm.ULT, operand(1))
	case llvm.Call:
		if arithmetic := intrinsic.ArithmeticOf(v.Intrinsic()); arithmetic.Op == intrinsic.Min || arithmetic.Op == intrinsic.Max {
			x, y, pred := operand(1), operand(2), extremes[arithmetic]
			return x.join(y).given(pred, x).given(pred, y)
		}
	case llvm.Phi:
		if v.NumOperands() <= maxInputs {
			return s.ofPhi(v, depth)
		}
	}
	return r
}

// extremes says how a minimum or a maximum compares with each of its arguments.
var extremes = map[intrinsic.Arithmetic]llvm.Predicate{
	{Op: intrinsic.Min}: llvm.ULE, {Op: intrinsic.Min, Signed: true}: llvm.SLE,
	{Op: intrinsic.Max}: llvm.UGE, {Op: intrinsic.Max, Signed: true}: llvm.SGE,
}

// ofPhi joins what the inputs are on their edges. An input that adds to the phi itself
// and does not wrap moves only one end of the range that the others give.
func (s *rangeSearch) ofPhi(phi *llvm.Value, depth int) Range {
	full := FullRange(phi.Type().Bits())
	all, starts := emptyRange(full.width), emptyRange(full.width)
	var rises, falls bool
	promised := llvm.NUW | llvm.NSW
	for i := range phi.NumOperands() {
		input, pred := phi.Incoming(i)
		edge := facts.Point{Pred: pred, Block: phi.Block()}
		if input.Op() == llvm.Add && input.Operand(0) == phi && input.Operand(1).Op() == llvm.ConstInt {
			step, _ := input.Operand(1).Int64()
			rises, falls, promised = rises || step > 0, falls || step < 0, promised&input.Flags()
			all = all.join(s.of(input, edge, min(depth, 1)))
		} else {
			starts = starts.join(s.of(input, edge, depth))
		}
	}
	if starts.IsEmpty() {
		return full
	}
	bound := full
	if promised&llvm.NUW != 0 {
		bound.Min = starts.Min
	}
	if promised&llvm.NSW != 0 && !falls {
		bound.Least = starts.Least
	}
	if promised&llvm.NSW != 0 && !rises {
		bound.Most = starts.Most
	}
	return all.join(starts).meet(bound)
}
