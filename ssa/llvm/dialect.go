package llvm

import (
	"slices"
	"strings"
)

// A Dialect is the oldest LLVM in whose manner a module is written. What a pass adds must be in
// that manner too. A later dialect is greater, and later releases may add more.
type Dialect uint8

// The dialects.
const (
	DialectLLVM14 Dialect = 14 // typed pointers, such as i8*
	DialectLLVM15 Dialect = 15 // opaque pointers, but readnone and its kin in place of memory(...)
	DialectLLVM16 Dialect = 16 // and every later LLVM
)

// Dialect works out the module's dialect from its pointers, its intrinsics and the compilers that
// it names. It goes through all symbols, so a pass asks once.
func (m *Module) Dialect() Dialect {
	switch {
	case m.typedPointers:
		return DialectLLVM14
	case slices.ContainsFunc(m.Symbols(), (*Symbol).isOldIntrinsic), m.isFromOldClang():
		return DialectLLVM15
	}
	return DialectLLVM16
}

func (s *Symbol) isOldIntrinsic() bool {
	isIntrinsic := s.kind == Function && s.hasIntrinsicName()
	return isIntrinsic && (s.FuncAttrs().Has("argmemonly") || s.FuncAttrs().Has("readnone"))
}

func (m *Module) isFromOldClang() bool {
	for _, ident := range m.namedNodes("llvm.ident") {
		for _, f := range m.node(ident).fields {
			text, _ := f.Value.(string)
			if strings.Contains(text, "clang version 14.") || strings.Contains(text, "clang version 15.") {
				return true
			}
		}
	}
	return false
}

// TypedPointers reports whether the module is in the dialect of LLVM 14, with types such as i8*.
func (m *Module) TypedPointers() bool { return m.typedPointers }

// pointerSource returns the name of the module that has settled which kind of
// pointers m has. If either kind would suit it, ok is false.
func (m *Module) pointerSource() (name string, ok bool) {
	if m.pointersFrom != nil {
		return *m.pointersFrom, true
	}
	hasNew := len(m.added) > 0 || slices.ContainsFunc(m.parsed, func(s *Symbol) bool {
		return s.isEdited() || s.fn != nil && s.fn.changed
	})
	return m.name, hasNew || firstPointer(m.src) != ""
}

// takePointers gives m the kind of pointers that another module has, unless it has the other kind.
func (m *Module) takePointers(from *Module) error {
	theirs, isSettled := from.pointerSource()
	if !isSettled {
		return nil
	}
	ours, isSettled := m.pointerSource()
	switch {
	case !isSettled:
		m.typedPointers, m.pointersFrom = from.typedPointers, &theirs
	case m.typedPointers != from.typedPointers:
		typed, opaque := ours, theirs
		if from.typedPointers {
			typed, opaque = theirs, ours
		}
		return &Error{File: theirs, Line: 1, Col: 1, Msg: "the dialects clash: " + typed +
			" has typed pointers, as LLVM 14 writes them, and " + opaque + " has opaque ones"}
	}
	return nil
}
