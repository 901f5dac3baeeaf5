package arith

import (
	"math"
	"math/big"

	"github.com/idom-go/idom/ssa/llvm"
)

// A float is computed as a double and then rounded. For the basic operations and the square
// root that gives the correctly rounded result, as a double has over twice the digits.
var (
	fadd = binary(func(x, y float64) float64 { return x + y })
	fsub = binary(func(x, y float64) float64 { return x - y })
	fmul = binary(func(x, y float64) float64 { return x * y })
	fdiv = binary(func(x, y float64) float64 { return x / y })
	frem = binary(math.Mod)

	resizeFloat = unary(func(x float64) float64 { return x })

	fneg = onSign(1, func(x, _, sign uint64) uint64 { return x ^ sign })
	// Same passes a float on, and checks its fast-math flags.
	Same = onSign(1, func(x, _, _ uint64) uint64 { return x })
)

// Float returns the number that the bits of a float or a double stand for.
func Float(bits uint64, width int) float64 {
	if width == 32 {
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// FloatBits returns the bits of the float or the double that is nearest to x.
func FloatBits(x float64, width int) uint64 {
	if width == 32 {
		return uint64(math.Float32bits(float32(x)))
	}
	return math.Float64bits(x)
}

func (o *Op) float(bits uint64) float64 { return Float(bits, o.From) }

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (o *Op) checkFinite(values ...float64) Fault {
	for _, x := range values {
		switch {
		case o.has(llvm.NNaN) && math.IsNaN(x):
			return poison("it meets a NaN despite nnan")
		case o.has(llvm.NInf) && math.IsInf(x, 0):
			return poison("it meets an infinity despite ninf")
		}
	}
	return Fault{}
}

func unary(f func(float64) float64) *Rule {
	return floating(1, func(_ *Op, x, _, _ float64) float64 { return f(x) })
}

func binary(f func(x, y float64) float64) *Rule {
	return floating(2, func(_ *Op, x, y, _ float64) float64 { return f(x, y) })
}

func floating(arity int, f func(o *Op, x, y, z float64) float64) *Rule {
	return &Rule{
		Arity: arity,
		quick: func(o *Op, x, y, z uint64) (uint64, bool) {
			a, b, c := o.float(x), o.float(y), o.float(z)
			result := FloatBits(f(o, a, b, c), o.To)
			isPlain := !o.has(llvm.NNaN|llvm.NInf) || isFinite(a) && isFinite(b) && isFinite(c)
			return result, isPlain && isFinite(Float(result, o.To))
		},
		exact: func(o *Op, x, y, z *big.Int) (*big.Int, Fault) {
			var all [3]float64
			for i, operand := range []*big.Int{x, y, z}[:arity] {
				all[i] = o.float(operand.Uint64())
			}
			result := Float(FloatBits(f(o, all[0], all[1], all[2]), o.To), o.To)
			if fault := o.checkFinite(all[0], all[1], all[2], result); fault.Why != "" {
				return nil, fault
			}
			return number(FloatBits(o.choose(result, all[:arity]), o.To)), Fault{}
		},
	}
}

// choose uses the freedom that the LangRef leaves: in the bits of a NaN, and under fast-math flags.
func (o *Op) choose(result float64, operands []float64) float64 {
	const (
		sign     = 1 << 63
		quietNaN = 0x7ff8 << 48
		loose    = llvm.Reassoc | llvm.ARcp | llvm.AFn | llvm.Contract
	)
	flips := uint64(o.Choice&1) << 63
	switch {
	case math.IsNaN(result):
		for _, x := range operands {
			if math.IsNaN(x) && o.Choice&2 == 0 {
				return math.Float64frombits((math.Float64bits(x) | quietNaN) ^ flips)
			}
		}
		return math.Float64frombits((sign | quietNaN) ^ flips) // as x86 makes it
	case o.Choice&2 != 0 && o.has(loose): // far enough off to show, however the result is printed
		return result*1.125 + 0.125
	case result == 0 && o.has(llvm.NSZ):
		return math.Float64frombits(math.Float64bits(result) ^ flips)
	}
	return result
}

// onSign states an operation that changes no other bit, not even of a NaN.
func onSign(arity int, f func(x, y, sign uint64) uint64) *Rule {
	return &Rule{
		Arity: arity,
		quick: func(o *Op, x, y, _ uint64) (uint64, bool) {
			return f(x, y, 1<<(o.From-1)), !o.has(llvm.NNaN|llvm.NInf) || isFinite(o.float(x)) && isFinite(o.float(y))
		},
		exact: func(o *Op, x, y, _ *big.Int) (*big.Int, Fault) {
			if arity == 1 {
				y = x
			}
			result := f(x.Uint64(), y.Uint64(), 1<<(o.From-1))
			if o.has(llvm.NSZ) && (o.float(x.Uint64()) == 0 || o.float(y.Uint64()) == 0) {
				result ^= uint64(o.Choice&1) << (o.From - 1)
			}
			return number(result), o.checkFinite(o.float(x.Uint64()), o.float(y.Uint64()))
		},
	}
}

var (
	fptosi = &Rule{Arity: 1, exact: toInteger(fitsSigned),
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) {
			f := o.float(x)
			return uint64(int64(f)) << (64 - o.To) >> (64 - o.To), math.Abs(f) < float64(uint64(1)<<(o.To-1))
		}}
	fptoui = &Rule{Arity: 1, exact: toInteger(fitsUnsigned),
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) {
			f := o.float(x)
			return uint64(int64(f)), 0 <= f && f < float64(uint64(1)<<min(o.To, 63))
		}}
	sitofp = &Rule{Arity: 1,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
			return nearest(new(big.Float).SetInt(signed(x, o.From)), o.To), Fault{}
		},
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) {
			n := o.extend(x)
			return FloatBits(float64(n), o.To), -exactInDouble < n && n < exactInDouble
		}}
	uitofp = &Rule{Arity: 1,
		exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
			return nearest(new(big.Float).SetInt(x), o.To), o.checkNonNegative(x)
		},
		quick: func(o *Op, x, _, _ uint64) (uint64, bool) {
			return FloatBits(float64(x), o.To), x < exactInDouble && !(o.has(llvm.NNeg) && o.isNegative(x))
		}}
)

