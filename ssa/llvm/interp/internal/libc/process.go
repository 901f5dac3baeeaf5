package libc

import (
	"fmt"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// Values of errno.
const (
	noMemory   = 12
	outOfRange = 34
)

func process() map[string]function {
	all := map[string]function{
		"exit":  func(c call) { c.End(int(c.Int(0)), "exit") },
		"abort": func(c call) { c.Exit(vm.AbortStatus, "abort") },
		"__assert_fail": func(c call) {
			c.write(stderr, fmt.Appendf(nil, "%s:%d: Assertion `%s' failed.\n", c.text(1), c.Uint(2), c.text(0)))
			c.Exit(vm.AbortStatus, "abort")
		},
		"atexit":       func(c call) { c.register(handler{function: c.Pointer(0)}) },
		"__cxa_atexit": func(c call) { c.register(handler{c.Pointer(0), []vm.Typed{c.pointer(c.Pointer(1))}}) },
		"getenv":       func(c call) { c.Return(vm.Cell{}) },
		// Time stands still, so that each run is the same.
		"clock": func(c call) { c.ReturnInt(0) },
		"time": func(c call) {
			if p := c.Pointer(0); !c.isNull(p) && c.Result.Type.Kind() == llvm.IntKind {
				c.Fill(p, vm.Int(0), c.Layout.StoreSize(c.Result.Type))
			}
			c.ReturnInt(0)
		},
		"qsort": qsort, "bsearch": bsearch,
	}
	alias := func(f function, names ...string) {
		for _, name := range names {
			all[name] = f
		}
	}
	alias(func(c call) { c.Exit(int(c.Int(0)), "exit") }, "_exit", "_Exit")
	alias(func(c call) { c.Return(c.errno()) }, "__errno_location", "__error", "_errno")
	alias(func(c call) { c.SetJump(c.Pointer(0)) }, "setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp")
	alias(func(c call) { c.LongJump(c.Pointer(0), max(c.Uint(1), 1)) },
		"longjmp", "_longjmp", "siglongjmp", "__longjmp_chk")
	alias(func(c call) { c.random = newGenerator(uint32(c.Uint(0))) }, "srand", "srandom")
	alias(func(c call) {
		if c.random == nil {
			c.random = newGenerator(1)
		}
		c.ReturnInt(int64(c.random.next()))
	}, "rand", "random")
	return all
}

func (l *Library) errno() vm.Cell {
	p, _ := l.static("errno", 4)
	return p
}

func (l *Library) setErrno(code uint64) { l.m.Store(intType, l.errno(), vm.Int(code)) }

func (l *Library) pointer(p vm.Cell) vm.Typed {
	return vm.Typed{Type: l.m.Module.PtrType(), Cells: []vm.Cell{p}}
}

// A handler is a call to make at the end.
type handler struct {
	function vm.Cell
	args     []vm.Typed
}

func (c call) register(h handler) {
	const handlerSize = 256
	c.Hold(handlerSize)
	c.atExit = append(c.atExit, h)
	c.ReturnInt(0)
}
