package link

import (
	"maps"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

const noDeduplicate = "nodeduplicate"

// A comdat is one module's group of symbols of some name.
type comdat struct {
	name, selection string
	members         []*llvm.Symbol
	key             *llvm.Symbol // the variable whose data stands for it, or nil
}

// chooseComdats discards all comdats of each name but one.
func (l *linker) chooseComdats() error {
	chosen := map[string]*comdat{}
	for _, m := range l.modules {
		members := comdatsOf(m)
		known := objects{}
		for _, name := range slices.Sorted(maps.Keys(members)) {
			c := &comdat{name, m.Comdat(name), members[name], known.variableNamed(m, name)}
			held := chosen[name]
			if held == nil {
				chosen[name] = c
				continue
			}
			winner, loser, err := l.contest(held, c)
			if err != nil {
				return err
			}
			chosen[name] = winner
			if loser != nil {
				l.discard(loser.members...)
			}
		}
	}
	return nil
}

func (l *linker) discard(symbols ...*llvm.Symbol) {
	for _, s := range symbols {
		l.fates[s] = lost
		l.discarded[s] = true
	}
}

// contest chooses between two comdats of one name. There is no loser if both stay.
func (l *linker) contest(held, c *comdat) (winner, loser *comdat, err error) {
	here, there := c.members[0], held.members[0].Position()
	isLoose := func(c *comdat) bool { return c.selection == "any" || c.selection == "largest" }
	switch {
	case held.selection != c.selection && isLoose(held) && isLoose(c): // as COFF's linkers allow
		held.selection, c.selection = "largest", "largest"
		l.out.SetComdat(c.name, "largest")
	case held.selection != c.selection:
		return nil, nil, errorAt(here, "the comdat $%s has the selection %s here, but %s at %s",
			c.name, c.selection, held.selection, there)
	case c.selection == "any":
		return held, c, nil
	case c.selection == noDeduplicate:
		return held, nil, nil
	}
	a, b := held.key, c.key
	switch {
	case a == nil || b == nil:
		return nil, nil, errorAt(here, "the comdat $%s, which is also at %s, needs a variable of its name for %s",
			c.name, there, c.selection)
	case c.selection == "largest" && sizeOf(b) > sizeOf(a):
		return c, held, nil
	case c.selection == "samesize" && sizeOf(b) != sizeOf(a):
		return nil, nil, errorAt(b, "the comdat $%s is samesize, but has %d bytes here and %d at %s",
			c.name, sizeOf(b), sizeOf(a), a.Position())
	case c.selection == "exactmatch" && (sizeOf(b) != sizeOf(a) || contentOf(a, nil) != contentOf(b, nil)):
		return nil, nil, errorAt(b, "the comdat $%s is exactmatch, but differs from that at %s", c.name, a.Position())
	}
	return held, c, nil
}

// variableNamed returns the defined variable that has a name, or is behind the alias of that name, or else nil.
func (known objects) variableNamed(m *llvm.Module, name string) *llvm.Symbol {
	s := m.Lookup(name)
	if s == nil {
		return nil
	}
	if s = known.behind(s); s.Kind() != llvm.GlobalVar || s.IsDeclaration() {
		return nil
	}
	return s
}

func sizeOf(variable *llvm.Symbol) uint64 {
	if !variable.Type().Sized() {
		return 0
	}
	return variable.Module().Layout().Size(variable.Type())
}
