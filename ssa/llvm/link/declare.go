package link

import "github.com/idom-go/idom/ssa/llvm"

// declare gives each symbol its counterpart in the output, in the order of the inputs.
func (l *linker) declare() error {
	names, err := l.nameLocals()
	if err != nil {
		return err
	}
	for _, s := range l.symbols {
		if name, isLocal := names[s]; isLocal {
			l.copies[s] = l.importer(s).Declare(s, name)
		}
		if g := l.globalOf(s); g != nil && g.winner == s {
			if err := l.declareGlobal(g); err != nil {
				return err
			}
		}
	}
	for _, s := range l.symbols {
		g := l.globalOf(s)
		if g == nil || g.out == nil {
			continue
		}
		l.importer(s).Map(s, g.out)
		if isIntrinsic(s) && l.importer(s).Type(s.Type()) != g.out.Type() {
			return errorAt(s, "%s has the type %s here, but %s at %s; write both for one version of LLVM",
				s, s.Type(), g.winner.Type(), g.winner.Position())
		}
	}
	return nil
}

func (l *linker) declareGlobal(g *global) (err error) {
	switch s := g.winner; {
	case l.isJoined(s):
		g.out, err = l.declareJoined(g)
	case l.fates[s] == kept:
		g.out = l.importer(s).Declare(s, s.Name())
		l.copies[s] = g.out
	case g.isNeeded: // all of its definitions were discarded
		g.out = l.importer(s).Declare(s, s.Name())
	}
	return err
}

// nameLocals chooses the names of the symbols that are local in the output. Assembly does not follow a
// renaming, so a local that its own module's assembly names must keep its name, and no other may take such a name.
func (l *linker) nameLocals() (map[*llvm.Symbol]string, error) {
	names := map[*llvm.Symbol]string{}
	fixed := map[string]*llvm.Symbol{}
	for name, g := range l.globals {
		fixed[name] = g.winner
	}
	inAssembly := assemblyNames{}
	for _, m := range l.modules {
		inAssembly.addAll(l.assembly[m])
	}
	var movable []*llvm.Symbol
	for _, s := range l.symbols {
		endsLocal := l.fates[s] == salvaged || l.fates[s] == kept && isLocal(s)
		if !endsLocal {
			continue
		}
		switch name := s.Name(); {
		case s.IsUnnamed() || !isLocal(s) || !l.assembly[s.Module()].mayName(name):
			movable = append(movable, s)
		case fixed[name] != nil:
			return nil, errorAt(s, "the local %s cannot be renamed, since assembly names it, but %s has that name too",
				s, fixed[name].Position())
		default:
			fixed[name] = s
			names[s] = name
		}
	}
	free := namer{}
	isFixed := func(name string) bool { return fixed[name] != nil || inAssembly[name] }
	// First those that can keep their names, so that no new name displaces one of them.
	for _, s := range movable {
		if name := s.Name(); !s.IsUnnamed() && !free.has(name) && !isFixed(name) {
			names[s] = free.fresh(name, isFixed)
		}
	}
	for _, s := range movable {
		switch {
		case s.IsUnnamed():
			names[s] = free.fresh("unnamed", isFixed)
		case names[s] == "":
			names[s] = free.fresh(s.Name(), isFixed)
		}
	}
	return names, nil
}
