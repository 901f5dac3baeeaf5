package dom

import (
	"iter"
	"slices"

	"github.com/idom-go/idom/cfg"
)

// A PostTree is the live post-dominator tree of a graph.
//
// Block u post-dominates block v when every path from v to the exit passes
// through u. The exit is virtual: cfg.None stands for it, and the roots lead to
// it. There is one root in each strongly connected component that no edge
// leaves, its lowest-numbered block. So a block without successors is a root,
// and so is one block of each endless loop. Every block is in the tree, whether
// or not the entry reaches it.
//
// An edit that leaves a block as a dead end takes effect at the next query, so
// that wiring a block up costs the same in either order. Such a query writes,
// but under a lock, so goroutines may still share the tree between edits.
type PostTree struct {
	graph *cfg.Graph
	stop  func() // nil once closed
	stats Stats  // of the trees that long batches have replaced

	// The engine runs on the reversed graph. Its vertices have numbers of their
	// own, since the halves of a split block change places there.
	reversed *cfg.Graph
	tree     *Tree
	vertex   []cfg.Block // by block
	block    []cfg.Block // by vertex

	sinks   sinks
	pending pending
	journal postJournal
}

// exit is the entry of the reversed graph.
const exit cfg.Block = 0

// NewPost builds the post-dominator tree of g, and keeps it current until Close is called.
func NewPost(g *cfg.Graph) *PostTree {
	p := &PostTree{graph: g}
	p.stop = g.Follow(p.update)
	p.build()
	return p
}

// Close detaches the tree from its graph, after which it must not be used.
func (p *PostTree) Close() {
	if p.stop != nil {
		p.stop()
		p.stop = nil
		p.discardPending()
		p.release()
	}
}

func (p *PostTree) release() {
	p.tree.Close()
	p.reversed.Close()
}

// Graph returns the graph that the tree follows.
func (p *PostTree) Graph() *cfg.Graph { return p.graph }

// Stats returns the work done so far. A change of roots counts as updates too.
func (p *PostTree) Stats() Stats {
	p.catchUp()
	s := p.tree.Stats()
	return Stats{p.stats.Updates + s.Updates, p.stats.Builds + s.Builds, p.stats.Fallbacks + s.Fallbacks}
}

// Roots returns the blocks that lead straight to the exit, in increasing order.
func (p *PostTree) Roots() []cfg.Block {
	roots := p.toBlocks(slices.Clone(p.reversed.Succs(p.vertexOrExit(cfg.None))))
	slices.Sort(roots)
	return roots
}

// Ipdom returns the immediate post-dominator of b, or cfg.None if that is the exit.
func (p *PostTree) Ipdom(b cfg.Block) cfg.Block { return p.block[p.tree.idom[p.vertexOf(b)]] }

// PostDominates reports, in constant time, whether u post-dominates v.
// Every block post-dominates itself.
func (p *PostTree) PostDominates(u, v cfg.Block) bool {
	return p.tree.tour.dominates(p.vertexOf(u), p.vertexOf(v))
}

// StrictlyPostDominates reports whether u post-dominates v and is not v.
func (p *PostTree) StrictlyPostDominates(u, v cfg.Block) bool { return p.PostDominates(u, v) && u != v }

// NCA returns the nearest common post-dominator of u and v, or cfg.None if that is the exit.
func (p *PostTree) NCA(u, v cfg.Block) cfg.Block {
	return p.block[p.tree.nca(p.vertexOf(u), p.vertexOf(v))]
}

// Children yields the blocks whose Ipdom is b, which may be cfg.None, on the
// terms of [Tree.Children].
func (p *PostTree) Children(b cfg.Block) iter.Seq[cfg.Block] { return p.blocksOf((*Tree).Children, b) }

// Preorder yields the blocks that b post-dominates, each before its children.
// For cfg.None that is every block.
func (p *PostTree) Preorder(b cfg.Block) iter.Seq[cfg.Block] { return p.blocksOf((*Tree).Preorder, b) }

// Walk yields each block that b post-dominates twice, on the terms of
// [Tree.Walk]. For cfg.None that is every block; the exit itself is left out.
func (p *PostTree) Walk(b cfg.Block) iter.Seq2[cfg.Block, bool] {
	return func(yield func(cfg.Block, bool) bool) {
		root := p.vertexOrExit(b)
		for v, down := range p.tree.Walk(root) {
			if v != exit && !yield(p.block[v], down) {
				return
			}
			p.catchUp() // so that the walk notices an edit that waits
		}
	}
}

// AppendFrontier is [Tree.AppendFrontier] for post-dominance, with no top.
func (p *PostTree) AppendFrontier(dst []cfg.Block, b cfg.Block, known func(cfg.Block) bool) []cfg.Block {
	var knownVertex func(cfg.Block) bool
	if known != nil {
		knownVertex = func(v cfg.Block) bool { return known(p.block[v]) }
	}
	start := len(dst)
	dst = p.tree.AppendFrontier(dst, p.vertexOf(b), cfg.None, knownVertex)
	p.toBlocks(dst[start:])
	return dst
}

func (p *PostTree) blocksOf(walk func(*Tree, cfg.Block) iter.Seq[cfg.Block], b cfg.Block) iter.Seq[cfg.Block] {
	return func(yield func(cfg.Block) bool) {
		for v := range walk(p.tree, p.vertexOrExit(b)) {
			if v != exit && !yield(p.block[v]) {
				return
			}
			p.catchUp() // so that the walk notices an edit that waits
		}
	}
}

func (p *PostTree) toBlocks(vertices []cfg.Block) []cfg.Block {
	for i, v := range vertices {
		vertices[i] = p.block[v]
	}
	return vertices
}

func (p *PostTree) vertexOf(b cfg.Block) cfg.Block {
	p.mustHave(b)
	p.catchUp()
	return p.vertex[b]
}

func (p *PostTree) mustHave(b cfg.Block) { mustBeUsable(p.graph, b, p.stop == nil) }

func (p *PostTree) vertexOrExit(b cfg.Block) cfg.Block {
	if b != cfg.None {
		return p.vertexOf(b)
	}
	p.mustHave(p.graph.Entry())
	p.catchUp()
	return exit
}
