package fold

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// Outcomes is a set of the five ways in which two integers can compare. A predicate
// is the set for which it holds, and so is anything that is known about two values.
type Outcomes uint8

const (
	equal Outcomes = 1 << iota
	lessBelow
	lessAbove // less when signed, and above when unsigned
	greaterBelow
	greaterAbove

	AnyOutcome = equal | lessBelow | lessAbove | greaterBelow | greaterAbove
)

var predicateOutcomes = [...]Outcomes{
	llvm.EQ:  equal,
	llvm.NE:  AnyOutcome &^ equal,
	llvm.ULT: lessBelow | greaterBelow,
	llvm.ULE: lessBelow | greaterBelow | equal,
	llvm.UGT: lessAbove | greaterAbove,
	llvm.UGE: lessAbove | greaterAbove | equal,
	llvm.SLT: lessBelow | lessAbove,
	llvm.SLE: lessBelow | lessAbove | equal,
	llvm.SGT: greaterBelow | greaterAbove,
	llvm.SGE: greaterBelow | greaterAbove | equal,
}

// OutcomesOf returns the ways of comparing for which pred holds.
func OutcomesOf(pred llvm.Predicate) Outcomes { return predicateOutcomes[pred] }

func outcome(signed, unsigned int) Outcomes {
	switch {
	case signed == 0:
		return equal
	case signed < 0 && unsigned < 0:
		return lessBelow
	case signed < 0:
		return lessAbove
	case unsigned < 0:
		return greaterBelow
	}
	return greaterAbove
}

// CompareInts compares two sign-extended integers. Extension keeps the unsigned order too.
func CompareInts(a, b int64) Outcomes {
	return outcome(cmp.Compare(a, b), cmp.Compare(uint64(a), uint64(b)))
}

// Swapped returns the outcomes with the operands the other way round.
func (o Outcomes) Swapped() Outcomes {
	return o&equal | o&lessBelow<<3 | o&greaterAbove>>3 | o&lessAbove<<1 | o&greaterBelow>>1
}

// Decide reports whether a predicate has one truth for all of o, and which.
func (o Outcomes) Decide(predicate Outcomes) (known, truth bool) {
	return o&predicate == 0 || o&^predicate == 0, o&predicate != 0
}

// Swapped returns the predicate that holds of y and x when pred does of x and y.
func Swapped(pred llvm.Predicate) llvm.Predicate {
	return llvm.Predicate(slices.Index(predicateOutcomes[:], OutcomesOf(pred).Swapped()))
}

// Inverse returns the predicate that holds just when pred does not.
func Inverse(pred llvm.Predicate) llvm.Predicate {
	return llvm.Predicate(slices.Index(predicateOutcomes[:], OutcomesOf(pred)^AnyOutcome))
}
