package loops

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/internal/facts"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A simulation runs the tests of a loop on the values that its phis start with. It is slower
// than a counter, but knows any sequence, such as n >>= 1 or a pointer that walks an array.
type simulation struct {
	f     *llvm.Func
	loop  *loop.Loop
	phis  []*llvm.Value
	known map[*llvm.Value]term // in this iteration
	steps *work.Budget
}

// A term is a constant, or an address at a constant distance from one that the loop does not change.
// The zero term is unknown.
type term struct {
	value     *llvm.Value
	offset    int64
	mayEscape bool // a step on the way was free to leave the object
}

// An exitTest is a value that can make a block leave the loop.
type exitTest struct {
	block    *llvm.Block
	value    *llvm.Value   // the block's condition, or a part of it that is enough to leave
	outcomes []*llvm.Value // what it is in each iteration
}

// simulate finds a test that ends a loop with one latch within limit iterations, or returns nil.
func simulate(f *llvm.Func, l *loop.Loop, limit int, steps *work.Budget) *exitTest {
	header, latch := f.Block(l.Header()), f.Block(l.Latches()[0])
	s := simulation{f: f, loop: l, phis: slices.Collect(header.Phis()), steps: steps}
	var tests []*exitTest // those that run in each iteration, in order
	for b := latch; b != nil && l.Contains(b.ID()); b = f.Block(f.Dom().Idom(b.ID())) {
		if fold.Condition(b) != nil && f.Loops().Innermost(b.ID()) == l {
			tests = append(tests, testsOf(l, b)...)
		}
	}
	slices.Reverse(tests)
	s.enter(latch)
	for n := 0; n < limit && len(tests) > 0; n++ {
		// A test that is once unknown could not be folded in each copy.
		tests = slices.DeleteFunc(tests, func(t *exitTest) bool { return !isInt(s.evaluate(t.value)) })
		for _, t := range tests {
			outcome := s.known[t.value].value
			t.outcomes = append(t.outcomes, outcome)
			if !l.Contains(t.block.SuccFor(outcome).ID()) {
				return t
			}
		}
		s.advance(latch)
	}
	return nil
}

// testsOf returns the tests of b, with its whole condition last. In i < 8 && i < n, either half ends the loop.
func testsOf(l *loop.Loop, b *llvm.Block) (tests []*exitTest) {
	if !slices.ContainsFunc(b.Func().Graph().Succs(b.ID()), func(succ cfg.Block) bool { return !l.Contains(succ) }) {
		return nil
	}
	const maxParts = 16
	parts := []*llvm.Value{fold.Condition(b)}
	for i := 0; i < min(len(parts), maxParts) && b.Terminator().Op() == llvm.Br; i++ {
		if x, y := facts.Parts(parts[i], l.Contains(b.Succ(0).ID())); x != nil {
			parts = append(parts, x, y)
		}
	}
	for _, part := range slices.Backward(parts) {
		tests = append(tests, &exitTest{block: b, value: part})
	}
	return tests
}

func isNumber(t term) bool {
	return isInt(t) || t.value != nil && t.value.Type().Kind() == llvm.FloatKind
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
	if met || !s.steps.Afford(1) {
		return t
	}
	isAddress := v.Type().Kind() == llvm.PointerKind
	switch {
	case v.Op().IsInstr(): // even outside the loop, since a rotation leaves sums unfolded
		t = s.compute(v)
	case v.Op().IsConst() && isAddress:
		base, offset := addr.BaseAndOffset(s.f.Module().Layout(), v)
		t = term{s.f.Const(base), offset, base != v}
	case v.Op().IsConst():
		t.value = v
	}
	if t.value == nil && isAddress && analysis.IsInvariant(s.loop, v) {
		t = term{value: v}
	}
	s.known[v] = t
	return t
}

func (s *simulation) compute(v *llvm.Value) term {
	switch op := v.Op(); {
	case op == llvm.GetElementPtr:
		base := s.evaluate(v.Operand(0))
		if step, ok := s.stepOf(v); ok && base.value != nil {
			return term{base.value, base.offset + step, base.mayEscape || v.Flags()&llvm.InBounds == 0}
		}
	case op == llvm.BitCast && v.Type().Kind() == llvm.PointerKind:
		return s.evaluate(v.Operand(0))
	case op == llvm.Load && memory.IsPlainAccess(v) && v.Type().Kind() == llvm.IntKind:
		if at := s.evaluate(v.Operand(0)); at.value != nil {
			return s.number(fold.LoadAt(s.f.Module(), v.Type(), at.value, at.offset))
		}
	case op == llvm.ICmp && v.Operand(0).Type().Kind() == llvm.PointerKind:
		return s.compareAddresses(v.Predicate(), s.evaluate(v.Operand(0)), s.evaluate(v.Operand(1)))
	case op == llvm.Select:
		if cond := s.evaluate(v.Operand(0)); isInt(cond) && cond.value.IsInt(0) {
			return s.evaluate(v.Operand(2))
		} else if isInt(cond) {
			return s.evaluate(v.Operand(1))
		}
	case op.IsCast():
		if x := s.evaluate(v.Operand(0)); isNumber(x) {
			return s.number(fold.Operation(s.f, v, x.value, nil))
		}
	case op.IsBinary(), op == llvm.ICmp, op == llvm.FCmp:
		if x, y := s.evaluate(v.Operand(0)), s.evaluate(v.Operand(1)); isNumber(x) && isNumber(y) {
			return s.number(fold.Operation(s.f, v, x.value, y.value))
		}
	}
	return term{}
}

// number returns the term for a constant, which may be nil or in no function.
func (s *simulation) number(c *llvm.Value) term {
	if !isNumber(term{value: c}) {
		return term{}
	}
	return term{value: s.f.Const(c)}
}

// stepOf returns the bytes that a getelementptr adds in this iteration. It knows constant indices, and a[i].
func (s *simulation) stepOf(gep *llvm.Value) (step int64, ok bool) {
	layout := s.f.Module().Layout()
	if step, ok := addr.ConstantOffset(layout, gep); ok {
		return step, true
	}
	const maxIndices = 2
	isPlain := gep.Type().Kind() == llvm.PointerKind && gep.Flags()&llvm.UnknownFlag == 0 && gep.ElemType().Sized()
	if !isPlain || gep.NumOperands() > 1+maxIndices {
		return 0, false
	}
	var last addr.Index
	for index := range addr.Indices(layout, gep) {
		if last.Value != nil && (!last.Value.IsInt(0) || index.In.Kind() != llvm.ArrayKind) {
			return 0, false
		}
		last = index
	}
	known := s.evaluate(last.Value)
	if !isInt(known) {
		return 0, false
	}
	limit := int64(1) << (min(layout.IndexBits(gep.Type()), 32)/2 - 1) // so that the product cannot overflow
	i, ok := known.value.Int64()
	return i * int64(last.Bytes), ok && -limit < i && i < limit && last.Bytes < uint64(limit)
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
		if x.mayEscape || y.mayEscape {
			size, isKnown := fold.ConstantSize(s.f, x.value)
			inRange = isKnown && min(x.offset, y.offset) >= 0 && uint64(max(x.offset, y.offset)) <= size
		}
	default:
		inRange = false
	}
	if !inRange {
		return term{}
	}
	offsets, least := llvm.IntType(64), min(x.offset, y.offset) // an offset may be negative
	first, second := s.f.Int(offsets, uint64(x.offset-least)), s.f.Int(offsets, uint64(y.offset-least))
	return term{value: fold.Compare(s.f, pred, first, second)}
}
