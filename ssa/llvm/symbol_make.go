package llvm

import (
	"math"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// Declare returns the function with the given name, and adds a declaration of
// type t if there is none. Function passes may call it at the same time.
func (m *Module) Declare(name string, t *Type) *Symbol {
	return m.declare(name, &header{typ: t})
}

func (m *Module) declare(name string, h *header) *Symbol {
	requiref(m.own(h.typ).kind == FuncKind, "@%s needs a function type, not %s", name, h.typ)
	h.AddrSpace = int(m.programSpace)
	s, isNew := m.add(Function, name, h)
	if !isNew && (s.kind != Function || !agree(s.Type(), h.typ)) {
		misusef("%s exists already, with the type %s and not %s", s, s.Type(), h.typ)
	}
	return s
}

// NewFunc adds a function of type t, with an empty entry block. It may have been declared before.
func (m *Module) NewFunc(name string, t *Type) *Func {
	m.requireWhole("NewFunc")
	s := m.Declare(name, t)
	requiref(s.IsDeclaration(), "NewFunc: %s has a body already", s)
	f := &Func{mod: m, sym: s, mem: new(arena), result: t.elem}
	for _, param := range t.fields {
		f.params = append(f.params, f.newValue(Param, param))
	}
	f.place(f.allocBlock(), nil)
	s.setBody(f)
	f.Entry().SetName("entry")
	return f
}

func (s *Symbol) setBody(f *Func) {
	s.parse.Do(func() {})
	s.fn, s.problem = f, nil
	s.edit(func(h *header) { h.bodyDropped = false })
	f.touch()
}

// NewGlobal adds a variable of type t. Without an initializer it is a declaration.
func (m *Module) NewGlobal(name string, t *Type, init *Value) *Symbol {
	requiref(m.own(t).holdsValue(), "NewGlobal: no variable has the type %s", t)
	h := &header{typ: t, init: m.constantOfType(init, t)}
	h.AddrSpace = m.Layout().spec.GlobalSpace
	return m.addNew(GlobalVar, name, h)
}

// NewAlias adds another name for target, the constant address of something of type t.
func (m *Module) NewAlias(name string, t *Type, target *Value) *Symbol {
	require(target != nil, "NewAlias: the target is nil")
	return m.addIndirect(Alias, name, t, target)
}

// NewIFunc adds a function of type t whose address resolver returns when the program is loaded.
func (m *Module) NewIFunc(name string, t *Type, resolver *Symbol) *Symbol {
	require(resolver != nil, "NewIFunc: the resolver is nil")
	return m.addIndirect(IFunc, name, t, resolver.Addr())
}

func (m *Module) addIndirect(kind SymbolKind, name string, t *Type, target *Value) *Symbol {
	requiref(target.typ.kind == PointerKind, "the target of @%s must be an address, not %s", name, target.typ)
	h := &header{typ: m.own(t), init: m.constantOfType(target, target.typ)}
	h.AddrSpace = target.typ.AddrSpace()
	return m.addNew(kind, name, h)
}

func (m *Module) addNew(kind SymbolKind, name string, h *header) *Symbol {
	s, isNew := m.add(kind, name, h)
	requiref(isNew, "%s exists already; see Module.UniqueName", s)
	return s
}

// add makes a symbol, unless there is one of that name.
func (m *Module) add(kind SymbolKind, name string, h *header) (s *Symbol, isNew bool) {
	m.requireMade()
	require(name != "" && !strings.Contains(name, "\x00"), "the name of a symbol cannot be empty or hold a zero byte")
	m.mu.Lock()
	defer m.mu.Unlock()
	if s := m.named(keyOf(name)); s != nil {
		return s, false
	}
	// The spelling may still stand for a symbol that has been renamed or removed.
	isTaken := func(name string) bool { return m.symbols[keyOf(name)] != nil || m.addedSymbols[keyOf(name)] != nil }
	free := m.suffixes.unique(name, isTaken)
	s = &Symbol{mod: m, kind: kind, spelling: "@" + spell.Name(free), order: len(m.parsed) + len(m.added)}
	s.serial, s.intrinsic = uint64(s.order)+1, intrinsicNamed("@"+name)
	if m.concurrent {
		s.order = math.MaxInt32 // until all that are added at this time can be sorted
	}
	m.added, m.addedSymbols[keyOf(free)] = append(m.added, s), s
	if free != name {
		s.rename(name)
	}
	h.edited, h.attrs = true, h.funcAttrs.summary()
	s.decoded.Store(h)
	s.publish(h)
	m.users.noteChange(s)
	return s, true
}
