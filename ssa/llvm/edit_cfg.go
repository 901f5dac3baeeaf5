package llvm

import "slices"

// The edits in this file keep three things in step: the terminators, the phis
// and the graph. An edge that goes takes its phi entries with it. An edge that is
// new has none, since only the caller knows the values.

// NewBlock adds an empty block after the given one, or last if that is nil.
// The caller gives it a terminator.
func (f *Func) NewBlock(after *Block) *Block {
	b := f.addBlock(after)
	if f.graph != nil {
		f.graph.AddBlock()
	}
	return b
}

func (f *Func) addBlock(after *Block) *Block {
	if after == nil {
		after = f.last
	}
	require(after.touch() == f, "the block is in another function")
	b := f.allocBlock()
	b.label.pos = after.label.pos
	f.place(b, after)
	return b
}

func (b *Block) requireTarget(to *Block) {
	require(to != nil, "the target is nil")
	if to.fn != b.fn {
		misusef("the target is in another function: %s is of %s", to, to.fn.sym)
	}
	require(!to.removed, "the target has been removed")
	require(to != b.fn.first, "the entry block cannot be a target")
}

// SetSucc redirects edge i of b. The phis of the old target lose an entry, and
// the caller adds one to each phi of the new target.
func (b *Block) SetSucc(i int, to *Block) {
	old := b.Succ(i)
	if old == to {
		return
	}
	b.requireTarget(to)
	f := b.touch()
	b.last.succSlot(i).set(&to.label)
	old.dropEntries(b, 1)
	if f.graph != nil {
		f.graph.RedirectEdge(b.id, old.id, to.id)
	}
	f.deliver()
}

// SetBr ends b with a branch to one block, in place of any terminator it has.
//
// Edges that the old and the new terminator share keep their phi entries. The
// other old edges lose theirs, and the caller adds those of the new ones. The new
// terminator inherits !dbg, and !llvm.loop if it keeps a back edge.
func (b *Block) SetBr(to *Block) *Value { return b.setTerminator(b.newBr(to)) }

func (b *Block) newBr(to *Block) *Value {
	b.requireTarget(to)
	return b.fn.compose(Br, voidType, 0, &to.label)
}

// SetCondBr ends b with a conditional branch, on the terms of [Block.SetBr].
func (b *Block) SetCondBr(cond *Value, ifTrue, ifFalse *Block) *Value {
	cond = b.fn.operand(cond, boolType)
	b.requireTarget(ifTrue)
	b.requireTarget(ifFalse)
	return b.setTerminator(b.fn.compose(Br, voidType, 1, cond, &ifTrue.label, &ifFalse.label))
}

// SetSwitch ends b with a switch that has no cases yet, on the terms of [Block.SetBr].
func (b *Block) SetSwitch(on *Value, otherwise *Block) *Value {
	require(on.typ.kind == IntKind, "SetSwitch: not an integer")
	b.requireTarget(otherwise)
	return b.setTerminator(b.fn.compose(Switch, voidType, 1, on, &otherwise.label))
}

// SetUnreachable ends b with unreachable, on the terms of [Block.SetBr].
func (b *Block) SetUnreachable() *Value {
	return b.setTerminator(b.fn.newValue(Unreachable, voidType))
}

// setTerminator changes the instructions and the phis first and the graph last, so
// that not even a follower of the graph sees a block with two terminators.
func (b *Block) setTerminator(v *Value) *Value {
	f, old := b.touch(), b.Terminator()
	defer f.holdEvents()()
	headers := b.hintedHeaders()
	var gained, lost []*Block
	// Each tally becomes the number of edges to that block that must go.
	for _, succ := range b.Succs() {
		succ.tally++
	}
	keepsLoop := false
	for i := range v.numSuccs() {
		if succ := v.succSlot(i).val.block; succ.tally > 0 {
			succ.tally--
			keepsLoop = keepsLoop || slices.Contains(headers, succ)
		} else {
			gained = append(gained, succ)
		}
	}
	for _, succ := range b.Succs() {
		succ.dropEntries(b, int(succ.tally))
		for ; succ.tally > 0; succ.tally-- {
			lost = append(lost, succ)
		}
	}
	v.pos = b.label.pos
	if old != nil {
		v.pos = old.pos
		if v.location == 0 && v.attachments == nil {
			v.location = old.location
			v.attachments = old.attachments.filtered(func(kind string) bool { return kind == "llvm.loop" && keepsLoop })
		}
		old.discard()
	}
	b.insert(v, nil)
	f.announce(Inserted, v, nil)
	if f.graph == nil {
		return v
	}
	for _, succ := range gained { // first, so that nothing dies and regrows
		f.graph.AddEdge(b.id, succ.id)
	}
	for _, succ := range lost {
		f.graph.RemoveEdge(b.id, succ.id)
	}
	return v
}

