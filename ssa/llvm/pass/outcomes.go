package pass

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
)

// Two integers compare in one of five ways. A predicate is the set of ways for
// which it holds, and so is anything that is known about two values.
type outcomes uint8

const (
	equal outcomes = 1 << iota
	lessBelow
	lessAbove // less when signed, and above when unsigned
	greaterBelow
	greaterAbove

	anyOutcome = equal | lessBelow | lessAbove | greaterBelow | greaterAbove
)

var predicateOutcomes = [...]outcomes{
	llvm.EQ:  equal,
	llvm.NE:  anyOutcome &^ equal,
	llvm.ULT: lessBelow | greaterBelow,
	llvm.ULE: lessBelow | greaterBelow | equal,
	llvm.UGT: lessAbove | greaterAbove,
	llvm.UGE: lessAbove | greaterAbove | equal,
	llvm.SLT: lessBelow | lessAbove,
	llvm.SLE: lessBelow | lessAbove | equal,
	llvm.SGT: greaterBelow | greaterAbove,
	llvm.SGE: greaterBelow | greaterAbove | equal,
}

func outcomesOf(pred llvm.Predicate) outcomes { return predicateOutcomes[pred] }

func outcome(signed, unsigned int) outcomes {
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

// compareInts compares two sign-extended integers. Extension keeps the unsigned order too.
func compareInts(a, b int64) outcomes {
	return outcome(cmp.Compare(a, b), cmp.Compare(uint64(a), uint64(b)))
}

// swapped returns the outcomes with the operands the other way round.
func (o outcomes) swapped() outcomes {
	return o&equal | o&lessBelow<<3 | o&greaterAbove>>3 | o&lessAbove<<1 | o&greaterBelow>>1
}

// decide reports whether a predicate has one truth for all of o, and which.
func (o outcomes) decide(predicate outcomes) (known, truth bool) {
	return o&predicate == 0 || o&^predicate == 0, o&predicate != 0
}
