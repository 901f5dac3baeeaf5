package llvm

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// An Attribute is an attribute of a function, a result, a parameter or a call.
//
//	nounwind              Attr("nounwind")
//	align 8               IntAttr("align", 8)
//	byval(%pair)          TypeAttr("byval", pair)
//	"target-cpu"="znver4" StringAttr("target-cpu", "znver4")
//	memory(argmem: read)  Attribute{Name: "memory", Value: "argmem: read"}
type Attribute struct {
	Name     string
	Value    string // what stands in the parentheses, or the value of a string attribute
	Type     *Type  // of byval, sret and their kin
	IsString bool

	group uint64 // 1 + the number of the group that it was read from
}

// Attr returns an attribute without an argument.
func Attr(name string) Attribute { return Attribute{Name: name} }

// IntAttr returns an attribute whose argument is a number.
func IntAttr(name string, n uint64) Attribute {
	return Attribute{Name: name, Value: strconv.FormatUint(n, 10)}
}

// TypeAttr returns an attribute whose argument is a type.
func TypeAttr(name string, t *Type) Attribute { return Attribute{Name: name, Type: t} }

// StringAttr returns an attribute that is written in quotes. Its value may be empty.
func StringAttr(name, value string) Attribute {
	return Attribute{Name: name, Value: value, IsString: true}
}

// Int returns the argument as a number, or 0 if it is none.
func (a Attribute) Int() uint64 {
	n, _ := strconv.ParseUint(a.Value, 10, 64)
	return n
}

// String returns the attribute as LLVM writes it.
func (a Attribute) String() string {
	switch {
	case a.IsString && a.Value == "":
		return spell.Quote(a.Name)
	case a.IsString:
		return spell.Quote(a.Name) + "=" + spell.Quote(a.Value)
	case a.Type != nil:
		return a.Name + "(" + a.Type.text + ")"
	case a.Value == "":
		return a.Name
	case a.Name == "align":
		return "align " + a.Value
	}
	return a.Name + "(" + a.Value + ")"
}

// An AttrList is the attributes of one place. Do not change the elements of a
// list that a symbol gave you: With and Without make new lists.
type AttrList []Attribute

// Get returns the attribute with the given name. If several have it, the last counts.
func (l AttrList) Get(name string) (a Attribute, ok bool) {
	for i := len(l) - 1; i >= 0; i-- {
		if l[i].Name == name {
			return l[i], true
		}
	}
	return a, false
}

// Has reports whether the list has an attribute with the given name.
func (l AttrList) Has(name string) bool {
	_, ok := l.Get(name)
	return ok
}

// With returns the list with more attributes, in place of any that have their names.
func (l AttrList) With(more ...Attribute) AttrList {
	isReplaced := func(a Attribute) bool { return AttrList(more).Has(a.Name) }
	return append(slices.DeleteFunc(slices.Clone(l), isReplaced), more...)
}

// Without returns the list without the attributes that have the given names.
func (l AttrList) Without(names ...string) AttrList {
	return slices.DeleteFunc(slices.Clone(l), func(a Attribute) bool { return slices.Contains(names, a.Name) })
}

func attrsAt(lists []AttrList, i int) AttrList {
	if i < len(lists) {
		return lists[i]
	}
	return nil
}

// checked returns a copy of a caller's list, once it is sure to be printed as it is meant.
func (l AttrList) checked(m *Module) AttrList {
	for _, a := range l {
		if a.Type != nil {
			m.own(a.Type)
		}
		if a.IsString || a.group != 0 && a.Value == "" {
			continue
		}
		if bad := a.syntaxFault(); bad != nil {
			misusef("%q is not an attribute: %s", a.String(), bad.Msg)
		}
		m.requireAttributeName(a.Name)
	}
	return slices.Clone(l)
}

// text returns the attributes, each after a space. If m is not nil, one of its
// groups stands for its attributes where the list still has them all.
func (l AttrList) text(m *Module) string {
	var b strings.Builder
	for i := 0; i < len(l); i++ {
		if id := l[i].group; id != 0 && m != nil {
			if group := m.group(id - 1); len(group) > 0 && slices.Equal(group, l[i:min(len(l), i+len(group))]) {
				b.WriteString(" #" + strconv.FormatUint(id-1, 10))
				i += len(group) - 1
				continue
			}
		}
		b.WriteString(" " + l[i].String())
	}
	return b.String()
}

// An attrGroup is the definitions of one "attributes #N".
type attrGroup struct {
	summary Attrs
	starts  []int // of the attributes, in the source
	decode  sync.Once
	list    AttrList
}

func (m *Module) groupSummary(id uint64) Attrs {
	if g := m.groups[id]; g != nil {
		return g.summary
	}
	return 0
}

// addGroup returns the attributes as those of a group, which it adds unless it has added an equal one.
func (m *Module) addGroup(list AttrList) AttrList {
	text := list.groupText()
	if m.addedGroups == nil {
		m.addedGroups, m.firstAddedGroup = map[string]uint64{}, m.firstFreeGroup()
		for id := range m.groups {
			m.firstAddedGroup = max(m.firstAddedGroup, id+1)
		}
	}
	id, known := m.addedGroups[text]
	if !known {
		id = m.firstAddedGroup + uint64(len(m.addedGroups))
		g := &attrGroup{list: slices.Clone(list)}
		for i := range g.list {
			g.list[i].group = id + 1
		}
		m.addedGroups[text], m.groups[id] = id, g
	}
	return m.group(id)
}

// groupText is text for the braces of a group, where two attributes have another syntax.
func (l AttrList) groupText() string {
	var b strings.Builder
	for _, a := range l {
		if !a.IsString && (a.Name == "align" || a.Name == "alignstack") {
			b.WriteString(" " + a.Name + "=" + a.Value)
		} else {
			b.WriteString(" " + a.String())
		}
	}
	return b.String()
}
