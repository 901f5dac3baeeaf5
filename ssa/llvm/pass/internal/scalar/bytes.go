package scalar

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// A byteOf is one byte of a value, counted from the least significant. Without a value it is zero.
type byteOf struct {
	value *llvm.Value
	index int
}

// A shuffle says where each byte of an integer comes from.
type shuffle struct {
	bytes  [8]byteOf
	pieces int // that the expression joins
}

// maxShuffleSteps allows for eight bytes that are each shifted, cut, extended, shifted again and joined.
const maxShuffleSteps = 48

// byteWidth returns the bytes of an integer type of at most 64 bits, or 0.
func byteWidth(t *llvm.Type) int {
	if t.Kind() != llvm.IntKind || t.Bits() > 64 || t.Bits()%8 != 0 {
		return 0
	}
	return t.Bits() / 8
}

// rejoin simplifies an integer that is put together from the bytes of others, if those move in one or two runs.
//
//	x<<24 | (x&0xff00)<<8 | (x>>8)&0xff00 | x>>24   ⇒   bswap x
//	x&0xff | (x>>8&0xff)<<8                         ⇒   x & 0xffff
//
// Each of these operations passes poison on, so the result is poison only where v was.
func (k *combiner) rejoin(v *llvm.Value) *llvm.Value {
	if byteWidth(v.Type()) < 2 || v.Operand(1).Op().IsConst() {
		return nil
	}
	if effects.HasOneUse(v) && k.firstUses(v, make([]use, 0, 1))[0].user.Op() == llvm.Or {
		return nil // the whole is looked at once
	}
	steps := maxShuffleSteps
	s := trace(v, &steps)
	if steps < 0 || s.pieces < 2 {
		return nil
	}
	runs := s.runs()
	if len(runs) == 0 || len(runs) > 2 || 2*len(runs) > s.pieces {
		return nil
	}
	result := k.move(v, runs[0])
	if len(runs) == 2 {
		result = k.made(llvm.Before(v).Binary(llvm.Or, result, k.move(v, runs[1])))
	}
	return result
}

// trace follows the bytes of v back through shifts, masks and casts, while there are steps left.
func trace(v *llvm.Value, steps *int) (s shuffle) {
	*steps--
	width := byteWidth(v.Type())
	switch op := v.Op(); {
	case *steps < 0:
		return s
	case op == llvm.Or:
		x, y := trace(v.Operand(0), steps), trace(v.Operand(1), steps)
		if x.absorb(&y) {
			return x
		}
	case op == llvm.Shl, op == llvm.LShr:
		if n, ok := v.Operand(1).Uint64(); ok && n%8 == 0 && n/8 < uint64(width) {
			x := trace(v.Operand(0), steps)
			if s.pieces = x.pieces; op == llvm.Shl {
				copy(s.bytes[n/8:width], x.bytes[:])
			} else {
				copy(s.bytes[:], x.bytes[n/8:])
			}
			return s
		}
	case op == llvm.And:
		if mask, ok := v.Operand(1).Uint64(); ok && mask == mask&0x0101010101010101*0xff {
			s = trace(v.Operand(0), steps)
			for i := range s.bytes {
				if mask>>(8*i)&1 == 0 {
					s.bytes[i] = byteOf{}
				}
			}
			return s
		}
	case (op == llvm.ZExt || op == llvm.Trunc) && byteWidth(v.Operand(0).Type()) > 0:
		s = trace(v.Operand(0), steps)
		clear(s.bytes[width:])
		return s
	case op == llvm.Call && v.Intrinsic() == intrinsic.Bswap:
		s = trace(v.Arg(0), steps)
		slices.Reverse(s.bytes[:width])
		return s
	}
	for i := range width {
		s.bytes[i] = byteOf{v, i}
	}
	s.pieces = 1
	return s
}

// absorb adds the bytes of other, or reports that both have one in some place.
func (s *shuffle) absorb(other *shuffle) bool {
	for i, b := range other.bytes {
		if b.value != nil && s.bytes[i].value != nil {
			return false
		} else if b.value != nil {
			s.bytes[i] = b
		}
	}
	s.pieces += other.pieces
	return true
}

// A run is some bytes of a value that stay neighbours.
type run struct {
	value    *llvm.Value
	from, to int // the lowest of them in the value, and in the result
	length   int
	swapped  bool
}

// runs cuts the bytes into runs. A swapped one has a length that llvm.bswap takes.
func (s *shuffle) runs() (runs []run) {
	for at := 0; at < len(s.bytes); {
		first := s.bytes[at]
		lengthWith := func(step int) (n int) {
			for at+n < len(s.bytes) && s.bytes[at+n] == (byteOf{first.value, first.index + step*n}) {
				n++
			}
			return n
		}
		r := run{value: first.value, from: first.index, to: at, length: lengthWith(1)}
		if n := lengthWith(-1); n == 2 || n == 4 || n == 8 {
			r.from, r.length, r.swapped = first.index-n+1, n, true
		}
		if r.value != nil {
			runs = append(runs, r)
		}
		at += r.length
	}
	return runs
}

// move returns a value of the type of v that has a run in its place, and zeros elsewhere.
func (k *combiner) move(v *llvm.Value, r run) *llvm.Value {
	x, at := r.value, llvm.Before(v)
	with := func(op llvm.Op, n uint64) { x = k.made(at.Binary(op, x, k.F.Int(x.Type(), n))) }
	resize := func(t *llvm.Type) {
		if t.Bits() < x.Type().Bits() {
			x = k.made(at.Cast(llvm.Trunc, x, t))
		} else if t != x.Type() {
			x = k.made(at.Cast(llvm.ZExt, x, t))
		}
	}
	if r.swapped {
		with(llvm.LShr, uint64(8*r.from))
		resize(llvm.IntType(8 * r.length))
		x, r.from = k.made(at.Call(k.Module.Intrinsic("llvm.bswap", x.Type()), x)), 0
	}
	with(llvm.LShr, uint64(8*max(r.from-r.to, 0)))
	resize(v.Type())
	with(llvm.Shl, uint64(8*max(r.to-r.from, 0)))
	with(llvm.And, (1<<(8*r.length)-1)<<(8*r.to))
	return x
}
