package llvm

import (
	"iter"
	"slices"
)

// Predicate returns the condition of an icmp or fcmp.
func (v *Value) Predicate() Predicate { return v.pred }

// ElemType returns the type that an alloca allocates, a getelementptr steps
// through or a global variable holds. It is nil for any other value, such as an
// alias or a variable that may be null. An alloca's count, if it has one, is
// its only operand.
func (v *Value) ElemType() *Type {
	if v.sym != nil {
		return v.sym.holds
	}
	if v.op != Alloca && v.op != GetElementPtr {
		return nil
	}
	return v.elem
}

// Align returns the alignment in bytes that an alloca, a global variable or a
// memory access states, or 0 if it states none.
func (v *Value) Align() uint64 {
	if v.sym != nil {
		return 1 << v.sym.align >> 1
	}
	return 1 << v.align >> 1
}

// Indices returns the path of an extractvalue or insertvalue.
func (v *Value) Indices() []int {
	require(v.op == ExtractValue || v.op == InsertValue, "Indices: not an extractvalue or insertvalue")
	return slices.Clone(v.form.path)
}

// NumCases returns the number of a switch's cases, without the default.
func (v *Value) NumCases() int {
	require(v.op == Switch, "NumCases: not a switch")
	return len(v.slots)/2 - 1
}

// Case returns the constant and the target of a switch's case i, which is edge
// i+1 of its block.
func (v *Value) Case(i int) (*Value, *Block) {
	require(v.op == Switch && i >= 0, "Case: not a case of a switch")
	return v.slots[2*i+2].val, v.slots[2*i+3].val.block
}

// Callee returns what a call, invoke or callbr calls, and nil for any other value.
func (v *Value) Callee() *Value {
	if !v.op.IsCall() {
		return nil
	}
	return v.slots[0].val
}

// CalleeName returns the name of the global that v calls, or "" if v is not a
// direct call.
func (v *Value) CalleeName() string {
	if callee := v.Callee(); callee != nil && callee.op == Global {
		return callee.Name()
	}
	return ""
}

// NumArgs returns the number of a call's arguments, and 0 for any other value.
func (v *Value) NumArgs() int {
	if !v.op.IsCall() {
		return 0
	}
	return len(v.form.args)
}

// Arg returns argument i of a call, which is operand i+1.
func (v *Value) Arg(i int) *Value { return v.slots[1 : 1+v.NumArgs()][i].val }

// HasBundles reports whether v is a call with operand bundles.
func (v *Value) HasBundles() bool { return v.form != nil && len(v.form.bundles) > 0 }

// Bundles yields the tag and the operands of each operand bundle of a call.
func (v *Value) Bundles() iter.Seq2[string, []*Value] {
	return func(yield func(string, []*Value) bool) {
		next := 1 + v.NumArgs()
		for _, bundle := range v.says().bundles {
			var operands []*Value
			for range bundle.operands {
				operands = append(operands, v.Operand(next))
				next++
			}
			if !yield(bundle.tag, operands) {
				return
			}
		}
	}
}

// Attrs returns the function attributes that hold for a call: its own and those
// of its callee. For any other value the set is empty.
func (v *Value) Attrs() Attrs {
	if !v.op.IsCall() {
		return 0
	}
	var inherited Attrs
	switch sym := v.Callee().sym; {
	case sym == nil:
	case sym == v.fn.sym || v.fn.hasFinished(sym):
		inherited = sym.currentAttrs()
	default:
		inherited = sym.attrs
	}
	if v.HasBundles() { // a bundle may touch memory that the callee does not
		inherited &^= memoryAttrs
	}
	return v.form.tail.summary | inherited
}

// SameOperation reports whether the instructions v and w would do the same if
// they had the same operands. So their successors, their cases and the blocks of
// two phis must be the same. It ignores [Droppable] flags and attachments.
func (v *Value) SameOperation(w *Value) bool {
	if v.op != w.op || v.typ != w.typ || v.elem != w.elem || v.pred != w.pred || v.align != w.align ||
		(v.flags^w.flags)&^Droppable != 0 || !v.op.IsInstr() {
		return false
	}
	alike := func(a, b use) bool { return a.val == b.val || a.isOperand() && b.isOperand() && a.val.typ == b.val.typ }
	if !slices.EqualFunc(v.slots, w.slots, alike) || v.op == Phi && v.block != w.block {
		return false
	}
	if v.variable != w.variable || v.isRecord() && v.location != w.location {
		return false
	}
	return v.says().equal(w.says())
}
