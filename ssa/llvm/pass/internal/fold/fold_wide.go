package fold

import (
	"math/big"

	"github.com/idom-go/idom/ssa/llvm"
)

// signedValue reads an integer constant as two's complement.
func signedValue(c *llvm.Value) *big.Int {
	x, width := c.BigInt(), c.Type().Bits()
	if x.Bit(width-1) == 1 {
		x.Sub(x, new(big.Int).Lsh(big.NewInt(1), uint(width)))
	}
	return x
}

// foldWide is foldNarrow for any width.
func foldWide(f *llvm.Func, op llvm.Op, x, y *llvm.Value) *llvm.Value {
	a, b := x.BigInt(), y.BigInt()
	width := x.Type().Bits()
	switch op {
	case llvm.UDiv, llvm.URem:
		if b.Sign() == 0 {
			return nil
		}
	case llvm.SDiv, llvm.SRem:
		if b.Sign() == 0 || y.IsInt(-1) && int(a.TrailingZeroBits()) == width-1 && a.Sign() != 0 {
			return nil
		}
		a, b = signedValue(x), signedValue(y)
	case llvm.Shl, llvm.LShr, llvm.AShr:
		if b.Cmp(big.NewInt(int64(width))) >= 0 {
			return nil
		}
	}
	switch op {
	case llvm.Add:
		a.Add(a, b)
	case llvm.Sub:
		a.Sub(a, b)
	case llvm.Mul:
		a.Mul(a, b)
	case llvm.UDiv, llvm.SDiv:
		a.Quo(a, b)
	case llvm.URem, llvm.SRem:
		a.Rem(a, b)
	case llvm.Shl:
		a.Lsh(a, uint(b.Uint64()))
	case llvm.LShr:
		a.Rsh(a, uint(b.Uint64()))
	case llvm.AShr:
		a.Rsh(signedValue(x), uint(b.Uint64()))
	case llvm.And:
		a.And(a, b)
	case llvm.Or:
		a.Or(a, b)
	case llvm.Xor:
		a.Xor(a, b)
	default:
		return nil
	}
	return f.BigInt(x.Type(), a)
}
