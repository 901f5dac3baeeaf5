package report

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A tree is a dominator or post-dominator tree.
type tree struct {
	title, key  string
	top         string      // the line above the blocks without a parent, if any
	blocks      []cfg.Block // in the tree
	unreachable []cfg.Block // not in the tree
	parent      func(cfg.Block) cfg.Block
}

func splitByReach(t *dom.Tree) (reachable, unreachable []cfg.Block) {
	for b := range t.Graph().Blocks() {
		if t.Reachable(b) {
			reachable = append(reachable, b)
		} else {
			unreachable = append(unreachable, b)
		}
	}
	return reachable, unreachable
}

// Dominators reports the dominator tree.
func Dominators(g *cfg.Graph) Report {
	t := dom.New(g)
	reachable, unreachable := splitByReach(t)
	return tree{"dominator tree", "idom", "", reachable, unreachable, t.Idom}
}

// PostDominators reports the post-dominator tree.
func PostDominators(g *cfg.Graph) Report {
	return tree{"post-dominator tree", "ipdom", "(exit)", slices.Collect(g.Blocks()), nil, dom.NewPost(g).Ipdom}
}

func (t tree) fields() object {
	parents := make(object, 0, len(t.blocks))
	for _, b := range t.blocks {
		parents.add(b, t.parent(b))
	}
	return object{{t.key, parents}}
}

func (t tree) text(p *page) {
	p.heading(t.title)
	children := make([][]cfg.Block, 1+p.f.Graph.Len()) // by 1 + the parent
	for _, b := range t.blocks {
		children[1+t.parent(b)] = append(children[1+t.parent(b)], b)
	}
	margin := 0
	if t.top != "" {
		margin++
		p.line(margin, "%s", t.top)
	}
	// A tree can be as deep as the graph is large, so the walk keeps its own stack:
	// for each level, the children that are still to be printed.
	for stack := [][]cfg.Block{children[0]}; len(stack) > 0; {
		siblings := slice.Pop(&stack)
		if len(siblings) == 0 {
			continue
		}
		b := siblings[0]
		stack = append(stack, siblings[1:])
		p.line(margin+len(stack), "%s", p.name(b))
		stack = append(stack, children[1+b])
	}
	if len(t.unreachable) > 0 {
		p.line(1, "(unreachable: %s)", p.someNames(t.unreachable))
	}
}

// A relation gives some blocks a set of blocks each.
type relation struct {
	title, key, verb string
	blocks           []cfg.Block
	sets             [][]cfg.Block // by block
}

// Frontiers reports the dominance frontier of each reachable block.
func Frontiers(g *cfg.Graph) Report {
	t := dom.New(g)
	reachable, _ := splitByReach(t)
	return relation{"dominance frontiers", "df", ":", reachable, df.All(t)}
}

// ControlDependence reports what each reachable branching block controls.
func ControlDependence(g *cfg.Graph) Report {
	r := relation{title: "control dependence", key: "controls", verb: " controls", sets: make([][]cfg.Block, g.Len())}
	reachable, _ := splitByReach(dom.New(g))
	post := dom.NewPost(g)
	for _, b := range reachable {
		r.sets[b] = df.Controls(post, b)
		if len(r.sets[b]) > 0 {
			r.blocks = append(r.blocks, b)
		}
	}
	return r
}

func (r relation) fields() object {
	sets := make(object, 0, len(r.blocks))
	for _, b := range r.blocks {
		sets.add(b, r.sets[b])
	}
	return object{{r.key, sets}}
}

func (r relation) text(p *page) {
	p.heading(r.title)
	empty := true
	for _, b := range r.blocks {
		if len(r.sets[b]) > 0 {
			p.line(1, "%s%s %s", p.name(b), r.verb, p.names(r.sets[b], ", "))
			empty = false
		}
	}
	if empty {
		p.line(1, "(none)")
	}
}
