package classic

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/semidom"
)

// DBS is the paper's depth-based search, which LLVM adopted. An insertion finds
// the affected blocks by their depths. A deletion that the test of DSNCA cannot
// rule out runs Semi-NCA on a subtree.
func DBS(g *cfg.Graph) Tree {
	d := &dbs{}
	d.attach(g, d)
	return d
}

type dbs struct {
	base
	levels
	search semidom.Search
	// critical has t(y) and g(y), the predecessors whose loss can matter. They
	// are None if the last change to y was an insertion's: then any can.
	critical [][2]cfg.Block

	blocks, targets []cfg.Block
	exits           []cfg.Edge
	scanned         []scan
}

// A scan is a block whose edges an insertion has looked at, and how far it rises.
type scan struct {
	block    cfg.Block
	rise     int32
	affected bool
}

func (d *dbs) build() {
	d.forget()
	d.reset(d.graph)
	d.critical = filled(d.critical, d.graph.Len(), [2]cfg.Block{})
	d.search.Explore(d.graph, d.graph.Len(), d.graph.Entry(), nil)
	d.solve()
}

// solve runs Semi-NCA on what has been explored, whose root has its depth.
func (d *dbs) solve() {
	vertices := d.search.Vertices
	d.search.SemiNCA(int32(len(vertices) - 1))
	d.adopt(&d.search)
	for _, v := range vertices[1:] {
		d.depth[v.Block] = d.depth[d.idom[v.Block]] + 1
		d.critical[v.Block] = [2]cfg.Block{vertices[v.Parent].Block, vertices[v.Via].Block}
	}
}

func (d *dbs) solveBelow(root cfg.Block) {
	floor := d.depth[root]
	d.search.Explore(d.graph, d.graph.Len(), root, func(b cfg.Block) bool { return d.depth[b] > floor })
	d.solve()
}

func (d *dbs) insert(x, y cfg.Block) {
	if d.reachable(y) {
		d.insertReachable(x, y)
		return
	}
	// The region that comes alive hangs under x, and its exits count as edges from x.
	d.search.Explore(d.graph, d.graph.Len(), y, d.isUnreachable)
	d.targets = d.targets[:0]
	for _, v := range d.search.Vertices {
		d.targets = d.exitsOf(d.graph, v.Block, d.targets)
	}
	d.setIdom(y, x)
	d.depth[y], d.critical[y] = d.depth[x]+1, [2]cfg.Block{x, x}
	d.solve()
	for _, w := range d.targets {
		d.insertReachable(x, w)
	}
}

// insertReachable follows the paper's Lemma 2.5. With z the nearest common
// dominator of x and y, v is affected if and only if it is deeper than a child of
// z, and y reaches it through blocks no shallower than v. By Lemma 2.4 it then
// becomes a child of z.
func (d *dbs) insertReachable(x, y cfg.Block) {
	z := d.nca(d.idom, x, y)
	floor := d.depth[z] + 1
	if d.depth[y] <= floor {
		return
	}
	d.scanned = d.scanned[:0]
	d.start(y)
	for d.count > 0 {
		v, first := d.takeDeepest(), len(d.scanned)
		rise := d.level - floor
		d.scanned = append(d.scanned, scan{v, rise, true})
		for i := first; i < len(d.scanned); i++ {
			for _, w := range d.graph.Succs(d.scanned[i].block) {
				if d.depth[w] > d.level {
					if d.seen.Add(w) {
						d.scanned = append(d.scanned, scan{w, rise, false})
					}
				} else if d.depth[w] > floor {
					d.offer(w)
				}
			}
		}
	}
	for _, s := range d.scanned {
		d.depth[s.block] -= s.rise
		if s.affected {
			d.setIdom(s.block, z)
			d.critical[s.block] = [2]cfg.Block{cfg.None, cfg.None}
		}
	}
}

func (d *dbs) delete(x, y cfg.Block) {
	switch critical := d.critical[y]; {
	case y == d.graph.Entry(), critical[0] != cfg.None && x != critical[0] && x != critical[1]:
	case d.isSupported(d.graph, d.idom, x, y):
		d.solveBelow(d.idom[y])
	default:
		d.deleteUnreachable(x, y)
	}
}

// deleteUnreachable drops y's subtree, and solves again from the idom of the
// shallowest block that the subtree led to, other than its own dominators. By
// Lemma 2.7 no block outside the subtree of that idom is affected.
func (d *dbs) deleteUnreachable(x, y cfg.Block) {
	d.blocks, d.exits = d.subtree(d.graph, y, d.blocks[:0], d.exits[:0])
	highest := cfg.None
	for _, e := range d.exits {
		if (highest == cfg.None || d.depth[e.To] < d.depth[highest]) && d.nca(d.idom, e.To, x) != e.To {
			highest = e.To
		}
	}
	for _, b := range d.blocks {
		d.setIdom(b, cfg.None)
		d.depth[b] = 0
	}
	if highest != cfg.None {
		d.solveBelow(d.idom[highest])
	}
}
