// Package fp has LLVM's floating-point formats: their bits, and how their constants are written.
package fp

import (
	"math"
	"math/big"
)

// A Format is the layout of a floating-point type.
type Format struct {
	width              int
	letter             string // after the "0x" of its literals; none if they are written as doubles
	exponent, fraction uint
	explicitOne        bool // the leading bit of the fraction is stored
}

// Named returns the format of the type with this name in LLVM.
func Named(name string) Format { return formats[name] }

var (
	float      = Format{width: 32, exponent: 8, fraction: 23}
	double     = Format{width: 64, exponent: 11, fraction: 52}
	twoDoubles = Format{width: 128, letter: "M"}

	formats = map[string]Format{
		"half":      {width: 16, letter: "H", exponent: 5, fraction: 10},
		"bfloat":    {width: 16, letter: "R", exponent: 8, fraction: 7},
		"float":     float,
		"double":    double,
		"x86_fp80":  {width: 80, letter: "K", exponent: 15, fraction: 63, explicitOne: true},
		"fp128":     {width: 128, letter: "L", exponent: 15, fraction: 112},
		"ppc_fp128": twoDoubles,
	}
)

func (f Format) bias() int { return 1<<(f.exponent-1) - 1 }

func powerOfTwo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// encode rounds x to the nearest number of the format, ties to even.
func (f Format) encode(x float64) *big.Int {
	bias, largest := f.bias(), 1<<f.exponent-1
	exponent, significand := largest, powerOfTwo(int(f.fraction))
	switch {
	case math.IsNaN(x):
		significand.SetBit(significand, int(f.fraction)-1, 1)
	case x == 0:
		exponent, significand = 0, new(big.Int)
	case !math.IsInf(x, 0):
		exponent = max(math.Ilogb(x)+bias, 1)
		scaled := math.RoundToEven(math.Ldexp(math.Abs(x), int(f.fraction)+bias-exponent))
		big.NewFloat(scaled).Int(significand)
		if significand.BitLen() > int(f.fraction)+1 { // it was rounded up to the next power of two
			exponent, significand = exponent+1, powerOfTwo(int(f.fraction))
		}
		if significand.BitLen() <= int(f.fraction) {
			exponent = 0
		}
		if exponent >= largest {
			exponent, significand = largest, powerOfTwo(int(f.fraction))
		}
	}
	width := f.fraction + 1
	if !f.explicitOne {
		width = f.fraction
		significand.SetBit(significand, int(width), 0)
	}
	if math.Signbit(x) {
		exponent |= 1 << f.exponent
	}
	return significand.Or(significand, new(big.Int).Lsh(big.NewInt(int64(exponent)), width))
}
