package structure

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// An emitter writes the steps of a layout. It keeps a stack of tasks in place of recursion.
type emitter struct {
	*layout
	added map[cfg.Block]Step // the dispatchers and gates
	steps []Step
	tasks []task

	// By block: the open loop or scope whose end leads to it, and the open loop that it heads.
	breakTo, loopOf []int
	needed          []bool // by label: whether it is a loop's, or some break names it
}

// A task is some steps that are yet to be written. When they end, control is at next, which may be cfg.None.
type task struct {
	do          func(*emitter, task)
	block, next cfg.Block
	index       int
}

const noLabel = -1

func emit(l *layout, added map[cfg.Block]Step) []Step {
	e := &emitter{layout: l, added: added, breakTo: make([]int, len(l.spots)), loopOf: make([]int, len(l.spots))}
	for b := range e.breakTo {
		e.breakTo[b] = noLabel
	}
	e.steps = make([]Step, 0, 2*len(l.spots)+2*l.graph.NumEdges())
	e.later(task{(*emitter).subtree, l.graph.Entry(), cfg.None, 0})
	for len(e.tasks) > 0 {
		t := slice.Pop(&e.tasks)
		t.do(e, t)
	}
	return e.withoutIdleScopes()
}

// later puts off a task until those that are put off after it are done.
func (e *emitter) later(t task) { e.tasks = append(e.tasks, t) }

func (e *emitter) write(op Op, b cfg.Block, index int) {
	e.steps = append(e.steps, Step{Op: op, Block: b, Index: index})
}

func (e *emitter) writeLabelled(op Op, label int) {
	e.steps = append(e.steps, Step{Op: op, Block: cfg.None, Label: label})
}

func (e *emitter) open(op Op) (label int) {
	label, e.needed = len(e.needed), append(e.needed, op == Loop)
	e.writeLabelled(op, label)
	return label
}

// subtree writes a block with all that stands in it or follows it.
//
//	scope { scope { loop { scope { block; branch } follower } } first exit } second exit
func (e *emitter) subtree(t task) {
	b, next := t.block, t.next
	if e.spots[b].headsLoop {
		next = e.openScopes(e.spots[b].afterLoop, next)
		label := e.open(Loop)
		e.later(task{(*emitter).closeLoop, b, next, noLabel})
		if next != cfg.None { // a break from the loop gets there, and needs no label in most languages
			e.tasks[len(e.tasks)-1].index, e.breakTo[next] = e.breakTo[next], label
		}
		e.loopOf[b], next = label, b
	}
	e.branch(b, e.openScopes(e.spots[b].afterBranch, next))
}

func (e *emitter) closeLoop(t task) {
	e.writeLabelled(EndLoop, e.loopOf[t.block])
	if t.next != cfg.None {
		e.breakTo[t.next] = t.index
	}
}

// openScopes opens a scope for each follower, from the last. It returns what comes after the innermost.
func (e *emitter) openScopes(last, next cfg.Block) cfg.Block {
	for b := last; b != cfg.None; b = e.spots[b].previous {
		e.breakTo[b] = e.open(Scope)
		e.later(task{(*emitter).follower, b, next, 0})
		next = b
	}
	return next
}

func (e *emitter) follower(t task) {
	e.writeLabelled(EndScope, e.breakTo[t.block])
	e.breakTo[t.block] = noLabel
	e.subtree(t)
}

func (e *emitter) branch(b, next cfg.Block) {
	edges := len(e.graph.Succs(b))
	own, isAdded := e.added[b]
	if !isAdded {
		own = Step{Op: Run, Block: b}
	}
	e.steps = append(e.steps, own)
	switch {
	case edges == 0:
		e.write(Return, b, 0)
	case edges == 1:
		e.edge(task{block: b, next: next})
	case edges == 2 && !isAdded:
		e.conditional(b, next)
	default:
		if !isAdded {
			e.write(Switch, b, edges)
		}
		e.later(task{(*emitter).nextCase, b, next, 0})
	}
}

func (e *emitter) nextCase(t task) {
	if t.index == len(e.graph.Succs(t.block)) {
		e.write(EndSwitch, cfg.None, 0)
		return
	}
	e.write(Case, cfg.None, t.index)
	e.later(task{t.do, t.block, t.next, t.index + 1})
	e.edge(t)
}

// A branch to a block with more than manyEdges, past more than fewBlocks, is one of a row of guards.
const manyEdges, fewBlocks = 3, 4

// conditional writes first an arm that is much the smaller. It often ends in a jump,
// and then the other needs no Else, so a row of early exits does not nest.
func (e *emitter) conditional(b, next cfg.Block) {
	succs := e.graph.Succs(b)
	sizes := [2]int32{e.armSize(b, succs[0]), e.armSize(b, succs[1])}
	first, afterFirst := 0, next
	switch {
	case succs[0] == next || succs[1] == next: // one arm is empty
		if succs[0] == next {
			first = 1
		}
		if e.spots[next].forwardEdges > manyEdges && sizes[first] > fewBlocks {
			first, afterFirst = 1-first, cfg.None
		}
	case 2*sizes[1] < sizes[0]:
		first = 1
	}
	e.write(If, b, first)
	e.later(task{(*emitter).secondArm, b, next, 1 - first})
	e.edge(task{block: b, next: afterFirst, index: first})
}

func (e *emitter) armSize(from, to cfg.Block) int32 {
	if e.isJump(from, to) {
		return 0
	}
	return e.spots[to].size
}

func (e *emitter) secondArm(t task) {
	switch e.steps[len(e.steps)-1].Op {
	case Return, Break, Continue:
		e.write(EndIf, cfg.None, 0)
	default:
		e.write(Else, cfg.None, 0)
		e.later(task{do: func(e *emitter, _ task) { e.write(EndIf, cfg.None, 0) }})
	}
	e.edge(t)
}

func (e *emitter) isJump(from, to cfg.Block) bool {
	return e.spots[to].follows || e.tree.Dominates(to, from)
}

// edge writes the taking of one edge, and its target too if that stands there.
func (e *emitter) edge(t task) {
	from, to := t.block, e.graph.Succs(t.block)[t.index]
	if _, isAdded := e.added[from]; !isAdded {
		e.write(Edge, from, t.index)
	}
	switch label := e.breakTo[to]; {
	case !e.isJump(from, to):
		e.later(task{(*emitter).subtree, to, t.next, 0})
	case to == t.next:
	case label != noLabel:
		e.needed[label] = true
		e.writeLabelled(Break, label)
	default:
		e.writeLabelled(Continue, e.loopOf[to])
	}
}

// withoutIdleScopes drops the scopes that no break names, and numbers the other labels anew.
func (e *emitter) withoutIdleScopes() []Step {
	numbers, count := make([]int, len(e.needed)), 0
	for label, isNeeded := range e.needed {
		numbers[label] = count
		if isNeeded {
			count++
		}
	}
	kept := e.steps[:0]
	for _, s := range e.steps {
		switch s.Op {
		case Loop, EndLoop, Scope, EndScope, Break, Continue:
			if !e.needed[s.Label] {
				continue
			}
			s.Label = numbers[s.Label]
		}
		kept = append(kept, s)
	}
	return kept
}
