package llvm

// MakeInvoke turns a call into an invoke that unwinds to a pad, and returns that. What
// followed the call becomes a new block. The caller adds an entry to each phi of the pad.
// What only a call can have is dropped: fast-math flags, a tail mark and !tbaa.
func (v *Value) MakeInvoke(unwind *Block) *Value {
	require(v.op == Call && v.flags&MustTail == 0, "MakeInvoke: not a call, or a musttail call")
	f, b := v.touch(), v.block
	require(b.Terminator() != nil, "MakeInvoke: the block has no terminator")
	b.requireTarget(unwind)
	v.DropFlags(FastMath)
	v.DropMetadata("tbaa")
	defer f.holdEvents()()
	rest := b.SplitBefore(v.next)
	invoke := v.recast(Invoke, &rest.label, &unwind.label)
	v.moveUsesTo(invoke)
	v.discard()
	return b.setTerminator(invoke)
}

// MakeCall turns an invoke into a call and a branch to its normal successor, and returns the call.
func (v *Value) MakeCall() *Value {
	require(v.op == Invoke, "MakeCall: not an invoke")
	f, b := v.touch(), v.block
	defer f.holdEvents()()
	call := v.recast(Call)
	call.attachments = call.attachments.without("prof").without("llvm.loop")
	b.insert(call, v)
	f.announce(Inserted, call, nil)
	v.moveUsesTo(call)
	b.SetBr(b.Succ(0))
	return call
}

// recast returns a call under another opcode, with new labels and no flags.
func (v *Value) recast(op Op, labels ...*Value) *Value {
	w := v.fn.compose(op, v.typ, int(v.operands), append(valuesOf(v.slots[:v.operands]), labels...)...)
	w.name, w.number = v.name, v.number
	w.elem, w.form = v.elem, v.form
	w.location, w.attachments = v.location, v.attachments
	w.pos = v.pos
	return w
}
