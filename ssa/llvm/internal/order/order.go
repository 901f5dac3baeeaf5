// Package order has the ways in which two integers can compare, as sets.
package order

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// Outcomes is a set of the five ways in which two integers can compare. A predicate
// is the set for which it holds, and so is anything that is known about two values.
type Outcomes uint8

// The outcomes.
const (
	Equal Outcomes = 1 << iota
	LessBelow
	LessAbove // less when signed, and above when unsigned
	GreaterBelow
	GreaterAbove

	Any = Equal | LessBelow | LessAbove | GreaterBelow | GreaterAbove
)

var predicateOutcomes = [...]Outcomes{
	llvm.EQ:  Equal,
	llvm.NE:  Any &^ Equal,
	llvm.ULT: LessBelow | GreaterBelow,
	llvm.ULE: LessBelow | GreaterBelow | Equal,
	llvm.UGT: LessAbove | GreaterAbove,
	llvm.UGE: LessAbove | GreaterAbove | Equal,
	llvm.SLT: LessBelow | LessAbove,
	llvm.SLE: LessBelow | LessAbove | Equal,
	llvm.SGT: GreaterBelow | GreaterAbove,
	llvm.SGE: GreaterBelow | GreaterAbove | Equal,
}

// Of returns the ways of comparing for which pred holds.
func Of(pred llvm.Predicate) Outcomes { return predicateOutcomes[pred] }

// IsSigned reports whether a predicate of icmp orders signed numbers.
func IsSigned(pred llvm.Predicate) bool { return llvm.SGT <= pred && pred <= llvm.SLE }

// OfSigns returns the outcome for the signs of a signed and of an unsigned comparison.
func OfSigns(signed, unsigned int) Outcomes {
	switch {
	case signed == 0:
		return Equal
	case signed < 0 && unsigned < 0:
		return LessBelow
	case signed < 0:
		return LessAbove
	case unsigned < 0:
		return GreaterBelow
	}
	return GreaterAbove
}

// OfInts compares two sign-extended integers. Extension keeps the unsigned order too.
func OfInts(a, b int64) Outcomes {
	return OfSigns(cmp.Compare(a, b), cmp.Compare(uint64(a), uint64(b)))
}

// Swapped returns the outcomes with the operands the other way round.
func (o Outcomes) Swapped() Outcomes {
	return o&Equal | o&LessBelow<<3 | o&GreaterAbove>>3 | o&LessAbove<<1 | o&GreaterBelow>>1
}

// Decide reports whether a predicate has one truth for all of o, and which.
func (o Outcomes) Decide(predicate Outcomes) (known, truth bool) {
	return o&predicate == 0 || o&^predicate == 0, o&predicate != 0
}

// Swapped returns the predicate that holds of y and x when pred does of x and y.
func Swapped(pred llvm.Predicate) llvm.Predicate {
	return Of(pred).Swapped().Predicate()
}

// Inverse returns the predicate that holds just when pred does not.
func Inverse(pred llvm.Predicate) llvm.Predicate {
	return (Of(pred) ^ Any).Predicate()
}

// Predicate returns the one that holds for just these outcomes. There must be one.
func (o Outcomes) Predicate() llvm.Predicate {
	return llvm.Predicate(slices.Index(predicateOutcomes[:], o))
}
