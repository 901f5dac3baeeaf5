package link

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// maxJoined limits an appending variable, since zeroinitializer can stand for more elements than memory holds.
const maxJoined = 1 << 24

func isConstructorList(s *llvm.Symbol) bool {
	return s.Linkage() == llvm.LinkageAppending && (s.Name() == "llvm.global_ctors" || s.Name() == "llvm.global_dtors")
}

func isUsedList(s *llvm.Symbol) bool {
	return s.Linkage() == llvm.LinkageAppending && (s.Name() == "llvm.used" || s.Name() == "llvm.compiler.used")
}

// isList reports whether the entries of s go when the symbols in them go.
func isList(s *llvm.Symbol) bool { return isConstructorList(s) || isUsedList(s) }

// The fields of an entry in a list of constructors.
const (
	constructorField = 1
	keyField         = 2 // the constructor runs only if this module's definition of the key is the one that stays
)

// entriesOf returns the elements of an appending variable.
func entriesOf(s *llvm.Symbol) ([]*llvm.Value, error) {
	if s.Type().Len() > maxJoined {
		return nil, errorAt(s, "the appending variable %s has more than %d elements", s, maxJoined)
	}
	entries := make([]*llvm.Value, s.Type().Len())
	for i := range entries {
		if entries[i] = s.Initializer().Elem(i); entries[i] == nil {
			return nil, errorAt(s, "the appending variable %s must list its elements", s)
		}
	}
	return entries, nil
}

// isJoined reports whether s is an appending variable that is made anew, and not just copied.
func (l *linker) isJoined(s *llvm.Symbol) bool {
	g := l.globalOf(s)
	return g != nil && s.Linkage() == llvm.LinkageAppending && (len(g.symbols) > 1 || isList(s))
}

// survivors returns the entries of s that go into the output.
func (l *linker) survivors(s *llvm.Symbol) ([]*llvm.Value, error) {
	if s.IsDeclaration() {
		return nil, nil
	}
	isGone := func(c *llvm.Value) bool { return symbolIn(c) != nil && l.isGone(symbolIn(c)) }
	entries, err := entriesOf(s)
	switch {
	case isUsedList(s):
		entries = slices.DeleteFunc(entries, isGone)
	case isConstructorList(s):
		entries = slices.DeleteFunc(entries, func(entry *llvm.Value) bool {
			key := symbolIn(entry.Elem(keyField))
			hasLostKey := key != nil && l.fates[key] != kept
			return hasLostKey || isGone(entry.Elem(constructorField))
		})
	}
	return entries, err
}

func (l *linker) declareJoined(g *global) (*llvm.Symbol, error) {
	first := g.winner
	elem := l.importer(first).Type(first.Type().Elem(0))
	length := 0
	for _, s := range g.symbols {
		entries, err := l.survivors(s)
		switch {
		case err != nil:
			return nil, err
		case s.IsDeclaration():
		case l.importer(s).Type(s.Type().Elem(0)) != elem:
			return nil, errorAt(s, "the elements of %s have the type %s here, but %s at %s",
				s, s.Type().Elem(0), first.Type().Elem(0), first.Position())
		case placement(s) != placement(first):
			return nil, errorAt(s, "%s differs from that at %s in its section, its address space or in being constant",
				s, first.Position())
		}
		length += len(entries)
	}
	joined := l.out.NewGlobal(first.Name(), l.out.ArrayType(elem, length), nil)
	joined.SetProperties(first.Properties())
	return joined, nil
}

func placement(s *llvm.Symbol) llvm.Properties {
	p := s.Properties()
	if isList(s) { // which is never emitted
		return llvm.Properties{}
	}
	return llvm.Properties{Section: p.Section, AddrSpace: p.AddrSpace, Constant: p.Constant}
}

func (l *linker) concatenate(g *global) error {
	var all []*llvm.Value
	for _, s := range g.symbols {
		entries, err := l.survivors(s)
		if err == nil {
			entries, err = importConstants(l.importer(s), entries)
		}
		if err != nil {
			return err
		}
		all = append(all, entries...)
	}
	g.out.SetInitializer(g.out.Type().Aggregate(all...))
	g.out.SetProperties(l.mergedProperties(g))
	return nil
}

func importConstants(im *llvm.Importer, constants []*llvm.Value) (copies []*llvm.Value, err error) {
	copies = make([]*llvm.Value, len(constants))
	for i, c := range constants {
		if copies[i], err = im.Const(c); err != nil {
			return nil, err
		}
	}
	return copies, nil
}
