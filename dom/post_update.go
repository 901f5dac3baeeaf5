package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/scc"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A sink is a strongly connected component that no edge leaves. Knowing each
// one exactly would cost its size at every deletion inside an endless loop. So
// a root has a closure instead: a superset of its sink that no edge leaves, in
// which the root is the lowest block. It is computed afresh only when the root may
// have to change. Each computation has a new generation number, which empties the
// old closure without a visit to its blocks.
type sinks struct {
	members     []membership // by block
	current     []uint64     // by block: the generation of its closure, or 0 if it is no root
	generations uint64
	work        []cfg.Block
	steps       int // blocks that walks have visited, by which the tests pin the cost
}

// A membership puts a block in a root's closure, as long as the generation is current.
type membership struct {
	root       cfg.Block
	generation uint64
}

func (s *sinks) isRoot(b cfg.Block) bool { return s.current[b] != 0 }

// owner returns the root whose closure holds b, or None.
func (s *sinks) owner(b cfg.Block) cfg.Block {
	if c := s.members[b]; c.generation != 0 && s.current[c.root] == c.generation {
		return c.root
	}
	return cfg.None
}

// next takes the next vertex of a walk, and counts the step.
func (s *sinks) next() cfg.Block {
	s.steps++
	return slice.Pop(&s.work)
}

func (p *PostTree) build() {
	g, n := p.graph, p.graph.Len()
	p.vertex, p.block = make([]cfg.Block, n), make([]cfg.Block, n+1)
	p.sinks = sinks{members: make([]membership, n), current: make([]uint64, n), generations: 1}
	p.block[exit] = cfg.None
	for b := range cfg.Block(n) {
		p.bind(b, b+1)
	}

	leaders := new(scc.Finder).OfGraph(g)
	edges, leaks := make([]cfg.Edge, 0, g.NumEdges()+1), make([]bool, n)
	for u := range g.Blocks() {
		for _, v := range g.Succs(u) {
			edges = append(edges, cfg.Edge{From: p.vertex[v], To: p.vertex[u]})
			leaks[leaders[u]] = leaks[leaders[u]] || leaders[v] != leaders[u]
		}
	}
	for b := range g.Blocks() {
		if root := leaders[b]; !leaks[root] {
			p.sinks.members[b], p.sinks.current[root] = membership{root, 1}, 1
			if root == b {
				edges = append(edges, cfg.Edge{From: exit, To: p.vertex[b]})
			}
		}
	}
	p.reversed = cfg.New(n+1, exit, edges...)
	p.tree = New(p.reversed)
}

// bind makes v the vertex of b in the reversed graph.
func (p *PostTree) bind(b, v cfg.Block) {
	if int(b) == len(p.vertex) {
		p.vertex = append(p.vertex, v)
		p.sinks.members, p.sinks.current = append(p.sinks.members, membership{}), append(p.sinks.current, 0)
	}
	if int(v) == len(p.block) {
		p.block = append(p.block, b)
	}
	p.vertex[b], p.block[v] = v, b
}

// update repeats an edit on the reversed graph. A new root is linked before an
// old way to the exit goes, so no block is ever cut off.
//
// Since some edits wait, the steps below read the reversed graph, never p.graph.
func (p *PostTree) update(e cfg.Edit) {
	switch e.Kind {
	case cfg.EdgeAdded, cfg.EdgeRemoved:
		p.editEdge(e)
	case cfg.EdgeSplit:
		p.catchUp()
		p.bind(e.Block, p.reversed.SplitEdge(p.vertex[e.To], p.vertex[e.From]))
		p.sinks.members[e.Block] = p.sinks.members[e.From]
	case cfg.BlockSplit:
		p.catchUp()
		p.splitBlock(e.From, e.To)
	case cfg.BlocksMerged:
		p.catchUp()
		p.mergeBlocks(e.From, e.To)
	case cfg.BlockAdded:
		p.bind(e.Block, p.reversed.AddBlock())
		p.addRoot(e.Block)
	case cfg.BlockRemoved:
		p.catchUp()
		p.reversed.RemoveBlock(p.vertex[e.Block])
		p.sinks.current[e.Block] = 0
	case cfg.Rewritten:
		p.discardPending()
		p.stats = p.Stats()
		p.release()
		p.build()
	}
	if p.journal.wanted() {
		p.publish(e)
	}
}

func (p *PostTree) addEdge(u, v cfg.Block) {
	p.reversed.AddEdge(p.vertex[v], p.vertex[u])
	root := p.sinks.owner(u)
	if root == cfg.None {
		return
	}
	// The closure that holds u must now hold v too. If that brings in a lower
	// block or a way out, the root may have to change.
	lowest := p.extendClosure(root, v)
	if lowest != root {
		p.reviseRoot(root)
	}
}

