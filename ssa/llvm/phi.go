package llvm

// NewPhi adds a phi of type t at the start of b. The caller gives it an entry
// for each edge into b.
func (b *Block) NewPhi(t *Type) *Value { return b.addPhi(t, b.first) }

func (b *Block) addPhi(t *Type, at *Value) *Value {
	f := b.touch()
	require(f.mod.own(t).holdsValue(), "NewPhi: no value has this type")
	phi := f.newValue(Phi, t)
	phi.pos = b.label.pos
	// Edits add an entry before they drop one, which should not double a huge phi.
	entries := b.NumPreds()
	f.reserveSlots(phi, 2*(entries+entries/16))
	b.insert(phi, at)
	f.announce(Inserted, phi, nil)
	return phi
}

// Incoming returns the value and the block of a phi's entry i. The value is
// operand i.
func (v *Value) Incoming(i int) (*Value, *Block) {
	require(v.op == Phi, "Incoming: not a phi")
	return v.slots[2*i].val, v.slots[2*i+1].val.block
}

// IncomingFor returns the value that a phi takes when control comes from pred,
// or nil if it has no entry for pred.
func (v *Value) IncomingFor(pred *Block) *Value {
	require(v.op == Phi, "IncomingFor: not a phi")
	if i := v.entryFor(pred); i >= 0 {
		return v.slots[i].val
	}
	return nil
}

// SetIncomingFor changes the value that a phi takes on the only edge from pred.
func (v *Value) SetIncomingFor(pred *Block, w *Value) {
	require(v.op == Phi && v.entryFor(pred) >= 0, "SetIncomingFor: not a phi with an entry for the block")
	v.SetOperand(v.entryFor(pred)/2, w)
}

// entryFor returns the first slot of an entry for pred, or -1. Either the phi or
// the list of pred's entries may be huge, so it goes along both. The phis of a
// block mostly list their entries in one order, so any entry for pred is a good guess.
func (v *Value) entryFor(pred *Block) int {
	for i, u := 1, pred.firstEntry; i < len(v.slots) && u != nil; i, u = i+2, u.next {
		if v.slots[i].val == &pred.label {
			return i - 1
		}
		if guess := int(u.index); guess < len(v.slots) && v.slots[guess].val == &pred.label {
			return guess - 1
		}
	}
	return -1
}

// AddIncoming gives a phi the entry for one edge from pred. Parallel edges
// need an entry each, with the same value.
func (v *Value) AddIncoming(w *Value, pred *Block) {
	require(v.op == Phi, "AddIncoming: not a phi")
	require(pred.fn == v.fn && !pred.removed, "AddIncoming: the block has been removed, or is in another function")
	w = v.fn.operand(w, v.typ)
	f := v.touch()
	f.appendSlot(v, w)
	f.appendSlot(v, &pred.label)
	f.announce(OperandChanged, v, v.block)
}

// RemoveIncoming removes a phi's entry i, whose place the last entry takes.
// Edits that remove an edge do this by themselves.
func (v *Value) RemoveIncoming(i int) {
	require(v.op == Phi && 0 <= i && i < v.NumOperands(), "RemoveIncoming: not an entry of a phi")
	v.touch()
	v.removePair(2 * i)
	v.fn.deliver()
}

// dropEntries removes from each phi of b the entries for n edges from pred.
func (b *Block) dropEntries(pred *Block, n int) {
	for phi := b.first; n > 0 && phi != nil && phi.op == Phi; phi = phi.next {
		for range n {
			if i := phi.entryFor(pred); i >= 0 {
				phi.removePair(i)
			}
		}
	}
}

// renameEntry makes each phi of b take from pred what it took on one edge from old.
func (b *Block) renameEntry(old, pred *Block) {
	for phi := range b.Phis() {
		if i := phi.entryFor(old); i >= 0 {
			phi.slots[i+1].set(&pred.label)
			phi.noteOperands()
		}
	}
}
