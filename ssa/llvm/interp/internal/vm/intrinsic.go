package vm

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
)

// intrinsic lowers a call of an intrinsic that needs no frame, and reports whether it has.
// For one that needs a frame, it gives the site its callee.
func (l *lowerer) intrinsic(v *llvm.Value, site *callSite) bool {
	name := intrinsicName(v)
	if name == "" {
		return false
	}
	l.expect(v.MatchesCallee() && v.Op() == llvm.Call)
	if native := nativeIntrinsics[name]; native != nil {
		site.known = &function{name: "@llvm." + name, typ: v.Callee().Symbol().Type(), native: native}
		return false
	}
	if !l.arithmeticIntrinsic(v, name) && !l.hint(v, name) {
		l.Refuse("the intrinsic %v", v.Callee())
	}
	return true
}

// intrinsicName is Value.Intrinsic, also for those that the model does not know.
func intrinsicName(v *llvm.Value) string {
	name, ok := strings.CutPrefix(v.CalleeName(), "llvm.")
	if !ok || v.Intrinsic() != "" {
		return v.Intrinsic()
	}
	for {
		dot := strings.LastIndexByte(name, '.')
		if dot < 0 || !strings.ContainsAny(name[dot:], "0123456789") {
			return name
		}
		name = name[:dot]
	}
}

// expect is for the types of an intrinsic that the verifier does not know.
func (l *lowerer) expect(isWellFormed bool) {
	if !isWellFormed {
		l.Refuse("this form of %v", l.at.Callee())
	}
}

func (l *lowerer) arithmeticIntrinsic(v *llvm.Value, name string) bool {
	args, flags := v.CallSite().Args, v.Flags()&llvm.FastMath
	if operation, ok := strings.CutPrefix(name, "vector.reduce."); ok && reductions[operation] != nil {
		l.reduce(v, reductions[operation], args)
		return true
	}
	switch {
	case arith.Intrinsics[name] != nil:
		if rule := arith.Intrinsics[name]; len(args) > rule.Arity && args[rule.Arity].IsInt(1) {
			flags = arith.EdgeIsPoison
		}
		l.laneByLane(v, arith.Intrinsics[name], flags, args...)
	case arith.Math[name] != nil:
		l.expect(len(args) > 0 && lanesOf(args[0].Type()) == lanesOf(v.Type()))
		isAlike := !slices.ContainsFunc(args, func(arg *llvm.Value) bool { return arg.Type() != v.Type() })
		isFloat := v.Type().Scalar().Kind() == llvm.FloatKind
		l.expect(v.Intrinsic() != "" || isAlike && isFloat && len(args) == arith.Math[name].Arity)
		l.laneByLane(v, arith.Math[name], flags, args...)
	case arith.Scaled[name] != nil:
		l.expect(args[1].Type().Kind() == llvm.IntKind || lanesOf(args[1].Type()) == lanesOf(v.Type()))
		width, exponent := l.numberWidth(v.Type()), l.fresh(1)
		toFloat := arith.Instructions[llvm.SIToFP].At(l.Width(args[1].Type()), width, 0)
		for i := range lanesOf(v.Type()) {
			l.compute(exponent, toFloat, l.lane(args[1], i))
			l.compute(l.lane(v, i), arith.Scaled[name].At(width, width, flags), l.lane(args[0], i), exponent)
		}
	case arith.CheckedIntrinsics[name].Result != nil:
		checked, t := arith.CheckedIntrinsics[name], args[0].Type()
		width, each, overflows := l.Width(t), l.Cells(t.Scalar()), l.reg(v)+reg(l.Cells(t))
		for i := range lanesOf(t) {
			x, y := l.lane(args[0], i), l.lane(args[1], i)
			l.compute(l.reg(v)+reg(i*each), checked.Result.At(width, width, 0), x, y)
			l.compute(overflows+reg(i), checked.Overflows.At(width, 1, checked.Flag), x, y)
		}
	case arith.Pairs[name][0] != nil:
		l.pair(v, arith.Pairs[name], args)
	case name == "is.fpclass":
		classes, _ := args[1].Uint64()
		l.laneByLane(v, arith.InClasses(classes), 0, args[0])
	case name == "ptrmask" && v.Type().Kind() == llvm.PointerKind:
		to, p, mask := l.reg(v), l.reg(args[0]), l.reg(args[1])
		l.rare(func(_ *Machine, r []Cell) {
			if r[to] = r[p]; r[p].flaw|r[mask].flaw != 0 {
				r[to] = Cell{flaw: worst(r[p].flaw, r[mask:][:1]) &^ 1}
			}
			r[to].Bits &= r[mask].Bits
		})
	default:
		return false
	}
	return true
}

