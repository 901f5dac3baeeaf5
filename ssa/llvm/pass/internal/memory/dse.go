package memory

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxDeadSteps is the most instructions that the search from one store passes, debug info apart.
const maxDeadSteps = 150

// DSE removes the stores, copies and fills that nothing can read: on every way on,
// the bytes are overwritten or their object dies first.
//
//	store i32 1, ptr %p   ⇒   store i32 2, ptr %p
//	store i32 2, ptr %p
//
// A way that may unwind or never end counts as one that reads, unless the object is in this
// function's frame.
func DSE(c *work.Context) {
	c.RemoveUnreachable()
	d := work.Scratch[deadStores](c)
	d.Context = c
	d.aliases, d.place = nil, d.place[:0]
	for b := range c.F.Blocks() {
		for v := range b.Instrs() {
			switch {
			case v.Op() == llvm.Store && memory.IsPlainAccess(v):
				d.removeIfDead(v, memory.Accessed(v))
			case v.Op() == llvm.Call && memory.IsTransfer(v):
				d.removeIfDead(v, memory.Transferred(v, 0))
			}
		}
	}
}

func (d *deadStores) removeIfDead(store *llvm.Value, l memory.Location) {
	if d.aliases == nil {
		d.aliases = memory.NewAliases(d.F)
	}
	if d.isDead(store, l) {
		d.Erase(store)
		d.Count(work.StoreRemoved)
	}
}

type deadStores struct {
	*work.Context
	aliases *memory.Aliases
	pending []*llvm.Value
	place   []int32 // of each block in reverse postorder, by ID; found on first need
}

// A fate is what an instruction does with bytes that have been stored.
type fate int

const (
	passes fate = iota
	needs
	kills
)

func (d *deadStores) isDead(store *llvm.Value, l memory.Location) bool {
	d.pending = append(d.pending[:0], store.Next())
	d.Seen.Clear(d.F.NumBlocks())
	for steps := 0; len(d.pending) > 0; {
		v, outcome := slice.Pop(&d.pending), passes
		b := v.Block()
		for ; v != nil && outcome == passes && steps <= maxDeadSteps; v = v.Next() {
			if !v.Op().IsDebug() {
				outcome = d.fateAt(v, l)
				steps++
			}
		}
		steps += b.NumSuccs()
		if outcome == needs || steps > maxDeadSteps {
			return false
		}
		for _, succ := range b.Succs() {
			switch {
			case outcome == kills:
			case !l.IsFixedAt(succ):
				return false
			case l.Origin().Op() != llvm.Alloca && d.retreats(b, succ):
				return false // the loop may never end, and then nothing overwrites the bytes
			case d.Seen.Add(succ.ID()):
				d.pending = append(d.pending, succ.First())
			}
		}
	}
	return true
}

// retreats reports whether an edge leads back in reverse postorder, as one of every cycle does, irreducible or not.
func (d *deadStores) retreats(from, to *llvm.Block) bool {
	if len(d.place) == 0 {
		d.place = slice.Zeroed(d.place, d.F.NumBlocks())
		for i, b := range d.F.Graph().ReversePostorder() {
			d.place[b] = int32(i)
		}
	}
	return d.place[to.ID()] <= d.place[from.ID()]
}

func (d *deadStores) fateAt(v *llvm.Value, l memory.Location) fate {
	inFrame := l.Origin().Op() == llvm.Alloca
	switch op := v.Op(); {
	case op == llvm.Unreachable, inFrame && (op == llvm.Ret || op == llvm.Resume):
		return kills
	case op == llvm.Ret, op == llvm.Resume, op == llvm.CleanupRet, op == llvm.CatchSwitch:
		return needs
	case op == llvm.Store && memory.IsPlainAccess(v):
		if memory.Accessed(v).Covers(l) {
			return kills
		}
	case op != llvm.Load && !memory.IsDef(v):
	case d.aliases.MayRead(v, l):
		return needs
	case op != llvm.Call:
	case memory.IsTransfer(v) && memory.Transferred(v, 0).Covers(l):
		return kills
	case v.Intrinsic() == intrinsic.LifetimeEnd && inFrame && v.NumArgs() == 1 && v.Arg(0) == l.Origin():
		return kills
	case !inFrame && !v.Attrs().Has(llvm.NoUnwind|llvm.WillReturn):
		// The caller may catch an exception, or a longjmp, and look.
		return needs
	}
	if v.Op() == llvm.Invoke && !inFrame { // the unwinder may pass its pad by
		return needs
	}
	return passes
}
