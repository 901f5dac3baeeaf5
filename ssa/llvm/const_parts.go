package llvm

import (
	"iter"
	"strings"
)

// Bytes returns the contents of a constant array of i8 that is written as a string or as numbers.
func (v *Value) Bytes() (data string, ok bool) {
	if v.typ.kind != ArrayKind || v.typ.elem != IntType(8) || !v.is(bytesConstant) {
		return "", false
	}
	return v.inside.data, true
}

// Elem returns element i of a constant struct, array or vector, however that is
// written. It returns nil for any other value, and if there is no such element.
func (v *Value) Elem(i int) *Value {
	t := v.typ.Elem(i)
	if t == nil || i < 0 || uint64(i) >= v.typ.Len() {
		return nil
	}
	switch {
	case v.op == Zero:
		return t.Zero()
	case v.op == Undef:
		return t.Undef()
	case v.op == Poison:
		return t.Poison()
	case v.is(bytesConstant):
		return t.Int(int64(v.inside.data[i]))
	case v.is(splatConstant):
		return v.inside.parts[0]
	case v.is(listConstant):
		return v.inside.parts[i]
	}
	return nil
}

// Asm returns what [Module.Asm] made inline assembly from.
func (v *Value) Asm() (code, constraints string, keywords []string) {
	require(v.op == InlineAsm, "Asm: not inline assembly")
	if v.inside.words != "" {
		keywords = strings.Fields(v.inside.words)
	}
	return v.inside.data, v.inside.constraints, keywords
}

// BlockAddress returns the function and the block that a blockaddress names, and
// nil twice for any other value. The block alone is nil if its function cannot be
// read, or in a function pass if that is not the function of v.
func (v *Value) BlockAddress() (s *Symbol, b *Block) {
	if v.typ.kind != PointerKind || !v.is(addressConstant) {
		return nil, nil
	}
	s, f := v.inside.parts[0].sym, v.fn
	if s != f.sym {
		if s.mod.concurrent {
			return s, nil
		}
		f = s.Func()
	}
	if f == nil {
		return s, nil
	}
	return s, f.takenBlocks[v.inside.data]
}

// Expr returns a constant getelementptr, cast or binary operator as an instruction
// that is in no block, whose Op, Operands, Flags and ElemType can be read. It
// returns nil for any other value. An inrange shows as [UnknownFlag].
func (v *Value) Expr() *Value {
	if v.inside == nil || v.isUndecoded() { // only a list or a string waits to be decoded
		return nil
	}
	return v.inside.expr
}

// Mentions yields the symbols that a constant names, at any depth and as often as it does.
func (v *Value) Mentions() iter.Seq[*Symbol] {
	return func(yield func(*Symbol) bool) {
		more := true
		v.eachGlobal(func(g *Value) { more = more && yield(g.sym) })
	}
}

// CanTrap reports whether v is a constant expression that divides. LLVM 14 has
// those, and they must not be evaluated on a new path. One that cannot be read counts too.
func (v *Value) CanTrap() (divides bool) { return v.has(hasDivision) }
