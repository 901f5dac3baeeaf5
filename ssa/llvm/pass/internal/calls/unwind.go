package calls

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// mayThrow reports whether an exception may come out of a call, so that under an invoke it must become one.
func mayThrow(call *llvm.Value) bool {
	switch {
	case call.Attrs().Has(llvm.NoUnwind):
		return false
	case call.Callee().Op() == llvm.InlineAsm:
		_, _, keywords := call.Callee().Asm()
		return slices.Contains(keywords, "unwind")
	}
	return intrinsic.MayBeInvoked(call.CalleeName())
}

// connectUnwinding fits the pads and the throwing calls of the copy to the place of the call.
func (s *splice) connectUnwinding(blocks []*llvm.Block) {
	if s.body.funclets {
		s.redirectFunclets(blocks)
	}
	if s.body.funclets && s.funclet != nil {
		s.nestInFunclet(blocks)
	}
	if s.unwind != nil {
		s.redirectUnwinding(blocks)
	}
	if s.exits != nil {
		for id := blocks[0].ID(); int(id) < s.F.NumBlocks(); id++ { // with those that invokes have split off
			s.exits.add(s.F.Block(id))
		}
	}
}

// redirectUnwinding makes an exception that leaves the copy go where the invoke sent it.
func (s *splice) redirectUnwinding(blocks []*llvm.Block) {
	outer := s.unwind.FirstNonPhi()
	var resumes []*llvm.Value
	for _, b := range blocks {
		if pad := b.FirstNonPhi(); pad.Op() == llvm.LandingPad {
			catchAsWell(pad, outer)
		}
		if b.Terminator().Op() == llvm.Resume {
			resumes = append(resumes, b.Terminator())
		}
	}
	for _, call := range slices.Backward(s.throwing) {
		invoke := call.MakeInvoke(s.unwind)
		s.joinUnwinding(invoke.Block())
		s.reconsider(invoke)
	}
	if len(resumes) > 0 {
		s.resumeIn(outer, resumes)
	}
}

// joinUnwinding gives the phis of the outer pad their entries for a new edge from b.
func (s *splice) joinUnwinding(b *llvm.Block) {
	for phi := range s.unwind.Phis() {
		phi.AddIncoming(phi.IncomingFor(s.call.Block()), b)
	}
}

// catchAsWell makes an inner pad stop for whatever the outer one does, since the unwinder will see only one of them.
func catchAsWell(inner, outer *llvm.Value) {
	cleanup, clauses := inner.Clauses()
	outerCleanup, outerClauses := outer.Clauses()
	own := len(clauses)
	for _, c := range outerClauses {
		if !slices.Contains(clauses, c) {
			clauses = append(clauses, c)
		}
	}
	if len(clauses) > own || outerCleanup && !cleanup {
		inner.ReplaceAllUses(llvm.Before(inner).LandingPad(inner.Type(), cleanup || outerCleanup, clauses...))
		inner.Erase()
	}
}

// resumeIn turns resumes into branches to just after the outer pad, which only unwinding may enter.
func (s *splice) resumeIn(outer *llvm.Value, resumes []*llvm.Value) {
	handler := s.unwind.SplitBefore(outer.Next())
	for v := s.unwind.First(); !v.Op().IsTerminator(); v = v.Next() {
		phi := handler.NewPhi(v.Type())
		v.ReplaceAllUses(phi)
		phi.AddIncoming(v, s.unwind)
		for _, resume := range resumes {
			if v == outer {
				phi.AddIncoming(resume.Operand(0), resume.Block())
			} else {
				phi.AddIncoming(v.IncomingFor(s.call.Block()), resume.Block())
			}
		}
	}
	for _, resume := range resumes {
		resume.Block().SetBr(handler)
	}
}
