package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/listeners"
	"github.com/idom-go/idom/internal/algo/marks"
)

// A Change says that a block has a new immediate dominator. Old is cfg.None if
// the block is new or has just become reachable, and New is cfg.None if it is
// gone or has just become unreachable. [PostTree.Follow] says how it reads for
// post-dominators.
type Change struct{ Block, Old, New cfg.Block }

// Follow arranges for f to be called after each step of every edit, until stop
// is called. It receives the step and, once each, exactly the blocks whose idom
// the step changed. The slice is valid during the call only. f may ask the
// tree but must not edit the graph.
func (t *Tree) Follow(f func(cfg.Edit, []Change)) (stop func()) {
	t.mustHave(t.graph.Entry())
	if t.journal == nil {
		t.journal = new(journal)
	}
	marks.Grow(t.graph.Len(), &t.journal.recorded)
	return t.journal.followers.Add(func(e event) { f(e.edit, e.changes) })
}

type event struct {
	edit    cfg.Edit
	changes []Change
}

// A journal collects the changes of one update, if anyone wants them.
type journal struct {
	followers listeners.List[event]
	changes   []Change
	recorded  marks.Set[cfg.Block]
}

func (j *journal) wanted() bool { return j != nil && !j.followers.Empty() }

func (j *journal) begin(blocks int) {
	if j.wanted() {
		j.changes = j.changes[:0]
		j.recorded.Clear(blocks)
	}
}

// record notes b's idom before it is first overwritten.
func (t *Tree) record(b cfg.Block) {
	if j := t.journal; j.recorded.Add(b) {
		j.changes = append(j.changes, Change{Block: b, Old: t.idom[b]})
	}
}

func (t *Tree) publish(e cfg.Edit) {
	changes := t.journal.changes[:0]
	for _, c := range t.journal.changes {
		c.New = t.idom[c.Block]
		if c.New != c.Old {
			changes = append(changes, c)
		}
	}
	t.journal.followers.Notify(event{e, changes})
}
