package arith

import (
	"math"
	"math/big"
)

// Math has the rules of the intrinsics on floats that work lane by lane, and of C's math.h, by their names.
// What IEEE 754 does not round exactly, such as a sine, may differ from a C library's in the last place.
var Math = map[string]*Rule{
	"fabs":     onSign(1, func(x, _, sign uint64) uint64 { return x &^ sign }),
	"copysign": onSign(2, func(x, y, sign uint64) uint64 { return x&^sign | y&sign }),

	"sqrt": unary(math.Sqrt), "cbrt": inexact(math.Cbrt), "canonicalize": resizeFloat,
	"floor": unary(math.Floor), "ceil": unary(math.Ceil), "trunc": unary(math.Trunc), "round": unary(math.Round),
	"rint": unary(math.RoundToEven), "nearbyint": unary(math.RoundToEven), "roundeven": unary(math.RoundToEven),
	"lround": rounding(math.Round), "llround": rounding(math.Round),
	"lrint": rounding(math.RoundToEven), "llrint": rounding(math.RoundToEven),
	"fptosi.sat": toIntegerSaturating(true), "fptoui.sat": toIntegerSaturating(false),

	"sin": inexact(math.Sin), "cos": inexact(math.Cos), "tan": inexact(math.Tan),
	"asin": inexact(math.Asin), "acos": inexact(math.Acos), "atan": inexact(math.Atan),
	"sinh": inexact(math.Sinh), "cosh": inexact(math.Cosh), "tanh": inexact(math.Tanh),
	"asinh": inexact(math.Asinh), "acosh": inexact(math.Acosh), "atanh": inexact(math.Atanh),
	"exp": inexact(math.Exp), "exp2": inexact(math.Exp2), "expm1": inexact(math.Expm1),
	"exp10": inexact(func(x float64) float64 { return math.Pow(10, x) }),
	"log":   inexact(math.Log), "log2": inexact(math.Log2), "log10": inexact(log10), "log1p": inexact(math.Log1p),
	"logb": unary(math.Logb), "erf": inexact(math.Erf), "erfc": inexact(math.Erfc), "tgamma": inexact(math.Gamma),
	"lgamma": inexact(func(x float64) float64 { y, _ := math.Lgamma(x); return y }),

	"pow": binary(math.Pow), "atan2": binary(math.Atan2), "hypot": binary(math.Hypot),
	"fmod": frem, "remainder": binary(math.Remainder), "fdim": binary(math.Dim),
	"minimum": binary(func(x, y float64) float64 { return min(x, y) }),
	"maximum": binary(func(x, y float64) float64 { return max(x, y) }),
	"minnum":  minNumber, "minimumnum": minNumber, "fmin": minNumber,
	"maxnum": maxNumber, "maximumnum": maxNumber, "fmax": maxNumber,
	"nextafter": floating(2, func(o *Op, x, y, _ float64) float64 {
		if o.From == 32 {
			return float64(math.Nextafter32(float32(x), float32(y)))
		}
		return math.Nextafter(x, y)
	}),

	"fma": floating(3, fused),
	"fmuladd": floating(3, func(o *Op, x, y, z float64) float64 {
		if o.Choice&1 != 0 {
			return fused(o, x, y, z)
		}
		return Float(FloatBits(x*y, o.To), o.To) + z
	}),
}

// Scaled has the rules whose second operand is an integer, which they take as a float of the first one's type.
var Scaled = map[string]*Rule{
	"powi":  binary(math.Pow),
	"ldexp": binary(func(x, y float64) float64 { return math.Ldexp(x, int(max(-1e5, min(y, 1e5)))) }),
}

// Pairs has the rules of the intrinsics that give two results for one float.
var Pairs = map[string][2]*Rule{
	"sincos": {Math["sin"], Math["cos"]},
	"modf":   {unary(fractionalPart), Math["trunc"]},
	"frexp":  {unary(func(x float64) float64 { fraction, _ := math.Frexp(x); return fraction }), Exponent},
}

// Exponent is the second result of frexp, which is unspecified for an infinity or a NaN.
var Exponent = &Rule{Arity: 1, exact: func(o *Op, x, _, _ *big.Int) (*big.Int, Fault) {
	f := o.float(x.Uint64())
	if !isFinite(f) {
		return number(uint(o.Choice)), Fault{}
	}
	_, exponent := math.Frexp(f)
	return big.NewInt(int64(exponent)), Fault{}
}}

func fractionalPart(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.Copysign(0, x)
	}
	return math.Copysign(x-math.Trunc(x), x)
}

var (
	minNumber = binary(func(x, y float64) float64 { return numberOr(x, y, min(x, y)) })
	maxNumber = binary(func(x, y float64) float64 { return numberOr(x, y, max(x, y)) })
)

// numberOr returns the operand that is no NaN, or else the result for two numbers.
func numberOr(x, y, result float64) float64 {
	switch {
	case math.IsNaN(x):
		return y
	case math.IsNaN(y):
		return x
	}
	return result
}

// inexact states a function on whose last place libraries differ.
func inexact(f func(float64) float64) *Rule {
	return floating(1, func(o *Op, x, _, _ float64) float64 {
		y := f(x)
		if o.Choice&2 != 0 && isFinite(y) && y != math.Trunc(y) {
			return Float(FloatBits(y, o.To)^1, o.To)
		}
		return y
	})
}

// log10 is exact on powers of ten, as C's is and Go's is not.
func log10(x float64) float64 {
	y := math.Log10(x)
	if n := math.Round(y); math.Abs(n) < 300 && math.Pow10(int(n)) == x {
		return n
	}
	return y
}

func fused(o *Op, x, y, z float64) float64 {
	result := math.FMA(x, y, z)
	if o.To == 64 || !isFinite(result) || result == 0 {
		return result
	}
	const enough = 1024 // digits for the product of two floats and a third, however far apart
	sum := new(big.Float).SetPrec(enough).Add(big.NewFloat(x*y), big.NewFloat(z))
	return Float(nearest(sum, 32).Uint64(), 32)
}
