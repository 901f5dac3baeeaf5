package vm

import (
	"cmp"
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
)

func (l *lowerer) memoryInstruction(v *llvm.Value) {
	switch v.Op() {
	case llvm.Alloca:
		l.alloca(v)
	case llvm.Load:
		if l.isPrivate[v.Operand(0)] {
			l.emit(step{op: opCheckedMove, to: l.reg(v), a: l.operand(v, 0), c: l.operand(v, 0), careful: loadDormant})
		} else {
			l.load(l.reg(v), v.Type(), l.operand(v, 0), l.alignOf(v, v.Type()))
		}
		l.checkPromises(l.reg(v), v.Type(), promisesOfMetadata(v), "the value that is loaded")
		l.countVolatile(v, v.Type(), read)
	case llvm.Store:
		t := v.Operand(0).Type()
		if l.isPrivate[v.Operand(1)] {
			alloca := l.operand(v, 1)
			l.emit(step{op: opCheckedMove, to: alloca, a: l.operand(v, 0), c: alloca, careful: storeDormant})
		} else {
			l.store(l.operand(v, 1), t, l.operand(v, 0), l.alignOf(v, t))
		}
		l.countVolatile(v, t, write)
	case llvm.GetElementPtr:
		l.gep(v)
	case llvm.CmpXchg:
		l.compareAndSwap(v)
	case llvm.AtomicRMW:
		l.readModifyWrite(v)
	case llvm.VAArg:
		to, list, t := l.reg(v), l.operand(v, 0), v.Type()
		l.rare(func(m *Machine, r []Cell) {
			state := m.readList(r[list])
			copy(r[to:], m.nextArgument(&state, t))
			m.writeList(r[list], state)
		})
	}
}

func (l *lowerer) alignOf(v *llvm.Value, t *llvm.Type) uint64 {
	l.sizeOf(t)
	return cmp.Or(v.Align(), l.Layout.Align(t))
}

func (l *lowerer) countVolatile(v *llvm.Value, t *llvm.Type, how access) {
	if v.Flags()&llvm.Volatile != 0 {
		size := l.Layout.StoreSize(t)
		l.rare(func(m *Machine, _ []Cell) { m.Volatile[how] += size })
	}
}

func (l *lowerer) alloca(v *llvm.Value) {
	to, t := l.reg(v), v.ElemType()
	startsDormant := hasLifetimeStart(v)
	if l.isPrivate[v] {
		l.setLifetime(v, !startsDormant)
		return
	}
	each, align, count := l.sizeOf(t), l.alignOf(v, t), l.number(1)
	if v.NumOperands() > 0 {
		if count = l.operand(v, 0); v.Operand(0).Type().Bits() > 64 {
			l.Refuse("a count of over 64 bits")
		}
	}
	l.rare(func(m *Machine, r []Cell) {
		high, size := bits.Mul64(each, m.Defined(r[count], "an alloca whose count is"))
		o := m.allocate(Stack, size|min(high, 1)<<63, align, v)
		if r[to] = o.Pointer(); startsDormant {
			o.state = dormant
		}
	})
}

// access returns a step for a piece of memory, with the quick opcode if that suits it.
func (l *lowerer) access(number, pointer opcode, piece *llvm.Type, offset, align uint64) step {
	s := step{n: offset, align: 1}
	if offset == 0 {
		s.align = align
	}
	switch width := l.Width(piece); {
	case l.bigEndian || piece.Kind() == llvm.VectorKind:
	case piece.Kind() == llvm.PointerKind:
		if width == 64 {
			s.op, s.width = pointer, 8
		}
	case width == 8 || width == 16 || width == 32 || width == 64:
		s.op, s.width = number, uint8(width/8)
	}
	return s
}

func (l *lowerer) load(to reg, t *llvm.Type, address reg, align uint64) {
	l.eachPiece(t, 0, 0, func(piece *llvm.Type, cell int, offset uint64) {
		s := l.access(opLoad, opLoadPointer, piece, offset, align)
		cells, width, isPointer := l.Cells(piece), l.Width(piece), piece.Kind() == llvm.PointerKind
		s.to, s.a = to+reg(cell), address
		s.careful = func(m *Machine, s *step, r []Cell) {
			m.loadPiece(r[s.to:][:cells], m.Advance(r[s.a], s.n), width, s.align, isPointer)
		}
		l.emit(s)
	})
}

func (l *lowerer) store(address reg, t *llvm.Type, from reg, align uint64) {
	if isAggregate(t) { // its padding becomes undefined
		size := l.Layout.StoreSize(t)
		l.rare(func(m *Machine, r []Cell) { m.Fill(r[address], undefinedByte, size) })
	}
	l.eachPiece(t, 0, 0, func(piece *llvm.Type, cell int, offset uint64) {
		s := l.access(opStore, opStorePointer, piece, offset, align)
		cells, width := l.Cells(piece), l.Width(piece)
		s.a, s.b = address, from+reg(cell)
		s.careful = func(m *Machine, s *step, r []Cell) {
			m.storePiece(m.Advance(r[s.a], s.n), r[s.b:][:cells], width, s.align)
		}
		l.emit(s)
	})
}
