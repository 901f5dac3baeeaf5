package llvm

import (
	"math/big"
	"slices"
	"sync"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// A constantKind says which fields of a [constant] are in use.
type constantKind uint8

const (
	wideConstant       constantKind = iota // number: an integer, signed, or the bits of a float
	bytesConstant                          // data: an array of i8
	listConstant                           // parts: a struct, an array or a vector
	splatConstant                          // parts: the one element that a vector repeats
	exprConstant                           // op, flags, words, elem, parts, inRange
	wrapperConstant                        // words: no_cfi or dso_local_equivalent; parts: the function
	addressConstant                        // a blockaddress. parts: the function; data: the key of the label
	asmConstant                            // words: the keywords; data: the code; constraints
	stringConstant                         // data: a metadata string
	undeclaredConstant                     // data: the name of an intrinsic that has no declaration
	unreadConstant                         // data: text that is malformed or of an unknown form; parts: its symbols
)

// A constant is the inside of a constant that does not fit in Value.bits. It never
// changes, so functions share it. Each has one form: bytes are never a list, and
// neither is a vector of equal elements.
type constant struct {
	kind    constantKind
	op      Op // or zero for ptrauth
	flags   Flags
	inRange int // 1 + the index of the part that LLVM 14 marks so, or 0
	words   string
	elem    *Type // that a getelementptr steps through
	parts   []*Value

	data, constraints string
	number            *big.Int
	fault             *fault.Fault // of an unread one, at an offset in data

	// These follow from the rest: see seal.
	hash   uint64
	traits constantTraits
	expr   *Value // see Value.Expr

	// decode, if not nil, fills in all else. An initializer can be huge, and few are ever looked at.
	decode  func(*constant)
	decoded sync.Once
}

// constantTraits says what a constant has in it, at any depth.
type constantTraits uint8

const (
	hasSymbol   constantTraits = 1 << iota
	hasDivision                // which may trap
	needsSymbol                // in a place where poison cannot stand for it
)

// data returns the inside of a constant, or nil if v.bits says it all.
func (v *Value) data() *constant {
	c := v.inside
	if c != nil && c.decode != nil {
		c.decoded.Do(func() { c.decode(c) })
	}
	return c
}

// isUndecoded reports whether v is an initializer of the source, which is quicker to handle as its text.
func (v *Value) isUndecoded() bool { return v.inside != nil && v.inside.decode != nil }

func (v *Value) is(kind constantKind) bool { return v.inside != nil && v.data().kind == kind }

func (v *Value) has(trait constantTraits) bool { return v.traits()&trait != 0 }

func (v *Value) traits() constantTraits {
	switch {
	case v.sym != nil:
		return hasSymbol
	case v.inside == nil:
		return 0
	}
	return v.data().traits
}

// compound returns a constant of the module with the inside c, which the caller has filled in.
func (f *Func) compound(op Op, t *Type, c *constant) *Value {
	c.seal(f, t)
	return f.constant(op, t, 0, c)
}

// seal brings c to its one form, and works out what follows from it.
func (c *constant) seal(home *Func, t *Type) {
	if c.kind == listConstant {
		c.shorten(t)
	}
	c.hash = mix(uint64(c.kind)<<8|uint64(c.op), hashString(c.data))
	if c.elem != nil {
		c.hash = mix(c.hash, c.elem.hash)
	}
	if c.number != nil {
		for _, word := range c.number.Bits() {
			c.hash = mix(c.hash, uint64(word))
		}
	}
	for _, part := range c.parts {
		c.hash = mix(c.hash, part.constantHash())
		c.traits |= part.traits()
	}
	switch {
	case c.kind == wrapperConstant, c.kind == addressConstant:
		c.traits |= needsSymbol
	case c.kind == unreadConstant: // nobody knows what is in it
		c.traits |= hasDivision
		if c.traits&hasSymbol != 0 {
			c.traits |= needsSymbol
		}
	case UDiv <= c.op && c.op <= SRem:
		c.traits |= hasDivision
	}
	if c.op == GetElementPtr || c.op.IsCast() || c.op.IsBinary() {
		c.expr = home.newValue(c.op, t)
		c.expr.flags, c.expr.elem = c.flags, c.elem
		c.expr.operands, c.expr.slots = int32(len(c.parts)), make([]use, len(c.parts))
		for i, part := range c.parts {
			c.expr.slots[i] = use{val: part, user: c.expr, index: int32(i)}
		}
	}
}

// shorten turns a list into bytes or a splat, if it can.
func (c *constant) shorten(t *Type) {
	isNoNumber := func(part *Value) bool { return part.op != ConstInt }
	differs := func(part *Value) bool { return !sameConstant(part, c.parts[0]) }
	switch {
	case t.kind == VectorKind && !slices.ContainsFunc(c.parts, differs):
		c.kind, c.parts = splatConstant, []*Value{c.parts[0]}
	case t.kind == ArrayKind && t.elem == IntType(8) && !slices.ContainsFunc(c.parts, isNoNumber):
		data := make([]byte, len(c.parts))
		for i, part := range c.parts {
			data[i] = byte(part.bits)
		}
		c.kind, c.data = bytesConstant, string(data)
		c.parts = nil
	}
}

func mix(hash, more uint64) uint64 {
	hash = (hash ^ more) * 0x9E3779B97F4A7C15
	return hash ^ hash>>32
}

func constantHash(op Op, t *Type, bits uint64, inside *constant) uint64 {
	if inside != nil {
		bits = inside.hash
	}
	return mix(bits, t.hash^t.size<<48^uint64(op)<<40)
}

func (v *Value) constantHash() uint64 { return constantHash(v.op, v.typ, v.bits, v.data()) }

// sameConstant reports whether two constants are equal, whichever functions they are in.
func sameConstant(a, b *Value) bool {
	return a.op == b.op && a.typ == b.typ && a.bits == b.bits && a.data().equal(b.data())
}

func (c *constant) equal(d *constant) bool {
	switch {
	case c == d:
		return true
	case c == nil || d == nil || c.hash != d.hash || c.kind != d.kind:
		return false
	case c.kind == wideConstant:
		return c.number.Cmp(d.number) == 0
	}
	sameHead := c.op == d.op && c.flags == d.flags && c.words == d.words && c.elem == d.elem && c.inRange == d.inRange
	sameData := c.data == d.data && c.constraints == d.constraints
	return sameHead && sameData && slices.EqualFunc(c.parts, d.parts, sameConstant)
}

// eachGlobal calls visit with each address of a symbol in a constant, which may be one itself.
func (v *Value) eachGlobal(visit func(*Value)) {
	switch {
	case v.sym != nil:
		visit(v)
	case v.has(hasSymbol):
		for _, part := range v.data().parts {
			part.eachGlobal(visit)
		}
	}
}
