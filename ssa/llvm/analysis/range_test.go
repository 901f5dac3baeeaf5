package analysis

import (
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
)

// A sample is a range with the values that lie in both of its intervals.
type sample struct {
	Range
	values []uint64
}

func (r Range) holds(x uint64) bool {
	return r.Min <= x && x <= r.Max && r.Least <= r.signed(x) && r.signed(x) <= r.Most
}

// everyRange returns each range of a width that holds a value, however loose its ends are.
func everyRange(width int) (samples []sample) {
	full := FullRange(width)
	for low := range full.Max + 1 {
		for high := low; high <= full.Max; high++ {
			for least := full.Least; least <= full.Most; least++ {
				for most := least; most <= full.Most; most++ {
					s := sample{Range: Range{low, high, least, most, width}}
					for x := low; x <= high; x++ {
						if s.holds(x) {
							s.values = append(s.values, x)
						}
					}
					if len(s.values) > 0 {
						samples = append(samples, s)
					}
				}
			}
		}
	}
	return samples
}

// forEachPair tries every two ranges of up to three bits.
func forEachPair(check func(r, s sample)) {
	for width := 1; width <= 3; width++ {
		samples := everyRange(width)
		for _, r := range samples {
			for _, s := range samples {
				check(r, s)
			}
		}
	}
}

func (r Range) compare(pred llvm.Predicate, x, y uint64) bool {
	switch pred {
	case llvm.EQ:
		return x == y
	case llvm.ULT:
		return x < y
	case llvm.SLT:
		return r.signed(x) < r.signed(y)
	case llvm.UGT, llvm.SGT:
		return r.compare(order.Swapped(pred), y, x)
	}
	return !r.compare(order.Inverse(pred), x, y)
}

func TestRangesKeepWhatPassesAComparison(t *testing.T) {
	forEachPair(func(r, s sample) {
		for pred := llvm.EQ; pred < llvm.EQ+10; pred++ {
			given := r.given(pred, s.Range)
			known, truth := r.decide(pred, s.Range)
			for _, x := range r.values {
				for _, y := range s.values {
					if passes := r.compare(pred, x, y); passes && !given.holds(x) || known && passes != truth {
						t.Fatalf("%d of %v %v %d of %v is %t, but given = %v and Decide = %t, %t", x, r.Range, pred, y, s.Range, passes, given, known, truth)
					}
				}
			}
		}
	})
}

func TestRangesMeetAndJoin(t *testing.T) {
	forEachPair(func(r, s sample) {
		meet, join := r.meet(s.Range), r.join(s.Range)
		for x := range lowBits(r.width) + 1 {
			if meet.holds(x) != (r.holds(x) && s.holds(x)) || !join.holds(x) && (r.holds(x) || s.holds(x)) {
				t.Fatalf("%v and %v meet in %v and join in %v, which is wrong for %d", r.Range, s.Range, meet, join, x)
			}
		}
	})
}

// apply returns the result of an operation, and the flags that hold of it.
func (r Range) apply(op llvm.Op, x, y uint64) (result uint64, holding llvm.Flags) {
	unsigned, signed := x*y, r.signed(x)*r.signed(y)
	switch op {
	case llvm.Add:
		unsigned, signed = x+y, r.signed(x)+r.signed(y)
	case llvm.Sub:
		unsigned, signed = x-y, r.signed(x)-r.signed(y)
	}
	result = unsigned & lowBits(r.width)
	if result == unsigned {
		holding |= llvm.NUW
	}
	if r.signed(result) == signed {
		holding |= llvm.NSW
	}
	return result, holding
}

func TestRangesHoldTheResultsOfArithmetic(t *testing.T) {
	forEachPair(func(r, s sample) {
		for _, op := range []llvm.Op{llvm.Add, llvm.Sub, llvm.Mul} {
			for _, flags := range []llvm.Flags{0, llvm.NUW, llvm.NSW, llvm.NUW | llvm.NSW} {
				got, sure := r.arithmetic(op, flags, s.Range)
				for _, x := range r.values {
					for _, y := range s.values {
						if result, holding := r.apply(op, x, y); sure&^holding != 0 || flags&^holding == 0 && !got.holds(result) {
							t.Fatalf("%v %v of %v and %v = %v, sure of %v: wrong for %d and %d", op, flags, r.Range, s.Range, got, sure, x, y)
						}
					}
				}
			}
		}
	})
}

// At 64 bits, the machine's own arithmetic wraps too.
func TestRangesWrapAtTheWidestWidth(t *testing.T) {
	full := FullRange(64)
	only := func(x int64) Range { return Range{uint64(x), uint64(x), x, x, 64} }
	for _, test := range []struct {
		op   llvm.Op
		x, y int64
		sure llvm.Flags
	}{
		{llvm.Add, full.Most, 1, llvm.NUW},
		{llvm.Add, -1, 1, llvm.NSW},
		{llvm.Add, full.Least, full.Least, 0},
		{llvm.Sub, 0, full.Least, 0},
		{llvm.Sub, -1, full.Least, llvm.NUW | llvm.NSW},
		{llvm.Sub, full.Least, 1, llvm.NUW},
		{llvm.Mul, 1 << 32, 1 << 32, 0},
	} {
		if _, sure := only(test.x).arithmetic(test.op, 0, only(test.y)); sure != test.sure {
			t.Errorf("%v of %d and %d is sure of %v, want %v", test.op, test.x, test.y, sure, test.sure)
		}
	}
}

func TestRangesHoldTheResultsOfCasts(t *testing.T) {
	for _, r := range everyRange(4) {
		for _, x := range r.values {
			for width := 1; width < 4; width++ {
				if got := r.cast(llvm.Trunc, width); !got.holds(x & lowBits(width)) {
					t.Fatalf("%v truncates to %v, which lacks what %d becomes", r.Range, got, x)
				}
			}
			for _, width := range []int{5, 64} {
				zero, sign := r.cast(llvm.ZExt, width), r.cast(llvm.SExt, width)
				if !zero.holds(x) || !sign.holds(uint64(r.signed(x))&lowBits(width)) {
					t.Fatalf("%v extends to %v and %v, one of which lacks what %d becomes", r.Range, zero, sign, x)
				}
			}
		}
	}
}
