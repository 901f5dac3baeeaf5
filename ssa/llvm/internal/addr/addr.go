// Package addr follows an address back through the steps that computed it, for
// alias analysis and the passes.
package addr

import (
	"cmp"
	"iter"

	"github.com/idom-go/idom/ssa/llvm"
)

// maxAddressSteps bounds the way from an address to its base, so that the
// accesses along one long chain of addresses stay cheap.
const maxAddressSteps = 16

// An Index is one step of a getelementptr.
type Index struct {
	Value *llvm.Value
	In    *llvm.Type // the struct, array or vector that it leads into; nil for the first index
	Bytes uint64     // the offset of a field, or else the size of an element, which Value multiplies
}

// IsField reports whether the index chooses a field of a struct.
func (x Index) IsField() bool { return x.In != nil && x.In.Kind() == llvm.StructKind }

// Indices yields the steps of a getelementptr of a sized type that gives one address, and not a vector of them.
func Indices(layout *llvm.DataLayout, gep *llvm.Value) iter.Seq[Index] {
	return func(yield func(Index) bool) {
		var in *llvm.Type
		for i, n := 1, gep.NumOperands(); i < n; i++ {
			index := Index{Value: gep.Operand(i), In: in}
			switch {
			case in == nil:
				in = gep.ElemType()
				index.Bytes = layout.Size(in)
			case index.IsField():
				field, _ := index.Value.Int64()
				index.Bytes = layout.Offset(in, int(field))
				in = in.Elem(int(field))
			default:
				in = in.Elem(0)
				index.Bytes = layout.Size(in)
			}
			if !yield(index) {
				return
			}
		}
	}
}

var byteType = llvm.IntType(8)

// ConstantOffset returns how many bytes a getelementptr adds to its base, if that is a constant.
func ConstantOffset(layout *llvm.DataLayout, gep *llvm.Value) (offset int64, ok bool) {
	if gep.Type().Kind() != llvm.PointerKind || gep.Flags()&llvm.UnknownFlag != 0 || !gep.ElemType().Sized() {
		return 0, false
	}
	// Far below any overflow, in the width of an index too.
	limit := int64(1) << min(layout.IndexBits(gep.Type()), 32) / 4
	if gep.NumOperands() == 2 && gep.ElemType() == byteType { // the form that instcombine leaves
		if offset, ok = gep.Operand(1).Int64(); ok && -limit < offset && offset < limit {
			return offset, true
		}
		return 0, false
	}
	for index := range Indices(layout, gep) {
		times, isInt := index.Value.Int64()
		isLane := index.In != nil && index.In.Kind() == llvm.VectorKind
		if !isInt || times > limit || times < -limit || isLane {
			return 0, false
		}
		if index.IsField() {
			times = 1
		}
		if times != 0 && index.Bytes > uint64(limit) {
			return 0, false
		}
		offset += times * int64(index.Bytes)
		if offset >= limit || offset <= -limit {
			return 0, false
		}
	}
	return offset, true
}

// BaseAndOffset looks through the casts and the constant steps by which an address was computed.
func BaseAndOffset(layout *llvm.DataLayout, address *llvm.Value) (base *llvm.Value, offset int64) {
	for range maxAddressSteps {
		step := address
		if step.Op() == llvm.OtherConst {
			step = asInstr(step)
		}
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
		step := address
		if step.Op() == llvm.OtherConst {
			step = asInstr(step)
		}
		if step.Op() != llvm.GetElementPtr && step.Op() != llvm.BitCast {
			break
		}
		address = step.Operand(0)
	}
	return address
}

// asInstr returns a constant expression in the form of an instruction, and any other constant as it is.
func asInstr(c *llvm.Value) *llvm.Value { return cmp.Or(c.Expr(), c) }
