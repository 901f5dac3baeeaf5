package libc

import (
	"math"
	"math/big"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// None of these sets errno.
func mathematics() map[string]function {
	doubles := map[string]function{
		"ldexp": scale, "scalbn": scale,
		"frexp": func(c call) {
			fraction, exponent := math.Frexp(c.float(0))
			c.Store(intType, c.Pointer(1), vm.Int(uint64(exponent)))
			c.returnFloat(fraction)
		},
		"modf": func(c call) {
			x := c.float(0)
			whole, fraction := math.Modf(x)
			if math.IsInf(x, 0) {
				fraction = math.Copysign(0, x)
			}
			c.Store(c.ArgType(0), c.Pointer(1), vm.Int(arith.FloatBits(whole, c.ArgType(0).Bits())))
			c.returnFloat(fraction)
		},
	}
	for name := range strings.FieldsSeq(`fabs copysign sqrt cbrt floor ceil trunc round rint nearbyint roundeven
		lround llround lrint llrint sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh
		exp exp2 exp10 expm1 log log2 log10 log1p logb erf erfc tgamma lgamma pow hypot
		fmod remainder fdim fmin fmax nextafter fma`) {
		doubles[name] = func(c call) { c.apply(arith.Math[name]) }
	}
	all := map[string]function{}
	for name, f := range doubles {
		all[name], all[name+"f"] = f, f
	}
	return all
}

func scale(c call) { c.returnFloat(math.Ldexp(c.float(0), int(max(-1e5, min(c.Int(1), 1e5))))) }

func (c call) apply(rule *arith.Rule) {
	var operands [3]arith.Number
	for i := range rule.Arity {
		x := c.float(i)
		operands[i].Bits = new(big.Int).SetUint64(arith.FloatBits(x, c.ArgType(0).Bits()))
	}
	if t := c.Result.Type; t.Kind() == llvm.IntKind || t == c.ArgType(0) {
		op := rule.At(c.ArgType(0).Bits(), min(t.Bits(), 64), 0)
		op.Choice = uint8(c.Seed % 4)
		result, _ := op.Apply(operands[0], operands[1], operands[2])
		c.Return(vm.Int(result.Bits.Uint64()))
	}
}
