package vm

import (
	"github.com/idom-go/idom/ssa/llvm"
)

func (l *lowerer) terminator(v *llvm.Value) {
	b := v.Block()
	switch v.Op() {
	case llvm.Ret:
		l.ret(v)
	case llvm.Br:
		if b.NumSuccs() == 1 {
			l.jump(b, b.Succ(0))
		} else {
			ifTrue, ifFalse := l.label(b, b.Succ(0)), l.label(b, b.Succ(1))
			l.emit(step{op: opBranch, a: l.operand(v, 0), b: ifTrue, c: ifFalse, careful: branchOnFlaw})
		}
	case llvm.Switch:
		l.switchOn(v)
	case llvm.IndirectBr:
		l.indirectBranch(v)
	case llvm.Unreachable:
		l.rare(func(m *Machine, _ []Cell) { m.Stopf(Undefined, "unreachable is reached") })
	case llvm.Resume:
		exception := l.exceptionIn(v.Operand(0))
		l.rare(func(m *Machine, r []Cell) { m.Throw(r[exception]) })
	default:
		l.Refuse("the instruction %v", v.Op())
	}
}

func branchOnFlaw(m *Machine, s *step, r []Cell) { m.Defined(r[s.a], "a branch on") }

func (l *lowerer) ret(v *llvm.Value) {
	var result reg
	if v.NumOperands() > 0 {
		result = l.promised(v.Operand(0), promisesOfAttrs(l.fn.symbol.ResultAttrs()), subjectOf(-1, l.fn.name))
	}
	l.emit(step{op: opReturn, a: result})
}

func (l *lowerer) jump(from, to *llvm.Block) { l.emit(step{op: opJump, b: l.label(from, to)}) }

// label returns where a jump along an edge goes.
func (l *lowerer) label(from, to *llvm.Block) reg {
	if to.First().Op() != llvm.Phi {
		return reg(to.ID())
	}
	label, ok := l.labelOf[[2]*llvm.Block{from, to}]
	if !ok {
		label = reg(len(l.fn.targets))
		l.fn.targets, l.edges = append(l.fn.targets, 0), append(l.edges, edge{label, from, to})
		l.labelOf[[2]*llvm.Block{from, to}] = label
	}
	return label
}

func (l *lowerer) resolveLabels() {
	for i := range l.fn.steps {
		switch s := &l.fn.steps[i]; {
		case s.op == opJump:
			s.b = reg(l.fn.targets[s.b])
		case s.op == opBranch:
			s.b, s.c = reg(l.fn.targets[s.b]), reg(l.fn.targets[s.c])
		case s.op == opCall && s.call.unwind != 0:
			s.call.unwind = l.fn.targets[s.call.unwind]
		}
	}
}

// assignPhis reads all the phis' values before it writes any.
func (l *lowerer) assignPhis(e edge) {
	var sources []reg
	for phi := range e.to.Phis() {
		l.at = phi
		w := l.incoming(phi, e.from)
		source := l.reg(w)
		if w.Op() == llvm.Phi && w.Block() == e.to {
			cells := l.Cells(w.Type())
			source = l.fresh(cells)
			l.move(source, l.reg(w), cells)
		}
		sources = append(sources, source)
	}
	for phi := range e.to.Phis() {
		l.at = phi
		l.move(l.reg(phi), sources[0], l.Cells(phi.Type()))
		l.checkFastMath(phi)
		sources = sources[1:]
	}
	l.emit(step{op: opJump, b: reg(e.to.ID())})
}

// incoming is IncomingFor, which would search a phi of many entries for each of them.
func (l *lowerer) incoming(phi *llvm.Value, from *llvm.Block) *llvm.Value {
	const fewEntries = 16
	if phi.NumOperands() <= fewEntries {
		return phi.IncomingFor(from)
	}
	if l.entries[phi] == nil {
		l.entries[phi] = map[*llvm.Block]*llvm.Value{}
		for i := range phi.NumOperands() {
			w, pred := phi.Incoming(i)
			l.entries[phi][pred] = w
		}
	}
	return l.entries[phi][from]
}

func (l *lowerer) switchOn(v *llvm.Value) {
	b, on := v.Block(), l.operand(v, 0)
	cells, otherwise := l.Cells(v.Operand(0).Type()), l.label(b, b.Succ(0))
	narrow, wide := map[uint64]reg{}, map[string]reg{}
	for i := range v.NumCases() {
		c, to := v.Case(i)
		if n := c.BigInt(); n == nil {
			l.Refuse("the case %.80v", c)
		} else if l.hold(cellSize * uint64(cells)); cells == 1 {
			narrow[n.Uint64()] = l.label(b, to)
		} else {
			wide[string(n.Bytes())] = l.label(b, to)
		}
	}
	l.rare(func(m *Machine, r []Cell) {
		m.Defined(Cell{flaw: worst(0, r[on:][:cells])}, "a switch on")
		label, ok := narrow[r[on].Bits]
		if cells > 1 {
			m.Charge(uint64(cells))
			label, ok = wide[string(Join(r[on:][:cells], BitsOf).Bytes())]
		}
		if !ok {
			label = otherwise
		}
		m.top.next = m.top.fn.targets[label]
	})
}

func (l *lowerer) indirectBranch(v *llvm.Value) {
	address, labels := l.operand(v, 0), map[*llvm.Block]reg{}
	for _, to := range v.Block().Succs() {
		labels[to] = l.label(v.Block(), to)
	}
	l.rare(func(m *Machine, r []Cell) {
		var to *llvm.Block
		if o := m.objectAt(m.Defined(r[address], "a branch to")); o != nil {
			to = o.label
		}
		label, ok := labels[to]
		if !ok {
			m.Stopf(Undefined, "an indirectbr to an address that is not among its targets")
		}
		m.top.next = m.top.fn.targets[label]
	})
}

// exceptionIn returns the register of the pointer that the value of a landingpad begins with.
func (l *lowerer) exceptionIn(v *llvm.Value) reg {
	if t := v.Type(); t.Kind() != llvm.StructKind || t.Len() == 0 || t.Elem(0).Kind() != llvm.PointerKind {
		l.Refuse("exceptions of type %.80v", t)
	}
	return l.reg(v)
}

func (l *lowerer) landingPad(v *llvm.Value) {
	to := l.exceptionIn(v) // the other registers stay zero
	l.rare(func(m *Machine, r []Cell) { r[to] = m.top.thrown })
}
