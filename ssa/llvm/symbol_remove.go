package llvm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// Remove removes symbols, and each comdat that they leave empty. If something
// that stays needs one of them, it removes none and says what does. Debug info that
// names one says poison instead, and a ThinLTO summary is dropped. Each call
// goes through the list of all symbols, so remove many with one.
func (m *Module) Remove(doomed ...*Symbol) error {
	m.requireWhole("Remove")
	for _, s := range doomed {
		require(s.mod == m && !s.removed, "Remove: the symbol is gone, or is of another module")
	}
	describers := m.parseDescribers()
	for _, s := range doomed {
		s.removed = true
	}
	if err := m.findDangling(); err != nil {
		for _, s := range doomed {
			s.removed = false
		}
		return err
	}
	for _, f := range describers {
		f.forgetRemoved()
	}
	for _, s := range doomed {
		s.forgetName()
		m.users.noteChange(s)
	}
	m.removeComdatsOf(doomed)
	return nil
}

// parseDescribers returns the functions that name some symbol only in debug records.
func (m *Module) parseDescribers() (funcs []*Func) {
	for _, s := range m.Symbols() {
		if len(s.Needs()) < len(s.Mentions()) && s.Func() != nil {
			funcs = append(funcs, s.Func())
		}
	}
	return funcs
}

// findDangling looks for a mention of a removed symbol.
func (m *Module) findDangling() error {
	for _, s := range m.Symbols() {
		held := s.Needs()
		if s.fn == nil { // a body that stays text cannot forget
			held = s.Mentions()
		}
		if i := slices.IndexFunc(held, (*Symbol).Removed); i >= 0 {
			return m.locate(fault.At(s.start, "%s cannot be removed: %s mentions it", held[i], s))
		}
	}
	for _, s := range m.MetadataMentions() {
		if s.removed {
			return m.locate(fault.At(s.start, "%s cannot be removed: metadata mentions it", s))
		}
	}
	return nil
}

// DropDefinition turns a function or a variable into an external declaration. A
// function with a block whose address is taken cannot be, and gives false.
func (s *Symbol) DropDefinition() bool {
	s.mod.requireWhole("DropDefinition")
	require(s.kind == Function || s.kind == GlobalVar, "DropDefinition: not a function or a variable")
	if len(s.taken) > 0 {
		return false
	}
	s.edit(func(h *header) {
		h.Linkage, h.Comdat = LinkageExternal, ""
		h.dropContents()
		h.bodyDropped = true
	})
	s.fn, s.problem = nil, nil
	return true
}

// Debug info describes a program, and must not change it. So it keeps no symbol
// alive, and when one is removed, debug info that named it says poison instead.

// forgetRemoved makes the debug records of f say poison for the symbols that have been removed.
func (f *Func) forgetRemoved() {
	for v := range f.Instrs() {
		if !v.op.IsDebug() {
			continue
		}
		for i, operand := range v.Operands() {
			if operand.namesRemoved() {
				v.SetOperand(i, f.Poison(operand.typ))
			}
		}
	}
}

func (v *Value) namesRemoved() (found bool) {
	v.eachGlobal(func(g *Value) { found = found || g.sym.removed })
	return found
}
