package calls

import (
	"iter"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
)

// locals is a set of symbols whose every use can be seen. A member leaves when one turns up that cannot be followed.
type locals struct {
	members map[*llvm.Symbol]bool
	symbols []*llvm.Symbol // of the module
}

// localSymbols returns the accepted symbols of local linkage that only the bodies of functions name. It parses none.
func localSymbols(m *llvm.Module, accept func(*llvm.Symbol) bool) *locals {
	l := &locals{members: map[*llvm.Symbol]bool{}, symbols: m.Symbols()}
	assembly := wordsOfAssembly(m)
	for _, s := range l.symbols {
		if s.Linkage().IsLocal() && accept(s) && !assembly.mayName(s) {
			l.members[s] = true
		}
	}
	if len(l.members) == 0 {
		return l
	}
	l.drop(m.MetadataMentions())
	for _, s := range l.symbols {
		if s.Kind() != llvm.Function || s.IsDeclaration() {
			l.drop(s.Mentions())
		} else if personality := s.Personality(); personality != nil {
			l.drop(slices.Collect(personality.Mentions()))
		}
	}
	return l
}

func (l *locals) drop(symbols []*llvm.Symbol) {
	for _, s := range symbols {
		delete(l.members, s)
	}
}

func (l *locals) has(s *llvm.Symbol) bool { return l.members[s] }

// users yields the functions that name a member. It parses none for the sake of a member that has left.
func (l *locals) users() iter.Seq[*llvm.Func] {
	return func(yield func(*llvm.Func) bool) {
		for _, s := range l.symbols {
			switch {
			case len(l.members) == 0:
				return
			case !slices.ContainsFunc(s.Needs(), l.has):
			case s.Func() == nil, s.HasPrefixData(), s.Attrs().Has(llvm.Naked):
				l.drop(s.Needs())
			case !yield(s.Func()):
				return
			}
		}
	}
}

// eachUse calls visit with each operand in f that is a member, or a constant step from one.
func (l *locals) eachUse(f *llvm.Func, visit func(s *llvm.Symbol, user *llvm.Value, i int)) {
	f.ResolveVariables()
	for b := range f.Blocks() {
		for v := b.First(); v != nil; v = v.Next() {
			if v.Op().IsDebug() {
				continue
			}
			for i := range v.NumOperands() {
				s := v.Operand(i).Symbol()
				if s == nil && v.Operand(i).Op() == llvm.OtherConst {
					s = l.baseOf(v.Operand(i))
				}
				if s != nil && l.members[s] {
					visit(s, v, i)
				}
			}
		}
	}
}

// baseOf returns the symbol that a constant is an address in, or nil. Any other that the constant names leaves the set.
func (l *locals) baseOf(c *llvm.Value) (base *llvm.Symbol) {
	var expected *llvm.Symbol
	if c.Type().Kind() == llvm.PointerKind {
		expected = addr.Origin(c).Symbol()
	}
	for s := range c.Mentions() {
		if s == expected && base == nil {
			base = s
		} else {
			delete(l.members, s)
		}
	}
	return base
}
