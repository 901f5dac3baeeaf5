package memory

import (
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxLeaves is the most scalars that a load or store of an aggregate is split into.
const maxLeaves = 64

func isOfAggregate(a access) bool { return a.kind == typed && effects.IsAggregate(a.valueType()) }

// A leaf is a scalar or a vector in an aggregate.
type leaf struct {
	path   []int
	typ    *llvm.Type
	offset int64
}

// leavesOf lists the leaves of t, unless it has too many parts.
func leavesOf(layout *llvm.DataLayout, t *llvm.Type) (leaves []leaf, ok bool) {
	allowance := 2 * maxLeaves
	for pending := []leaf{{typ: t}}; len(pending) > 0; {
		l := slice.Pop(&pending)
		if !effects.IsAggregate(l.typ) {
			leaves = append(leaves, l)
			continue
		}
		if l.typ.Len() > uint64(allowance) {
			return nil, false
		}
		allowance -= int(l.typ.Len())
		for i := int(l.typ.Len()) - 1; i >= 0; i-- {
			offset := l.offset + int64(layout.Offset(l.typ, i))
			pending = append(pending, leaf{append(slices.Clip(l.path), i), l.typ.Elem(i), offset})
		}
	}
	return leaves, len(leaves) <= maxLeaves
}

// splitAggregates turns each load and store of an aggregate into those of its
// leaves, or does nothing and reports false.
func (s *splitter) splitAggregates() bool {
	for _, a := range s.use.accesses {
		if isOfAggregate(a) {
			if _, ok := leavesOf(s.layout, a.valueType()); !ok {
				return false
			}
		}
	}
	for _, a := range s.use.accesses {
		if isOfAggregate(a) {
			s.splitAggregate(a.instr, a.valueType())
		}
	}
	return true
}

func (s *splitter) splitAggregate(v *llvm.Value, t *llvm.Type) {
	b, whole := llvm.Before(v), s.F.Poison(t)
	leaves, _ := leavesOf(s.layout, t)
	for _, l := range leaves {
		address := s.addressOf(b, l.typ, v.Operand(v.NumOperands()-1), l.offset)
		var piece *llvm.Value
		if v.Op() == llvm.Load {
			piece = b.Load(l.typ, address)
			whole = b.InsertValue(whole, piece, l.path...)
		} else if known := fold.Extract(v.Operand(0), l.path); known != nil {
			piece = b.Store(known, address)
		} else {
			piece = b.Store(b.ExtractValue(v.Operand(0), l.path...), address)
		}
		piece.SetAlign(effects.AlignAt(effects.AlignOf(v), l.offset))
	}
	if len(leaves) == 0 {
		whole = s.F.Zero(t)
	}
	if v.Op() == llvm.Load {
		v.ReplaceAllUses(whole)
	}
	v.Erase()
}

// loadBeforeChoosing turns the loads of a choice of addresses into a choice of
// loads, as std::max needs. It does so only if that frees the alloca of all choices.
func (s *splitter) loadBeforeChoosing() bool {
	if slices.ContainsFunc(s.use.choices, func(choice *llvm.Value) bool { return !canLoadFirst(choice) }) {
		return false
	}
	for _, choice := range s.use.choices {
		if choice.Block() == nil { // it has two addresses of the alloca
			continue
		}
		for load := range choice.Uses() {
			if load.Op() == llvm.Load {
				load.ReplaceAllUses(loadFirst(choice, load))
				load.Erase()
			}
		}
		choice.Erase()
	}
	return true
}

func canLoadFirst(choice *llvm.Value) bool {
	const maxWays = 8
	for load := range choice.Uses() {
		switch {
		case load.Op().IsDebug():
		case load.Op() != llvm.Load || !memory.IsPlainAccess(load) || !load.Type().Sized():
			return false
		case choice.NumOperands() > maxWays:
			return false
		case choice.Op() == llvm.Select:
			isSafe := func(arm int) bool { return effects.CanLoadBefore(load, load, choice.Operand(arm)) }
			if !isSafe(1) || !isSafe(2) {
				return false
			}
		case load.Block() != choice.Block() || !startsItsBlock(load):
			return false
		default:
			for i, address := range choice.Operands() {
				_, pred := choice.Incoming(i)
				if !canLoadAtEnd(pred, load, address) {
					return false
				}
			}
		}
	}
	return true
}

// canLoadAtEnd reports whether a predecessor can do the load for its edge, whichever way it then goes.
func canLoadAtEnd(pred *llvm.Block, load, address *llvm.Value) bool {
	if work.EndsInJump(pred) {
		return true
	}
	end := pred.Terminator()
	return end.Op() == llvm.Br && pred.Succ(0) != pred.Succ(1) && effects.CanLoadBefore(end, load, address)
}

// startsItsBlock reports whether v is soon reached from the start of its block, with memory as it was there.
func startsItsBlock(v *llvm.Value) bool {
	const maxSteps = 16
	steps := 0
	for before := v.Prev(); before != nil && before.Op() != llvm.Phi; before = before.Prev() {
		if !before.Op().IsDebug() {
			steps++
		}
		if steps > maxSteps || analysis.MayWrite(before) || analysis.MayNotContinue(before) {
			return false
		}
	}
	return true
}

func loadFirst(choice, load *llvm.Value) *llvm.Value {
	loadBefore := func(at, address *llvm.Value) *llvm.Value {
		v := llvm.Before(load).Clone(load)
		v.SetOperand(0, address)
		effects.Hoist(v, at)
		return v
	}
	if choice.Op() == llvm.Select {
		ifTrue, ifFalse := loadBefore(load, choice.Operand(1)), loadBefore(load, choice.Operand(2))
		return llvm.Before(load).Select(choice.Operand(0), ifTrue, ifFalse)
	}
	phi := choice.Block().NewPhi(load.Type())
	for i, address := range choice.Operands() {
		_, pred := choice.Incoming(i)
		phi.AddIncoming(loadBefore(pred.Terminator(), address), pred)
	}
	return phi
}
