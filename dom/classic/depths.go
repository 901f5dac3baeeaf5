package classic

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
)

// levels holds the depths that DBS and SGL steer by, and a queue of blocks that
// gives the deepest first.
type levels struct {
	depth []int32     // 1 for the entry, 0 if unreachable
	head  []cfg.Block // by depth: the first block of its bucket
	next  []cfg.Block // by block
	level int32       // no bucket below it is in use
	count int
	seen  marks.Set[cfg.Block]
}

func (l *levels) reset(g *cfg.Graph) {
	l.depth, l.next = filled(l.depth, g.Len(), 0), filled(l.next, g.Len(), cfg.None)
	l.head = filled(l.head, g.Len()+1, cfg.None)
	l.depth[g.Entry()] = 1
}

// start empties the set of seen blocks, and queues b.
func (l *levels) start(b cfg.Block) {
	l.seen.Clear(len(l.depth))
	l.level = l.depth[b]
	l.offer(b)
}

// offer queues b, which is no deeper than the last block taken, unless it has been seen.
func (l *levels) offer(b cfg.Block) {
	if l.seen.Add(b) {
		l.next[b], l.head[l.depth[b]] = l.head[l.depth[b]], b
		l.count++
	}
}

func (l *levels) takeDeepest() cfg.Block {
	for l.head[l.level] == cfg.None {
		l.level--
	}
	b := l.head[l.level]
	l.head[l.level] = l.next[b]
	l.count--
	return b
}

func (l *levels) nca(idom []cfg.Block, a, b cfg.Block) cfg.Block {
	for a != b {
		if l.depth[a] < l.depth[b] {
			a, b = b, a
		}
		a = idom[a]
	}
	return a
}

// isSupported reports whether y, which has lost its edge from x, is still
// reachable: by a predecessor that it does not dominate.
func (l *levels) isSupported(g *cfg.Graph, idom []cfg.Block, x, y cfg.Block) bool {
	if idom[y] != x {
		return true
	}
	for _, pred := range g.Preds(y) {
		if l.depth[pred] > 0 && l.nca(idom, pred, y) != y {
			return true
		}
	}
	return false
}

// subtree appends the blocks that y dominates, and returns the edges that leave them too.
func (l *levels) subtree(g *cfg.Graph, y cfg.Block, blocks []cfg.Block, exits []cfg.Edge) ([]cfg.Block, []cfg.Edge) {
	l.seen.Clear(len(l.depth))
	blocks = append(blocks, y)
	for i := 0; i < len(blocks); i++ {
		for _, w := range g.Succs(blocks[i]) {
			if l.depth[w] <= l.depth[y] && w != y {
				exits = append(exits, cfg.Edge{From: blocks[i], To: w})
			} else if w != y && l.seen.Add(w) {
				blocks = append(blocks, w)
			}
		}
	}
	return blocks, exits
}

// exitsOf appends the reachable successors of b.
func (l *levels) exitsOf(g *cfg.Graph, b cfg.Block, targets []cfg.Block) []cfg.Block {
	for _, w := range g.Succs(b) {
		if l.depth[w] > 0 {
			targets = append(targets, w)
		}
	}
	return targets
}

func (l *levels) isUnreachable(b cfg.Block) bool { return l.depth[b] == 0 }
