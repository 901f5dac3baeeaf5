package llvm

import (
	"fmt"
)

// typeProblem says what is wrong with the types of an instruction, or returns "".
func (v *Value) typeProblem() string {
	switch op := v.op; {
	case op.IsCall():
		return v.callProblem()
	case op.IsTerminator():
		return v.terminatorProblem()
	case op.IsBinary(), op == FNeg, op == ICmp, op == FCmp:
		return v.arithmeticProblem()
	case op.IsCast():
		return castProblem(op, v.operandType(0), v.typ)
	case Alloca <= op && op <= AtomicRMW, op == GetElementPtr, op == VAArg:
		return v.memoryProblem()
	}
	return v.selectionProblem()
}

func (v *Value) operandType(i int) *Type { return v.slots[i].val.typ }

// needs describes an operand or a result of the wrong type.
func (v *Value) needs(what string, got *Type) string {
	return fmt.Sprintf("%s needs %s, not %s", v.op, what, got.excerpt())
}

// needsType is "" if slot i has type want.
func (v *Value) needsType(i int, want *Type) string {
	if got := v.operandType(i); !agree(got, want) {
		return v.needs(want.excerpt(), got)
	}
	return ""
}

func (v *Value) arithmeticProblem() string {
	t := v.operandType(0)
	kind := t.scalar().kind
	switch {
	case v.op == ICmp:
		if kind != IntKind && kind != PointerKind {
			return v.needs("integers or pointers", t)
		}
	case Add <= v.op && v.op <= Xor:
		if kind != IntKind {
			return v.needs("integers", t)
		}
	case kind != FloatKind:
		return v.needs("floating-point values", t)
	}
	return v.needsType(len(v.slots)-1, t)
}

func castProblem(op Op, from, to *Type) string {
	if castIsValid(op, from, to) {
		return ""
	}
	return fmt.Sprintf("%s cannot convert %s to %s", op, from.excerpt(), to.excerpt())
}

func castIsValid(op Op, fromType, toType *Type) bool {
	from, to := fromType.scalar(), toType.scalar()
	if op == BitCast && from.kind != PointerKind && to.kind != PointerKind {
		sameSize := fromType.Bits() == toType.Bits() && fromType.scalable == toType.scalable
		return sameSize && (fromType.Bits() != 0 || from == to && from.kind == TargetKind)
	}
	between := func(a, b TypeKind) bool { return from.kind == a && to.kind == b && sameShape(fromType, toType) }
	switch op {
	case Trunc:
		return between(IntKind, IntKind) && from.size > to.size
	case ZExt, SExt:
		return between(IntKind, IntKind) && from.size < to.size
	case FPTrunc:
		return between(FloatKind, FloatKind) && from.size > to.size
	case FPExt:
		return between(FloatKind, FloatKind) && from.size < to.size
	case FPToUI, FPToSI:
		return between(FloatKind, IntKind)
	case UIToFP, SIToFP:
		return between(IntKind, FloatKind)
	case PtrToInt, PtrToAddr:
		return between(PointerKind, IntKind)
	case IntToPtr:
		return between(IntKind, PointerKind)
	case AddrSpaceCast:
		return between(PointerKind, PointerKind) && from.size != to.size
	}
	// A bitcast may also turn a pointer into a vector of one, and back.
	return from.kind == to.kind && from.size == to.size && max(fromType.Len(), 1) == max(toType.Len(), 1)
}

func (v *Value) memoryProblem() string {
	address, content := 0, v.typ
	switch v.op {
	case Fence:
		return ""
	case Alloca:
		if v.operands > 0 && v.operandType(0).kind != IntKind {
			return v.needs("an integer count", v.operandType(0))
		}
		return v.needsSize(v.elem)
	case GetElementPtr:
		return v.elementPointerProblem()
	case Store:
		address, content = 1, v.operandType(0)
	case CmpXchg:
		content = v.operandType(1)
		if problem := v.needsType(2, content); problem != "" {
			return problem
		}
	}
	if t := v.operandType(address); t.kind != PointerKind {
		return v.needs("a pointer", t)
	}
	return v.needsSize(content)
}

