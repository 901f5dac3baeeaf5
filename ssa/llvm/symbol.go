package llvm

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A SymbolKind says what a [Symbol] is.
type SymbolKind uint8

// The kinds of symbols.
const (
	Function  SymbolKind = iota // declare, or define
	GlobalVar                   // @g = global i32 0
	Alias                       // @a = alias i32, ptr @g
	IFunc                       // @f = ifunc void (), ptr @resolver
)

// A Symbol is a function, a global variable, an alias or an ifunc of a module.
// It stays a span of the source until something asks about it.
type Symbol struct {
	mod     *Module
	kind    SymbolKind
	removed bool
	serial  uint64 // from 1
	order   int    // in the module; unlike the serial, it never depends on chance
	// spelling, with its @, stands for the symbol in all text. It never changes:
	// where the symbol has another name by then, the writer puts that in its place.
	spelling  string
	intrinsic string // its row in the table of intrinsics, or ""
	renamed   string // that other name, spelled, or ""

	// attrs is what calls see. While functions are in work on several goroutines it
	// stands still, and changes are only in the header.
	attrs  Attrs
	groups []uint64 // attribute groups, which the skim folds into attrs at its end

	// Of a variable that is sure to exist: its type, and its alignment as Value.align has it.
	holds *Type
	align uint8

	// Positions in the source, all zero for a new symbol. body is that of the "{" of a definition.
	start, body, end int
	skimmed          struct { // what is asked of most symbols, and so is known without decoding them
		lead, nameEnd  int // the ends of what precedes it, and of its name
		linkage        Linkage
		comdat         string
		hasPersonality bool
	}
	taken []blockAddress // the mentions of its blocks

	decoded    atomic.Pointer[header]
	beforeWalk atomic.Pointer[header] // set while functions are in work, if the header has changed since they began

	parse   sync.Once
	fn      *Func
	problem *fault.Fault // why a definition has no fn

	mentions atomic.Pointer[mentionList] // nil until it is asked for, and after an edit
	turn     turn
}

// Kind returns what s is.
func (s *Symbol) Kind() SymbolKind { return s.kind }

// Module returns the module that s belongs to.
func (s *Symbol) Module() *Module { return s.mod }

// Name returns the name without its @ and quotes. An unnamed symbol gives its number in the source.
func (s *Symbol) Name() string { return spell.Unquote(s.String()[1:]) }

// String returns the symbol as an operand is written, such as "@main".
func (s *Symbol) String() string {
	if s.renamed != "" {
		return s.renamed
	}
	return s.spelling
}

// excerpt returns s for a message.
func (s *Symbol) excerpt() string { return fault.Excerpt(s.String()) }

// IsUnnamed reports whether s has only a number, which means nothing to another module.
func (s *Symbol) IsUnnamed() bool { return spell.IsDigit(s.String()[1]) }

// Removed reports whether s has been removed from its module.
func (s *Symbol) Removed() bool { return s.removed }

// IsDeclaration reports whether s is a function without a body or a variable without an initializer.
func (s *Symbol) IsDeclaration() bool {
	if s.kind == Function {
		return s.body == 0 && s.fn == nil || s.isEdited() && s.header().bodyDropped
	}
	return s.header().init == nil
}

// Addr returns the address of s, as a constant.
func (s *Symbol) Addr() *Value {
	require(!s.removed, "the symbol has been removed")
	h := s.header()
	return s.mod.constants.global(s, s.mod.maker().pointerTo(h.typ, uint64(h.AddrSpace)))
}

// Symbol returns the symbol whose address v is, and nil for any other value.
func (v *Value) Symbol() *Symbol { return v.sym }

// Symbols returns the module's symbols: those of the source in its order, and then the new ones.
func (m *Module) Symbols() []*Symbol {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.DeleteFunc(slices.Concat(m.parsed, m.added), (*Symbol).Removed)
}

// Lookup returns the symbol with the given name, which has no @, or nil.
func (m *Module) Lookup(name string) *Symbol {
	m.mu.Lock()
	defer m.mu.Unlock()
	if s := m.named(keyOf(name)); s != nil || !spell.IsNumber(name) {
		return s
	}
	return m.named(name)
}

func keyOf(name string) string { return spell.Key(spell.Name(name)) }

// named returns the symbol that now has the name with this key. The caller holds m.mu.
func (m *Module) named(key string) *Symbol {
	if s := m.newNames[key]; s != nil {
		return s
	}
	if s := cmp.Or(m.symbols[key], m.addedSymbols[key]); s != nil && !s.removed && s.renamed == "" {
		return s
	}
	return nil
}

// spelled returns the symbol that a spelling in the module's text stands for, or nil.
func (m *Module) spelled(spelling string) *Symbol { return m.keyed(spell.Key(spelling[1:])) }

// keyed is spelled, for the key of a spelling.
func (m *Module) keyed(key string) *Symbol {
	if s := m.symbols[key]; s != nil {
		return s
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.addedSymbols[key]
}

// UniqueName returns base if no symbol has that name, and otherwise base with a number after it.
// It reserves nothing, so function passes must each ask with a base of their own.
func (m *Module) UniqueName(base string) string {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.suffixes.unique(base, func(name string) bool { return m.named(keyOf(name)) != nil })
}

// suffixes remembers the last number that each name was given.
type suffixes map[string]int

func (s *suffixes) unique(base string, taken func(string) bool) string {
	name := base
	for taken(name) {
		if *s == nil {
			*s = suffixes{}
		}
		(*s)[base]++
		name = base + "." + strconv.Itoa((*s)[base])
	}
	return name
}

// SetName renames s, wherever it is mentioned. Its comdat keeps its own name.
func (s *Symbol) SetName(name string) {
	m := s.mod
	m.requireWhole("SetName")
	require(name != "" && !strings.Contains(name, "\x00"), "the name of a symbol cannot be empty or hold a zero byte")
	s.edit(func(*header) {}) // its comdat may be known by the old name alone
	m.mu.Lock()
	defer m.mu.Unlock()
	other := m.named(keyOf(name))
	requiref(other == nil || other == s, "SetName: %s exists already", other)
	s.rename(name)
	s.intrinsic = intrinsicNamed("@" + name)
}

func (s *Symbol) rename(name string) {
	s.forgetName()
	s.renamed = "@" + spell.Name(name)
	s.mod.newNames[keyOf(name)] = s
	s.mod.hasRenames.Store(true)
}

func (s *Symbol) forgetName() {
	if s.renamed != "" {
		delete(s.mod.newNames, spell.Key(s.renamed[1:]))
	}
}

// Func returns the body of a function, which it parses if need be. It returns nil
// for any other symbol, for a body that [Module.Warnings] names, and for one that
// is malformed, as [Module.Err] then says.
func (s *Symbol) Func() *Func {
	require(!s.mod.streaming, "Symbol.Func: Transform shows one function at a time; use Open")
	return s.load(nil)
}

func (s *Symbol) load(p *parser) *Func {
	if s.kind != Function || s.IsDeclaration() {
		return nil
	}
	s.parse.Do(func() {
		if p == nil {
			p = newParser(s.mod)
		}
		mem := p.draft
		if mem == nil {
			mem = new(arena)
			p.supply.lend(mem)
			defer p.supply.reclaim(mem)
		} else {
			mem.reset()
		}
		s.fn, s.problem = p.load(s, mem)
		if s.problem != nil {
			s.fn = nil
		}
	})
	return s.fn
}
