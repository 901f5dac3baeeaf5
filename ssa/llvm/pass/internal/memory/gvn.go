package memory

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// The budget for following loads across joins, in states of memory passed.
const baseSteps, stepsPerInstr = 1 << 16, 8

// EliminateLoads replaces each load by the value that an earlier store, load or
// memset shows it to read. Behind a join it makes a phi of such values, and may add
// a load on the one edge that has none. It is the half of gvn that early-cse lacks.
//
//	a: store i32 1, ptr %p    ⇒   a: store i32 1, ptr %p
//	b: store i32 2, ptr %p        b: store i32 2, ptr %p
//	join:                         join:
//	  %x = load i32, ptr %p         %x = phi i32 [ 1, %a ], [ 2, %b ]
//
// A load is added only where the old one was sure to follow, so it cannot be the first to fault.
func EliminateLoads(c *work.Context) {
	c.RemoveUnreachable()
	e := work.Scratch[loadEliminator](c)
	e.Context, e.loads = c, e.loads[:0]
	e.runsBefore = slice.Extend(e.runsBefore, c.F.NumValues())
	if c.IsStraight() {
		e.survey(c.F.Entry())
	} else {
		for id := range c.F.Dom().Preorder(c.F.Entry().ID()) {
			e.survey(c.F.Block(id))
		}
	}
	if len(e.loads) == 0 {
		return
	}
	e.ssa, e.aliases = memory.Of(c.F), memory.NewAliases(c.F)
	e.kept, e.joined = e.kept[:0], e.joined[:0]
	if e.latest == nil {
		e.latest = map[loadKey]int32{}
	}
	defer e.forgetKept()
	defer pauseIfLarge(c)
	// Joins wait until every load has been seen, since a latch comes after its header.
	for _, load := range e.loads {
		e.eliminateNearby(load)
	}
	budget := c.NewBudget(baseSteps, stepsPerInstr)
	for _, load := range e.joined {
		if load.Block() != nil && !budget.IsSpent() {
			searched := e.ssa.Steps()
			e.eliminateAcrossJoins(load)
			budget.Spend(e.ssa.Steps() - searched)
		}
	}
}

// pauseIfLarge ends a pass that has used Memory SSA. In a large function, each
// edge that later passes move could otherwise cost a search of all its blocks.
func pauseIfLarge(c *work.Context) {
	if c.IsLarge() {
		memory.Of(c.F).Pause()
	}
}

type loadEliminator struct {
	*work.Context
	ssa     *memory.SSA
	aliases *memory.Aliases
	loads   []*llvm.Value
	joined  []*llvm.Value // those whose writer is behind a phi
	kept    []keptLoad
	latest  map[loadKey]int32 // 1 + an index in kept
	sources []*source         // of the search under way

	// runsBefore has, by ID, the only instruction that can run just before another, or nil. It
	// skips debug records: those of erased calls pile up, and each later call would pass them all.
	runsBefore []*llvm.Value
}

// survey lists the loads of b, whose dominators have had their turn, and reuses its calls of the math library.
func (e *loadEliminator) survey(b *llvm.Block) {
	var last *llvm.Value
	if pred := b.SinglePred(); pred != nil {
		last = pred.Terminator()
	}
	for v := range b.Instrs() {
		if v.Op().IsDebug() {
			continue
		}
		e.runsBefore[v.ID()] = last
		switch {
		case v.Op() == llvm.Load && memory.IsPlainAccess(v) && v.Type().Sized():
			e.loads = append(e.loads, v)
		case v.Op() == llvm.Call && libc.IsMath(v):
			e.reuseMathCall(v)
		}
		if v.Block() != nil {
			last = v
		}
	}
}

// Loads with one key read the same, if one dominates the other.
type loadKey struct {
	base   *llvm.Value
	offset int64
	typ    *llvm.Type
	writer memory.State
}

// A keptLoad is one that stays. Those with one key form a list, the latest first.
type keptLoad struct {
	load    *llvm.Value
	key     loadKey
	earlier int32
}

// maxEarlier is the most loads with one key that are tried. The latest are the likeliest to dominate the next.
const maxEarlier = 8

// forgetKept empties latest key by key, since clear would cost every function as much as the largest.
func (e *loadEliminator) forgetKept() {
	for _, k := range e.kept {
		if k.earlier == 0 {
			delete(e.latest, k.key)
		}
	}
}

