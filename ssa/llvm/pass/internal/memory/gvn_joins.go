package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// The most joins that are searched for one load, and the most edges into one.
const maxJoins, maxJoinEdges = 16, 16

// A source is the plan for a phi of what a location holds at the start of a join.
type source struct {
	join     *llvm.Block
	location memory.Location
	inputs   []input
	phi      *llvm.Value
}

// An input is what the location holds on one edge: a known value, that of another join, or neither.
type input struct {
	pred     *llvm.Block
	location memory.Location
	known    *known
	join     *source
}

func (in input) isMissing() bool { return in.known == nil && in.join == nil }

// eliminateAcrossJoins plans first, so that a search that fails makes nothing.
func (e *loadEliminator) eliminateAcrossJoins(load *llvm.Value) {
	l := memory.Accessed(load)
	writer := e.ssa.WriterOf(e.aliases, l, e.ssa.Before(load))
	if writer.Phi == nil || effects.IsAggregate(load.Type()) {
		return
	}
	e.sources = e.sources[:0]
	top := e.plan(load, l, writer.Phi, e.canLoadEarly(load, writer.Phi))
	if top == nil {
		return
	}
	for _, s := range e.sources {
		s.phi = s.join.NewPhi(load.Type())
	}
	var phis []*llvm.Value
	for _, s := range e.sources {
		for _, in := range s.inputs {
			e.addInput(s, in, load)
		}
		phis = append(phis, s.phi)
	}
	e.CountMany(work.PhiPlaced, len(phis))
	e.replace(load, top.phi)
	e.FoldPhis(phis, nil)
}

// plan returns the plan for l at a join, or nil. One input may be missing if mayAdd allows a new load.
func (e *loadEliminator) plan(load *llvm.Value, l memory.Location, join *llvm.Block, mayAdd bool) *source {
	for _, s := range e.sources {
		if s.join == join && s.location.Base == l.Base && s.location.Offset == l.Offset {
			return s
		}
	}
	isTranslated := l.Base.Op() == llvm.Phi && l.Base.Block() == join
	isTooWide := len(e.sources) == maxJoins || len(e.F.Graph().Preds(join.ID())) > maxJoinEdges
	if isTooWide || isUnwoundTo(join) || !isTranslated && !l.IsFixedAt(join) {
		return nil
	}
	s := &source{join: join, location: l}
	e.sources = append(e.sources, s)
	for pred := range join.Preds() {
		in := input{pred: pred, location: l}
		if isTranslated {
			in.location = l.Moved(e.F, l.Base.IncomingFor(pred))
		}
		planned := len(e.sources)
		writer := e.ssa.WriterOf(e.aliases, in.location, e.ssa.AtEnd(pred))
		in.known = e.valueAt(pred.Terminator(), load, in.location, writer)
		if in.known == nil && writer.Phi != nil {
			in.join = e.plan(load, in.location, writer.Phi, false)
		}
		if in.isMissing() {
			e.sources = e.sources[:planned]
			// A load on a back edge would only move the work to the iteration before.
			if !mayAdd || !work.EndsInJump(pred) || join.Dominates(pred) {
				return nil
			}
			mayAdd = false
		}
		s.inputs = append(s.inputs, in)
	}
	if len(s.inputs) < 2 {
		return nil
	}
	return s
}

// isUnwoundTo reports whether b is a pad. It asks an edge, since b may start with thousands of phis.
func isUnwoundTo(b *llvm.Block) bool {
	for pred := range b.Preds() {
		op := pred.Terminator().Op()
		return op == llvm.CatchSwitch || op == llvm.CleanupRet || op == llvm.Invoke && pred.Succ(1) == b
	}
	return false
}

// canLoadEarly reports whether load is sure to run whenever control enters join, so that an edge into that may do it.
func (e *loadEliminator) canLoadEarly(load *llvm.Value, join *llvm.Block) bool {
	const maxSteps = 32
	if load.Block() != join || e.F.Attrs().Has(llvm.Sanitized) || e.Module.TypedPointers() {
		return false
	}
	steps := 0
	for v := load.Prev(); v != nil && v.Op() != llvm.Phi; v = v.Prev() {
		if !v.Op().IsDebug() {
			steps++
		}
		if steps > maxSteps || analysis.MayNotContinue(v) {
			return false
		}
	}
	return true
}

func (e *loadEliminator) addInput(s *source, in input, load *llvm.Value) {
	value := s.phi.IncomingFor(in.pred) // of a parallel edge
	switch {
	case value != nil:
	case in.known != nil:
		value = e.use(in.known, load, in.pred.Terminator())
	case in.join != nil:
		value = in.join.phi
	default:
		value = e.loadAtEnd(load, in)
	}
	s.phi.AddIncoming(value, in.pred)
}

// loadAtEnd repeats load at the end of a predecessor that leads only to its block.
func (e *loadEliminator) loadAtEnd(load *llvm.Value, in input) *llvm.Value {
	b, address := llvm.AtEnd(in.pred), in.location.Base
	if offset := in.location.Offset; offset != 0 {
		index := llvm.IntType(e.Module.Layout().IndexBits(address.Type()))
		address = b.GEP(llvm.IntType(8), address, index.Int(offset))
	}
	early := b.Clone(load)
	early.SetOperand(0, address)
	early.KeepMetadata("tbaa")
	e.Count(work.InstrCopied)
	return early
}
