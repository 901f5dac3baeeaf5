package ssa

import (
	"errors"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/flow"
	"github.com/idom-go/idom/internal/algo/arcs"
	"github.com/idom-go/idom/internal/algo/misuse"
	"github.com/idom-go/idom/internal/algo/worklist"
)

// Rules says what the instructions of some [Code] compute, for [Propagate]. Its functions may be
// called many times for one place, must not keep the slice, and must be monotone: from
// facts that cover more, they give a fact that covers no less, and take no fewer edges.
type Rules[Value comparable, Fact any] struct {
	_ struct{} // literals must name their fields, so that more can be added

	Lattice flow.Lattice[Fact]
	// Evaluate returns the fact of a value from those of its operands. An outside value has no operands. It is not
	// asked about a phi, except with no operands for the value that one in the entry block starts with.
	Evaluate func(v Value, operands []Fact) Fact
	// Takes reports whether a block with several successors may leave by the edge a. It gets the
	// facts of the operands of the block's last instruction. If it is nil, every edge may be taken.
	Takes func(a cfg.Arc, operands []Fact) bool
}

// Facts is what [Propagate] has found. It does not follow edits.
type Facts[Value comparable, Fact any] struct {
	bottom Fact
	ids    map[Value]id
	facts  []Fact // by id
	arcs   *arcs.Table
	taken  []bool // by the number of an edge
	runs   []bool // by block
}

// Of returns the fact that holds of v whenever it is computed. That is Bottom
// if it never is, and for a value that the code does not mention.
func (f *Facts[Value, Fact]) Of(v Value) Fact {
	if i, known := f.ids[v]; known {
		return f.facts[i]
	}
	return f.bottom
}

// CanRun reports whether control may reach b.
func (f *Facts[Value, Fact]) CanRun(b cfg.Block) bool {
	if uint(b) >= uint(len(f.runs)) {
		panic(misuse.MissingBlock(b))
	}
	return f.runs[b]
}

// CanTake reports whether control may take the edge a.
func (f *Facts[Value, Fact]) CanTake(a cfg.Arc) bool {
	return f.CanRun(a.From) && f.taken[f.arcs.Number(a)]
}

// Propagate finds a fact for each value, such as a constant or a range, together with the edges that
// cannot run. It is the sparse conditional propagation of Wegman and Zadeck: it assumes that no
// edge runs until the facts say that one may, and a phi joins only the inputs of such edges.
//
// A value is evaluated again only when the fact of an operand has grown. Widen is
// applied only to the phis of loop headers, for the inputs that come round the loop.
//
// A value has one fact wherever it is used. To learn from a test, as that i < 10 in a loop's
// body, begin that block with an instruction that copies i, and narrow the copy in Evaluate.
func Propagate[Value comparable, Fact any](tree *dom.Tree, code Code[Value], rules Rules[Value, Fact]) *Facts[Value, Fact] {
	if rules.Lattice.Join == nil || rules.Lattice.Equal == nil || rules.Evaluate == nil {
		panic(errors.New("ssa: Propagate needs Evaluate, and a lattice with Join and Equal"))
	}
	g := tree.Graph()
	p := propagation[Value, Fact]{Rules: rules, order: g.ReversePostorder()}
	p.numbering = number(g, p.order, code)
	p.start()
	for task := range p.pending.Drain {
		if i := p.tasks[task]; i >= 0 {
			p.evaluate(i)
		} else {
			p.branch(cfg.Block(^i))
		}
	}
	return p.result
}

// A propagation does its tasks in reverse postorder. So an operand has a fact before its user is evaluated.
type propagation[Value comparable, Fact any] struct {
	Rules[Value, Fact]
	*numbering[Value]
	result *Facts[Value, Fact]

	order   []cfg.Block
	place   []int32 // by block, in order
	tasks   []int32 // the instructions of each block, and then the complement of the block for its branch
	pending *worklist.Queue
	hasFact []bool // by instruction
	scratch []Fact
}

