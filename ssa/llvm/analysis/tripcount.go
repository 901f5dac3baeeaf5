package analysis

import (
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/facts"
	"github.com/idom-go/idom/ssa/llvm/internal/linear"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
)

// A TripCount says when a test of a counter ends a loop. The loop cannot go on for ever, but it may have other ways out.
type TripCount struct {
	// Exiting is the latch or the header, and ends in the test.
	Exiting *llvm.Block
	// Backedges is how often the back edge has been taken if that test leaves the loop. It is unsigned.
	// The header has run once more, which may not fit the width.
	Backedges Sum
	// MeetsBound says that the test first fails where its two sides are equal.
	MeetsBound bool
	_          struct{}
}

// TripCount counts the iterations of a natural loop that has one latch.
func (vs *Values) TripCount(l *loop.Loop) (count TripCount, ok bool) {
	if !l.Natural() {
		return count, false
	}
	header := vs.f.Block(l.Header())
	var latch *llvm.Block
	entry := facts.Point{Block: header}
	for pred := range header.Preds() {
		if l.Contains(pred.ID()) {
			latch = pred
		} else {
			entry.Pred = pred
		}
	}
	if header.NumPreds() != 2 || entry.Pred == nil {
		return count, false
	}
	for _, b := range [...]*llvm.Block{latch, header} {
		if t, ok := vs.testIn(l, b); ok {
			t.entry = entry
			if count, ok = t.count(); ok {
				return count, true
			}
		}
	}
	return count, false
}

// A test lets its loop go on while "counter goesOn bound" holds.
type test struct {
	*Values
	loop           *loop.Loop
	block          *llvm.Block
	entry          facts.Point
	counter, bound *llvm.Value
	goesOn         llvm.Predicate
}

func (vs *Values) testIn(l *loop.Loop, b *llvm.Block) (t test, ok bool) {
	branch := b.Terminator()
	if branch.Op() != llvm.Br || b.NumSuccs() != 2 || branch.Operand(0).Op() != llvm.ICmp {
		return t, false
	}
	cond, staysIfTrue := branch.Operand(0), l.Contains(b.Succ(0).ID())
	t = test{Values: vs, loop: l, block: b, counter: cond.Operand(0), bound: cond.Operand(1), goesOn: cond.Predicate()}
	if IsInvariant(l, t.counter) {
		t.counter, t.bound, t.goesOn = t.bound, t.counter, order.Swapped(t.goesOn)
	}
	if !staysIfTrue {
		t.goesOn = order.Inverse(t.goesOn)
	}
	layout, typ := vs.f.Module().Layout(), t.counter.Type()
	isNumber := typ.Kind() != llvm.PointerKind || layout.IsIntegral(typ) && layout.Bits(typ) == uint64(layout.IndexBits(typ))
	return t, isNumber && staysIfTrue != l.Contains(b.Succ(1).ID()) && vs.f.Loops().Innermost(b.ID()) == l
}

func (t test) count() (count TripCount, ok bool) {
	r, isCounter := t.Recurrence(t.loop, t.counter)
	limit, isBound := t.Recurrence(t.loop, t.bound)
	step, isConstant := r.Step.Constant()
	drift, isFixed := limit.Step.Constant()
	if !isCounter || !isBound || !isConstant || !isFixed || drift != 0 || step == 0 || step == -step || r.Step.Width() == 1 {
		return count, false
	}
	count.Exiting = t.block
	start, bound, stride := r.Start.sum, limit.Start.sum, uint64(max(step, -step))
	holds := order.Of(t.goesOn)
	if step < 0 { // ~x counts upwards, and turns both orders round
		start, bound, holds = start.Scaled(-1).Offset(-1), bound.Scaled(-1).Offset(-1), holds.Swapped()
	}
	if t.goesOn == llvm.NE {
		distance := bound.Minus(start)
		count.Backedges, count.MeetsBound = Sum{distance.Over(stride)}, true
		if _, isKnown := distance.Constant(); isKnown {
			return count, linear.Compare(count.Backedges.sum.Scaled(int64(stride)), distance) == 0
		}
		return count, stride == 1 || t.cannotWrap(linear.Signed, step) || t.cannotWrap(linear.Unsigned, step)
	}

	how, isInclusive := linear.Unsigned, holds&order.Equal != 0
	switch holds &^ order.Equal {
	case order.Of(llvm.SLT):
		how = linear.Signed
	case order.Of(llvm.ULT):
	default:
		return count, false
	}
	// A step of one meets the bound before it can wrap. Any other may leap over the end of the numbers.
	last := bound
	if !isInclusive {
		last = bound.Offset(-1)
	}
	if (stride > 1 || isInclusive) && !t.hasRoom(last, step, how) {
		return count, false
	}
	if isInclusive {
		bound = bound.Offset(1)
	}
	startsBefore := t.startsBefore(r, step)
	if !startsBefore {
		bound = linear.Max(bound, start, how == linear.Signed)
	}
	count.Backedges = Sum{divideUpwards(bound.Minus(start), stride)}
	count.MeetsBound = startsBefore && stride == 1 && !isInclusive
	return count, true
}

// hasRoom reports whether a step from the last number that passes the test cannot wrap. A constant must
// show that itself, whatever the flags say: a loop whose test can never fail may leave by another way.
func (t test) hasRoom(last linear.Sum, step int64, how linear.Kind) bool {
	n, isConstant := last.Constant()
	all, stride := FullRange(last.Width), uint64(max(step, -step))
	switch {
	case !isConstant:
		return t.cannotWrap(how, step)
	case how == linear.Signed:
		return uint64(all.Most-n) >= stride
	}
	return ^uint64(n)&all.Max >= stride
}

// cannotWrap reports whether the counter would be poison, and so the test undefined, if it wrapped.
func (t test) cannotWrap(how linear.Kind, step int64) bool {
	isAddress := t.counter.Type().Kind() == llvm.PointerKind
	if isAddress && how == linear.Signed || !isAddress && how == linear.Unsigned && step < 0 {
		return false
	}
	q, _ := t.ask(t.counter)
	q.how, q.exact = how, true
	_, ok := t.recurrence(t.loop, q)
	return ok
}

// startsBefore reports whether the first value that is tested is at most one step past the last that passes.
// That is so behind the guard that rotation leaves.
func (t test) startsBefore(r Recurrence, step int64) bool {
	if step != 1 && step != -1 || !IsInvariant(t.loop, t.bound) {
		return false
	}
	if first, ok := r.Start.Constant(); ok && t.counter.Type().Kind() == llvm.IntKind {
		before := t.f.Int(t.counter.Type(), uint64(first-step))
		known, truth := t.decide(t.goesOn, before, t.bound, t.entry)
		return known && truth
	}
	for phi := range t.entry.Block.Phis() {
		if entering, next := Inputs(t.loop, phi); next == t.counter {
			known, truth := t.decide(t.goesOn, entering, t.bound, t.entry)
			own, isCounter := t.Recurrence(t.loop, phi)
			return known && truth && isCounter && linear.Compare(own.Step.sum, r.Step.sum) == 0
		}
	}
	return false
}

// divideUpwards is for a distance that a whole number of steps covers without wrapping.
func divideUpwards(distance linear.Sum, stride uint64) linear.Sum {
	if stride&(stride-1) == 0 {
		return distance.Offset(int64(stride - 1)).Over(stride)
	}
	lessOne := linear.Max(distance, linear.Number(distance.Width, 1), false).Offset(-1)
	return lessOne.Over(stride).Plus(distance.Minus(lessOne))
}
