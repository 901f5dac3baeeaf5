package vector

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// setUp makes all that does not change from one iteration to the next, and returns the first state.
func (e *emitter) setUp(counters map[*llvm.Value]analysis.Recurrence) state {
	first := state{e.number(0)}
	for _, a := range e.accesses {
		if a.anchor == a {
			e.bases[a] = a.Start.Build(e.Builder)
		}
	}
	for _, s := range e.steps {
		var start *llvm.Value
		switch entering, _ := analysis.Inputs(e.Loop, s.from); {
		case s.kind == fixed:
			e.values[s] = e.splat(e.cutTo(s.typ, s.from))
		case s.isFixed(): // no store of the loop touches it
			e.values[s] = e.splat(e.describeAccess(e.Load(s.typ, s.access.Start.Build(e.Builder)), s.access))
		case s.kind == counter:
			r := counters[s.from]
			gain := r.Step.Resized(s.typ.Bits())
			each := gain.Build(e.Builder)
			if !analysis.NeverPoison(each) { // the first lane does not depend on it
				each = e.Freeze(each)
			}
			start = e.Binary(llvm.Mul, e.splat(each), e.constants(s.typ, func(lane int) int { return lane }))
			start = e.Binary(llvm.Add, e.splat(r.Start.Resized(s.typ.Bits()).Build(e.Builder)), start)
			e.strides[s] = e.splat(gain.Scaled(int64(e.lanes)).Build(e.Builder))
		case s.kind == gathered && s.reduction.neutral() != nil:
			start = e.InsertElement(e.splat(s.reduction.neutral()), entering, e.F.Int(i32, 0))
		case s.kind == gathered, s.kind == delayed:
			start = e.splat(entering)
		}
		if start != nil {
			first, e.carried = append(first, start), append(e.carried, s)
		}
	}
	return first
}

// emitPart makes the steps once, and brings the state forward but for its count.
func (e *emitter) emitPart(s state, part int) {
	next := 1
	for _, step := range e.steps {
		if step.isFixed() {
			continue
		}
		e.Builder = e.WithLocation(step.from.Metadata("dbg"))
		var x *llvm.Value
		switch step.kind {
		case counter, gathered:
			x = s[next]
			next++
		case delayed:
			now := e.values[step.args[0]]
			x, s[next] = e.shuffle(s[next], now, func(lane int) int { return e.lanes - 1 + lane }), now
			next++
		case loaded:
			x = e.load(step.access, s[0], part*e.lanes)
		case stored:
			e.store(e.values[step.args[0]], step.access, s[0], part*e.lanes)
		case computed:
			x = e.computed(step).AddFlags(step.flags)
		}
		e.values[step] = x
	}
	for i, step := range e.carried {
		switch step.kind {
		case counter:
			s[i+1] = e.Binary(llvm.Add, s[i+1], e.strides[step])
		case gathered:
			s[i+1] = e.values[step.next]
		}
	}
}

func (e *emitter) computed(s *step) *llvm.Value {
	var args []*llvm.Value
	for _, arg := range s.args {
		args = append(args, e.values[arg])
	}
	switch op := s.op; {
	case op.IsBinary():
		return e.Binary(op, args[0], args[1])
	case op.IsCast():
		return e.Cast(op, args[0], e.vectorOf(s.typ))
	case op == llvm.ICmp:
		return e.ICmp(s.from.Predicate(), args[0], args[1])
	case op == llvm.FCmp:
		return e.FCmp(s.from.Predicate(), args[0], args[1])
	case op == llvm.Select:
		return e.Select(args[0], args[1], args[2])
	case op == llvm.FNeg:
		return e.FNeg(args[0])
	case op == llvm.Freeze:
		return e.Freeze(args[0])
	}
	for i := len(args); i < s.from.NumArgs(); i++ {
		args = append(args, s.from.Arg(i))
	}
	return e.Call(e.Module.Intrinsic(s.from.Intrinsic(), e.vectorOf(s.typ)), args...)
}

