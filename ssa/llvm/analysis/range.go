package analysis

import (
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
)

// A Range is the values that an integer of at most 64 bits can have, unless it is
// poison: an interval as an unsigned number, and one as a signed number.
type Range struct {
	Min, Max    uint64
	Least, Most int64
	width       int
}

// FullRange returns the range that says nothing.
func FullRange(width int) Range {
	return Range{0, lowBits(width), -1 << (width - 1), int64(lowBits(width - 1)), width}
}

func emptyRange(width int) Range { return Range{Min: 1, Least: 1, width: width} }

// rangeOfBits returns the range that the known bits of v allow.
func rangeOfBits(v *llvm.Value) Range {
	r := FullRange(v.Type().Bits())
	if n, isConstant := v.Uint64(); isConstant {
		return Range{n, n, r.signed(n), r.signed(n), r.width}
	}
	k := KnownBits(v)
	if k == (Bits{}) {
		return r
	}
	r.Min, r.Max = k.Ones, r.Max&^k.Zeros
	return r.tightened()
}

func (r Range) signed(x uint64) int64 {
	spare := uint(64-r.width) % 64 // which tells the compiler that a plain shift will do
	return int64(x<<spare) >> spare
}

func haveOneSign(x, y int64) bool { return x^y >= 0 }

// tightened lets each interval narrow the other, where it does not span both signs.
func (r Range) tightened() Range {
	if haveOneSign(r.signed(r.Min), r.signed(r.Max)) {
		r.Least, r.Most = max(r.Least, r.signed(r.Min)), min(r.Most, r.signed(r.Max))
	}
	if mask := lowBits(r.width); haveOneSign(r.Least, r.Most) {
		r.Min, r.Max = max(r.Min, uint64(r.Least)&mask), min(r.Max, uint64(r.Most)&mask)
	}
	return r
}

// IsEmpty reports whether no value is left, as in code that cannot run.
func (r Range) IsEmpty() bool { return r.Min > r.Max || r.Least > r.Most }

// meet returns what is in both ranges.
func (r Range) meet(s Range) Range {
	return Range{max(r.Min, s.Min), min(r.Max, s.Max), max(r.Least, s.Least), min(r.Most, s.Most), r.width}.tightened()
}

// join returns a range that holds both.
func (r Range) join(s Range) Range {
	if r.IsEmpty() {
		return s
	} else if s.IsEmpty() {
		return r
	}
	return Range{min(r.Min, s.Min), max(r.Max, s.Max), min(r.Least, s.Least), max(r.Most, s.Most), r.width}
}

// given returns what is left of r if "r pred s" holds. The result may be empty.
func (r Range) given(pred llvm.Predicate, s Range) Range {
	limit, full := FullRange(r.width), FullRange(r.width)
	none := emptyRange(r.width)
	switch {
	case pred == llvm.EQ:
		limit = s
	case pred == llvm.NE && s.Min == s.Max:
		return r.without(s.Min)
	case pred == llvm.ULT && s.Max == 0, pred == llvm.UGT && s.Min == full.Max:
		return none
	case pred == llvm.SLT && s.Most == full.Least, pred == llvm.SGT && s.Least == full.Most:
		return none
	case pred == llvm.ULT:
		limit.Max = s.Max - 1
	case pred == llvm.ULE:
		limit.Max = s.Max
	case pred == llvm.UGT:
		limit.Min = s.Min + 1
	case pred == llvm.UGE:
		limit.Min = s.Min
	case pred == llvm.SLT:
		limit.Most = s.Most - 1
	case pred == llvm.SLE:
		limit.Most = s.Most
	case pred == llvm.SGT:
		limit.Least = s.Least + 1
	case pred == llvm.SGE:
		limit.Least = s.Least
	}
	return r.meet(limit)
}

// without takes x off the ends of r.
func (r Range) without(x uint64) Range {
	signed := r.signed(x)
	if r.Min == r.Max && r.Min == x || r.Least == r.Most && r.Least == signed {
		return emptyRange(r.width)
	}
	if r.Min == x {
		r.Min++
	} else if r.Max == x {
		r.Max--
	}
	if r.Least == signed {
		r.Least++
	} else if r.Most == signed {
		r.Most--
	}
	return r.tightened()
}

// decide reports whether "r pred s" has one truth for all their values, and which.
func (r Range) decide(pred llvm.Predicate, s Range) (known, truth bool) {
	never, always := r.given(pred, s).IsEmpty(), r.given(order.Inverse(pred), s).IsEmpty()
	return never != always, always
}

// arithmetic returns the range of an Add, a Sub or a Mul, and the flags that are sure
// to hold of it. Those that it has already rule out what would wrap.
func (r Range) arithmetic(op llvm.Op, flags llvm.Flags, s Range) (result Range, sure llvm.Flags) {
	result = FullRange(r.width)
	mask := result.Max
	var low, high, lowWraps, highWraps uint64
	switch op {
	case llvm.Add:
		low, lowWraps = bits.Add64(r.Min, s.Min, 0)
		high, highWraps = bits.Add64(r.Max, s.Max, 0)
	case llvm.Sub:
		low, lowWraps = bits.Sub64(r.Min, s.Max, 0)
		high, highWraps = bits.Sub64(r.Max, s.Min, 0)
	default:
		lowWraps, low = bits.Mul64(r.Min, s.Min)
		highWraps, high = bits.Mul64(r.Max, s.Max)
	}
	lowFits, highFits := lowWraps == 0 && low <= mask, highWraps == 0 && high <= mask
	if lowFits && highFits {
		sure |= llvm.NUW
	}
	if lowFits && (flags|sure)&llvm.NUW != 0 {
		result.Min = low
	}
	if highFits && (flags|sure)&llvm.NUW != 0 {
		result.Max = high
	}
	if op == llvm.Mul {
		return result.tightened(), sure
	}
	least, leastFits := r.addSigned(r.Least, s.Least, false)
	most, mostFits := r.addSigned(r.Most, s.Most, false)
	if op == llvm.Sub {
		least, leastFits = r.addSigned(r.Least, s.Most, true)
		most, mostFits = r.addSigned(r.Most, s.Least, true)
	}
	if leastFits && mostFits {
		sure |= llvm.NSW
	}
	if leastFits && (flags|sure)&llvm.NSW != 0 {
		result.Least = least
	}
	if mostFits && (flags|sure)&llvm.NSW != 0 {
		result.Most = most
	}
	return result.tightened(), sure
}

// addSigned returns x+y or x-y, and whether that fits the width.
func (r Range) addSigned(x, y int64, subtract bool) (sum int64, fits bool) {
	sum, shouldGrow := x+y, y > 0
	if subtract {
		sum, shouldGrow = x-y, y < 0
	}
	grows := sum > x
	return sum, grows == shouldGrow && r.signed(uint64(sum)) == sum
}

// cast returns the range of a ZExt, an SExt or a Trunc of r.
func (r Range) cast(op llvm.Op, width int) Range {
	result := FullRange(width)
	if op != llvm.SExt && r.Max <= result.Max {
		result.Min, result.Max = r.Min, r.Max
	}
	if op != llvm.ZExt && r.Least >= result.Least && r.Most <= result.Most {
		result.Least, result.Most = r.Least, r.Most
	}
	return result.tightened()
}
