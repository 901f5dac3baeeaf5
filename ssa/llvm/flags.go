package llvm

import (
	"math/bits"
	"strings"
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
	if word != "" {
		for _, i := range flagsByInitial[word[0]] {
			if flagWords[i].word == word {
				return flagWords[i].flags
			}
		}
	}
	return UnknownFlag
}

// flagsByInitial has the indexes in flagWords of the words that begin with each byte.
var flagsByInitial = func() (table [256][]uint8) {
	for i, w := range flagWords {
		table[w.word[0]] = append(table[w.word[0]], uint8(i))
	}
	return table
}()

// String returns the keywords of the set, with spaces between them.
func (f Flags) String() string { return strings.TrimPrefix(string(f.appendWords(nil)), " ") }

// appendWords appends the keywords of the set, each after a space.
func (f Flags) appendWords(b []byte) []byte {
	for i := 0; f != 0 && i < len(flagWords); i++ {
		if w := &flagWords[i]; f&w.flags == w.flags {
			b = append(append(b, ' '), w.word...)
			f &^= w.flags
		}
	}
	return b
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
	allowed := v.allowedFlags() &^ (Atomic | UnknownFlag)
	if v.op.IsDebug() || v.op == Fence {
		allowed = 0
	}
	if add&^allowed != 0 {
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

func (v *Value) setFlags(flags Flags) {
	defer v.touch().announce(FlagsChanged, v, v.block)
	if (v.flags^flags)&Volatile != 0 { // to a follower it is now another kind of instruction
		defer v.fn.announce(Moved, v, v.block)
	}
	v.flags = flags
}
