package calls

import (
	"math"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// TailCallElim marks the calls that a function ends with, so that the back end may make jumps
// of them. First it turns those of the function itself into a loop: see [RecursionToLoop].
//
//	%y = call i32 @g(i32 %x)   ⇒   %y = tail call i32 @g(i32 %x)
//	ret i32 %y                     ret i32 %y
//
// The mark says that the callee touches nothing in the caller's frame. So the call must get no address in
// the frame, and none may have been captured on the way to it. That is a fact about what the program
// does, which later passes keep. Only the inliner moves a call into another frame, and it sees to the mark.
func TailCallElim(c *work.Context) {
	RecursionToLoop(c)
	t := work.Scratch[tailFinder](c)
	for _, call := range t.find(c, mayBeMarked) {
		call.AddFlags(llvm.Tail)
		c.Count(work.TailCallMarked)
	}
}

func mayBeMarked(call *llvm.Value) bool {
	isRealCall := !intrinsic.Is(call.CalleeName()) || intrinsic.IsTransfer(call.Intrinsic())
	return call.Flags()&tailMarks == 0 && isRealCall && call.Callee().Op() != llvm.InlineAsm
}

// A tailFinder finds the calls that could do without their caller's frame.
type tailFinder struct {
	tracer
	calls, frame []*llvm.Value
	blocks       []*llvm.Block
	reached      marks.Set[cfg.Block]
	lentTo       marks.Set[int32] // by ID
}

// find returns the accepted calls that are followed only by arithmetic and jumps to
// a ret, and that cannot touch the frame. The list is good until the next is asked for.
func (t *tailFinder) find(c *work.Context, accept func(*llvm.Value) bool) []*llvm.Value {
	t.calls, t.blocks = t.calls[:0], t.blocks[:0]
	for b := range c.F.Blocks() {
		if b.Terminator().Op() == llvm.Ret {
			t.blocks = append(t.blocks, b)
		}
	}
	for len(t.blocks) > 0 { // a block that only jumps is met once, from its one successor
		b := slice.Pop(&t.blocks)
		switch last := lastEffect(b); {
		case last == nil:
			for pred := range b.Preds() {
				if pred.Terminator().Op() == llvm.Br && pred.NumSuccs() == 1 {
					t.blocks = append(t.blocks, pred)
				}
			}
		case last.Op() == llvm.Call && accept(last) && mayLeaveFrame(last):
			t.calls = append(t.calls, last)
		}
	}
	if len(t.calls) == 0 || !t.findFrame(c.F) {
		return nil
	}
	if len(t.frame) > 0 {
		t.dropCallsThatReachFrame(c.F)
	}
	slices.SortFunc(t.calls, func(a, b *llvm.Value) int { return int(a.Block().ID() - b.Block().ID()) })
	return t.calls
}

// lastEffect returns the last instruction of a block's body that could not as well come before a call, or nil.
func lastEffect(b *llvm.Block) *llvm.Value {
	for v := b.Terminator().Prev(); v != nil && v.Op() != llvm.Phi; v = v.Prev() {
		if !isBookkeeping(v) && !analysis.IsSpeculatable(v) {
			return v
		}
	}
	return nil
}

func isBookkeeping(v *llvm.Value) bool {
	return v.Op().IsDebug() || v.Op() == llvm.Call && v.Intrinsic() == intrinsic.LifetimeEnd
}

func mayLeaveFrame(call *llvm.Value) bool {
	return call.Flags()&llvm.NoTail == 0 && !hasMeaningfulBundle(call) && funcletOf(call) == nil &&
		byValueReads(call) == 0
}

// findFrame collects the addresses in the frame of f. It reports false if a callee could reach the frame without one.
func (t *tailFinder) findFrame(f *llvm.Func) bool {
	sym := f.Symbol()
	disabled, _ := sym.FuncAttrs().Get("disable-tail-calls")
	if disabled.Value == "true" || sym.Type().Variadic() || f.Attrs().Has(llvm.PresplitCoroutine) {
		return false
	}
	t.frame = t.frame[:0]
	for i, param := range f.Params() {
		if param.Type().Kind() == llvm.PointerKind && slices.ContainsFunc(sym.ParamAttrs(i), isInFrame) {
			t.frame = append(t.frame, param)
		}
	}
	for b := range f.Blocks() {
		for v := b.First(); v != nil; v = v.Next() {
			switch {
			case v.Op() == llvm.Alloca:
				t.frame = append(t.frame, v)
			case v.Op().IsCall() && exposesFrame(v):
				return false
			}
		}
	}
	return true
}

func isInFrame(a llvm.Attribute) bool {
	return a.Name == "byval" || a.Name == "inalloca" || a.Name == "preallocated"
}

func exposesFrame(call *llvm.Value) bool {
	if call.Attrs().Has(llvm.ReturnsTwice) {
		return true
	}
	name := call.CalleeName()
	return intrinsic.Is(name) && !effects.IsLifetimeMarker(call) &&
		intrinsic.FrameUseOf(name) != intrinsic.IgnoresFrame && !intrinsic.IsPlaceless(name, call.Intrinsic())
}

// dropCallsThatReachFrame works by blocks, which is exact since each call is the last effect in its own.
func (t *tailFinder) dropCallsThatReachFrame(f *llvm.Func) {
	t.reached.Clear(f.NumBlocks())
	t.lentTo.Clear(f.NumValues())
	reach := func(b *llvm.Block) {
		if t.reached.Add(b.ID()) {
			t.blocks = append(t.blocks, b)
		}
	}
	t.trace(f, math.MaxInt, func(user *llvm.Value, i int) bool {
		t.lentTo.Add(int32(user.ID()))
		if usageBy(user, i)&captured != 0 {
			reach(user.Block())
		}
		return true
	}, t.frame...)
	for len(t.blocks) > 0 {
		for _, succ := range slice.Pop(&t.blocks).Succs() {
			reach(succ)
		}
	}
	t.calls = slices.DeleteFunc(t.calls, func(call *llvm.Value) bool {
		return t.reached.Has(call.Block().ID()) || t.lentTo.Has(int32(call.ID()))
	})
}