func (e *loadEliminator) eliminateNearby(load *llvm.Value) {
	l := memory.Accessed(load)
	writer := e.ssa.WriterOf(e.aliases, l, e.ssa.Before(load))
	if value := e.valueAt(load, load, l, writer); value != nil {
		e.replace(load, e.use(value, load, load))
		return
	}
	key := loadKey{l.Base, l.Offset, load.Type(), writer}
	e.kept = append(e.kept, keptLoad{load, key, e.latest[key]})
	e.latest[key] = int32(len(e.kept))
	if writer.Phi != nil {
		e.joined = append(e.joined, load)
	}
}

func (e *loadEliminator) replace(load, by *llvm.Value) {
	load.ReplaceAllUses(by)
	load.Erase()
	e.Count(work.ValueReused)
}

// A known value is what a load would read: a value, or some bits of a wider integer.
type known struct {
	value  *llvm.Value
	shift  uint64
	isLoad bool // of the same place, which will now stand for two
}

// valueAt returns what a load of l would read just before at, given its writer, or nil.
func (e *loadEliminator) valueAt(at, load *llvm.Value, l memory.Location, writer memory.State) *known {
	t := load.Type()
	if def := writer.Def; def != nil {
		if k := e.written(def, l, t); k != nil {
			return k
		}
	}
	if writer == (memory.State{}) && effects.IsEntryAlloca(l.Origin()) {
		return &known{value: e.F.Undef(t)}
	}
	next := e.latest[loadKey{l.Base, l.Offset, t, writer}]
	for tried := 0; next != 0 && tried < maxEarlier; tried++ {
		kept := &e.kept[next-1]
		if kept.load != load && hasRunAt(kept.load, at) {
			return &known{value: kept.load, isLoad: true}
		}
		next = kept.earlier
	}
	return nil
}

// hasRunAt reports whether v, which may have been erased, is sure to run before at.
func hasRunAt(v, at *llvm.Value) bool {
	if v.Block() == at.Block() {
		return v.Precedes(at)
	}
	return v.Block() != nil && v.Block().Dominates(at.Block())
}

// hasZeroOfZeros reports whether bytes that are all zero read as the zero of t.
func hasZeroOfZeros(layout *llvm.DataLayout, t *llvm.Type) bool {
	return layout.IsIntegral(t) && t.Scalar().AddrSpace() == 0 && !effects.IsAggregate(t)
}

// written returns the t that def is sure to leave at l, or nil.
func (e *loadEliminator) written(def *llvm.Value, l memory.Location, t *llvm.Type) *known {
	layout := e.Module.Layout()
	switch {
	case def.Op() == llvm.Store && memory.IsPlainAccess(def):
		stored, value := memory.Accessed(def), def.Operand(0)
		isWholeInt := func(t *llvm.Type) bool { return t.Kind() == llvm.IntKind && t.Bits()%8 == 0 }
		switch {
		case !stored.Covers(l), value.CanTrap():
		case value.Type() == t:
			return &known{value: value}
		case isWholeInt(t) && isWholeInt(value.Type()) && layout.BigEndian():
			return &known{value: value, shift: uint64(8 * (stored.Offset + stored.Size - l.Offset - l.Size))}
		case isWholeInt(t) && isWholeInt(value.Type()):
			return &known{value: value, shift: uint64(8 * (l.Offset - stored.Offset))}
		}
	case def == l.Origin():
		if a, ok := libc.Allocated(def); ok && a.Zeroed && hasZeroOfZeros(layout, t) {
			return &known{value: e.F.Zero(t)}
		}
	case !memory.IsTransfer(def) || !memory.Transferred(def, 0).Covers(l):
	case def.Intrinsic() == intrinsic.Memset:
		if def.Arg(1).IsInt(0) && hasZeroOfZeros(layout, t) {
			return &known{value: e.F.Zero(t)}
		}
	default:
		source := memory.Transferred(def, 1)
		offset := source.Offset + l.Offset - memory.Transferred(def, 0).Offset
		if c := fold.LoadAt(e.Module, t, source.Base, offset); c != nil {
			return &known{value: e.F.Const(c)}
		}
	}
	return nil
}

// use returns a known value as the type of load, and inserts what that needs before at.
func (e *loadEliminator) use(k *known, load, at *llvm.Value) *llvm.Value {
	value := k.value
	if k.isLoad {
		effects.Merge(value, load)
	}
	if k.shift != 0 {
		value = llvm.Before(at).Binary(llvm.LShr, value, e.F.Int(value.Type(), k.shift))
	}
	if value.Type() != load.Type() {
		value = llvm.Before(at).Cast(llvm.Trunc, value, load.Type())
	}
	return value
}