// load reads the elements of the old iterations from done + first on.
func (e *emitter) load(a *access, done *llvm.Value, first int) *llvm.Value {
	if !a.hasGaps() {
		return e.inOrderOf(a, e.describeAccess(e.Load(e.vectorOf(a.typ), e.lowestAddress(a, done, first)), a))
	}
	x := e.F.Poison(e.vectorOf(a.typ))
	for i := range e.lanes {
		x = e.InsertElement(x, e.describeAccess(e.Load(a.typ, e.address(a, done, first+i)), a), e.F.Int(i32, uint64(i)))
	}
	return x
}

func (e *emitter) store(x *llvm.Value, a *access, done *llvm.Value, first int) {
	if !a.hasGaps() {
		e.describeAccess(e.Store(e.inOrderOf(a, x), e.lowestAddress(a, done, first)), a)
		return
	}
	for i := range e.lanes {
		e.describeAccess(e.Store(e.lane(x, i), e.address(a, done, first+i)), a)
	}
}

func (e *emitter) lowestAddress(a *access, done *llvm.Value, first int) *llvm.Value {
	if a.Stride < 0 {
		first += e.lanes - 1
	}
	return e.address(a, done, first)
}

// address returns that of the old iteration done + later. Accesses with one anchor share all but a constant.
func (e *emitter) address(a *access, done *llvm.Value, later int) *llvm.Value {
	address := e.GEP(i8, e.bases[a.anchor], e.Binary(llvm.Mul, done, e.number(a.Stride)))
	if offset := a.offset + int64(later)*a.Stride; offset != 0 {
		return e.GEP(i8, address, e.number(offset))
	}
	return address
}

// describeAccess claims of a new access what the old one did, unless that may not have run.
func (e *emitter) describeAccess(v *llvm.Value, a *access) *llvm.Value {
	if !e.AlwaysRuns(a.instr) {
		v.SetAlign(1)
		return v
	}
	v.SetAlign(effects.AlignOf(a.instr))
	v.CopyMetadata("tbaa", a.instr)
	return v
}

func (e *emitter) inOrderOf(a *access, x *llvm.Value) *llvm.Value {
	if a.Stride > 0 {
		return x
	}
	return e.shuffle(x, x, func(lane int) int { return e.lanes - 1 - lane })
}

var i8, i32 = llvm.IntType(8), llvm.IntType(32)

func (e *emitter) vectorOf(t *llvm.Type) *llvm.Type { return e.Module.VectorType(t, e.lanes) }

func (e *emitter) cutTo(t *llvm.Type, x *llvm.Value) *llvm.Value {
	switch {
	case x.Type() == t:
		return x
	case x.Op() == llvm.ConstInt:
		return fold.Cast(e.F, llvm.Trunc, x, t)
	}
	return e.Cast(llvm.Trunc, x, t)
}

func (e *emitter) constants(t *llvm.Type, of func(lane int) int) *llvm.Value {
	lanes := make([]*llvm.Value, e.lanes)
	for i := range lanes {
		lanes[i] = e.F.Int(t, uint64(of(i)))
	}
	return e.F.Const(e.vectorOf(t).Aggregate(lanes...))
}

func (e *emitter) splat(x *llvm.Value) *llvm.Value {
	t := e.vectorOf(x.Type())
	if x.Op() == llvm.ConstInt || x.FloatBits() != nil {
		return e.F.Const(t.Splat(x))
	}
	first := e.InsertElement(e.F.Poison(t), x, e.F.Int(i32, 0))
	return e.shuffle(first, e.F.Poison(t), func(int) int { return 0 })
}

// shuffle numbers the lanes of y after those of x.
func (e *emitter) shuffle(x, y *llvm.Value, source func(lane int) int) *llvm.Value {
	return e.ShuffleVector(x, y, e.constants(i32, source))
}

func (e *emitter) lane(x *llvm.Value, i int) *llvm.Value {
	return e.ExtractElement(x, e.F.Int(i32, uint64(i)))
}
