package link

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// groups are the sets of symbols that must be in one object file. The group of nil is the first part's.
type groups struct {
	mod     *llvm.Module
	all     []*llvm.Symbol // without the lists of what is used, which are cut up
	leaders map[*llvm.Symbol]*llvm.Symbol

	pinned     map[*llvm.Symbol]bool           // keeps its name and its linkage, so all of its users are in its group
	keepsOrder map[*llvm.Symbol]bool           // among the others of its part that do
	named      map[*llvm.Symbol][]*llvm.Symbol // by the assembly of a function, or for nil of the module
}

// leader returns the symbol that stands for the group of s.
func (g *groups) leader(s *llvm.Symbol) *llvm.Symbol {
	for {
		up, hasLeader := g.leaders[s]
		if !hasLeader {
			return s
		}
		if above, ok := g.leaders[up]; ok {
			g.leaders[s] = above
		}
		s = g.leaders[s]
	}
}

func (g *groups) join(s, t *llvm.Symbol) {
	s, t = g.leader(s), g.leader(t)
	if s == nil {
		s, t = t, s
	}
	if s != t {
		g.leaders[s] = t
	}
}

// joinDefinition is join for a t that may be nil or a declaration, which any part can have.
func (g *groups) joinDefinition(s, t *llvm.Symbol) {
	if t != nil && !t.IsDeclaration() {
		g.join(s, t)
	}
}

func groupSymbols(m *llvm.Module) (*groups, error) {
	g := &groups{
		mod:        m,
		all:        slices.DeleteFunc(symbolsOf(m), isUsedList),
		leaders:    map[*llvm.Symbol]*llvm.Symbol{},
		pinned:     map[*llvm.Symbol]bool{},
		keepsOrder: map[*llvm.Symbol]bool{},
		named:      map[*llvm.Symbol][]*llvm.Symbol{},
	}
	for name, members := range comdatsOf(m) {
		for _, s := range members {
			g.join(s, members[0])
			g.pinned[s] = isLocal(s) && s.Name() == name // COFF finds a comdat by this name
		}
	}
	g.joinSections()
	g.joinAssembly()
	g.joinStaticLocals()
	for _, s := range g.all {
		if err := g.joinContents(s); err != nil {
			return nil, err
		}
	}
	g.joinListed()
	for _, s := range g.all {
		for _, used := range s.Needs() {
			if g.pinned[used] {
				g.join(s, used)
			}
		}
	}
	return g, nil
}

// joinSections keeps the variables of a named section in their order, since a program may read it as an array.
func (g *groups) joinSections() {
	first := map[string]*llvm.Symbol{}
	for _, s := range g.all {
		section := s.Properties().Section
		if s.Kind() != llvm.GlobalVar || s.IsDeclaration() || section == "" {
			continue
		}
		if first[section] == nil {
			first[section] = s
		}
		g.join(s, first[section])
		g.keepsOrder[s] = true
	}
}

// joinContents joins s to what its definition cannot refer to across object files.
func (g *groups) joinContents(s *llvm.Symbol) error {
	if s.IsDeclaration() {
		return nil
	}
	if isIndirect(s) || slices.ContainsFunc(s.Needs(), looksInsideOperands) {
		for _, target := range s.Needs() {
			g.joinDefinition(s, target)
		}
	}
	if s.Linkage() == llvm.LinkageAvailableExternally && s.Attrs().Has(llvm.AlwaysInline) {
		g.pinned[s] = true // there may be no other copy
	}
	for _, owner := range symbolsInNode(s.Metadata("associated")) {
		g.joinDefinition(s, owner)
	}
	if s.Linkage() == llvm.LinkageAppending {
		g.join(s, nil)
	}
	if isConstructorList(s) { // an entry whose key is only declared is left out
		entries, err := entriesOf(s)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			g.joinDefinition(s, symbolIn(entry.Elem(keyField)))
		}
	}
	if len(s.Needs()) > 0 {
		g.joinConstants(s)
	}
	return nil
}

