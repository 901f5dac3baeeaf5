package vm

import (
	"math"

	"github.com/idom-go/idom/ssa/llvm"
)

// An alloca that is only read and written whole lives in a register, which is most
// of them before any pass. Outside its lifetime, the register has this flaw.
const dormantRegister flaw = math.MaxUint32 - 1

func (l *lowerer) findPrivateAllocas() {
	l.isPrivate = map[*llvm.Value]bool{}
	for v := range l.body.Entry().Instrs() {
		if v.Op() == llvm.Alloca && l.canBePrivate(v) {
			l.isPrivate[v] = true
		}
	}
}

func (l *lowerer) canBePrivate(alloca *llvm.Value) bool {
	t := alloca.ElemType()
	if alloca.NumOperands() > 0 || isAggregate(t) || t.Kind() == llvm.VectorKind || l.shapeOf(t).cells != 1 {
		return false
	}
	for user, operand := range alloca.Uses() {
		switch op := user.Op(); {
		case op.IsDebug(), isLifetimeMarker(user):
		case op == llvm.Load && user.Type() == t, op == llvm.Store && operand == 1 && user.Operand(0).Type() == t:
			if l.alignOf(user, t) > l.alignOf(alloca, t) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

func isLifetimeMarker(v *llvm.Value) bool {
	return v.Intrinsic() == "lifetime.start" || v.Intrinsic() == "lifetime.end"
}

// hasLifetimeStart looks through one cast, which typed pointers need.
func hasLifetimeStart(v *llvm.Value) bool {
	for user := range v.Uses() {
		isCast := user.Op() == llvm.BitCast && v.Op() == llvm.Alloca
		if user.Intrinsic() == "lifetime.start" || isCast && hasLifetimeStart(user) {
			return true
		}
	}
	return false
}

// setLifetime lowers a marker on p.
func (l *lowerer) setLifetime(p *llvm.Value, starts bool) {
	at := l.reg(p)
	switch {
	case !l.isPrivate[p]:
		l.rare(func(m *Machine, r []Cell) { m.markLifetime(r[at], starts) })
	case starts:
		why := l.intern(Origin{p, "it holds no value yet"})
		l.move(at, l.holding(blurred(0, maskOf(l.Width(p.ElemType())), why)), 1)
	default:
		l.move(at, l.holding(Cell{flaw: dormantRegister}), 1)
	}
}

func (m *Machine) markLifetime(p Cell, starts bool) {
	if p.flaw != 0 || p.from == nil {
		return
	}
	o := p.from.object
	if o.Kind != Stack || o.state == freed || p.Bits != o.Base {
		return
	}
	if o.state = dormant; starts {
		m.Charge(o.Size / bytesPerStep)
		o.state = live
		o.undefine()
		clear(o.pointers)
	}
}

func loadDormant(m *Machine, s *step, r []Cell) { r[s.to] = m.Poison(outsideLifetime) }

func storeDormant(m *Machine, s *step, _ []Cell) {
	m.Stopf(Undefined, "a write in %v of %s, outside its lifetime", s.at.Operand(1), m.top.fn.name)
}
