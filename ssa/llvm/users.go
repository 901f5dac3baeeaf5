package llvm

import (
	"maps"
	"slices"
	"sync"
)

// A userIndex is the inverse of [Symbol.Mentions]. It is brought up to date one
// changed symbol at a time, so that a pass may edit and ask in turn.
type userIndex struct {
	users   map[*Symbol]*userSet  // nil until it is first asked for
	counted map[*Symbol][]*Symbol // the mentions that users reflects

	mu      sync.Mutex // function passes add to changed
	changed []*Symbol
}

type userSet struct {
	members map[*Symbol]bool
	sorted  []*Symbol // nil after a change; a caller may still hold the old one
}

func (x *userIndex) noteChange(s *Symbol) {
	if x.users != nil {
		x.mu.Lock()
		defer x.mu.Unlock()
		x.changed = append(x.changed, s)
	}
}

func (x *userIndex) update(m *Module) {
	if x.users == nil {
		x.users, x.counted = map[*Symbol]*userSet{}, map[*Symbol][]*Symbol{}
		x.changed = m.Symbols()
	}
	for _, user := range x.changed {
		var now []*Symbol
		if !user.removed {
			now = user.Mentions()
		}
		if !slices.Equal(now, x.counted[user]) {
			x.recount(user, now)
		}
	}
	x.changed = nil
}

func (x *userIndex) recount(user *Symbol, mentions []*Symbol) {
	for _, used := range x.counted[user] {
		delete(x.users[used].members, user)
		x.users[used].sorted = nil
	}
	for _, used := range mentions {
		if x.users[used] == nil {
			x.users[used] = &userSet{members: map[*Symbol]bool{}}
		}
		x.users[used].members[user], x.users[used].sorted = true, nil
	}
	x.counted[user] = mentions
}

// MentionedBy returns the symbols that mention s, in the order of [Module.Symbols].
// The caller must not change the slice.
func (s *Symbol) MentionedBy() []*Symbol {
	m := s.mod
	require(!m.concurrent, "MentionedBy: other functions are being edited; ask in a module pass")
	m.users.update(m)
	set := m.users.users[s]
	if set == nil {
		return nil
	}
	if set.sorted == nil {
		set.sorted = inModuleOrder(slices.Collect(maps.Keys(set.members)))
	}
	return set.sorted
}

// Callers returns the calls and invokes that name s as their callee. It parses and
// searches the functions that mention s.
func (s *Symbol) Callers() (calls []*Value) {
	for _, user := range s.MentionedBy() {
		f := user.Func()
		if f == nil {
			continue
		}
		for v := range f.Instrs() {
			if v.op.IsCall() && v.Callee().sym == s {
				calls = append(calls, v)
			}
		}
	}
	return calls
}
