package report

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/dom/structure"
	"github.com/idom-go/idom/internal/algo/slice"
)

// Structure reports a graph as nested loops, conditionals and switches.
func Structure(g *cfg.Graph) Report { return structured{g} }

// StepsOf structures a graph that has no analyses yet.
func StepsOf(g *cfg.Graph) []structure.Step {
	tree := dom.New(g)
	defer tree.Close()
	forest := loop.New(tree)
	defer forest.Close()
	return structure.Build(forest)
}

type structured struct{ graph *cfg.Graph }

func (r structured) fields() object { return object{{"steps", iter.Seq[object](r.steps)}} }

func (r structured) steps(yield func(object) bool) {
	for _, s := range StepsOf(r.graph) {
		o := object{{"op", s.Op.String()}}
		if s.Block != cfg.None {
			o.add("block", s.Block)
		}
		switch s.Op {
		case structure.Edge, structure.If:
			o.add("index", s.Index)
			o.add("to", r.graph.Succs(s.Block)[s.Index])
		case structure.Switch, structure.Case:
			o.add("index", s.Index)
		case structure.Set, structure.Dispatch:
			o.add("variable", s.Variable)
			o.add("index", s.Index)
		case structure.Loop, structure.EndLoop, structure.Scope, structure.EndScope, structure.Break, structure.Continue:
			o.add("label", s.Label)
		}
		if !yield(o) {
			return
		}
	}
}

// text structures a graph without parallel edges, so that cases with one body stand together.
func (r structured) text(p *page) {
	code := pseudoCode{page: p, depth: 1, ways: make([][]input.Way, r.graph.Len())}
	var edges []cfg.Edge
	for b := range r.graph.Blocks() {
		code.ways[b] = p.f.Ways(b)
		for _, way := range code.ways[b] {
			edges = append(edges, cfg.Edge{From: b, To: way.To})
		}
	}
	// Edges print nothing, and without them an empty arm is plain to see.
	steps := slices.DeleteFunc(StepsOf(cfg.New(r.graph.Len(), r.graph.Entry(), edges...)), func(s structure.Step) bool { return s.Op == structure.Edge })
	p.heading("structure")
	code.nameLabels(steps)
	for i, s := range steps {
		if s.Op != structure.Else || steps[i+1].Op != structure.EndIf {
			code.print(s)
		}
	}
}

type pseudoCode struct {
	*page
	ways     [][]input.Way
	depth    int
	labels   map[int]string // of the scopes, and of the loops that a jump has to name
	loops    []int          // the labels of those that are open
	switches []cfg.Block    // those that are open; cfg.None for a dispatch
}

func (c *pseudoCode) nameLabels(steps []structure.Step) {
	named := map[int]bool{}
	for _, s := range steps {
		c.followLoops(s)
		if (s.Op == structure.Break || s.Op == structure.Continue) && !c.isInnermostLoop(s.Label) {
			named[s.Label] = true
		}
	}
	c.labels = map[int]string{}
	for _, s := range steps {
		if (s.Op == structure.Loop || s.Op == structure.Scope) && named[s.Label] {
			c.labels[s.Label] = fmt.Sprint(" L", len(c.labels)+1)
		}
	}
}

func (c *pseudoCode) followLoops(s structure.Step) {
	switch s.Op {
	case structure.Loop:
		c.loops = append(c.loops, s.Label)
	case structure.EndLoop:
		slice.Pop(&c.loops)
	}
}

func (c *pseudoCode) isInnermostLoop(label int) bool {
	return len(c.loops) > 0 && c.loops[len(c.loops)-1] == label
}

func (c *pseudoCode) open(format string, args ...any) {
	c.line(c.depth, format+" {", args...)
	c.depth++
}

func (c *pseudoCode) print(s structure.Step) {
	c.followLoops(s)
	switch s.Op {
	case structure.Run:
		c.line(c.depth, "%s", c.name(s.Block))
	case structure.Return:
		c.line(c.depth, "return")
	case structure.If:
		c.open("if %s %s", c.name(s.Block), c.outcome(c.ways[s.Block][s.Index], c.ways[s.Block][1-s.Index]))
	case structure.Else:
		c.line(c.depth-1, "} else {")
	case structure.Switch:
		c.switches = append(c.switches, s.Block)
		c.open("switch %s", c.name(s.Block))
	case structure.Dispatch:
		c.switches = append(c.switches, cfg.None)
		c.open("switch next%d", s.Variable+1)
	case structure.Case:
		c.line(c.depth-1, "%s:", c.caseName(c.switches[len(c.switches)-1], s.Index))
	case structure.Set:
		c.line(c.depth, "next%d = %d", s.Variable+1, s.Index)
	case structure.Loop:
		c.open("loop%s", c.labels[s.Label])
	case structure.Scope:
		c.open("block%s", c.labels[s.Label])
	case structure.Break, structure.Continue:
		if c.isInnermostLoop(s.Label) {
			c.line(c.depth, "%s", s.Op)
		} else {
			c.line(c.depth, "%s%s", s.Op, c.labels[s.Label])
		}
	case structure.EndSwitch:
		slice.Pop(&c.switches)
		fallthrough
	case structure.EndIf, structure.EndLoop, structure.EndScope:
		c.depth--
		c.line(c.depth, "}")
	}
}

func (c *pseudoCode) outcome(way, other input.Way) string {
	switch {
	case len(way.Labels) == 0 && slices.Contains(other.Labels, "unwind"):
		return "does not unwind"
	case slices.Contains(way.Labels, "unwind"):
		return "unwinds"
	case len(way.Labels) == 0, slices.Contains(way.Labels, "default"):
		return "goes to " + c.name(way.To)
	}
	return "is " + strings.Join(way.Labels, " or ")
}

func (c *pseudoCode) caseName(b cfg.Block, index int) string {
	if b == cfg.None {
		return fmt.Sprint("case ", index)
	}
	switch way := c.ways[b][index]; {
	case slices.Contains(way.Labels, "default"):
		return "default"
	case len(way.Labels) == 0, way.Labels[0] == "unwind":
		return "to " + c.name(way.To)
	default:
		return "case " + strings.Join(way.Labels, ", ")
	}
}
