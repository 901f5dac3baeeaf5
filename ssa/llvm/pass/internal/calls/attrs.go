package calls

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// FunctionAttrs infers from a body that a function does not unwind, that it
// returns, and what it does to memory and with its pointers. Its callers come later, and see that.
//
//	define i32 @get(ptr %p) {   ⇒   the same, with nounwind, willreturn
//	  %x = load i32, ptr %p         and memory(argmem: read), and
//	  ret i32 %x                    ptr captures(none) readonly %p
//	}
//
// A body speaks only for itself, so nothing is inferred of one that the linker may replace. Even an
// equivalent copy may have been optimised less, and do what this one no longer does.
func FunctionAttrs(c *work.Context) {
	facts, sym := c.Shared.(*Facts), c.F.Symbol()
	// The assembly of a naked function may jump anywhere, and a coroutine has yet to get its real body.
	if !facts.isExact(c.F) || c.F.Attrs()&(llvm.Naked|llvm.PresplitCoroutine) != 0 {
		return
	}
	inferParamAttrs(c, facts)
	holds, hoped := llvm.NoUnwind|llvm.WillReturn|aboutMemory, hope{attrs: throughCycles, edits: c.F.Edits()}
	for b := range c.F.Blocks() {
		for v := b.First(); v != nil && holds|hoped.attrs != 0; v = v.Next() {
			kept := keptBy(v)
			holds &= kept
			hoped.add(facts, v, kept)
		}
		if holds|hoped.attrs == 0 {
			return
		}
	}
	if len(hoped.awaited) == 0 {
		holds |= hoped.attrs
	} else if hoped.attrs&^holds != 0 {
		facts.hopes.Store(c.F, new(hoped))
	}
	// A loop must end if the function must make progress and has no way to show any.
	loopsMustEnd := c.F.Attrs().Has(llvm.MustProgress) && holds.Has(llvm.NoWrite)
	if holds.Has(llvm.WillReturn) && !c.IsStraight() && !loopsMustEnd && hasCycle(c.F) {
		holds &^= llvm.WillReturn
	}
	addFuncAttrs(c, sym, holds)
}

const aboutMemory = llvm.NoRead | llvm.NoWrite | llvm.ArgMemOnly

func addFuncAttrs(c *work.Context, sym *llvm.Symbol, holds llvm.Attrs) {
	var more llvm.AttrList
	for _, a := range []struct {
		attr llvm.Attrs
		name string
	}{{llvm.NoUnwind, "nounwind"}, {llvm.WillReturn, "willreturn"}} {
		if holds.Has(a.attr) && !sym.Attrs().Has(a.attr) {
			more = append(more, llvm.Attr(a.name))
		}
	}
	for i := range sym.Type().Fields() { // see isOnlyToWrite
		if sym.ParamAttrs(i).Has("writeonly") && !holds.Has(llvm.NoRead) {
			holds &^= llvm.NoWrite
		}
	}
	if holds&aboutMemory != 0 && !statesMemory(sym) {
		more = append(more, memoryAttrs(holds, c.Shared.(*Facts).oldMemory)...)
	}
	if len(more) > 0 {
		sym.SetFuncAttrs(sym.FuncAttrs().With(more...))
		c.CountMany(work.AttrInferred, len(more))
	}
}

// statesMemory reports whether a function says something of memory, which an inferred attribute could contradict.
func statesMemory(s *llvm.Symbol) bool {
	for i := range s.Type().Fields() {
		if s.ParamAttrs(i).Has("writable") || s.ParamAttrs(i).Has("inalloca") || s.ParamAttrs(i).Has("preallocated") {
			return true
		}
	}
	return slices.ContainsFunc(memoryWords, s.FuncAttrs().Has)
}

var memoryWords = []string{
	"memory", "readnone", "readonly", "writeonly", "argmemonly", "inaccessiblememonly", "inaccessiblemem_or_argmemonly",
}

