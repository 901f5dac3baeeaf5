package llvm

import (
	"math/big"
)

// constant returns the function's one value with these properties.
func (f *Func) constant(op Op, t *Type, bits uint64, inside *constant) *Value {
	if f.mem == nil { // the home of constants that are in no function
		c := f.newValue(op, t)
		c.bits, c.inside = bits, inside
		return c
	}
	if len(f.mem.looseConsts) > 0 {
		f.indexConsts()
	}
	place := f.constantPlace(op, t, bits, inside)
	if *place == nil {
		*place = f.newValue(op, t)
		(*place).bits, (*place).inside = bits, inside
	}
	return *place
}

func (f *Func) constantPlace(op Op, t *Type, bits uint64, inside *constant) **Value {
	return f.mem.consts.place(constantHash(op, t, bits, inside), func(c *Value) bool {
		return c.op == op && c.typ == t && c.bits == bits && (c.inside == inside || c.inside.equal(inside))
	})
}

// own returns the function's one value for a constant of its module, at a type that agrees with that of c.
func (f *Func) own(c *Value, t *Type) *Value {
	own := f.constant(c.op, t, c.bits, c.data())
	own.sym = c.sym
	if own.name == "" {
		own.name = c.name
	}
	return own
}

// global returns the address of s, at the type t.
func (f *Func) global(s *Symbol, t *Type) *Value {
	v := f.constant(Global, t, s.serial, nil)
	v.sym = s
	return v
}

// Int returns the constant of integer type t whose low bits are x. In a type
// wider than 64 bits, the rest are zero.
func (f *Func) Int(t *Type, x uint64) *Value {
	if t.kind != IntKind {
		misusef("Int: not an integer type: %s", t)
	}
	if t.size > 64 {
		return f.BigInt(t, new(big.Int).SetUint64(x))
	}
	return f.constant(ConstInt, t, x&(1<<t.size-1), nil)
}

// Bool returns true or false, of type i1.
func (f *Func) Bool(x bool) *Value {
	if x {
		return f.Int(boolType, 1)
	}
	return f.Int(boolType, 0)
}

// BigInt returns the constant of integer type t that x wraps around to.
func (f *Func) BigInt(t *Type, x *big.Int) *Value {
	require(t.kind == IntKind, "BigInt: not an integer type")
	width := int(t.size)
	if width <= 64 {
		return f.Int(t, wrap(x, 64).Uint64())
	}
	if x.BitLen() >= width {
		x = wrap(x, width)
		if x.Bit(width-1) == 1 {
			x.Sub(x, powerOfTwo(width))
		}
	}
	return f.compound(ConstInt, t, &constant{kind: wideConstant, number: new(big.Int).Set(x)})
}

func powerOfTwo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// wrap returns the low bits of x in two's complement, as a new number.
func wrap(x *big.Int, width int) *big.Int {
	mask := powerOfTwo(width)
	return mask.And(x, mask.Sub(mask, big.NewInt(1)))
}

// Undef returns the undef of type t.
func (f *Func) Undef(t *Type) *Value { return f.constant(Undef, t, 0, nil) }

// Poison returns the poison of type t. A token cannot be poison, and gives "none".
func (f *Func) Poison(t *Type) *Value {
	if t == tokenType {
		return f.Zero(t)
	}
	return f.constant(Poison, t, 0, nil)
}

// Zero returns the constant of type t whose bits are all zero.
func (f *Func) Zero(t *Type) *Value {
	switch t.kind {
	case IntKind:
		return f.Int(t, 0)
	case PointerKind:
		return f.constant(Null, t, 0, nil)
	case TokenKind:
		return f.constant(OtherConst, t, 0, nil)
	}
	return f.constant(Zero, t, 0, nil)
}

// Uint64 returns the zero-extended value of an integer constant whose type has
// at most 64 bits. For any other value, ok is false.
func (v *Value) Uint64() (x uint64, ok bool) {
	if v.op != ConstInt || v.typ.size > 64 {
		return 0, false
	}
	return v.bits, true
}

// Int64 is like [Value.Uint64], but extends the sign.
func (v *Value) Int64() (x int64, ok bool) {
	bits, ok := v.Uint64()
	if !ok {
		return 0, false
	}
	spare := 64 - v.typ.size
	return int64(bits<<spare) >> spare, true
}

// IsInt reports whether v is the integer constant x, once sign-extended. In i1,
// true is both 1 and -1.
func (v *Value) IsInt(x int64) bool {
	if v.op != ConstInt {
		return false
	}
	if signed, narrow := v.Int64(); narrow {
		return signed == x || signed == -x && v.typ == boolType
	}
	return v.inside.number.IsInt64() && v.inside.number.Int64() == x
}

// BigInt returns the unsigned value of an integer constant of any width, as a
// new number. For any other value it returns nil.
func (v *Value) BigInt() *big.Int {
	if v.op != ConstInt {
		return nil
	}
	if bits, ok := v.Uint64(); ok {
		return new(big.Int).SetUint64(bits)
	}
	if v.inside.number.Sign() < 0 {
		return wrap(v.inside.number, int(v.typ.size))
	}
	return new(big.Int).Set(v.inside.number)
}
