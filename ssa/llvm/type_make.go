package llvm

import (
	"slices"
)

// VoidType returns the result type of a function that returns nothing.
func VoidType() *Type { return voidType }

// FloatType returns the type float, of 32 bits. To test for any floating-point type, use [FloatKind].
func FloatType() *Type { return floatType }

// DoubleType returns the type double, of 64 bits.
func DoubleType() *Type { return doubleType }

// PrimitiveType returns the type that one word names, such as "half", "x86_fp80", "token" or "metadata".
func PrimitiveType(word string) *Type {
	requiref(word != "" && primitiveType(word) != nil, "PrimitiveType: LLVM has no type %q", word)
	return primitiveType(word)
}

func (m *Module) maker() *typeMaker {
	m.requireMade()
	return &typeMaker{mod: m}
}

// own returns t, once it is sure that t may be used in m.
func (m *Module) own(t *Type) *Type {
	require(t != nil, "the type is nil")
	if t.mod != nil && t.mod != m {
		misusef("the type %s belongs to another module", t)
	}
	return t
}

// PtrType returns the type ptr. In a module with typed pointers it is i8*.
func (m *Module) PtrType() *Type { return m.PointerType(IntType(8), 0) }

// PointerType returns the type of a pointer in an address space. Only a module
// with typed pointers looks at what it points to.
func (m *Module) PointerType(to *Type, addrSpace int) *Type {
	require(0 <= addrSpace && addrSpace < 1<<24, "PointerType: the address space is out of range")
	return m.maker().pointerTo(m.own(to), uint64(addrSpace))
}

func (m *Module) element(t *Type) *Type {
	requiref(m.own(t).holdsValue() && t != labelType, "%s cannot be an element of another type", t)
	return t
}

// ArrayType returns the type [n x elem].
func (m *Module) ArrayType(elem *Type, n int) *Type {
	require(n >= 0, "ArrayType: the length is negative")
	return m.maker().intern(shape{kind: ArrayKind, size: uint64(n), elem: m.element(elem)})
}

// VectorType returns the type <n x elem>.
func (m *Module) VectorType(elem *Type, n int) *Type { return m.vectorType(elem, n, false) }

// ScalableVectorType returns the type <vscale x n x elem>.
func (m *Module) ScalableVectorType(elem *Type, n int) *Type { return m.vectorType(elem, n, true) }

func (m *Module) vectorType(elem *Type, n int, scalable bool) *Type {
	require(m.own(elem).isScalar() && n > 0, "a vector holds one or more integers, floats or pointers")
	return m.maker().intern(shape{kind: VectorKind, size: uint64(n), elem: elem, scalable: scalable})
}

// StructType returns the type { fields... }, which has no name.
func (m *Module) StructType(fields ...*Type) *Type {
	return m.maker().intern(m.structShape(false, fields))
}

// PackedStructType returns the type <{ fields... }>, which has no padding.
func (m *Module) PackedStructType(fields ...*Type) *Type {
	return m.maker().intern(m.structShape(true, fields))
}

func (m *Module) structShape(packed bool, fields []*Type) shape {
	for _, field := range fields {
		m.element(field)
	}
	return shape{kind: StructKind, packed: packed, fields: fields}
}

// FuncType returns the type of a function.
func (m *Module) FuncType(result *Type, params ...*Type) *Type {
	return m.funcType(result, params, false)
}

// VariadicFuncType returns the type of a function that takes any arguments after params, as printf does.
func (m *Module) VariadicFuncType(result *Type, params ...*Type) *Type {
	return m.funcType(result, params, true)
}

func (m *Module) funcType(result *Type, params []*Type, variadic bool) *Type {
	canReturn := m.own(result) == voidType || result.holdsValue() && result != labelType
	requiref(canReturn, "a function cannot return %s", result)
	for _, param := range params {
		requiref(m.own(param).holdsValue() || param == metadataType, "a parameter cannot have the type %s", param)
	}
	return m.maker().intern(shape{kind: FuncKind, elem: result, fields: params, variadic: variadic})
}

// TargetType returns the type target("name", types..., ints...).
func (m *Module) TargetType(name string, types []*Type, ints ...uint32) *Type {
	for _, t := range types {
		m.own(t)
	}
	params := &targetParams{name, slices.Clone(types), slices.Clone(ints)}
	return m.maker().intern(shape{kind: TargetKind, target: params})
}

// Target returns what [Module.TargetType] made t from. For any other type the name is "".
func (t *Type) Target() (name string, types []*Type, ints []uint32) {
	if t.target == nil {
		return "", nil, nil
	}
	return t.target.name, slices.Clone(t.target.types), slices.Clone(t.target.ints)
}

// Result returns what a function type returns, and nil for any other type.
func (t *Type) Result() *Type {
	if t.kind != FuncKind {
		return nil
	}
	return t.elem
}

// Fields returns the fields of a struct or the parameters of a function. The caller must not change the slice.
func (t *Type) Fields() []*Type { return slices.Clip(t.fields) }

// Variadic reports whether a function type takes more arguments than it has parameters.
func (t *Type) Variadic() bool { return t.variadic }

// Packed reports whether a struct has no padding.
func (t *Type) Packed() bool { return t.packed }

// Opaque reports whether t is a named struct that has no body.
func (t *Type) Opaque() bool { return t.named && !t.hasBody }

// Scalar returns the element of a vector, and any other type itself.
func (t *Type) Scalar() *Type { return t.scalar() }
