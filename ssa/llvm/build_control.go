package llvm

import "slices"

// A builder's terminator ends a block that has none. To replace one, build it
// Before the old one; the edges then change on the terms of [Block.SetBr].

// ending returns the block that a terminator is about to end.
func (b Builder) ending() *Block {
	block, at := b.position()
	if at != nil && (b.at == nil || !at.op.IsTerminator()) {
		misusef("block %s of %s has a terminator already; to replace it, build Before it", block, block.fn.sym)
	}
	return block
}

func (b Builder) labels(targets ...*Block) []*Value {
	labels := make([]*Value, len(targets))
	for i, to := range targets {
		b.home().requireTarget(to)
		labels[i] = &to.label
	}
	return labels
}

// composeEnd makes a terminator, with one operand unless that is nil.
func (b Builder) composeEnd(op Op, t *Type, operand *Value, targets ...*Block) *Value {
	labels := b.labels(targets...)
	if operand == nil {
		return b.ending().fn.compose(op, t, 0, labels...)
	}
	return b.ending().fn.compose(op, t, 1, slices.Insert(labels, 0, operand)...)
}

func (b Builder) end(op Op, operand *Value, targets ...*Block) *Value {
	return b.terminate(b.composeEnd(op, voidType, operand, targets...))
}

func (b Builder) terminate(v *Value) *Value {
	v.location = b.loc
	return b.Block().setTerminator(v.check())
}

// Ret ends the block with a return of x, which is nil in a function that returns void.
func (b Builder) Ret(x *Value) *Value { return b.end(Ret, x) }

// Br ends the block with a branch to another.
func (b Builder) Br(to *Block) *Value { return b.end(Br, nil, to) }

// CondBr ends the block with a conditional branch.
func (b Builder) CondBr(cond *Value, ifTrue, ifFalse *Block) *Value {
	return b.end(Br, b.adopt(cond), ifTrue, ifFalse)
}

// Switch ends the block with a switch that has no cases yet. See [Value.AddCase].
func (b Builder) Switch(on *Value, otherwise *Block) *Value {
	return b.end(Switch, b.adopt(on), otherwise)
}

// Unreachable ends the block with the promise that control never gets there.
func (b Builder) Unreachable() *Value { return b.end(Unreachable, nil) }

// IndirectBr ends the block with a branch to an address from [Block.Addr], which is that of one of targets.
func (b Builder) IndirectBr(address *Value, targets ...*Block) *Value {
	return b.end(IndirectBr, b.adopt(address), targets...)
}

// Resume ends the block by letting an exception go on.
func (b Builder) Resume(exception *Value) *Value { return b.end(Resume, b.adopt(exception)) }

// A Clause is what a landingpad catches: the address of a type's description, or
// as a filter an array of those that it lets through.
type Clause struct {
	Value    *Value
	IsFilter bool
}

// LandingPad inserts the start of a block that an invoke unwinds to.
func (b Builder) LandingPad(t *Type, cleanup bool, clauses ...Clause) *Value {
	require(cleanup || len(clauses) > 0, "a landingpad needs a clause or 'cleanup'")
	caught, isFilter := make([]*Value, len(clauses)), make([]bool, len(clauses))
	for i, c := range clauses {
		require(c.Value != nil && c.Value.op.IsConst(), "the clauses of a landingpad must be constants")
		caught[i], isFilter[i] = c.Value, c.IsFilter
	}
	v := b.make(LandingPad, t, caught...)
	v.setClauses(cleanup, isFilter)
	return b.insert(v)
}

// Clauses returns whether a landingpad is a cleanup, and what it catches.
func (v *Value) Clauses() (cleanup bool, clauses []Clause) {
	require(v.op == LandingPad, "Clauses: not a landingpad")
	isFilter := v.says().isFilter
	for i, caught := range v.Operands() {
		clauses = append(clauses, Clause{caught, i < len(isFilter) && isFilter[i]})
	}
	return v.says().isCleanup, clauses
}

// within returns the operand for a parent pad, which is nil at the top level.
func (b Builder) within(parent *Value) *Value {
	if parent == nil {
		parent = tokenType.Zero()
	}
	return b.home().fn.operand(parent, tokenType)
}

// withUnwind returns targets and then unwind, unless that is nil.
func withUnwind(targets []*Block, unwind *Block) []*Block {
	if unwind == nil {
		return targets
	}
	return append(slices.Clip(targets), unwind)
}

// CatchSwitch ends the block with the choice of a handler. A nil parent is none, and a nil unwind the caller.
func (b Builder) CatchSwitch(parent *Value, handlers []*Block, unwind *Block) *Value {
	require(len(handlers) > 0, "a catchswitch needs a handler")
	v := b.composeEnd(CatchSwitch, tokenType, b.within(parent), withUnwind(handlers, unwind)...)
	v.newForm().toCaller = unwind == nil
	return b.terminate(v)
}

// Handlers returns the blocks among which a catchswitch chooses.
func (v *Value) Handlers() (handlers []*Block) {
	require(v.op == CatchSwitch && v.block != nil, "Handlers: not a catchswitch, or it has been erased")
	for _, succ := range v.block.Succs() {
		handlers = append(handlers, succ)
	}
	if v.UnwindDest() != nil {
		return handlers[:len(handlers)-1]
	}
	return handlers
}

// UnwindDest returns where an invoke, a catchswitch or a cleanupret unwinds to.
// It is nil if that is the caller, and for any other value.
func (v *Value) UnwindDest() *Block {
	if v.op != Invoke && v.op != CatchSwitch && v.op != CleanupRet || v.numSuccs() == 0 || v.says().toCaller {
		return nil
	}
	return v.slots[len(v.slots)-1].val.block
}

// CatchPad inserts the start of a handler of a catchswitch.
func (b Builder) CatchPad(catchSwitch *Value, args ...*Value) *Value {
	require(catchSwitch != nil && catchSwitch.op == CatchSwitch, "catchpad must name a catchswitch")
	return b.funcletPad(CatchPad, catchSwitch, args)
}

// CleanupPad inserts the start of a cleanup. A nil parent is none.
func (b Builder) CleanupPad(parent *Value, args ...*Value) *Value {
	return b.funcletPad(CleanupPad, parent, args)
}

func (b Builder) funcletPad(op Op, parent *Value, args []*Value) *Value {
	return b.build(op, tokenType, append([]*Value{b.within(parent)}, args...)...)
}

// CatchRet ends the block, and with it a handler.
func (b Builder) CatchRet(pad *Value, to *Block) *Value {
	require(pad != nil && pad.op == CatchPad, "catchret must name a catchpad")
	return b.end(CatchRet, b.within(pad), to)
}

// CleanupRet ends the block, and with it a cleanup. A nil unwind is the caller.
func (b Builder) CleanupRet(pad *Value, unwind *Block) *Value {
	require(pad != nil && pad.op == CleanupPad, "cleanupret must name a cleanuppad")
	return b.end(CleanupRet, b.within(pad), withUnwind(nil, unwind)...)
}
