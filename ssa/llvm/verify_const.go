package llvm

import (
	"fmt"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// checkConstants checks each constant that the instructions of f use, once.
func (f *Func) checkConstants() *fault.Fault {
	checked := map[*Value]bool{}
	for v := range f.Instrs() {
		for i := range v.slots {
			c := v.slots[i].val
			if c.op != OtherConst && c.op != Global || checked[c] {
				continue
			}
			checked[c] = true
			if bad := c.constantFault(); bad != nil && !bad.Unsupported {
				return v.faultf("%s", bad.Msg)
			}
		}
	}
	return nil
}

// constantFault returns what is wrong inside a constant, at an offset in its text.
func (v *Value) constantFault() (bad *fault.Fault) {
	if v.is(unreadConstant) {
		return v.inside.fault
	}
	if problem := v.addressProblem(); problem != "" {
		return fault.At(0, "%s", problem)
	}
	v.eachGlobal(func(g *Value) {
		if space := g.sym.header().AddrSpace; bad == nil && space != g.typ.AddrSpace() {
			bad = fault.At(0, "%s is in address space %d, not %d", g.excerpt(), space, g.typ.AddrSpace())
		}
	})
	return bad
}

// addressProblem checks that each blockaddress in v names a block. The reader has done so for the source.
func (v *Value) addressProblem() string {
	if !v.has(needsSymbol) {
		return ""
	}
	if v.is(addressConstant) {
		s := v.inside.parts[0].sym
		isMissing := !s.mod.concurrent && (s.IsDeclaration() || s.fn != nil && s.fn.takenBlocks[v.inside.data] == nil)
		return unless(!isMissing, v.excerpt()+" names no block")
	}
	for _, part := range v.inside.parts {
		if problem := part.addressProblem(); problem != "" {
			return problem
		}
	}
	return ""
}

func mismatch(what string, want, got *Type) string {
	if agree(got, want) {
		return ""
	}
	return fmt.Sprintf("%s must be %s, not %s", what, want.excerpt(), got.excerpt())
}

// isChecked leaves out the rare expressions, such as the select and the icmp of older LLVMs.
func (c *constant) isChecked() bool { return c.op == GetElementPtr || c.op.IsCast() || c.op.IsBinary() }

// resultOf returns the type of an expression, or what is wrong with it. stated, which may be nil, is the
// target of a cast, and otherwise the type that is expected.
func (tm *typeMaker) resultOf(c *constant, stated *Type) (result *Type, problem string) {
	first := c.parts[0]
	switch {
	case c.op == GetElementPtr:
		result, problem = tm.addressOf(c.elem, first, c.parts[1:])
		for _, operand := range c.parts {
			if problem == "" && operand.typ.kind == VectorKind && !sameShape(operand.typ, result) {
				problem = "getelementptr needs vectors of one length"
			}
		}
		return result, problem
	case c.op.IsCast() && len(c.parts) == 1:
		return stated, castProblem(c.op, first.typ, stated)
	case c.op.IsBinary() && len(c.parts) == 2:
		if c.op <= Xor && first.typ.scalar().kind != IntKind {
			return nil, fmt.Sprintf("%s needs integers, not %s", c.op, first.typ.excerpt())
		}
		return first.typ, mismatch("the second operand of "+c.op.String(), first.typ, c.parts[1].typ)
	case c.isChecked():
		return nil, fmt.Sprintf("%s cannot have %d operands", c.op, len(c.parts))
	case stated == nil:
		return nil, "the expression needs a type"
	case c.words == "ptrauth":
		return stated, signatureProblem(stated, c.parts)
	}
	return stated, ""
}

// signatureProblem checks the operands of a ptrauth.
func signatureProblem(t *Type, operands []*Value) string {
	want := []*Type{t, IntType(32), IntType(64), ptrType, ptrType}
	if t.kind != PointerKind || len(operands) < 2 || len(operands) > len(want) {
		return "ptrauth signs a pointer with a key, and perhaps with discriminators"
	}
	for i, operand := range operands {
		if i < 3 && !agree(operand.typ, want[i]) || operand.typ.kind != want[i].kind {
			return mismatch(fmt.Sprintf("operand %d of ptrauth", i+1), want[i], operand.typ)
		}
	}
	return ""
}
