package llvm

import (
	"iter"
	"strings"

	"github.com/idom-go/idom/cfg"
)

// A Block is a basic block: phis, other instructions, and a terminator.
type Block struct {
	label       Value // its uses are the edges into the block
	firstEntry  *use  // the list of the phi entries that name the block
	fn          *Func
	id          cfg.Block
	first, last *Value
	prev, next  *Block
	// takenAs is the key of the label by which a blockaddress or a call names
	// the block, or "".
	takenAs string
	removed bool
	// tally counts edges within one edit or check, and is zero between them.
	tally int32
}

// ID returns the block's vertex in [Func.Graph], which is below [Func.NumBlocks].
func (b *Block) ID() cfg.Block { return b.id }

// Func returns the function that b belongs to.
func (b *Block) Func() *Func { return b.fn }

// Name returns the block's label without quotes. An unnamed block gives its
// number in the source, or "" if it is new.
func (b *Block) Name() string { return b.label.Name() }

// String returns the block as an operand is written, such as "%entry".
func (b *Block) String() string { return b.label.String() }

// excerpt returns b for a message.
func (b *Block) excerpt() string { return b.label.excerpt() }

// Removed reports whether b was removed or merged into another block.
func (b *Block) Removed() bool { return b.removed }

// AddressTaken reports whether something other than a branch or a phi, such as
// a blockaddress, names b. Such a block cannot be removed or merged away.
func (b *Block) AddressTaken() bool { return b.takenAs != "" }

// IsPad reports whether b begins with an exception pad.
func (b *Block) IsPad() bool {
	v := b.FirstNonPhi()
	return v != nil && v.op.IsPad()
}

// First returns the first instruction, or nil in a new block.
func (b *Block) First() *Value { return b.first }

// FirstNonPhi returns the first instruction after the phis.
func (b *Block) FirstNonPhi() *Value {
	v := b.first
	for v != nil && v.op == Phi {
		v = v.next
	}
	return v
}

// InsertionPoint returns the first instruction before which ordinary code may
// go: after the phis and any pad. It is nil in the block of a catchswitch.
func (b *Block) InsertionPoint() *Value {
	v := b.FirstNonPhi()
	// The indirect target of a callbr may start with a call that must stay first, as a pad must.
	if v != nil && (v.op.IsPad() || v.op == Call && strings.HasPrefix(v.CalleeName(), "llvm.callbr.landingpad")) {
		return v.next
	}
	return v
}

// Terminator returns the last instruction, or nil if b has no terminator yet.
func (b *Block) Terminator() *Value {
	if b.last == nil || !b.last.op.IsTerminator() {
		return nil
	}
	return b.last
}

// Instrs yields the instructions in order. The loop may erase any of them and
// move the current one. It does not meet what it inserts right after the current one.
func (b *Block) Instrs() iter.Seq[*Value] {
	return func(yield func(*Value) bool) {
		for v := b.first; v != nil; {
			next := v.next
			if !yield(v) {
				return
			}
			for next != nil && next.block == nil { // an erased instruction keeps its way forward
				next = next.next
			}
			v = next
			if v != nil && v.block != b {
				return
			}
		}
	}
}

// Phis yields the phis of b, on the terms of [Block.Instrs].
func (b *Block) Phis() iter.Seq[*Value] {
	return func(yield func(*Value) bool) {
		for v := range b.Instrs() {
			if v.op != Phi || !yield(v) {
				return
			}
		}
	}
}

// NumSuccs returns the number of edges that leave b.
func (b *Block) NumSuccs() int {
	if t := b.Terminator(); t != nil {
		return t.numSuccs()
	}
	return 0
}

// Succ returns the target of edge i, in the order of the text: true before
// false, a switch's default before its cases, an invoke's normal edge first.
func (b *Block) Succ(i int) *Block { return b.last.succSlot(i).val.block }

// SuccFor returns where b's conditional branch or switch goes when its operand is the integer constant c.
func (b *Block) SuccFor(c *Value) *Block {
	t := b.Terminator()
	chooses := t != nil && (t.op == Br || t.op == Switch) && t.operands == 1
	require(chooses && c.op == ConstInt, "SuccFor: needs a conditional branch or a switch, and an integer constant")
	if t.op == Br {
		return b.Succ(int(1 - c.bits))
	}
	for i := range t.NumCases() {
		if key, target := t.Case(i); key.bits == c.bits && key.inside.equal(c.inside) {
			return target
		}
	}
	return b.Succ(0)
}

// Succs yields the target of each edge that leaves b, with the edge's index.
func (b *Block) Succs() iter.Seq2[int, *Block] {
	return func(yield func(int, *Block) bool) {
		for i := 0; i < b.NumSuccs(); i++ {
			if !yield(i, b.Succ(i)) {
				return
			}
		}
	}
}

// Preds yields the source of each edge into b, with the index that the edge has
// there. The loop may redirect or split the edge that it is given; for any other
// change to b's edges, collect them first.
func (b *Block) Preds() iter.Seq2[*Block, int] {
	return func(yield func(*Block, int) bool) {
		for u := b.label.firstUse; u != nil; {
			next, i := u.next, int(u.index-u.user.operands)
			if u.user.op == Switch {
				i /= 2
			}
			if !yield(u.user.block, i) {
				return
			}
			require(next == nil || next.val == &b.label, "Preds: the loop removed an edge that it had not reached")
			u = next
		}
	}
}

// NumPreds counts the edges into b.
func (b *Block) NumPreds() int {
	n := 0
	for u := b.label.firstUse; u != nil; u = u.next {
		n++
	}
	return n
}

// SinglePred returns the source of the only edge into b, or nil if there are
// more edges or none.
func (b *Block) SinglePred() *Block {
	if u := b.label.firstUse; u != nil && u.next == nil {
		return u.user.block
	}
	return nil
}

func (v *Value) numSuccs() int {
	if v.op == Switch {
		return len(v.slots) / 2
	}
	return len(v.slots) - int(v.operands)
}

func (v *Value) succSlot(i int) *use {
	if v.op == Switch {
		i *= 2 // each label but the default follows its case
	}
	return &v.slots[v.operands:][i]
}

// insert puts v before at, or last if at is nil.
func (b *Block) insert(v, at *Value) {
	v.block, v.next = b, at
	if at == nil {
		v.prev, b.last = b.last, v
	} else {
		v.prev, at.prev = at.prev, v
	}
	if v.prev == nil {
		b.first = v
	} else {
		v.prev.next = v
	}
	v.rankAmongNeighbours()
	if !v.op.IsDebug() {
		b.fn.numInstrs++
	}
}

func (b *Block) remove(v *Value) {
	if v.prev == nil {
		b.first = v.next
	} else {
		v.prev.next = v.next
	}
	if v.next == nil {
		b.last = v.prev
	} else {
		v.next.prev = v.prev
	}
	v.block = nil
	if !v.op.IsDebug() {
		b.fn.numInstrs--
	}
}
