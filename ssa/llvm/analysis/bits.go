package analysis

import (
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
)

// Bits is what is known of the bits of an integer, unless it is poison.
type Bits struct{ Zeros, Ones uint64 }

// maxBitsDepth bounds the expression that is read for one answer.
const maxBitsDepth = 4

// KnownBits returns the bits of v that are sure to be zero or one. It knows
// nothing of what is wider than 64 bits, nor of the bits above the width.
func KnownBits(v *llvm.Value) Bits { return knownBits(v, maxBitsDepth) }

func lowBits(n int) uint64 { return 1<<n - 1 }

func knownBits(v *llvm.Value, depth int) Bits {
	width := v.Type().Bits()
	if v.Type().Kind() != llvm.IntKind || width > 64 {
		return Bits{}
	}
	mask := lowBits(width)
	if n, ok := v.Uint64(); ok {
		return Bits{^n & mask, n}
	}
	if depth == 0 || !v.Op().IsInstr() {
		return Bits{}
	}
	k := bitsOfInstr(v, width, func(i int) Bits { return knownBits(v.Operand(i), depth-1) })
	return Bits{k.Zeros & mask, k.Ones & mask}
}

func bitsOfInstr(v *llvm.Value, width int, operand func(i int) Bits) Bits {
	mask := lowBits(width)
	// atMost is what is known of a number that is no larger than limit.
	atMost := func(limit uint64) uint64 { return ^lowBits(bits.Len64(limit)) }
	switch op := v.Op(); op {
	case llvm.And:
		x, y := operand(0), operand(1)
		return Bits{x.Zeros | y.Zeros, x.Ones & y.Ones}
	case llvm.Or:
		x, y := operand(0), operand(1)
		return Bits{x.Zeros & y.Zeros, x.Ones | y.Ones}
	case llvm.Xor:
		x, y := operand(0), operand(1)
		return Bits{x.Zeros&y.Zeros | x.Ones&y.Ones, x.Zeros&y.Ones | x.Ones&y.Zeros}
	case llvm.Select:
		x, y := operand(1), operand(2)
		return Bits{x.Zeros & y.Zeros, x.Ones & y.Ones}
	case llvm.Trunc:
		return operand(0)
	case llvm.ZExt, llvm.SExt:
		return extend(operand(0), v.Operand(0).Type().Bits(), op == llvm.SExt)
	case llvm.Shl, llvm.LShr, llvm.AShr:
		n, isConstant := v.Operand(1).Uint64()
		switch x := operand(0); {
		case !isConstant && op == llvm.LShr:
			return Bits{Zeros: atMost(^x.Zeros & mask)}
		case !isConstant || n >= uint64(width):
		case op == llvm.Shl:
			return Bits{x.Zeros<<n | lowBits(int(n)), x.Ones << n}
		default:
			return extend(Bits{x.Zeros >> n, x.Ones >> n}, width-int(n), op == llvm.AShr)
		}
	case llvm.Add, llvm.Mul:
		x, y := operand(0), operand(1)
		lowX, lowY := bits.TrailingZeros64(^x.Zeros), bits.TrailingZeros64(^y.Zeros)
		low := min(lowX, lowY)
		largest, carry := bits.Add64(^x.Zeros&mask, ^y.Zeros&mask, 0)
		if op == llvm.Mul {
			low = min(lowX+lowY, 64)
			carry, largest = bits.Mul64(^x.Zeros&mask, ^y.Zeros&mask)
		}
		if carry != 0 {
			largest = mask
		}
		return Bits{Zeros: lowBits(low) | atMost(largest)}
	case llvm.UDiv:
		return Bits{Zeros: atMost((^operand(0).Zeros & mask) / max(operand(1).Ones, 1))}
	case llvm.URem:
		return Bits{Zeros: atMost(min(^operand(0).Zeros&mask, max(^operand(1).Zeros&mask, 1)-1))}
	case llvm.Load:
		if limit, ok := rangeLimit(v); ok {
			return Bits{Zeros: atMost(limit)}
		}
	case llvm.Call:
		if intrinsic.CountsBits(v.Intrinsic()) {
			return Bits{Zeros: atMost(uint64(width))}
		}
	}
	return Bits{}
}

// extend fills in the bits above the width of x.
func extend(x Bits, width int, signed bool) Bits {
	above := ^lowBits(width)
	switch sign := uint64(1) << (width - 1); {
	case !signed, x.Zeros&sign != 0:
		x.Zeros |= above
	case x.Ones&sign != 0:
		x.Ones |= above
	}
	return x
}

// rangeLimit returns the largest value that the !range of a load allows, if that is one interval that does not wrap.
func rangeLimit(load *llvm.Value) (limit uint64, ok bool) {
	if !load.HasMetadata("range") {
		return 0, false
	}
	var ends []uint64
	for _, field := range load.Metadata("range").Fields() {
		c, isConstant := field.Value.(*llvm.Value)
		if !isConstant || c.Type() != load.Type() || c.Op() != llvm.ConstInt {
			return 0, false
		}
		end, _ := c.Uint64()
		ends = append(ends, end)
	}
	if len(ends) != 2 || ends[0] >= ends[1] {
		return 0, false
	}
	return ends[1] - 1, true
}

// CompareByBits returns the truth of "x pred c" if the known bits of x decide it, and otherwise nil.
func CompareByBits(pred llvm.Predicate, x, c *llvm.Value) *llvm.Value {
	n, ok := c.Uint64()
	if !ok {
		return nil
	}
	k, width := KnownBits(x), x.Type().Bits()
	sign := uint64(1) << (width - 1)
	least, most := k.Ones, ^k.Zeros&lowBits(width)
	// Among the values of one sign, the signed order is the unsigned one.
	var possible order.Outcomes
	for _, half := range [...]uint64{0, sign} {
		low, high := least&^sign|half, most&^sign|half
		switch {
		case k.Ones&sign > half, k.Zeros&half != 0: // it cannot have this sign
		case half < n&sign:
			possible |= order.GreaterBelow
		case half > n&sign:
			possible |= order.LessAbove
		default:
			if low < n {
				possible |= order.LessBelow
			}
			if high > n {
				possible |= order.GreaterAbove
			}
			if n&k.Zeros == 0 && k.Ones&^n == 0 {
				possible |= order.Equal
			}
		}
	}
	if known, truth := possible.Decide(order.Of(pred)); known {
		return x.Func().Bool(truth)
	}
	return nil
}
