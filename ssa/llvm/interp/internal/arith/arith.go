// Package arith is the arithmetic of the LangRef on one lane, with poison and undefined bits.
//
// It shares nothing with the folding of the passes, or a mistake would agree with itself.
// Each rule is stated on integers of any size. Most have a shortcut for a machine word,
// which may decline any case and must decline those that go wrong.
package arith

import (
	"math/big"

	"github.com/idom-go/idom/ssa/llvm"
)

// A Rule is an operation, such as add, at no particular width.
type Rule struct {
	Arity int
	exact func(o *Op, x, y, z *big.Int) (*big.Int, Fault) // the result may need wrapping
	quick func(o *Op, x, y, z uint64) (uint64, bool)
	// blur returns the bits of the result that undefined bits of the operands can change.
	// Without it, all can.
	blur    func(o *Op, x, y, z Number) *big.Int
	divides bool
}

// An Op is a rule at a width. Floats are their bits, and have a width of 32 or 64.
type Op struct {
	*Rule
	From, To int // the widths of the operands and of the result
	Flags    llvm.Flags
	// Choice picks among the results that the LangRef allows. Zero picks the plain one.
	Choice uint8

	mask  uint64 // of the operands
	spare uint8  // the bits of a word that an operand leaves unused
}

// At returns the rule for operands of one width and a result of another.
func (r *Rule) At(from, to int, flags llvm.Flags) Op {
	spare := uint8(64 - min(from, 64))
	return Op{Rule: r, From: from, To: to, Flags: flags, mask: ^uint64(0) >> spare, spare: spare}
}

// A Fault says why a result is poison or undefined behaviour. The zero Fault is neither.
type Fault struct {
	Why       string
	Undefined bool
}

func poison(why string) Fault { return Fault{Why: why} }

// A Number is a lane that is not poison. Bits is zero where Undef is set.
type Number struct{ Bits, Undef *big.Int }

func (n Number) isDefined() bool { return n.Undef == nil || n.Undef.Sign() == 0 }

// HasQuick reports whether Quick may be called.
func (o *Op) HasQuick() bool { return o.quick != nil && o.From <= 64 && o.To <= 64 && o.Choice == 0 }

// Quick computes on defined operands, or declines.
func (o *Op) Quick(x, y, z uint64) (uint64, bool) { return o.quick(o, x, y, z) }

// Divides reports whether poison in the second operand is undefined behaviour.
func (o *Op) Divides() bool { return o.divides }

// Apply computes on any operands but poison.
func (o *Op) Apply(x, y, z Number) (Number, Fault) {
	if x.isDefined() && y.isDefined() && z.isDefined() {
		result, fault := o.exact(o, x.Bits, y.Bits, z.Bits)
		if fault.Why != "" {
			return Number{}, fault
		}
		return Number{wrap(result, o.To), new(big.Int)}, Fault{}
	}
	if o.divides && y.Bits.Sign() == 0 {
		return Number{}, Fault{"division by what may be zero", true}
	}
	// A flag that some choice of the undefined bits would break is let pass.
	lenient := *o
	lenient.Flags = 0
	result, fault := o.exact(&lenient, x.Bits, y.Bits, z.Bits)
	if fault.Why != "" || o.blur == nil {
		return Number{new(big.Int), ones(o.To)}, Fault{}
	}
	undef := wrap(o.blur(&lenient, x, y, z), o.To)
	return Number{new(big.Int).AndNot(wrap(result, o.To), undef), undef}, Fault{}
}

func (o *Op) has(flag llvm.Flags) bool { return o.Flags&flag != 0 }

// extend returns an operand as a signed word.
func (o *Op) extend(x uint64) int64 { return int64(x<<(o.spare&63)) >> (o.spare & 63) }

func (o *Op) isNegative(x uint64) bool { return int64(x<<(o.spare&63)) < 0 }

var one = big.NewInt(1)

func power(n int) *big.Int { return new(big.Int).Lsh(one, uint(n)) }

func ones(width int) *big.Int { return new(big.Int).Sub(power(width), one) }

func wrap(x *big.Int, width int) *big.Int {
	if fitsUnsigned(x, width) {
		return x
	}
	return new(big.Int).And(x, ones(width))
}

func signed(x *big.Int, width int) *big.Int {
	if x.Bit(width-1) == 0 {
		return x
	}
	return new(big.Int).Sub(x, power(width))
}

func fitsUnsigned(x *big.Int, width int) bool { return x.Sign() >= 0 && x.BitLen() <= width }

func fitsSigned(x *big.Int, width int) bool {
	if x.Sign() < 0 {
		x = new(big.Int).Not(x)
	}
	return x.BitLen() < width
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

func number[T int | uint | uint64](x T) *big.Int { return new(big.Int).SetUint64(uint64(x)) }
