package llvm

import (
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
)

// compact moves f out of the arena that it has been edited in, to memory of just its
// size from kept. Passes erase two values in three, so what stays is small, and
// lies in the order in which an inliner and the printer will read it.
//
// The result is as if f had been printed and parsed again: values and blocks have new
// addresses and new IDs, and there are no analyses.
func (f *Func) compact(kept *supply) {
	f.ResolveVariables()
	f.DropAnalyses()
	old, blocks := f.mem, 0
	old.entries = slice.Zeroed(old.entries, f.NumValues())
	for range f.Blocks() {
		blocks++
	}
	c := &compactor{f: f, moved: old.entries, constants: old.looseConsts[:0]}
	f.mem, f.numValues = &arena{byID: make([]*Block, 0, blocks)}, 0
	kept.lend(f.mem)
	defer kept.reclaim(f.mem)

	for i, param := range f.params {
		f.params[i] = c.move(param, f.mem.values.one())
	}
	first := f.first
	f.first, f.last = nil, nil
	f.numInstrs = 0
	for b := first; b != nil; b = b.next {
		c.moveBlock(b)
	}
	for b := f.first; b != nil; b = b.next {
		for v := b.first; v != nil; v = v.next {
			c.moveSlots(v)
		}
	}
	c.moveVariables()
	f.mem.looseConsts = slices.Clone(c.constants)
	old.looseConsts = c.constants[:0]
}

type compactor struct {
	f         *Func
	moved     []*Value // by old ID
	constants []*Value
}

// move makes w the successor of v. For now it shares the old slots.
func (c *compactor) move(v, w *Value) *Value {
	*w, c.moved[v.id] = *v, w
	w.id = c.f.numValues
	w.firstUse, w.firstDebugUse = nil, nil
	c.f.numValues++
	return w
}

func (c *compactor) moveBlock(old *Block) {
	f := c.f
	b := f.mem.blocks.one()
	c.move(&old.label, &b.label)
	b.fn, b.label.block = f, b
	b.takenAs = old.takenAs
	if f.takenBlocks[b.takenAs] == old { // a block that only a call names is not in the map
		f.takenBlocks[b.takenAs] = b
	}
	f.place(b, f.last)
	for v := old.first; v != nil; v = v.next {
		b.insert(c.move(v, f.mem.values.one()), nil)
	}
}

func (c *compactor) moveSlots(v *Value) {
	old := v.slots
	v.slots = c.f.mem.uses.take(len(old))
	for i := range old {
		u, operand := &v.slots[i], c.moved[old[i].val.id]
		if operand == nil { // a constant
			operand = c.move(old[i].val, c.f.mem.values.one())
			c.constants = append(c.constants, operand)
		}
		u.user, u.index = v, int32(i)
		u.bind(operand)
	}
}

// moveVariables keeps the variables that are still unresolved, since some block has no terminator yet.
func (c *compactor) moveVariables() {
	f := c.f
	f.variables = slices.DeleteFunc(f.variables, func(x *Variable) bool { return c.moved[x.memory.id] == nil })
	for _, x := range f.variables {
		x.memory = c.moved[x.memory.id]
	}
}

// indexConsts enters the constants of a compacted function in its table. Most
// such functions are only read, and never need that. It cannot find them among the
// operands, since a caller may hold one that has lost its last use by now.
func (f *Func) indexConsts() {
	for _, c := range f.mem.looseConsts {
		*f.constantPlace(c.op, c.typ, c.bits, c.inside) = c
	}
	f.mem.looseConsts = nil
}
