package llvm

import (
	"cmp"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// Atomicity says how an atomic instruction is ordered. The words are LLVM's.
type Atomicity struct {
	_ struct{} // literals must name their fields, so that more can be added

	Ordering string // "unordered", "monotonic", "acquire", "release", "acq_rel" or "seq_cst"
	Failure  string // the ordering of a cmpxchg that fails
	Scope    string // such as "singlethread"; "" is the whole system
}

func (a Atomicity) text(op Op) string {
	requiref(isOrdering(a.Ordering), "%q is no atomic ordering", a.Ordering)
	requiref(isOrdering(a.Failure) == (op == CmpXchg), "only a cmpxchg has an ordering for failure, and it must have one")
	text := " " + a.Ordering
	if a.Scope != "" {
		text = " syncscope(" + spell.Quote(a.Scope) + ")" + text
	}
	if op == CmpXchg {
		text += " " + a.Failure
	}
	return text
}

// Atomicity returns the ordering of an instruction, which is empty unless it is atomic.
func (v *Value) Atomicity() (a Atomicity) {
	if v.flags&Atomic == 0 {
		return a
	}
	for l := lex.At(v.text, v.operandsEnd()); l.Tok != lex.EOF; l.Next() {
		switch {
		case l.Tok == lex.String:
			a.Scope = spell.Unquote(l.Text())
		case !isOrdering(l.Text()):
		case a.Ordering == "":
			a.Ordering = l.Text()
		default:
			a.Failure = l.Text()
		}
	}
	return a
}

// AtomicOp returns the operation of an atomicrmw, such as "add" or "xchg".
func (v *Value) AtomicOp() string {
	require(v.op == AtomicRMW, "AtomicOp: not an atomicrmw")
	l := lex.At(v.text, len("atomicrmw"))
	l.AcceptWord("volatile")
	return l.Text()
}

// atomic inserts an atomic instruction on a value of type content, which is aligned to its size.
func (b Builder) atomic(op Op, t, content *Type, a Atomicity, pieces ...piece) *Value {
	text := a.text(op)
	var align uint64
	if content != nil && content.Sized() {
		align = 1 << bits.Len64(max(b.mod().layout.StoreSize(content), 1)-1)
		text += ", align " + strconv.FormatUint(align, 10)
	}
	v := b.make(op, t, append(pieces, piece{text: text})...)
	v.flags, v.align = Atomic, uint8(bits.Len64(align))
	if problem := cmp.Or(v.typeProblem(), v.atomicProblem(), v.updateProblem()); problem != "" {
		v.unbindAll()
		require(false, problem)
	}
	return b.insert(v)
}

// AtomicLoad inserts an atomic reading of a t.
func (b Builder) AtomicLoad(t *Type, address *Value, a Atomicity) *Value {
	return b.atomic(Load, t, t, a, typed("load atomic "+b.mod().own(t).text+", ", address))
}

// AtomicStore inserts an atomic writing of x.
func (b Builder) AtomicStore(x, address *Value, a Atomicity) *Value {
	x = b.adopt(x)
	return b.atomic(Store, voidType, x.typ, a, typed("store atomic ", x), typed(", ", address))
}

// Fence inserts a fence.
func (b Builder) Fence(a Atomicity) *Value {
	return b.atomic(Fence, voidType, nil, a, piece{text: "fence"})
}

// CmpXchg inserts a compare-and-swap. Its result is the old value and whether that was replaced.
func (b Builder) CmpXchg(address, expected, replacement *Value, a Atomicity) *Value {
	t := b.mod().StructType(b.adopt(expected).typ, boolType)
	return b.atomic(CmpXchg, t, expected.typ, a, typed("cmpxchg ", address), typed(", ", expected), typed(", ", replacement))
}

// AtomicRMW inserts an atomic update by an operation such as "add". Its result is the old value.
func (b Builder) AtomicRMW(operation string, address, x *Value, a Atomicity) *Value {
	const operations = "xchg add sub and nand or xor max min umax umin fadd fsub fmax fmin fmaximum fminimum uinc_wrap udec_wrap usub_cond usub_sat"
	requiref(slices.Contains(strings.Fields(operations), operation), "%q is no operation of atomicrmw; there are %s", operation, operations)
	x = b.adopt(x)
	return b.atomic(AtomicRMW, x.typ, x.typ, a, typed("atomicrmw "+operation+" ", address), typed(", ", x))
}
