package fp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Nearest returns the bits of the number that is nearest to x.
func (f Format) Nearest(x float64) *big.Int {
	switch f {
	case float:
		return new(big.Int).SetUint64(uint64(math.Float32bits(float32(x))))
	case double, twoDoubles:
		return new(big.Int).SetUint64(math.Float64bits(x))
	}
	return f.encode(x)
}

// Widen returns the bits of the double that equals a float.
func Widen(bits uint32) uint64 {
	if x := float64(math.Float32frombits(bits)); !math.IsNaN(x) {
		return math.Float64bits(x)
	}
	// Converting a NaN would make it quiet.
	narrow := uint64(bits)
	return narrow>>31<<63 | 0x7FF<<52 | narrow&(1<<23-1)<<29
}

// Literal writes the number that has these bits, which must fit the format.
func (f Format) Literal(bits *big.Int) string {
	switch f {
	case double:
		return doubleLiteral(bits.Uint64())
	case float:
		return doubleLiteral(Widen(uint32(bits.Uint64())))
	}
	digits := fmt.Sprintf("%0*X", f.width/4, bits)
	if f.width == 128 { // the low half is written first
		digits = digits[16:] + digits[:16]
	}
	return "0x" + f.letter + digits
}

// doubleLiteral writes a number in decimal where six places are exact, and otherwise as its bits.
func doubleLiteral(bits uint64) string {
	x := math.Float64frombits(bits)
	text := strconv.FormatFloat(x, 'e', 6, 64)
	if back, err := strconv.ParseFloat(text, 64); err != nil || back != x || math.IsInf(x, 0) {
		text = fmt.Sprintf("0x%016X", bits)
	}
	return text
}

// asDouble returns the bits of a literal that is written as a double.
func asDouble(literal string) (bits uint64, ok bool) {
	if digits, isHex := strings.CutPrefix(literal, "0x"); isHex {
		bits, err := strconv.ParseUint(digits, 16, 64)
		return bits, err == nil
	}
	x, err := strconv.ParseFloat(literal, 64)
	return math.Float64bits(x), err == nil || errors.Is(err, strconv.ErrRange) // LLVM too reads 1.0e999 as infinity
}

// Bits returns those of a literal, or nil if the format has no such literal.
func (f Format) Bits(literal string) *big.Int {
	if digits, own := strings.CutPrefix(literal, "0x"+f.letter); own && f.letter != "" {
		if f.width > 64 {
			digits = wideDigits(digits, f.width == 128)
		}
		bits, _ := new(big.Int).SetString(digits, 16)
		return bits
	}
	bits, ok := asDouble(literal)
	switch x := math.Float64frombits(bits); {
	case !ok, f.width > 64:
		return nil
	case f == double:
		return new(big.Int).SetUint64(bits)
	case math.IsNaN(x):
		// A NaN keeps its sign and the top of its payload.
		infinity := f.encode(math.Copysign(math.Inf(1), x))
		return infinity.Or(infinity, new(big.Int).SetUint64(bits&(1<<double.fraction-1)>>(double.fraction-f.fraction)))
	default:
		return f.encode(x)
	}
}

// wideDigits returns the digits of an 80-bit or 128-bit literal as one number.
// LLVM's lexer reads two words from the left and drops what remains, so a short
// literal is not simply one without its leading zeros:
//
//	0xK  the high 4 digits, then up to 16 low ones
//	0xL  the low 16 digits if there are that many, then up to 16 high ones; 0xM too
func wideDigits(digits string, is128 bool) string {
	take := func(n int) string {
		word := digits[:min(n, len(digits))]
		digits = digits[len(word):]
		return strings.Repeat("0", n-len(word)) + word
	}
	if !is128 {
		high := take(4)
		return high + take(16)
	}
	low := strings.Repeat("0", 16)
	if len(digits) >= 16 {
		low = take(16)
	}
	return take(16) + low
}

// Fits reports whether LLVM takes a literal as a value of the format. It
// rounds none: one that is written as a double must lose nothing in a narrower type.
func (f Format) Fits(literal string) bool {
	if f.letter != "" && strings.HasPrefix(literal, "0x"+f.letter) {
		return true
	}
	bits, ok := asDouble(literal)
	switch x := math.Float64frombits(bits); {
	case !ok, f.width > 64:
		return false
	case math.IsNaN(x):
		return bits&(1<<(double.fraction-f.fraction)-1) == 0
	case x == 0, math.IsInf(x, 0):
		return true
	default:
		exponent := max(math.Ilogb(x), 1-f.bias())
		significand := math.Ldexp(x, int(f.fraction)-exponent)
		return exponent <= f.bias() && significand == math.Trunc(significand)
	}
}
