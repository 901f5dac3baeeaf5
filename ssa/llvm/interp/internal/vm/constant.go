package vm

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
)

// Address returns the address of a symbol. A variable comes into being when it is first named.
func (m *Machine) Address(s *llvm.Symbol) Cell {
	p := m.address(s)
	m.initialise()
	return p
}

// address leaves the initializer for later, since a chain of them may be long or closed.
func (m *Machine) address(s *llvm.Symbol) Cell {
	p, ok := m.addresses[s]
	if ok {
		return p
	}
	switch s.Kind() {
	case llvm.Function:
		p = m.newFunction(s)
	case llvm.GlobalVar:
		p = m.newVariable(s)
	case llvm.Alias:
		m.nest()
		var target [1]Cell
		m.constant(target[:], m.initializerOf(s), nil)
		m.nesting--
		p = target[0]
	default:
		m.Refuse("the ifunc %v", s)
	}
	m.addresses[s] = p
	return p
}

func (m *Machine) initializerOf(s *llvm.Symbol) *llvm.Value {
	c := s.Initializer()
	if c == nil {
		m.Refuse("the initializer of %v", s)
	}
	return c
}

func (m *Machine) newFunction(s *llvm.Symbol) Cell {
	fn := &function{symbol: s, name: s.String(), typ: s.Type(), conv: s.Properties().CallConv}
	if s.IsDeclaration() && m.Function != nil {
		fn.native = m.Function(s)
	}
	if s.Linkage() == llvm.LinkageExternWeak && fn.native == nil {
		return Cell{}
	}
	o := m.allocate(Code, 0, cmp.Or(s.Properties().Align, 4), s.Addr())
	o.fn = fn
	return o.Pointer()
}

func (m *Machine) newVariable(s *llvm.Symbol) Cell {
	size, align := uint64(0), uint64(1)
	if t := s.Type(); t.Sized() || !s.IsDeclaration() {
		size, align = m.sizeOf(t), m.Layout.Align(t)
	}
	if s.Linkage() == llvm.LinkageExternWeak {
		return Cell{}
	}
	o := m.allocate(Global, size, cmp.Or(s.Properties().Align, align), s.Addr())
	m.uninitialised = append(m.uninitialised, o)
	return o.Pointer()
}

// initialise gives the new variables their contents. No contract of the current calls covers that.
func (m *Machine) initialise() {
	if len(m.uninitialised) == 0 {
		return
	}
	top, limits := m.top, m.top.limits
	top.limits = noLimits
	defer func() { top.limits = limits }()
	for len(m.uninitialised) > 0 {
		o := m.uninitialised[0]
		s, isKnown := o.Maker.Symbol(), false
		if s.IsDeclaration() {
			isKnown = m.Variable != nil && m.Variable(s, o.Pointer())
		} else {
			o.fill(0, 0)
			isKnown = m.refusal(func() { m.storeConstant(o.Pointer(), m.initializerOf(s)) }) == nil
		}
		if !isKnown {
			o.state = absent
		} else if s.Properties().Constant {
			o.state = readOnly
		}
		m.uninitialised = m.uninitialised[1:] // only now, so that a run which is stopped leaves none half done
	}
}

// storeConstant writes over zeros. It goes by parts, since the whole may be too large for registers.
func (m *Machine) storeConstant(p Cell, c *llvm.Value) {
	t := c.Type()
	m.Charge(1)
	switch text, isText := c.Bytes(); {
	case c.Op() == llvm.Zero, m.sizeOf(t) == 0:
	case c.Op() == llvm.Undef:
		m.Fill(p, undefinedByte, m.Layout.StoreSize(t))
	case isText:
		m.Write(p, []byte(text))
	case isAggregate(t):
		for i := range int(t.Len()) {
			m.storeConstant(m.Advance(p, m.Layout.Offset(t, i)), m.element(c, i))
		}
	default:
		cells := make([]Cell, m.Cells(t))
		m.constant(cells, c, nil)
		m.Store(t, p, cells...)
	}
}

func (m *Machine) element(c *llvm.Value, i int) *llvm.Value {
	elem := c.Elem(i)
	if elem == nil {
		m.Refuse("the constant %.80v", c)
	}
	return elem
}

// constant writes the value of c, which user has as an operand.
func (m *Machine) constant(to []Cell, c, user *llvm.Value) {
	m.Charge(1)
	if bits, ok := c.Uint64(); ok {
		to[0] = Int(bits)
		return
	}
	switch t := c.Type(); {
	case len(to) == 0:
	case c.Op() == llvm.Null, c.Op() == llvm.Zero:
		clear(to)
	case c.Op() == llvm.Poison:
		fill(to, Cell{flaw: m.intern(Origin{user, "it has poison as an operand"})})
	case c.Op() == llvm.Undef:
		m.undefine(to, t, m.intern(Origin{user, "it has undef as an operand"}))
	case c.Op() == llvm.Global:
		to[0] = m.address(c.Symbol())
	case c.Op() == llvm.ConstInt:
		Spread(to, c.BigInt())
	case c.FloatBits() != nil:
		Spread(to, c.FloatBits())
	case c.Expr() != nil:
		m.evaluate(to, c.Expr())
	case isAggregate(t) || t.Kind() == llvm.VectorKind:
		for i := range int(t.Len()) {
			m.constant(to[m.Part(t, i):][:m.Cells(t.Elem(i))], m.element(c, i), user)
		}
	default:
		to[0] = m.blockAddress(c)
	}
}

func (m *Machine) undefine(cells []Cell, t *llvm.Type, why flaw) {
	m.EachScalar(t, func(t *llvm.Type, cell int) {
		for left := m.Width(t); left > 0; left, cell = left-64, cell+1 {
			cells[cell] = blurred(0, maskOf(left), why)
		}
	})
}

func (m *Machine) blockAddress(c *llvm.Value) Cell {
	_, b := c.BlockAddress()
	if b == nil {
		m.Refuse("the constant %.80v", c)
	}
	p, ok := m.labels[b]
	if !ok {
		o := m.allocate(Code, 0, 1, nil)
		o.label, p = b, o.Pointer()
		m.labels[b] = p
	}
	return Cell{Bits: p.Bits} // without a provenance, since programs add the distance between two
}

// evaluate runs a constant expression as a function of one instruction.
func (m *Machine) evaluate(to []Cell, expr *llvm.Value) {
	m.nest()
	fn := m.lowerExpression(expr)
	m.nesting--
	m.invoke(fn, nil, to)
	m.Release(fn.held)
}

// Spoil makes a value poison, or else undefined.
func (m *Machine) Spoil(cells []Cell, t *llvm.Type, isPoison bool, why string) {
	if c := m.Poison(why); isPoison {
		fill(cells, c)
	} else {
		m.undefine(cells, t, c.flaw)
	}
}
