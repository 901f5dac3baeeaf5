package vector

import (
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/target"
)

// A price is about the instructions for one register, for lanes of 8, 16, 32 and 64 bits.
type price [4]int

// prices has a price for SSE2, SSE4.2, AVX2, NEON and WebAssembly. A unit that is left out has that of the one before.
type prices []price

// never is the price of what the back end takes apart into calls.
const never = 200

var (
	cheap         = prices{{1, 1, 1, 1}}
	product       = prices{{7, 1, 6, 8}, {6, 1, 2, 8}, {5, 1, 2, 8}, {1, 1, 1, 8}, {6, 1, 1, 4}}
	quotient      = prices{{12, 4, 10, 24}, {12, 4, 8, 24}, {12, 4, 8, 40}, {5, 5, 5, 12}, {never, never, 20, 12}} // by a constant
	evenShift     = prices{{2, 1, 1, 1}, {2, 1, 1, 1}, {2, 1, 1, 1}, {1, 1, 1, 1}}
	evenSignShift = prices{{4, 1, 1, 4}, {4, 1, 1, 4}, {4, 1, 1, 4}, {1, 1, 1, 1}}
	unevenShift   = prices{{30, 28, 14, 6}, {14, 14, 12, 6}, {12, 10, 1, 2}, {2, 2, 2, 2}, {never, 40, 20, 10}}
	comparison    = prices{{2, 2, 2, 8}, {2, 2, 2, 2}, {2, 2, 2, 2}, {1, 1, 1, 1}, {1, 1, 1, 4}}
	blend         = prices{{3, 3, 3, 3}, {2, 2, 2, 2}, {2, 2, 2, 2}, {1, 1, 1, 1}}
	extreme       = prices{{2, 2, 4, 10}, {1, 1, 1, 4}, {1, 1, 1, 3}, {1, 1, 1, 2}, {1, 1, 1, 4}}
	reversal      = prices{{9, 3, 1, 1}, {1, 1, 1, 1}, {2, 2, 1, 1}, {2, 2, 2, 1}, {1, 1, 1, 1}}
	conversion    = prices{{2, 2, 1, 8}, {2, 2, 1, 7}, {2, 2, 1, 14}, {2, 2, 1, 1}, {2, 2, 1, 8}} // by the integer's width
	division      = prices{{0, 0, 5, 5}, {0, 0, 5, 5}, {0, 0, 6, 8}, {0, 0, 8, 8}}
	rounding      = prices{{0, 0, never, never}, {0, 0, 2, 2}}
	saturation    = prices{{1, 1, 10, 16}, {1, 1, 6, 10}, {1, 1, 6, 8}, {1, 1, 1, 1}, {1, 1, 6, 8}}
	bitCount      = prices{{12, 16, 18, 16}, {7, 10, 12, 9}, {7, 10, 12, 9}, {1, 2, 3, 4}, {1, 12, 14, 14}}
	zeroCount     = prices{{24, 26, 30, 30}, {10, 16, 22, 28}, {10, 16, 22, 28}, {2, 2, 2, 10}, {24, 26, 30, 30}}
	floatExtreme  = prices{{0, 0, 5, 5}, {0, 0, 3, 3}, {0, 0, 3, 3}, {0, 0, 1, 1}, {0, 0, never, never}}
)

// intrinsicCosts has the intrinsics that work lane by lane, on operands of the type of their result.
var intrinsicCosts = map[string]prices{
	"smin": extreme, "smax": extreme, "umin": extreme, "umax": extreme, "abs": extreme,
	"sadd.sat": saturation, "uadd.sat": saturation, "ssub.sat": saturation, "usub.sat": saturation,
	"ctpop": bitCount, "ctlz": zeroCount, "cttz": zeroCount, "bitreverse": zeroCount,
	"bswap": {{0, 3, 7, 7}, {0, 1, 1, 1}}, "fshl": {{5, 3, 3, 3}}, "fshr": {{5, 3, 3, 3}},
	"fabs": cheap, "copysign": {{0, 0, 3, 3}}, "sqrt": division, "minnum": floatExtreme, "maxnum": floatExtreme,
	"fmuladd": {{0, 0, 2, 2}}, "fma": {{0, 0, never, never}, {0, 0, never, never}, {0, 0, 1, 1}, {0, 0, 1, 1}, {0, 0, never, never}},
	"floor": rounding, "ceil": rounding, "trunc": rounding, "rint": rounding, "nearbyint": rounding, "roundeven": rounding,
}

