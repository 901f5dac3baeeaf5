package memory

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
)

type phiPlacement struct {
	tree    *dom.Tree
	tracked *df.Tracked
}

func placePhis(tree *dom.Tree, defining []cfg.Block) *phiPlacement {
	return &phiPlacement{tree, df.Track(tree, defining...)}
}

func (p *phiPlacement) close()               { p.tracked.Close() }
func (p *phiPlacement) has(b cfg.Block) bool { return p.tracked.NeedsPhi(b) }

func (p *phiPlacement) setDefines(b cfg.Block, defines bool) {
	if defines {
		p.tracked.AddDef(b)
	} else {
		p.tracked.RemoveDef(b)
	}
}

func (p *phiPlacement) above(b cfg.Block) cfg.Block {
	for b = p.tree.Idom(b); b != cfg.None && !p.tracked.IsDef(b) && !p.has(b); {
		b = p.tree.Idom(b)
	}
	return b
}
