package llvm

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// checkRules checks the rules of LLVM that no pass needs in order to run.
func (f *Func) checkRules() *fault.Fault {
	for b := range f.Blocks() {
		for v := range b.Instrs() {
			for _, rule := range instructionRules {
				if problem := rule(v); problem != "" {
					return v.faultf("%s", problem)
				}
			}
		}
	}
	return f.checkLandingPadTypes()
}

var instructionRules = []func(*Value) string{
	(*Value).flagProblem,
	(*Value).atomicProblem,
	(*Value).updateProblem,
	(*Value).debugProblem,
	(*Value).pointeeProblem,
	(*Value).mustTailProblem,
	(*Value).weightProblem,
	(*Value).padProblem,
	(*Value).unwindProblem,
}

func (v *Value) flagProblem() string {
	if extra := v.flags &^ v.allowedFlags(); extra != 0 {
		return "this " + v.op.String() + " cannot be '" + extra.String() + "'"
	}
	return ""
}

func (v *Value) allowedFlags() Flags {
	allowed := UnknownFlag
	switch v.op {
	case Add, Sub, Mul, Shl, Trunc:
		allowed |= NUW | NSW
	case UDiv, SDiv, LShr, AShr:
		allowed |= Exact
	case Or:
		allowed |= Disjoint
	case ZExt, UIToFP:
		allowed |= NNeg
	case ICmp:
		allowed |= SameSign
	case GetElementPtr:
		allowed |= InBounds | NUSW | NUW
	case FAdd, FSub, FMul, FDiv, FRem, FNeg, FCmp, FPTrunc, FPExt:
		allowed |= FastMath
	case Phi, Select, Call:
		if kind := v.typ.scalar().kind; kind == FloatKind || kind == ArrayKind || kind == StructKind {
			allowed |= FastMath
		}
	case Load, Store, Fence, AtomicRMW:
		allowed |= Atomic | Volatile
	case CmpXchg:
		allowed |= Atomic | Volatile | Weak
	case Alloca:
		allowed |= InAlloca | SwiftError
	}
	if v.op == Call || v.op.IsDebug() {
		allowed |= Tail | MustTail | NoTail
	}
	return allowed
}

func (v *Value) atomicProblem() string {
	if v.flags&Atomic == 0 {
		return ""
	}
	ordering := cmp.Or(v.Atomicity().Failure, v.Atomicity().Ordering)
	content, forbidden := v.typ, "unordered"
	switch v.op {
	case Load:
		forbidden = "release acq_rel"
	case Store:
		content, forbidden = v.operandType(0), "acquire acq_rel"
	case Fence:
		content, forbidden = nil, "unordered monotonic"
	case CmpXchg: // the last ordering is that of a failure
		content, forbidden = v.operandType(1), "unordered release acq_rel"
	}
	switch {
	case slices.Contains(strings.Fields(forbidden), ordering):
		return "this " + v.op.String() + " cannot be '" + ordering + "'"
	case (v.op == Load || v.op == Store) && v.align == 0:
		return "an atomic " + v.op.String() + " must state its alignment"
	case content == nil || content.scalar().kind == PointerKind:
		return ""
	case v.op == CmpXchg && content.kind != IntKind:
		return v.needs("integers or pointers", content)
	case content.Bits() < 8 || content.Bits()&(content.Bits()-1) != 0:
		return v.needs("a size of a power of two bytes to be atomic", content)
	}
	return ""
}

// updateProblem checks that the operation of an atomicrmw suits its type.
func (v *Value) updateProblem() string {
	if v.op != AtomicRMW {
		return ""
	}
	switch operation := v.AtomicOp(); {
	case operation == "xchg":
	case operation[0] == 'f' && v.typ.scalar().kind != FloatKind:
		return v.needs("a floating-point value for "+operation, v.typ)
	case operation[0] != 'f' && v.typ.kind != IntKind:
		return v.needs("an integer for "+operation, v.typ)
	}
	return ""
}

func (v *Value) debugProblem() string {
	if !v.isRecord() || v.op == DbgLabel {
		return ""
	}
	want := 4
	if v.op == DbgAssign {
		want = 7
	}
	if len(v.form.debugFields) != want {
		return v.op.String() + " must have " + strconv.Itoa(want) + " fields"
	}
	return ""
}

// pointeeProblem checks that a typed pointer points to what is accessed through it.
func (v *Value) pointeeProblem() string {
	address, content := 0, v.typ
	switch v.op {
	case Load, AtomicRMW:
	case Store:
		address, content = 1, v.operandType(0)
	case CmpXchg:
		content = v.operandType(1)
	case GetElementPtr:
		content = v.elem
	default:
		return ""
	}
	if pointer := v.operandType(address).scalar(); pointer.elem != nil && !agree(pointer.elem, content) {
		return v.needs("a pointer to "+content.excerpt(), pointer)
	}
	return ""
}

func (v *Value) mustTailProblem() string {
	if v.op != Call || v.flags&MustTail == 0 {
		return ""
	}
	after := func(v *Value) *Value {
		for v = v.next; v.isRecord(); {
			v = v.next
		}
		return v
	}
	result, next := v, after(v)
	if next.op == BitCast && next.Operand(0) == v {
		result, next = next, after(next)
	}
	mayBeResult := func(v *Value) bool { return v == result || v.op == Undef || v.op == Poison }
	if next.op != Ret || next.operands > 0 && !mayBeResult(next.Operand(0)) {
		return "a musttail call must be followed by a ret of its result"
	}
	return ""
}

func (v *Value) weightProblem() string {
	if v.op != Br && v.op != Switch && v.op != IndirectBr {
		return ""
	}
	if fields, first := v.branchWeights(); fields != nil && len(fields)-first != v.numSuccs() {
		return "!prof must have one weight for each successor"
	}
	return ""
}
