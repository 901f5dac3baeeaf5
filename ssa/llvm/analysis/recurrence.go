package analysis

import (
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/linear"
)

// A Recurrence is a value that is Start + Step*i in iteration i of a loop, from 0. Both are made of values from
// outside the loop. They may be recurrences of a loop around it in their turn. An invariant has a Step of zero.
type Recurrence struct {
	Start, Step Sum
	_           struct{}
}

// At returns the value in an iteration, whose number is unsigned and may have any width.
func (r Recurrence) At(iteration Sum) Sum {
	return r.Start.Plus(r.Step.Times(iteration.Resized(r.Step.Width())))
}

// IsInvariant reports whether v is defined outside a loop.
func IsInvariant(l *loop.Loop, v *llvm.Value) bool {
	return !v.Op().IsInstr() || !l.Contains(v.Block().ID())
}

// Recurrence returns what an integer or an address is in each iteration of a natural loop, if that is of this form.
func (vs *Values) Recurrence(l *loop.Loop, v *llvm.Value) (r Recurrence, ok bool) {
	q, ok := vs.ask(v)
	if !ok {
		return r, false
	}
	return vs.recurrence(l, q)
}

func (vs *Values) recurrence(l *loop.Loop, q question) (r Recurrence, ok bool) {
	s := solver{vs, l, q}
	start, step, ok := s.split(vs.sum(q))
	return Recurrence{Start: Sum{start}, Step: Sum{step}}, ok && l.Natural()
}

// A solver puts recurrences in the place of a loop's phis.
type solver struct {
	*Values
	loop *loop.Loop
	question
}

// An undefined constant may differ at each use, and one that traps must not be moved.
func (s solver) isSymbol(v *llvm.Value) bool {
	return IsInvariant(s.loop, v) && v.Op() != llvm.Undef && !v.CanTrap()
}

func (s solver) split(sum linear.Sum) (start, step linear.Sum, ok bool) {
	start, step = linear.Number(sum.Width, sum.Const), linear.Number(sum.Width, 0)
	if base := sum.Base; base != nil && s.isSymbol(base) {
		start.Base = base
	} else if base != nil {
		if start, step, ok = s.counter(base, sum.Width, linear.Plain); !ok {
			return start, step, false
		}
		start = start.Offset(sum.Const)
	}
	for i, t := range sum.Terms {
		if t.All(s.isSymbol) {
			start = start.Plus(linear.Sum{Width: sum.Width, Terms: sum.Terms[i : i+1]})
			continue
		}
		first, each, ok := s.splitFactor(t, sum.Width)
		if !ok {
			return start, step, false
		}
		start, step = start.Plus(first.Scaled(t.Times)), step.Plus(each.Scaled(t.Times))
	}
	return start, step, true
}

func (s solver) splitFactor(t linear.Term, width int) (start, step linear.Sum, ok bool) {
	if t.Value != nil {
		return s.counter(t.Value, width, t.Kind)
	}
	varying, fixed := t.X, t.Y
	if t.Kind == linear.Product && varying.All(s.isSymbol) {
		varying, fixed = fixed, varying
	}
	if t.Kind != linear.Product || !fixed.All(s.isSymbol) {
		return start, step, false
	}
	start, step, ok = s.split(*varying)
	if !ok {
		return start, step, false
	}
	return start.Times(*fixed), step.Times(*fixed), true
}

// counter solves a phi of the header that each iteration adds an invariant to.
func (s solver) counter(phi *llvm.Value, width int, kind linear.Kind) (start, step linear.Sum, ok bool) {
	entering, next := Inputs(s.loop, phi)
	if next == nil {
		return start, step, false
	}
	own, q := linear.Leaf(width, kind, phi), s.question
	if phi.Type().Kind() == llvm.PointerKind {
		own = linear.Sum{Width: width, Base: phi}
	}
	if q.value = next; kind != linear.Plain {
		q.how = kind
	}
	step = s.sum(q).Minus(own)
	if kind == linear.Unsigned && !step.All(s.isSymbol) && s.RangeAt(phi, phi.Block()).Least >= 0 {
		return s.counter(phi, width, linear.Signed)
	}
	q.value, q.exact = entering, false
	start = s.sum(q)
	return start, step, step.All(s.isSymbol) && start.All(s.isSymbol)
}

// Inputs returns the value with which a phi of a loop's header enters the loop, and the one that its latch gives it.
// It returns nil twice for any other value, and unless the header has just those two edges.
func Inputs(l *loop.Loop, phi *llvm.Value) (entering, next *llvm.Value) {
	if phi.Op() != llvm.Phi || phi.NumOperands() != 2 || phi.Block().ID() != l.Header() {
		return nil, nil
	}
	first, from := phi.Incoming(0)
	second, to := phi.Incoming(1)
	switch isFirstInside := l.Contains(from.ID()); {
	case isFirstInside == l.Contains(to.ID()):
		return nil, nil
	case isFirstInside:
		return second, first
	}
	return first, second
}
