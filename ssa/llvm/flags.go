package llvm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// Flags is a set of the keywords that modify an instruction.
type Flags uint32

// Flags that promise something about the operands, and can always be dropped.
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

	// Flags that are part of what an instruction does.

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
	v.touch()
	v.flags &^= drop
	// Take every droppable word out, and put the survivors where the first stood.
	keep := (v.flags & Droppable).String()
	for l := lex.At(v.text, 0); l.Tok == lex.Word && primitiveType(l.Text()) == nil; {
		if flagNamed(l.Text())&Droppable == 0 {
			l.Next()
			continue
		}
		if keep != "" {
			keep = " " + keep
		}
		v.replaceText(l.PrevEnd, l.End, keep)
		l, keep = lex.At(v.text, l.PrevEnd+len(keep)), ""
	}
}
