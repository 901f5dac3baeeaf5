package llvm

import (
	"github.com/idom-go/idom/ssa/llvm/internal/mdsyntax"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// An MDNode is a metadata node: a tuple such as !{i32 1, !"two"}, or a node of a
// kind such as !DILocation(line: 3, scope: !7). The zero MDNode is nil, LLVM's null.
//
// Nodes with equal items are ==, unless they are distinct. Only debug info that
// the source has under two numbers, which LLVM never writes, stays two nodes.
type MDNode struct {
	mod *Module
	id  nodeID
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

func (m *Module) handle(id nodeID) MDNode {
	if id == 0 {
		return MDNode{}
	}
	return MDNode{m, m.unique(id)}
}

func (m *Module) idOf(n MDNode) nodeID {
	require(n.mod == nil || n.mod == m, "the metadata belongs to another module")
	return n.id
}

func (n MDNode) node() *node {
	if n.IsNil() {
		return noNode
	}
	return n.mod.node(n.id)
}

// IsNil reports whether n is no node.
func (n MDNode) IsNil() bool { return n.id == 0 }

// String returns n as it is referred to. A new node gets its true number only when the module is written.
func (n MDNode) String() string { return n.mod.nodeString(n.id) }

// Kind returns the kind of node, such as "DILocation". It is "" for a tuple.
func (n MDNode) Kind() string { return n.mod.kindOf(n.id) }

// kindOf decodes nothing.
func (m *Module) kindOf(id nodeID) string {
	switch {
	case id == 0:
		return ""
	case id.isNumbered() && m.nodes.start(id) != 0:
		return mdsyntax.KindAt(m.src, m.nodes.start(id))
	}
	return m.node(id).kind
}

// IsDistinct reports whether n is equal to no other node, whatever its items.
func (n MDNode) IsDistinct() bool { return n.mod.isDistinct(n.id) }

// isDistinct decodes nothing.
func (m *Module) isDistinct(id nodeID) bool {
	if id.isNumbered() {
		return m.nodes.signedStart(id) < 0
	}
	return id != 0 && m.node(id).distinct
}

// Fields returns the items of n. A nil or malformed node has none.
func (n MDNode) Fields() []MDField {
	items := n.node().items()
	fields := make([]MDField, len(items))
	for i, f := range items {
		fields[i] = MDField{f.Name, n.mod.exported(f.Value)}
	}
	return fields
}

// Field returns the value of the item with the given name, or nil.
func (n MDNode) Field(name string) any {
	value, _ := n.node().field(name)
	return n.mod.exported(value)
}

// Node returns the item with the given name if it is a node, and otherwise a nil node.
func (n MDNode) Node(name string) MDNode { return n.mod.handle(fieldOf[nodeID](n.node(), name)) }

// exported returns the value of a field as an [MDField] has it.
func (m *Module) exported(value any) any {
	switch x := value.(type) {
	case nodeID:
		return m.handle(x)
	case mdString:
		return string(x)
	case mdList:
		p := printer{mod: m}
		p.nodeValue(x, true)
		return Keyword(p.buf)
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
	return MDNode{m, m.intern(m.checkedNode(kind, fields))}
}

// DistinctNode is like [Module.Node], but the node is equal to no other.
func (m *Module) DistinctNode(kind string, fields ...MDField) MDNode {
	n := m.checkedNode(kind, fields)
	n.distinct = true
	return MDNode{m, m.nodes.add(n)}
}

// SetFields replaces the items of n, which may then name itself. All that name n see the
// change, but not where the source writes an equal node out in place of a number: attach n there.
// A function pass may change only a node that it has made with [Module.DistinctNode].
func (n MDNode) SetFields(fields ...MDField) {
	require(!n.IsNil(), "SetFields: the node is nil")
	old := n.node()
	requiref(!mdsyntax.IsWrittenInPlace(old.kind), "SetFields: a %s has no identity, and cannot be changed", old.kind)
	if n.id.isNumbered() || !old.distinct {
		n.mod.requireWhole("SetFields")
	}
	changed := n.mod.checkedNode(n.Kind(), fields)
	changed.distinct, changed.isInput = old.distinct, old.isInput
	n.mod.change(n.id, changed)
}

func (m *Module) checkedNode(kind string, fields []MDField) *node {
	m.requireMade()
	isWord := func(s string) bool { return s == "" || spell.Name(s) == s }
	requiref(isWord(kind), "%q is no kind of metadata", kind)
	own := make([]MDField, len(fields))
	for i, f := range fields {
		requiref(isWord(f.Name) && (kind != "" || f.Name == ""), "%q cannot be the name of this field", f.Name)
		own[i] = MDField{f.Name, m.checkedValue(kind, f)}
	}
	if kind != "" {
		m.requireNodeNames(kind, fields)
	}
	return newNode(kind, own)
}

// checkedValue returns the value of a caller's field as a node has it.
func (m *Module) checkedValue(kind string, f MDField) any {
	inTuple := kind == ""
	switch x := f.Value.(type) {
	case nil:
		return nil
	case MDNode:
		if x.IsNil() {
			return nil
		}
		return m.idOf(x)
	case *Value:
		return m.constantOfType(x, x.typ)
	case Keyword:
		requiref(!inTuple && mdsyntax.IsKeyword(string(x)), "%q cannot be a keyword here", x)
		return x
	case string:
		if mdsyntax.HoldsAnyMetadata(kind, f.Name) {
			return mdString(x)
		}
		return x
	case bool:
		if inTuple {
			return scalarConstants.Bool(x)
		}
		return x
	case int:
		return m.checkedValue(kind, MDField{Value: int64(x)})
	case int64:
		if inTuple {
			return IntType(32).Int(x)
		}
		return x
	}
	misusef("metadata cannot hold a value of type %T", f.Value)
	return nil
}

// Value returns n as the argument of an intrinsic.
func (n MDNode) Value() *Value {
	require(!n.IsNil(), "Value: the node is nil")
	return n.mod.constants.nodeArgument(n.id)
}

func (f *Func) nodeArgument(id nodeID) *Value {
	return f.constant(Metadata, metadataType, uint64(uint32(id)), nil)
}

// isNode reports whether v is a node, as the argument of a call.
func (v *Value) isNode() bool { return v.op == Metadata && v.inside == nil }

func (v *Value) node() nodeID { return nodeID(v.bits) }

// MDString returns a metadata string as the argument of an intrinsic.
func (m *Module) MDString(s string) *Value {
	m.requireMade()
	return m.constants.compound(Metadata, metadataType, &constant{kind: stringConstant, data: s})
}

// MetadataArg returns the [MDNode] or the string that an argument of type metadata holds, and nil for any other value.
func (v *Value) MetadataArg() any {
	switch {
	case v.op != Metadata:
		return nil
	case v.isNode():
		return v.fn.mod.handle(v.node())
	}
	return v.inside.data
}
