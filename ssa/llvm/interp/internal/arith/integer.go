package arith

import (
	"math/big"
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
)

// Instructions has the rules of the binary operators, fneg and the casts between numbers.
var Instructions = map[llvm.Op]*Rule{
	llvm.Add: add, llvm.Sub: sub, llvm.Mul: mul,
	llvm.UDiv: udiv, llvm.SDiv: sdiv, llvm.URem: urem, llvm.SRem: srem,
	llvm.Shl: shl, llvm.LShr: lshr, llvm.AShr: ashr,
	llvm.And: and, llvm.Or: or, llvm.Xor: xor,
	llvm.Trunc: trunc, llvm.ZExt: zext, llvm.SExt: sext,

	llvm.FAdd: fadd, llvm.FSub: fsub, llvm.FMul: fmul, llvm.FDiv: fdiv, llvm.FRem: frem, llvm.FNeg: fneg,
	llvm.FPTrunc: resizeFloat, llvm.FPExt: resizeFloat,
	llvm.FPToUI: fptoui, llvm.FPToSI: fptosi, llvm.UIToFP: uitofp, llvm.SIToFP: sitofp,
}

type bigFunc = func(z, x, y *big.Int) *big.Int

// wrapping states an operation for which nuw and nsw promise that the true result fits.
func wrapping(f bigFunc) func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
	return func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
		result := f(new(big.Int), x, y)
		switch {
		case o.has(llvm.NUW) && !fitsUnsigned(result, o.From):
			return nil, poison("it wraps despite nuw")
		case o.has(llvm.NSW) && !fitsSigned(f(new(big.Int), signed(x, o.From), signed(y, o.From)), o.From):
			return nil, poison("it overflows despite nsw")
		}
		return result, Fault{}
	}
}

// keepsFlags reports whether the ways in which a result has wrapped are allowed.
func (o *Op) keepsFlags(wrapped, overflowed bool) bool {
	return !(wrapped && o.has(llvm.NUW) || overflowed && o.has(llvm.NSW))
}

// The shortcuts of add, sub and mul decline only where a flag is broken, on which [overflows] relies.
var (
	add = &Rule{Arity: 2, exact: wrapping((*big.Int).Add), blur: blurSum,
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			sum := (x + y) & o.mask
			return sum, o.keepsFlags(sum < x, o.isNegative((x^sum)&(y^sum)))
		}}
	sub = &Rule{Arity: 2, exact: wrapping((*big.Int).Sub), blur: blurDifference,
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			difference := (x - y) & o.mask
			return difference, o.keepsFlags(x < y, o.isNegative((x^y)&(x^difference)))
		}}
	mul = &Rule{Arity: 2, exact: wrapping((*big.Int).Mul), blur: blurProduct,
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			high, low := bits.Mul64(x, y)
			sx, sy := o.extend(x), o.extend(y)
			signedHigh, signedLow := bits.Mul64(uint64(sx), uint64(sy))
			signedHigh -= uint64(sx>>63&sy + sy>>63&sx)
			fits := o.extend(low) == int64(signedLow) && int64(signedHigh) == int64(signedLow)>>63
			return low & o.mask, o.keepsFlags(high != 0 || low > o.mask, !fits)
		}}
)

var (
	udiv = division(false, false, func(o *Op, x, y, _ uint64) (uint64, bool) {
		if y == 0 {
			return 0, false
		}
		return x / y, !o.has(llvm.Exact) || x%y == 0
	})
	urem = division(false, true, func(_ *Op, x, y, _ uint64) (uint64, bool) {
		if y == 0 {
			return 0, false
		}
		return x % y, true
	})
	sdiv = division(true, false, func(o *Op, x, y, _ uint64) (uint64, bool) {
		if y == 0 || y == o.mask {
			return 0, false
		}
		return uint64(o.extend(x)/o.extend(y)) & o.mask, !o.has(llvm.Exact) || o.extend(x)%o.extend(y) == 0
	})
	srem = division(true, true, func(o *Op, x, y, _ uint64) (uint64, bool) {
		if y == 0 || y == o.mask {
			return 0, false
		}
		return uint64(o.extend(x)%o.extend(y)) & o.mask, true
	})
)

