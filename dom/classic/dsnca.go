package classic

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/semidom"
)

// DSNCA is dynamic Semi-NCA. While an edit leaves the depth-first tree valid, it
// recomputes only the semidominators up to the edge's target. An update that is
// not ruled out at once still takes linear time.
func DSNCA(g *cfg.Graph) Tree {
	d := &dsnca{}
	d.attach(g, d)
	return d
}

type dsnca struct {
	base
	search semidom.Search
}

func (d *dsnca) build() {
	d.forget()
	d.search.Explore(d.graph, d.graph.Len(), d.graph.Entry(), nil)
	d.recompute(int32(len(d.search.Vertices) - 1))
}

func (d *dsnca) recompute(last int32) {
	d.search.SemiNCA(last)
	d.adopt(&d.search)
}

// insert tests the paper's condition (1): the search would have taken the new
// edge if y is new to it, or came after x was finished.
func (d *dsnca) insert(x, y cfg.Block) {
	if w := d.search.Number(y); w < 0 || w > d.search.Vertices[d.search.Number(x)].Last {
		d.build()
	} else {
		d.recompute(w)
	}
}

// delete applies the paper's Lemma 3.1: only the edges from t(y), the
// depth-first parent, and from g(y), on the semidominator path, can matter.
func (d *dsnca) delete(x, y cfg.Block) {
	switch v, w := d.search.Number(x), d.search.Number(y); {
	case w == 0:
	case v == d.search.Vertices[w].Parent:
		d.build()
	case v == d.search.Vertices[w].Via:
		d.recompute(w)
	}
}
