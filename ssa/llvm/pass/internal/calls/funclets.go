package calls

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// Under Windows and WebAssembly, each handler and cleanup is a funclet, named by its pad, and
// funclets nest. All the edges that unwind out of one funclet must lead to the same place.

// funcletOf returns the pad that the funclet bundle of a call names, or nil.
func funcletOf(call *llvm.Value) *llvm.Value {
	for tag, operands := range call.Bundles() {
		if tag == "funclet" && len(operands) == 1 {
			return operands[0]
		}
	}
	return nil
}

func isFuncletPad(v *llvm.Value) bool { return v.Op().IsPad() && v.Op() != llvm.LandingPad }

// parentOf returns the pad around a pad, or nil at the top level.
func parentOf(pad *llvm.Value) *llvm.Value {
	if isFuncletPad(pad) && isFuncletPad(pad.Operand(0)) {
		return pad.Operand(0)
	}
	return nil
}

// localExits is the set of funclets that some edge leaves for a pad of the same function.
// Nothing inside one of them unwinds anywhere else, even if it says "to caller".
type localExits map[*llvm.Value]bool

// add takes in the unwind edge of b, if it has one.
func (e localExits) add(b *llvm.Block) {
	t := b.Terminator()
	dest, from := t.UnwindDest(), t
	switch {
	case dest == nil:
		return
	case t.Op() == llvm.Invoke:
		from = funcletOf(t)
	case t.Op() == llvm.CleanupRet:
		from = t.Operand(0)
	}
	for stays := parentOf(dest.FirstNonPhi()); from != nil && from != stays && !e[from]; from = parentOf(from) {
		e[from] = true
	}
}

// surround reports whether pad, or a pad around it, is in the set.
func (e localExits) surround(pad *llvm.Value) bool {
	const maxNesting = 1000 // only dead code can have a cycle of parents
	for depth := 0; pad != nil && !e[pad] && depth < maxNesting; depth++ {
		pad = parentOf(pad)
	}
	return pad != nil
}

// exitsOfCaller finds the set on first need. Each splice then keeps it current.
func (in *inliner) exitsOfCaller() localExits {
	if in.exits == nil {
		in.exits = localExits{}
		for b := range in.F.Blocks() {
			in.exits.add(b)
		}
	}
	return in.exits
}

// joinFunclet says that a copied call is in the funclet that the inlined call was in.
// The back end deletes one that does not say so.
func joinFunclet(call, pad *llvm.Value) {
	mayCall := intrinsic.MayBecomeCall(call.CalleeName()) || call.Op() == llvm.Invoke
	if mayCall && funcletOf(call) == nil && call.Op() != llvm.CallBr {
		site := call.CallSite()
		site.Bundles = append(site.Bundles, llvm.Bundle{Tag: "funclet", Operands: []*llvm.Value{pad}})
		call.SetCallSite(site)
	}
}

// redirectFunclets deals with the copied funclets that unwind "to caller", which now means out of the inlined call.
// It must run before they are nested in the caller's.
func (s *splice) redirectFunclets(blocks []*llvm.Block) {
	own := localExits{}
	for _, b := range blocks {
		own.add(b)
	}
	s.throwing = slices.DeleteFunc(s.throwing, func(call *llvm.Value) bool {
		stays := own.surround(funcletOf(call))
		if stays {
			s.reconsider(call)
		}
		return stays
	})
	for _, b := range blocks {
		t := b.Terminator()
		if t.Op() != llvm.CleanupRet && t.Op() != llvm.CatchSwitch || t.UnwindDest() != nil {
			continue
		}
		switch {
		case s.unwind == nil:
			if t.Op() == llvm.CleanupRet && s.cannotUnwind {
				b.SetUnreachable()
			}
		case t.Op() == llvm.CleanupRet:
			llvm.Before(t).CleanupRet(t.Operand(0), s.unwind)
			s.joinUnwinding(b)
		case !own.surround(t):
			s.redirectCatchSwitch(t)
		}
	}
}

func (s *splice) redirectCatchSwitch(old *llvm.Value) {
	var pads []*llvm.Value
	for pad := range old.Uses() {
		pads = append(pads, pad)
	}
	b := old.Block()
	fresh := llvm.Before(old).CatchSwitch(parentOf(old), old.Handlers(), s.unwind)
	for _, pad := range pads {
		pad.SetOperand(0, fresh)
	}
	s.joinUnwinding(b)
}

// nestInFunclet puts the top level of the copy inside the funclet of the inlined call.
func (s *splice) nestInFunclet(blocks []*llvm.Block) {
	for _, b := range blocks {
		if pad := b.FirstNonPhi(); isFuncletPad(pad) && parentOf(pad) == nil {
			pad.SetOperand(0, s.funclet)
		}
	}
}
