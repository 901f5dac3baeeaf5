package llvm

// resolveAliases maps each alias to the symbol at the end of its chain, or to nil if
// its target is not computed from just one. An alias that leads into a cycle gets no entry.
//
// It is Kahn's topological sort: an alias is ready once the aliases that it names are.
func resolveAliases(symbols []*Symbol) map[*Symbol]*Symbol {
	var ready []*Symbol
	waitingFor, users := map[*Symbol]int{}, map[*Symbol][]*Symbol{}
	for _, s := range symbols {
		if s.kind != Alias {
			continue
		}
		for _, target := range s.Mentions() {
			if target.kind == Alias {
				waitingFor[s]++
				users[target] = append(users[target], s)
			}
		}
		if waitingFor[s] == 0 {
			ready = append(ready, s)
		}
	}
	ends := map[*Symbol]*Symbol{}
	for i := 0; i < len(ready); i++ {
		ends[ready[i]] = finalTarget(ready[i], ends)
		for _, user := range users[ready[i]] {
			waitingFor[user]--
			if waitingFor[user] == 0 {
				ready = append(ready, user)
			}
		}
	}
	return ends
}

// finalTarget returns the one symbol that an alias or an ifunc names, seen through aliases, or nil.
func finalTarget(s *Symbol, aliasEnds map[*Symbol]*Symbol) *Symbol {
	switch targets := s.Mentions(); {
	case len(targets) != 1:
		return nil
	case targets[0].kind == Alias:
		return aliasEnds[targets[0]]
	default:
		return targets[0]
	}
}

func (c *symbolCheck) aliasProblem() string {
	if c.kind != Alias {
		return ""
	}
	if target := c.h.init; target.typ.kind != PointerKind || target.op != Global && target.op != OtherConst {
		return "the target of an alias must be the address of a symbol, not " + target.excerpt()
	}
	if _, resolved := c.aliasEnds[c.Symbol]; !resolved {
		return "the alias leads into a cycle of aliases"
	}
	for _, target := range c.Mentions() {
		switch name := target.excerpt(); {
		case c.h.Linkage == LinkageAvailableExternally:
			if target.Linkage() != LinkageAvailableExternally {
				return "the alias is available_externally, so its target " + name + " must be too"
			}
		case target.isDefinedElsewhere():
			return "the target " + name + " of an alias must be defined in this module"
		case target.kind == Alias && target.Linkage().mayBeReplaced():
			return "the target " + name + " is a " + string(target.Linkage()) + " alias, which the linker may replace"
		}
	}
	return ""
}

func (c *symbolCheck) ifuncProblem() string {
	if c.kind != IFunc {
		return ""
	}
	switch resolver := finalTarget(c.Symbol, c.aliasEnds); {
	case resolver == nil || resolver.kind != Function:
		return "the resolver of an ifunc must be a function, not " + c.h.init.excerpt()
	case resolver.isDefinedElsewhere():
		return "the resolver " + resolver.excerpt() + " must be defined in this module"
	case resolver.Type().elem.kind != PointerKind:
		return "the resolver " + resolver.excerpt() + " must return a pointer"
	}
	return ""
}
