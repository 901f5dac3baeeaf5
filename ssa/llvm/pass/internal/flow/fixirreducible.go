package flow

import (
	"slices"

	"github.com/idom-go/idom/dom/structure"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// FixIrreducible makes each irreducible loop natural, with the dispatcher that package structure plans for it.
func FixIrreducible(c *work.Context) {
	c.RemoveUnreachable()
	if c.IsStraight() || c.F.Loops().Reducible() {
		return
	}
	var dispatchers []structure.Dispatcher
	planned, pending := structure.Plan(c.F.Loops()), 0
	for l := range c.F.Loops().All() {
		if l.Natural() {
			continue
		}
		d := planned[0]
		planned = planned[1:]
		if c.MustKeepJoins() && slices.ContainsFunc(c.BlocksOf(l.Blocks()), effects.HasConvergentCall) {
			warnIrreducible(c, c.F.Block(d.Headers[0]), "it has a convergent call")
			continue
		}
		dispatchers = append(dispatchers, d)
		if pending <= forestBudget*c.F.NumBlocks() {
			pending += len(d.Headers) * len(l.Blocks())
		}
	}
	// The forest would derive a loop again for each header that it loses.
	if pending > forestBudget*c.F.NumBlocks() {
		c.F.DropLoops()
	}
	for _, d := range dispatchers {
		dispatch(c, d)
	}
}

const forestBudget = 32

func warnIrreducible(c *work.Context, header *llvm.Block, why string) {
	c.Warnf(header.FirstNonPhi(), "fix-irreducible: a loop in @%s stays irreducible, because %s", c.F.Name(), why)
}

// A gate gathers edges that are bound for one header.
type gate struct {
	block  *llvm.Block
	header int // its index
}

func dispatch(c *work.Context, d structure.Dispatcher) {
	headers := c.BlocksOf(d.Headers)
	for _, h := range headers {
		if why := work.Obstacle(h, work.EdgesFromOutside(h)); why != "" {
			warnIrreducible(c, h, why)
			return
		}
	}
	gates := makeGates(c, headers, d.Gates)
	hub, i32 := c.F.NewBlock(gates[0].block), llvm.IntType(32)
	carryPhis(c, hub, headers, gates)
	selector := hub.NewPhi(i32)
	choice := hub.SetSwitch(selector, headers[0])
	for i, h := range headers[1:] {
		choice.AddCase(c.F.Int(i32, uint64(i+1)), h)
	}
	for _, g := range gates {
		selector.AddIncoming(c.F.Int(i32, uint64(g.header)), g.block)
		g.block.SetSucc(0, hub)
	}
	for _, h := range headers {
		for phi := range h.Phis() {
			if phi.NumOperands() == 1 {
				phi.ReplaceAllUses(phi.Operand(0))
				phi.Erase()
			}
		}
	}
	c.Count(work.BlockAdded)
	c.Count(work.LoopRepaired)
}

func makeGates(c *work.Context, headers []*llvm.Block, planned []structure.Gate) (gates []gate) {
	for _, g := range planned {
		edges := work.EdgesFrom(func(pred *llvm.Block) bool {
			_, found := slices.BinarySearch(g.Sources, pred.ID())
			return found
		}, headers[g.Header])
		gates = append(gates, gate{c.Funnel(headers[g.Header], edges), g.Header})
		work.DropStaleHints(edges)
	}
	return gates
}

// carryPhis gives the headers' phis an entry for hub, with the values that they
// take from their gates, which are sorted by header. Control is bound for one
// header at a time, so all the headers share the hub's phis of each type.
func carryPhis(c *work.Context, hub *llvm.Block, headers []*llvm.Block, gates []gate) {
	carriers := map[*llvm.Type][]*llvm.Value{}
	for i, h := range headers {
		first, _ := slices.BinarySearchFunc(gates, i, func(g gate, i int) int { return g.header - i })
		used := map[*llvm.Type]int{}
		for phi := range h.Phis() {
			t := phi.Type()
			if used[t] == len(carriers[t]) {
				carrier := hub.NewPhi(t)
				for _, g := range gates {
					carrier.AddIncoming(c.F.Poison(t), g.block)
				}
				carriers[t] = append(carriers[t], carrier)
				c.Count(work.PhiPlaced)
			}
			carrier := carriers[t][used[t]]
			used[t]++
			for k := first; k < len(gates) && gates[k].header == i; k++ {
				carrier.SetOperand(k, phi.IncomingFor(gates[k].block))
			}
			phi.AddIncoming(carrier, hub)
		}
	}
}
