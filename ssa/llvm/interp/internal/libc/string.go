package libc

import (
	"bytes"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

func stringFunctions() map[string]function {
	all := map[string]function{
		"memcpy":  func(c call) { c.CopyApart(c.Pointer(0), c.Pointer(1), c.Uint(2)); c.Return(c.Pointer(0)) },
		"mempcpy": func(c call) { c.CopyApart(c.Pointer(0), c.Pointer(1), c.Uint(2)); c.returnAt(0, c.Uint(2)) },
		"memmove": func(c call) { c.Copy(c.Pointer(0), c.Pointer(1), c.Uint(2)); c.Return(c.Pointer(0)) },
		"memset":  func(c call) { c.Fill(c.Pointer(0), c.Arg(1, llvm.IntKind), c.Uint(2)); c.Return(c.Pointer(0)) },
		"bzero":   func(c call) { c.Fill(c.Pointer(0), vm.Int(0), c.Uint(1)) },
		"memcmp":  memcmp, "bcmp": memcmp,
		"memchr": func(c call) {
			n := uint64(len(c.ReadUntil(c.Pointer(0), byte(c.Uint(1)), c.Uint(2))))
			if c.Return(vm.Cell{}); n < c.Uint(2) {
				c.returnAt(0, n)
			}
		},

		"strlen":  func(c call) { c.ReturnInt(int64(len(c.text(0)))) },
		"strnlen": func(c call) { c.ReturnInt(int64(len(c.ReadUntil(c.Pointer(0), 0, c.Uint(1))))) },
		"strcpy":  func(c call) { c.copyText(c.Pointer(0), noLimit); c.Return(c.Pointer(0)) },
		"stpcpy":  func(c call) { c.returnAt(0, c.copyText(c.Pointer(0), noLimit)) },
		"strcat":  func(c call) { c.appendText(noLimit) },
		"strncat": func(c call) { c.appendText(c.Uint(2)) },
		"strncpy": func(c call) {
			n := uint64(len(c.ReadUntil(c.Pointer(1), 0, c.Uint(2))))
			c.CopyApart(c.Pointer(0), c.Pointer(1), n)
			c.Fill(c.Advance(c.Pointer(0), n), vm.Int(0), c.Uint(2)-n)
			c.Return(c.Pointer(0))
		},
		"strdup":  func(c call) { c.duplicate(noLimit) },
		"strndup": func(c call) { c.duplicate(c.Uint(1)) },

		"strcmp":      func(c call) { c.compare(noLimit, false) },
		"strcoll":     func(c call) { c.compare(noLimit, false) },
		"strncmp":     func(c call) { c.compare(c.Uint(2), false) },
		"strcasecmp":  func(c call) { c.compare(noLimit, true) },
		"strncasecmp": func(c call) { c.compare(c.Uint(2), true) },

		"strchr":  func(c call) { c.returnFound(bytes.IndexByte(c.textAndZero(0), byte(c.Uint(1)))) },
		"strrchr": func(c call) { c.returnFound(bytes.LastIndexByte(c.textAndZero(0), byte(c.Uint(1)))) },
		"strstr":  func(c call) { c.returnFound(bytes.Index(c.text(0), c.text(1))) },
		"strspn":  func(c call) { c.ReturnInt(int64(span(c.text(0), c.text(1), true))) },
		"strcspn": func(c call) { c.ReturnInt(int64(span(c.text(0), c.text(1), false))) },
		"strpbrk": func(c call) {
			if c.Return(vm.Cell{}); span(c.text(0), c.text(1), false) < len(c.text(0)) {
				c.returnFound(span(c.text(0), c.text(1), false))
			}
		},
		"strtok": strtok,
	}
	// These have the size of the destination as one more argument, and the machine checks that anyway.
	for _, name := range []string{
		"memcpy", "mempcpy", "memmove", "memset", "strcpy", "stpcpy", "strncpy", "strcat", "strncat",
	} {
		all["__"+name+"_chk"] = all[name]
	}
	return all
}

func (c call) returnAt(arg int, offset uint64) { c.Return(c.Advance(c.Pointer(arg), offset)) }

func (c call) returnFound(index int) {
	if c.Return(vm.Cell{}); index >= 0 {
		c.returnAt(0, uint64(index))
	}
}

func (c call) textAndZero(i int) []byte { return c.Read(c.Pointer(i), uint64(len(c.text(i)))+1) }

// copyText copies the second argument, and returns its length.
func (c call) copyText(to vm.Cell, limit uint64) uint64 {
	n := uint64(len(c.ReadUntil(c.Pointer(1), 0, limit)))
	c.CopyApart(to, c.Pointer(1), n)
	c.Write(c.Advance(to, n), []byte{0})
	return n
}

func (c call) appendText(limit uint64) {
	c.copyText(c.Advance(c.Pointer(0), uint64(len(c.text(0)))), limit)
	c.Return(c.Pointer(0))
}

func (c call) duplicate(limit uint64) {
	text := c.ReadUntil(c.Pointer(0), 0, limit)
	p := c.malloc(uint64(len(text))+1, mallocAlign)
	c.writeText(p, text)
	c.Return(p)
}

// memcmp may read all of both, but only the bytes up to the first difference decide.
func memcmp(c call) {
	c.CheckReadable(c.Pointer(0), c.Uint(2))
	c.CheckReadable(c.Pointer(1), c.Uint(2))
	c.returnDifference(c.Uint(2), func(x, y byte) (int, bool) { return int(x) - int(y), false })
}

func (c call) compare(limit uint64, ignoresCase bool) {
	c.returnDifference(limit, func(x, y byte) (int, bool) {
		if ignoresCase {
			x, y = lower(x), lower(y)
		}
		return int(x) - int(y), x == 0
	})
}

func (c call) returnDifference(limit uint64, compare func(x, y byte) (difference int, isLast bool)) {
	p, q := c.Pointer(0), c.Pointer(1)
	for i := range limit {
		c.Charge(1)
		x, y := c.Read(c.Advance(p, i), 1)[0], c.Read(c.Advance(q, i), 1)[0]
		if difference, isLast := compare(x, y); difference != 0 || isLast {
			c.ReturnInt(int64(difference) * int64(1+c.Seed%2)) // only its sign is specified
			return
		}
	}
	c.ReturnInt(0)
}

// span returns the length of the start of text whose bytes are all in a set, or all outside it.
func span(text, set []byte, inside bool) int {
	var isMember [256]bool
	for _, b := range set {
		isMember[b] = true
	}
	if n := slices.IndexFunc(text, func(b byte) bool { return isMember[b] != inside }); n >= 0 {
		return n
	}
	return len(text)
}

func strtok(c call) {
	if p := c.Pointer(0); !c.isNull(p) {
		c.token = p
	}
	text := c.ReadUntil(c.token, 0, noLimit)
	start := span(text, c.text(1), true)
	end := start + span(text[start:], c.text(1), false)
	if c.Return(vm.Cell{}); start < end {
		c.Return(c.Advance(c.token, uint64(start)))
	}
	if c.token = c.Advance(c.token, uint64(end)); end < len(text) {
		c.Write(c.token, []byte{0})
		c.token = c.Advance(c.token, 1)
	}
}
