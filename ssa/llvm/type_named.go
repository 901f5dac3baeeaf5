package llvm

import (
	"cmp"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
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
	return spell.Unquote(t.String()[1:])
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
	if t := m.typeNamed(keyOf(name)); t != nil || !spell.IsNumber(name) {
		return t
	}
	return m.typeNamed(name)
}

// typeNamed returns the type that now has the name with this key.
func (m *Module) typeNamed(key string) *Type {
	t := m.renamedTypes[key]
	if t == nil && m.typeNames[key] == "" {
		t = cmp.Or(m.namedTypes[key], m.addedType(key))
	}
	if t == nil || t.def != nil && t.def.removed {
		return nil
	}
	return t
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
	isTaken := func(name string) bool { return m.namedTypes[keyOf(name)] != nil || m.addedTypes[keyOf(name)] != nil }
	free := m.suffixes.unique(name, isTaken)
	t := &Type{mod: m, kind: StructKind, named: true, text: "%" + spell.Name(free)}
	t.hash = hashString(t.text)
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
	requiref(!body.contains(t, map[*Type]bool{}), "SetBody: %s cannot contain itself, other than through a pointer", t)
	t.setBody(body.fields, body.packed)
	t.def.edited = true
}

func (t *Type) setBody(fields []*Type, packed bool) {
	t.fields, t.packed = fields, packed
	t.hasBody = true
}

// contains reports whether a value of type t has a part of type inner.
func (t *Type) contains(inner *Type, seen map[*Type]bool) bool {
	if t == inner || seen[t] || t.sized.Load() { // inner is opaque, so it is in nothing that has a size
		return t == inner
	}
	seen[t] = true
	if t.kind == ArrayKind {
		return t.elem.contains(inner, seen)
	}
	holdsIt := func(field *Type) bool { return field.contains(inner, seen) }
	return t.kind == StructKind && slices.ContainsFunc(t.fields, holdsIt)
}

// SetName renames a named struct. Every function is then written anew.
func (t *Type) SetName(name string) {
	requiref(t.named && !t.def.removed, "SetName: %s is not a named struct, or has been removed", t)
	m := t.mod
	m.requireWhole("SetName")
	other := m.LookupType(name)
	requiref(name != "" && (other == nil || other == t), "SetName: the name %q is empty or taken", name)
	if m.typeNames == nil {
		m.Funcs()
		m.unreadable = slices.DeleteFunc(slices.Clone(m.defs), func(def *Symbol) bool { return def.problem == nil })
	}
	for _, def := range m.unreadable {
		isSpared := def.removed || def.problem == nil || !strings.Contains(m.src[def.start:def.end], t.text)
		requiref(isSpared, "SetName: %s mentions %s, and cannot be read", def, t)
	}
	if m.typeNames == nil {
		m.typeNames, m.renamedTypes = map[string]string{}, map[string]*Type{}
	}
	key := spell.Key(t.text[1:])
	if old := m.typeNames[key]; old != "" {
		delete(m.renamedTypes, spell.Key(old[1:]))
	}
	m.typeNames[key], m.renamedTypes[keyOf(name)] = "%"+spell.Name(name), t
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
		if err == nil && mentioned[spell.Key(t.text[1:])] {
			err = m.locate(fault.At(t.def.start, "%s cannot be removed: it is in use", t))
		}
	}
	if err != nil {
		mark(false)
	}
	return err
}
