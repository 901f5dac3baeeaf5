package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/linear"
)

// indicesKeepApart compares two locations of known sizes by the arithmetic of their addresses. It tells
// a[i] from a[i+1], and a[i].x from a[j].y if the size of an element allows.
func (a *Aliases) indicesKeepApart(x, y Location) bool {
	if !isStep(x.Base) && !isStep(y.Base) || x.Base.Type().AddrSpace() != y.Base.Type().AddrSpace() {
		return false
	}
	first, second := a.addressOf(x.Base), a.addressOf(y.Base)
	if first.Base != second.Base || first.Width == 0 {
		return false
	}
	// The distance is a constant, plus a multiple of a power of two that wrapping does not disturb.
	distance := second.Offset(y.Offset).Minus(first.Offset(x.Offset))
	steps := uint64(1) << min(distance.Width-1, 62)
	for _, t := range distance.Terms {
		steps |= uint64(t.Times)
	}
	period := steps & -steps
	ahead := uint64(distance.Const) & (period - 1)
	return ahead >= uint64(x.Size) && ahead+uint64(y.Size) <= period
}

func isStep(base *llvm.Value) bool { return base.Op() == llvm.GetElementPtr }

func (a *Aliases) addressOf(base *llvm.Value) linear.Sum {
	sum, known := a.addresses[base]
	if width := linear.WidthOf(a.f.Module().Layout(), base.Type()); !known && width > 0 {
		if a.addresses == nil {
			a.addresses = map[*llvm.Value]linear.Sum{}
		}
		sum = linear.Reader{Func: a.f}.Sum(base, width, linear.Signed)
		a.addresses[base] = sum
	}
	return sum
}
