package arith

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// EdgeIsPoison stands, among an Op's flags, for a true last argument of abs, ctlz or cttz.
const EdgeIsPoison = llvm.Exact

// Intrinsics has the rules of the intrinsics on integers that work lane by lane, by their names.
var Intrinsics = map[string]*Rule{
	"smax": extreme(true, greater), "smin": extreme(true, less),
	"umax": extreme(false, greater), "umin": extreme(false, less),
	"scmp": threeWay(true), "ucmp": threeWay(false),
	"sadd.sat": saturating(true, (*big.Int).Add, add), "uadd.sat": saturating(false, (*big.Int).Add, add),
	"ssub.sat": saturating(true, (*big.Int).Sub, sub), "usub.sat": saturating(false, (*big.Int).Sub, sub),
	"sshl.sat": shiftSaturating(true), "ushl.sat": shiftSaturating(false),
	"abs": abs, "ctpop": ctpop, "ctlz": ctlz, "cttz": cttz,
	"bswap": bswap, "bitreverse": bitreverse, "fshl": funnel(true), "fshr": funnel(false),
}

// A Checked is an intrinsic such as sadd.with.overflow. Overflows needs Flag.
type Checked struct {
	Result, Overflows *Rule
	Flag              llvm.Flags
}

// CheckedIntrinsics has those by their names.
var CheckedIntrinsics = map[string]Checked{
	"sadd.with.overflow": {add, overflows(add), llvm.NSW}, "uadd.with.overflow": {add, overflows(add), llvm.NUW},
	"ssub.with.overflow": {sub, overflows(sub), llvm.NSW}, "usub.with.overflow": {sub, overflows(sub), llvm.NUW},
	"smul.with.overflow": {mul, overflows(mul), llvm.NSW}, "umul.with.overflow": {mul, overflows(mul), llvm.NUW},
}

func overflows(r *Rule) *Rule {
	return &Rule{
		Arity: 2,
		exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
			_, fault := r.exact(o, x, y, nil)
			return number(bit(fault.Why != "")), Fault{}
		},
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			_, fits := r.quick(o, x, y, 0)
			return bit(!fits), true
		},
	}
}

func extreme(isSigned bool, wins outcome) *Rule {
	first := icmp(isSigned, wins)
	return &Rule{
		Arity: 2,
		exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
			if outcomeOf(o.compare(isSigned, x, y)) == wins {
				return x, Fault{}
			}
			return y, Fault{}
		},
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			if isFirst, _ := first.quick(o, x, y, 0); isFirst != 0 {
				return x, true
			}
			return y, true
		},
	}
}

func threeWay(isSigned bool) *Rule {
	return &Rule{Arity: 2, exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
		return big.NewInt(int64(o.compare(isSigned, x, y))), Fault{}
	}}
}

func saturating(isSigned bool, f bigFunc, plain *Rule) *Rule {
	return &Rule{
		Arity: 2,
		exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
			if isSigned {
				x, y = signed(x, o.From), signed(y, o.From)
			}
			return clamp(f(new(big.Int), x, y), o.To, isSigned), Fault{}
		},
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			checked := *o
			if checked.Flags = llvm.NUW; isSigned {
				checked.Flags = llvm.NSW
			}
			return plain.quick(&checked, x, y, 0)
		},
	}
}

func shiftSaturating(isSigned bool) *Rule {
	return &Rule{Arity: 2, exact: func(o *Op, x, by, _ *big.Int) (*big.Int, Fault) {
		if by.Cmp(number(o.From)) >= 0 {
			return nil, shiftsTooFar
		}
		if isSigned {
			x = signed(x, o.From)
		}
		return clamp(new(big.Int).Lsh(x, uint(by.Uint64())), o.To, isSigned), Fault{}
	}}
}

func clamp(x *big.Int, width int, isSigned bool) *big.Int {
	least, most := new(big.Int), ones(width)
	if isSigned {
		least, most = new(big.Int).Neg(power(width-1)), ones(width-1)
	}
	switch {
	case x.Cmp(least) < 0:
		return least
	case x.Cmp(most) > 0:
		return most
	}
	return x
}

var (
	abs = &Rule{Arity: 1,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
			size := new(big.Int).Abs(signed(x, o.From))
			if o.has(EdgeIsPoison) && !fitsSigned(size, o.From) {
				return nil, poison("its operand is the least integer")
			}
			return size, Fault{}
		},
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) {
			if o.isNegative(x) {
				x = -x & o.mask
			}
			return x, !o.isNegative(x)
		}}
	ctpop = &Rule{Arity: 1,
		exact: func(_ *Op, x, _, _ *big.Int) (*big.Int, Fault) {
			n := 0
			for _, word := range x.Bits() {
				n += bits.OnesCount(uint(word))
			}
			return number(n), Fault{}
		},
		quick: func(_ *Op, x, _, _ uint64) (uint64, bool) { return uint64(bits.OnesCount64(x)), true }}
	ctlz = &Rule{Arity: 1,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
			return number(o.From - x.BitLen()), o.checkNonZero(x)
		},
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) { return uint64(o.From - bits.Len64(x)), x != 0 }}
	cttz = &Rule{Arity: 1,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
			return number(new(big.Int).SetBit(x, o.From, 1).TrailingZeroBits()), o.checkNonZero(x)
		},
		quick: func(_ *Op, x, _, _ uint64) (uint64, bool) { return uint64(bits.TrailingZeros64(x)), x != 0 }}
	bswap = &Rule{Arity: 1, blur: blurAlike,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
			bytes := x.FillBytes(make([]byte, (o.From+7)/8))
			slices.Reverse(bytes)
			return new(big.Int).SetBytes(bytes), Fault{}
		},
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) { return bits.ReverseBytes64(x) >> o.spare, o.From%8 == 0 }}
	bitreverse = &Rule{Arity: 1, blur: blurAlike,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
			bytes := x.FillBytes(make([]byte, (o.From+7)/8))
			slices.Reverse(bytes)
			for i, b := range bytes {
				bytes[i] = bits.Reverse8(b)
			}
			reversed := new(big.Int).SetBytes(bytes)
			return reversed.Rsh(reversed, uint(8*len(bytes)-o.From)), Fault{}
		},
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) { return bits.Reverse64(x) >> o.spare, true }}
)

func (o *Op) checkNonZero(x *big.Int) Fault {
	if o.has(EdgeIsPoison) && x.Sign() == 0 {
		return poison("its operand is zero")
	}
	return Fault{}
}

// A funnel shift takes a window of the two operands side by side.
func funnel(isLeft bool) *Rule {
	window := func(o *Op, by uint64) uint64 {
		if isLeft {
			return uint64(o.From) - by
		}
		return by
	}
	return &Rule{
		Arity: 3,
		blur:  blurFunnel,
		exact: func(o *Op, high, low, by *big.Int) (*big.Int, Fault) {
			both := new(big.Int).Lsh(high, uint(o.From))
			start := window(o, new(big.Int).Mod(by, number(o.From)).Uint64())
			return both.Or(both, low).Rsh(both, uint(start)), Fault{}
		},
		quick: func(o *Op, high, low, by uint64) (uint64, bool) {
			start := window(o, by%uint64(o.From))
			return (high<<(uint64(o.From)-start) | low>>start) & o.mask, true
		},
	}
}
