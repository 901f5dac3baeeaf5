package llvm

// A DebugMember is a field of a struct, for [DebugInfo.StructType].
type DebugMember struct {
	_ struct{} // literals must name their fields, so that more can be added

	Name string
	Type MDNode
}

// StructType describes the struct t, whose layout gives the sizes and offsets. members is called once, and
// returns one for each field. It gets the description that is being made, so that a field may point to it.
func (d *DebugInfo) StructType(name string, t *Type, members func(self MDNode) []DebugMember) MDNode {
	m := d.module()
	requiref(m.own(t).kind == StructKind && t.Sized(), "StructType: %s is not a struct of known size", t)
	head := []MDField{
		{"tag", Keyword("DW_TAG_structure_type")}, {"name", name}, {"file", d.File},
		{"size", int64(8 * m.layout.Size(t))},
	}
	self := m.DistinctNode("DICompositeType", head...)
	described := members(self)
	requiref(len(described) == len(t.fields), "StructType: %s has %d fields, not %d", t, len(t.fields), len(described))
	var elements []any
	for i, member := range described {
		requiref(!member.Type.IsNil(), "StructType: the member %q has no type", member.Name)
		elements = append(elements, m.Node("DIDerivedType",
			MDField{"tag", Keyword("DW_TAG_member")}, MDField{"name", member.Name}, MDField{"scope", self},
			MDField{"baseType", member.Type}, MDField{"size", int64(8 * m.layout.Size(t.fields[i]))},
			MDField{"offset", int64(8 * m.layout.Offset(t, i))}))
	}
	self.SetFields(append(head, MDField{"elements", m.Tuple(elements...)})...)
	return self
}

// An Enumerator is a named value, for [DebugInfo.EnumType].
type Enumerator struct {
	_ struct{} // literals must name their fields, so that more can be added

	Name  string
	Value int64
}

// EnumType describes an enumeration whose values are held in an integer, which [DebugInfo.BasicType] describes.
func (d *DebugInfo) EnumType(name string, integer MDNode, values ...Enumerator) MDNode {
	m := d.module()
	requiref(integer.Kind() == "DIBasicType", "EnumType: %s is not from BasicType", integer)
	var elements []any
	for _, e := range values {
		elements = append(elements, m.Node("DIEnumerator", MDField{"name", e.Name}, MDField{"value", e.Value}))
	}
	return m.Node("DICompositeType",
		MDField{"tag", Keyword("DW_TAG_enumeration_type")}, MDField{"name", name}, MDField{"file", d.File},
		MDField{"baseType", integer}, MDField{"size", integer.Field("size")}, MDField{"elements", m.Tuple(elements...)})
}