// priced returns the cost of an operation on some lanes of a width.
func (p *plan) priced(table prices, width, lanes int) int {
	row := table[min(int(p.unit-target.SSE2), len(table)-1)]
	return row[bits.Len(uint(width))-4] * p.registers(width, lanes)
}

func (p *plan) registers(width, lanes int) int { return max(1, width*lanes/p.unit.Bits()) }

// vectorCost returns that of the steps, without the loop's own counting.
func (p *plan) vectorCost(lanes int) (cost int) {
	for _, s := range p.steps {
		switch {
		case s.isFixed():
		case s.access != nil && s.access.hasGaps():
			cost += 2*lanes - 1
			continue
		case s.kind == computed:
			cost += p.costOfComputing(s, lanes)
		case s.kind == delayed:
			cost += 2 * p.registers(s.bits, lanes)
		case s.kind != gathered:
			cost += p.registers(s.bits, lanes)
		}
		if s.access != nil && s.access.Stride < 0 {
			cost += p.priced(reversal, s.bits, lanes)
		}
	}
	return cost
}

// isFixed reports whether a step is made once, before the loop.
func (s *step) isFixed() bool { return s.kind == fixed || s.kind == loaded && s.access.Stride == 0 }

func (p *plan) costOfComputing(s *step, lanes int) int {
	first, last := s.args[0], s.args[len(s.args)-1]
	// To change the width takes a shuffle for each register of each width on the way.
	resizing := 0
	for width := min(first.bits, s.bits) * 2; width <= max(first.bits, s.bits) && !first.isFixed(); width *= 2 {
		resizing += p.registers(width, lanes)
	}
	table, width := cheap, s.bits
	switch s.op {
	case llvm.ZExt, llvm.FPExt, llvm.FPTrunc, llvm.BitCast, llvm.PtrToInt, llvm.IntToPtr, llvm.Freeze:
		return resizing
	case llvm.SExt, llvm.Trunc:
		return 2 * resizing
	case llvm.SIToFP, llvm.UIToFP:
		table, width = conversion, first.bits
	case llvm.FPToSI, llvm.FPToUI:
		table = conversion
	case llvm.Mul:
		if table = product; s.bits == 32 && first.isExtendedFrom(16) && last.isExtendedFrom(16) {
			table = cheap
		}
	case llvm.UDiv, llvm.SDiv:
		table = quotient
	case llvm.URem, llvm.SRem:
		return p.priced(quotient, width, lanes) + p.priced(product, width, lanes)
	case llvm.Shl, llvm.LShr, llvm.AShr:
		if table = evenShift; !last.isFixed() {
			table = unevenShift
		} else if s.op == llvm.AShr {
			table = evenSignShift
		}
	case llvm.ICmp:
		table = comparison
	case llvm.Select:
		if s.typ.Bits() != 1 {
			table = blend
		}
	case llvm.FDiv:
		table = division
	case llvm.FRem:
		return never
	case llvm.Call:
		if table = intrinsicCosts[s.from.Intrinsic()]; s.typ.Kind() == llvm.IntKind && len(s.args) == 3 && !last.isFixed() {
			return 2 * p.priced(unevenShift, width, lanes)
		}
	}
	if (s.op == llvm.UIToFP || s.op == llvm.FPToUI) && width >= 32 && p.unit != target.NEON {
		resizing += 6 * p.registers(width, lanes)
	}
	return resizing + p.priced(table, width, lanes)
}

func (s *step) isExtendedFrom(width int) bool {
	return (s.op == llvm.SExt || s.op == llvm.ZExt) && s.args[0].bits <= width
}

// scalarCost returns that of one iteration as it is, in halves. A block behind a condition counts as running every other time.
func (p *plan) scalarCost() (halves int) {
	for _, b := range p.Blocks {
		weight := 1
		if b.Dominates(p.Exiting) {
			weight = 2
		}
		for v := b.First(); v != nil; v = v.Next() {
			halves += weight * scalarCostOf(v)
		}
	}
	return halves
}

func scalarCostOf(v *llvm.Value) int {
	switch v.Op() {
	case llvm.GetElementPtr, llvm.ZExt, llvm.SExt: // the accesses take these in
		return 0
	case llvm.UDiv, llvm.SDiv, llvm.URem, llvm.SRem, llvm.FDiv:
		return 5
	case llvm.Call:
		switch v.Intrinsic() {
		case "sqrt":
			return 5
		case "fmuladd", "smin", "smax", "umin", "umax", "abs":
			return 2
		}
	}
	return analysis.Cost(v)
}
