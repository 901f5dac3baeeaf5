package arith

import (
	"cmp"
	"math/big"

	"github.com/idom-go/idom/ssa/llvm"
)

// An outcome is a set of the ways in which two numbers can be related.
type outcome uint8

const (
	less outcome = 1 << iota
	equal
	greater
	unordered
)

func outcomeOf(comparison int) outcome { return 1 << (comparison + 1) }

// Comparisons has the rules of icmp and fcmp.
var Comparisons = map[llvm.Predicate]*Rule{
	llvm.EQ: icmp(false, equal), llvm.NE: icmp(false, less|greater),
	llvm.ULT: icmp(false, less), llvm.ULE: icmp(false, less|equal),
	llvm.UGT: icmp(false, greater), llvm.UGE: icmp(false, greater|equal),
	llvm.SLT: icmp(true, less), llvm.SLE: icmp(true, less|equal),
	llvm.SGT: icmp(true, greater), llvm.SGE: icmp(true, greater|equal),

	llvm.FloatFalse: fcmp(0), llvm.FloatTrue: fcmp(less | equal | greater | unordered),
	llvm.FloatORD: fcmp(less | equal | greater), llvm.FloatUNO: fcmp(unordered),
	llvm.FloatOEQ: fcmp(equal), llvm.FloatUEQ: fcmp(equal | unordered),
	llvm.FloatONE: fcmp(less | greater), llvm.FloatUNE: fcmp(less | greater | unordered),
	llvm.FloatOLT: fcmp(less), llvm.FloatULT: fcmp(less | unordered),
	llvm.FloatOLE: fcmp(less | equal), llvm.FloatULE: fcmp(less | equal | unordered),
	llvm.FloatOGT: fcmp(greater), llvm.FloatUGT: fcmp(greater | unordered),
	llvm.FloatOGE: fcmp(greater | equal), llvm.FloatUGE: fcmp(greater | equal | unordered),
}

func icmp(isSigned bool, holds outcome) *Rule {
	return &Rule{
		Arity: 2,
		exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
			if o.has(llvm.SameSign) && x.Bit(o.From-1) != y.Bit(o.From-1) {
				return nil, poison("the signs of its operands differ despite samesign")
			}
			return number(bit(holds&outcomeOf(o.compare(isSigned, x, y)) != 0)), Fault{}
		},
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			ok := !o.has(llvm.SameSign) || !o.isNegative(x^y)
			if isSigned {
				return bit(holds&outcomeOf(cmp.Compare(o.extend(x), o.extend(y))) != 0), ok
			}
			return bit(holds&outcomeOf(cmp.Compare(x, y)) != 0), ok
		},
		blur: func(o *Op, x, y, _ Number) *big.Int {
			possible := possibleOutcomes(o, isSigned, x, y)
			return number(bit(possible&holds != 0 && possible&^holds != 0))
		},
	}
}

func (o *Op) compare(isSigned bool, x, y *big.Int) int {
	if isSigned {
		return signed(x, o.From).Cmp(signed(y, o.From))
	}
	return x.Cmp(y)
}

func fcmp(holds outcome) *Rule {
	return &Rule{
		Arity: 2,
		exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
			a, b := o.float(x.Uint64()), o.float(y.Uint64())
			return number(bit(holds&relate(a, b) != 0)), o.checkFinite(a, b)
		},
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			a, b := o.float(x), o.float(y)
			return bit(holds&relate(a, b) != 0), !o.has(llvm.NNaN|llvm.NInf) || isFinite(a) && isFinite(b)
		},
	}
}

func relate(x, y float64) outcome {
	if x != x || y != y {
		return unordered
	}
	return outcomeOf(cmp.Compare(x, y))
}
