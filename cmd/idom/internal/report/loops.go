package report

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
)

type forest struct {
	*loop.Forest
	graph *cfg.Graph
}

// Loops reports the loop forest.
func Loops(g *cfg.Graph) Report { return forest{loop.New(dom.New(g)), g} }

func (f forest) fields() object {
	var loops []object
	index := map[*loop.Loop]any{nil: nil}
	for l := range f.All() {
		index[l] = len(loops)
		loops = append(loops, object{{"headers", l.Headers()}, {"natural", l.Natural()}, {"parent", index[l.Parent()]}, {"blocks", l.OwnBlocks()}})
	}
	return object{{"loops", loops}}
}

func (f forest) text(p *page) {
	p.heading("loops")
	exits := f.exits()
	if len(f.Outermost()) == 0 {
		p.line(1, "(none)")
	}
	for l := range f.All() {
		kind, depth := "loop", l.Depth()
		if !l.Natural() {
			kind = "irreducible loop"
		}
		p.line(depth, "%s at %s (%s)", kind, p.names(l.Headers(), ", "), p.f.BlockPosition(l.Header()))
		list := func(label string, blocks ...cfg.Block) {
			if len(blocks) > 0 && blocks[0] != cfg.None {
				p.line(min(depth+1, maxIndent), "%s: %s", label, p.names(blocks, ", "))
			}
		}
		list("blocks", l.OwnBlocks()...)
		list("preheader", l.Preheader())
		list("latches", l.Latches()...)
		list("exits", exits[l]...)
	}
}

// exits finds the exits of all loops at once. Asking each loop would take
// quadratic time in a deep nest.
func (f forest) exits() map[*loop.Loop][]cfg.Block {
	exits := map[*loop.Loop][]cfg.Block{}
	for target := range f.graph.Blocks() {
		for _, pred := range f.graph.Preds(target) {
			for l := f.Innermost(pred); l != nil && !l.Contains(target); l = l.Parent() {
				if known := exits[l]; len(known) > 0 && known[len(known)-1] == target {
					break // an earlier edge to target has covered this loop and those around it
				}
				exits[l] = append(exits[l], target)
			}
		}
	}
	return exits
}

// A Reducibility lists the irreducible loops of a function.
type Reducibility struct {
	tree   *dom.Tree
	cycles []*loop.Loop
}

// Reducible reports the irreducible loops. Its text is empty if there are none.
func Reducible(g *cfg.Graph) Reducibility {
	if g.Len() < 3 { // an irreducible loop has two entries, and a block before them
		return Reducibility{}
	}
	r := Reducibility{tree: dom.New(g)}
	if loops := loop.New(r.tree); loops.Reducible() {
		r.tree.Close()
	} else {
		r.cycles = slices.DeleteFunc(slices.Collect(loops.All()), (*loop.Loop).Natural)
	}
	return r
}

// Cycles returns the number of irreducible loops.
func (r Reducibility) Cycles() int { return len(r.cycles) }

func (r Reducibility) fields() object {
	var cycles []object
	for _, l := range r.cycles {
		cycles = append(cycles, object{{"entries", l.Entries()}, {"blocks", l.Blocks()}})
	}
	return object{{"reducible", len(cycles) == 0}, {"cycles", cycles}}
}

func (r Reducibility) text(p *page) {
	for _, l := range r.cycles {
		entries, blocks, edges := l.Entries(), l.Blocks(), l.EntryEdges()
		p.paragraph()
		p.line(0, "%s: irreducible loop in %s: %s, entered at %s",
			p.f.BlockPosition(entries[0]), p.f.Title(), Count(len(blocks), "block"), p.someNames(entries))
		for i, label := range []string{"one way in:", "another:   "} {
			e := edges[slices.IndexFunc(edges, func(e cfg.Edge) bool { return e.To == entries[i] })]
			way := p.path(r.entryPath(e))
			if at := p.f.BranchPosition(e); at != "" {
				way += " (" + at + ")"
			}
			p.line(1, "%s %s", label, way)
		}
		p.line(1, "blocks:     %s", p.someNames(blocks))
	}
}

// entryPath returns a shortest path that ends with e, from the idom of e's target.
// It searches backwards from e, and must meet the idom because that dominates
// e's source. The path cannot touch the loop that e enters: e's source would then
// be on a cycle with the loop, and so inside it.
func (r Reducibility) entryPath(e cfg.Edge) []cfg.Block {
	fork := r.tree.Idom(e.To)
	next := map[cfg.Block]cfg.Block{e.From: e.To}
	for queue := []cfg.Block{e.From}; queue[0] != fork; queue = queue[1:] {
		for _, pred := range r.tree.Graph().Preds(queue[0]) {
			if _, seen := next[pred]; !seen {
				next[pred] = queue[0]
				queue = append(queue, pred)
			}
		}
	}
	way := []cfg.Block{fork}
	for b := fork; b != e.From; b = next[b] {
		way = append(way, next[b])
	}
	return append(way, e.To)
}

func (p *page) path(way []cfg.Block) string {
	const ends = 3
	if len(way) <= 2*ends+1 {
		return p.names(way, " -> ")
	}
	return p.names(way[:ends], " -> ") + " -> ... -> " + p.names(way[len(way)-ends:], " -> ")
}
