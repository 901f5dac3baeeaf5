package scalar

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// SCCP is Wegman and Zadeck's sparse conditional constant propagation. It
// assumes that nothing runs and nothing varies until shown otherwise, so it
// finds constants that go round loops and past branches that are never taken.
//
//	x = 1;                 ⇒   while (n--) {}
//	while (n--)                return 1;
//	  if (x != 1) x = 2;
//	return x;
//
// Nothing is rewritten until no assumption changes any more. What is left of them then holds on
// every run, by induction over its steps.
func SCCP(c *work.Context) {
	p := work.Scratch[propagator](c)
	p.Context = c
	p.solve()
	p.rewrite()
}

// A propagator holds what is known of each value. Knowledge only descends:
//
//	nil (not seen to run) → undef → one constant → the value itself (it varies)
type propagator struct {
	*work.Context
	known  []*llvm.Value // by value ID
	blocks []blockFlow   // by block ID
	toRun  []*llvm.Block
	toTell []*llvm.Value // whose users have not seen their latest state
}

// A blockFlow says whether a block runs, and where control can go from it.
type blockFlow struct {
	queued, runs bool
	toAll        bool
	to           *llvm.Block // the only successor taken, unless toAll
}

func (p *propagator) solve() {
	p.known = slice.Zeroed(p.known, p.F.NumValues())
	p.blocks = slice.Zeroed(p.blocks, p.F.NumBlocks())
	p.toRun, p.toTell = p.toRun[:0], p.toTell[:0]
	p.enter(nil, p.F.Entry())
	for next := 0; next < len(p.toRun); next++ {
		p.run(p.toRun[next])
		for len(p.toTell) > 0 {
			v := slice.Pop(&p.toTell)
			for user, i := range v.Uses() {
				if user.Op().IsDebug() {
					break
				}
				p.tell(user, i)
			}
		}
	}
}

// enter notes that the edge from pred into b can be taken. A phi looks at that
// entry alone, so that each entry is looked at once however many there are.
func (p *propagator) enter(pred, b *llvm.Block) {
	flow := &p.blocks[b.ID()]
	if flow.runs {
		for phi := range b.Phis() {
			if p.known[phi.ID()] != phi {
				p.lower(phi, p.state(phi.IncomingFor(pred)))
			}
		}
	} else if !flow.queued {
		flow.queued = true
		p.toRun = append(p.toRun, b)
	}
}

// run evaluates a block that has just been found to run.
func (p *propagator) run(b *llvm.Block) {
	p.blocks[b.ID()].runs = true
	v := b.First()
	for ; v.Op() == llvm.Phi; v = v.Next() {
		for i := 0; i < v.NumOperands() && p.known[v.ID()] != v; i++ {
			p.mergeEntry(v, i)
		}
	}
	for ; v != b.Terminator(); v = v.Next() {
		if !v.Op().IsDebug() {
			p.evaluate(v)
		}
	}
	// Nobody need be told. A user either is in b and has seen these states, or
	// is behind an edge out of b, and will read them when that is taken.
	p.toTell = p.toTell[:0]
	p.evaluateTerminator(v)
}

// tell passes on the news about operand i of user.
func (p *propagator) tell(user *llvm.Value, i int) {
	switch {
	case p.known[user.ID()] == user || !p.blocks[user.Block().ID()].runs:
	case user.Op() == llvm.Phi:
		p.mergeEntry(user, i)
	default:
		p.evaluate(user)
	}
}

func (p *propagator) mergeEntry(phi *llvm.Value, i int) {
	v, pred := phi.Incoming(i)
	if flow := p.blocks[pred.ID()]; flow.toAll || flow.to == phi.Block() {
		p.lower(phi, p.state(v))
	}
}

// state returns what is known of an operand.
func (p *propagator) state(v *llvm.Value) *llvm.Value {
	if v.Op().IsInstr() {
		return p.known[v.ID()]
	}
	return v
}

// isTracked reports whether a state is a constant that may replace a value.
func isTracked(state *llvm.Value) bool {
	return state.Op() == llvm.ConstInt || state.Op() == llvm.Null || state.Op() == llvm.Global
}

// lower records that v can be in the given state.
func (p *propagator) lower(v, state *llvm.Value) {
	old := p.known[v.ID()]
	switch {
	case state == nil || state == old || old == v || old != nil && effects.IsUndefOrPoison(state):
		return
	case !effects.IsUndefOrPoison(state) && !isTracked(state), old != nil && !effects.IsUndefOrPoison(old):
		state = v
	}
	p.known[v.ID()] = state
	p.toTell = append(p.toTell, v)
}

func (p *propagator) evaluate(v *llvm.Value) {
	switch op := v.Op(); {
	case op.IsTerminator():
		p.evaluateTerminator(v)
	case op == llvm.Select:
		p.evaluateSelect(v)
	case op == llvm.Freeze:
		if x := p.state(v.Operand(0)); x != nil && effects.IsUndefOrPoison(x) {
			p.lower(v, v)
		} else {
			p.lower(v, x)
		}
	case op.IsCast():
		if x := p.state(v.Operand(0)); x != nil {
			p.lowerToFolded(v, x, nil)
		}
	case op.IsBinary(), op == llvm.ICmp:
		switch x, y := p.state(v.Operand(0)), p.state(v.Operand(1)); {
		case x == nil || y == nil:
		case fold.Absorbs(op, x):
			p.lower(v, x)
		case fold.Absorbs(op, y):
			p.lower(v, y)
		default:
			p.lowerToFolded(v, x, y)
		}
	default:
		p.lower(v, v)
	}
}

func (p *propagator) lowerToFolded(v, x, y *llvm.Value) {
	if c := fold.Operation(v.Func(), v, x, y); c != nil {
		p.lower(v, c)
	} else {
		p.lower(v, v)
	}
}

func (p *propagator) evaluateSelect(v *llvm.Value) {
	cond := p.state(v.Operand(0))
	if cond == nil {
		return
	}
	if !cond.IsInt(0) {
		p.lower(v, p.state(v.Operand(1)))
	}
	if !cond.IsInt(1) {
		p.lower(v, p.state(v.Operand(2)))
	}
}

func (p *propagator) evaluateTerminator(t *llvm.Value) {
	b := t.Block()
	flow := &p.blocks[b.ID()]
	if cond := fold.Condition(b); cond != nil && !flow.toAll {
		switch state := p.state(cond); {
		case state == nil:
			return
		case state.Op() == llvm.ConstInt:
			flow.to = b.SuccFor(state)
			p.enter(b, flow.to)
			return
		}
	}
	p.lower(t, t)
	flow.toAll = true
	for _, succ := range b.Succs() {
		p.enter(b, succ)
	}
}

func (p *propagator) rewrite() {
	for b := range p.F.Blocks() {
		flow := p.blocks[b.ID()]
		if !flow.runs {
			p.AllReachable = false
			continue
		}
		if flow.to != nil && !flow.toAll {
			b.SetBr(flow.to)
			p.Count(work.BranchFolded)
		}
		for v := b.First(); !v.Op().IsTerminator(); {
			next := v.Next()
			if state := p.known[v.ID()]; state != nil && isTracked(state) {
				v.ReplaceAllUses(state)
				v.Erase()
				p.Count(work.ValueFolded)
			}
			v = next
		}
	}
	p.RemoveUnreachable()
}
