package llvm

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
)

// Graph returns the control-flow graph, in which a block goes by its
// [Block.ID]. It is built on the first call and follows every edit of the
// function from then on. The caller must not edit the graph itself, nor expect
// its successors in the order of [Block.Succ].
func (f *Func) Graph() *cfg.Graph {
	if f.graph == nil {
		f.graph = f.buildGraph()
	}
	return f.graph
}

func (f *Func) buildGraph() *cfg.Graph {
	edges := f.mem.edges[:0]
	for b := range f.Blocks() {
		for _, succ := range b.Succs() {
			edges = append(edges, cfg.Edge{From: b.id, To: succ.id})
		}
	}
	f.mem.edges = edges
	g := cfg.New(f.NumBlocks(), f.first.id, edges...)
	for id, b := range f.mem.byID {
		if b == nil {
			g.RemoveBlock(cfg.Block(id))
		}
	}
	return g
}

// Dom returns the dominator tree of [Func.Graph]. It is built on the first call
// and is always current.
func (f *Func) Dom() *dom.Tree {
	if f.tree == nil {
		f.tree = dom.New(f.Graph())
	}
	return f.tree
}

// HasDom reports whether the tree has been built, by the caller or by the parser's checks.
func (f *Func) HasDom() bool { return f.tree != nil }

// PostDom returns the post-dominator tree of [Func.Graph]. It is built on the
// first call and is always current.
func (f *Func) PostDom() *dom.PostTree {
	if f.postTree == nil {
		f.postTree = dom.NewPost(f.Graph())
	}
	return f.postTree
}

// HasPostDom reports whether the post-dominator tree is being kept.
func (f *Func) HasPostDom() bool { return f.postTree != nil }

// DropPostDom closes the post-dominator tree, so that edits no longer pay for it.
// The next call of [Func.PostDom] builds another.
func (f *Func) DropPostDom() {
	if f.postTree != nil {
		f.dropped.PostDom = addStats(f.dropped.PostDom, f.postTree.Stats())
		f.postTree.Close()
		f.postTree = nil
	}
}

// Loops returns the loop forest of [Func.Graph]. It is built on the first call
// and is always current. A pass may drop it, so ask again after running one.
func (f *Func) Loops() *loop.Forest {
	if f.forest == nil {
		f.forest = loop.New(f.Dom())
	}
	return f.forest
}

// DropLoops closes the loop forest before edits that would cost it more than a
// new one. That counts as a fallback. The next call of [Func.Loops] builds another.
func (f *Func) DropLoops() {
	if f.forest != nil {
		f.dropped.Loops = addStats(f.dropped.Loops, f.forest.Stats())
		f.dropped.Loops.Fallbacks++
		f.forest.Close()
		f.forest = nil
	}
}

// An Analysis is a live analysis from outside this package, which a function keeps beside its own.
type Analysis interface {
	// Verify compares the analysis with a fresh one, for [Func.Verify].
	Verify() error
	// Close stops it following the function, for [Func.DropAnalyses].
	Close()
}

// AnalysisOf returns f's analysis of type A, which build makes if f has none. The
// analysis keeps itself current, as with [Func.Follow], until [Func.DropAnalyses].
func AnalysisOf[A Analysis](f *Func, build func(*Func) A) A {
	for _, other := range f.others {
		if a, ok := other.(A); ok {
			return a
		}
	}
	a := build(f)
	f.others = append(f.others, a)
	f.dropped.Others++
	return a
}

// CacheOf returns the module's one T, which starts as the zero value, and in which an
// analysis may keep what it has decoded. The type is the key, so use an unexported one.
// All functions share it, so it needs a lock of its own, and should hold no value or
// block of a function: see [Walk.ReuseMemory].
func CacheOf[T any](m *Module) *T {
	key := (*T)(nil)
	cache, ok := m.caches.Load(key)
	if !ok {
		cache, _ = m.caches.LoadOrStore(key, new(T))
	}
	return cache.(*T)
}

// DropAnalyses closes the graph and every analysis, and leaves their memory to other
// functions. None of them may be used afterwards, though asking builds new ones.
func (f *Func) DropAnalyses() {
	f.dropped = f.Stats()
	for _, a := range f.others {
		a.Close()
	}
	f.others = nil
	if f.forest != nil {
		f.forest.Close()
	}
	if f.postTree != nil {
		f.postTree.Close()
	}
	if f.tree != nil {
		f.tree.Close()
	}
	if f.graph != nil {
		f.graph.Close()
	}
	f.forest, f.postTree = nil, nil
	f.tree, f.graph = nil, nil
}

// Stats is the work of a function's analyses, dropped ones included.
type Stats struct {
	Dom, PostDom, Loops dom.Stats
	Others              int // the builds of every other [Analysis], such as Memory SSA
}

// Stats returns the work that the analyses have done so far.
func (f *Func) Stats() Stats {
	s := f.dropped
	if f.tree != nil {
		s.Dom = addStats(s.Dom, f.tree.Stats())
	}
	if f.postTree != nil {
		s.PostDom = addStats(s.PostDom, f.postTree.Stats())
	}
	if f.forest != nil {
		s.Loops = addStats(s.Loops, f.forest.Stats())
	}
	return s
}

func addStats(a, b dom.Stats) dom.Stats {
	return dom.Stats{Updates: a.Updates + b.Updates, Builds: a.Builds + b.Builds, Fallbacks: a.Fallbacks + b.Fallbacks}
}

// Dominates reports whether every path from the entry to other passes through b.
func (b *Block) Dominates(other *Block) bool { return b.fn.Dom().Dominates(b.id, other.id) }