func (v *Value) needsSize(t *Type) string {
	if !t.holdsValue() || t == labelType || t == tokenType || t.kind == StructKind && !t.hasBody {
		return v.needs("a type with a size", t)
	}
	return ""
}

func (v *Value) elementPointerProblem() string {
	for i := range v.slots {
		t := v.operandType(i)
		switch kind := t.scalar().kind; {
		case i == 0 && kind != PointerKind:
			return v.needs("a pointer", t)
		case i > 0 && kind != IntKind:
			return v.needs("integer indexes", t)
		case t.kind == VectorKind && !sameShape(t, v.typ):
			return v.needs("vectors of one length", t)
		}
	}
	if len(v.slots) > 1 {
		return v.needsSize(v.elem)
	}
	return ""
}

// selectionProblem covers the instructions that pick among values or their parts.
func (v *Value) selectionProblem() string {
	switch v.op {
	case Phi:
		if v.typ == tokenType || v.typ == labelType || v.typ == metadataType {
			return v.needs("an ordinary value", v.typ)
		}
	case Select:
		if cond := v.operandType(0); cond.scalar() != boolType || cond != boolType && !sameShape(cond, v.typ) {
			return v.needs("an i1, or one for each element", cond)
		}
		if v.typ == tokenType || v.typ == labelType {
			return v.needs("an ordinary value", v.typ)
		}
		return v.needsType(2, v.typ)
	case ExtractElement, InsertElement:
		if index := v.operandType(len(v.slots) - 1); index.kind != IntKind {
			return v.needs("an integer index", index)
		}
		if v.op == InsertElement {
			return v.needsType(1, v.typ.elem)
		}
	case ShuffleVector:
		if mask := v.Operand(2); mask.typ.kind != VectorKind || mask.typ.elem != IntType(32) || !mask.op.IsConst() {
			return "shufflevector needs a constant vector of i32 as its mask"
		}
		return v.needsType(1, v.operandType(0))
	case InsertValue:
		return v.needsType(1, v.elem)
	}
	return ""
}

func (v *Value) terminatorProblem() string {
	switch v.op {
	case Ret:
		result := v.fn.result
		if v.operands > 0 {
			return v.needsType(0, result)
		}
		if result != voidType {
			return v.needs(result.excerpt(), voidType)
		}
	case Br:
		if v.operands > 0 {
			return v.needsType(0, boolType)
		}
	case IndirectBr:
		if t := v.operandType(0); t.kind != PointerKind {
			return v.needs("a pointer", t)
		}
	case Switch:
		return v.switchProblem()
	}
	return ""
}

func (v *Value) switchProblem() string {
	t := v.operandType(0)
	if t.kind != IntKind {
		return v.needs("an integer", t)
	}
	seen := make(map[*Value]bool, v.NumCases())
	for i := range v.NumCases() {
		c, _ := v.Case(i)
		if c.typ != t {
			return v.needs("cases of type "+t.text, c.typ)
		}
		if seen[c] {
			return fmt.Sprintf("switch has two cases for %s", c.excerpt())
		}
		seen[c] = true
	}
	return ""
}

// callProblem compares the arguments with the function type, if that is written out.
func (v *Value) callProblem() string {
	signature := v.elem
	if signature == nil {
		return ""
	}
	if want := len(signature.fields); v.NumArgs() < want || v.NumArgs() > want && !signature.variadic {
		return fmt.Sprintf("%s has %d arguments for a function of type %s", v.op, v.NumArgs(), signature.excerpt())
	}
	for i, param := range signature.fields {
		if problem := v.needsType(i+1, param); problem != "" && param != metadataType {
			return problem
		}
	}
	return ""
}
