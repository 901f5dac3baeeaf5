package loops

import (
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/linear"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A closedForm is first + gain + (gain + growth) + (gain + 2*growth) + ..., with one summand for each back edge.
type closedForm struct {
	first, gain analysis.Sum
	growth      *analysis.Sum // of the gain, or nil
	inclusive   bool          // there is one summand more
}

// replaceResults computes before a loop all the values that are used after it. It does all or nothing,
// since the gain is that the loop can then go.
func replaceResults(c *work.Context, l *loop.Loop, blocks []*llvm.Block) bool {
	const maxResults = 16
	if n := len(resultsOf(l, blocks)); n == 0 || n > maxResults || len(l.ExitEdges()) != 1 {
		return n == 0
	}
	hoistInvariants(c, l, blocks)
	results := resultsOf(l, blocks)
	values := analysis.Of(c.F)
	count, ok := values.TripCount(l)
	forms := make([]closedForm, len(results))
	for i := 0; ok && i < len(results); i++ {
		forms[i], ok = closedFormOf(values, l, results[i])
	}
	if !ok || preheaderOf(c, l) == nil {
		return false
	}
	b := llvm.AtEnd(preheaderOf(c, l))
	for i, v := range results {
		last := forms[i].build(b, count.Backedges)
		for user, operand := range v.Uses() {
			if !l.Contains(user.Block().ID()) {
				user.SetOperand(operand, last)
			}
		}
		c.Count(work.ValueFolded)
	}
	return true
}

func resultsOf(l *loop.Loop, blocks []*llvm.Block) (results []*llvm.Value) {
	for _, b := range blocks {
		for v := b.First(); v != nil; v = v.Next() {
			if isUsedAfter(l, v) {
				results = append(results, v)
			}
		}
	}
	return results
}

func isUsedAfter(l *loop.Loop, v *llvm.Value) bool {
	for user := range v.Uses() {
		if !user.Op().IsDebug() && !l.Contains(user.Block().ID()) {
			return true
		}
	}
	return false
}

// hoistInvariants spares a nest a run of licm between its levels.
func hoistInvariants(c *work.Context, l *loop.Loop, blocks []*llvm.Block) {
	for _, b := range blocks {
		for v := range b.Instrs() {
			if analysis.IsSpeculatable(v) && hasInvariantOperands(l, v) && preheaderOf(c, l) != nil {
				effects.Hoist(v, preheaderOf(c, l).Terminator())
				c.Count(work.InstrHoisted)
			}
		}
	}
}

func closedFormOf(values *analysis.Values, l *loop.Loop, v *llvm.Value) (form closedForm, ok bool) {
	if v.Type().Kind() == llvm.PointerKind && v.Func().Module().TypedPointers() {
		return form, false
	}
	if r, ok := values.Recurrence(l, v); ok {
		return closedForm{first: r.Start, gain: r.Step}, true
	}
	// A sum of a recurrence: total = phi(first, total + gain).
	for phi := range v.Func().Block(l.Header()).Phis() {
		entering, next := analysis.Inputs(l, phi)
		if next == nil || v != phi && v != next || next.Op() != llvm.Add {
			continue
		}
		gain := next.Operand(1)
		if gain == phi {
			gain = next.Operand(0)
		} else if next.Operand(0) != phi {
			continue
		}
		if r, ok := values.Recurrence(l, gain); ok {
			first, _ := values.Sum(entering)
			return closedForm{first, r.Start, &r.Step, v == next}, true
		}
	}
	return form, false
}

// build freezes the gain, which the loop may have left without ever adding.
func (form closedForm) build(b llvm.Builder, backedges analysis.Sum) *llvm.Value {
	f, t := b.Block().Func(), llvm.IntType(form.gain.Width())
	values := analysis.Of(f)
	frozen := func(s analysis.Sum) analysis.Sum {
		if _, ok := s.Constant(); !ok {
			s, _ = values.Sum(b.Freeze(s.Build(b)))
		}
		return s
	}
	gain, n := frozen(form.gain), backedges.Resized(t.Bits())
	total := form.first.Plus(gain.Times(n))
	if form.growth == nil {
		return total.Build(b)
	}
	// n(n-1)/2, without a product that wraps before it is halved: one of n and n-1 is even.
	count := backedges.Build(b)
	half := linear.Resize(b, b.Binary(llvm.LShr, count, f.Int(count.Type(), 1)), t, llvm.ZExt)
	odd := b.Binary(llvm.Or, n.Offset(-1).Build(b), f.Int(t, 1))
	pairs, _ := values.Sum(b.Binary(llvm.Mul, half, odd))
	if form.inclusive {
		total, pairs = total.Plus(gain), pairs.Plus(n)
	}
	return total.Plus(frozen(*form.growth).Times(pairs)).Build(b)
}
