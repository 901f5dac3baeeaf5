package audit

import (
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa"
)

func TestOnlyStaleAnalysesFail(t *testing.T) {
	g := cfg.New(2, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 1, To: 1})
	tree := dom.New(g)
	for _, source := range []*cfg.Graph{g, cfg.New(2, 0)} {
		its := dom.New(source)
		live, defs := ssa.NewLive(its), []cfg.Block{1}
		for name, err := range map[string]error{
			"tree":  Dominators(g, its.Idom),
			"post":  PostDominators(g, dom.NewPost(source)),
			"loops": Loops(tree, loop.New(its)),
			"phis":  Phis(tree, df.Track(its, 1)),
			"vars":  Variable(tree, live, live.AddVar(defs...), defs),
		} {
			if (err == nil) != (source == g) {
				t.Errorf("%s of the right graph (%v): %v", name, source == g, err)
			}
		}
	}
}
