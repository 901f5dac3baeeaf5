package llvm

import (
	"math/bits"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// Flags is a set of the keywords that modify an instruction.
type Flags uint32

// The flags. Those from NUW to Reassoc promise something about the operands, and can
// always be dropped. Those from Volatile on are part of what an instruction does.
const (
	NUW Flags = 1 << iota
	NSW
	Exact
	Disjoint
	NNeg
	SameSign
	InBounds
	NUSW
	NNaN
	NInf
	NSZ
	ARcp
	Contract
	AFn
	Reassoc

	Volatile
	Atomic // also set on fence, cmpxchg and atomicrmw
	Weak
	Tail
	MustTail
	NoTail
	InAlloca
	SwiftError
	UnknownFlag // a keyword that this package does not know

	// FastMath is every flag that "fast" stands for.
	FastMath = NNaN | NInf | NSZ | ARcp | Contract | AFn | Reassoc
	// Droppable is every flag that [Value.DropFlags] can remove.
	Droppable = NUW | NSW | Exact | Disjoint | NNeg | SameSign | InBounds | NUSW | FastMath
)

// flagWords lists the keywords in the order in which they are written.
var flagWords = [...]struct {
	word  string
	flags Flags
}{
	{"inbounds", InBounds}, {"nusw", NUSW}, {"nuw", NUW}, {"nsw", NSW}, {"exact", Exact},
	{"disjoint", Disjoint}, {"nneg", NNeg}, {"samesign", SameSign}, {"fast", FastMath},
	{"reassoc", Reassoc}, {"nnan", NNaN}, {"ninf", NInf}, {"nsz", NSZ}, {"arcp", ARcp},
	{"contract", Contract}, {"afn", AFn}, {"atomic", Atomic}, {"weak", Weak}, {"volatile", Volatile},
	{"tail", Tail}, {"musttail", MustTail}, {"notail", NoTail}, {"inalloca", InAlloca}, {"swifterror", SwiftError},
}

func flagNamed(word string) Flags {
	for i := range flagWords {
		if flagWords[i].word == word {
			return flagWords[i].flags
		}
	}
	return UnknownFlag
}

// String returns the keywords of the set, with spaces between them.
func (f Flags) String() string {
	var words []string
	for _, w := range flagWords {
		if f&w.flags == w.flags {
			words = append(words, w.word)
			f &^= w.flags
		}
	}
	return strings.Join(words, " ")
}

// Flags returns the flags of an instruction.
func (v *Value) Flags() Flags { return v.flags }

// DropFlags removes those of the given flags that are [Droppable].
func (v *Value) DropFlags(drop Flags) {
	drop &= Droppable & v.flags
	if drop == 0 {
		return
	}
	v.setFlags(v.flags &^ drop)
}

// AddFlags gives an instruction more flags, which must suit it. It returns v.
// For Atomic, see [Builder.AtomicLoad] and its kin.
func (v *Value) AddFlags(add Flags) *Value {
	add &^= v.flags
	if extra := add &^ (v.allowedFlags() &^ (Atomic | UnknownFlag)); extra != 0 || (v.op.IsDebug() || v.op == Fence) && add != 0 {
		misusef("this %s cannot be made '%s'", v.op, add)
	}
	flags := v.flags | add
	if add&tailFlags != 0 {
		flags = flags&^tailFlags | add&tailFlags
		require(bits.OnesCount32(uint32(flags&tailFlags)) == 1, "a call has only one of Tail, MustTail and NoTail")
	}
	if add != 0 {
		v.setFlags(flags)
	}
	return v
}

// DropTail removes the mark "tail" from a call, as one that may now use its caller's allocas needs.
func (v *Value) DropTail() {
	if v.flags&Tail != 0 {
		v.setFlags(v.flags &^ Tail)
	}
}

// tailFlags are written before the opcode.
const tailFlags = Tail | MustTail | NoTail

// setFlags rewrites the words that an instruction begins with.
func (v *Value) setFlags(flags Flags) {
	defer v.touch().announce(FlagsChanged, v, v.block)
	if (v.flags^flags)&Volatile != 0 { // to a follower it is now another kind of instruction
		defer v.fn.announce(Moved, v, v.block)
	}
	v.flags = flags
	after := flags &^ tailFlags
	if v.op != Load && v.op != Store { // elsewhere it goes without saying
		after &^= Atomic
	}
	text := strings.TrimSpace((flags & tailFlags).String() + " " + v.op.String() + " " + after.String())
	l := lex.At(v.text, 0)
	if v.op.IsDebug() {
		text = strings.Replace(text, v.op.String(), "call", 1)
	}
	for ; l.Tok == lex.Word && primitiveType(l.Text()) == nil && !strings.HasPrefix(v.text[l.End:], "("); l.Next() {
		if flagNamed(l.Text()) == UnknownFlag && (opcode(l.Text()) != v.op && l.Text() != "call") {
			text += " " + l.Text()
		}
	}
	v.replaceText(0, l.PrevEnd, text)
}
