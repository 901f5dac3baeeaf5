package llvm

import (
	"iter"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// A Func is a function definition.
type Func struct {
	mod    *Module
	sym    *symbol
	mem    *arena
	result *Type
	params []*Value
	// paramNames has the place of each parameter's name in the source. The place
	// is empty if the name is left out.
	paramNames []span

	first, last *Block
	numValues   int32
	changed     bool

	graph    *cfg.Graph
	tree     *dom.Tree
	postTree *dom.PostTree
	forest   *loop.Forest
	dropped  Stats // of the analyses that have been closed
}

// A span is a stretch of text.
type span struct{ start, end int }

// Name returns the function's name, without the @ and quotes.
func (f *Func) Name() string { return lex.Unquote(f.sym.spelling[1:]) }

// Attrs returns the function's attributes, those of its groups included.
func (f *Func) Attrs() Attrs { return f.sym.attrs }

// Params returns the parameters. The caller must not change the slice.
func (f *Func) Params() []*Value { return f.params }

// Changed reports whether the function has been edited. One that has not is
// written back byte for byte.
func (f *Func) Changed() bool { return f.changed }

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
// constant, and never shrinks.
func (f *Func) NumValues() int { return int(f.numValues) }

func (f *Func) newValue(op Op, t *Type) *Value {
	v := f.mem.values.one()
	f.initValue(v, op, t)
	return v
}

func (f *Func) initValue(v *Value, op Op, t *Type) {
	v.fn, v.op, v.typ, v.id, v.number = f, op, t, f.numValues, -1
	f.numValues++
}

// allocBlock returns a block that has neither an ID nor a place yet.
func (f *Func) allocBlock() *Block {
	b := f.mem.blocks.one()
	f.initValue(&b.label, Label, labelType)
	b.fn, b.id, b.label.block = f, cfg.None, b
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
