package llvm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A comdat is a group of symbols that the linker keeps or discards as one.
type comdat struct {
	name, selection string
	lead            int // the end of what precedes it in the source
	span                // in the source; empty for a new one
	edited, removed bool
}

var comdatSelections = []string{"any", "exactmatch", "largest", "nodeduplicate", "samesize"}

// comdats returns the comdats by name. C++ has thousands, which most runs never
// ask about, so the table is made on first need. Of two with one name, it has the first.
func (m *Module) comdats() map[string]*comdat {
	if m.comdatTable == nil {
		m.comdatTable = make(map[string]*comdat, len(m.parsedComdats))
		for _, c := range slices.Backward(m.parsedComdats) {
			m.comdatTable[c.name] = c
		}
	}
	return m.comdatTable
}

// repeatedComdat returns the first comdat of the source whose name an earlier one has, or nil.
func (m *Module) repeatedComdat() *comdat {
	for _, c := range m.parsedComdats {
		if m.comdats()[c.name] != c {
			return c
		}
	}
	return nil
}

// Comdat returns how the linker chooses among the comdats of this name, such as
// "any", or "" if the module has no such comdat.
func (m *Module) Comdat(name string) (selection string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if c := m.comdats()[name]; c != nil && !c.removed {
		return c.selection
	}
	return ""
}

// SetComdat adds a comdat, or changes its selection.
func (m *Module) SetComdat(name, selection string) {
	requireOneOf("selection of a comdat", selection, comdatSelections...)
	m.mu.Lock()
	defer m.mu.Unlock()
	c := m.comdats()[name]
	if c == nil {
		c = &comdat{name: name}
		m.comdats()[name] = c
	}
	require(!m.streaming || c.end == 0, "Transform cannot change a comdat of the source; use Open")
	c.selection = selection
	c.edited, c.removed = true, false
}

func (c *comdat) text() string { return "$" + spell.Name(c.name) + " = comdat " + c.selection }

// removeComdatsOf removes the comdats that only the given symbols were in.
func (m *Module) removeComdatsOf(removed []*Symbol) {
	if len(m.comdats()) == 0 {
		return
	}
	mark := func(symbols []*Symbol, gone bool) {
		for _, s := range symbols {
			if c := m.comdats()[s.Comdat()]; c != nil {
				c.removed = gone
			}
		}
	}
	mark(removed, true)
	mark(m.Symbols(), false)
}

// Comdat returns the name of the comdat that s is in, or "".
func (s *Symbol) Comdat() string {
	if h := s.decoded.Load(); h != nil {
		return h.Comdat
	}
	return s.skimmed.comdat
}
