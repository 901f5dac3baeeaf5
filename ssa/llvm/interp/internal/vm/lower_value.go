package vm

import (
	"cmp"
	"math/big"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
)

// valueInstruction lowers what only computes.
func (l *lowerer) valueInstruction(v *llvm.Value) {
	switch op := v.Op(); op {
	case llvm.ICmp, llvm.FCmp:
		l.laneByLane(v, arith.Comparisons[v.Predicate()], v.Flags(), v.Operand(0), v.Operand(1))
	case llvm.PtrToInt, llvm.PtrToAddr, llvm.IntToPtr:
		l.laneByLane(v, resizing(l.Width(v.Operand(0).Type()), l.Width(v.Type()), llvm.ZExt), 0, v.Operand(0))
	case llvm.BitCast, llvm.AddrSpaceCast:
		l.bitCast(v)
	case llvm.Select:
		l.selectLanes(v)
	case llvm.Freeze:
		l.freeze(v)
	case llvm.ExtractValue:
		l.move(l.reg(v), l.operand(v, 0)+l.pathStart(v), l.Cells(v.Type()))
	case llvm.InsertValue:
		l.move(l.reg(v), l.operand(v, 0), l.Cells(v.Type()))
		l.move(l.reg(v)+l.pathStart(v), l.operand(v, 1), l.Cells(v.Operand(1).Type()))
	case llvm.ExtractElement, llvm.InsertElement:
		l.element(v)
	case llvm.ShuffleVector:
		l.shuffle(v)
	default:
		rule := arith.Instructions[op]
		if rule == nil {
			l.Refuse("the instruction %v", op)
		}
		l.laneByLane(v, rule, v.Flags(), v.Operand(0), v.Operand(v.NumOperands()-1))
	}
}

func resizing(from, to int, extension llvm.Op) *arith.Rule {
	if to < from {
		return arith.Instructions[llvm.Trunc]
	}
	return arith.Instructions[extension]
}

// numberWidth is Width for a type that arithmetic is done in.
func (m *Machine) numberWidth(t *llvm.Type) int {
	if s := t.Scalar(); s.Kind() == llvm.FloatKind && s != llvm.FloatType() && s != llvm.DoubleType() {
		m.Refuse("arithmetic on %v", s)
	}
	m.Cells(t)
	return m.Width(t)
}

func (l *lowerer) laneByLane(v *llvm.Value, rule *arith.Rule, flags llvm.Flags, operands ...*llvm.Value) {
	op := rule.At(l.numberWidth(operands[0].Type()), l.numberWidth(v.Type()), flags)
	for i := range lanesOf(v.Type()) {
		var lanes [3]reg
		for j := range rule.Arity {
			lanes[j] = l.lane(operands[j], i)
		}
		l.compute(l.lane(v, i), op, lanes[:rule.Arity]...)
	}
}

// compute emits one operation on scalars.
func (l *lowerer) compute(to reg, op arith.Op, operands ...reg) {
	op.Choice = uint8(l.Seed % 4)
	s := step{to: to, arith: op, careful: computeCarefully, a: operands[0], b: operands[0], c: operands[0]}
	if op.Arity > 1 {
		s.b, s.c = operands[1], operands[op.Arity-1]
	}
	if op.HasQuick() {
		s.op = opCompute
	}
	l.emit(s)
}

func computeCarefully(m *Machine, s *step, r []Cell) {
	op := &s.arith
	from, to := cellsFor(op.From), r[s.to:][:cellsFor(op.To)]
	m.Charge(8 + uint64(from)*uint64(from) + uint64(len(to)))
	var operands [3]arith.Number
	var flawed flaw
	for i, at := range []reg{s.a, s.b, s.c}[:op.Arity] {
		cells := r[at:][:from]
		flawed = worst(flawed, cells)
		operands[i] = arith.Number{Bits: Join(cells, BitsOf), Undef: Join(cells, Cell.Undef)}
	}
	if flawed.isPoison() {
		if op.Divides() {
			m.checkDivisionOfPoison(op, r[s.b], operands[1])
		}
		fill(to, Cell{flaw: flawed})
		return
	}
	switch result, fault := op.Apply(operands[0], operands[1], operands[2]); {
	case fault.Undefined:
		m.Stopf(Undefined, "%s", fault.Why)
	case fault.Why != "":
		fill(to, m.Poison(fault.Why))
	default:
		Spread(to, result.Bits)
		if result.Undef.Sign() != 0 {
			undef := make([]Cell, len(to))
			Spread(undef, result.Undef)
			for i := range to {
				to[i] = blurred(to[i].Bits, undef[i].Bits, flawed)
			}
		}
	}
}

// checkDivisionOfPoison is for a division of which an operand is poison. A dividend might then be any number.
func (m *Machine) checkDivisionOfPoison(op *arith.Op, lowest Cell, divisor arith.Number) {
	if lowest.IsPoison() {
		m.Defined(lowest, "division by")
	}
	least := arith.Number{Bits: new(big.Int).Lsh(big.NewInt(1), uint(op.From-1)), Undef: new(big.Int)}
	if _, fault := op.Apply(least, divisor, arith.Number{}); fault.Undefined {
		m.Stopf(Undefined, "%s, where the dividend is poison", fault.Why)
	}
}

// checkFastMath is for a phi, a select or a call, which only pass a float on.
func (l *lowerer) checkFastMath(v *llvm.Value) {
	t := v.Type().Scalar()
	if v.Flags()&(llvm.NNaN|llvm.NInf|llvm.NSZ) != 0 && (t == llvm.FloatType() || t == llvm.DoubleType()) {
		l.laneByLane(v, arith.Same, v.Flags(), v)
	}
}

