package llvm

import (
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// A TypeKind is a family of types.
type TypeKind uint8

// The kinds of types.
const (
	VoidKind TypeKind = iota
	IntKind
	FloatKind
	PointerKind
	VectorKind
	ArrayKind
	StructKind
	FuncKind
	LabelKind
	TokenKind
	MetadataKind
	TargetKind // target("name"), x86_amx and x86_mmx
)

// A Type is an LLVM type. Within a module, equal types are the same pointer.
type Type struct {
	mod      *Module  // nil for a type that serves every module
	def      *typeDef // of a named struct
	kind     TypeKind
	scalable bool // of a vector
	variadic bool // of a function
	packed   bool // of a struct
	named    bool // an identified struct, which is equal only to itself
	hasBody  bool // false for an opaque struct
	depth    int
	size     uint64 // bits of a scalar, length of an array or vector, address space of a pointer
	elem     *Type  // element, result of a function, or target of a typed pointer
	fields   []*Type
	target   *targetParams
	text     string // its key in the module, and what is written
	hash     uint64 // of text, or 0 for a scalar
	// untyped is this type with every typed pointer in it made opaque, or nil
	// if it has none. LLVM 15 and later read both as one type.
	untyped *Type
	pointer atomic.Pointer[Type] // caches the typed pointer to this type
	layout  atomic.Pointer[typeLayout]
	sized   atomic.Bool // it is known to be
}

// targetParams is what stands in the parentheses of target("name", types..., ints...).
type targetParams struct {
	name  string
	types []*Type
	ints  []uint32
}

const maxIntBits = 1 << 23

var (
	voidType     = &Type{kind: VoidKind, text: "void"}
	labelType    = &Type{kind: LabelKind, text: "label"}
	tokenType    = &Type{kind: TokenKind, text: "token"}
	metadataType = &Type{kind: MetadataKind, text: "metadata"}
	ptrType      = &Type{kind: PointerKind, text: "ptr"}
	floatType    = &Type{kind: FloatKind, size: 32, text: "float"}
	doubleType   = &Type{kind: FloatKind, size: 64, text: "double"}
	amxType      = &Type{kind: TargetKind, size: 8192, text: "x86_amx"}
	boolType     = IntType(1)

	rareTypes = map[string]*Type{
		"half":      {kind: FloatKind, size: 16, text: "half"},
		"bfloat":    {kind: FloatKind, size: 16, text: "bfloat"},
		"x86_fp80":  {kind: FloatKind, size: 80, text: "x86_fp80"},
		"fp128":     {kind: FloatKind, size: 128, text: "fp128"},
		"ppc_fp128": {kind: FloatKind, size: 128, text: "ppc_fp128"},
		"x86_mmx":   {kind: TargetKind, size: 64, text: "x86_mmx"},
		"x86_amx":   amxType,
	}

	narrowInts = func() (types [129]Type) {
		for bits := range types {
			types[bits] = Type{kind: IntKind, size: uint64(bits), text: "i" + strconv.Itoa(bits)}
		}
		return
	}()
	wideInts sync.Map // bits to *Type
)

// IntType returns the integer type of the given width, from 1 to 1<<23 bits.
func IntType(bits int) *Type {
	require(1 <= bits && bits <= maxIntBits, "IntType: width out of range")
	if bits < len(narrowInts) {
		return &narrowInts[bits]
	}
	t, ok := wideInts.Load(bits)
	if !ok {
		t, _ = wideInts.LoadOrStore(bits, &Type{kind: IntKind, size: uint64(bits), text: "i" + strconv.Itoa(bits)})
	}
	return t.(*Type)
}

// Kind returns the family of t.
func (t *Type) Kind() TypeKind { return t.kind }

// String returns t as LLVM writes it.
func (t *Type) String() string { return t.mod.display(t.text) }

// excerpt returns t for a message.
func (t *Type) excerpt() string { return fault.Excerpt(t.String()) }

// Bits returns the width of an integer or floating-point type, or the least
// width of a vector of those. It is 0 where the data layout has a say.
func (t *Type) Bits() int {
	switch t.kind {
	case IntKind, FloatKind, TargetKind:
		return int(t.size)
	case VectorKind:
		return int(t.size) * t.elem.Bits()
	}
	return 0
}

// Len returns the number of elements of an array, vector or struct.
func (t *Type) Len() uint64 {
	switch t.kind {
	case ArrayKind, VectorKind:
		return t.size
	case StructKind:
		return uint64(len(t.fields))
	}
	return 0
}

// Elem returns the type of element i of an array, vector or struct. Only a
// struct looks at i. The result is nil if there is no such element.
func (t *Type) Elem(i int) *Type {
	switch {
	case t.kind == ArrayKind || t.kind == VectorKind:
		return t.elem
	case t.kind == StructKind && uint(i) < uint(len(t.fields)):
		return t.fields[i]
	}
	return nil
}

// Scalable reports whether t is a vector whose length is a multiple of Len
// that only the target knows.
func (t *Type) Scalable() bool { return t.scalable }

// AddrSpace returns the address space of a pointer type.
func (t *Type) AddrSpace() int {
	if t.kind != PointerKind {
		return 0
	}
	return int(t.size)
}

// scalar returns the element of a vector, and any other type itself.
func (t *Type) scalar() *Type {
	if t.kind == VectorKind {
		return t.elem
	}
	return t
}

func (t *Type) isScalar() bool {
	return t.kind == IntKind || t.kind == FloatKind || t.kind == PointerKind
}

// holdsValue reports whether an operand may have type t.
func (t *Type) holdsValue() bool {
	return t.kind != VoidKind && t.kind != FuncKind && t.kind != MetadataKind
}

func (t *Type) withoutPointees() *Type {
	if t.untyped != nil {
		return t.untyped
	}
	return t
}

// agree reports whether a value of type a may stand where b is needed.
func agree(a, b *Type) bool {
	return a == b || a.withoutPointees() == b.withoutPointees()
}

// sameShape reports whether a and b are both scalars or vectors of one length.
func sameShape(a, b *Type) bool {
	if a.kind != VectorKind || b.kind != VectorKind {
		return a.kind != VectorKind && b.kind != VectorKind
	}
	return a.size == b.size && a.scalable == b.scalable
}
