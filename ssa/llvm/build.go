package llvm

import "cmp"

// A Builder inserts new instructions at one place in a block. A mistake, such as
// an operand of the wrong type, panics before anything is inserted.
//
// [AtEnd] and [Before] make one. What it builds has no flags: see [Value.AddFlags].
type Builder struct {
	block *Block
	at    *Value
	loc   nodeID
}

// Before returns a builder that inserts before the instruction at. What it
// builds has the source location of at.
func Before(at *Value) Builder {
	require(at != nil, "Before: the instruction is nil; for an empty block, use AtEnd")
	require(at.block != nil && at.op.IsInstr(), "Before: the value is not an instruction, or has been erased")
	return Builder{block: at.block, at: at}
}

// AtEnd returns a builder that inserts at the end of b, but before its
// terminator if it has one.
func AtEnd(b *Block) Builder { return Builder{block: b} }

// WithLocation returns a builder for the same place that gives what it builds a source
// location, such as one from [DebugInfo.Location].
func (b Builder) WithLocation(location MDNode) Builder {
	b.loc = b.mod().idOf(location)
	return b
}

// Block returns the block that b inserts into.
func (b Builder) Block() *Block {
	if b.at != nil {
		return b.at.block
	}
	return b.block
}

// position returns the block, and the instruction to insert before or nil.
func (b Builder) position() (*Block, *Value) {
	if b.at == nil {
		b.home().touch()
		return b.block, b.block.Terminator()
	}
	b.at.touch()
	return b.at.block, b.at
}

// editable returns the function, once it is sure that the place still exists. That
// must be known before an instruction is composed and becomes a user of its operands.
func (b Builder) editable() *Func {
	block, _ := b.position()
	return block.fn
}

// home returns the block that b was made for.
func (b Builder) home() *Block {
	require(b.block != nil, "the Builder has no block; get one from AtEnd or Before")
	return b.block
}

func (b Builder) mod() *Module { return b.home().fn.mod }

// adopt returns an operand whose type may serve for a result. That of another module's constant may not.
func (b Builder) adopt(x *Value) *Value {
	require(x != nil, "the operand is nil")
	if x.typ.mod != nil && x.typ.mod != b.mod() {
		return b.editable().operand(x, x.typ)
	}
	return x
}

// compose makes an instruction that is in no block yet. The first values are its operands, and the rest its labels.
func (f *Func) compose(op Op, t *Type, operands int, values ...*Value) *Value {
	own := make([]*Value, 0, 8)
	for _, w := range values { // first, so that a misuse leaves nothing half made
		require(w != nil, "the operand is nil")
		if w.typ == voidType {
			misusef("this %s has no result to use", w.op)
		}
		own = append(own, f.operand(w, w.typ))
	}
	v := f.newValue(op, t)
	v.operands = int32(operands)
	f.reserveSlots(v, len(own))
	for _, w := range own {
		f.appendSlot(v, w)
	}
	return v
}

// make composes an instruction that has no labels.
func (b Builder) make(op Op, t *Type, operands ...*Value) *Value {
	return b.editable().compose(op, b.mod().own(t), len(operands), operands...)
}

// check takes a new instruction apart again if its types are wrong.
func (v *Value) check() *Value {
	if problem := v.typeProblem(); problem != "" {
		v.unbindAll()
		require(false, problem)
	}
	return v
}

// insert checks a new instruction and puts it in its place.
func (b Builder) insert(v *Value) *Value {
	block, at := b.position()
	v.check().pos = block.label.pos
	v.location = b.loc
	if at != nil {
		v.pos, v.location = at.pos, cmp.Or(b.loc, at.location)
	}
	block.insert(v, at)
	block.fn.announce(Inserted, v, nil)
	return v
}

func (b Builder) build(op Op, t *Type, operands ...*Value) *Value {
	return b.insert(b.make(op, t, operands...))
}

// Binary inserts a binary operator.
func (b Builder) Binary(op Op, x, y *Value) *Value {
	require(op.IsBinary(), "Binary: not a binary operator")
	x, y = b.adopt(x), b.adopt(y)
	return b.build(op, x.typ, x, y)
}

// FNeg inserts the negation of a floating-point value.
func (b Builder) FNeg(x *Value) *Value {
	x = b.adopt(x)
	return b.build(FNeg, x.typ, x)
}

// ICmp inserts a comparison of integers or pointers.
func (b Builder) ICmp(pred Predicate, x, y *Value) *Value {
	require(EQ <= pred && pred <= SLE, "ICmp: not a predicate of icmp")
	return b.compare(ICmp, pred, x, y)
}

// FCmp inserts a comparison of floating-point values.
func (b Builder) FCmp(pred Predicate, x, y *Value) *Value {
	require(FloatFalse <= pred && pred <= FloatTrue, "FCmp: not a predicate of fcmp, such as FloatOLT")
	return b.compare(FCmp, pred, x, y)
}

func (b Builder) compare(op Op, pred Predicate, x, y *Value) *Value {
	x, y = b.adopt(x), b.adopt(y)
	v := b.make(op, b.mod().maker().shapedLike(x.typ, boolType), x, y)
	v.pred = pred
	return b.insert(v)
}

