package llvm

import "github.com/idom-go/idom/internal/algo/listeners"

// An EventKind says what happened to an instruction. Later releases may add more,
// so a follower should ignore a kind that it does not know.
type EventKind uint8

// The kinds of events.
const (
	Inserted EventKind = iota
	Moved
	Erased
)

// An Event is the coming, moving or going of an instruction.
type Event struct {
	Kind  EventKind
	Instr *Value // once erased, it has only its ID, its Op and its type
	From  *Block // where it was, unless it is new; the block may have been removed
}

type followers struct {
	list    listeners.List[Event]
	pending []Event
	held    int // the number of edits under way
}

// Follow arranges for follower to hear of each instruction that is inserted, moved
// or erased, until stop is called. An edit of several steps is reported when it is
// complete, so the function and its analyses are whole. An instruction
// is then where the edit left it, which may be nowhere. follower must not edit f.
func (f *Func) Follow(follower func(Event)) (stop func()) { return f.followers.list.Add(follower) }

func (f *Func) announce(kind EventKind, v *Value, from *Block) {
	if !f.followers.list.Empty() {
		f.followers.pending = append(f.followers.pending, Event{kind, v, from})
		f.deliver()
	}
}

// holdEvents keeps events back until the function that it returns is called.
func (f *Func) holdEvents() (release func()) {
	if f.followers.list.Empty() {
		return func() {}
	}
	f.followers.held++
	return func() {
		f.followers.held--
		f.deliver()
	}
}

func (f *Func) deliver() {
	for f.followers.held == 0 && len(f.followers.pending) > 0 {
		event := f.followers.pending[0]
		f.followers.pending = f.followers.pending[1:]
		f.followers.list.Notify(event)
	}
}