func (l *lowerer) bitCast(v *llvm.Value) {
	source := v.Operand(0)
	to, from, toCells, fromCells := l.reg(v), l.reg(source), l.Cells(v.Type()), l.Cells(source.Type())
	toWidth, fromWidth := l.Width(v.Type()), l.Width(source.Type())
	if toWidth == fromWidth {
		l.move(to, from, toCells)
		return
	}
	size := uint64(toWidth*lanesOf(v.Type())+7) / 8
	l.rare(func(m *Machine, r []Cell) {
		m.Charge(uint64(toCells + fromCells))
		whole, cells := newBytes(size), r[from:][:fromCells]
		m.pack(whole, cells, fromWidth)
		why := worst(0, cells)
		m.unpack(r[to:][:toCells], whole, toWidth, func(bool) flaw { return why })
	})
}

func (l *lowerer) selectLanes(v *llvm.Value) {
	cond, to := v.Operand(0), l.reg(v)
	ifTrue, ifFalse, cells := l.operand(v, 1), l.operand(v, 2), l.Cells(v.Type())
	for i := range reg(cells) {
		lane := int(i) / (cells / lanesOf(cond.Type()))
		l.choice(to+i, l.lane(cond, lane), ifTrue+i, ifFalse+i)
	}
	l.checkFastMath(v)
}

func (l *lowerer) choice(to, cond, ifTrue, ifFalse reg) {
	l.emit(step{op: opSelect, to: to, a: cond, b: ifTrue, c: ifFalse, careful: selectByFlaw})
}

// selectByFlaw may take either arm by an undefined condition.
func selectByFlaw(_ *Machine, s *step, r []Cell) {
	switch cond, x, y := r[s.a], r[s.b], r[s.c]; {
	case cond.IsPoison():
		r[s.to] = Cell{flaw: cond.flaw}
	case x.IsPoison():
		r[s.to] = y
	case y.IsPoison(), x == y:
		r[s.to] = x
	default:
		r[s.to] = blurred(x.Bits, x.Bits^y.Bits|x.Undef()|y.Undef(), cond.flaw)
	}
}

func (l *lowerer) freeze(v *llvm.Value) {
	to, from := l.reg(v), l.operand(v, 0)
	l.EachScalar(v.Type(), func(t *llvm.Type, cell int) {
		for left, i := l.Width(t), reg(cell); left > 0; left, i = left-64, i+1 {
			l.emit(step{to: to + i, a: from + i, n: maskOf(left), careful: freezeCell})
		}
	})
}

func freezeCell(m *Machine, s *step, r []Cell) {
	switch c := r[s.a]; {
	case c.IsDefined():
		r[s.to] = c
	case c.IsPoison():
		r[s.to] = Int(m.choose() & s.n)
	default:
		r[s.to] = Int(c.Bits | m.choose()&c.undef)
	}
}

func (l *lowerer) pathStart(v *llvm.Value) (start reg) {
	t := v.Operand(0).Type()
	for _, i := range v.Indices() {
		start, t = start+reg(l.Part(t, i)), t.Elem(i)
	}
	return start
}

// element lowers extractelement and insertelement.
func (l *lowerer) element(v *llvm.Value) {
	t, index := v.Operand(0).Type(), v.Operand(v.NumOperands()-1)
	to, vector, elem, at := l.reg(v), l.operand(v, 0), l.operand(v, 1), l.reg(index)
	each, all, indexCells, resultCells := l.Cells(t.Scalar()), l.Cells(t), l.Cells(index.Type()), l.Cells(v.Type())
	inserts := v.Op() == llvm.InsertElement
	if i, ok := index.Uint64(); ok && i < t.Len() {
		if inserts {
			l.move(to, vector, all)
			l.move(l.lane(v, int(i)), elem, each)
		} else {
			l.move(to, l.lane(v.Operand(0), int(i)), each)
		}
		return
	}
	l.rare(func(m *Machine, r []Cell) {
		m.Charge(uint64(resultCells + indexCells))
		result, i := r[to:][:resultCells], Join(r[at:][:indexCells], BitsOf)
		switch f := worst(0, r[at:][:indexCells]); {
		case f != 0:
			fill(result, Cell{flaw: f &^ 1})
		case !i.IsUint64() || i.Uint64() >= t.Len():
			fill(result, m.Poison("its index is beyond the vector"))
		case inserts:
			copy(result, r[vector:][:all])
			copy(result[int(i.Int64())*each:], r[elem:][:each])
		default:
			copy(result, r[int(vector)+int(i.Int64())*each:])
		}
	})
}

func (l *lowerer) shuffle(v *llvm.Value) {
	lanes, each := v.Operand(0).Type().Len(), l.Cells(v.Type().Scalar())
	l.reg(v)
	var poison reg
	for i := range lanesOf(v.Type()) {
		if pick, ok := l.Machine.element(v.Operand(2), i).Uint64(); ok && pick < 2*lanes {
			l.move(l.lane(v, i), l.lane(v.Operand(int(pick/lanes)), int(pick%lanes)), each)
			continue
		}
		poison = cmp.Or(poison, l.holding(Cell{flaw: l.intern(Origin{l.at, "its mask picks no lane"})}))
		for cell := range reg(each) {
			l.move(l.lane(v, i)+cell, poison, 1)
		}
	}
}