// hintedHeaders returns the headers of the loops that b's !llvm.loop describes.
// On any other edge the hint is stale, and could come to claim another loop.
func (b *Block) hintedHeaders() (headers []*Block) {
	if t := b.Terminator(); t != nil && t.HasMetadata("llvm.loop") {
		for i, succ := range b.Succs() {
			if b.isBackEdge(i) {
				headers = append(headers, succ)
			}
		}
	}
	return headers
}

func (b *Block) isBackEdge(i int) bool { return b.fn.Dom().Dominates(b.Succ(i).id, b.id) }

// hasBackEdgeBeside reports whether an edge of b other than i is a back edge. It
// looks outward from i, so that splitting every edge of a switch takes linear time.
func (b *Block) hasBackEdgeBeside(i int) bool {
	for step := 1; step < b.NumSuccs(); step++ {
		if i-step >= 0 && b.isBackEdge(i-step) || i+step < b.NumSuccs() && b.isBackEdge(i+step) {
			return true
		}
	}
	return false
}

// dropEdges tells the phis and the graph that n edges from b to succ are gone.
func (b *Block) dropEdges(succ *Block, n int) {
	succ.dropEntries(b, n)
	if g := b.fn.graph; g != nil {
		for range n {
			g.RemoveEdge(b.id, succ.id)
		}
	}
}

// AddCase adds a case to a switch, which loses its branch weights. The caller
// adds an entry to each phi of the target.
func (v *Value) AddCase(c *Value, to *Block) {
	require(v.op == Switch && c.op == ConstInt, "AddCase: needs a switch and an integer constant")
	c = v.fn.operand(c, v.Operand(0).typ)
	f := v.touch()
	v.block.requireTarget(to)
	f.appendSlot(v, c)
	f.appendSlot(v, &to.label)
	v.DropMetadata("prof")
	if f.graph != nil {
		f.graph.AddEdge(v.block.id, to.id)
	}
	f.announce(OperandChanged, v, v.block)
}

// RemoveCase removes case i of a switch with its edge, its phi entries and its
// branch weight. The last case takes its place.
func (v *Value) RemoveCase(i int) {
	_, target := v.Case(i)
	v.touch()
	v.removeWeights([]int{i + 1})
	v.removePair(2*i + 2)
	v.block.dropEdges(target, 1)
	v.fn.deliver()
}

// RemoveCasesTo removes each case of a switch that leads to target, as
// [Value.RemoveCase] would, and returns how many there were.
func (v *Value) RemoveCasesTo(target *Block) int {
	var edges []int
	for i := v.NumCases(); i > 0; i-- {
		if v.block.Succ(i) == target {
			edges = append(edges, i)
		}
	}
	if len(edges) == 0 {
		return 0
	}
	v.touch()
	v.removeWeights(edges)
	for _, i := range edges {
		v.removePair(2 * i)
	}
	v.block.dropEdges(target, len(edges))
	v.fn.deliver()
	return len(edges)
}

// CanSplitEdge reports whether a block may be put on edge i of b. It may not on
// an edge into a pad, or out of an indirectbr or a callbr.
func (b *Block) CanSplitEdge(i int) bool {
	return !b.Succ(i).IsPad() && b.last.op != IndirectBr && b.last.op != CallBr
}

// SplitEdge puts a new block on edge i of b, and returns it. On a back edge, the
// new block takes over the loop's !llvm.loop.
func (b *Block) SplitEdge(i int) *Block {
	require(b.CanSplitEdge(i), "SplitEdge: the edge cannot be split")
	f, to := b.fn, b.Succ(i)
	defer f.holdEvents()()
	hinted := b.last.HasMetadata("llvm.loop") && b.isBackEdge(i)
	onlyBackEdge := hinted && !b.hasBackEdgeBeside(i)
	mid := f.addBlock(b)
	b.last.succSlot(i).set(&mid.label)
	mid.appendBr(to, b.last)
	to.renameEntry(b, mid)
	if hinted {
		mid.last.CopyMetadata("llvm.loop", b.last)
	}
	if onlyBackEdge {
		b.last.DropMetadata("llvm.loop")
	}
	if f.graph != nil {
		f.graph.SplitEdge(b.id, to.id)
	}
	return mid
}

