package vector

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// An emitter makes these blocks. There is a second vector loop, of one part, only if the first has several.
//
//	preheader: too few iterations?  ──────┐
//	checks:    do the arrays overlap?  ───┤
//	set-up, vector loops, totals          │
//	           is any iteration left?  ───┤
//	     │                          the old loop
//	exit ┴────────────────────────────────┘
type emitter struct {
	*plan
	llvm.Builder
	latch *llvm.Value // the old loop's branch
	count *llvm.Value // of the iterations that vectors may take

	values  map[*step]*llvm.Value   // of the part in work, and the fixed ones
	bases   map[*access]*llvm.Value // the first address of each anchor
	strides map[*step]*llvm.Value   // what a counter gains from one vector to the next
	carried []*step                 // those that have a state
}

// A state is what one vector iteration hands to the next: how many old iterations are done, and then a vector for each carried step.
type state []*llvm.Value

func (p *plan) emit() {
	e := emitter{plan: p, latch: p.Exiting.Terminator()}
	e.values, e.bases, e.strides = map[*step]*llvm.Value{}, map[*access]*llvm.Value{}, map[*step]*llvm.Value{}
	header, preheader := p.Blocks[0], p.Preheader()
	counters := map[*llvm.Value]analysis.Recurrence{}
	for phi := range header.Phis() {
		if r, ok := p.Recurrence(p.Loop, phi); ok {
			counters[phi] = r
		}
	}
	remainder := preheader.SplitEdge(0)
	bypasses := e.guard(preheader, remainder)
	s := e.setUp(counters)
	if p.parts > 1 {
		s = e.loop(s, p.parts)
	}
	s = e.loop(s, 1)

	resumed, totals := e.finish(s, counters), e.Block()
	if p.keepsLast {
		e.Br(remainder)
	} else {
		e.leaveIfDone(s[0], resumed, remainder)
	}
	for phi := range header.Phis() {
		start := remainder.NewPhi(phi.Type())
		for _, from := range bypasses {
			start.AddIncoming(phi.IncomingFor(remainder), from)
		}
		start.AddIncoming(resumed[phi], totals)
		phi.SetIncomingFor(remainder, start)
	}
	e.latch.SetMetadata(work.LoopHint, doneID(p.Module, e.latch.Metadata(work.LoopHint)))
}

func (e *emitter) startBlock(b *llvm.Block) {
	e.Builder = llvm.AtEnd(b).WithLocation(e.latch.Metadata("dbg"))
}

func (e *emitter) number(n int64) *llvm.Value { return e.F.Int(e.count.Type(), uint64(n)) }

// leaveIf ends the block in work with a branch to another on a condition, and goes on in a new one. It returns the old one.
func (e *emitter) leaveIf(cond *llvm.Value, to *llvm.Block) *llvm.Block {
	from, next := e.Block(), e.F.NewBlock(e.Block())
	from.SetCondBr(cond, to, next).CopyDebugLoc(e.latch)
	e.startBlock(next)
	return from
}

// guard sends a short loop, or one whose arrays overlap, to the remainder. It returns the blocks that do so.
func (e *emitter) guard(preheader, remainder *llvm.Block) (bypasses []*llvm.Block) {
	e.startBlock(preheader)
	// A count that wraps to zero counts as too few.
	count := e.Backedges.Resized(max(e.Backedges.Width(), e.Module.Layout().IndexBits(e.Module.PtrType()), 32))
	if !e.keepsLast {
		count = count.Offset(1)
	}
	e.count = count.Build(e.Builder)
	bypasses = append(bypasses, e.leaveIf(e.ICmp(llvm.ULT, e.count, e.number(int64(e.fewestIterations()))), remainder))
	for _, c := range e.checks {
		limit := c.limit.Offset(c.eachLane * int64(e.lanes))
		bypasses = append(bypasses, e.leaveIf(e.ICmp(llvm.ULT, c.offset.Build(e.Builder), limit.Build(e.Builder)), remainder))
	}
	return bypasses
}

