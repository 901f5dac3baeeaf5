package linear

import (
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
)

// Build inserts the code for s. It has no flags and cannot trap. An address needs opaque pointers.
func (s Sum) Build(b llvm.Builder) *llvm.Value {
	f, t := b.Block().Func(), llvm.IntType(s.Width)
	var total *llvm.Value
	for _, subtracts := range []bool{false, true} {
		for _, term := range s.Terms {
			switch {
			case subtracts != (term.Times < 0):
			case total == nil && subtracts && s.Const != 0:
				total, s.Const = b.Binary(llvm.Sub, f.Int(t, uint64(s.Const)), term.build(b, t, -term.Times)), 0
			case total == nil:
				total = term.build(b, t, term.Times)
			case subtracts:
				total = b.Binary(llvm.Sub, total, term.build(b, t, -term.Times))
			default:
				total = b.Binary(llvm.Add, total, term.build(b, t, term.Times))
			}
		}
	}
	constant := f.Int(t, uint64(s.Const))
	switch {
	case s.Base != nil:
		return step(b, step(b, s.Base, total), constant)
	case total == nil:
		return constant
	case s.Const == 0:
		return total
	}
	return b.Binary(llvm.Add, total, constant)
}

func step(b llvm.Builder, address, bytes *llvm.Value) *llvm.Value {
	if bytes == nil || bytes.IsInt(0) {
		return address
	}
	return b.GEP(llvm.IntType(8), address, bytes)
}

func (term Term) build(b llvm.Builder, t *llvm.Type, times int64) *llvm.Value {
	f, v := b.Block().Func(), term.buildFactor(b, t)
	switch {
	case times == 1:
		return v
	case times > 0 && times&(times-1) == 0 && bits.TrailingZeros64(uint64(times)) < t.Bits():
		return b.Binary(llvm.Shl, v, f.Int(t, uint64(bits.TrailingZeros64(uint64(times)))))
	}
	return b.Binary(llvm.Mul, v, f.Int(t, uint64(times)))
}

func (term Term) buildFactor(b llvm.Builder, t *llvm.Type) *llvm.Value {
	switch term.Kind {
	case Plain, Unsigned:
		return Resize(b, term.Value, t, llvm.ZExt)
	case Signed:
		return Resize(b, term.Value, t, llvm.SExt)
	case Widened:
		return Resize(b, term.X.Build(b), t, llvm.ZExt)
	case Product:
		return b.Binary(llvm.Mul, term.X.Build(b), term.Y.Build(b))
	case Quotient:
		return b.Binary(llvm.UDiv, term.X.Build(b), term.Y.Build(b))
	}
	x, y, greater := term.X.Build(b), term.Y.Build(b), llvm.UGT
	if term.Kind == SignedMax {
		greater = llvm.SGT
	}
	return b.Select(b.ICmp(greater, x, y), x, y)
}

// Resize converts an integer or an address to the integer type t, with the given extension if that is wider.
func Resize(b llvm.Builder, x *llvm.Value, t *llvm.Type, extension llvm.Op) *llvm.Value {
	switch {
	case x.Type().Kind() == llvm.PointerKind:
		return b.Cast(llvm.PtrToInt, x, t)
	case x.Type().Bits() < t.Bits():
		return b.Cast(extension, x, t)
	case x.Type().Bits() > t.Bits():
		return b.Cast(llvm.Trunc, x, t)
	}
	return x
}
