package llvm

import (
	"iter"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
)

// A Func is a function definition.
type Func struct {
	mod    *Module
	sym    *Symbol
	mem    *arena
	result *Type
	params []*Value
	// paramNames has the place of each parameter's name in the source. The place
	// is empty if the name is left out.
	paramNames []span

	first, last *Block
	numValues   int32
	numInstrs   int32
	changed     bool
	edits       int
	locals      *localNames // made when a name is first set
	variables   []*Variable // that have yet to be resolved
	followers   followers
	takenBlocks map[string]*Block // those that a blockaddress names, by Block.takenAs

	others   []Analysis
	graph    *cfg.Graph
	tree     *dom.Tree
	postTree *dom.PostTree
	forest   *loop.Forest
	dropped  Stats // of the analyses that have been closed
}

// A span is a stretch of text.
type span struct{ start, end int }

// Name returns the function's name, without the @ and quotes.
func (f *Func) Name() string { return f.sym.Name() }

// Symbol returns the function's symbol, which has its linkage, its attributes and its address.
func (f *Func) Symbol() *Symbol { return f.sym }

// Module returns the module that f belongs to.
func (f *Func) Module() *Module { return f.mod }

// Attrs returns the function's attributes, those of its groups included.
func (f *Func) Attrs() Attrs { return f.sym.currentAttrs() }

// Params returns the parameters, whose IDs are their indexes. The caller must not change the slice.
func (f *Func) Params() []*Value { return f.params }

// Changed reports whether the function has been edited. One that has not is
// written back byte for byte.
func (f *Func) Changed() bool { return f.changed }

// Edits returns a number that grows with each edit of the body, so that work on an unchanged one can be skipped.
func (f *Func) Edits() int { return f.edits }

func (f *Func) touch() {
	require(!f.followers.list.Busy(), "a follower cannot edit the function")
	f.changed = true
	f.edits++
	f.sym.forgetMentions()
}

// Instrs yields the instructions of every block, on the terms of [Func.Blocks] and [Block.Instrs].
func (f *Func) Instrs() iter.Seq[*Value] {
	return func(yield func(*Value) bool) {
		for b := range f.Blocks() {
			for v := range b.Instrs() {
				if !yield(v) {
					return
				}
			}
		}
	}
}

// Entry returns the first block.
func (f *Func) Entry() *Block { return f.first }

// Blocks yields the blocks in the order in which they are written. The loop may
// add and remove blocks; it meets those that are added further on.
func (f *Func) Blocks() iter.Seq[*Block] {
	return func(yield func(*Block) bool) {
		// A removed block keeps its way forward.
		for b := f.first; b != nil; b = b.next {
			if !b.removed && !yield(b) {
				return
			}
		}
	}
}

// Block returns the block with the given ID, or nil if it was removed or id is
// [cfg.None].
func (f *Func) Block(id cfg.Block) *Block {
	if id == cfg.None {
		return nil
	}
	return f.mem.byID[id]
}

// NumBlocks returns a bound on the IDs of blocks: the length of a side table. It
// is not the number of blocks, since removed ones keep their IDs.
func (f *Func) NumBlocks() int { return len(f.mem.byID) }

// NumValues returns a bound on the IDs of values: the length of a side table. It
// is not the number of instructions: it grows with each new instruction, block and
// constant, and only [Walk.ReuseMemory] shrinks it.
func (f *Func) NumValues() int { return int(f.numValues) }

// NumInstrs returns the number of instructions, debug instructions apart, in constant time.
func (f *Func) NumInstrs() int { return int(f.numInstrs) }

func (f *Func) newValue(op Op, t *Type) *Value {
	if f.mem == nil {
		return &Value{fn: f, op: op, typ: t, id: -1, number: -1}
	}
	v := f.mem.values.one()
	f.initValue(v, op, t)
	return v
}

func (f *Func) initValue(v *Value, op Op, t *Type) {
	v.op, v.typ = op, t
	v.fn, v.id = f, f.numValues
	v.number = -1
	f.numValues++
}

// allocBlock returns a block that has neither an ID nor a place yet.
func (f *Func) allocBlock() *Block {
	b := f.mem.blocks.one()
	f.initValue(&b.label, Label, labelType)
	b.fn, b.id = f, cfg.None
	b.label.block = b
	return b
}

// place gives b the next ID and puts it after prev, which is nil for the entry.
func (f *Func) place(b, prev *Block) {
	b.id = cfg.Block(len(f.mem.byID))
	f.mem.byID = append(f.mem.byID, b)
	b.prev = prev
	if prev == nil {
		f.first = b
	} else {
		b.next, prev.next = prev.next, b
	}
	if b.next == nil {
		f.last = b
	} else {
		b.next.prev = b
	}
}

// unplace undoes place, for a block other than the entry.
func (f *Func) unplace(b *Block) {
	b.prev.next = b.next
	if b.next == nil {
		f.last = b.prev
	} else {
		b.next.prev = b.prev
	}
	f.mem.byID[b.id], b.removed = nil, true
}
