package df

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/slice"
)

// An insertion can only add phis and a deletion only take them away, and either
// starts at a block that has gained or lost a predecessor or has a new idom.

func (t *Tracked) update(e cfg.Edit, changes []dom.Change) {
	t.roles = slice.Extend(t.roles, t.tree.Graph().Len())
	switch e.Kind {
	case cfg.EdgeAdded:
		t.afterInsertion(e, changes)
	case cfg.EdgeRemoved:
		t.afterDeletion(e, changes)
	case cfg.BlocksMerged: // the two have the same frontier, and the second no phi
		if t.roles[e.To] != 0 {
			t.addHolder(e.From)
		}
		t.roles[e.From] |= t.roles[e.To]
		t.roles[e.To] = 0
	case cfg.BlockRemoved:
		t.roles[e.Block] = 0
	case cfg.Rewritten:
		t.restart()
	}
}

func (t *Tracked) restart() {
	for b := range t.phis {
		t.togglePhi(b)
	}
	for b, role := range t.roles {
		if role == 0 {
			continue
		}
		t.roles[b] = 0
		if heir := t.tree.Graph().Heir(cfg.Block(b)); heir != cfg.None {
			t.define(heir)
		}
	}
	t.placePhis()
}

func (t *Tracked) afterInsertion(e cfg.Edit, changes []dom.Change) {
	g := t.tree.Graph()
	t.placeIfNeeded(e.To, e.From)
	for _, c := range changes {
		if c.Old != cfg.None {
			t.placeIfNeeded(c.Block, g.Preds(c.Block)...)
			continue
		}
		if t.roles[c.Block] == defRole {
			t.queue.Push(c.Block)
		}
		for _, w := range g.Succs(c.Block) {
			if !t.tree.Dominates(e.To, w) { // an exit of the region that came alive
				t.placeIfNeeded(w, c.Block)
			}
		}
	}
	t.placePhis()
}

func (t *Tracked) afterDeletion(e cfg.Edit, changes []dom.Change) {
	if !t.tree.Reachable(e.From) {
		return
	}
	t.unchecked = append(t.unchecked, e.To)
	for _, c := range changes {
		if c.New != cfg.None {
			t.unchecked = append(t.unchecked, c.Block)
			continue
		}
		if t.roles[c.Block]&phiRole != 0 {
			t.togglePhi(c.Block)
		}
		t.unchecked = append(t.unchecked, t.tree.Graph().Succs(c.Block)...)
	}
	t.removePhis()
}

// placeIfNeeded gives w a phi if there is a reason above one of preds.
func (t *Tracked) placeIfNeeded(w cfg.Block, preds ...cfg.Block) {
	if t.roles[w]&phiRole == 0 && t.reasons(w, preds, func(cfg.Block) bool { return true }) {
		t.place(w)
	}
}

func (t *Tracked) define(b cfg.Block) {
	if t.roles[b] == 0 && t.tree.Reachable(b) {
		t.queue.Push(b)
	}
	t.addHolder(b)
	t.roles[b] |= defRole
}

func (t *Tracked) place(w cfg.Block) {
	if t.roles[w] == 0 {
		t.queue.Push(w)
		t.addHolder(w)
	}
	t.togglePhi(w)
}

// placePhis places phis in the frontiers of the queued blocks, and so on.
func (t *Tracked) placePhis() {
	accountedFor := func(b cfg.Block) bool { return t.roles[b] != 0 }
	for t.queue.Len() > 0 {
		t.frontier = t.tree.AppendFrontier(t.frontier[:0], t.queue.Pop(), cfg.None, accountedFor)
		for _, w := range t.frontier {
			if t.roles[w]&phiRole == 0 {
				t.place(w)
			}
		}
	}
}

// removePhis removes the unchecked phis whose reasons (see reasons.go) lead back
// to no definition, and then checks the phis in their frontiers.
func (t *Tracked) removePhis() {
	t.sure.Clear(len(t.roles))
	for len(t.unchecked) > 0 {
		w := slice.Pop(&t.unchecked)
		if t.roles[w]&phiRole == 0 || t.sure.Has(w) {
			continue
		}
		if t.reachesDef(w) {
			t.sure.Add(w)
			continue
		}
		for _, b := range t.group {
			t.togglePhi(b)
		}
		for _, b := range t.group {
			if t.roles[b] == 0 {
				t.unchecked = t.tree.AppendFrontier(t.unchecked, b, cfg.None, t.inGroup.Has)
			}
		}
	}
}

// reachesDef searches backward from w through the phis that are its reasons. If
// it meets no definition, group holds them all.
func (t *Tracked) reachesDef(w cfg.Block) bool {
	t.inGroup.Clear(len(t.roles))
	t.inGroup.Add(w)
	t.group = append(t.group[:0], w)
	suffices := func(b cfg.Block) bool {
		if t.inGroup.Add(b) {
			t.group = append(t.group, b)
		}
		return t.roles[b]&defRole != 0 || t.sure.Has(b)
	}
	for i := 0; i < len(t.group); i++ {
		if t.reasons(t.group[i], t.tree.Graph().Preds(t.group[i]), suffices) {
			return true
		}
	}
	return false
}
