package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/listeners"
)

// Follow arranges for f to be called after each step of every edit, until stop
// is called, on the terms of [Tree.Follow]. It receives the step and, once each,
// exactly the blocks whose Ipdom the step changed.
//
// In a Change, cfg.None stands for the exit, and also for the Old of a new block
// and the New of one that is gone. So a block that comes or goes as a child of
// the exit is no change: the step itself tells of it.
//
// While the tree has a follower no edit waits for a query, so it is cheaper to
// give a new block its successor before its predecessor. The first follower
// costs time and memory in proportion to the number of blocks.
func (p *PostTree) Follow(f func(cfg.Edit, []Change)) (stop func()) {
	p.mustHave(p.graph.Entry())
	j := &p.journal
	if !j.wanted() {
		p.catchUp()
		j.reported = j.reported[:0]
		for b := range cfg.Block(len(p.vertex)) {
			j.reported = append(j.reported, p.ipdomOrNone(b))
		}
		p.followEngine()
	}
	remove := j.followers.Add(func(e event) { f(e.edit, e.changes) })
	return func() {
		remove()
		if !j.wanted() {
			j.stopEngine()
		}
	}
}

// A postJournal collects the changes of one step. That step may be several edits
// of the reversed graph, and may give a vertex to another block. So the engine's
// changes only say where to look, and a table holds what followers last heard.
type postJournal struct {
	followers  listeners.List[event]
	stopEngine func()
	touched    []cfg.Block // vertices whose idom the engine has changed in this step
	reported   []cfg.Block // by block: its ipdom after the last step
	changes    []Change
}

func (j *postJournal) wanted() bool { return !j.followers.Empty() }

// followEngine starts to note the changes in the tree of the reversed graph.
func (p *PostTree) followEngine() {
	j := &p.journal
	j.touched = j.touched[:0]
	j.stopEngine = p.tree.Follow(func(_ cfg.Edit, changes []Change) {
		for _, c := range changes {
			j.touched = append(j.touched, c.Block)
		}
	})
}

// publish tells the followers of the step e, which the tree has just applied.
func (p *PostTree) publish(e cfg.Edit) {
	j := &p.journal
	j.changes = j.changes[:0]
	for len(j.reported) < len(p.vertex) {
		j.reported = append(j.reported, cfg.None)
	}
	switch e.Kind {
	case cfg.Rewritten: // the engine's tree is a new one
		p.followEngine()
		for b := range cfg.Block(len(p.vertex)) {
			p.recordIfChanged(b)
		}
	case cfg.BlockSplit, cfg.BlocksMerged: // a vertex has passed from one to the other
		p.recordIfChanged(e.From)
		p.recordIfChanged(e.To)
	}
	for _, v := range j.touched {
		p.recordIfChanged(p.block[v])
	}
	j.touched = j.touched[:0]
	j.followers.Notify(event{e, j.changes})
}

func (p *PostTree) recordIfChanged(b cfg.Block) {
	j := &p.journal
	if ipdom := p.ipdomOrNone(b); ipdom != j.reported[b] {
		j.changes = append(j.changes, Change{Block: b, Old: j.reported[b], New: ipdom})
		j.reported[b] = ipdom
	}
}

// ipdomOrNone is Ipdom for a block that may have been removed.
func (p *PostTree) ipdomOrNone(b cfg.Block) cfg.Block {
	if !p.graph.Has(b) {
		return cfg.None
	}
	return p.block[p.tree.idom[p.vertex[b]]]
}
