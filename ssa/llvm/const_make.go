package llvm

import (
	"math/big"
	"slices"
	"strings"
)

// A constant that a type or a module makes is in no function. It has no ID and
// is not unique. When it becomes an operand, the function's own takes its place.

// scalarConstants is the home of the constants that need no module.
var scalarConstants = &Func{}

func (t *Type) home() *Func {
	if t.mod != nil {
		return t.mod.constants
	}
	return scalarConstants
}

// Int returns the constant of integer type t that x wraps around to.
func (t *Type) Int(x int64) *Value {
	if t.size > 64 {
		return t.BigInt(big.NewInt(x))
	}
	return t.home().Int(t, uint64(x))
}

// BigInt is like [Type.Int], for any size.
func (t *Type) BigInt(x *big.Int) *Value { return t.home().BigInt(t, x) }

// Zero returns the constant of type t whose bits are all zero, such as null.
func (t *Type) Zero() *Value { return t.valueHome().Zero(t) }

// Undef returns the undef of type t.
func (t *Type) Undef() *Value { return t.valueHome().Undef(t) }

// Poison returns the poison of type t.
func (t *Type) Poison() *Value { return t.valueHome().Poison(t) }

func (t *Type) valueHome() *Func {
	if !t.holdsValue() || t == labelType {
		misusef("no constant has the type %s", t)
	}
	return t.home()
}

// Aggregate returns the constant struct, array or vector of type t with the given elements.
func (t *Type) Aggregate(elems ...*Value) *Value {
	hasElements := t.kind == StructKind || t.kind == ArrayKind || t.kind == VectorKind
	if !hasElements || t.Opaque() || t.scalable {
		misusef("Aggregate: %s is not a struct, an array or a vector of known elements", t)
	}
	requiref(uint64(len(elems)) == t.Len(), "Aggregate: %s has %d elements, not %d", t, t.Len(), len(elems))
	parts := make([]*Value, len(elems))
	for i, elem := range elems {
		require(elem != nil, "Aggregate: an element is nil")
		parts[i] = t.mod.constantOfType(elem, t.Elem(i))
	}
	return t.home().compound(OtherConst, t, &constant{kind: listConstant, parts: parts})
}

// Splat returns the constant vector of type t whose elements are all elem.
func (t *Type) Splat(elem *Value) *Value {
	requiref(t.kind == VectorKind, "Splat: %s is not a vector", t)
	require(elem != nil, "Splat: the element is nil")
	parts := []*Value{t.mod.constantOfType(elem, t.elem)}
	return t.home().compound(OtherConst, t, &constant{kind: splatConstant, parts: parts})
}

// Bytes returns the constant array of i8 that holds data. For a string of C's, end it with "\x00".
func (m *Module) Bytes(data string) *Value {
	t := m.ArrayType(IntType(8), len(data))
	return m.constants.compound(OtherConst, t, &constant{kind: bytesConstant, data: data})
}

// ConstGEP returns the constant address that getelementptr would compute.
func (m *Module) ConstGEP(flags Flags, elem *Type, base *Value, indices ...*Value) *Value {
	require(flags&^(InBounds|NUSW|NUW) == 0, "ConstGEP: the flags must be among InBounds, NUSW and NUW")
	c := &constant{op: GetElementPtr, flags: flags, elem: elem}
	return m.expression(m.addressType(elem, base, indices), c, append([]*Value{base}, indices...)...)
}

// ConstCast returns the constant c converted to type t. LLVM allows Trunc, BitCast,
// AddrSpaceCast and the casts between pointers and integers.
func (m *Module) ConstCast(op Op, c *Value, t *Type) *Value {
	requiref(op == Trunc || PtrToInt <= op && op <= AddrSpaceCast, "ConstCast: LLVM has no constant %s", op)
	requiref(castIsValid(op, c.typ, m.own(t)), "%s cannot convert %s to %s", op, c.typ, t)
	return m.expression(t, &constant{op: op}, c)
}

// ConstBinary returns the constant Add, Sub or Xor of two constants, such as the distance between two addresses.
func (m *Module) ConstBinary(op Op, x, y *Value) *Value {
	requiref(op == Add || op == Sub || op == Xor, "ConstBinary: LLVM has no constant %s", op)
	areIntegers := x.typ == y.typ && x.typ.scalar().kind == IntKind
	requiref(areIntegers, "%s needs integers of one type, not %s and %s", op, x.typ, y.typ)
	x = m.constantOfType(x, x.typ)
	return m.expression(x.typ, &constant{op: op}, x, y)
}

// expression completes c, which has its opcode.
func (m *Module) expression(t *Type, c *constant, operands ...*Value) *Value {
	c.kind = exprConstant
	for _, operand := range operands {
		c.parts = append(c.parts, m.constantOfType(operand, operand.typ))
	}
	return m.constants.compound(OtherConst, t, c)
}

// Asm returns inline assembly, as the callee of a [CallSite]. The keywords are
// LLVM's, such as "sideeffect" and "inteldialect".
func (m *Module) Asm(code, constraints string, keywords ...string) *Value {
	m.requireMade()
	known := []string{"sideeffect", "alignstack", "inteldialect", "unwind"}
	for _, word := range keywords {
		requiref(slices.Contains(known, word), "Asm: %q is not one of %s", word, strings.Join(known, ", "))
	}
	inOrder := slices.DeleteFunc(known, func(word string) bool { return !slices.Contains(keywords, word) })
	c := &constant{kind: asmConstant, words: strings.Join(inOrder, " "), data: code, constraints: constraints}
	return m.constants.compound(InlineAsm, m.PtrType(), c)
}

// Addr returns the address of b, for an indirectbr. From then on b keeps its name and cannot be removed.
func (b *Block) Addr() *Value {
	f := b.touch()
	require(b != f.first, "Addr: the entry block has no address")
	if f.takenBlocks[b.takenAs] == nil {
		if b.label.name == "" {
			b.label.setName("target")
		}
		b.markTaken()
		f.sym.taken = append(f.sym.taken, blockAddress{label: b.takenAs})
	}
	return f.sym.blockAddress(b.takenAs)
}

// blockAddress returns the address of the block of s whose label has this key.
func (s *Symbol) blockAddress(key string) *Value {
	m, space := s.mod, s.header().AddrSpace
	function := m.constants.global(s, m.maker().opaquePointer(uint64(space)))
	c := &constant{kind: addressConstant, parts: []*Value{function}, data: key}
	return m.constants.compound(OtherConst, m.PointerType(IntType(8), space), c)
}

// constantOfType returns c, which may be nil, as a constant of the module that has type t.
func (m *Module) constantOfType(c *Value, t *Type) *Value {
	if c == nil {
		return nil
	}
	m.requireMade()
	if !c.op.IsConst() {
		misusef("%s is not a constant", c)
	}
	return m.constants.operand(c, t)
}

// Const returns f's own copy of a constant. Within a function, equal constants are one pointer.
func (f *Func) Const(c *Value) *Value {
	require(c != nil && !c.op.isLocal(), "Const: not a constant")
	return f.operand(c, c.typ)
}