// appendBr ends b with a branch at the source location of like. It leaves the
// graph to the caller.
func (b *Block) appendBr(to *Block, like *Value) {
	br := b.newBr(to)
	br.pos = like.pos
	b.insert(br, nil)
	br.CopyDebugLoc(like)
	b.fn.announce(Inserted, br, nil)
}

// SplitBefore moves at and all that follows it to a new block, to which b then
// branches. It returns the new block.
func (b *Block) SplitBefore(at *Value) *Block {
	require(at.block == b && at.op != Phi && !at.op.IsPad(), "SplitBefore: not an ordinary instruction of the block")
	f := b.fn
	defer f.holdEvents()()
	tail := f.addBlock(b)
	tail.adopt(at)
	b.appendBr(tail, at)
	if f.graph != nil {
		f.graph.SplitBlock(b.id)
	}
	return tail
}

// adopt moves first and the rest of its block, edges included, to the end of b.
func (b *Block) adopt(first *Value) {
	from := first.block
	for v := first; v != nil; {
		next := v.next
		from.remove(v)
		b.insert(v, nil)
		b.fn.announce(Moved, v, from)
		v = next
	}
	for _, succ := range b.Succs() {
		succ.renameEntry(from, b)
	}
}

// CanMergeIntoPred reports whether the only edge into b is a plain branch from
// another block, and nothing else names b.
func (b *Block) CanMergeIntoPred() bool {
	pred := b.SinglePred()
	return pred != nil && pred != b && pred.last.op == Br && pred.NumSuccs() == 1 && !b.AddressTaken()
}

// MergeIntoPred appends b to its predecessor, which it returns. The phis of b
// give way to their values, and b is removed.
func (b *Block) MergeIntoPred() *Block {
	require(b.CanMergeIntoPred(), "MergeIntoPred: the block cannot be merged")
	f, pred := b.touch(), b.SinglePred()
	defer f.holdEvents()()
	for phi := range b.Phis() {
		if w := phi.Operand(0); w != phi { // it can be, in dead code
			phi.moveUsesTo(w)
		}
		phi.discard()
	}
	pred.last.discard()
	if b.first != nil {
		pred.adopt(b.first)
	}
	f.unplace(b)
	if f.graph != nil {
		f.graph.MergeBlocks(pred.id, b.id)
	}
	return pred
}

// RemoveBlocks removes blocks that no block outside the list branches to. Their
// successors lose the phi entries, and any use of their values becomes poison.
// A block whose address is taken stays, with just an unreachable in it.
func (f *Func) RemoveBlocks(dead ...*Block) {
	f.markRemoved(dead)
	defer f.holdEvents()()
	for _, b := range dead {
		for u := b.firstEntry; u != nil; u = b.firstEntry {
			u.user.removePair(int(u.index) - 1)
		}
	}
	for _, b := range dead {
		if b.AddressTaken() {
			b.removed = false
			b.SetUnreachable()
			for b.first != b.last {
				b.first.discard()
			}
		}
	}
	for _, b := range dead {
		if b.removed {
			f.deleteBlock(b)
		}
	}
	for _, b := range dead { // last, so that a follower of the graph sees whole blocks
		if b.removed && f.graph != nil {
			f.graph.RemoveBlock(b.id)
		}
	}
}

// markRemoved flags the blocks, unless that would be a misuse.
func (f *Func) markRemoved(dead []*Block) {
	for _, b := range dead {
		isRemovable := b.fn == f && !b.removed && b != f.first
		require(isRemovable, "RemoveBlocks: the block is the entry, is gone or is in another function")
	}
	ok := true
	for _, b := range dead {
		ok = ok && !b.removed
		b.removed = true
	}
	for _, b := range dead {
		for pred := range b.Preds() {
			ok = ok && pred.removed
		}
	}
	if !ok {
		for _, b := range dead {
			b.removed = false
		}
	}
	require(ok, "RemoveBlocks: a block is listed twice, or has a predecessor that stays")
}

func (f *Func) deleteBlock(b *Block) {
	f.touch()
	for b.last != nil {
		b.last.discard()
	}
	f.unplace(b)
}

// RemoveUnreachable removes the blocks that the entry cannot reach, as
// [Func.RemoveBlocks] does, and returns how many it removed or emptied.
func (f *Func) RemoveUnreachable() int {
	if f.first == f.last {
		return 0
	}
	tree := f.Dom()
	var dead []*Block
	for b := range f.Blocks() {
		emptied := b.AddressTaken() && b.first != nil && b.first.op == Unreachable
		if !tree.Reachable(b.id) && !emptied {
			dead = append(dead, b)
		}
	}
	f.RemoveBlocks(dead...)
	return len(dead)
}