func memoryAttrs(holds llvm.Attrs, oldWords bool) llvm.AttrList {
	access, word := "readwrite", ""
	switch holds & (llvm.NoRead | llvm.NoWrite) {
	case llvm.NoRead | llvm.NoWrite:
		access, word = "none", "readnone"
		holds &^= llvm.ArgMemOnly
	case llvm.NoWrite:
		access, word = "read", "readonly"
	case llvm.NoRead:
		access, word = "write", "writeonly"
	}
	if holds.Has(llvm.ArgMemOnly) {
		access, word = "argmem: "+access, word+" argmemonly"
	}
	if !oldWords {
		return llvm.AttrList{{Name: "memory", Value: access}}
	}
	var attrs llvm.AttrList
	for name := range strings.FieldsSeq(word) {
		attrs = append(attrs, llvm.Attr(name))
	}
	return attrs
}

// keptBy returns the attributes that a function may have although it holds v.
func keptBy(v *llvm.Value) llvm.Attrs {
	const all = ^llvm.Attrs(0)
	switch op := v.Op(); {
	case op == llvm.Load && memory.IsPlainAccess(v):
		return all &^ lostBy(v.Operand(0), llvm.NoRead)
	case op == llvm.Store && memory.IsPlainAccess(v):
		return all &^ lostBy(v.Operand(1), llvm.NoWrite)
	case op == llvm.Call, op == llvm.Invoke:
		return keptByCall(v)
	case op == llvm.Resume:
		return all &^ llvm.NoUnwind
	case op == llvm.Load, op == llvm.Store, op == llvm.VAArg: // those that are not plain
		return llvm.NoUnwind
	case op == llvm.Fence, op == llvm.CmpXchg, op == llvm.AtomicRMW:
		return llvm.NoUnwind
	case op == llvm.LandingPad: // the unwinder passes a pad that does not want the exception
		return all &^ llvm.NoUnwind
	case analysis.MayWrite(v):
		return 0
	}
	return all
}

// lostBy returns the attributes that an access to an address rules out. A function's own allocas do not count.
func lostBy(address *llvm.Value, access llvm.Attrs) llvm.Attrs {
	switch origin := addr.Origin(address); {
	case origin.Op() == llvm.Alloca:
		return 0
	case origin.Op() == llvm.Param && origin.Type().Kind() == llvm.PointerKind:
		return access
	}
	return access | llvm.ArgMemOnly
}

func keptByCall(v *llvm.Value) llvm.Attrs {
	const access = llvm.NoRead | llvm.NoWrite
	attrs := v.Attrs()
	switch {
	case v.Callee().Op() == llvm.InlineAsm, attrs.Has(llvm.ReturnsTwice), v.HasBundles():
		return attrs & llvm.NoUnwind
	case v.Callee().Symbol() == v.Func().Symbol(): // it does what the rest does, to other arguments, perhaps for ever
		return llvm.NoUnwind | access&^byValueReads(v)
	case intrinsic.HasVolatileArg(v.Intrinsic()) && !v.Arg(v.NumArgs()-1).IsInt(0):
		return llvm.NoUnwind
	}
	kept := attrs&(llvm.NoUnwind|llvm.WillReturn) | access | llvm.ArgMemOnly
	made := access&^attrs | byValueReads(v)
	if made != 0 && !attrs.Has(llvm.ArgMemOnly) {
		return kept &^ (made | llvm.ArgMemOnly)
	}
	for i := range v.NumArgs() {
		if arg := v.Arg(i); made != 0 && arg.Type().Scalar().Kind() == llvm.PointerKind {
			kept &^= lostBy(arg, made)
		}
	}
	return kept
}

// byValueReads returns NoRead if a call copies an argument, which reads it whatever the callee does.
func byValueReads(v *llvm.Value) llvm.Attrs {
	for i := range v.NumArgs() {
		if v.Arg(i).Type().Kind() == llvm.PointerKind && v.HasArgAttr(i, "byval") {
			return llvm.NoRead
		}
	}
	return 0
}

func hasCycle(f *llvm.Func) bool {
	place := make([]int, f.NumBlocks())
	order := f.Graph().ReversePostorder()
	for i, b := range order {
		place[b] = i
	}
	return slices.ContainsFunc(order, func(b cfg.Block) bool {
		return slices.ContainsFunc(f.Graph().Succs(b), func(succ cfg.Block) bool { return place[succ] <= place[b] })
	})
}
