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
	// OperandChanged is also for a phi's entries, a switch's cases and all that [Value.SetCallSite]
	// replaces. For a new successor alone, follow [Func.Graph].
	OperandChanged
	FlagsChanged
)

// An Event is the coming, moving, changing or going of an instruction.
type Event struct {
	Kind  EventKind
	Instr *Value // once erased, it has only its ID, its Op and its type
	From  *Block // where it was, unless it is new; the block may have been removed
}

type followers struct {
	list      listeners.List[Event]
	pending   []Event
	delivered int // of pending
	held      int // the number of edits under way
}

// Follow arranges for follower to hear of each instruction that is inserted, moved,
// changed or erased, until stop is called. An edit of several steps is reported when it is
// complete, so the function and its analyses are whole. An instruction is then where the edit
// left it, which may be nowhere, and may be reported more than once. follower must not edit f.
func (f *Func) Follow(follower func(Event)) (stop func()) { return f.followers.list.Add(follower) }

func (f *Func) announce(kind EventKind, v *Value, from *Block) {
	if !f.followers.list.Empty() {
		f.followers.pending = append(f.followers.pending, Event{kind, v, from})
		f.deliver()
	}
}

// noteOperands reports a change in the middle of an edit, which must end with deliver.
func (v *Value) noteOperands() {
	if v.block != nil && !v.fn.followers.list.Empty() {
		v.fn.followers.pending = append(v.fn.followers.pending, Event{OperandChanged, v, v.block})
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
	q := &f.followers
	for q.held == 0 && len(q.pending) > 0 {
		event := q.pending[q.delivered]
		if q.delivered++; q.delivered == len(q.pending) { // the next edit reuses the memory
			q.pending, q.delivered = q.pending[:0], 0
		}
		q.list.Notify(event)
	}
}
