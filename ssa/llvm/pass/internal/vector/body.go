package vector

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
)

// A step is one instruction of the vector loop, for any number of lanes.
type step struct {
	kind  kind
	typ   *llvm.Type  // of a lane
	from  *llvm.Value // the scalar that it stands for
	op    llvm.Op     // of computed
	flags llvm.Flags
	args  []*step
	// bits is what a lane takes in a register. A truth takes as much as what was compared.
	bits int

	access    *access
	reduction *reduction
	next      *step // what a gathered step is in the iteration after
}

type kind uint8

const (
	fixed    kind = iota // the same in all lanes and iterations
	counter              // a recurrence
	gathered             // the phi of a reduction
	delayed              // its argument, one lane later
	loaded
	stored
	computed
)

// A describer turns a loop into steps, on demand: what nothing needs gets none, and what is only needed
// in part is computed in narrower lanes. The first refusal sticks, and the steps are then of no use.
type describer struct {
	*plan
	known   map[demand]*step // nil while it is in work
	masks   map[[2]*llvm.Block]*step
	refusal string
}

// A demand is for the low bits of an integer, or else for a whole value.
type demand struct {
	value *llvm.Value
	typ   *llvm.Type
}

func (p *plan) describeBody() (why string) {
	d := describer{plan: p, known: map[demand]*step{}, masks: map[[2]*llvm.Block]*step{}}
	for _, a := range p.accesses {
		switch {
		case !a.isStore():
			d.known[demand{a.instr, a.typ}] = d.load(a)
		case a.Stride != 0: // and otherwise only the last iteration counts
			d.store(a)
		}
	}
	for _, r := range p.reductions {
		d.whole(r.phi).next = d.whole(r.next)
	}
	if !slices.ContainsFunc(p.steps, func(s *step) bool { return s.kind == stored || s.kind == gathered }) {
		return "it neither fills an array nor gathers a total"
	}
	for phi := range p.Blocks[0].Phis() { // the old loop needs to know where to go on
		if _, isCounter := p.Recurrence(p.Loop, phi); !isCounter {
			d.whole(phi)
		}
	}
	return d.refusal
}

func (d *describer) refuse(why string, t *llvm.Type) *step {
	d.refusal = cmp.Or(d.refusal, why)
	return &step{typ: t}
}

func (d *describer) add(s *step) *step {
	if !d.isLaneType(s.typ) {
		return d.refuse("it computes with a type that does not suit vectors", s.typ)
	}
	if s.bits = int(d.Module.Layout().Bits(s.typ)); s.bits == 1 {
		s.bits = 8
		for _, arg := range s.args {
			s.bits = max(s.bits, arg.bits)
		}
	}
	d.steps = append(d.steps, s)
	return s
}

func (d *describer) compute(from *llvm.Value, op llvm.Op, t *llvm.Type, args ...*step) *step {
	return d.add(&step{kind: computed, from: from, op: op, typ: t, args: args})
}

func (d *describer) load(a *access) *step {
	return d.add(&step{kind: loaded, from: a.instr, typ: a.typ, access: a})
}

// store writes back what is there in the lanes that would not have made it. Some other store will, or has.
func (d *describer) store(a *access) {
	x := d.whole(a.instr.Operand(0))
	if mask := d.maskOf(a.instr.Block(), d.Blocks[0]); mask != nil {
		x = d.compute(a.instr, llvm.Select, a.typ, mask, x, d.load(a))
	}
	d.add(&step{kind: stored, from: a.instr, typ: a.typ, access: a, args: []*step{x}})
}

func (d *describer) whole(v *llvm.Value) *step { return d.part(v, v.Type()) }

// part returns v, cut to the type t.
func (d *describer) part(v *llvm.Value, t *llvm.Type) *step {
	s, isKnown := d.known[demand{v, t}]
	switch {
	case isKnown && s == nil:
		return d.refuse("each iteration needs a value that the one before has computed from its own", t)
	case !isKnown:
		d.known[demand{v, t}] = nil
		s = d.describe(v, t)
		d.known[demand{v, t}] = s
	}
	return s
}

