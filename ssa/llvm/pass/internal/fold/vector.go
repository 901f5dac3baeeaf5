package fold

import "github.com/idom-go/idom/ssa/llvm"

// maxLanes keeps a splat from becoming a huge list.
const maxLanes = 64

// lanewise returns the constant that an operator, a comparison or a cast gives for constant
// vectors, if each lane folds as a scalar would. Otherwise it returns nil.
func lanewise(v *llvm.Value) *llvm.Value {
	t, f := v.Type(), v.Func()
	x, y := v.Operand(0), v.Operand(v.NumOperands()-1)
	if !x.Op().IsConst() || !y.Op().IsConst() || t.Scalable() || t.Len() > maxLanes || v.Op() == llvm.BitCast {
		return nil
	}
	lanes := make([]*llvm.Value, t.Len())
	for i := range lanes {
		a, b := x.Elem(i), y.Elem(i)
		if a == nil || b == nil {
			return nil
		}
		if lanes[i] = scalarOperation(f, v, a, b); lanes[i] == nil {
			return nil
		}
	}
	return f.Const(t.Aggregate(lanes...))
}
