package loops

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// A simulation runs the tests of a loop on the values that its phis start with. It is slower
// than a counter, but knows any sequence, such as n >>= 1 or a pointer that walks an array.
type simulation struct {
	f     *llvm.Func
	loop  *loop.Loop
	phis  []*llvm.Value
	known map[*llvm.Value]term // in this iteration
	steps int                  // that are left
}

// A term is a constant, or an address at a constant distance from one that the loop does not change.
// The zero term is unknown.
type term struct {
	value  *llvm.Value
	offset int64
}

// An exitPlan says that the loop leaves by an edge of a block in its last iteration, and not there before.
type exitPlan struct {
	iterations int
	block      *llvm.Block
	edge       int
}

// simulate finds when a loop with one latch ends at the latest, if that is within limit iterations.
func simulate(f *llvm.Func, l *loop.Loop, limit, steps int) (plan exitPlan, ok bool) {
	header, latch := f.Block(l.Header()), f.Block(l.Latches()[0])
	s := simulation{f: f, loop: l, phis: slices.Collect(header.Phis()), steps: steps}
	var tests []*llvm.Block // those that run in each iteration, in order
	for b := latch; b != nil && l.Contains(b.ID()); b = f.Block(f.Dom().Idom(b.ID())) {
		if b.Terminator().Op() == llvm.Br && b.NumSuccs() == 2 && f.Loops().Innermost(b.ID()) == l &&
			l.Contains(b.Succ(0).ID()) != l.Contains(b.Succ(1).ID()) {
			tests = append(tests, b)
		}
	}
	slices.Reverse(tests)
	s.enter(latch)
	for n := 1; n <= limit && s.steps > 0; n++ {
		// A test that is once unknown could not be folded in each copy.
		tests = slices.DeleteFunc(tests, func(b *llvm.Block) bool { return !isInt(s.evaluate(fold.Condition(b))) })
		if len(tests) == 0 {
			break
		}
		for _, b := range tests {
			if next := b.SuccFor(s.evaluate(fold.Condition(b)).value); !l.Contains(next.ID()) {
				plan = exitPlan{iterations: n, block: b}
				if next == b.Succ(1) {
					plan.edge = 1
				}
				return plan, true
			}
		}
		s.advance(latch)
	}
	return plan, false
}

func isInt(t term) bool { return t.value != nil && t.value.Op() == llvm.ConstInt }

// enter gives each phi the value that it has on all the edges from outside.
func (s *simulation) enter(latch *llvm.Block) {
	s.known = map[*llvm.Value]term{}
	for _, phi := range s.phis {
		var starts []*llvm.Value
		for i := range phi.NumOperands() {
			if start, pred := phi.Incoming(i); pred != latch {
				starts = append(starts, start)
			}
		}
		if len(slices.Compact(starts)) == 1 {
			s.known[phi] = s.evaluate(starts[0])
		}
	}
}

func (s *simulation) advance(latch *llvm.Block) {
	next := make(map[*llvm.Value]term, len(s.known))
	for _, phi := range s.phis {
		next[phi] = s.evaluate(phi.IncomingFor(latch))
	}
	s.known = next
}

func (s *simulation) evaluate(v *llvm.Value) term {
	t, met := s.known[v]
	if s.steps--; met || s.steps < 0 {
		return t
	}
	switch {
	case !isInvariant(s.loop, v), v.Op().IsInstr() && v.Type().Kind() == llvm.IntKind: // a rotation leaves sums unfolded
		t = s.compute(v)
	case v.Type().Kind() == llvm.PointerKind:
		t.value, t.offset = addr.BaseAndOffset(s.f.Module().Layout(), v)
		if t.value.Op().IsConst() {
			t.value = s.f.Const(t.value)
		}
	case v.Op() == llvm.ConstInt:
		t.value = v
	}
	s.known[v] = t
	return t
}

func (s *simulation) compute(v *llvm.Value) term {
	switch op := v.Op(); {
	case op == llvm.GetElementPtr:
		base := s.evaluate(v.Operand(0))
		if step, ok := addr.ConstantOffset(s.f.Module().Layout(), v); ok && base.value != nil {
			return term{base.value, base.offset + step}
		}
	case op == llvm.ICmp && v.Operand(0).Type().Kind() == llvm.PointerKind:
		return s.compareAddresses(v.Predicate(), s.evaluate(v.Operand(0)), s.evaluate(v.Operand(1)))
	case op == llvm.Select:
		if cond := s.evaluate(v.Operand(0)); isInt(cond) && cond.value.IsInt(0) {
			return s.evaluate(v.Operand(2))
		} else if isInt(cond) {
			return s.evaluate(v.Operand(1))
		}
	case op.IsCast() && v.Type().Kind() == llvm.IntKind:
		if x := s.evaluate(v.Operand(0)); isInt(x) {
			return term{value: fold.Operation(s.f, v, x.value, nil)}
		}
	case op.IsBinary(), op == llvm.ICmp:
		if x, y := s.evaluate(v.Operand(0)), s.evaluate(v.Operand(1)); isInt(x) && isInt(y) {
			return term{value: fold.Operation(s.f, v, x.value, y.value)}
		}
	}
	return term{}
}

// compareAddresses knows equality at any small distance, and order only within an object, which cannot wrap round.
func (s *simulation) compareAddresses(pred llvm.Predicate, x, y term) term {
	if x.value == nil || x.value != y.value {
		return term{}
	}
	reach := int64(1) << min(s.f.Module().Layout().IndexBits(x.value.Type())-1, 62)
	inRange := max(x.offset, y.offset)-min(x.offset, y.offset) < reach
	switch pred {
	case llvm.EQ, llvm.NE:
	case llvm.ULT, llvm.ULE, llvm.UGT, llvm.UGE:
		size, isKnown := fold.ConstantSize(s.f, x.value)
		inRange = isKnown && min(x.offset, y.offset) >= 0 && uint64(max(x.offset, y.offset)) <= size
	default:
		inRange = false
	}
	if !inRange {
		return term{}
	}
	offsets := llvm.IntType(64)
	return term{value: fold.Compare(s.f, pred, s.f.Int(offsets, uint64(x.offset)), s.f.Int(offsets, uint64(y.offset)))}
}
