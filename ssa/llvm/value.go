package llvm

import (
	"cmp"
	"iter"
	"strconv"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A Value is an instruction, a parameter or a constant; its [Op] says which.
// Within a function, equal constants are one pointer, however they were spelt. Only
// zeroinitializer, undef and poison, which have an Op of their own, stay apart
// from a float or a list that says the same.
//
// A constant that a type, a module or a symbol gives, such as that of [Type.Int], is in
// no function and is not unique. When it becomes an operand, the function's own copy
// takes its place: see [Func.Const].
type Value struct {
	op    Op
	pred  Predicate
	align uint8 // log2 of the alignment plus one, or 0
	// spansLines says that labels or clauses are written on lines of their own, as the input had them.
	spansLines bool
	flags      Flags
	id         int32
	// number is what a local without a name is called in the text.
	number int32
	pos    int32 // in the source, for messages
	// operands counts the slots that come before any label.
	operands int32
	rank     int64 // among the instructions of its block

	typ  *Type
	elem *Type // see ElemType; of a call, the function type if that is written out
	// bits is an integer or a float of up to 64 bits, the serial of a global, or the ID of a node.
	bits   uint64
	sym    *Symbol   // of a global
	inside *constant // of a constant for which bits are not enough

	// name is that of a local, as spelled after the %. A constant keeps here how its input spelled it, or "".
	name string

	form        *form // nil if the instruction says no more than the fields above
	location    nodeID
	variable    nodeID // of a debug instruction: the variable or the label that it describes
	attachments *attachment

	slots []use // operands and labels, in the order of the text
	// Debug instructions have a list of their own, so that a search of the uses need not pass them.
	firstUse, firstDebugUse *use

	fn         *Func
	block      *Block
	prev, next *Value
}

// A use is a slot: the place of one operand or label in an instruction. It is also a
// link in the list of its value's uses, unless that is a constant. The label of a phi
// entry is in a list of its own.
type use struct {
	val, user *Value
	next      *use
	link      **use // the pointer that leads here, or nil if not in a list
	index     int32 // in user.slots
}

// bind points an empty slot at v.
func (u *use) bind(v *Value) {
	u.val = v
	list := &v.firstUse
	switch {
	case !v.op.isLocal():
		return
	case v.op != Label && u.user.op.IsDebug():
		list = &v.firstDebugUse
	case v.op != Label || u.isEdge():
	case u.user.op == Phi:
		list = &v.block.firstEntry
	default:
		return
	}
	u.next, u.link = *list, list
	if u.next != nil {
		u.next.link = &u.next
	}
	*list = u
}

// isEdge reports whether the slot holds a successor.
func (u *use) isEdge() bool { return u.user.op.IsTerminator() && u.index >= u.user.operands }

// isOperand reports whether the slot holds neither a successor, nor a case, nor a phi's block.
func (u *use) isOperand() bool {
	if u.user.op == Phi {
		return u.index%2 == 0
	}
	return u.index < u.user.operands
}

func (u *use) unbind() {
	if u.link != nil {
		*u.link = u.next
		if u.next != nil {
			u.next.link = u.link
		}
	}
	u.val = nil
	u.next, u.link = nil, nil
}

func (u *use) set(v *Value) {
	u.unbind()
	u.bind(v)
}

// Op returns the opcode of an instruction, or the kind of any other value.
func (v *Value) Op() Op { return v.op }

// Type returns the type of v. An instruction without a result has type void.
func (v *Value) Type() *Type { return v.typ }

// ID returns a number below [Func.NumValues] that no other value of the
// function has or will have. It suits side tables. Only [Walk.ReuseMemory] renumbers.
// A constant that is in no function has the ID -1.
func (v *Value) ID() int { return int(v.id) }

// Name returns the name of a global, parameter or instruction, without sigil or
// quotes. An unnamed one gives its number in the source, or "" if it is new.
func (v *Value) Name() string {
	switch {
	case v.sym != nil:
		return v.sym.Name()
	case v.op == Global:
		return v.inside.data
	case !v.op.isLocal():
		return ""
	case v.name != "":
		return spell.Unquote(v.name)
	case v.number >= 0:
		return strconv.Itoa(int(v.number))
	}
	return ""
}

// String returns v as an operand is written, such as "%x", "@f" or "7".
func (v *Value) String() string {
	switch {
	case v.isNode():
		return v.fn.mod.nodeString(v.node())
	case !v.op.isLocal():
		return v.fn.mod.display(string(appendConstant(nil, v)))
	case v.name != "":
		return "%" + v.name
	case v.number < 0:
		return "%<" + v.op.String() + "." + strconv.Itoa(v.ID()) + ">"
	}
	return "%" + v.Name()
}

// excerpt returns v for a message.
func (v *Value) excerpt() string { return fault.Excerpt(v.String()) }

// Func returns the function that v belongs to, or nil for a constant that is in none.
func (v *Value) Func() *Func {
	if v.fn.mem == nil {
		return nil
	}
	return v.fn
}

// Block returns the block that holds an instruction. It is nil for an erased
// instruction, a parameter and a constant.
func (v *Value) Block() *Block { return v.block }

// Next returns the instruction after v in its block, or nil.
func (v *Value) Next() *Value { return v.next }

// Prev returns the instruction before v in its block, or nil.
func (v *Value) Prev() *Value { return v.prev }

// NumOperands returns the number of v's operands. Successors, the cases of a
// switch and the blocks of a phi are not operands.
func (v *Value) NumOperands() int {
	if v.op == Phi {
		return len(v.slots) / 2
	}
	return int(v.operands)
}

func (v *Value) operandSlot(i int) *use {
	if v.op == Phi {
		return &v.slots[2*i]
	}
	return &v.slots[:v.operands][i]
}

// Operand returns operand i. Operands come in the order of the text: a store
// has its value and then its address; a call has its callee, its arguments and
// then the operands of its bundles; a phi has a value for each entry.
func (v *Value) Operand(i int) *Value { return v.operandSlot(i).val }

// Operands yields the operands of v with their indexes.
func (v *Value) Operands() iter.Seq2[int, *Value] {
	return func(yield func(int, *Value) bool) {
		for i := 0; i < v.NumOperands(); i++ {
			if !yield(i, v.Operand(i)) {
				return
			}
		}
	}
}

// Uses yields each instruction that has v as an operand, with the operand's
// index. Debug instructions come after all others; constants keep no list. The
// loop may change the operand that it is given, or erase a user that uses v once.
func (v *Value) Uses() iter.Seq2[*Value, int] {
	return func(yield func(*Value, int) bool) {
		for u := cmp.Or(v.firstUse, v.firstDebugUse); u != nil; {
			next, i := u.next, int(u.index)
			if u.user.op == Phi {
				i /= 2
			}
			endsCode := next == nil && !u.user.op.IsDebug()
			if !yield(u.user, i) {
				return
			}
			require(next == nil || next.val == v, "Uses: the loop removed a use that it had not reached")
			u = next
			if endsCode {
				u = v.firstDebugUse
			}
		}
	}
}

// IsUsed reports whether v has a use outside debug instructions.
func (v *Value) IsUsed() bool { return v.firstUse != nil }