func (p *PostTree) removeEdge(u, v cfg.Block) {
	if p.tree.idom[p.vertex[u]] != p.vertex[v] || p.escapesWithout(u, v) {
		p.reversed.RemoveEdge(p.vertex[v], p.vertex[u])
		return
	}
	// That was u's last way out, so what it reaches is a new sink.
	former := p.sinks.owner(u)
	if former != cfg.None && p.shrinkClosure(former, u) {
		former = cfg.None
	}
	p.addRoot(u)
	p.reversed.RemoveEdge(p.vertex[v], p.vertex[u])
	if former != cfg.None {
		p.reviseRoot(former)
	}
	p.reviseRoot(u)
}

// escapesWithout reports whether u has an edge to a block that it does not
// post-dominate, besides one edge to v.
func (p *PostTree) escapesWithout(u, v cfg.Block) bool {
	skipped := false
	for _, w := range p.reversed.Preds(p.vertex[u]) {
		if w == p.vertex[v] && !skipped {
			skipped = true
		} else if !p.tree.tour.dominates(p.vertex[u], w) {
			return true
		}
	}
	return false
}

// shrinkClosure takes u, and all that leads to it, out of root's closure, which
// thus stays closed. If root itself leads to u, it reports false, and the caller
// must compute the closure afresh. A block leaves only as often as it has joined,
// so cutting off a dead part of an endless loop does not cost the loop's size.
func (p *PostTree) shrinkClosure(root, u cfg.Block) bool {
	s := &p.sinks
	s.work = append(s.work[:0], p.vertex[u])
	for len(s.work) > 0 {
		b := p.block[s.next()]
		if b == root {
			return false
		}
		if s.owner(b) == root {
			s.members[b] = membership{}
			s.work = append(s.work, p.reversed.Succs(p.vertex[b])...)
		}
	}
	return true
}

// splitBlock follows the split of b. In the reversed graph the tail comes first,
// so it takes over the old vertex, and b gets the new one.
func (p *PostTree) splitBlock(b, tail cfg.Block) {
	first := p.vertex[b]
	p.bind(b, p.reversed.SplitBlock(first))
	p.bind(tail, first)
	p.sinks.members[tail] = p.sinks.members[b]
	switch {
	case !p.sinks.isRoot(b):
	case len(p.reversed.Preds(first)) == 1: // the exit alone: tail has no successors
		p.sinks.current[b] = 0
		p.resetClosure(tail)
	default:
		p.reversed.RedirectEdge(exit, p.vertex[tail], p.vertex[b])
	}
}

func (p *PostTree) mergeBlocks(a, b cfg.Block) {
	if p.sinks.isRoot(a) {
		p.reversed.RedirectEdge(exit, p.vertex[a], p.vertex[b])
	}
	p.reversed.MergeBlocks(p.vertex[b], p.vertex[a])
	p.bind(a, p.vertex[b])
	if p.sinks.isRoot(b) {
		p.sinks.current[b] = 0
		p.reviseRoot(a)
	}
}

func (p *PostTree) addRoot(b cfg.Block) {
	p.reversed.AddEdge(exit, p.vertex[b])
	p.resetClosure(b)
}

// reviseRoot makes the roots right again around one that is linked to the exit.
// It stays, is replaced by a lower block of its sink, or goes if it is in none.
func (p *PostTree) reviseRoot(root cfg.Block) {
	lowest := p.resetClosure(root)
	if lowest == root {
		return
	}
	p.sinks.current[root] = 0
	if lowest == cfg.None {
		p.reversed.RemoveEdge(exit, p.vertex[root])
		return
	}
	p.reversed.RedirectEdge(exit, p.vertex[root], p.vertex[lowest])
	p.resetClosure(lowest)
}

// resetClosure gives root a new closure, all that it reaches, and returns what
// extendClosure does.
func (p *PostTree) resetClosure(root cfg.Block) (lowest cfg.Block) {
	p.sinks.generations++
	p.sinks.current[root] = p.sinks.generations
	return p.extendClosure(root, root)
}

// extendClosure adds what start reaches to root's closure, and returns the lowest
// block in it. It returns None instead if it finds a way to another root.
func (p *PostTree) extendClosure(root, start cfg.Block) (lowest cfg.Block) {
	s, mine := &p.sinks, membership{root, p.sinks.current[root]}
	lowest = root
	s.work = append(s.work[:0], p.vertex[start])
	for len(s.work) > 0 {
		v := s.next()
		b := p.block[v]
		if v == exit || s.members[b] == mine {
			continue
		}
		if !p.tree.tour.dominates(p.vertex[root], v) {
			return cfg.None
		}
		s.members[b], lowest = mine, min(lowest, b)
		s.work = append(s.work, p.reversed.Preds(v)...)
	}
	return lowest
}
