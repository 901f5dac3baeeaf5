package llvm

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// A floatFormat is the layout of a floating-point type, and the letter after the
// "0x" of its constants. Floats and doubles are both written as doubles.
type floatFormat struct {
	letter             string
	exponent, fraction uint
	explicitOne        bool // the leading bit of the fraction is stored
}

func (f floatFormat) bias() int { return 1<<(f.exponent-1) - 1 }

// doubleFraction is the width of the fraction of a double.
const doubleFraction = 52

var floatFormats = map[string]floatFormat{
	"half": {"H", 5, 10, false}, "bfloat": {"R", 8, 7, false}, "float": {"", 8, 23, false}, "double": {"", 11, 52, false},
	"x86_fp80": {"K", 15, 63, true}, "fp128": {"L", 15, 112, false}, "ppc_fp128": {letter: "M"},
}

// Float returns the constant of floating-point type t that is nearest to x.
// Of a NaN, only float, double and ppc_fp128 keep the payload.
func (t *Type) Float(x float64) *Value {
	requiref(t.kind == FloatKind, "Float: %s is not a floating-point type", t)
	switch format := floatFormats[t.text]; {
	case t == floatType:
		return t.doubleLiteral(math.Float64bits(float64(float32(x))))
	case t == doubleType:
		return t.doubleLiteral(math.Float64bits(x))
	case format.letter == "M": // the sum of two doubles
		return t.FloatFromBits(new(big.Int).SetUint64(math.Float64bits(x)))
	default:
		return t.FloatFromBits(format.encode(x))
	}
}

// doubleLiteral writes a number in decimal where six places are exact, and otherwise as its bits.
func (t *Type) doubleLiteral(bits uint64) *Value {
	x := math.Float64frombits(bits)
	text := strconv.FormatFloat(x, 'e', 6, 64)
	if back, err := strconv.ParseFloat(text, 64); err != nil || back != x || math.IsInf(x, 0) {
		text = fmt.Sprintf("0x%016X", bits)
	}
	return scalarConstants.constant(OtherConst, t, 0, text)
}

// encode rounds x to the nearest number of the format, ties to even.
func (f floatFormat) encode(x float64) *big.Int {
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

// FloatFromBits returns the constant of floating-point type t that has the given bits.
// Of the two doubles in a ppc_fp128, the larger has the low 64 bits.
func (t *Type) FloatFromBits(bits *big.Int) *Value {
	requiref(t.kind == FloatKind, "FloatFromBits: %s is not a floating-point type", t)
	bits = wrap(bits, int(t.size))
	switch t {
	case doubleType:
		return t.doubleLiteral(bits.Uint64())
	case floatType:
		narrow := bits.Uint64()
		if x := math.Float32frombits(uint32(narrow)); !math.IsNaN(float64(x)) {
			return t.Float(float64(x))
		}
		// Converting a NaN would make it quiet.
		return t.doubleLiteral(narrow>>31<<63 | 0x7FF<<52 | narrow&(1<<23-1)<<29)
	}
	digits := fmt.Sprintf("%0*X", t.size/4, bits)
	if t.size == 128 { // the low half is written first
		digits = digits[16:] + digits[:16]
	}
	return scalarConstants.constant(OtherConst, t, 0, "0x"+floatFormats[t.text].letter+digits)
}

func (v *Value) isFloatLiteral() bool {
	return v.op == OtherConst && v.typ.kind == FloatKind && lex.ByteClass[v.text[0]] != lex.Letter
}

// asDouble returns the bits of a literal that is written as a double.
func (v *Value) asDouble() (bits uint64, ok bool) {
	if digits, isHex := strings.CutPrefix(v.text, "0x"); isHex {
		bits, err := strconv.ParseUint(digits, 16, 64)
		return bits, err == nil
	}
	x, err := strconv.ParseFloat(v.text, 64)
	return math.Float64bits(x), err == nil || errors.Is(err, strconv.ErrRange) // LLVM too reads 1.0e999 as infinity
}

// Float64 returns the value of a constant float or double. For any other value,
// ok is false; see [Value.FloatBits].
func (v *Value) Float64() (x float64, ok bool) {
	if v.typ != floatType && v.typ != doubleType || !v.isFloatLiteral() && v.op != Zero {
		return 0, false
	}
	if v.op == Zero {
		return 0, true
	}
	bits, ok := v.asDouble()
	return math.Float64frombits(bits), ok
}

// FloatBits returns the bits of a floating-point constant of any type, and nil for any other value.
func (v *Value) FloatBits() *big.Int {
	if v.typ.kind == FloatKind && v.op == Zero {
		return new(big.Int)
	}
	if !v.isFloatLiteral() {
		return nil
	}
	format := floatFormats[v.typ.text]
	if digits, own := strings.CutPrefix(v.text, "0x"+format.letter); own && format.letter != "" {
		if v.typ.size > 64 {
			digits = wideDigits(digits, v.typ.size == 128)
		}
		bits, _ := new(big.Int).SetString(digits, 16)
		return bits
	}
	bits, ok := v.asDouble()
	switch x := math.Float64frombits(bits); {
	case !ok, v.typ.size > 64:
		return nil
	case v.typ == doubleType:
		return new(big.Int).SetUint64(bits)
	case math.IsNaN(x):
		// A NaN keeps its sign and the top of its payload.
		infinity := format.encode(math.Copysign(math.Inf(1), x))
		return infinity.Or(infinity, new(big.Int).SetUint64(bits&(1<<doubleFraction-1)>>(doubleFraction-format.fraction)))
	default:
		return format.encode(x)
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

// fitsItsType reports whether LLVM takes a literal as a value of its type. It
// rounds none: one that is written as a double must lose nothing in a narrower type.
func (v *Value) fitsItsType() bool {
	format := floatFormats[v.typ.text]
	if format.letter != "" && strings.HasPrefix(v.text, "0x"+format.letter) {
		return true
	}
	bits, ok := v.asDouble()
	switch x := math.Float64frombits(bits); {
	case !ok, v.typ.size > 64:
		return false
	case math.IsNaN(x):
		return bits&(1<<(doubleFraction-format.fraction)-1) == 0
	case x == 0, math.IsInf(x, 0):
		return true
	default:
		exponent := max(math.Ilogb(x), 1-format.bias())
		significand := math.Ldexp(x, int(format.fraction)-exponent)
		return exponent <= format.bias() && significand == math.Trunc(significand)
	}
}
