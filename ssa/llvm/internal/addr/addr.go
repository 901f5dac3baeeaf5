// Package addr follows an address back through the steps that computed it, for
// alias analysis and the passes.
package addr

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
)

// maxAddressSteps bounds the way from an address to its base, so that the
// accesses along one long chain of addresses stay cheap.
const maxAddressSteps = 16

// ConstantOffset returns how many bytes a getelementptr adds to its base, if that is a constant.
func ConstantOffset(layout *llvm.DataLayout, gep *llvm.Value) (offset int64, ok bool) {
	t := gep.ElemType()
	if gep.Type().Kind() != llvm.PointerKind || gep.Flags()&llvm.UnknownFlag != 0 || !t.Sized() {
		return 0, false
	}
	// Far below any overflow, in the width of an index too.
	limit := int64(1) << min(layout.IndexBits(gep.Type()), 32) / 4
	for i := 1; i < gep.NumOperands(); i++ {
		index, isInt := gep.Operand(i).Int64()
		if !isInt || index > limit || index < -limit || t.Kind() == llvm.VectorKind && i > 1 {
			return 0, false
		}
		if i > 1 && t.Kind() == llvm.StructKind {
			offset += int64(min(layout.Offset(t, int(index)), uint64(limit)+1))
			t = t.Elem(int(index))
		} else {
			if i > 1 {
				t = t.Elem(0)
			}
			if index != 0 && layout.Size(t) > uint64(limit) {
				return 0, false
			}
			offset += index * int64(layout.Size(t))
		}
		if offset >= limit || offset <= -limit {
			return 0, false
		}
	}
	return offset, true
}

// BaseAndOffset looks through the casts and the constant steps by which an address was computed.
func BaseAndOffset(layout *llvm.DataLayout, address *llvm.Value) (base *llvm.Value, offset int64) {
	for range maxAddressSteps {
		step := asInstr(address)
		if step.Op() == llvm.GetElementPtr {
			more, ok := ConstantOffset(layout, step)
			if !ok {
				break
			}
			offset += more
		} else if step.Op() != llvm.BitCast || step.Operand(0).Type().Kind() != llvm.PointerKind {
			break
		}
		address = step.Operand(0)
	}
	return address, offset
}

// Origin returns what an address is based on, such as an alloca, a global or a
// parameter. Where it cannot tell, it returns the farthest value that it reached.
func Origin(address *llvm.Value) *llvm.Value {
	for range maxAddressSteps {
		step := asInstr(address)
		if step.Op() != llvm.GetElementPtr && step.Op() != llvm.BitCast {
			break
		}
		address = step.Operand(0)
	}
	return address
}

// asInstr returns a constant expression in the form of an instruction, and any other value as it is.
func asInstr(v *llvm.Value) *llvm.Value {
	if v.Op() == llvm.OtherConst {
		return cmp.Or(v.Expr(), v)
	}
	return v
}
