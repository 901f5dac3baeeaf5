package libc

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

func (c call) order(compare, p, q vm.Cell) int {
	result := c.Call(compare, intType, c.pointer(p), c.pointer(q))[0]
	return int(int32(c.Observed(result, "a comparison that returns")))
}

// qsort is stable, as glibc's is.
func qsort(c call) {
	base, n, size, compare := c.Pointer(0), c.Uint(1), c.Uint(2), c.Pointer(3)
	if n < 2 || size == 0 {
		return
	}
	c.CheckReadable(base, min(n, noLimit/size)*size)
	c.Hold(8 * n)
	defer c.Release(8 * n)
	order := make([]uint64, n)
	for i := range order {
		order[i] = uint64(i) * size
	}
	slices.SortStableFunc(order, func(a, b uint64) int {
		return c.order(compare, c.Advance(base, a), c.Advance(base, b))
	})
	spare := c.Allocate(vm.Stack, n*size, mallocAlign).Pointer()
	c.Copy(spare, base, n*size)
	for i, from := range order {
		c.Copy(c.Advance(base, uint64(i)*size), c.Advance(spare, from), size)
	}
}

func bsearch(c call) {
	key, base, size, compare := c.Pointer(0), c.Pointer(1), c.Uint(3), c.Pointer(4)
	for low, high := uint64(0), c.Uint(2); low < high; {
		middle := low + (high-low)/2
		p := c.Advance(base, middle*size)
		switch order := c.order(compare, key, p); {
		case order < 0:
			high = middle
		case order > 0:
			low = middle + 1
		default:
			c.Return(p)
			return
		}
	}
	c.Return(vm.Cell{})
}
