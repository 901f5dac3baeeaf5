package cut

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/scc"
)

func (c *Cuts) build() {
	g := c.source
	edges := slices.Collect(g.Edges())
	c.graph = cfg.New(g.Len(), g.Entry(), edges...)
	c.graph.Follow(c.update)
	c.root = new(scc.Finder).OfGraph(g)
	c.secondRoot = make([]cfg.Block, g.Len())
	var roots, secondRoots []cfg.Block
	for b := range g.Blocks() {
		if c.root[b] == b {
			c.secondRoot[b] = c.neighbour(b)
			roots, secondRoots = append(roots, b), append(secondRoots, c.secondRoot[b])
		}
	}
	edges = slices.DeleteFunc(edges, func(e cfg.Edge) bool { return c.root[e.From] != c.root[e.To] })
	c.first, c.second = newView(g.Len(), roots, edges), newView(g.Len(), secondRoots, edges)
	c.first.onLoss(func(b cfg.Block) { c.lost = append(c.lost, b) })
}

// neighbour returns another block of root's component, or root if there is none.
func (c *Cuts) neighbour(root cfg.Block) cfg.Block {
	for _, succ := range c.graph.Succs(root) {
		if succ != root && c.root[succ] == root {
			return succ
		}
	}
	return root
}

// repeat makes an edit of the source on the copy, inserting before it deletes.
// A block that goes stays in the copy, without edges.
func (c *Cuts) repeat(e cfg.Edit) {
	g := c.graph
	handOver := func(from, to cfg.Block) {
		for _, succ := range c.source.Succs(to) {
			g.AddEdge(to, succ)
			g.RemoveEdge(from, succ)
		}
	}
	switch e.Kind {
	case cfg.EdgeAdded:
		g.AddEdge(e.From, e.To)
	case cfg.EdgeRemoved:
		g.RemoveEdge(e.From, e.To)
	case cfg.BlockAdded:
		g.AddBlock()
	case cfg.EdgeSplit:
		g.AddEdge(g.AddBlock(), e.To)
		g.AddEdge(e.From, e.Block)
		g.RemoveEdge(e.From, e.To)
	case cfg.BlockSplit:
		g.AddEdge(e.From, g.AddBlock())
		handOver(e.From, e.To)
	case cfg.BlocksMerged:
		handOver(e.To, e.From)
		g.RemoveEdge(e.From, e.To)
	case cfg.Rewritten:
		c.build()
	}
}

func (c *Cuts) update(e cfg.Edit) {
	switch {
	case e.Kind == cfg.BlockAdded:
		for _, w := range [...]*view{c.first, c.second} {
			w.forward.Graph().AddBlock()
			w.backward.Graph().AddBlock()
		}
		c.root, c.secondRoot = append(c.root, e.Block), append(c.secondRoot, cfg.None)
		c.addRoots(e.Block)
	case c.root[e.From] != c.root[e.To]:
		if e.Kind == cfg.EdgeAdded {
			c.join(e.From, e.To)
		}
	case e.Kind == cfg.EdgeAdded:
		c.editEdge(add, e.From, e.To)
	default:
		c.lost = c.lost[:0]
		c.editEdge(remove, e.From, e.To)
		if len(c.lost) > 0 {
			c.breakOff(slices.Compact(slices.Sorted(slices.Values(c.lost))))
		}
	}
}

func (c *Cuts) editEdge(do edit, u, v cfg.Block) {
	c.first.editEdge(do, u, v)
	c.second.editEdge(do, u, v)
}

func (c *Cuts) addRoots(root cfg.Block) {
	c.secondRoot[root] = c.neighbour(root)
	c.first.editRoot(add, root)
	c.second.editRoot(add, c.secondRoot[root])
}

// renewSecondRoot makes sure that root's component is seen from another of its blocks, if it has one.
func (c *Cuts) renewSecondRoot(root cfg.Block) {
	if old := c.secondRoot[root]; old == root || c.root[old] != root {
		c.secondRoot[root] = c.neighbour(root)
		c.second.editRoot(add, c.secondRoot[root])
		c.second.editRoot(remove, old)
	}
}

// breakOff gives the blocks that have left a component, which are sorted, components of their own.
func (c *Cuts) breakOff(blocks []cfg.Block) {
	old := c.root[blocks[0]]
	leaders := new(scc.Finder).Leaders(len(blocks), func(i cfg.Block) (succs []cfg.Block) {
		for _, succ := range c.graph.Succs(blocks[i]) {
			if j, found := slices.BinarySearch(blocks, succ); found {
				succs = append(succs, cfg.Block(j))
			}
		}
		return succs
	})
	for i, b := range blocks {
		c.root[b] = blocks[leaders[i]]
	}
	inner := c.first.forward.Graph()
	for _, b := range blocks {
		for _, succ := range slices.Clone(inner.Succs(vertex(b))) {
			if c.root[block(succ)] != c.root[b] {
				c.editEdge(remove, b, block(succ))
			}
		}
		for _, pred := range slices.Clone(inner.Preds(vertex(b))) {
			if c.root[block(pred)] != c.root[b] {
				c.editEdge(remove, block(pred), b)
			}
		}
	}
	c.renewSecondRoot(old)
	for _, b := range blocks {
		if c.root[b] == b {
			c.addRoots(b)
		}
	}
}

// join merges the components on the cycles that a new edge from u to v has closed, if any.
func (c *Cuts) join(u, v cfg.Block) {
	_, ahead := reach(v, c.graph.Succs, func(cfg.Block) bool { return true })
	if !ahead[u] {
		return
	}
	blocks, merged := reach(u, c.graph.Preds, func(b cfg.Block) bool { return ahead[b] })
	for _, b := range blocks {
		for _, succ := range c.graph.Succs(b) {
			if merged[succ] && c.root[succ] != c.root[b] {
				c.editEdge(add, b, succ)
			}
		}
	}
	root := c.root[v]
	for _, b := range blocks {
		if c.root[b] == b && b != root {
			c.first.editRoot(remove, b)
			c.second.editRoot(remove, c.secondRoot[b])
		}
		c.root[b] = root
	}
	c.renewSecondRoot(root)
}

// reach returns the blocks that from leads to through allowed ones, as a list and as a set.
func reach(from cfg.Block, next func(cfg.Block) []cfg.Block, allowed func(cfg.Block) bool) ([]cfg.Block, map[cfg.Block]bool) {
	list, set := []cfg.Block{from}, map[cfg.Block]bool{from: true}
	for i := 0; i < len(list); i++ {
		for _, b := range next(list[i]) {
			if !set[b] && allowed(b) {
				list, set[b] = append(list, b), true
			}
		}
	}
	return list, set
}
