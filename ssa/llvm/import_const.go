package llvm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// Const returns the counterpart of a constant. For the symbols in it, see [Importer.Copy].
func (im *Importer) Const(c *Value) (counterpart *Value, err error) {
	im.requireMade()
	isOfSource := c != nil && !c.op.isLocal() && (c.fn.mod == nil || c.fn.mod == im.from)
	require(isOfSource, "Const: not a constant of the module to copy from")
	if err = im.run(func() { counterpart = im.constant(c) }); err != nil {
		return nil, err
	}
	return counterpart, nil
}

// importNameless returns the counterpart of another module's constant, which must not name a symbol, a type or a node.
func (m *Module) importNameless(c *Value) (counterpart *Value) {
	im := Importer{from: c.fn.mod, to: m, refusesNames: true, types: map[*Type]*Type{}}
	if fault.Catch(func() { counterpart = im.constant(c) }) != nil {
		misusef("the operand names something in another module: %s", c)
	}
	return counterpart
}

func (im *Importer) constant(v *Value) *Value {
	if im.refusesNames && (v.op == Global || v.isNode() || v.has(hasSymbol)) {
		im.failf("it names a symbol or a node")
	}
	home, t := im.to.constants, im.typ(v.typ)
	switch {
	case v.sym != nil:
		return im.address(v.sym, t)
	case v.isNode():
		return home.nodeArgument(im.node(v.node()))
	case v.isUndecoded() && !im.refusesNames && !mayHaveNames(v.name):
		return im.to.undecodedConstant(t, v.name)
	case v.inside == nil, v.is(wideConstant):
		return home.own(v, t)
	}
	old := v.data()
	switch {
	case old.kind == addressConstant:
		return home.own(im.blockAddress(v), t)
	case old.kind == unreadConstant && mayHaveNames(old.data):
		im.failf("%s", old.fault.Msg)
	}
	c := &constant{
		kind: old.kind, op: old.op, flags: old.flags, inRange: old.inRange, words: old.words,
		elem: im.typ(old.elem), data: old.data, constraints: old.constraints, fault: old.fault,
	}
	for _, part := range old.parts {
		if old.kind == wrapperConstant { // no cast may stand here
			c.parts = append(c.parts, home.global(im.counterpart(part.sym), im.typ(part.typ)))
		} else {
			c.parts = append(c.parts, im.constant(part))
		}
	}
	return home.compound(v.op, t, c)
}

func mayHaveNames(text string) bool {
	return strings.IndexByte(text, '@') >= 0 || strings.IndexByte(text, '%') >= 0
}

// address returns the address of the counterpart of s, as a pointer of type t.
func (im *Importer) address(s *Symbol, t *Type) *Value {
	counterpart := im.counterpart(s)
	if s.hasIntrinsicName() && s.kind == Function && im.typ(s.Type()) != counterpart.Type() {
		im.failf("the dialects clash: %s has the type %s here, and %s in %s",
			s.excerpt(), s.Type().excerpt(), counterpart.Type().excerpt(), im.to.name)
	}
	if im.to.typedPointers && !im.from.typedPointers { // its module has no pointers but callees
		t = im.to.maker().pointerTo(im.typ(s.Type()), t.size)
	}
	switch address := counterpart.Addr(); {
	case address.typ.size != t.size:
		return im.to.ConstCast(AddrSpaceCast, address, t)
	case address.typ != t && t.elem != nil:
		return im.to.ConstCast(BitCast, address, t)
	}
	return im.to.constants.global(counterpart, t)
}

// described is constant, for debug info.
func (im *Importer) described(v *Value) *Value {
	isThere := true
	v.eachGlobal(func(g *Value) { isThere = isThere && im.symbols[g.sym] != nil && !im.symbols[g.sym].removed })
	if isThere || v.has(needsSymbol) {
		return im.constant(v)
	}
	return im.typ(v.typ).Poison()
}

// blockAddress brings the function along, unless the caller has chosen its counterpart.
func (im *Importer) blockAddress(v *Value) *Value {
	s := v.inside.parts[0].sym
	if s.IsDeclaration() {
		im.failf("%s has no body, and so no blocks", s.excerpt())
	}
	b := im.load(s).takenBlocks[v.inside.data]
	if b == nil {
		im.failf("%s names no block", v.excerpt())
	}
	if copied := im.copies[s]; copied != nil {
		return copied.blockAddress(im.labelKey(b))
	}
	if im.symbols[s] == nil || im.byName[s] {
		im.queue = append(im.queue, s)
	}
	return im.counterpart(s).blockAddress(im.labelKey(b))
}
