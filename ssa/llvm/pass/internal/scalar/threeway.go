package scalar

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// threeWayTests has the predicate, unsigned and signed, that holds for each set of
// outcomes: less is bit 0, equal is bit 1 and greater is bit 2.
var threeWayTests = [...][2]llvm.Predicate{
	1: {llvm.ULT, llvm.SLT}, 2: {llvm.EQ, llvm.EQ}, 3: {llvm.ULE, llvm.SLE},
	4: {llvm.UGT, llvm.SGT}, 5: {llvm.NE, llvm.NE}, 6: {llvm.UGE, llvm.SGE},
}

// threeWay turns a test v of what llvm.scmp or llvm.ucmp gives into one comparison of its arguments.
func (k *combiner) threeWay(v, order, constant *llvm.Value) *llvm.Value {
	arithmetic := intrinsic.ArithmeticOf(order.Intrinsic())
	if arithmetic.Op != intrinsic.Compare || order.NumArgs() != 2 || order.Arg(0).Type() != order.Arg(1).Type() ||
		order.Arg(0).Type().Kind() != llvm.IntKind || order.Type().Bits() < 2 {
		return nil
	}
	outcomes := 0
	for bit := range 3 {
		if fold.Compare(k.F, v.Predicate(), k.F.Const(order.Type().Int(int64(bit-1))), constant).IsInt(1) {
			outcomes |= 1 << bit
		}
	}
	if outcomes == 0 || outcomes == 7 {
		return k.F.Bool(outcomes != 0)
	}
	predicate := threeWayTests[outcomes][0]
	if arithmetic.Signed {
		predicate = threeWayTests[outcomes][1]
	}
	return k.made(llvm.Before(v).ICmp(predicate, order.Arg(0), order.Arg(1)))
}
