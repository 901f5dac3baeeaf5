package rules

import (
	"testing"

	"github.com/idom-go/idom/internal/test/lleval"
	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

// An odometer goes through every sequence of choices.
type odometer struct {
	choices, limits []int
	next            int
}

func (o *odometer) choose(n int) int {
	if o.next == len(o.choices) {
		o.choices, o.limits = append(o.choices, 0), append(o.limits, n)
	}
	o.next++
	return o.choices[o.next-1]
}

func (o *odometer) advance() bool {
	o.next = 0
	for last := len(o.choices) - 1; last >= 0; last-- {
		o.choices[last]++
		if o.choices[last] < o.limits[last] {
			return true
		}
		o.choices, o.limits = o.choices[:last], o.limits[:last]
	}
	return false
}

// An instance is one expression that fits a pattern, with a choice of widths, flags and constants.
type instance struct {
	*odometer
	b        llvm.Builder
	maxWidth int
	masked   map[int]bool // the variables of which a condition asks the bits
	values   map[int]*llvm.Value
	loads    []*llvm.Value
}

// build returns nil if the choices so far do not make a well-typed expression.
func (in *instance) build(t *term, width int) *llvm.Value {
	f, typ := in.b.Block().Func(), llvm.IntType(width)
	switch t.kind {
	case literal:
		return t.constant(f, typ)
	case variable:
		return in.variable(t.variable, typ)
	}
	inner := width
	if t.op == llvm.ICmp || t.op.IsCast() {
		inner = 1 + in.choose(in.maxWidth)
	}
	if t.op == llvm.ICmp && width != 1 || t.op.IsCast() && (inner == width || inner > width != (t.op == llvm.Trunc)) {
		return nil
	}
	var args []*llvm.Value
	for i, arg := range t.args {
		if t.op == llvm.Select && i == 0 {
			args = append(args, in.build(arg, 1))
		} else {
			args = append(args, in.build(arg, inner))
		}
		if args[i] == nil {
			return nil
		}
	}
	var v *llvm.Value
	switch {
	case t.op == llvm.Select:
		v = in.b.Select(args[0], args[1], args[2])
	case t.op == llvm.ICmp:
		v = in.b.ICmp(t.pred, args[0], args[1])
	case t.op.IsCast():
		v = in.b.Cast(t.op, args[0], typ)
	default:
		v = in.b.Binary(t.op, args[0], args[1])
	}
	sets := lleval.FlagSets(t.op)
	return v.AddFlags(sets[in.choose(len(sets))])
}

func (in *instance) variable(index int, typ *llvm.Type) *llvm.Value {
	f, v := in.b.Block().Func(), in.values[index]
	constant := func() *llvm.Value { return f.Int(typ, uint64(in.choose(1<<typ.Bits()))) }
	switch {
	case v != nil && v.Type() != typ:
		return nil
	case v != nil:
	case index >= firstConstant:
		v = constant()
	default:
		v = in.b.Load(typ, f.Module().PtrType().Zero())
		in.loads = append(in.loads, v)
		if in.masked[index] {
			v = in.b.Binary(llvm.And, v, constant())
		}
	}
	in.values[index] = v
	return v
}

func TestEveryRuleAgainstTheEvaluator(t *testing.T) {
	for _, r := range all() {
		t.Run(r.text, func(t *testing.T) {
			t.Parallel()
			masked := map[int]bool{}
			for _, c := range r.conditions {
				if c.name == "zeros" {
					masked[c.args[0].variable] = true
				}
			}
			applied := 0
			for o, more := new(odometer), true; more; more = o.advance() {
				applied += checkInstance(t, r, &instance{odometer: o, maxWidth: testenv.Sample(3, 4), masked: masked, values: map[int]*llvm.Value{}})
			}
			if applied == 0 {
				t.Error("the rule never applies")
			}
		})
	}
}

// checkInstance returns 1 if the rule applied, and 0 if not.
func checkInstance(t *testing.T, r *rule, in *instance) int {
	m := llvm.NewModule("rule")
	in.b = llvm.AtEnd(m.NewFunc("f", m.FuncType(llvm.VoidType())).Entry())
	before := in.build(r.pattern, 1+in.choose(in.maxWidth))
	if before == nil {
		return 0
	}
	after := (&match{built: func(*llvm.Value) {}}).apply(r, before)
	if after == nil {
		return 0
	}
	if after.Type() != before.Type() {
		t.Fatalf("the result %s has the wrong type:\n%s", after, before.Func())
	}
	for inputs := range lleval.Inputs(in.loads) {
		if want, got := lleval.Eval(before, inputs), lleval.Eval(after, inputs); !got.Refines(want) {
			t.Fatalf("for %v, '%s' gives %+v and not %+v:\n%s", inputs, after.Text(), got, want, before.Func())
		}
	}
	return 1
}

func (t *term) uses(index int) (n int) {
	switch {
	case t.kind == variable && t.variable == index:
		return 1
	case t.name == "like":
		return t.args[1].uses(index)
	}
	for _, arg := range t.args {
		n += arg.uses(index)
	}
	return n
}

func TestNoRuleRepeatsAValue(t *testing.T) {
	for _, r := range all() {
		for index := range firstConstant {
			if r.result.uses(index) > r.pattern.uses(index) {
				t.Errorf("%s: %s may be undef, and differ at each use", r.text, variables[index])
			}
		}
	}
}

func all() (rules []*rule) {
	for _, row := range shelves() {
		for _, s := range row {
			if s != nil {
				rules = append(rules, s.all()...)
			}
		}
	}
	return rules
}
