package llvm

import (
	"math/big"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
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
	brackets := map[TypeKind]string{StructKind: "{}", ArrayKind: "[]", VectorKind: "<>"}[t.kind]
	requiref(brackets != "" && !t.Opaque() && !t.scalable, "Aggregate: %s is not a struct, an array or a vector of known elements", t)
	requiref(uint64(len(elems)) == t.Len(), "Aggregate: %s has %d elements, not %d", t, t.Len(), len(elems))
	items := make([]string, len(elems))
	for i, elem := range elems {
		require(elem != nil, "Aggregate: an element is nil")
		items[i] = t.Elem(i).text + " " + t.mod.constantOfType(elem, t.Elem(i)).text
	}
	text := strings.Join(items, ", ")
	if t.kind == StructKind && len(elems) > 0 {
		text = " " + text + " "
	}
	text = brackets[:1] + text + brackets[1:]
	if t.packed {
		text = "<" + text + ">"
	}
	return t.home().constant(OtherConst, t, 0, text)
}

// Splat returns the constant vector of type t whose elements are all elem.
func (t *Type) Splat(elem *Value) *Value {
	requiref(t.kind == VectorKind, "Splat: %s is not a vector", t)
	if !t.scalable { // older LLVMs read only this form
		return t.Aggregate(slices.Repeat([]*Value{elem}, int(t.size))...)
	}
	return t.home().constant(OtherConst, t, 0, "splat ("+t.elem.text+" "+t.mod.constantOfType(elem, t.elem).text+")")
}

// Bytes returns the constant array of i8 that holds data. For a string of C's, end it with "\x00".
func (m *Module) Bytes(data string) *Value {
	return m.constants.constant(OtherConst, m.ArrayType(IntType(8), len(data)), 0, "c"+spell.Quote(data))
}

// ConstGEP returns the constant address that getelementptr would compute.
func (m *Module) ConstGEP(flags Flags, elem *Type, base *Value, indices ...*Value) *Value {
	require(flags&^(InBounds|NUSW|NUW) == 0, "ConstGEP: the flags must be among InBounds, NUSW and NUW")
	operands := append([]*Value{base}, indices...)
	return m.expression(GetElementPtr, m.addressType(elem, base, indices), flags, elem.text+", ", operands, "")
}

// ConstCast returns the constant c converted to type t. LLVM allows Trunc, BitCast,
// AddrSpaceCast and the casts between pointers and integers.
func (m *Module) ConstCast(op Op, c *Value, t *Type) *Value {
	requiref(op == Trunc || PtrToInt <= op && op <= AddrSpaceCast, "ConstCast: LLVM has no constant %s", op)
	requiref(castIsValid(op, c.typ, m.own(t)), "%s cannot convert %s to %s", op, c.typ, t)
	return m.expression(op, t, 0, "", []*Value{c}, " to "+t.text)
}

// ConstBinary returns the constant Add, Sub or Xor of two constants, such as the distance between two addresses.
func (m *Module) ConstBinary(op Op, x, y *Value) *Value {
	requiref(op == Add || op == Sub || op == Xor, "ConstBinary: LLVM has no constant %s", op)
	requiref(x.typ == y.typ && x.typ.scalar().kind == IntKind, "%s needs integers of one type, not %s and %s", op, x.typ, y.typ)
	return m.expression(op, x.typ, 0, "", []*Value{x, y}, "")
}

func (m *Module) expression(op Op, t *Type, flags Flags, before string, operands []*Value, after string) *Value {
	items := make([]string, len(operands))
	for i, c := range operands {
		items[i] = c.typ.text + " " + m.constantOfType(c, c.typ).text
	}
	head := strings.TrimSpace(op.String() + " " + flags.String())
	return m.constants.constant(OtherConst, t, 0, head+" ("+before+strings.Join(items, ", ")+after+")")
}

// Asm returns inline assembly, as the callee of a [CallSite]. The keywords are
// LLVM's, such as "sideeffect" and "inteldialect".
func (m *Module) Asm(code, constraints string, keywords ...string) *Value {
	m.requireMade()
	text := "asm "
	known := []string{"sideeffect", "alignstack", "inteldialect", "unwind"}
	for _, word := range keywords {
		requiref(slices.Contains(known, word), "Asm: %q is not one of %s", word, strings.Join(known, ", "))
	}
	for _, word := range known {
		if slices.Contains(keywords, word) {
			text += word + " "
		}
	}
	return m.constants.constant(InlineAsm, m.PtrType(), 0, text+spell.Quote(code)+", "+spell.Quote(constraints))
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
	t := f.mod.PointerType(IntType(8), f.sym.header().AddrSpace)
	return f.mod.constants.constant(OtherConst, t, 0, "blockaddress("+f.sym.spelling+", "+b.String()+")")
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
