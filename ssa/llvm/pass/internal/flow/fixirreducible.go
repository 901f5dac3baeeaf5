package flow

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// FixIrreducible makes each irreducible loop natural. Every edge into one of its
// headers goes to a new dispatch block instead, by way of a gate that stands for
// the header. The back edges of inner natural loops stay as they are.
//
//	\     /            gate a   gate b
//	 a ⇄ b      ⇒           \   /
//	                 ┌───→ dispatch ←───┐
//	                 │      /   \       │
//	              gate b ← a     b → gate a
//
// The headers are siblings in the dominator tree, so no value but a phi's input
// ever passed from one to another, and every definition still dominates its uses.
func FixIrreducible(c *work.Context) {
	c.RemoveUnreachable()
	if c.IsStraight() || c.F.Loops().Reducible() {
		return
	}
	// Repairing one loop leaves the headers of the others as they are.
	var cycles [][]*llvm.Block
	pending := 0
	for l := range c.F.Loops().All() {
		if l.Natural() {
			continue
		}
		headers := c.BlocksOf(l.Headers())
		if c.MustKeepJoins() && slices.ContainsFunc(c.BlocksOf(l.Blocks()), effects.HasConvergentCall) {
			warnIrreducible(c, headers[0], "it has a convergent call")
			continue
		}
		cycles = append(cycles, headers)
		if pending <= forestBudget*c.F.NumBlocks() {
			pending += len(headers) * len(l.Blocks())
		}
	}
	// The forest would derive a loop again for each header that it loses.
	if pending > forestBudget*c.F.NumBlocks() {
		c.F.DropLoops()
	}
	for _, headers := range cycles {
		dispatch(c, headers)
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

func dispatch(c *work.Context, headers []*llvm.Block) {
	for _, h := range headers {
		if why := work.Obstacle(h, work.EdgesFromOutside(h)); why != "" {
			warnIrreducible(c, h, why)
			return
		}
	}
	gates := makeGates(c, headers)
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

// makeGates gives each header a gate for the edges from within the loop and one
// for those from without. A gate for both would be a second entry itself.
func makeGates(c *work.Context, headers []*llvm.Block) (gates []gate) {
	tree := c.F.Dom()
	inPreorder := slices.SortedFunc(slices.Values(headers), func(a, b *llvm.Block) int { return tree.Compare(a.ID(), b.ID()) })
	within := func(e work.Edge) bool {
		i, found := slices.BinarySearchFunc(inPreorder, e.From.ID(), func(h *llvm.Block, b cfg.Block) int { return tree.Compare(h.ID(), b) })
		return found || i > 0 && inPreorder[i-1].Dominates(e.From)
	}
	groups := make([][2][]work.Edge, len(headers))
	for i, h := range headers {
		edges := work.EdgesFromOutside(h)
		groups[i][0] = slices.DeleteFunc(slices.Clone(edges), within)
		groups[i][1] = slices.DeleteFunc(edges, func(e work.Edge) bool { return !within(e) })
	}
	for i, h := range headers {
		for _, edges := range groups[i] {
			if len(edges) > 0 {
				gates = append(gates, gate{c.Funnel(h, edges), i})
				work.DropStaleHints(edges)
			}
		}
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
