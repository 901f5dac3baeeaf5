package llvm

import (
	"cmp"
	"math/bits"
	"strings"
)

// Atomicity says how an atomic instruction is ordered. The words are LLVM's.
type Atomicity struct {
	_ struct{} // literals must name their fields, so that more can be added

	Ordering string // "unordered", "monotonic", "acquire", "release", "acq_rel" or "seq_cst"
	Failure  string // the ordering of a cmpxchg that fails
	Scope    string // such as "singlethread"; "" is the whole system
}

func isOrdering(word string) bool {
	switch word {
	case "unordered", "monotonic", "acquire", "release", "acq_rel", "seq_cst":
		return true
	}
	return false
}

// Atomicity returns the ordering of an instruction, which is empty unless it is atomic.
func (v *Value) Atomicity() (a Atomicity) { return v.says().atomicity }

// AtomicOp returns the operation of an atomicrmw, such as "add" or "xchg".
func (v *Value) AtomicOp() string {
	require(v.op == AtomicRMW, "AtomicOp: not an atomicrmw")
	return v.form.operation
}

// atomic inserts an atomic instruction on a value of type content, which is aligned to its size.
func (b Builder) atomic(op Op, t, content *Type, how *form, operands ...*Value) *Value {
	a := how.atomicity
	requiref(isOrdering(a.Ordering), "%q is no atomic ordering", a.Ordering)
	failureFits := isOrdering(a.Failure) == (op == CmpXchg)
	require(failureFits, "only a cmpxchg has an ordering for failure, and it must have one")
	if op != CmpXchg {
		how.atomicity.Failure = ""
	}
	v := b.make(op, t, operands...)
	v.flags, v.form = Atomic, how
	if content != nil && content.Sized() {
		v.align = 1 + uint8(bits.Len64(max(b.mod().layout.StoreSize(content), 1)-1))
	}
	if problem := cmp.Or(v.typeProblem(), v.atomicProblem(), v.updateProblem()); problem != "" {
		v.unbindAll()
		require(false, problem)
	}
	return b.insert(v)
}

// AtomicLoad inserts an atomic reading of a t.
func (b Builder) AtomicLoad(t *Type, address *Value, a Atomicity) *Value {
	return b.atomic(Load, t, t, &form{atomicity: a}, address)
}

// AtomicStore inserts an atomic writing of x.
func (b Builder) AtomicStore(x, address *Value, a Atomicity) *Value {
	x = b.adopt(x)
	return b.atomic(Store, voidType, x.typ, &form{atomicity: a}, x, address)
}

// Fence inserts a fence.
func (b Builder) Fence(a Atomicity) *Value {
	return b.atomic(Fence, voidType, nil, &form{atomicity: a})
}

// CmpXchg inserts a compare-and-swap. Its result is the old value and whether that was replaced.
func (b Builder) CmpXchg(address, expected, replacement *Value, a Atomicity) *Value {
	expected = b.adopt(expected)
	t := b.mod().StructType(expected.typ, boolType)
	return b.atomic(CmpXchg, t, expected.typ, &form{atomicity: a}, address, expected, replacement)
}

const atomicOperations = "xchg add sub and nand or xor max min umax umin " +
	"fadd fsub fmax fmin fmaximum fminimum uinc_wrap udec_wrap usub_cond usub_sat"

// AtomicRMW inserts an atomic update by an operation such as "add". Its result is the old value.
func (b Builder) AtomicRMW(operation string, address, x *Value, a Atomicity) *Value {
	requireOneOf("operation of atomicrmw", operation, strings.Fields(atomicOperations)...)
	x = b.adopt(x)
	return b.atomic(AtomicRMW, x.typ, x.typ, &form{atomicity: a, operation: operation}, address, x)
}
