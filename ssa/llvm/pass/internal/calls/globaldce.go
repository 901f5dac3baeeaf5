package calls

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// GlobalDCE removes the symbols that nothing needs. It starts from those that
// another module may name, and reads only the text of what they reach.
func GlobalDCE(c *work.Context) {
	m := c.Module
	symbols := m.Symbols()
	live := make(map[*llvm.Symbol]bool, len(symbols))
	comdats := sharedComdats(m, symbols)
	assembly := wordsOfAssembly(m)
	var pending []*llvm.Symbol
	keep := func(symbols ...*llvm.Symbol) {
		for _, s := range symbols {
			if !live[s] {
				live[s], pending = true, append(pending, s)
			}
		}
	}
	for _, s := range symbols {
		if !isDiscardable(s) || assembly.mayName(s) {
			keep(s)
		}
	}
	keep(m.MetadataMentions()...)
	for len(pending) > 0 {
		reached := pending
		pending = nil
		findMentions(reached)
		for _, s := range reached {
			keep(s.Needs()...)
			if len(s.Needs()) < len(s.Mentions()) && s.Func() == nil { // its debug records cannot be changed
				keep(s.Mentions()...)
			}
			if members, isShared := comdats[comdatOf(s)]; isShared { // the linker takes a comdat whole
				keep(members...)
				delete(comdats, comdatOf(s))
			}
		}
	}
	dead := slices.DeleteFunc(symbols, func(s *llvm.Symbol) bool { return live[s] })
	if err := m.Remove(dead...); err != nil {
		panic(err)
	}
	c.CountMany(work.SymbolRemoved, len(dead))
}

// findMentions reads symbols on all processors. Each keeps its answer.
func findMentions(symbols []*llvm.Symbol) {
	const perWorker = 16 // for fewer, starting one costs more than it saves
	var next atomic.Int64
	read := func() {
		for i := next.Add(1) - 1; i < int64(len(symbols)); i = next.Add(1) - 1 {
			symbols[i].Mentions()
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0)-1, len(symbols)/perWorker) {
		helpers.Go(read)
	}
	read()
	helpers.Wait()
}

// sharedComdats returns the members of the comdats that may have several.
// C++ has thousands that hold only the symbol of the same name.
func sharedComdats(m *llvm.Module, symbols []*llvm.Symbol) map[string][]*llvm.Symbol {
	comdats := map[string][]*llvm.Symbol{}
	for _, s := range symbols {
		name := comdatOf(s)
		if name == "" || name == s.Name() && !isDigit(name[0]) { // @0 and @"0" have one name
			continue
		}
		if comdats[name] == nil {
			if namesake := m.Lookup(name); namesake != nil && comdatOf(namesake) == name {
				comdats[name] = []*llvm.Symbol{namesake}
			}
		}
		comdats[name] = append(comdats[name], s)
	}
	return comdats
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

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
	case llvm.LinkagePrivate, llvm.LinkageInternal:
		return true
	case llvm.LinkageLinkOnce, llvm.LinkageLinkOnceODR, llvm.LinkageAvailableExternally: // each user has a copy
		return true
	}
	return s.IsDeclaration()
}

// EliminateAvailableExternally turns the definitions that were only there to be
// inlined or read into declarations. One that is alwaysinline stays: it often has no
// copy elsewhere, so a call that is left links only if a later tool can inline it.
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
		if s.Linkage() != llvm.LinkageAvailableExternally || s.Kind() > llvm.GlobalVar || aliased[s] {
			continue
		}
		if s.Kind() == llvm.Function && s.FuncAttrs().Has("alwaysinline") {
			continue
		}
		if s.DropDefinition() {
			c.Count(work.SymbolRemoved)
		}
	}
}
