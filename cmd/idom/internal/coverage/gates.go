package coverage

import (
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
)

// gates shares out the statements that did not run. Each takes what control could get to from it without
// passing anything that ran. Where several could, the first has it, so they come in order of merit.
func (g *graph) gates() []*Gate {
	g.inferWhatRan()
	var all, constants []*Gate
	var behindConstants []*node
	for _, n := range g.nodes {
		if n.way == nil || n.mayPass || !n.preds[0].reached {
			continue
		}
		if gate := g.branchGate(n); gate.Constant {
			constants, behindConstants = append(constants, gate), append(behindConstants, n)
		} else {
			all = append(all, g.claim(gate, n))
		}
	}
	for i, gate := range constants {
		all = append(all, g.claim(gate, behindConstants[i]))
	}
	for _, n := range g.nodes {
		if n.ran() && len(n.statements) > 0 && !n.succs[0].mayPass {
			all = append(all, g.claim(g.stopGate(n), n.succs[0]))
		}
	}
	entries := []*node{g.entry}
	for _, n := range g.nodes {
		if n.reached {
			entries = append(entries, n.literals...)
		}
	}
	for _, entry := range entries {
		if !entry.reached {
			all = append(all, g.claim(g.functionGate(entry.fn), entry))
		}
	}
	for _, n := range g.nodes { // no path leads to what is left
		switch {
		case n.reached || n.gate != nil || len(n.statements) == 0:
		case n.opener != nil && n.opener.gate != nil:
			g.claim(n.opener.gate, n)
		default:
			all = append(all, g.claim(g.deadGate(n), n))
		}
	}
	return slices.DeleteFunc(all, func(gate *Gate) bool {
		return gate.Statements == 0 && (gate.Outcome == neverFinished || gate.Outcome == unreachable)
	})
}

func (n *node) ran() bool { return n.counter != nil && n.counter.ran }

// inferWhatRan extends the profile to the nodes without counters, such as the else that an if does not have.
//
// Control may have passed such a node only if it could go on to a counter that ran, or out of the
// function, without meeting one that did not. It is taken to have
// reached each such node that follows one that ran.
func (g *graph) inferWhatRan() {
	var work []*node
	for _, n := range g.nodes {
		if n.ran() || n.counter == nil && len(n.succs) == 0 {
			n.mayPass = true
			work = append(work, n)
		}
	}
	for len(work) > 0 {
		for _, pred := range slice.Pop(&work).preds {
			if pred.counter == nil && !pred.mayPass {
				pred.mayPass = true
				work = append(work, pred)
			}
		}
	}
	for _, n := range g.nodes {
		if n.ran() {
			n.reached = true
			work = append(work, n)
		}
	}
	for len(work) > 0 {
		for _, succ := range slice.Pop(&work).succs {
			if succ.mayPass && !succ.reached {
				succ.reached = true
				work = append(work, succ)
			}
		}
	}
}

// claim gives a gate what lies behind a node and is no other's, and returns the gate.
func (g *graph) claim(gate *Gate, from *node) *Gate {
	for work := []*node{from}; len(work) > 0; {
		n := slice.Pop(&work)
		if n.reached || n.gate != nil {
			continue
		}
		n.gate = gate
		if n.counter != nil && n.counter.weight > 0 {
			line := g.fset.Position(n.statements[0].Pos()).Line
			if gate.Statements == 0 || line < gate.FirstLine {
				gate.FirstLine = line
			}
			gate.Statements += n.counter.weight
		}
		work = append(append(work, n.succs...), n.literals...)
	}
	return gate
}
