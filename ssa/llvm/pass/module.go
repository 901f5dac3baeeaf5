package pass

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/calls"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/scalar"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/vector"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// RunModule applies the passes to a whole module. Between two module passes, each
// function goes through all the others in one turn, and functions do so in
// parallel. A level visits a few functions again, to inline an alwaysinline
// call that is left or to answer llvm.is.constant. A function's analyses are dropped
// after its last turn. After an error the module must not be written out.
//
// The passes rely on valid IR. So if m.VerifyOnWrite is set, a function that the
// caller has built or edited is verified before its first turn. The source is verified
// only when a pass fails, and if it is invalid, the error is the verifier's [*llvm.Error].
func (p *Pipeline) RunModule(m *llvm.Module) error {
	p.checkTarget(m)
	r := moduleRun{Pipeline: p, mod: m, checksInput: m.VerifyOnWrite}
	r.vectorises = slices.ContainsFunc(p.steps, func(s step) bool { return s.visit == withLoops })
	defer calls.ForgetHiddenVariables(m)
	for rest := p.steps; len(rest) > 0; {
		stage := nextStage(rest)
		rest = rest[len(stage):]
		isLast := !slices.ContainsFunc(rest, step.visitsEveryFunction)
		if err := r.runStage(stage, isLast); err != nil {
			return err
		}
	}
	if err := m.Err(); err != nil {
		return err
	}
	r.warnOfForcedCalls()
	return nil
}

// nextStage returns one module pass, or the steps that a function goes through in one turn.
func nextStage(steps []step) []step {
	n := slices.IndexFunc(steps, func(s step) bool { return s.scope == wholeModule || s.visit != steps[0].visit })
	if n < 0 {
		return steps
	}
	return steps[:max(n, 1)]
}

// A moduleRun is one call of RunModule.
type moduleRun struct {
	*Pipeline
	mod         *llvm.Module
	checksInput bool
	vectorises  bool
	facts       any          // that the latest inliner had
	forced      symbolSet    // the functions that it left with a forced call
	asking      symbolSet    // and with a question to the optimiser
	looping     symbolSet    // and with a loop for the vectoriser
	specialised []*llvm.Func // by the latest module pass
	revisited   bool         // a second visit has changed something
}

// maxRevisits is how often inlining may make one more forced callee known. LLVM stops at four.
const maxRevisits = 8

func (r *moduleRun) runStage(steps []step, isLast bool) (err error) {
	if slices.ContainsFunc(steps, func(s step) bool { return s.own != nil && s.pass != &verify }) {
		calls.ForgetHiddenVariables(r.mod)
	}
	switch steps[0].visit {
	case withConstants:
		chosen := map[*llvm.Func]bool{}
		for _, f := range r.specialised {
			chosen[f] = true
		}
		_, err := r.revisit(steps, isLast, chosen)
		return err
	case withForcedCalls:
		for range maxRevisits {
			if changed, err := r.revisit(steps, isLast, r.forced.funcs()); err != nil || !changed {
				return err
			}
		}
		return nil
	case withQuestions:
		_, err := r.revisit(steps, isLast, r.asking.funcs())
		return err
	case withLoops:
		_, err := r.revisit(steps, isLast, r.looping.funcs())
		return err
	case afterRevisits:
		if !r.revisited {
			return nil
		}
	}
	if steps[0].scope == wholeModule {
		r.specialised, err = r.runModulePass(steps, r.mod)
		return err
	}
	return r.visitAll(steps, isLast)
}

