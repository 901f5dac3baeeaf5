package llvm

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// An MDNode is a metadata node: a tuple such as !{i32 1, !"two"}, or a node of a
// kind such as !DILocation(line: 3, scope: !7). The zero MDNode is nil, LLVM's null.
// Two MDNodes that name one numbered node are equal.
type MDNode struct {
	mod *Module
	ref string // "!7", or a node that is written in place
}

// An MDField is one item of a node. Those of a tuple and of a DIExpression have no name.
//
// Its value is nil, an [MDNode], a string, an int64, a bool, a [Keyword] or a
// constant [*Value]. When a node is made, an int will do too. In a tuple, a number
// is made as an i32, and is read back as a constant.
type MDField struct {
	Name  string
	Value any
}

// A Keyword is a value in metadata that is written without quotes, such as
// DW_TAG_member or "DIFlagArtificial | DIFlagPrototyped".
type Keyword string

func (m *Module) nodeAt(ref string) MDNode {
	if ref == "" || ref == "null" {
		return MDNode{}
	}
	return MDNode{m, ref}
}

func (m *Module) nodeText(n MDNode) string {
	require(n.mod == nil || n.mod == m, "the metadata belongs to another module")
	return n.ref
}

// IsNil reports whether n is no node.
func (n MDNode) IsNil() bool { return n.ref == "" }

// String returns n as it is referred to. A new node gets its true number only when the module is written.
func (n MDNode) String() string { return cmp.Or(n.ref, "null") }

// Kind returns the kind of node, such as "DILocation". It is "" for a tuple.
func (n MDNode) Kind() string { return strings.TrimPrefix(n.mod.node(n.ref).kind, "!") }

// IsDistinct reports whether n is equal to no other node, whatever its items.
func (n MDNode) IsDistinct() bool {
	id, err := strconv.ParseUint(strings.TrimPrefix(n.ref, "!"), 10, 64)
	if err != nil {
		return false
	}
	if pos := n.mod.nodes.find(id); pos != 0 {
		return strings.HasSuffix(strings.TrimSpace(n.mod.src[:pos]), "distinct")
	}
	added := n.mod.newNodes.find(id)
	return added != nil && added.distinct
}

// Fields returns the items of n. A nil or malformed node has none.
func (n MDNode) Fields() []MDField {
	texts := n.mod.node(n.ref).fields
	fields := make([]MDField, len(texts))
	for i, text := range texts {
		if l := lex.At(text, 0); l.Tok == lex.Label {
			fields[i].Name, text = text[:l.End-1], strings.TrimSpace(text[l.End:])
		}
		fields[i].Value = n.mod.fieldValue(text)
	}
	return fields
}

// Field returns the value of the item with the given name, or nil.
func (n MDNode) Field(name string) any { return n.mod.fieldValue(n.mod.node(n.ref).field(name)) }

// Node returns the item with the given name if it is a node, and otherwise a nil node.
func (n MDNode) Node(name string) MDNode {
	inner, _ := n.Field(name).(MDNode)
	return inner
}

func (m *Module) fieldValue(text string) (value any) {
	switch {
	case text == "" || text == "null":
		return nil
	case spell.IsDigit(text[0]), text[0] == '-', text[0] == '+':
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return n
		}
	case text == "true" || text == "false":
		return text == "true"
	case text[0] == '"' && len(text) > 1, strings.HasPrefix(text, `!"`):
		return spell.Unquote(strings.TrimPrefix(text, "!"))
	case text[0] == '!':
		return MDNode{m, text}
	}
	if !strings.Contains(text, " ") || fault.Catch(func() { value = m.constantParser(text, 0).typedConstant() }) != nil {
		return Keyword(text)
	}
	return value
}

// Tuple returns the node !{items...}, whose items are values of an [MDField].
func (m *Module) Tuple(items ...any) MDNode {
	fields := make([]MDField, len(items))
	for i, item := range items {
		fields[i].Value = item
	}
	return m.Node("", fields...)
}

// Node returns the node of a kind, such as "DIFile", with the given items. The kind "" is a tuple.
func (m *Module) Node(kind string, fields ...MDField) MDNode {
	text := m.nodeBody(kind, fields)
	if kind == "DIExpression" { // LLVM numbers none of these
		return MDNode{m, text}
	}
	return MDNode{m, m.newNodes.add(m, text, false)}
}

