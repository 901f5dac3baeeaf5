// Package facts says what the branches on the way to a point have shown.
//
// What a branch has tested is known wherever its edge dominates. The tests of a value are found
// through its uses, and the live tree says in constant time whether one applies, so distance costs nothing.
package facts

import (
	"cmp"
	"iter"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
)

// A Point is the start of a block, or else the edge into it from a predecessor.
type Point struct{ Pred, Block *llvm.Block }

// passes reports whether every path to p takes edge i of b, which ends in a conditional branch.
func (p Point) passes(b *llvm.Block, i int) bool {
	succ := b.Succ(i)
	if p.Pred == b && succ == p.Block {
		return b.Succ(1-i) != succ
	}
	return succ.SinglePred() == b && succ.Dominates(cmp.Or(p.Pred, p.Block))
}

// Parts returns the two conditions that must both have some truth for cond to have it, or nil twice.
// So if either lacks that truth, so does cond.
func Parts(cond *llvm.Value, truth bool) (x, y *llvm.Value) {
	switch op := cond.Op(); {
	case op == llvm.And && truth, op == llvm.Or && !truth, op == llvm.Select && truth && cond.Operand(2).IsInt(0):
		x, y = cond.Operand(0), cond.Operand(1)
	case op == llvm.Select && !truth && cond.Operand(1).IsInt(1):
		x, y = cond.Operand(0), cond.Operand(2)
	}
	return x, y
}

// OnEdge tells learn of each integer that is a known constant once control has left b by one edge.
// Equal addresses are not alike, since each may only reach its own object.
func OnEdge(b *llvm.Block, edge int, learn func(v, constant *llvm.Value)) {
	switch t := b.Terminator(); {
	case t.Op() == llvm.Br && t.NumOperands() == 1:
		learnTruth(t.Operand(0), edge == 0, maxNesting, learn)
	case t.Op() == llvm.Switch && edge > 0 && !t.Operand(0).Op().IsConst():
		constant, _ := t.Case(edge - 1)
		learn(t.Operand(0), constant)
	}
}

func learnTruth(cond *llvm.Value, truth bool, depth int, learn func(v, constant *llvm.Value)) {
	if cond.Op().IsConst() {
		return
	}
	learn(cond, cond.Func().Bool(truth))
	if x, y := Parts(cond, truth); x != nil && depth > 0 {
		learnTruth(x, truth, depth-1, learn)
		learnTruth(y, truth, depth-1, learn)
	} else if cond.Op() == llvm.ICmp && cond.Operand(1).Op() == llvm.ConstInt && !cond.Operand(0).Op().IsConst() {
		if truth && cond.Predicate() == llvm.EQ || !truth && cond.Predicate() == llvm.NE {
			learn(cond.Operand(0), cond.Operand(1))
		}
	}
}

const (
	maxUses    = 32 // of one value, that are searched for its tests
	maxNesting = 2  // of the ands and ors between a test and its branch
)

// A Finder searches for facts. The zero one knows those of the branches.
type Finder struct {
	// Settled, if not nil, may give the constant that a condition always is, though no branch shows it.
	Settled func(cond *llvm.Value) *llvm.Value
}

// Tested reports whether cond has been found to have one truth on every path to p, and which.
func (f Finder) Tested(cond *llvm.Value, p Point) (known, truth bool) {
	if f.Settled != nil {
		if outcome := f.Settled(cond); outcome != nil && cond.Block().Dominates(cmp.Or(p.Pred, p.Block)) {
			return true, outcome.IsInt(1)
		}
	}
	steps := maxUses
	return tested(cond, p, maxNesting, &steps)
}

func tested(cond *llvm.Value, p Point, depth int, steps *int) (known, truth bool) {
	for user := range cond.Uses() {
		if *steps--; *steps < 0 || user.Op().IsDebug() {
			break
		}
		switch op := user.Op(); {
		case op == llvm.Br && p.passes(user.Block(), 0):
			return true, true
		case op == llvm.Br && p.passes(user.Block(), 1):
			return true, false
		case depth > 0 && user.Type() == cond.Type() && (op == llvm.And || op == llvm.Or || op == llvm.Select):
			if known, truth := tested(user, p, depth-1, steps); known {
				if x, y := Parts(user, truth); x == cond || y == cond {
					return true, truth
				}
			}
		}
	}
	return false, false
}

// Comparisons yields each value that x has been compared with on every path to p, and the outcomes that are left.
func (f Finder) Comparisons(x *llvm.Value, p Point) iter.Seq2[*llvm.Value, order.Outcomes] {
	return func(yield func(*llvm.Value, order.Outcomes) bool) {
		searched := 0
		for user, i := range x.Uses() {
			if searched++; searched > maxUses || user.Op().IsDebug() {
				return
			}
			if user.Op() != llvm.ICmp {
				continue
			}
			if known, truth := f.Tested(user, p); known && !yield(user.Operand(1-i), outcomesOf(user, truth, i)) {
				return
			}
		}
	}
}

// outcomesOf returns how operand i of a comparison that has some truth compares with the other.
func outcomesOf(compare *llvm.Value, truth bool, i int) order.Outcomes {
	seen := order.Of(compare.Predicate())
	if !truth {
		seen ^= order.Any
	}
	if i == 1 {
		return seen.Swapped()
	}
	return seen
}

// Outcomes returns the ways in which x can compare with y at p, by the tests of one of them.
func (f Finder) Outcomes(x, y *llvm.Value, p Point) order.Outcomes {
	if x.Op().IsConst() && !y.Op().IsConst() {
		return f.Outcomes(y, x, p).Swapped()
	}
	possible := order.Any
	for z, seen := range f.Comparisons(x, p) {
		possible &= possibleAgainst(y, z, seen)
	}
	return possible
}

// possibleAgainst returns the ways in which a value can compare with y, given
// that it compares with z in one of the ways seen.
func possibleAgainst(y, z *llvm.Value, seen order.Outcomes) order.Outcomes {
	if y == z && y.Op() != llvm.Undef && y.Op() != llvm.Poison && y.Op() != llvm.OtherConst {
		return seen
	}
	a, yIsInt := y.Int64()
	b, zIsInt := z.Int64()
	if !yIsInt || !zIsInt {
		return order.Any
	}
	// Both outcomes change only at y, at z and where the sign does, so the
	// numbers on either side of those places show every pair of outcomes.
	var possible order.Outcomes
	spare := 64 - y.Type().Bits()
	for _, border := range [...]int64{a, b, 0, -1 << 63 >> spare} {
		for offset := int64(-1); offset <= 1; offset++ {
			if x := (border + offset) << spare >> spare; order.OfInts(x, b)&seen != 0 {
				possible |= order.OfInts(x, a)
			}
		}
	}
	return possible
}