// Up to this size, an integer is not rounded twice on its way to a float.
const exactInDouble = 1 << 53

func nearest(x *big.Float, width int) *big.Int {
	if width == 32 {
		f, _ := x.Float32()
		return number(uint64(math.Float32bits(f)))
	}
	f, _ := x.Float64()
	return number(math.Float64bits(f))
}

func toInteger(fits func(*big.Int, int) bool) func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
	return func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
		if f := o.float(x.Uint64()); isFinite(f) {
			if n, _ := big.NewFloat(f).Int(nil); fits(n, o.To) {
				return n, Fault{}
			}
		}
		return nil, poison("its operand does not fit the integer")
	}
}

func toIntegerSaturating(isSigned bool) *Rule {
	return &Rule{Arity: 1, exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
		f := o.float(x.Uint64())
		n := new(big.Int)
		if math.IsInf(f, 0) {
			n.Mul(power(o.To), big.NewInt(int64(math.Copysign(1, f))))
		} else if !math.IsNaN(f) {
			big.NewFloat(f).Int(n)
		}
		return clamp(n, o.To, isSigned), Fault{}
	}}
}

// rounding states lround and lrint, whose result is unspecified, and not poison, if it does not fit.
func rounding(round func(float64) float64) *Rule {
	return &Rule{Arity: 1, exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
		n, fault := toInteger(fitsSigned)(o, number(FloatBits(round(o.float(x.Uint64())), o.From)), nil, nil)
		if fault.Why != "" {
			return new(big.Int).Add(power(o.To-1), number(uint(o.Choice))), Fault{}
		}
		return n, Fault{}
	}}
}

// Class returns the one bit that llvm.is.fpclass and nofpclass have for a float or a double.
func Class(bits uint64, width int) uint64 {
	const (
		signallingNaN, quietNaN           = 1, 2
		zero, subnormal, normal, infinite = 0, 1, 2, 3 // by their distance from the middle
		negativeZero, positiveZero        = 1 << 5, 1 << 6
	)
	fraction, leastNormal := 52, 0x1p-1022
	if width == 32 {
		fraction, leastNormal = 23, 0x1p-126
	}
	size := normal
	switch x := math.Abs(Float(bits, width)); {
	case math.IsNaN(x) && bits>>(fraction-1)&1 == 0:
		return signallingNaN
	case math.IsNaN(x):
		return quietNaN
	case x == 0:
		size = zero
	case x < leastNormal:
		size = subnormal
	case math.IsInf(x, 0):
		size = infinite
	}
	if bits>>(width-1) != 0 {
		return negativeZero >> size
	}
	return positiveZero << size
}

// InClasses returns the rule of llvm.is.fpclass.
func InClasses(classes uint64) *Rule {
	return &Rule{Arity: 1, exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
		return number(bit(Class(x.Uint64(), o.From)&classes != 0)), Fault{}
	}}
}
