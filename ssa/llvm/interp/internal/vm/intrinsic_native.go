package vm

import "github.com/idom-go/idom/ssa/llvm"

// nativeIntrinsics touch memory or the stack, and so are called as functions are.
var nativeIntrinsics map[string]Native

func init() {
	nativeIntrinsics = map[string]Native{
		"memcpy": memcpy, "memcpy.inline": memcpy, "memmove": memmove, "memset": memset, "memset.inline": memset,
		"trap": trap, "debugtrap": trap, "ubsantrap": trap,

		"va_start": func(c *Invocation) { c.writeList(c.Pointer(0), c.frame.caller.varargs) },
		"va_copy":  func(c *Invocation) { c.Copy(c.Pointer(0), c.Pointer(1), c.listSize()) },

		"stacksave": func(c *Invocation) { c.Return(Int(uint64(len(c.stack.objects)))) },
		"stackrestore": func(c *Invocation) {
			height := c.Defined(c.Pointer(0), "a stackrestore of")
			c.frame.objects = max(int(min(height, uint64(c.frame.objects))), c.frame.caller.objects)
		},
		"frameaddress":    func(c *Invocation) { c.Return(Int(c.stack.start + 16*uint64(c.frame.depth))) },
		"eh.sjlj.setjmp":  func(c *Invocation) { c.SetJump(c.Pointer(0)) },
		"eh.sjlj.longjmp": func(c *Invocation) { c.LongJump(c.Pointer(0), 1) },
		"load.relative": func(c *Invocation) {
			table := c.Pointer(0)
			entry := c.Load(llvm.IntType(32), c.Advance(table, uint64(c.Int(1))))[0]
			c.Return(c.Advance(Int(table.Bits), uint64(Signed(c.Defined(entry, "a relative pointer that is"), 32))))
		},
	}
}

// AbortStatus is what a shell shows for a program that has aborted.
const AbortStatus = 134

func trap(c *Invocation) { c.Exit(AbortStatus, c.Name()[1:]) }

// length returns the third argument of memcpy and its kin, and counts a volatile access.
func (c *Invocation) length(accessed ...access) uint64 {
	size := c.Defined(c.Arg(2, llvm.IntKind), "a length that is")
	if c.NumArgs() > 3 && c.Uint(3) != 0 {
		for _, how := range accessed {
			c.Volatile[how] += size
		}
	}
	return size
}

func memmove(c *Invocation) { c.Copy(c.Pointer(0), c.Pointer(1), c.length(read, write)) }

func memcpy(c *Invocation) { c.CopyApart(c.Pointer(0), c.Pointer(1), c.length(read, write)) }

func memset(c *Invocation) { c.Fill(c.Pointer(0), c.Arg(1, llvm.IntKind), c.length(write)) }
