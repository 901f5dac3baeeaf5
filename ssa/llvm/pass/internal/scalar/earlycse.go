package scalar

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/facts"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// EarlyCSE walks the dominator tree and replaces each instruction by a simpler
// value, or by an equal one that dominates it.
//
// Memory is tracked by generations. Whatever may write starts a new one, as does
// a join, and a load is reused only within the generation that saw it.
//
//	%a = add nsw i32 %x, %y          ⇒   %a = add i32 %x, %y
//	%b = add i32 %x, %y                  call void @use(i32 %a, i32 %a)
//	call void @use(i32 %a, i32 %b)
//
// The one that stays keeps only the flags that both had, or it could be poison where the other was
// not.
func EarlyCSE(c *work.Context) {
	c.RemoveUnreachable()
	e := work.Scratch[eliminator](c)
	e.Context = c
	e.expressions.reset(c.F.NumValues())
	e.facts.Truncate(0)
	e.knowsConstants = false
	if c.IsStraight() {
		e.newGeneration()
		e.visit(c.F.Entry())
		return
	}
	for id, down := range c.F.Dom().Walk(c.F.Entry().ID()) {
		if down {
			e.enter(c.F.Block(id))
		} else {
			e.leave()
		}
	}
}

type eliminator struct {
	*work.Context
	expressions expressionTable
	facts       work.ScopedTable[fact]
	scopes      []scope
	// knowsConstants says that some fact may have a constant. Otherwise no operand need be looked up.
	knowsConstants bool

	generation, generations int32
	unread                  *llvm.Value // the block's last store, if nothing can have seen it
}

// A fact is what the dominating code has shown of one value.
type fact struct {
	constant   *llvm.Value // of a condition or of what it tests, by the edge that was taken
	access     *llvm.Value // of an address: the last load or store there
	generation int32       // of that access
}

// A scope is a block on the way down the tree.
type scope struct {
	expressions, facts int // their lengths before it
	knewConstants      bool
	generation         int32 // at its end
}

func (e *eliminator) newGeneration() {
	e.generations++
	e.generation = e.generations
}

func (e *eliminator) learnConstant(v, constant *llvm.Value) {
	e.facts.Set(v, fact{constant: constant})
	e.knowsConstants = true
}

func (e *eliminator) enter(b *llvm.Block) {
	s := scope{expressions: len(e.expressions.entries), facts: e.facts.Len(), knewConstants: e.knowsConstants}
	if pred := b.SinglePred(); pred == nil {
		e.newGeneration()
	} else {
		e.generation = e.scopes[len(e.scopes)-1].generation
		for _, edge := range b.Preds() {
			facts.OnEdge(pred, edge, e.learnConstant)
		}
	}
	e.visit(b)
	s.generation = e.generation
	e.scopes = append(e.scopes, s)
}

func (e *eliminator) leave() {
	s := slice.Pop(&e.scopes)
	e.expressions.truncate(s.expressions)
	e.facts.Truncate(s.facts)
	e.knowsConstants = s.knewConstants
}

func (e *eliminator) visit(b *llvm.Block) {
	e.unread = nil
	for v := range b.Instrs() {
		if v.Op().IsDebug() {
			continue
		}
		if e.knowsConstants && v.Op() != llvm.Phi {
			e.applyConditions(v)
		}
		if simpler := fold.Simplify(v); simpler != nil {
			e.replace(v, simpler, work.ValueFolded)
			continue
		}
		switch {
		case analysis.IsPure(v):
			e.reuse(v, 0)
		case v.Op() == llvm.Load && memory.IsPlainAccess(v):
			e.load(v)
		case v.Op() == llvm.Store && memory.IsPlainAccess(v):
			e.store(v)
		default:
			e.other(v)
		}
	}
}

// applyConditions puts in the values that tests have shown.
func (e *eliminator) applyConditions(v *llvm.Value) {
	for i := range v.NumOperands() {
		if f := e.facts.Get(v.Operand(i)); f != nil && f.constant != nil {
			v.SetOperand(i, f.constant)
		}
	}
}

// replace erases v alone: its operands may be in the tables, dead or not.
func (e *eliminator) replace(v, by *llvm.Value, why work.Event) {
	v.ReplaceAllUses(by)
	v.Erase()
	e.Count(why)
}

// reuse replaces v by its twin from the given generation, or else offers it to others.
func (e *eliminator) reuse(v *llvm.Value, generation int32) {
	if twin := e.expressions.findOrAdd(v, generation); twin != nil && effects.Merge(twin, v) {
		e.replace(v, twin, work.ValueReused)
	}
}

// stored returns the value that address is known to hold, and the access that shows it.
func (e *eliminator) stored(address *llvm.Value) (value, access *llvm.Value) {
	f := e.facts.Get(address)
	switch {
	case f == nil || f.access == nil || f.generation != e.generation:
		return nil, nil
	case f.access.Op() == llvm.Store:
		return f.access.Operand(0), f.access
	}
	return f.access, f.access
}

func (e *eliminator) load(v *llvm.Value) {
	address := v.Operand(0)
	if value, access := e.stored(address); value != nil && value.Type() == v.Type() {
		if access == value {
			effects.Merge(value, v)
		}
		e.replace(v, value, work.ValueReused)
		return
	}
	e.unread = nil
	e.facts.Set(address, fact{access: v, generation: e.generation})
}

func (e *eliminator) store(v *llvm.Value) {
	address := v.Operand(1)
	if value, access := e.stored(address); value == v.Operand(0) && effects.Merge(access, v) {
		v.Erase()
		e.Count(work.StoreRemoved)
		return
	}
	if old := e.unread; old != nil && old.Operand(1) == address && old.Operand(0).Type() == v.Operand(0).Type() {
		old.Erase()
		e.Count(work.StoreRemoved)
	}
	e.newGeneration()
	e.facts.Set(address, fact{access: v, generation: e.generation})
	e.unread = v
}

func (e *eliminator) other(v *llvm.Value) {
	e.unread = nil
	switch {
	case analysis.MayWrite(v):
		e.newGeneration()
	case !analysis.IsQuietCall(v) || v.Type().Kind() == llvm.VoidKind:
	case v.Attrs()&(llvm.Convergent|llvm.NoMerge|llvm.StrictFP) != 0, effects.IsConvergent(v):
	case v.HasMetadata("llvm.preserve.access.index"): // for BPF, that is an operand in all but name
	case v.Attrs().Has(llvm.NoRead) && !e.F.Attrs().Has(llvm.PresplitCoroutine): // a coroutine may change threads
		e.reuse(v, 0)
	default:
		e.reuse(v, e.generation)
	}
}