// DistinctNode is like [Module.Node], but the node is equal to no other and can be changed.
func (m *Module) DistinctNode(kind string, fields ...MDField) MDNode {
	return MDNode{m, m.newNodes.add(m, m.nodeBody(kind, fields), true)}
}

// SetFields replaces the items of a node that [Module.DistinctNode] made, which may then name itself.
func (n MDNode) SetFields(fields ...MDField) {
	id, _ := strconv.ParseUint(strings.TrimPrefix(n.ref, "!"), 10, 64)
	require(!n.IsNil() && n.mod.newNodes.find(id) != nil && n.mod.newNodes.find(id).distinct, "SetFields: not a node that DistinctNode made")
	n.mod.newNodes.replace(id, n.mod.nodeBody(n.Kind(), fields))
}

func (m *Module) nodeBody(kind string, fields []MDField) string {
	isWord := func(s string) bool { return s == "" || spell.Name(s) == s }
	requiref(isWord(kind), "%q is no kind of metadata", kind)
	items := make([]string, len(fields))
	for i, f := range fields {
		requiref(isWord(f.Name) && (kind != "" || f.Name == ""), "%q cannot be the name of this field", f.Name)
		items[i] = m.fieldText(f.Value, kind == "")
		if f.Name != "" {
			items[i] = f.Name + ": " + items[i]
		}
	}
	if kind == "" {
		return "!{" + strings.Join(items, ", ") + "}"
	}
	m.requireNodeNames(kind, fields)
	return "!" + kind + "(" + strings.Join(items, ", ") + ")"
}

func (m *Module) fieldText(value any, inTuple bool) string {
	switch x := value.(type) {
	case nil:
		return "null"
	case MDNode:
		return cmp.Or(m.nodeText(x), "null")
	case *Value:
		return x.typ.text + " " + m.constantOfType(x, x.typ).text
	case Keyword:
		requiref(!inTuple && x != "" && strings.Trim(strings.Map(keywordRune, string(x)), " ") == "", "%q cannot be a keyword here", x)
		return string(x)
	case string:
		if inTuple {
			return "!" + spell.Quote(x)
		}
		return spell.Quote(x)
	case bool:
		if inTuple {
			return "i1 " + strconv.FormatBool(x)
		}
		return strconv.FormatBool(x)
	case int, int64:
		if inTuple {
			return fmt.Sprint("i32 ", x)
		}
		return fmt.Sprint(x)
	}
	misusef("metadata cannot hold a value of type %T", value)
	return ""
}

// keywordRune turns what a keyword may hold into spaces.
func keywordRune(r rune) rune {
	if r == '|' || r < 256 && spell.IsNameByte[r] {
		return ' '
	}
	return r
}

// Value returns n as the argument of an intrinsic.
func (n MDNode) Value() *Value {
	require(!n.IsNil(), "Value: the node is nil")
	return n.mod.constants.constant(Metadata, metadataType, 0, n.ref)
}

// MDString returns a metadata string as the argument of an intrinsic.
func (m *Module) MDString(s string) *Value {
	m.requireMade()
	return m.constants.constant(Metadata, metadataType, 0, "!"+spell.Quote(s))
}

// MetadataArg returns the [MDNode] or the string that an argument of type metadata holds, and nil for any other value.
func (v *Value) MetadataArg() any {
	if v.op != Metadata {
		return nil
	}
	return v.fn.mod.fieldValue(v.text)
}

// A node is a metadata node, split into the texts of its items.
type node struct {
	kind   string // such as "!DILocalVariable", or "!" for a tuple
	fields []string
}

// node decodes a node that is written out in text, or that text refers to. The
// result is empty for anything else.
func (m *Module) node(text string) (n node) {
	if text == "" {
		return n
	}
	// The skim did not look inside, so the node may be malformed.
	bad := fault.Catch(func() {
		l := lex.At(text, 0)
		if l.Tok == lex.MetaID {
			if pos := m.nodes.find(l.Num); pos != 0 {
				l = lex.At(m.src, pos)
			} else if added := m.newNodes.find(l.Num); added != nil {
				l = lex.At(added.text, 0)
			}
		}
		n.kind = l.Text()
		if l.Accept(lex.MetaName) || l.Accept('!') {
			n.fields = l.Fields(nil)
		}
	})
	if bad != nil {
		return node{}
	}
	return n
}

// field returns the value of a "name: value" field, or "".
func (n node) field(name string) string {
	for _, f := range n.fields {
		if key, value, ok := strings.Cut(f, ":"); ok && key == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
