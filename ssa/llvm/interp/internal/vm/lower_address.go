package vm

import (
	"math"
	"math/big"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
)

// gep makes a step of each index, since the flags speak of each address on the way.
func (l *lowerer) gep(v *llvm.Value) {
	flags := v.Flags()
	if flags&llvm.InBounds != 0 {
		flags |= llvm.NUSW
	}
	for lane := range lanesOf(v.Type()) {
		to, address, t := l.lane(v, lane), l.lane(v.Operand(0), lane), v.ElemType()
		l.Charge(uint64(v.NumOperands()))
		for i := 1; i < v.NumOperands(); i++ {
			index := v.Operand(i)
			s := step{op: opOffset, to: to, a: address, arith: arith.Op{Flags: flags}, careful: offsetCarefully}
			if i > 1 && t.Kind() == llvm.StructKind {
				field := l.fieldOf(index, t)
				s.b, s.width, s.n, t = l.number(1), 64, l.Layout.Offset(t, field), t.Elem(field)
			} else {
				if i > 1 {
					t = t.Elem(0)
				}
				s.n = l.strideOf(t)
				s.b, s.width = l.index(index, lane, flags)
			}
			if s.n > math.MaxInt32 {
				s.op = opRare
			}
			if isZero := index.IsInt(0) || s.n == 0 && index.Op() == llvm.ConstInt; !isZero {
				l.emit(s)
				address = to
			}
		}
		if address != to {
			l.move(to, address, 1)
		}
	}
}

func (l *lowerer) fieldOf(index *llvm.Value, t *llvm.Type) int {
	if index.Type().Kind() == llvm.VectorKind {
		index = l.Machine.element(index, 0)
	}
	field, ok := index.Uint64()
	if !ok || field >= t.Len() {
		l.Refuse("the field %.80v", index)
	}
	return int(field)
}

// index returns an index that is no wider than a pointer, and its width.
func (l *lowerer) index(index *llvm.Value, lane int, flags llvm.Flags) (reg, uint8) {
	at, width, widest := l.lane(index, lane), l.Width(index.Type()), int(8*l.pointerSize)
	if width <= widest {
		return at, uint8(width)
	}
	keeps := flags & llvm.NUW
	if flags&llvm.NUSW != 0 {
		keeps |= llvm.NSW
	}
	narrow := l.fresh(1)
	l.compute(narrow, arith.Instructions[llvm.Trunc].At(width, widest, keeps), at)
	return narrow, uint8(widest)
}

func offsetCarefully(m *Machine, s *step, r []Cell) {
	base, index := r[s.a], r[s.b]
	if f := worst(base.flaw, r[s.b:][:1]); f.isPoison() {
		r[s.to] = Cell{flaw: f}
		return
	} else if f != 0 && (s.n != 0 || base.flaw != 0) {
		r[s.to] = blurred(0, m.addressMask, f)
		return
	}
	i := Signed(index.Bits, int(s.width))
	moved := m.Advance(base, uint64(i)*s.n)
	if why := m.brokenFlag(s.arith.Flags, base, i, s.n); why != "" {
		moved = m.Poison(why)
	}
	r[s.to] = moved
}

// brokenFlag says how a step of index*scale from base breaks the flags of a getelementptr, or returns "".
func (m *Machine) brokenFlag(flags llvm.Flags, base Cell, index int64, scale uint64) string {
	if flags&(llvm.NUSW|llvm.NUW) == 0 || index == 0 || scale == 0 {
		return ""
	}
	var offset, end, size big.Int
	offset.Mul(big.NewInt(index), size.SetUint64(scale))
	end.Add(end.SetUint64(base.Bits), &offset)
	wraps := !end.IsUint64() || end.Uint64() > m.addressMask
	if flags&llvm.InBounds != 0 {
		if base.from == nil && base.Bits == 0 {
			return "it steps from null despite inbounds"
		}
		if base.from != nil && base.from.object.state != absent {
			if o := base.from.object; base.Bits-o.Base > o.Size || wraps || end.Uint64()-o.Base > o.Size {
				return "it leaves its object despite inbounds"
			}
		}
	}
	fitsSigned := offset.IsInt64() && Signed(uint64(offset.Int64()), int(8*m.pointerSize)) == offset.Int64()
	switch {
	case flags&llvm.NUW != 0 && (index < 0 || wraps):
		return "it wraps despite nuw"
	case flags&llvm.NUSW != 0 && (wraps || !fitsSigned):
		return "it wraps despite nusw or inbounds"
	}
	return ""
}
