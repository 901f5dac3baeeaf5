package llvm

import (
	"math/big"
	"strconv"
)

// constant returns the function's one value with these properties. An integer
// of up to 64 bits is known by its bits, a declared global by its serial in the
// same place, and any other constant by its text.
func (f *Func) constant(op Op, t *Type, bits uint64, text string) *Value {
	if f.mem == nil { // the home of constants that are in no function
		c := f.newValue(op, t)
		c.bits, c.text = bits, text
		return c
	}
	if len(f.mem.looseConsts) > 0 {
		f.indexConsts()
	}
	slot := f.constantSlot(op, t, bits, text)
	if *slot == nil {
		*slot = f.newValue(op, t)
		(*slot).bits, (*slot).text = bits, text
	}
	return *slot
}

func (f *Func) constantSlot(op Op, t *Type, bits uint64, text string) **Value {
	byBits := op == ConstInt && t.size <= 64 || op == Global && bits != 0
	hash := (bits ^ t.size<<56 ^ uint64(len(t.text))<<48) * 0x9E3779B97F4A7C15
	hash ^= hash >> 32
	if !byBits {
		hash ^= hashString(text)
	}
	return f.mem.consts.slot(hash, func(c *Value) bool {
		return c.op == op && c.typ == t && c.bits == bits && (byBits || c.text == text)
	})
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
	c := f.constant(ConstInt, t, x&(1<<t.size-1), "")
	if c.text == "" {
		if signed, _ := c.Int64(); t == boolType {
			c.text = strconv.FormatBool(signed != 0)
		} else {
			c.text = strconv.FormatInt(signed, 10)
		}
	}
	return c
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
	return f.constant(ConstInt, t, 0, x.String())
}

func powerOfTwo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// wrap returns the low bits of x in two's complement, as a new number.
func wrap(x *big.Int, width int) *big.Int {
	mask := powerOfTwo(width)
	return mask.And(x, mask.Sub(mask, big.NewInt(1)))
}

// Undef returns the undef of type t.
func (f *Func) Undef(t *Type) *Value { return f.constant(Undef, t, 0, "undef") }

// Poison returns the poison of type t. A token cannot be poison, and gives "none".
func (f *Func) Poison(t *Type) *Value {
	if t == tokenType {
		return f.Zero(t)
	}
	return f.constant(Poison, t, 0, "poison")
}

// Zero returns the constant of type t whose bits are all zero.
func (f *Func) Zero(t *Type) *Value {
	switch t.kind {
	case IntKind:
		return f.Int(t, 0)
	case PointerKind:
		return f.constant(Null, t, 0, "null")
	case TokenKind:
		return f.constant(OtherConst, t, 0, "none")
	}
	return f.constant(Zero, t, 0, "zeroinitializer")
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
	return v.text == strconv.FormatInt(x, 10)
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
	x, _ := new(big.Int).SetString(v.text, 10)
	if x.Sign() < 0 {
		return wrap(x, int(v.typ.size))
	}
	return x
}
