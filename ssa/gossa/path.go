package gossa

import (
	"fmt"
	"go/token"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/flow"
)

// Avoid says where a path may not go. The zero Avoid allows everything.
type Avoid struct {
	_ struct{} // literals must name their fields, so that more can be added

	// Instr reports whether the path may neither pass instr nor end there.
	Instr func(instr ssa.Instruction) bool
	// Edge reports whether the path may not take e.
	Edge func(e Edge) bool
}

// A Path is a way from one instruction to another. It follows edges, and does not know that
// two tests of one condition agree.
type Path struct {
	From  ssa.Instruction // nil for the start of the function
	Edges []Edge
	To    ssa.Instruction

	f *Func
}

// Path returns a path with the fewest edges from one instruction to another, or nil if there is none.
// It starts just after from, so the path from an instruction to itself goes round a loop.
// If from is nil, it starts before the function's first instruction.
func (f *Func) Path(from, to ssa.Instruction, avoid Avoid) *Path {
	f.place(to) // which panics if it is of another function
	return f.PathToAny(from, func(instr ssa.Instruction) bool { return instr == to }, avoid)
}

// PathToExit is [Func.Path] to the nearest return, or panic or call that never returns,
// unless the options ignore those.
func (f *Func) PathToExit(from ssa.Instruction, avoid Avoid) *Path {
	return f.PathToAny(from, f.isExit, avoid)
}

// PathToAny is [Func.Path] to the nearest instruction that isGoal accepts.
func (f *Func) PathToAny(from ssa.Instruction, isGoal func(ssa.Instruction) bool, avoid Avoid) *Path {
	s := search{f: f, start: f.graph.Entry(), isGoal: isGoal, avoid: avoid}
	next := 0
	if from != nil {
		index, runs := f.place(from)
		if !runs {
			return nil
		}
		s.start, next = f.ID(from.Block()), index+1
	}
	arcs, to := s.shortest(f.running(s.start)[next:])
	if to == nil {
		return nil
	}
	return f.pathOf(from, arcs, to)
}

func (f *Func) pathOf(from ssa.Instruction, arcs []cfg.Arc, to ssa.Instruction) *Path {
	p := &Path{From: from, To: to, f: f}
	for _, a := range arcs {
		p.Edges = append(p.Edges, f.Edge(a))
	}
	return p
}

type search struct {
	f      *Func
	start  cfg.Block
	isGoal func(ssa.Instruction) bool
	avoid  Avoid
}

// scan goes through instrs as far as the first that is a goal or is avoided.
func (s *search) scan(instrs []ssa.Instruction) (goal ssa.Instruction, isBlocked bool) {
	for _, instr := range instrs {
		if s.avoid.Instr != nil && s.avoid.Instr(instr) {
			return nil, true
		}
		if s.isGoal(instr) {
			return instr, false
		}
	}
	return nil, false
}

func (s *search) avoidsArc(a cfg.Arc) bool { return s.avoid.Edge != nil && s.avoid.Edge(s.f.Edge(a)) }

// shortest finds a path that begins with rest, the end of the first block.
func (s *search) shortest(rest []ssa.Instruction) (arcs []cfg.Arc, to ssa.Instruction) {
	if goal, isBlocked := s.scan(rest); goal != nil || isBlocked {
		return nil, goal
	}
	// The first block may be entered again, for the part before rest, but a search of blocks never
	// returns to its start. So this one looks an edge ahead, and ends at the block before the goal.
	g := s.f.graph
	var last cfg.Arc
	blocked := map[cfg.Block]bool{} // has each block that was scanned
	leadsToGoal := func(b cfg.Block) bool {
		for i, succ := range g.Succs(b) {
			last = cfg.Arc{From: b, Index: i}
			if _, isScanned := blocked[succ]; isScanned || s.avoidsArc(last) {
				continue
			}
			if to, blocked[succ] = s.scan(s.f.running(succ)); to != nil {
				return true
			}
		}
		return false
	}
	avoid := flow.Avoid{Block: func(b cfg.Block) bool { return blocked[b] }, Arc: s.avoidsArc}
	arcs, _ = flow.PathToAny(g, s.start, leadsToGoal, avoid)
	return append(arcs, last), to
}

// A Step is one line of the account of a path.
type Step struct {
	Pos  token.Pos
	Text string
}

// Steps tells the path to a person: each test of the source that it passes, as [Edge.String] has
// it, and last "return", "panic" or "here". They suit the Related of an analysis.Diagnostic.
func (p *Path) Steps() (steps []Step) {
	if p == nil {
		return nil
	}
	f := p.owner()
	for _, e := range p.Edges {
		if e.Cond != nil && f.source().tested[e.From.Index] != nil {
			steps = append(steps, Step{e.Pos(), e.String()})
		}
	}
	end := Step{f.Pos(p.To), "here"}
	switch p.To.(type) {
	case *ssa.Return:
		end.Text = "return"
	case *ssa.Panic:
		end.Text = "panic"
	}
	return append(steps, end)
}

func (p *Path) owner() *Func {
	if p.f == nil && p.To == nil {
		panic("gossa: the Path has no To")
	}
	return ownerOf(p.f, p.To.Block())
}

// String returns the steps on one line: "err != nil: true (line 7), return (line 8)".
func (p *Path) String() string {
	if p == nil {
		return "no path"
	}
	var parts []string
	for _, step := range p.Steps() {
		parts = append(parts, fmt.Sprintf("%s (line %d)", step.Text, p.To.Parent().Prog.Fset.Position(step.Pos).Line))
	}
	return strings.Join(parts, ", ")
}
