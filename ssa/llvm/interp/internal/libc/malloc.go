package libc

import (
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

const mallocAlign = 16

func allocation() map[string]function {
	return map[string]function{
		"malloc": func(c call) { c.Return(c.malloc(c.Uint(0), mallocAlign)) },
		"calloc": func(c call) {
			high, size := bits.Mul64(c.Uint(0), c.Uint(1))
			p := c.malloc(size|min(high, 1)<<63, mallocAlign)
			if c.Return(p); p.Bits != 0 {
				c.Fill(p, vm.Int(0), size)
			}
		},
		"aligned_alloc": func(c call) { c.Return(c.malloc(c.Uint(1), c.Uint(0))) },
		"posix_memalign": func(c call) {
			if p := c.malloc(c.Uint(2), c.Uint(1)); p.Bits == 0 {
				c.ReturnInt(noMemory)
			} else {
				c.Store(c.Module.PtrType(), c.Pointer(0), p)
				c.ReturnInt(0)
			}
		},
		"realloc": realloc,
		"free": func(c call) {
			if p := c.Pointer(0); !c.isNull(p) {
				c.Free(p, "a free")
			}
		},
	}
}

// malloc fails for a size that no machine has. Any other that is too large stops the program.
func (c call) malloc(size, align uint64) vm.Cell {
	if size >= 1<<min(8*c.PointerSize()-1, 46) || bits.OnesCount64(align) != 1 || align > 1<<30 {
		c.setErrno(noMemory)
		return vm.Cell{}
	}
	return c.Allocate(vm.Heap, size, max(align, mallocAlign)).Pointer()
}

func realloc(c call) {
	old, size := c.Pointer(0), c.Uint(1)
	if c.isNull(old) {
		c.Return(c.malloc(size, mallocAlign))
		return
	}
	kept := min(c.Allocated(old, "a realloc").Size, size)
	p := c.malloc(size, mallocAlign)
	if c.Return(p); p.Bits != 0 {
		c.Copy(p, old, kept)
		c.Free(old, "a realloc")
	}
}
