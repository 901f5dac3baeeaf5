// Package structure turns a control-flow graph into nested loops, conditionals,
// switches and multi-level breaks, as WebAssembly, JavaScript and people need them.
//
// [Build] returns a flat list of steps, so a code generator is one loop with a
// switch, however deep the nesting. No block is copied. A reducible graph needs no
// helper variable, and each irreducible loop gets one. [Repair] makes the same
// change to the graph itself, for an IR that wants to keep it.
//
// The method is that of Norman Ramsey's "Beyond Relooper" (ICFP 2022), with one
// addition: the code that follows a loop stands after it, and not inside it.
package structure

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
)

// A Step is one line of a structured program. Its Op says which fields it uses.
type Step struct {
	Op       Op
	Block    cfg.Block
	Index    int
	Label    int // from 0, in the order in which loops and scopes open
	Variable int // from 0, one for each irreducible loop
}

// An Op is a kind of step. Unless it says otherwise, control goes on to the next step.
type Op uint8

const (
	// Run runs the code of Block, up to its branch.
	Run Op = iota
	// Edge says that control takes edge Index of Block, as Graph.Succs numbers
	// them. Each edge has one such step, which is the place for the copies of phis.
	Edge
	// Return leaves the function from Block, which has no successors.
	Return

	// If comes straight after the Run of a Block with two edges. If that takes
	// edge Index, the steps up to Else or EndIf run; otherwise those after them.
	If
	Else
	EndIf

	// Switch comes straight after the Run of a Block with more edges: Index of them.
	// A Case for each follows, in order. From the end of one, control goes to EndSwitch.
	Switch
	// Dispatch is a Switch on Variable, with Index cases.
	Dispatch
	// Case begins the steps for edge Index of a Switch, or for that value of a Dispatch.
	Case
	EndSwitch
	// Set gives Variable the value Index.
	Set

	// Loop repeats the steps up to the EndLoop with its Label, until one of them jumps out.
	Loop
	EndLoop
	// Scope groups the steps up to the EndScope with its Label, so that a Break can skip the rest.
	Scope
	EndScope
	// Break goes on after the end of the loop or scope with that Label, which is open.
	Break
	// Continue goes back to the start of the loop with that Label, which is open.
	Continue
)

var opNames = [...]string{"run", "edge", "return", "if", "else", "end-if", "switch", "dispatch", "case", "end-switch",
	"set", "loop", "end-loop", "scope", "end-scope", "break", "continue"}

// String returns the name of the kind of step.
func (op Op) String() string { return opNames[op] }

// Build returns the steps of the forest's graph, in near-linear time. It leaves
// out the blocks that the entry cannot reach. Control never gets past the last step.
// Like a query, Build writes nothing: neither the graph nor its analyses.
func Build(forest *loop.Forest) []Step {
	if forest.Reducible() {
		return emit(place(forest), nil)
	}
	g, dispatchers := forest.Tree().Graph(), Plan(forest)
	repaired := cfg.New(g.Len(), g.Entry(), slices.Collect(g.Edges())...)
	defer repaired.Close()
	apply(repaired, dispatchers)

	// The new blocks have no code. A step of their own stands for each.
	added := map[cfg.Block]Step{}
	for variable, d := range dispatchers {
		added[d.Block] = Step{Op: Dispatch, Block: cfg.None, Index: len(d.Headers), Variable: variable}
		for _, gate := range d.Gates {
			added[gate.Block] = Step{Op: Set, Block: cfg.None, Index: gate.Header, Variable: variable}
		}
	}
	return emit(place(loop.New(dom.New(repaired))), added)
}
