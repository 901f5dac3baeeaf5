package memory

import (
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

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
	d.aliases = nil
	defer func() {
		if d.aliases != nil {
			pauseIfLarge(c)
		}
	}()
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
		d.budget = d.NewBudget(baseSteps, stepsPerStore)
		d.findUses()
	}
	if d.isDead(store, l) {
		d.Erase(store)
		d.Count(work.StoreRemoved)
	}
}

type deadStores struct {
	*work.Context
	aliases *memory.Aliases
	budget  work.Budget // in uses of states passed
	// Each state of Memory SSA has a list of its uses. A definition goes by its ID, and a phi by its block's after those.
	firstUse []int32
	uses     []stateUse
	phis     int32 // the index of the first
	pending  []int32
	seen     marks.Set[int32]
}

// stepsPerStore is what each instruction adds to the budget, and what a search gets when that is spent.
const stepsPerStore = 16

// A stateUse is an access or a way out of the function, or else an edge into a block.
type stateUse struct {
	instr    *llvm.Value
	to       *llvm.Block
	hasPhi   bool
	retreats bool  // it leads back in reverse postorder, as one of every cycle does, irreducible or not
	next     int32 // 1 + an index
}

// findUses turns Memory SSA round, so that it can be followed forward.
func (d *deadStores) findUses() {
	d.phis = int32(d.F.NumValues())
	d.firstUse, d.uses = slice.Zeroed(d.firstUse, d.F.NumValues()+d.F.NumBlocks()), d.uses[:0]
	if d.IsStraight() {
		d.addUsesIn(d.F.Entry(), -1)
		return
	}
	ssa := memory.Of(d.F)
	d.Seen.Clear(d.F.NumBlocks())
	for _, id := range d.F.Graph().ReversePostorder() {
		b := d.F.Block(id)
		d.Seen.Add(id)
		state := d.addUsesIn(b, d.indexOf(ssa.AtStart(b)))
		for _, succ := range b.Succs() {
			if edge := (stateUse{to: succ, hasPhi: ssa.HasPhi(succ), retreats: d.Seen.Has(succ.ID())}); edge.hasPhi || edge.retreats {
				d.addUse(state, edge)
			}
		}
	}
}

func (d *deadStores) indexOf(state memory.State) int32 {
	switch {
	case state.Def != nil:
		return int32(state.Def.ID())
	case state.Phi != nil:
		return d.phis + int32(state.Phi.ID())
	}
	return -1
}

// addUsesIn returns the state at the end of b.
func (d *deadStores) addUsesIn(b *llvm.Block, state int32) int32 {
	for v := b.First(); v != nil; v = v.Next() {
		if isDef := memory.IsDef(v); isDef || v.Op() == llvm.Load || v.Op() == llvm.Ret {
			if d.addUse(state, stateUse{instr: v}); isDef {
				state = int32(v.ID())
			}
		}
	}
	return state
}

func (d *deadStores) addUse(state int32, use stateUse) {
	if state >= 0 {
		use.next = d.firstUse[state]
		d.uses = append(d.uses, use)
		d.firstUse[state] = int32(len(d.uses))
	}
}

// A fate is what an instruction does with bytes that have been stored.
type fate int

const (
	passes fate = iota
	needs
	kills
)

func (d *deadStores) isDead(store *llvm.Value, l memory.Location) bool {
	d.pending = append(d.pending[:0], int32(store.ID()))
	d.seen.Clear(len(d.firstUse))
	// Each store may take a share of what is left, so that the first cannot starve the rest.
	share := stepsPerStore + max(d.budget, 0)/256
	for len(d.pending) > 0 {
		for i := d.firstUse[slice.Pop(&d.pending)]; i != 0; i = d.uses[i-1].next {
			outcome, next := d.follow(&d.uses[i-1], l)
			if d.budget.Spend(1); outcome == needs || !share.Afford(1) {
				return false
			}
			if outcome == passes && next >= 0 && d.seen.Add(next) {
				d.pending = append(d.pending, next)
			}
		}
	}
	return true
}

// follow returns what a use does with the bytes, and the state that it leads to, or -1.
func (d *deadStores) follow(use *stateUse, l memory.Location) (fate, int32) {
	switch v := use.instr; {
	case v != nil && v.Block() == nil: // it has been removed
		return passes, int32(v.ID())
	case v != nil:
		return d.fateAt(v, l), int32(v.ID())
	case use.retreats && l.Origin().Op() != llvm.Alloca: // the loop may never end, and then nothing overwrites them
		return needs, -1
	case !use.hasPhi:
		return passes, -1
	case !l.IsFixedAt(use.to):
		return needs, -1
	}
	return passes, d.phis + int32(use.to.ID())
}

func (d *deadStores) fateAt(v *llvm.Value, l memory.Location) fate {
	inFrame := l.Origin().Op() == llvm.Alloca
	switch op := v.Op(); {
	case inFrame && (op == llvm.Ret || op == llvm.Resume):
		return kills
	case op == llvm.Ret, op == llvm.Resume, op == llvm.CleanupRet, op == llvm.CatchSwitch:
		return needs
	case op == llvm.Store && memory.IsPlainAccess(v):
		if memory.Accessed(v).Covers(l) {
			return kills
		}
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
