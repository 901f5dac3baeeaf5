package llvm

import (
	"maps"
	"slices"
)

// MapType makes the copies use counterpart where the originals use the named struct t. The two must be laid out alike.
func (im *Importer) MapType(t, counterpart *Type) {
	im.requireMade()
	require(im.from.own(t).named && im.to.own(counterpart).named, "MapType: not two named structs")
	requiref(im.types[t] == nil || im.types[t] == counterpart, "MapType: %s has a counterpart already", t)
	requiref(im.unify(t, counterpart), "MapType: %s and %s have different fields", t, counterpart)
}

// Type returns the counterpart of t. That of a named struct is the struct of the same name, if the
// two have the same fields or one is opaque. Otherwise it is new, and may have a number after its name.
func (im *Importer) Type(t *Type) *Type {
	im.requireMade()
	return im.typ(im.from.own(t))
}

func (im *Importer) typ(t *Type) *Type {
	if t == nil || t.mod == nil && t.elem == nil {
		return t
	}
	if known := im.types[t]; known != nil {
		return known
	}
	var counterpart *Type
	switch {
	case t.named:
		return im.namedStruct(t)
	case t.kind == PointerKind && t.elem != nil:
		counterpart = im.to.maker().pointerTo(im.typ(t.elem), t.size)
	default:
		s := shape{kind: t.kind, scalable: t.scalable, variadic: t.variadic, packed: t.packed, size: t.size}
		s.elem, s.fields = im.typ(t.elem), im.typeList(t.fields)
		if t.target != nil {
			s.target = &targetParams{t.target.name, im.typeList(t.target.types), t.target.ints}
		}
		counterpart = im.to.maker().intern(s)
	}
	im.types[t] = counterpart
	return counterpart
}

func (im *Importer) typeList(types []*Type) []*Type {
	counterparts := make([]*Type, len(types))
	for i, t := range types {
		counterparts[i] = im.typ(t)
	}
	return counterparts
}

func (im *Importer) namedStruct(t *Type) *Type {
	if im.refusesNames {
		im.failf("it names a type")
	}
	name := t.Name()
	if namesake := im.to.LookupType(name); namesake != nil && im.unify(t, namesake) {
		return namesake
	}
	if name == "" {
		name = "unnamed"
	}
	name = im.to.suffixes.unique(name, func(name string) bool { return im.to.LookupType(name) != nil })
	counterpart := im.to.NewStruct(name)
	im.types[t] = counterpart
	im.copyFields(t)
	return counterpart
}

// copyFields gives the counterpart of t, which is opaque, the fields of t.
func (im *Importer) copyFields(t *Type) {
	if counterpart := im.types[t]; t.hasBody {
		im.unfinished[counterpart] = true
		counterpart.setBody(im.typeList(t.fields), t.packed)
		counterpart.def.edited = true
		delete(im.unfinished, counterpart)
	}
}

// unify makes b the counterpart of a, and so on for their parts, if they have the same structure. Names do not count.
func (im *Importer) unify(a, b *Type) bool {
	u := unifier{Importer: im, trial: map[*Type]*Type{}, claimed: map[*Type]bool{}}
	if !u.agree(a, b) {
		return false
	}
	maps.Copy(im.types, u.trial)
	maps.Copy(im.unfinished, u.claimed)
	for _, t := range u.completing {
		im.copyFields(t)
	}
	return true
}

// A unifier assumes that two types agree while it compares their parts, since through a typed pointer
// a struct may hold itself.
type unifier struct {
	*Importer
	trial      map[*Type]*Type
	completing []*Type        // the structs whose counterparts would be opaque
	claimed    map[*Type]bool // those counterparts
	isUnsure   bool           // the types differ only by what is assumed or unfinished now
}

// agree remembers the structs that differ, or each of a chain would be followed to its end again.
func (u *unifier) agree(a, b *Type) bool {
	pair := [2]*Type{a, b}
	agrees := !u.differing[pair] && u.compare(a, b)
	if !agrees && !u.isUnsure && a != nil && a.named {
		u.differing[pair] = true
	}
	return agrees
}

func (u *unifier) compare(a, b *Type) bool {
	switch {
	case a == nil || b == nil || a.mod == nil:
		return a == b
	case u.types[a] != nil:
		return u.types[a] == b
	case u.trial[a] != nil:
		u.isUnsure = u.trial[a] != b
		return u.trial[a] == b
	case a.kind != b.kind || a.named != b.named:
		return false
	case u.unfinished[b] || u.claimed[b]:
		u.isUnsure = true
		return false
	}
	u.trial[a] = b
	switch {
	case a.Opaque():
		return true
	case b.Opaque():
		u.completing, u.claimed[b] = append(u.completing, a), true
		return true
	case a.target != nil:
		sameName := b.target != nil && a.target.name == b.target.name && slices.Equal(a.target.ints, b.target.ints)
		return sameName && slices.EqualFunc(a.target.types, b.target.types, u.agree)
	}
	sameShape := a.size == b.size && a.scalable == b.scalable && a.variadic == b.variadic && a.packed == b.packed
	return sameShape && u.agree(a.elem, b.elem) && slices.EqualFunc(a.fields, b.fields, u.agree)
}