func division(isSigned, wantsRemainder bool, quick func(*Op, uint64, uint64, uint64) (uint64, bool)) *Rule {
	return &Rule{Arity: 2, divides: true, quick: quick, exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
		if y.Sign() == 0 {
			return nil, Fault{"division by zero", true}
		}
		if isSigned {
			x, y = signed(x, o.From), signed(y, o.From)
		}
		quotient, remainder := new(big.Int).QuoRem(x, y, new(big.Int))
		switch {
		case isSigned && !fitsSigned(quotient, o.From):
			return nil, Fault{"division of the least integer by -1", true}
		case wantsRemainder:
			return remainder, Fault{}
		case o.has(llvm.Exact) && remainder.Sign() != 0:
			return nil, poison("it leaves a remainder despite exact")
		}
		return quotient, Fault{}
	}}
}

var (
	shl = &Rule{Arity: 2, blur: blurShift,
		exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
			if y.Cmp(number(o.From)) >= 0 {
				return nil, shiftsTooFar
			}
			shift := func(z, x, _ *big.Int) *big.Int { return z.Lsh(x, uint(y.Uint64())) }
			return wrapping(shift)(o, x, y, nil)
		},
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			shifted := x << y & o.mask
			return shifted, y < uint64(o.From) && o.keepsFlags(shifted>>y != x, o.extend(shifted)>>y != o.extend(x))
		}}
	lshr = &Rule{Arity: 2, exact: shiftRight, blur: blurShift,
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) { return x >> y, o.mayShiftRight(x, y) }}
	ashr = &Rule{Arity: 2, blur: blurShift,
		exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) { return shiftRight(o, signed(x, o.From), y, nil) },
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			return uint64(o.extend(x)>>y) & o.mask, o.mayShiftRight(x, y)
		}}
)

var shiftsTooFar = poison("it shifts by its width or more")

func shiftRight(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
	if y.Cmp(number(o.From)) >= 0 {
		return nil, shiftsTooFar
	}
	by := uint(y.Uint64())
	if o.has(llvm.Exact) && x.Sign() != 0 && x.TrailingZeroBits() < by {
		return nil, poison("it shifts out a one despite exact")
	}
	return new(big.Int).Rsh(x, by), Fault{}
}

func (o *Op) mayShiftRight(x, by uint64) bool {
	return by < uint64(o.From) && (!o.has(llvm.Exact) || x>>by<<by == x)
}

var (
	and = &Rule{Arity: 2, blur: blurAnd,
		exact: func(_ *Op, x, y, _ *big.Int) (*big.Int, Fault) { return new(big.Int).And(x, y), Fault{} },
		quick: func(_ *Op, x, y, _ uint64) (uint64, bool) { return x & y, true }}
	or = &Rule{Arity: 2, blur: blurOr,
		exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
			if o.has(llvm.Disjoint) && new(big.Int).And(x, y).Sign() != 0 {
				return nil, poison("its operands share a bit despite disjoint")
			}
			return new(big.Int).Or(x, y), Fault{}
		},
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) { return x | y, x&y == 0 || !o.has(llvm.Disjoint) }}
	xor = &Rule{Arity: 2, blur: blurXor,
		exact: func(_ *Op, x, y, _ *big.Int) (*big.Int, Fault) { return new(big.Int).Xor(x, y), Fault{} },
		quick: func(_ *Op, x, y, _ uint64) (uint64, bool) { return x ^ y, true }}
)

var (
	trunc = &Rule{Arity: 1, blur: blurAlike,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
			switch {
			case o.has(llvm.NUW) && !fitsUnsigned(x, o.To):
				return nil, poison("it cuts off a one despite nuw")
			case o.has(llvm.NSW) && !fitsSigned(signed(x, o.From), o.To):
				return nil, poison("it changes the signed value despite nsw")
			}
			return x, Fault{}
		},
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) {
			spare := (64 - o.To) & 63
			return x << spare >> spare, o.keepsFlags(x<<spare>>spare != x, int64(x<<spare)>>spare != o.extend(x))
		}}
	zext = &Rule{Arity: 1, blur: blurAlike,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) { return x, o.checkNonNegative(x) },
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) { return x, !o.has(llvm.NNeg) || !o.isNegative(x) }}
	sext = &Rule{Arity: 1, blur: blurAlike,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) { return signed(x, o.From), Fault{} },
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) {
			spare := (64 - o.To) & 63
			return uint64(o.extend(x)) << spare >> spare, true
		}}
)

func (o *Op) checkNonNegative(x *big.Int) Fault {
	if o.has(llvm.NNeg) && x.Bit(o.From-1) != 0 {
		return poison("its operand is negative despite nneg")
	}
	return Fault{}
}
