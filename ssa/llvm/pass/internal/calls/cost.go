package calls

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// Costs are in machine instructions, roughly. A callee is inlined if its cost, less
// that of the call, is within a threshold. The thresholds are near those that LLVM
// has settled on, and were checked against the benchmark's programs.
const (
	ordinaryThreshold = 50
	hintedThreshold   = 70  // for inlinehint
	smallThreshold    = 10  // for optsize, and for cold code
	soleCallThreshold = 300 // the callee goes, so the program does not grow; but a larger one gains little

	// A call in a loop is worth more. To allow so much everywhere makes the optimiser a tenth slower.
	hintedInLoopThreshold   = 100
	soleCallInLoopThreshold = 1000
)

// An estimator finds what a body would cost at one call. It runs through the body
// with the arguments that are constants, and so never meets the blocks that they cut
// off. An access to an alloca of the caller is free, since sroa is likely to remove it.
type estimator struct {
	caller  *llvm.Func
	body    *summary
	known   []knowledge // by ID in the callee
	touched []int
	queued  marks.Set[cfg.Block]
	blocks  []*llvm.Block
}

type knowledge struct {
	constant *llvm.Value // of the caller
	inAlloca bool
}

// maxEstimated is the most instructions that one estimate looks at, free ones included.
const maxEstimated = 1000

// fits reports whether the body of callee costs at most limit at this call.
func (e *estimator) fits(call *llvm.Value, callee *llvm.Func, body *summary, limit int) bool {
	for _, id := range e.touched {
		e.known[id] = knowledge{}
	}
	e.caller, e.body = call.Func(), body
	e.known, e.touched = slice.Extend(e.known, callee.NumValues()), e.touched[:0]
	for i, param := range callee.Params() {
		arg := call.Arg(i)
		if base, _ := addr.BaseAndOffset(e.caller.Module().Layout(), arg); base.Op() == llvm.Alloca {
			e.learn(param, knowledge{inAlloca: true})
		} else if arg.Op().IsConst() {
			e.learn(param, knowledge{constant: arg})
		}
	}
	if len(e.touched) == 0 {
		return false
	}
	e.queued.Clear(callee.NumBlocks())
	e.blocks = append(e.blocks[:0], callee.Entry())
	steps := 0
	for i := 0; i < len(e.blocks); i++ {
		for v := e.blocks[i].First(); v != nil; v = v.Next() {
			if v.Op().IsDebug() {
				continue
			}
			var taken *llvm.Block
			if v.Op().IsTerminator() {
				taken = e.taken(v.Block())
			}
			if taken == nil && !e.vanishes(v) {
				limit -= analysis.Cost(v)
			}
			steps++
			if limit < 0 || steps > maxEstimated {
				return false
			}
			if v.Op().IsTerminator() {
				e.follow(v.Block(), taken)
			}
		}
	}
	return true
}

func (e *estimator) learn(v *llvm.Value, k knowledge) {
	e.known[v.ID()], e.touched = k, append(e.touched, v.ID())
}

// constant returns what v is known to be, or nil.
func (e *estimator) constant(v *llvm.Value) *llvm.Value {
	if v.Op().IsConst() {
		return v
	}
	return e.known[v.ID()].constant
}

func (e *estimator) inAlloca(v *llvm.Value) bool { return e.known[v.ID()].inAlloca }

// vanishes takes one step, and reports whether v would leave no code.
func (e *estimator) vanishes(v *llvm.Value) bool {
	var result *llvm.Value
	switch op := v.Op(); {
	case op == llvm.Load, op == llvm.Store:
		return e.inAlloca(v.Operand(v.NumOperands() - 1))
	case op == llvm.GetElementPtr && analysis.Cost(v) == 0 && e.inAlloca(v.Operand(0)):
		e.learn(v, knowledge{inAlloca: true})
	case op == llvm.ICmp && e.inAlloca(v.Operand(0)) && v.Operand(1).Op() == llvm.Null:
		result = e.caller.Bool(v.Predicate() == llvm.NE)
	case op == llvm.Call:
		result = fold.Intrinsic(v, func(i int) *llvm.Value { return e.constant(v.Arg(i)) })
	case op.IsCast() && e.constant(v.Operand(0)) != nil:
		result = fold.Operation(e.caller, v, e.constant(v.Operand(0)), nil)
	case op.IsBinary(), op == llvm.ICmp, op == llvm.FCmp:
		if x, y := e.constant(v.Operand(0)), e.constant(v.Operand(1)); x != nil && y != nil {
			result = fold.Operation(e.caller, v, x, y)
		} else if y != nil && fold.Absorbs(op, y) {
			result = y
		} else if x != nil && fold.Absorbs(op, x) {
			result = x
		}
	}
	if result != nil {
		e.learn(v, knowledge{constant: result})
	}
	return result != nil
}

// taken returns the only successor of b that can run, if a constant decides that.
func (e *estimator) taken(b *llvm.Block) *llvm.Block {
	if cond := fold.Condition(b); cond != nil && e.constant(cond) != nil && e.constant(cond).Op() == llvm.ConstInt {
		return e.body.succFor(b, e.constant(cond))
	}
	return nil
}

// follow queues the successor of b that is taken, or else all of them.
func (e *estimator) follow(b, taken *llvm.Block) {
	queue := func(succ *llvm.Block) {
		if e.queued.Add(succ.ID()) {
			e.blocks = append(e.blocks, succ)
		}
	}
	if taken != nil {
		queue(taken)
		return
	}
	for _, succ := range b.Succs() {
		queue(succ)
	}
}
