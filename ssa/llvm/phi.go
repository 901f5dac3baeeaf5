package llvm

// NewPhi adds a phi of type t at the start of b. The caller gives it an entry
// for each edge into b.
func (b *Block) NewPhi(t *Type) *Value {
	f := b.touch()
	require(t.holdsValue(), "NewPhi: no value has this type")
	phi := f.newValue(Phi, t)
	phi.text, phi.pos = "phi "+t.text, b.label.pos
	f.reserveSlots(phi, 2*b.NumPreds())
	b.insert(phi, b.first)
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

// entryFor returns the first slot of an entry for pred, or -1.
func (v *Value) entryFor(pred *Block) int {
	for i := 1; i < len(v.slots); i += 2 {
		if v.slots[i].val == &pred.label {
			return i - 1
		}
	}
	return -1
}

// AddIncoming gives a phi the entry for one edge from pred. Parallel edges
// need an entry each, with the same value.
func (v *Value) AddIncoming(w *Value, pred *Block) {
	require(v.op == Phi, "AddIncoming: not a phi")
	requireOperand(w, v.typ)
	f := v.touch()
	f.appendSlot(v, w)
	f.appendSlot(v, &pred.label)
}

// RemoveIncoming removes a phi's entry i, whose place the last entry takes.
// Edits that remove an edge do this by themselves.
func (v *Value) RemoveIncoming(i int) {
	require(v.op == Phi && 0 <= i && i < v.NumOperands(), "RemoveIncoming: not an entry of a phi")
	v.touch()
	v.removePair(2 * i)
}

// dropEntries removes from each phi of b the entries for n edges from pred.
func (b *Block) dropEntries(pred *Block, n int) {
	for phi := range b.Phis() {
		for i, left := len(phi.slots)-2, n; i >= 0 && left > 0; i -= 2 {
			if phi.slots[i+1].val == &pred.label {
				phi.removePair(i)
				left--
			}
		}
	}
}

// renameEntry makes each phi of b take from pred what it took on one edge from old.
func (b *Block) renameEntry(old, pred *Block) {
	for phi := range b.Phis() {
		if i := phi.entryFor(old); i >= 0 {
			phi.slots[i+1].val = &pred.label
		}
	}
}
