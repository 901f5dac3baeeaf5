package calls

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// GlobalDCE removes the symbols that nothing needs. It starts from those that
// another module may name, and reads only the text of what they reach.
func GlobalDCE(c *work.Context) {
	m := c.Module
	symbols := m.Symbols()
	live, comdats := make(map[*llvm.Symbol]bool, len(symbols)), map[string][]*llvm.Symbol{}
	var pending []*llvm.Symbol
	keep := func(symbols ...*llvm.Symbol) {
		for _, s := range symbols {
			if !live[s] {
				live[s], pending = true, append(pending, s)
			}
		}
	}
	for _, s := range symbols {
		if name := comdatOf(s); name != "" {
			comdats[name] = append(comdats[name], s)
		}
		if !isDiscardable(s) || m.InlineAsm() != "" && strings.Contains(m.InlineAsm(), s.Name()) {
			keep(s)
		}
	}
	keep(m.MetadataMentions()...)
	for len(pending) > 0 {
		s := slice.Pop(&pending)
		keep(s.Mentions()...)
		if name := comdatOf(s); name != "" { // the linker takes a comdat whole
			keep(comdats[name]...)
			delete(comdats, name)
		}
	}
	dead := slices.DeleteFunc(symbols, func(s *llvm.Symbol) bool { return live[s] })
	if err := m.Remove(dead...); err != nil {
		panic(err)
	}
	c.CountMany(work.SymbolRemoved, len(dead))
}

// comdatOf returns the comdat of s, which for an alias is that of its target.
func comdatOf(s *llvm.Symbol) string {
	const maxAliases = 16
	for i := 0; i < maxAliases && s.Kind() == llvm.Alias && len(s.Mentions()) == 1; i++ {
		s = s.Mentions()[0]
	}
	return s.Comdat()
}

func isDiscardable(s *llvm.Symbol) bool {
	switch s.Linkage() {
	case llvm.LinkagePrivate, llvm.LinkageInternal, llvm.LinkageLinkOnce, llvm.LinkageLinkOnceODR, llvm.LinkageAvailableExternally:
		return true
	}
	return s.IsDeclaration()
}

// EliminateAvailableExternally turns the definitions that were only there to be
// inlined or read into declarations.
func EliminateAvailableExternally(c *work.Context) {
	symbols := c.Module.Symbols()
	aliased := map[*llvm.Symbol]bool{} // an alias needs a definition
	for _, s := range symbols {
		if s.Kind() == llvm.Alias {
			for _, target := range s.Mentions() {
				aliased[target] = true
			}
		}
	}
	for _, s := range symbols {
		if s.Linkage() == llvm.LinkageAvailableExternally && s.Kind() <= llvm.GlobalVar && !aliased[s] && s.DropDefinition() {
			c.Count(work.SymbolRemoved)
		}
	}
}