func (d *describer) describe(v *llvm.Value, t *llvm.Type) *step {
	isWhole := t == v.Type()
	switch op := v.Op(); {
	case analysis.IsInvariant(d.Loop, v):
		return d.add(&step{kind: fixed, from: v, typ: t})
	case op == llvm.Phi && v.Block() == d.Blocks[0]:
		return d.headerPhi(v, t)
	case op == llvm.Phi:
		return d.join(v, t)
	case op == llvm.Select:
		return d.keepingFlags(d.compute(v, op, t, d.whole(v.Operand(0)), d.part(v.Operand(1), t), d.part(v.Operand(2), t)))
	case op == llvm.Trunc, (op == llvm.ZExt || op == llvm.SExt) && t.Bits() <= v.Operand(0).Type().Bits():
		return d.part(v.Operand(0), t)
	case op == llvm.ZExt, op == llvm.SExt:
		return d.compute(v, op, t, d.whole(v.Operand(0)))
	case op == llvm.ICmp:
		narrow := d.typeToCompare(v)
		return d.compute(v, op, t, d.part(v.Operand(0), narrow), d.part(v.Operand(1), narrow))
	case !isWhole:
		return d.narrowed(v, t)
	case op == llvm.Load: // those before the present access are known
		return d.refuse("it uses a value of the iteration before, ahead of the load that makes it", t)
	case op == llvm.Call:
		s := &step{kind: computed, from: v, op: op, typ: t}
		for i := range v.NumArgs() {
			if i == 0 || !slices.Contains(withPoisonFlag, v.Intrinsic()) {
				s.args = append(s.args, d.whole(v.Arg(i)))
			}
		}
		return d.keepingFlags(d.add(s))
	case op.IsBinary(), op == llvm.FCmp:
		return d.keepingFlags(d.compute(v, op, t, d.whole(v.Operand(0)), d.whole(v.Operand(1))))
	case op.IsCast(), op == llvm.FNeg, op == llvm.Freeze:
		return d.keepingFlags(d.compute(v, op, t, d.whole(v.Operand(0))))
	}
	return d.refuse("it computes addresses or aggregates as data", t)
}

// withPoisonFlag has the intrinsics whose second argument is a constant that says what is poison. It stays a scalar.
var withPoisonFlag = []string{"abs", "ctlz", "cttz"}

func (d *describer) keepingFlags(s *step) *step {
	if s.from != nil && s.typ == s.from.Type() {
		s.flags = s.from.Flags() & llvm.Droppable
	}
	for _, r := range d.reductions {
		if r.has(s.from) {
			s.flags &^= r.lostFlags()
		}
	}
	return s
}

func (d *describer) headerPhi(phi *llvm.Value, t *llvm.Type) *step {
	_, isCounter := d.Recurrence(d.Loop, phi)
	switch {
	case isCounter && t.Kind() == llvm.PointerKind:
		return d.refuse("it computes addresses or aggregates as data", t)
	case isCounter:
		return d.add(&step{kind: counter, from: phi, typ: t})
	case t != phi.Type():
		return d.compute(phi, llvm.Trunc, t, d.whole(phi))
	}
	for _, r := range d.reductions {
		if r.phi == phi {
			return d.add(&step{kind: gathered, from: phi, typ: t, reduction: r})
		}
	}
	_, next := analysis.Inputs(d.Loop, phi)
	return d.add(&step{kind: delayed, from: phi, typ: t, args: []*step{d.whole(next)}})
}

// narrowed knows that the low bits of most results depend only on the low bits of the operands.
func (d *describer) narrowed(v *llvm.Value, t *llvm.Type) *step {
	switch op := v.Op(); op {
	case llvm.Add, llvm.Sub, llvm.Mul, llvm.And, llvm.Or, llvm.Xor:
		return d.compute(v, op, t, d.part(v.Operand(0), t), d.part(v.Operand(1), t))
	case llvm.Shl, llvm.LShr, llvm.AShr:
		by, isConstant := v.Operand(1).Uint64()
		if !isConstant || by >= uint64(v.Type().Bits()) {
			break
		}
		needed := t.Bits() + int(by)
		if op == llvm.Shl {
			needed = max(t.Bits(), int(by)+1)
		}
		if wide := laneFor(needed); wide.Bits() < v.Type().Bits() {
			return d.cut(v, d.compute(v, op, wide, d.part(v.Operand(0), wide), d.part(v.Operand(1), wide)), t)
		}
	}
	return d.cut(v, d.whole(v), t)
}

func (d *describer) cut(v *llvm.Value, s *step, t *llvm.Type) *step {
	if s.typ == t {
		return s
	}
	return d.compute(v, llvm.Trunc, t, s)
}

func laneFor(width int) *llvm.Type { return llvm.IntType(max(8, 1<<bits.Len(uint(width-1)))) }

// typeToCompare returns the narrowest type in which both sides keep their order. Where that rests on
// the branches before the comparison, its result is not used in the lanes that went another way.
func (d *describer) typeToCompare(v *llvm.Value) *llvm.Type {
	x, y := v.Operand(0), v.Operand(1)
	if !analysis.HasRange(x) || slices.ContainsFunc(d.reductions, func(r *reduction) bool { return r.has(v) }) {
		return x.Type()
	}
	a, b := d.RangeAt(x, v.Block()), d.RangeAt(y, v.Block())
	width := 1 + bits.Len64(uint64(max(a.Most, b.Most, ^a.Least, ^b.Least)))
	if !order.IsSigned(v.Predicate()) {
		width = min(width, max(1, bits.Len64(max(a.Max, b.Max))))
	}
	if t := laneFor(width); !a.IsEmpty() && !b.IsEmpty() && t.Bits() < x.Type().Bits() {
		return t
	}
	return x.Type()
}
