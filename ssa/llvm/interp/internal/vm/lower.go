package vm

import (
	"github.com/idom-go/idom/ssa/llvm"
)

// A lowerer turns one function into steps.
type lowerer struct {
	*Machine
	fn   *function
	body *llvm.Func
	at   *llvm.Value // the instruction in work

	regs      map[use]reg
	numbers   map[uint64]reg
	isPrivate map[*llvm.Value]bool                        // the allocas that live in registers
	entries   map[*llvm.Value]map[*llvm.Block]*llvm.Value // of large phis

	edges   []edge
	labelOf map[[2]*llvm.Block]reg
}

// A use is a value. Poison and undef differ from user to user, so that a message can tell where they came from.
type use struct{ value, user *llvm.Value }

// An edge into phis, or out of an invoke, has steps of its own.
type edge struct {
	label    reg
	from, to *llvm.Block
}

// stepSize is about the memory of a step and of what it holds on to.
const stepSize = 256

func (m *Machine) newLowerer(fn *function) *lowerer {
	fn.steps, fn.initial = nil, nil
	return &lowerer{Machine: m, fn: fn, regs: map[use]reg{}, numbers: map[uint64]reg{}}
}

func (m *Machine) lower(fn *function, body *llvm.Func) {
	l := m.newLowerer(fn)
	l.body, l.at = body, body.Entry().First()
	l.labelOf, l.entries = map[[2]*llvm.Block]reg{}, map[*llvm.Value]map[*llvm.Block]*llvm.Value{}
	fn.targets = make([]int, body.NumBlocks())
	for _, p := range body.Params() {
		l.reg(p)
	}
	fn.result = m.Cells(fn.typ.Result())
	l.findPrivateAllocas()
	for i, p := range body.Params() {
		l.checkPromises(l.reg(p), p.Type(), promisesOfAttrs(fn.symbol.ParamAttrs(i)), subjectOf(i, fn.name))
	}
	for b := range body.Blocks() {
		fn.targets[b.ID()] = len(fn.steps)
		for v := b.FirstNonPhi(); v != nil; v = v.Next() {
			if l.at = v; !v.Op().IsDebug() {
				l.orRefuse(func() { l.instruction(v) })
			}
		}
	}
	for _, e := range l.edges {
		fn.targets[e.label], l.at = len(fn.steps), e.from.Terminator()
		l.orRefuse(func() { l.assignPhis(e) })
	}
	l.resolveLabels()
	m.initialise()
}

func (m *Machine) lowerExpression(expr *llvm.Value) *function {
	fn := &function{name: "a constant expression", typ: m.Module.FuncType(expr.Type()), isReady: true}
	fn.result = m.Cells(expr.Type())
	l := m.newLowerer(fn)
	l.instruction(expr)
	l.emit(step{op: opReturn, a: l.reg(expr)})
	return fn
}

// orRefuse calls lower. If that cannot be done, the program stops when it gets there.
func (l *lowerer) orRefuse(lower func()) {
	start := len(l.fn.steps)
	if stop := l.refusal(lower); stop != nil {
		l.fn.steps = l.fn.steps[:start]
		l.rare(func(m *Machine, _ []Cell) { m.Stopf(stop.Reason, "%s", stop.Msg) })
	}
}

func (l *lowerer) hold(bytes uint64) {
	l.Hold(bytes)
	l.fn.held += bytes
}

func (l *lowerer) emit(s step) {
	l.hold(stepSize)
	l.Charge(1)
	s.at = l.at
	l.fn.steps = append(l.fn.steps, s)
}

func (l *lowerer) rare(do func(m *Machine, r []Cell)) {
	l.emit(step{careful: func(m *Machine, _ *step, r []Cell) { do(m, r) }})
}

// fresh returns the first of some new registers.
func (l *lowerer) fresh(cells int) reg {
	l.hold(2 * cellSize * uint64(cells))
	l.Charge(uint64(cells))
	first := len(l.fn.initial)
	if first+cells > 1<<30 {
		l.Stopf(OutOfMemory, "%s has too many values", l.fn.name)
	}
	l.fn.initial = append(l.fn.initial, make([]Cell, cells)...)
	return reg(first)
}

// reg returns the first register of a value.
func (l *lowerer) reg(v *llvm.Value) reg {
	key := use{value: v}
	if v.Op() == llvm.Poison || v.Op() == llvm.Undef {
		key.user = l.at
	}
	first, ok := l.regs[key]
	if ok {
		return first
	}
	t := v.Type()
	if l.isPrivate[v] {
		t = v.ElemType()
	}
	cells := l.Cells(t)
	first = l.fresh(cells)
	if v.Op() == llvm.InlineAsm {
		l.Refuse("inline assembly")
	} else if v.Op().IsConst() {
		l.constant(l.fn.initial[first:][:cells], v, l.at)
	}
	l.regs[key] = first
	return first
}

func (l *lowerer) operand(v *llvm.Value, i int) reg { return l.reg(v.Operand(i)) }

func (l *lowerer) holding(c Cell) reg {
	at := l.fresh(1)
	l.fn.initial[at] = c
	return at
}

func (l *lowerer) number(x uint64) reg {
	if _, ok := l.numbers[x]; !ok {
		l.numbers[x] = l.holding(Int(x))
	}
	return l.numbers[x]
}

func (l *lowerer) move(to, from reg, cells int) {
	for i := range reg(cells) {
		l.emit(step{op: opMove, to: to + i, a: from + i})
	}
}

// lane returns the first register of a lane of v. A scalar is the same in each.
func (l *lowerer) lane(v *llvm.Value, i int) reg {
	if t := v.Type(); t.Kind() == llvm.VectorKind {
		return l.reg(v) + reg(i*l.Cells(t.Scalar()))
	}
	return l.reg(v)
}

func (l *lowerer) instruction(v *llvm.Value) {
	switch op := v.Op(); {
	case v.Flags()&llvm.UnknownFlag != 0 && v.Block() != nil:
		l.Refuse("a flag of this instruction")
	case op.IsCall():
		l.call(v)
	case op.IsTerminator():
		l.terminator(v)
	case op == llvm.Alloca, op == llvm.Load, op == llvm.Store, op == llvm.GetElementPtr,
		op == llvm.Fence, op == llvm.CmpXchg, op == llvm.AtomicRMW, op == llvm.VAArg:
		l.memoryInstruction(v)
	case op == llvm.LandingPad:
		l.landingPad(v)
	default:
		l.valueInstruction(v)
	}
}