// loop runs vector iterations of some parts for as long as there are enough old ones left.
func (e *emitter) loop(before state, parts int) (after state) {
	each := e.number(int64(parts * e.lanes))
	end := e.Binary(llvm.Sub, e.count, e.Binary(llvm.URem, e.count, each))
	exit := e.F.NewBlock(e.Block())
	entry := e.leaveIf(e.ICmp(llvm.EQ, before[0], end), exit)
	body := e.Block()

	// Each part has its own totals, so that it need not wait for the others.
	phis := make([]state, parts)
	for part := range phis {
		phis[part] = make(state, len(before))
		for i, start := range before {
			if part > 0 && (i == 0 || e.carried[i-1].kind != gathered) {
				continue
			}
			if part > 0 && e.carried[i-1].reduction.neutral() != nil {
				start = e.F.Const(start.Type().Splat(e.carried[i-1].reduction.neutral()))
			}
			phis[part][i] = body.NewPhi(start.Type())
			phis[part][i].AddIncoming(start, entry)
		}
	}
	ends, s := make([]state, parts), slices.Clone(phis[0])
	for part := range parts {
		for i, phi := range phis[part] {
			s[i] = cmp.Or(phi, s[i])
		}
		e.emitPart(s, part)
		ends[part] = slices.Clone(s)
	}
	e.startBlock(body)
	s[0] = e.Binary(llvm.Add, s[0], each).AddFlags(llvm.NUW)
	e.leaveIf(e.ICmp(llvm.NE, s[0], end), body).Terminator().SetMetadata(work.LoopHint, doneID(e.Module, e.latch.Metadata(work.LoopHint)))
	for i := range s {
		if i == 0 || e.carried[i-1].kind != gathered {
			phis[0][i].AddIncoming(s[i], body)
			continue
		}
		for part, own := range ends {
			phis[part][i].AddIncoming(own[i], body)
			if part < parts-1 {
				s[i] = e.carried[i-1].reduction.combine(e.Builder, own[i], s[i])
			}
		}
	}
	e.Br(exit)
	after = state{end}
	for i, x := range s[1:] {
		phi := exit.NewPhi(x.Type())
		phi.AddIncoming(before[i+1], entry)
		phi.AddIncoming(x, e.Block())
		after = append(after, phi)
	}
	e.startBlock(exit)
	return after
}

// finish returns what each phi of the old loop is once the vectors are through.
func (e *emitter) finish(s state, counters map[*llvm.Value]analysis.Recurrence) map[*llvm.Value]*llvm.Value {
	resumed := map[*llvm.Value]*llvm.Value{}
	done, _ := e.Sum(s[0])
	for phi := range e.Blocks[0].Phis() {
		if r, ok := counters[phi]; ok {
			resumed[phi] = r.At(done).Build(e.Builder)
		}
	}
	for i, c := range e.carried {
		switch x := s[i+1]; c.kind {
		case gathered:
			for half := e.lanes / 2; half > 0; half /= 2 {
				x = c.reduction.combine(e.Builder, x, e.shuffle(x, x, func(lane int) int { return half + lane%half }))
			}
			resumed[c.from] = e.lane(x, 0)
		case delayed:
			resumed[c.from] = e.lane(x, e.lanes-1)
		}
	}
	return resumed
}

// leaveIfDone goes past the old loop if nothing is left for it. Only totals are used after it.
func (e *emitter) leaveIfDone(done *llvm.Value, resumed map[*llvm.Value]*llvm.Value, remainder *llvm.Block) {
	leaving := 0
	if e.Exiting.Succ(0) == e.Blocks[0] {
		leaving = 1
	}
	exit, uses := e.Exiting.SplitEdge(leaving), []work.Operand(nil)
	e.CondBr(e.ICmp(llvm.EQ, done, e.count), exit, remainder)
	for _, b := range e.Blocks {
		for v := b.First(); v != nil; v = v.Next() {
			uses = work.AppendUsesOutside(uses[:0], v, func(b *llvm.Block) bool { return slices.Contains(e.Blocks, b) })
			after := e.F.Poison(v.Type()) // for debug info
			i := slices.IndexFunc(e.reductions, func(r *reduction) bool { return r.next == v })
			if i >= 0 && e.isUsedAfter(v) {
				after = exit.NewPhi(v.Type())
				after.AddIncoming(v, e.Exiting)
				after.AddIncoming(resumed[e.reductions[i].phi], e.Block())
			}
			for _, use := range uses {
				use.User.SetOperand(use.Index, after)
			}
		}
	}
}
