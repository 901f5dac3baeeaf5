package graphfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
)

// A draft is a graph that has been read but has not been given its entry.
type draft struct {
	Graph
	stated cfg.Block // the entry that the file's compiler marks, or None
}

// chooseEntries gives each draft its entry and adds it to the file.
func (r *reader) chooseEntries() error {
	if r.opts.Entry != "" && !slices.ContainsFunc(r.drafts, func(d *draft) bool { return d.find(r.opts.Entry) != cfg.None }) {
		return r.missingEntry()
	}
	for _, d := range r.drafts {
		entry := d.find(r.opts.Entry)
		if entry == cfg.None && r.opts.Entry != "" {
			r.notef(fileStart, "%s has no vertex %q, so -entry does not apply to it", d.title(), r.opts.Entry)
		}
		if entry == cfg.None {
			entry = d.stated
		}
		if entry == cfg.None {
			r.guessEntry(d)
		} else {
			d.startAt(entry)
		}
		r.file.Graphs = append(r.file.Graphs, &d.Graph)
	}
	return nil
}

func (r *reader) missingEntry() error {
	for _, d := range r.drafts {
		for b, label := range d.Labels {
			if label == qualifiedLabel(r.opts.Entry, d.Names[b]) {
				return r.errorf(fileStart, "the label %q is ambiguous; give -entry the ID of a vertex, such as %q", r.opts.Entry, d.Names[b])
			}
		}
	}
	return r.errorf(fileStart, "the graph has no vertex %q to be its entry", r.opts.Entry)
}

// guessEntry starts the graph at the first vertex that reaches all others. If
// there is none, it takes the vertex called "entry", or else the first.
func (r *reader) guessEntry(d *draft) {
	d.startAt(0)
	if countUnreachable(d.CFG, 0) == 0 {
		return
	}
	if root := lastSearchRoot(d.CFG); countUnreachable(d.CFG, root) == 0 {
		which := "the only vertex that reaches"
		if slices.ContainsFunc(d.CFG.Preds(root), func(pred cfg.Block) bool { return pred != root }) {
			which = "the first of several vertices that reach"
		}
		d.startAt(root)
		r.notef(d.placeOf(root), "the entry of %s is taken to be %.40q, %s all others; -entry names another", d.title(), d.label(root), which)
		return
	}
	entry := d.calledEntry()
	if entry != 0 {
		d.startAt(entry)
	}
	r.notef(d.placeOf(entry), "the entry of %s is taken to be %.40q, which leaves %d of %d vertices unreachable; -entry names another",
		d.title(), d.label(entry), countUnreachable(d.CFG, entry), len(d.Names))
}

// lastSearchRoot searches from each vertex that no earlier search has reached,
// and returns where the last search began. If any vertices reach all others, this
// is the first of them: only they can reach it, and its search leaves nothing over.
func lastSearchRoot(g *cfg.Graph) (root cfg.Block) {
	reached := make([]bool, g.Len())
	for b := range g.Blocks() {
		if !reached[b] {
			root = b
			markReachable(g, b, reached)
		}
	}
	return root
}

func countUnreachable(g *cfg.Graph, from cfg.Block) int {
	return g.Len() - markReachable(g, from, make([]bool, g.Len()))
}

// markReachable marks the vertices that from reaches through unmarked ones, and counts them.
func markReachable(g *cfg.Graph, from cfg.Block, reached []bool) int {
	reached[from] = true
	queue := []cfg.Block{from}
	for i := 0; i < len(queue); i++ {
		for _, succ := range g.Succs(queue[i]) {
			if !reached[succ] {
				reached[succ] = true
				queue = append(queue, succ)
			}
		}
	}
	return len(queue)
}

func (d *draft) startAt(entry cfg.Block) { d.CFG = cfg.New(len(d.Names), entry, d.Edges...) }

// find returns the vertex with the given name, or else with that label, or None.
func (d *draft) find(name string) cfg.Block {
	if name != "" {
		for _, names := range [][]string{d.Names, d.Labels} {
			if i := slices.Index(names, name); i >= 0 {
				return cfg.Block(i)
			}
		}
	}
	return cfg.None
}

// calledEntry returns the vertex called "entry", in any case, or else the first.
func (d *draft) calledEntry() cfg.Block {
	for b := range d.CFG.Blocks() {
		if strings.EqualFold(d.Names[b], "entry") || strings.EqualFold(d.label(b), "entry") {
			return b
		}
	}
	return 0
}

func (d *draft) label(b cfg.Block) string {
	if d.Labels == nil {
		return d.Names[b]
	}
	return d.Labels[b]
}

func (d *draft) placeOf(b cfg.Block) place { return place{cmp.Or(d.Lines[b], 1), 1} }

// title returns how messages refer to the graph.
func (g *Graph) title() string {
	if g.Name == "" {
		return "the graph"
	}
	return fmt.Sprintf("graph %.60q", g.Name)
}
