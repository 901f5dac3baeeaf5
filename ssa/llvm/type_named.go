package llvm

import (
	"cmp"
	"io"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// A typeDef is a line "%name = type ...".
type typeDef struct {
	typ             *Type
	isAlias         bool // of a type that is not a struct
	lead            int  // the end of what precedes it in the source
	span                 // empty for a new one
	edited, removed bool
}

func (d *typeDef) text() string {
	if !d.typ.hasBody {
		return d.typ.text + " = type opaque"
	}
	body := shape{kind: StructKind, packed: d.typ.packed, fields: d.typ.fields}
	return string(body.appendText([]byte(d.typ.text + " = type ")))
}

// Name returns the name of a named struct without its % and quotes, and "" for any other type.
func (t *Type) Name() string {
	if !t.named {
		return ""
	}
	return lex.Unquote(t.String()[1:])
}

// NamedTypes returns the module's named structs.
func (m *Module) NamedTypes() (types []*Type) {
	for _, d := range m.typeDefs {
		if !d.removed && !d.isAlias {
			types = append(types, d.typ)
		}
	}
	return types
}

// LookupType returns the struct with the given name, which has no %, or nil.
func (m *Module) LookupType(name string) *Type {
	key := keyOf(name)
	for old, spelling := range m.typeNames {
		if lex.NameKey(spelling[1:]) == key {
			return m.typeSpelled(old)
		}
	}
	if _, renamed := m.typeNames[key]; renamed {
		return nil
	}
	if t := m.typeSpelled(key); t != nil || !lex.IsNumber(name) {
		return t
	}
	return m.typeSpelled(name)
}

func (m *Module) typeSpelled(key string) *Type {
	if t := cmp.Or(m.namedTypes[key], m.addedType(key)); t != nil && (t.def == nil || !t.def.removed) {
		return t
	}
	return nil
}

func (m *Module) addedType(key string) *Type {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.addedTypes[key]
}

// NewStruct adds a named struct, which is opaque until [Type.SetBody].
func (m *Module) NewStruct(name string) *Type {
	m.requireWhole("NewStruct")
	requiref(name != "" && m.LookupType(name) == nil, "NewStruct: the name %q is empty or taken", name)
	// As with symbols, the spelling may still stand for a type that has been renamed or removed.
	free := m.suffixes.unique(name, func(name string) bool { return m.namedTypes[keyOf(name)] != nil || m.addedTypes[keyOf(name)] != nil })
	t := &Type{mod: m, kind: StructKind, named: true, text: "%" + lex.Spell(free)}
	t.def = &typeDef{typ: t, edited: true}
	m.typeDefs, m.addedTypes[keyOf(free)] = append(m.typeDefs, t.def), t
	if free != name {
		t.SetName(name)
	}
	return t
}

// SetBody gives an opaque struct the fields and the packing of body, a struct without a name.
func (t *Type) SetBody(body *Type) {
	requiref(t.Opaque(), "SetBody: %s is not an opaque struct", t)
	requiref(t.mod.own(body).kind == StructKind && !body.named, "SetBody: %s is not a struct without a name", body)
	t.mod.requireWhole("SetBody")
	t.fields, t.packed, t.hasBody, t.def.edited = body.fields, body.packed, true, true
}

// SetName renames a named struct. Every function is then written anew.
func (t *Type) SetName(name string) {
	requiref(t.named, "SetName: %s is not a named struct", t)
	m := t.mod
	m.requireWhole("SetName")
	other := m.LookupType(name)
	requiref(name != "" && (other == nil || other == t), "SetName: the name %q is empty or taken", name)
	m.Funcs()
	for _, def := range m.defs {
		requiref(def.removed || def.problem == nil || !strings.Contains(m.src[def.start:def.end], t.text), "SetName: %s mentions %s, and cannot be read", def, t)
	}
	if m.typeNames == nil {
		m.typeNames = map[string]string{}
	}
	m.typeNames[lex.NameKey(t.text[1:])] = "%" + lex.Spell(name)
}

// RemoveTypes removes named structs. If anything else mentions one of them, it
// removes none and says which. It reads the whole module.
func (m *Module) RemoveTypes(doomed ...*Type) error {
	m.requireWhole("RemoveTypes")
	for _, t := range doomed {
		requiref(m.own(t).named && !t.def.removed, "RemoveTypes: %s is not a named struct of the module", t)
	}
	mark := func(removed bool) {
		for _, t := range doomed {
			t.def.removed = removed
		}
	}
	mark(true)
	var mu sync.Mutex
	mentioned := map[string]bool{}
	_, err := m.write(io.Discard, func(key string) {
		mu.Lock()
		defer mu.Unlock()
		mentioned[key] = true
	})
	for _, t := range doomed {
		if err == nil && mentioned[lex.NameKey(t.text[1:])] {
			err = m.locate(lex.Faultf(t.def.start, "%s cannot be removed: it is in use", t))
		}
	}
	if err != nil {
		mark(false)
	}
	return err
}

// appendWithTypeNames appends text, in which each name with a % is that of a type
// or is in a blockaddress, with the present names of the types. seen may be nil.
func (m *Module) appendWithTypeNames(dst []byte, text string, seen func(key string)) []byte {
	copied := 0
	lex.Catch(func() { // what cannot be read stays
		for l := lex.At(text, 0); l.Tok != lex.EOF; l.Next() {
			if l.IsWord("blockaddress") {
				readBlockAddress(&l)
			}
			if l.Tok != lex.Local && l.Tok != lex.LocalID {
				continue
			}
			key := lex.NameKey(l.Text()[1:])
			if seen != nil {
				seen(key)
			}
			if name, renamed := m.typeNames[key]; renamed {
				dst, copied = append(append(dst, text[copied:l.Start]...), name...), l.End
			}
		}
	})
	return append(dst, text[copied:]...)
}

// display returns a type or a constant with the present names of types and symbols.
func (m *Module) display(text string) string {
	if m == nil {
		return text
	}
	if m.typeNames != nil {
		text = string(m.appendWithTypeNames(nil, text, nil))
	}
	return m.withSymbolNames(text, nil)
}

// withSymbolNames returns text with the present names of symbols, and their new numbers.
func (m *Module) withSymbolNames(text string, numbers map[*Symbol]string) string {
	if !m.hasRenames.Load() && numbers == nil {
		return text
	}
	var out []byte
	copied := 0
	for start, end := range lex.Globals(text) {
		if numbers != nil && !m.hasRenames.Load() && !lex.IsDigit(text[start+1]) {
			continue
		}
		if s := m.spelled(text[start:end]); s != nil && (s.renamed != "" || numbers[s] != "") {
			out, copied = append(append(out, text[copied:start]...), cmp.Or(s.renamed, numbers[s])...), end
		}
	}
	if out == nil {
		return text
	}
	return string(append(out, text[copied:]...))
}