func (r *moduleRun) visitAll(steps []step, isLast bool) error {
	var shared any // the passes that need any have the same
	if i := slices.IndexFunc(steps, func(s step) bool { return s.prepare != nil }); i >= 0 {
		shared = steps[i].prepare(r.mod)
		r.facts = shared
	}
	how, checksInput := r.walkFor(steps), r.checksInput
	how.ReuseMemory = r.ReuseMemory && isLast // it would cost a later turn its analyses
	r.checksInput = false
	err := r.mod.EachFunc(how, func(f *llvm.Func) error {
		if checksInput && f.Changed() {
			if err := f.Verify(); err != nil {
				return err
			}
		}
		err := r.turn(steps, f, shared)
		if err == nil && isLast && !isLeftAlone(f) {
			r.countAnalyses(f)
			f.DropAnalyses()
		}
		return err
	})
	if err == nil {
		r.settle(steps, r.mod, shared)
	}
	return err
}

// revisit gives another turn to some functions. Most modules have none.
func (r *moduleRun) revisit(steps []step, isLast bool, chosen map[*llvm.Func]bool) (bool, error) {
	if len(chosen) == 0 {
		return false, nil
	}
	var changed atomic.Bool
	err := r.mod.EachFunc(r.walkFor(steps), func(f *llvm.Func) error {
		if !chosen[f] {
			return nil
		}
		edits, stats := f.Edits(), f.Stats()
		err := r.turn(steps, f, r.facts)
		if f.Edits() != edits {
			changed.Store(true)
			r.countRevisit(stats, f.Stats())
		}
		if isLast {
			f.DropAnalyses()
		}
		return err
	})
	r.revisited = r.revisited || changed.Load()
	return changed.Load(), err
}

func (r *moduleRun) walkFor(steps []step) llvm.Walk {
	return llvm.Walk{
		Workers:      r.Workers,
		CalleesFirst: slices.ContainsFunc(steps, func(s step) bool { return s.scope == calleesFirst }),
	}
}

// turn looks for what needs a second visit while the function is still in the processor's cache.
func (r *moduleRun) turn(steps []step, f *llvm.Func, shared any) error {
	if err := r.runFunc(steps, f, shared); err != nil {
		return err
	}
	if steps[0].visit != everyFunction || slices.ContainsFunc(steps, func(s step) bool { return s.inlines }) {
		forced, asks := callsLeftIn(f)
		r.forced.set(f.Symbol(), forced)
		r.asking.set(f.Symbol(), asks)
	}
	if r.vectorises && steps[0].visit != withLoops {
		r.looping.set(f.Symbol(), !isLeftAlone(f) && vector.HasWork(f, r.MissedRemarksOf != nil))
	}
	return nil
}

// callsLeftIn reports whether f still has a call to inline, and a question to the optimiser.
func callsLeftIn(f *llvm.Func) (forced, asks bool) {
	for b := range f.Blocks() {
		for v := b.First(); v != nil; v = v.Next() {
			if v.Op() == llvm.Call || v.Op() == llvm.Invoke {
				forced = forced || calls.IsForcedCall(v)
				asks = asks || scalar.IsQuestion(v)
			}
		}
	}
	return forced, asks
}

// A symbolSet may be changed by several goroutines.
type symbolSet struct {
	mu      sync.Mutex
	members map[*llvm.Symbol]bool
}

func (s *symbolSet) set(symbol *llvm.Symbol, isMember bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case !isMember:
		delete(s.members, symbol)
	case s.members == nil:
		s.members = map[*llvm.Symbol]bool{symbol: true}
	default:
		s.members[symbol] = true
	}
}

// funcs returns the bodies of the members that still have one. No function may be in work.
func (s *symbolSet) funcs() map[*llvm.Func]bool {
	funcs := map[*llvm.Func]bool{}
	for symbol := range s.members {
		if !symbol.Removed() && symbol.Func() != nil {
			funcs[symbol.Func()] = true
		}
	}
	return funcs
}

// warnOfForcedCalls comes last, so that it is silent on the calls and the functions that are gone by then.
func (r *moduleRun) warnOfForcedCalls() {
	c := work.Context{Shared: r.facts}
	for f := range r.forced.funcs() {
		c.Start(f)
		calls.WarnOfForcedCalls(&c)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.warnings = append(r.warnings, c.Warnings...)
}
