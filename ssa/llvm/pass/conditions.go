package pass

import "github.com/idom-go/idom/ssa/llvm"

// What a branch has tested is known wherever its edge dominates. The tests of a
// value are found through its uses, and the live tree says in constant time
// whether one applies, so distance costs nothing.

// maxUsesSearched bounds the search for the tests of one value.
const maxUsesSearched = 32

// A point is the start of a block, or else the edge into it from a predecessor.
type point struct{ pred, block *llvm.Block }

// passes reports whether every path to p takes edge i of b.
func (c *context) passes(p point, b *llvm.Block, i int) bool {
	succ := b.Succ(i)
	switch {
	case p.pred == nil:
		return succ.SinglePred() == b && c.dominates(succ, p.block)
	case p.pred == b && succ == p.block:
		return b.Terminator().Op() == llvm.Br && b.Succ(1-i) != succ
	}
	return succ.SinglePred() == b && c.dominates(succ, p.pred)
}

// tested reports whether a branch on cond has gone one way on every path to p, and which.
func (c *context) tested(cond *llvm.Value, p point) (known, truth bool) {
	searched := 0
	for user := range cond.Uses() {
		if user.Op() == llvm.Br {
			for i := range 2 {
				if c.passes(p, user.Block(), i) {
					return true, i == 0
				}
			}
		}
		if !user.Op().IsDebug() {
			searched++
			if searched == maxUsesSearched {
				break
			}
		}
	}
	return false, false
}

// implied reports whether the comparisons of x that have been tested at p decide "x pred y", and how.
func (c *context) implied(pred llvm.Predicate, x, y *llvm.Value, p point) (known, truth bool) {
	holds := outcomesOf(pred)
	if x.Op().IsConst() {
		x, y, holds = y, x, holds.swapped()
	}
	searched := 0
	for user, i := range x.Uses() {
		if user.Op() == llvm.ICmp {
			if known, truth := c.tested(user, p); known {
				seen := outcomesOf(user.Predicate())
				if !truth {
					seen ^= anyOutcome
				}
				if i == 1 {
					seen = seen.swapped()
				}
				if known, truth := possibleAgainst(y, user.Operand(1-i), seen).decide(holds); known {
					return true, truth
				}
			}
		}
		if !user.Op().IsDebug() {
			searched++
			if searched == maxUsesSearched {
				break
			}
		}
	}
	return false, false
}

// possibleAgainst returns the ways in which a value can compare with y, given
// that it compares with z in one of the ways seen.
func possibleAgainst(y, z *llvm.Value, seen outcomes) outcomes {
	if y == z && !isBlank(y) && y.Op() != llvm.OtherConst {
		return seen
	}
	a, yIsInt := y.Int64()
	b, zIsInt := z.Int64()
	if !yIsInt || !zIsInt {
		return anyOutcome
	}
	// Both outcomes change only at y, at z and where the sign does, so the
	// numbers on either side of those places show every pair of outcomes.
	var possible outcomes
	spare := 64 - y.Type().Bits()
	for _, border := range [...]int64{a, b, 0, -1 << 63 >> spare} {
		for offset := int64(-1); offset <= 1; offset++ {
			if x := (border + offset) << spare >> spare; compareInts(x, b)&seen != 0 {
				possible |= compareInts(x, a)
			}
		}
	}
	return possible
}

// maxEvaluationDepth bounds the expressions that are evaluated along an edge.
const maxEvaluationDepth = 4

// constantAt returns the integer constant that v, an operand of p's terminator,
// is sure to be for control that comes through p, or nil.
func (c *context) constantAt(v *llvm.Value, p point) *llvm.Value {
	v = c.evaluate(v, p, maxEvaluationDepth)
	if v != nil && v.Op() == llvm.ConstInt {
		return v
	}
	return nil
}

// evaluate returns a constant for v, or a value that equals it and is defined
// before p. It returns nil if there is none.
func (c *context) evaluate(v *llvm.Value, p point, depth int) *llvm.Value {
	switch {
	case v.Op().IsConst():
		return v
	case p.pred == nil || v.Block() != p.block:
		return c.refine(v, p)
	case v.Op() == llvm.Phi:
		return c.refine(v.IncomingFor(p.pred), p)
	case depth == 0 || v.Type().Kind() != llvm.IntKind:
		return nil
	case v.Op().IsCast():
		if x := c.evaluate(v.Operand(0), p, depth-1); x != nil {
			return fold(c.f, v, x, nil)
		}
	case v.Op() == llvm.Select:
		if cond := c.evaluate(v.Operand(0), p, depth-1); cond != nil && isInt(cond, 1) {
			return c.evaluate(v.Operand(1), p, depth-1)
		} else if cond != nil && isInt(cond, 0) {
			return c.evaluate(v.Operand(2), p, depth-1)
		}
	case v.Op().IsBinary(), v.Op() == llvm.ICmp:
		return c.combine(v, c.evaluate(v.Operand(0), p, depth-1), c.evaluate(v.Operand(1), p, depth-1), p)
	}
	return nil
}

// combine returns the constant that a binary operator or comparison gives at p
// for operands that are nil if unknown.
func (c *context) combine(v, x, y *llvm.Value, p point) *llvm.Value {
	switch {
	case x != nil && absorbs(v.Op(), x):
		return x
	case y != nil && absorbs(v.Op(), y):
		return y
	case x == nil || y == nil:
		return nil
	case v.Op() != llvm.ICmp:
		return fold(c.f, v, x, y)
	}
	if simpler := c.simplifyCompare(v.Predicate(), x, y); simpler != nil {
		if simpler.Op().IsConst() {
			return simpler
		}
		return c.refine(simpler, p)
	}
	if known, truth := c.implied(v.Predicate(), x, y, p); known {
		return c.f.Bool(truth)
	}
	return nil
}

// refine returns the constant that a condition is known to be at p, or else v itself.
func (c *context) refine(v *llvm.Value, p point) *llvm.Value {
	if v.Op().IsConst() || v.Type() != llvm.IntType(1) {
		return v
	}
	known, truth := c.tested(v, p)
	if !known && v.Op() == llvm.ICmp {
		known, truth = c.implied(v.Predicate(), v.Operand(0), v.Operand(1), p)
	}
	if known {
		return c.f.Bool(truth)
	}
	return v
}
