// Package lleval evaluates narrow integer expressions of LLVM, straight from the
// LangRef's definitions. Each load stands for an input.
package lleval

import (
	"iter"

	"github.com/idom-go/idom/ssa/llvm"
)

// A Result is a number, poison or undefined behaviour.
type Result struct {
	Bits              int64 // zero-extended
	Poison, Undefined bool
}

// Refines reports whether r may stand in for original.
func (r Result) Refines(original Result) bool {
	return original.Undefined || !r.Undefined && (original.Poison || r == original)
}

// Inputs yields every way to give the loads a value or poison. The map is reused.
func Inputs(loads []*llvm.Value) iter.Seq[map[*llvm.Value]Result] {
	return func(yield func(map[*llvm.Value]Result) bool) {
		inputs := map[*llvm.Value]Result{}
		for n := 0; ; n++ {
			rest := n
			for _, load := range loads {
				choices := 1<<load.Type().Bits() + 1
				inputs[load] = Result{Bits: int64(rest % choices)}
				if rest%choices == choices-1 {
					inputs[load] = Result{Poison: true}
				}
				rest /= choices
			}
			if rest > 0 || !yield(inputs) {
				return
			}
		}
	}
}

func signed(x int64, width int) int64 { return x << (64 - width) >> (64 - width) }

// Eval returns the value of v, whose integers have at most 16 bits.
func Eval(v *llvm.Value, inputs map[*llvm.Value]Result) Result {
	switch v.Op() {
	case llvm.Load:
		return inputs[v]
	case llvm.Poison:
		return Result{Poison: true}
	case llvm.ConstInt:
		n, _ := v.Uint64()
		return Result{Bits: int64(n)}
	}
	var args [3]Result
	for i, operand := range v.Operands() {
		args[i] = Eval(operand, inputs)
		if args[i].Undefined {
			return args[i]
		}
	}
	x, y := args[0], args[1]
	switch op, width := v.Op(), v.Type().Bits(); {
	case op == llvm.Select && !x.Poison:
		return args[2-x.Bits]
	case llvm.UDiv <= op && op <= llvm.SRem && (y.Poison || y.Bits == 0),
		(op == llvm.SDiv || op == llvm.SRem) && signed(y.Bits, width) == -1 && (x.Poison || x.Bits == 1<<(width-1)):
		return Result{Undefined: true}
	case x.Poison || y.Poison:
		return Result{Poison: true}
	}
	return compute(v, x.Bits, y.Bits)
}

// compute works on unbounded numbers, once unsigned and once signed, and then sees what fits.
func compute(v *llvm.Value, x, y int64) Result {
	width, from := v.Type().Bits(), v.Operand(0).Type().Bits()
	sx, sy := signed(x, from), signed(y, from)
	var u, s int64
	exact := true
	if op := v.Op(); llvm.Shl <= op && op <= llvm.AShr && y >= int64(width) {
		return Result{Poison: true}
	}
	switch v.Op() {
	case llvm.Add:
		u, s = x+y, sx+sy
	case llvm.Sub:
		u, s = x-y, sx-sy
	case llvm.Mul:
		u, s = x*y, sx*sy
	case llvm.Shl:
		u, s = x<<y, sx<<y
	case llvm.Trunc, llvm.ZExt:
		u, s = x, sx
	case llvm.SExt:
		u = sx
	case llvm.UDiv:
		u, exact = x/y, x%y == 0
	case llvm.SDiv:
		u, exact = sx/sy, sx%sy == 0
	case llvm.URem:
		u = x % y
	case llvm.SRem:
		u = sx % sy
	case llvm.LShr:
		u, exact = x>>y, x>>y<<y == x
	case llvm.AShr:
		u, exact = sx>>y, x>>y<<y == x
	case llvm.And:
		u = x & y
	case llvm.Or:
		u = x | y
	case llvm.Xor:
		u = x ^ y
	case llvm.ICmp:
		truths := [...]bool{llvm.EQ: x == y, llvm.NE: x != y, llvm.ULT: x < y, llvm.ULE: x <= y, llvm.UGT: x > y, llvm.UGE: x >= y,
			llvm.SLT: sx < sy, llvm.SLE: sx <= sy, llvm.SGT: sx > sy, llvm.SGE: sx >= sy}
		if truths[v.Predicate()] {
			u = 1
		}
	default:
		panic("lleval: cannot evaluate " + v.Text())
	}
	bits := u & (1<<width - 1)
	has := func(flag llvm.Flags) bool { return v.Flags()&flag != 0 }
	if has(llvm.NUW) && u != bits || has(llvm.NSW) && s != signed(bits, width) || has(llvm.Exact) && !exact ||
		has(llvm.Disjoint) && x&y != 0 || has(llvm.NNeg) && sx < 0 || has(llvm.SameSign) && sx < 0 != (sy < 0) {
		return Result{Poison: true}
	}
	return Result{Bits: bits}
}

// FlagSets lists each combination of the flags that an opcode may have.
func FlagSets(op llvm.Op) []llvm.Flags {
	switch op {
	case llvm.Add, llvm.Sub, llvm.Mul, llvm.Shl, llvm.Trunc:
		return []llvm.Flags{0, llvm.NUW, llvm.NSW, llvm.NUW | llvm.NSW}
	case llvm.UDiv, llvm.SDiv, llvm.LShr, llvm.AShr:
		return []llvm.Flags{0, llvm.Exact}
	case llvm.Or:
		return []llvm.Flags{0, llvm.Disjoint}
	case llvm.ZExt:
		return []llvm.Flags{0, llvm.NNeg}
	case llvm.ICmp:
		return []llvm.Flags{0, llvm.SameSign}
	}
	return []llvm.Flags{0}
}
