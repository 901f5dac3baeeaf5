package llvm

// A piece is some text of a new instruction and the operand that follows it.
type piece struct {
	text string
	val  *Value
}

// compose makes an instruction that is in no block yet. The first pieces hold
// its operands, and the rest its labels. A piece without a value ends the text.
func (f *Func) compose(op Op, t *Type, operands int32, pieces ...piece) *Value {
	for i, p := range pieces { // first, so that a misuse leaves nothing half made
		if p.val != nil {
			pieces[i].val = f.operand(p.val, p.val.typ)
		}
	}
	v := f.newValue(op, t)
	v.operands = operands
	f.reserveSlots(v, len(pieces))
	text := make([]byte, 0, 128)
	for _, p := range pieces {
		text = append(text, p.text...)
		if p.val != nil {
			u := f.appendSlot(v, p.val)
			// A stand-in keeps the text readable by the lexer.
			u.start, u.end = int32(len(text)), int32(len(text)+2)
			text = append(text, "%_"...)
		}
	}
	if op != Switch {
		v.text = string(text)
	}
	return v
}

// A Builder inserts new instructions at one place in a block. For phis see
// [Block.NewPhi], and for terminators [Block.SetBr] and its kin.
type Builder struct {
	block *Block
	at    *Value
}

// Before returns a builder that inserts before the instruction at. What it
// builds has the source location of at.
func Before(at *Value) Builder {
	require(at.block != nil && at.op.IsInstr(), "Before: the value is not an instruction, or has been erased")
	return Builder{at.block, at}
}

// AtEnd returns a builder that inserts at the end of b, but before its
// terminator if it has one.
func AtEnd(b *Block) Builder { return Builder{block: b} }

// position returns the block, and the instruction to insert before or nil.
func (b Builder) position() (*Block, *Value) {
	if b.at == nil {
		b.block.touch()
		return b.block, b.block.Terminator()
	}
	b.at.touch()
	return b.at.block, b.at
}

func (b Builder) build(op Op, t *Type, pieces ...piece) *Value {
	block, at := b.position()
	operands := len(pieces)
	if pieces[operands-1].val == nil {
		operands--
	}
	v := block.fn.compose(op, t, int32(operands), pieces...)
	block.insert(v, at)
	v.pos = block.label.pos
	if at != nil {
		v.pos = at.pos
		v.CopyDebugLoc(at)
	}
	if problem := v.typeProblem(); problem != "" {
		v.discard()
		require(false, problem)
	}
	return v
}

// Binary inserts a binary operator without flags.
func (b Builder) Binary(op Op, x, y *Value) *Value {
	require(op.IsBinary(), "Binary: not a binary operator")
	return b.build(op, x.typ, piece{op.String() + " " + x.typ.text + " ", x}, piece{", ", y})
}

// ICmp inserts a comparison of integers or pointers.
func (b Builder) ICmp(pred Predicate, x, y *Value) *Value {
	require(EQ <= pred && pred <= SLE, "ICmp: not a predicate of icmp")
	types := typeMaker{mod: b.block.fn.mod}
	v := b.build(ICmp, types.shapedLike(x.typ, boolType), piece{"icmp " + pred.String() + " " + x.typ.text + " ", x}, piece{", ", y})
	v.pred = pred
	return v
}

// Cast inserts a conversion of x to type t.
func (b Builder) Cast(op Op, x *Value, t *Type) *Value {
	require(op.IsCast(), "Cast: not a cast")
	return b.build(op, t, piece{op.String() + " " + x.typ.text + " ", x}, piece{text: " to " + t.text})
}

// Select inserts a choice between two values.
func (b Builder) Select(cond, ifTrue, ifFalse *Value) *Value {
	typed := ", " + ifTrue.typ.text + " "
	return b.build(Select, ifTrue.typ, piece{"select " + cond.typ.text + " ", cond}, piece{typed, ifTrue}, piece{typed, ifFalse})
}

// Freeze inserts a freeze of x.
func (b Builder) Freeze(x *Value) *Value {
	return b.build(Freeze, x.typ, piece{"freeze " + x.typ.text + " ", x})
}

// Clone inserts an unnamed copy of v, an instruction of the same function, with
// its operands, flags and attachments. The copy of a terminator ends the
// builder's block, on the terms of [Block.SetBr].
func (b Builder) Clone(v *Value) *Value {
	block, at := b.position()
	f := block.fn
	require(v.op.IsInstr() && v.block != nil && v.block.fn == f, "Clone: not an instruction of this function")
	c := f.newValue(v.op, v.typ)
	c.pred, c.align, c.flags, c.pos, c.operands = v.pred, v.align, v.flags, v.pos, v.operands
	c.elem, c.bits, c.text, c.attachments = v.elem, v.bits, v.text, v.attachments
	f.reserveSlots(c, len(v.slots))
	for _, from := range v.slots {
		u := f.appendSlot(c, from.val)
		u.start, u.end = from.start, from.end
	}
	if v.op.IsTerminator() {
		return block.setTerminator(c)
	}
	block.insert(c, at)
	return c
}