func (p *propagation[Value, Fact]) start() {
	g := p.graph
	p.result = &Facts[Value, Fact]{bottom: p.Lattice.Bottom, ids: p.ids, arcs: arcs.New(g)}
	p.result.facts = slices.Repeat([]Fact{p.Lattice.Bottom}, len(p.values))
	p.result.taken, p.result.runs = make([]bool, g.NumEdges()), make([]bool, g.Len())
	p.place, p.hasFact = make([]int32, g.Len()), make([]bool, p.instrs())
	p.tasks = make([]int32, 0, int(p.instrs())+len(p.order))
	for place, b := range p.order {
		p.place[b] = int32(place)
		for i := p.blocks[b].first; i < p.blocks[b].end; i++ {
			p.tasks = append(p.tasks, i)
		}
		p.tasks = append(p.tasks, ^int32(b))
	}
	p.pending = worklist.New(len(p.tasks))
	for outside := int(p.instrs()); outside < len(p.values); outside++ {
		p.result.facts[outside] = p.Evaluate(p.values[outside], nil)
	}
	for phi := p.blocks[g.Entry()].first; phi < p.blocks[g.Entry()].body; phi++ {
		p.offer(phi, p.Evaluate(p.values[phi], nil), false)
	}
	p.enter(g.Entry())
}

// schedule queues an instruction of b, or its branch if i is the end of the block.
func (p *propagation[Value, Fact]) schedule(b cfg.Block, i id) { p.pending.Add(int(i + p.place[b])) }

func (p *propagation[Value, Fact]) enter(b cfg.Block) {
	p.result.runs[b] = true
	for i := p.blocks[b].body; i <= p.blocks[b].end; i++ {
		p.schedule(b, i)
	}
}

// evaluate tells the users of a phi that its fact has grown, and finds the fact of any other instruction.
func (p *propagation[Value, Fact]) evaluate(i id) {
	if !p.isPhi(i) && !p.grow(i, p.Evaluate(p.values[i], p.operandFacts(i)), false) {
		return
	}
	for _, use := range p.usesOf(i) {
		switch b := p.home[use.user]; {
		case !p.result.runs[b]:
		case p.isPhi(use.user):
			if a := p.result.arcs.Into(b, int(use.index)); p.result.CanTake(a) {
				p.offer(use.user, p.result.facts[i], p.place[b] <= p.place[a.From])
			}
		case use.user == p.blocks[b].end-1:
			p.schedule(b, use.user+1)
			fallthrough
		default:
			p.schedule(b, use.user)
		}
	}
}

func (p *propagation[Value, Fact]) operandFacts(i id) []Fact {
	p.scratch = p.scratch[:0]
	for _, operand := range p.operandsOf(i) {
		p.scratch = append(p.scratch, p.result.facts[operand])
	}
	return p.scratch
}

// branch takes the edges out of b that have become possible.
func (p *propagation[Value, Fact]) branch(b cfg.Block) {
	succs := p.graph.Succs(b)
	chooses := len(succs) > 1 && p.Takes != nil
	var operands []Fact
	if x := p.blocks[b]; chooses && x.end > x.body {
		operands = p.operandFacts(x.end - 1)
	}
	for index, succ := range succs {
		a := cfg.Arc{From: b, Index: index}
		if p.result.CanTake(a) || chooses && !p.Takes(a, operands) {
			continue
		}
		p.result.taken[p.result.arcs.Number(a)] = true
		input := p.result.arcs.Input(a)
		for phi := p.blocks[succ].first; phi < p.blocks[succ].body; phi++ {
			p.offer(phi, p.result.facts[p.operandsOf(phi)[input]], p.place[succ] <= p.place[b])
		}
		if !p.result.runs[succ] {
			p.enter(succ)
		}
	}
}

// offer joins one input into a phi, so that a wide one is never read whole.
func (p *propagation[Value, Fact]) offer(phi id, fact Fact, closesCycle bool) {
	if p.grow(phi, fact, closesCycle) {
		p.schedule(p.home[phi], phi)
	}
}

// grow adds to the fact of an instruction, and reports whether that has changed it.
func (p *propagation[Value, Fact]) grow(i id, fact Fact, closesCycle bool) bool {
	if old := p.result.facts[i]; p.hasFact[i] {
		fact = p.Lattice.Join(old, fact)
		if p.Lattice.Equal(fact, old) {
			return false
		}
		if closesCycle && p.Lattice.Widen != nil {
			fact = p.Lattice.Widen(old, fact)
		}
	}
	p.result.facts[i], p.hasFact[i] = fact, true
	return true
}