// looksInsideOperands reports whether s is an intrinsic that needs the definitions of the symbols that it is given.
func looksInsideOperands(s *llvm.Symbol) bool {
	return s.Name() == "llvm.localrecover" || strings.HasPrefix(s.Name(), "llvm.coro.id")
}

func (g *groups) joinConstants(s *llvm.Symbol) {
	for c := range constantsIn(s) {
		if function, _ := c.BlockAddress(); function != nil {
			g.join(s, function)
		}
		// A relocation can give the distance from its own place, but not from any other.
		if c.Op() == llvm.Sub && s.Kind() == llvm.GlobalVar {
			if base := symbolIn(c.Operand(1)); base != nil && base != s {
				g.joinDefinition(s, base)
				g.joinDefinition(s, symbolIn(c.Operand(0)))
			}
		}
	}
}

// joinListed puts in the first part what named metadata, such as a list of kernels, says something of.
func (g *groups) joinListed() {
	for _, name := range g.mod.MetadataNames() {
		for _, node := range g.mod.NamedMetadata(name) {
			for _, s := range symbolsInNode(node) {
				g.joinDefinition(nil, s)
			}
		}
	}
}

func symbolsInNode(node llvm.MDNode) (symbols []*llvm.Symbol) {
	for _, item := range itemsOf(node) {
		if c, isConstant := item.(*llvm.Value); isConstant && symbolIn(c) != nil {
			symbols = append(symbols, symbolIn(c))
		}
	}
	return symbols
}

// joinAssembly joins each piece of assembly to the locals that it names, and to whatever uses its labels and macros.
func (g *groups) joinAssembly() {
	type piece struct {
		owner *llvm.Symbol
		assemblyText
	}
	pieces := []piece{{nil, readAssembly(g.mod.InlineAsm())}}
	for _, s := range g.all {
		if code := slices.Collect(assemblyIn(s)); len(code) > 0 {
			pieces = append(pieces, piece{s, readAssembly(strings.Join(code, "\n"))})
			g.keepsOrder[s] = true // a macro must come before its uses
		}
	}
	if len(pieces) == 1 && g.mod.InlineAsm() == "" {
		return
	}
	definers := map[string]*llvm.Symbol{}
	for _, p := range pieces {
		for _, word := range p.defines {
			definers[word] = p.owner
		}
	}
	byWord := indexByRarestWord(g.all)
	for _, p := range pieces {
		for _, word := range p.mnemonics {
			if definer, isDefined := definers[word]; isDefined {
				g.join(p.owner, definer)
			}
		}
		for word := range p.operands {
			definer, isDefined := definers[word]
			if isDefined {
				g.join(p.owner, definer)
			}
			for _, s := range byWord[word] {
				if p.operands.mayName(s.Name()) {
					g.noteNamed(p.owner, s, isDefined)
				}
			}
		}
	}
}

// indexByRarestWord files each named symbol under one word of its name. Assembly that names
// the symbol has all of them, and the rarest leads to the fewest others.
func indexByRarestWord(symbols []*llvm.Symbol) map[string][]*llvm.Symbol {
	wordsOf := make([][]string, len(symbols))
	count := map[string]int{}
	for i, s := range symbols {
		wordsOf[i] = wordsIn(s.Name())
		for _, word := range wordsOf[i] {
			count[word]++
		}
	}
	index := map[string][]*llvm.Symbol{}
	for i, s := range symbols {
		if len(wordsOf[i]) > 0 && !s.IsUnnamed() {
			rarest := slices.MinFunc(wordsOf[i], func(a, b string) int { return count[a] - count[b] })
			index[rarest] = append(index[rarest], s)
		}
	}
	return index
}

// noteNamed notes that the assembly of owner names s. At the top level it may
// give s a version or a second name, which only works within an object file.
func (g *groups) noteNamed(owner, s *llvm.Symbol, isLabel bool) {
	g.named[owner] = append(g.named[owner], s)
	if owner == nil || isLocal(s) || isLabel {
		g.join(owner, s)
		g.pinned[s] = g.pinned[s] || isLocal(s) || s.IsDeclaration()
	}
}