// pair lowers an intrinsic that makes a struct of two results from one float.
func (l *lowerer) pair(v *llvm.Value, rules [2]*arith.Rule, args []*llvm.Value) {
	l.expect(len(args) == 1 && v.Type().Kind() == llvm.StructKind && v.Type().Len() == 2)
	x, to := args[0], l.reg(v)
	l.expect(x.Type().Scalar().Kind() == llvm.FloatKind)
	for i, t := range v.Type().Fields() {
		if rules[i] == arith.Exponent {
			l.expect(t.Scalar().Kind() == llvm.IntKind && lanesOf(t) == lanesOf(x.Type()))
		} else {
			l.expect(t == x.Type())
		}
		op := rules[i].At(l.numberWidth(x.Type()), l.Width(t), v.Flags()&llvm.FastMath)
		for lane := range lanesOf(t) {
			l.compute(to, op, l.lane(x, lane))
			to += reg(l.Cells(t.Scalar()))
		}
	}
}

var reductions = map[string]*arith.Rule{
	"add": arith.Instructions[llvm.Add], "mul": arith.Instructions[llvm.Mul],
	"and": arith.Instructions[llvm.And], "or": arith.Instructions[llvm.Or], "xor": arith.Instructions[llvm.Xor],
	"smax": arith.Intrinsics["smax"], "smin": arith.Intrinsics["smin"],
	"umax": arith.Intrinsics["umax"], "umin": arith.Intrinsics["umin"],
	"fadd": arith.Instructions[llvm.FAdd], "fmul": arith.Instructions[llvm.FMul],
	"fmax": arith.Math["maxnum"], "fmin": arith.Math["minnum"],
	"fmaximum": arith.Math["maximum"], "fminimum": arith.Math["minimum"],
}

// reduce goes from the first lane to the last. A sum or a product of floats has a start before the vector.
func (l *lowerer) reduce(v *llvm.Value, rule *arith.Rule, args []*llvm.Value) {
	l.expect(len(args) == 1 || len(args) == 2 && args[0].Type() == v.Type())
	to, vector, width := l.reg(v), args[len(args)-1], l.numberWidth(v.Type())
	l.expect(vector.Type().Scalar() == v.Type() && (v.Intrinsic() != "" || v.Type().Kind() == llvm.FloatKind))
	l.move(to, l.lane(args[0], 0), l.Cells(v.Type()))
	for i := 2 - len(args); i < lanesOf(vector.Type()); i++ {
		l.compute(to, rule.At(width, width, v.Flags()&llvm.FastMath), to, l.lane(vector, i))
	}
}

// hint lowers the intrinsics that speak to the optimiser.
func (l *lowerer) hint(v *llvm.Value, name string) bool {
	switch name {
	case "lifetime.start", "lifetime.end":
		l.setLifetime(v.Arg(v.NumArgs()-1), name == "lifetime.start")
	case "expect", "expect.with.probability", "ssa.copy", "annotation", "ptr.annotation", "arithmetic.fence",
		"launder.invariant.group", "strip.invariant.group", "threadlocal.address":
		l.expect(v.NumArgs() > 0 && v.Arg(0).Type() == v.Type())
		l.move(l.reg(v), l.reg(v.Arg(0)), l.Cells(v.Type()))
	case "donothing", "sideeffect", "prefetch", "var.annotation", "experimental.noalias.scope.decl", "fake.use",
		"invariant.start", "invariant.end", "pseudoprobe", "va_end":
	case "assume":
		l.assume(v)
	case "is.constant": // either answer is right
		l.move(l.reg(v), l.number(l.choose()%2), 1)
	case "objectsize":
		l.objectSize(v)
	case "eh.typeid.for": // no exception has a type, and so the selector is 0
		l.move(l.reg(v), l.number(1), 1)
	default:
		return false
	}
	return true
}

func (l *lowerer) assume(v *llvm.Value) {
	cond := l.reg(v.Arg(0))
	l.rare(func(m *Machine, r []Cell) {
		if m.Defined(r[cond], "an assumption of") == 0 {
			m.Stopf(Undefined, "an assumption is false")
		}
	})
	for tag, operands := range v.Bundles() {
		p := promise{name: tag}
		if len(operands) == 2 {
			p.n, _ = operands[1].Uint64()
		}
		if len(operands) > 0 && (tag == "nonnull" || tag == "align" || tag == "noundef") {
			l.promised(operands[0], []promise{p, {name: "noundef"}}, "what is assumed")
		}
	}
}

// objectSize answers that the size is unknown, or with some seeds gives it.
func (l *lowerer) objectSize(v *llvm.Value) {
	to, p, mask := l.reg(v), l.reg(v.Arg(0)), maskOf(l.Width(v.Type()))
	unknown, tells := mask, l.choose()%2 == 1
	if v.Arg(1).IsInt(1) {
		unknown = 0
	}
	l.rare(func(m *Machine, r []Cell) {
		switch o := m.ObjectOf(r[p]); {
		case !tells:
			r[to] = Int(unknown)
		case o == nil: // any answer is right
			r[to] = Int(unknown ^ 1)
		default:
			r[to] = Int((o.Size - min(r[p].Bits-o.Base, o.Size)) & mask)
		}
	})
}
