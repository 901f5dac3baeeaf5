package llvm

import "github.com/idom-go/idom/ssa/llvm/internal/lex"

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

func (b Builder) label(before string, to *Block) piece {
	b.home().requireTarget(to)
	return piece{before + "label ", &to.label}
}

// end makes a terminator from the pieces of its operands and those of its labels.
func (b Builder) end(op Op, t *Type, operands []piece, labels ...piece) *Value {
	block := b.ending()
	return b.terminate(block.fn.compose(op, t, int32(len(operands)), append(operands, labels...)...))
}

func (b Builder) terminate(v *Value) *Value {
	v.attachments = attachmentText("dbg", b.loc)
	return b.Block().setTerminator(v.check())
}

// Ret ends the block with a return of x, which is nil in a function that returns void.
func (b Builder) Ret(x *Value) *Value {
	if x == nil {
		return b.end(Ret, voidType, nil, piece{text: "ret void"})
	}
	return b.end(Ret, voidType, []piece{typed("ret ", x)})
}

// Br ends the block with a branch to another.
func (b Builder) Br(to *Block) *Value { return b.end(Br, voidType, nil, b.label("br ", to)) }

// CondBr ends the block with a conditional branch.
func (b Builder) CondBr(cond *Value, ifTrue, ifFalse *Block) *Value {
	return b.end(Br, voidType, []piece{typed("br ", cond)}, b.label(", ", ifTrue), b.label(", ", ifFalse))
}

// Switch ends the block with a switch that has no cases yet. See [Value.AddCase].
func (b Builder) Switch(on *Value, otherwise *Block) *Value {
	return b.end(Switch, voidType, []piece{typed("", on)}, b.label("", otherwise))
}

// Unreachable ends the block with the promise that control never gets there.
func (b Builder) Unreachable() *Value {
	return b.end(Unreachable, voidType, nil, piece{text: "unreachable"})
}

// IndirectBr ends the block with a branch to an address from [Block.Addr], which is that of one of targets.
func (b Builder) IndirectBr(address *Value, targets ...*Block) *Value {
	return b.end(IndirectBr, voidType, []piece{typed("indirectbr ", address)}, b.labelList(", ", targets)...)
}

func (b Builder) labelList(before string, targets []*Block) []piece {
	pieces, separator := []piece{{text: before + "["}}, ""
	for _, to := range targets {
		pieces, separator = append(pieces, b.label(separator, to)), ", "
	}
	return append(pieces, piece{text: "]"})
}

// Resume ends the block by letting an exception go on.
func (b Builder) Resume(exception *Value) *Value {
	return b.end(Resume, voidType, []piece{typed("resume ", exception)})
}

// A Clause is what a landingpad catches: the address of a type's description, or
// as a filter an array of those that it lets through.
type Clause struct {
	Value    *Value
	IsFilter bool
}

// LandingPad inserts the start of a block that an invoke unwinds to.
func (b Builder) LandingPad(t *Type, cleanup bool, clauses ...Clause) *Value {
	require(cleanup || len(clauses) > 0, "a landingpad needs a clause or 'cleanup'")
	pieces := []piece{{text: "landingpad " + b.mod().own(t).text}}
	if cleanup {
		pieces[0].text += " cleanup"
	}
	for _, c := range clauses {
		require(c.Value != nil && c.Value.op.IsConst(), "the clauses of a landingpad must be constants")
		if c.IsFilter {
			pieces = append(pieces, typed(" filter ", c.Value))
		} else {
			pieces = append(pieces, typed(" catch ", c.Value))
		}
	}
	return b.build(LandingPad, t, pieces...)
}

// Clauses returns whether a landingpad is a cleanup, and what it catches.
func (v *Value) Clauses() (cleanup bool, clauses []Clause) {
	require(v.op == LandingPad, "Clauses: not a landingpad")
	for l := lex.At(v.text, 0); l.Tok != lex.EOF; l.SkipItem() {
		cleanup = cleanup || l.IsWord("cleanup")
		if l.IsWord("catch") || l.IsWord("filter") {
			clauses = append(clauses, Clause{v.Operand(len(clauses)), l.IsWord("filter")})
		}
	}
	return cleanup, clauses
}

// within returns the piece for a parent pad, which is nil at the top level.
func (b Builder) within(before string, parent *Value) piece {
	if parent == nil {
		parent = tokenType.Zero()
	}
	return piece{before, b.home().fn.operand(parent, tokenType)}
}

func (b Builder) unwindTo(to *Block) piece {
	if to == nil {
		return piece{text: " unwind to caller"}
	}
	return b.label(" unwind ", to)
}

// CatchSwitch ends the block with the choice of a handler. A nil parent is none, and a nil unwind the caller.
func (b Builder) CatchSwitch(parent *Value, handlers []*Block, unwind *Block) *Value {
	require(len(handlers) > 0, "a catchswitch needs a handler")
	return b.end(CatchSwitch, tokenType, []piece{b.within("catchswitch within ", parent)}, append(b.labelList(" ", handlers), b.unwindTo(unwind))...)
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
	if v.op != Invoke && v.op != CatchSwitch && v.op != CleanupRet || v.numSuccs() == 0 {
		return nil
	}
	last := &v.slots[len(v.slots)-1]
	if int(last.end) < len(v.text) { // "] unwind to caller" follows
		return nil
	}
	return last.val.block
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
	pieces := appendList([]piece{b.within(op.String()+" within ", parent), {text: " ["}}, args)
	return b.build(op, tokenType, append(pieces, piece{text: "]"})...)
}

func appendList(pieces []piece, values []*Value) []piece {
	separator := ""
	for _, v := range values {
		pieces, separator = append(pieces, typed(separator, v)), ", "
	}
	return pieces
}

// CatchRet ends the block, and with it a handler.
func (b Builder) CatchRet(pad *Value, to *Block) *Value {
	require(pad != nil && pad.op == CatchPad, "catchret must name a catchpad")
	return b.end(CatchRet, voidType, []piece{b.within("catchret from ", pad)}, b.label(" to ", to))
}

// CleanupRet ends the block, and with it a cleanup. A nil unwind is the caller.
func (b Builder) CleanupRet(pad *Value, unwind *Block) *Value {
	require(pad != nil && pad.op == CleanupPad, "cleanupret must name a cleanuppad")
	return b.end(CleanupRet, voidType, []piece{b.within("cleanupret from ", pad)}, b.unwindTo(unwind))
}
