package llvm

import "cmp"

// touch notes that the function of an instruction is about to change.
func (v *Value) touch() *Func {
	require(v.block != nil && v.op.IsInstr(), "the value is not an instruction, or has been erased")
	v.fn.touch()
	return v.fn
}

func (b *Block) touch() *Func {
	require(!b.removed, "the block has been removed")
	b.fn.touch()
	return b.fn
}

// operand returns v as an operand of type t for an instruction of f. A constant
// of another function means the same here, so f's own takes its place.
func (f *Func) operand(v *Value, t *Type) *Value {
	require(v != nil, "the operand is nil")
	require(v.block != nil || !v.op.IsInstr(), "the operand has been erased")
	if v.fn == f && v.typ == t {
		return v
	}
	if !v.op.isLocal() && v.fn.mod != f.mod && v.fn.mod != nil {
		keepsType := t == v.typ
		if v = f.mod.importNameless(v); keepsType {
			t = v.typ
		}
	}
	if !agree(v.typ, t) {
		misusef("the operand has the wrong type: %s is %s, where %s is needed", v, v.typ, t)
	}
	switch {
	case !v.op.isLocal():
		return f.own(v, t)
	case v.fn != f:
		misusef("the operand belongs to another function: %s is of %s", v, v.fn.sym)
	}
	return v
}

// SetOperand makes w operand i of v. It must have the type of the old operand.
func (v *Value) SetOperand(i int, w *Value) {
	if u := v.operandSlot(i); u.val != w {
		w = v.fn.operand(w, u.val.typ)
		v.touch()
		u.set(w)
		v.fn.announce(OperandChanged, v, v.block)
	}
}

// ReplaceAllUses makes every user of the instruction or parameter v, debug
// instructions included, use w instead.
func (v *Value) ReplaceAllUses(w *Value) {
	require(v.op == Param || v.op.IsInstr(), "ReplaceAllUses: not an instruction or a parameter")
	w = v.fn.operand(w, v.typ)
	if u := cmp.Or(v.firstUse, v.firstDebugUse); v != w && u != nil {
		u.user.touch()
		v.moveUsesTo(w)
		v.fn.deliver()
	}
}

func (v *Value) moveUsesTo(w *Value) {
	for v.firstUse != nil {
		v.firstUse.user.noteOperands()
		v.firstUse.set(w)
	}
	for v.firstDebugUse != nil {
		v.firstDebugUse.user.noteOperands()
		v.firstDebugUse.set(w)
	}
}

// Erase removes an instruction other than a terminator. Any use that remains,
// as in debug instructions or in other dead code, becomes poison.
func (v *Value) Erase() {
	require(!v.op.IsTerminator(), "Erase: a terminator can only be replaced, as by SetUnreachable")
	v.touch()
	v.discard()
}

// discard erases any instruction, with no care for edges.
func (v *Value) discard() {
	v.unbindAll()
	if v.firstUse != nil || v.firstDebugUse != nil {
		v.moveUsesTo(v.block.fn.Poison(v.typ))
	}
	from := v.block
	from.remove(v)
	v.fn.announce(Erased, v, from)
}

func (v *Value) unbindAll() {
	for i := range v.slots {
		v.slots[i].unbind()
	}
	v.slots, v.operands = nil, 0
}

// MoveBefore moves an instruction other than a terminator to just before at.
func (v *Value) MoveBefore(at *Value) {
	require(!v.op.IsTerminator(), "MoveBefore: a terminator cannot move")
	require(v.touch() == at.touch(), "MoveBefore: the place is in another function")
	if v != at {
		from := v.block
		from.remove(v)
		at.block.insert(v, at)
		v.fn.announce(Moved, v, from)
	}
}

// Intersect prepares v to stand in for w, which is the same operation: v keeps
// only the droppable flags and the attachments that w has too, and its !dbg.
func (v *Value) Intersect(w *Value) {
	v.DropFlags(^w.flags)
	v.filterAttachments(func(kind string) bool { return kind == "dbg" || v.SameMetadata(kind, w) })
}

// appendSlot gives v one more slot, which holds w.
func (f *Func) appendSlot(v, w *Value) {
	n := len(v.slots)
	if n == cap(v.slots) {
		f.reserveSlots(v, max(4, 2*n))
	}
	v.slots = v.slots[:n+1]
	u := &v.slots[n]
	*u = use{user: v, index: int32(n)}
	u.bind(w)
}

// reserveSlots moves the slots of v to where there is room for n.
func (f *Func) reserveSlots(v *Value, n int) {
	old := v.slots
	v.slots = f.mem.uses.take(n)[:len(old)]
	for i := range old {
		u := &v.slots[i]
		*u = old[i]
		if u.link != nil {
			*u.link = u
			if u.next != nil {
				u.next.link = &u.next
			}
		}
	}
}

// removePair removes slots i and i+1 of a phi or a switch. The last pair takes
// their place.
func (v *Value) removePair(i int) {
	last := len(v.slots) - 2
	for k := range 2 {
		if i != last {
			v.slots[i+k].set(v.slots[last+k].val)
		}
		v.slots[last+k].unbind()
	}
	v.slots = v.slots[:last]
	v.noteOperands()
}
