package llvm

import (
	"fmt"
	"math"
	"math/bits"
)

// alignment returns the ABI's alignment for t, as Value.align has it.
func (b Builder) alignment(t *Type) uint8 {
	if !t.Sized() {
		return 0
	}
	return uint8(bits.Len64(b.mod().layout.Align(t)))
}

// Alloca inserts stack memory for one t. Those of the entry block are the ones that passes promote.
func (b Builder) Alloca(t *Type) *Value { return b.AllocaIn(b.mod().layout.spec.AllocaSpace, t, nil) }

// AllocaArray inserts stack memory for count of t.
func (b Builder) AllocaArray(t *Type, count *Value) *Value {
	require(count != nil, "the operand is nil")
	return b.AllocaIn(b.mod().layout.spec.AllocaSpace, t, count)
}

// AllocaIn is like [Builder.AllocaArray], in any address space. A nil count is one.
func (b Builder) AllocaIn(addrSpace int, t *Type, count *Value) *Value {
	var operands []*Value
	if count != nil {
		operands = append(operands, count)
	}
	v := b.make(Alloca, b.mod().PointerType(t, addrSpace), operands...)
	v.elem, v.align = t, b.alignment(t)
	return b.insert(v)
}

// Load inserts the reading of a t, with the alignment that the data layout gives t.
func (b Builder) Load(t *Type, address *Value) *Value {
	v := b.make(Load, t, address)
	v.align = b.alignment(t)
	return b.insert(v)
}

// Store inserts the writing of x, with the alignment that the data layout gives its type.
func (b Builder) Store(x, address *Value) *Value {
	v := b.make(Store, voidType, x, address)
	v.align = b.alignment(v.operandType(0))
	return b.insert(v)
}

// GEP inserts a getelementptr. The first index steps over whole elements of type
// elem from base, and each other goes into one. That of a struct is a constant i32.
func (b Builder) GEP(elem *Type, base *Value, indices ...*Value) *Value {
	operands := append(make([]*Value, 0, 4), b.adopt(base))
	for _, index := range indices {
		operands = append(operands, b.adopt(index))
	}
	v := b.make(GetElementPtr, b.mod().addressType(elem, operands[0], operands[1:]), operands...)
	v.elem = elem
	return b.insert(v)
}

// FieldAddr inserts the address of field i of the struct of type t at base.
func (b Builder) FieldAddr(t *Type, base *Value, i int) *Value {
	v := b.GEP(t, base, IntType(32).Int(0), IntType(32).Int(int64(i)))
	v.AddFlags(InBounds)
	return v
}

func (m *Module) addressType(elem *Type, base *Value, indices []*Value) *Type {
	t, problem := m.maker().addressOf(m.own(elem), base, indices)
	require(problem == "", problem)
	return t
}

// addressOf returns the type of a getelementptr, or what is wrong with it.
func (tm *typeMaker) addressOf(elem *Type, base *Value, indices []*Value) (t *Type, problem string) {
	pointer, model := base.typ.scalar(), base.typ
	if pointer.kind != PointerKind {
		return nil, "getelementptr needs a pointer, not " + base.typ.excerpt()
	}
	for n, index := range indices {
		if index.typ.scalar().kind != IntKind {
			return nil, "getelementptr needs integer indexes, not " + index.typ.excerpt()
		}
		if index.typ.kind == VectorKind {
			model = index.typ
		}
		if n == 0 { // the first index steps over whole elements
			continue
		}
		inner := elem.Elem(fieldIndex(index))
		if inner == nil {
			problem := fmt.Sprintf("the index %s %s selects no element of %s", index.typ, index, elem.excerpt())
			if elem.kind == StructKind && fieldIndex(index) < 0 {
				problem += ": the index of a field must be a constant i32"
			}
			return nil, problem
		}
		elem = inner
	}
	if pointer.elem != nil {
		pointer = tm.pointerTo(elem, pointer.size)
	}
	return tm.shapedLike(model, pointer), ""
}

// VAArg inserts the reading of the next variadic argument, of type t.
func (b Builder) VAArg(list *Value, t *Type) *Value {
	return b.build(VAArg, t, list)
}

// SetAlign changes the alignment, in bytes, of an alloca or a memory access.
func (v *Value) SetAlign(align uint64) {
	require(Alloca <= v.op && v.op <= AtomicRMW && v.op != Fence, "SetAlign: not an alloca or a memory access")
	requireAlignment(align)
	if align == v.Align() {
		return
	}
	v.touch()
	v.align = uint8(bits.Len64(align))
}

// fieldIndex returns the field of a struct that a getelementptr selects with
// index, which is an i32 or a vector of equal ones. Otherwise it returns -1.
func fieldIndex(index *Value) int {
	switch {
	case index.typ.scalar() != IntType(32):
	case index.op == ConstInt || index.op == Zero:
		return int(index.bits & math.MaxUint32)
	case index.op == OtherConst && index.Elem(0) != nil, index.is(splatConstant):
		return fieldIndex(index.inside.parts[0])
	}
	return -1
}