// Cast inserts a conversion of x to type t.
func (b Builder) Cast(op Op, x *Value, t *Type) *Value {
	require(op.IsCast(), "Cast: not a cast")
	return b.build(op, t, x)
}

// Select inserts a choice between two values.
func (b Builder) Select(cond, ifTrue, ifFalse *Value) *Value {
	ifTrue = b.adopt(ifTrue)
	return b.build(Select, ifTrue.typ, cond, ifTrue, ifFalse)
}

// Freeze inserts a freeze of x.
func (b Builder) Freeze(x *Value) *Value {
	x = b.adopt(x)
	return b.build(Freeze, x.typ, x)
}

func (b Builder) adoptVector(op Op, v *Value) *Value {
	v = b.adopt(v)
	if v.typ.kind != VectorKind {
		misusef("%s needs a vector, not %s", op, v.typ)
	}
	return v
}

// ExtractElement inserts the reading of one element of a vector.
func (b Builder) ExtractElement(vector, index *Value) *Value {
	vector = b.adoptVector(ExtractElement, vector)
	return b.build(ExtractElement, vector.typ.elem, vector, index)
}

// InsertElement inserts a copy of a vector with one element replaced.
func (b Builder) InsertElement(vector, elem, index *Value) *Value {
	vector = b.adoptVector(InsertElement, vector)
	return b.build(InsertElement, vector.typ, vector, elem, index)
}

// ShuffleVector inserts a selection from two vectors. The mask is a constant vector of i32.
func (b Builder) ShuffleVector(x, y, mask *Value) *Value {
	x, mask = b.adoptVector(ShuffleVector, x), b.adopt(mask)
	t := b.mod().maker().shapedLike(mask.typ, x.typ.elem)
	return b.build(ShuffleVector, t, x, y, mask)
}

// ExtractValue inserts the reading of a part of a struct or an array.
func (b Builder) ExtractValue(aggregate *Value, path ...int) *Value {
	aggregate = b.adopt(aggregate)
	part := follow(aggregate.typ, path)
	v := b.make(ExtractValue, part, aggregate)
	v.elem = part
	v.setPath(path)
	return b.insert(v)
}

// InsertValue inserts a copy of a struct or an array with one part replaced.
func (b Builder) InsertValue(aggregate, x *Value, path ...int) *Value {
	aggregate = b.adopt(aggregate)
	part := follow(aggregate.typ, path)
	v := b.make(InsertValue, aggregate.typ, aggregate, x)
	v.elem = part
	v.setPath(path)
	return b.insert(v)
}

// follow returns the type at the end of a path into t.
func follow(t *Type, path []int) *Type {
	require(len(path) > 0, "the path into an aggregate is empty")
	for _, i := range path {
		if t.kind == VectorKind || i < 0 || uint64(i) >= t.Len() {
			misusef("%s has no part %d", t, i)
		}
		t = t.Elem(i)
	}
	return t
}

// Phi adds a phi of type t after those that the block has. See [Value.AddIncoming].
func (b Builder) Phi(t *Type) *Value {
	block, _ := b.position()
	return block.addPhi(b.mod().own(t), block.afterPhis())
}

// afterPhis is FirstNonPhi, but searches from both ends, so that filling a new block with phis takes linear time.
func (b *Block) afterPhis() *Value {
	for front, back := b.first, b.last; front != nil; front, back = front.next, back.prev {
		if front.op != Phi {
			return front
		}
		if back.op == Phi {
			return back.next
		}
	}
	return nil
}

// Clone inserts an unnamed copy of v, an instruction of the same function, with
// its operands, flags and attachments. The copy of a terminator ends the
// builder's block, on the terms of [Block.SetBr]. For other functions see [Copier].
func (b Builder) Clone(v *Value) *Value {
	block, at := b.position()
	f := block.fn
	isPlaced := v != nil && v.op.IsInstr() && v.block != nil
	require(isPlaced && v.block.fn == f, "Clone: not an instruction of this function")
	c := f.cloneWith(v, func(w *Value) *Value { return w })
	if v.op.IsTerminator() {
		return block.setTerminator(c)
	}
	block.insert(c, at)
	f.announce(Inserted, c, nil)
	return c
}

// cloneWith returns a copy of v that is in no block, with each of its slots translated.
func (f *Func) cloneWith(v *Value, translate func(*Value) *Value) *Value {
	c := f.bareCopy(v)
	c.slots = f.mem.uses.take(len(v.slots))
	for i := range v.slots {
		u := &c.slots[i]
		u.user, u.index = c, int32(i)
		u.bind(translate(v.slots[i].val))
	}
	return c
}

// bareCopy returns an instruction that says all that v does, but has no name and no slots yet.
func (f *Func) bareCopy(v *Value) *Value {
	c := f.newValue(v.op, v.typ)
	c.pred, c.align = v.pred, v.align
	c.flags, c.form = v.flags, v.form
	c.elem, c.operands = v.elem, v.operands
	c.pos, c.spansLines = v.pos, v.spansLines
	c.location, c.variable = v.location, v.variable
	c.attachments = v.attachments
	return c
}
