package vm

import "github.com/idom-go/idom/ssa/llvm"

// execute runs until the call above base has returned.
func (m *Machine) execute(base *frame) {
	for m.top != base {
		m.executeFrame(m.top)
	}
}

// executeFrame runs until f calls or returns. Each case that has done its step continues.
func (m *Machine) executeFrame(f *frame) {
	steps, r := f.fn.steps, f.regs
	for {
		s := &steps[f.next]
		f.next++
		if m.fuel--; m.fuel < 0 {
			m.refuel()
		}
		switch s.op {
		case opMove:
			r[s.to] = r[s.a]
			continue
		case opCompute:
			if x, y, z := &r[s.a], &r[s.b], &r[s.c]; x.flaw|y.flaw|z.flaw == 0 {
				if bits, ok := s.arith.Quick(x.Bits, y.Bits, z.Bits); ok {
					r[s.to].set(bits)
					continue
				}
			}
		case opSelect:
			if cond := &r[s.a]; cond.flaw == 0 {
				if cond.Bits != 0 {
					r[s.to] = r[s.b]
				} else {
					r[s.to] = r[s.c]
				}
				continue
			}
		case opOffset:
			if base, index := &r[s.a], &r[s.b]; base.flaw|index.flaw == 0 && base.from != nil {
				// A small step within an object breaks no flag, but for nuw if it goes back.
				i, o := Signed(index.Bits, int(s.width)), base.from.object
				address := base.Bits + uint64(i)*s.n
				isSmall := i == int64(int32(i)) && (i >= 0 || s.arith.Flags&llvm.NUW == 0)
				if isSmall && base.Bits-o.Base <= o.Size && address-o.Base <= o.Size {
					to := &r[s.to]
					to.Bits, to.from, to.flaw = address, base.from, 0
					continue
				}
			}
		case opDefined:
			if r[s.a].flaw == 0 {
				continue
			}
		case opLoad:
			if o, offset := f.plainAccess(s, &r[s.a], readOnly); o != nil && word(o.shadow[offset:], s.width) == 0 {
				r[s.to].set(word(o.data[offset:], s.width))
				continue
			}
		case opLoadPointer:
			o, offset := f.plainAccess(s, &r[s.a], readOnly)
			if o != nil && offset%8 == 0 && le.Uint64(o.shadow[offset:]) == 0 {
				to := &r[s.to]
				if to.Bits, to.flaw, to.from = le.Uint64(o.data[offset:]), 0, nil; o.pointers != nil {
					to.from = o.pointers[offset/8]
				}
				continue
			}
		case opStore:
			if o, offset := f.plainAccess(s, &r[s.a], live); o != nil && r[s.b].flaw == 0 {
				putWord(o.data[offset:], s.width, r[s.b].Bits)
				putWord(o.shadow[offset:], s.width, 0)
				m.forgetPointers(o, offset, uint64(s.width))
				continue
			}
		case opStorePointer:
			if o, offset := f.plainAccess(s, &r[s.a], live); o != nil && r[s.b].flaw == 0 && offset%8 == 0 {
				m.pointersOf(o)[offset/8] = r[s.b].from
				le.PutUint64(o.data[offset:], r[s.b].Bits)
				le.PutUint64(o.shadow[offset:], 0)
				continue
			}
		case opCheckedMove:
			if r[s.c].flaw != dormantRegister {
				r[s.to] = r[s.a]
				continue
			}
		case opJump:
			f.next = int(s.b)
			continue
		case opBranch:
			if cond := &r[s.a]; cond.flaw == 0 {
				if f.next = int(s.c); cond.Bits != 0 {
					f.next = int(s.b)
				}
				continue
			}
		case opCall:
			m.call(s.call, r)
			return
		case opReturn:
			m.ret(r[s.a:][:f.fn.result])
			return
		}
		s.careful(m, s, r)
	}
}

// plainAccess returns the place of an access that needs no more checks, or nil.
func (f *frame) plainAccess(s *step, p *Cell, atWorst state) (*Object, uint64) {
	if p.flaw != 0 || p.from == nil || p.from.loan != nil || f.limits.any {
		return nil, 0
	}
	o, address := p.from.object, p.Bits+s.n
	offset := address - o.Base
	if o.state > atWorst || offset >= o.Size || o.Size-offset < uint64(s.width) ||
		address&(s.align-1) != 0 || o.isWatched {
		return nil, 0
	}
	return o, offset
}

func word(b []byte, size uint8) uint64 {
	switch size {
	case 8:
		return le.Uint64(b)
	case 4:
		return uint64(le.Uint32(b))
	case 2:
		return uint64(le.Uint16(b))
	}
	return uint64(b[0])
}

func putWord(b []byte, size uint8, x uint64) {
	switch size {
	case 8:
		le.PutUint64(b, x)
	case 4:
		le.PutUint32(b, uint32(x))
	case 2:
		le.PutUint16(b, uint16(x))
	default:
		b[0] = byte(x)
	}
}
