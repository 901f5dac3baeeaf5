package analysis

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// callCost is beside one for each argument.
const callCost = 5

// Cost returns about how many machine instructions v adds to the code. Later releases may count otherwise.
func Cost(v *llvm.Value) int {
	switch op := v.Op(); op {
	case llvm.Phi, llvm.Alloca, llvm.Ret, llvm.Unreachable, llvm.BitCast, llvm.Trunc, llvm.PtrToInt, llvm.IntToPtr,
		llvm.Freeze, llvm.ExtractValue, llvm.InsertValue:
		return 0
	case llvm.Br:
		return v.NumOperands()
	case llvm.Switch:
		return 1 + v.NumCases()
	case llvm.GetElementPtr:
		for i := 1; i < v.NumOperands(); i++ {
			if !v.Operand(i).Op().IsConst() {
				return 1
			}
		}
		return 0
	case llvm.Call, llvm.Invoke:
		switch name := v.Intrinsic(); {
		case name == "":
			return callCost + v.NumArgs()
		case intrinsic.LeavesNoCode(name):
			return 0
		case intrinsic.IsTransfer(name):
			return 3
		}
		return 1
	default:
		if op.IsDebug() {
			return 0
		}
		return 1
	}
}
