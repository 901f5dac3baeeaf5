package llvm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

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
	start := strings.Index(v.text, "call") + len("call")
	invoke := v.respelled(Invoke, start, len(v.text), piece{" to label ", &rest.label}, piece{" unwind label ", &unwind.label})
	v.moveUsesTo(invoke)
	v.discard()
	return b.setTerminator(invoke)
}

// MakeCall turns an invoke into a call and a branch to its normal successor, and returns the call.
func (v *Value) MakeCall() *Value {
	require(v.op == Invoke, "MakeCall: not an invoke")
	f, b := v.touch(), v.block
	defer f.holdEvents()()
	l := lex.At(v.text, int(v.slots[v.operands-1].end))
	for !l.IsWord("to") {
		l.Next()
	}
	call := v.respelled(Call, len("invoke"), l.PrevEnd)
	call.attachments = filtered(call.attachments, func(kind, _ string) bool { return kind != "prof" && kind != "llvm.loop" })
	b.insert(call, v)
	f.announce(Inserted, call, nil)
	v.moveUsesTo(call)
	b.SetBr(b.Succ(0))
	return call
}

// respelled returns a call under another opcode: the stretch of v's text that holds its operands, and new labels.
func (v *Value) respelled(op Op, from, to int, labels ...piece) *Value {
	pieces := append(make([]piece, 0, 16), piece{text: op.String()})
	for i := range v.slots[:v.operands] {
		slot := &v.slots[i]
		pieces, from = append(pieces, piece{v.text[from:slot.start], slot.val}), int(slot.end)
	}
	pieces = append(append(pieces, piece{text: v.text[from:to]}), labels...)
	w := v.fn.compose(op, v.typ, v.operands, pieces...)
	w.name, w.number, w.pos, w.elem, w.bits, w.attachments = v.name, v.number, v.pos, v.elem, v.bits, v.attachments
	return w
}
