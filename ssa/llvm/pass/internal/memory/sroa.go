package memory

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// SROA is the scalar replacement of aggregates. It cuts each alloca whose address
// goes nowhere into the parts that are accessed, and promotes those to values.
//
// What is only ever copied has no type yet, and may be a pointer or several small
// fields, so it stays in memory. Cutting the alloca at one end of a copy turns the
// copy into loads and stores, which give the other end its types in the next iteration.
//
//	struct { int a, b; } s;   ⇒   return x + y;
//	s.a = x; s.b = y;
//	return s.a + s.b;
//
// Every access is at a known offset, so no other can tell that the parts are no longer side by
// side.
func SROA(c *work.Context) {
	s := work.Scratch[splitter](c)
	s.Context, s.layout = c, c.Module.Layout()
	s.budget = promotionBudget(c)
	promote(c, &s.budget)
	for range maxIterations {
		s.allocas = s.allocas[:0]
		for v := c.F.Entry().First(); v != nil; v = v.Next() {
			if v.Op() == llvm.Alloca {
				s.allocas = append(s.allocas, v)
			}
		}
		if len(s.allocas) > 0 {
			c.RemoveUnreachable() // where an address may be computed from itself
		}
		if !s.splitAll() {
			return
		}
		promote(c, &s.budget)
	}
}

type splitter struct {
	*work.Context
	cutter
	use     allocaUse
	allocas []*llvm.Value
}

// splitAll reports whether there may be more to promote.
func (s *splitter) splitAll() (changed bool) {
	for len(s.allocas) > 0 {
		alloca := slice.Pop(&s.allocas)
		if alloca.Block() != nil && !s.TooCostly[alloca] && (alloca.IsPromotable() || s.split(alloca)) {
			changed = true
		}
	}
	return changed
}

func (s *splitter) split(alloca *llvm.Value) (changed bool) {
	if !s.use.find(alloca) {
		return false
	}
	if len(s.use.choices) > 0 {
		return s.loadBeforeChoosing()
	}
	if slices.ContainsFunc(s.use.accesses, isOfAggregate) {
		changed = s.splitAggregates()
		if !changed || !s.use.find(alloca) {
			return changed
		}
	}
	if s.use.copiesWithin() || !s.cut(&s.use) {
		return changed
	}
	s.makeAllocas(alloca)
	for _, a := range s.use.accesses {
		if a.kind == typed {
			s.rewriteTyped(a)
		} else {
			s.rewriteBytes(a)
		}
	}
	for _, v := range slices.Concat(s.use.markers, s.use.declares) {
		v.Erase()
	}
	for _, step := range slices.Backward(s.use.steps) {
		step.address.Erase()
	}
	s.Count(work.AllocaSplit)
	return true
}

// canCopyMarkers reports whether each new alloca may get the lifetime markers of the
// old one. To do without them is safe. Markers of the older form state a size, and
// many markers on many parts would multiply.
func (s *splitter) canCopyMarkers() bool {
	markers := s.use.markers
	return len(markers)*len(s.parts) <= maxPartsPerAccess*(len(markers)+len(s.use.accesses)) &&
		!slices.ContainsFunc(markers, func(marker *llvm.Value) bool { return marker.NumArgs() != 1 })
}

// maxDescribed is the most variables of one alloca that its parts describe, or n of each would make n² records.
const maxDescribed = 8

func (s *splitter) makeAllocas(old *llvm.Value) {
	copyMarkers := s.canCopyMarkers()
	for i := range s.parts {
		p := &s.parts[i]
		if p.typ == nil && !p.isLive() {
			continue
		}
		t := p.typ
		if t == nil {
			t = s.Module.ArrayType(llvm.IntType(8), int(p.end-p.start))
		}
		p.alloca = llvm.Before(old).AllocaIn(old.Type().AddrSpace(), t, nil)
		for kind, node := range old.Attachments() {
			if kind != "DIAssignID" { // that ties debug records to the whole
				p.alloca.SetMetadata(kind, node)
			}
		}
		for _, declare := range s.use.declares[:min(len(s.use.declares), maxDescribed)] {
			llvm.Before(declare).DbgDeclarePart(declare, p.alloca, uint64(p.start), uint64(p.end-p.start))
		}
		if p.typ != nil {
			continue
		}
		p.alloca.SetAlign(effects.AlignAt(effects.AlignOf(old), p.start))
		if copyMarkers && old.Type() == p.alloca.Type() {
			for _, marker := range s.use.markers {
				llvm.Before(marker).Clone(marker).SetOperand(1, p.alloca)
			}
		}
	}
}

// rewriteTyped makes a load or a store use the new allocas.
func (s *splitter) rewriteTyped(a access) {
	v, t := a.instr, a.valueType()
	covered := s.partsOf(a)
	b, address := llvm.Before(v), v.NumOperands()-1
	switch first := covered[0]; {
	case first.typ == nil:
		v.SetAlign(min(effects.AlignOf(v), effects.AlignAt(first.alloca.Align(), a.start-first.start)))
		v.SetOperand(address, s.addressOf(b, t, first.alloca, a.start-first.start))
		return
	case first.typ == t && len(covered) == 1 && first.alloca.Type() == v.Operand(address).Type():
		v.SetOperand(address, first.alloca)
		// The alloca may stay, if its phis cost too much.
		if align := effects.AlignOf(first.alloca); effects.AlignOf(v) > align {
			v.SetAlign(align)
		}
		return
	case v.Op() == llvm.Load:
		v.ReplaceAllUses(s.assemble(b, t, a, covered))
	default:
		s.scatter(b, v.Operand(0), a, covered)
	}
	v.Erase()
}

// shiftOf returns where a part is in the integer that an access reads or writes.
func (s *splitter) shiftOf(p part, a access) uint64 {
	if s.layout.BigEndian() {
		return uint64(8 * (a.end - p.end))
	}
	return uint64(8 * (p.start - a.start))
}

func (s *splitter) integerOf(start, end int64) *llvm.Type {
	return llvm.IntType(int(8 * (end - start)))
}

// assemble loads parts and puts a t together from them.
func (s *splitter) assemble(b llvm.Builder, t *llvm.Type, a access, covered []part) (whole *llvm.Value) {
	if len(covered) == 1 {
		return s.convert(b, b.Load(covered[0].typ, covered[0].alloca), t)
	}
	wide := s.integerOf(a.start, a.end)
	for i, p := range covered {
		piece := b.Load(p.typ, p.alloca)
		if t.Kind() == llvm.VectorKind {
			lane := s.F.Int(llvm.IntType(32), uint64(i))
			whole = b.InsertElement(cmp.Or(whole, s.F.Poison(t)), s.convert(b, piece, t.Scalar()), lane)
			continue
		}
		piece = b.Cast(llvm.ZExt, s.convert(b, piece, s.integerOf(p.start, p.end)), wide)
		if shift := s.shiftOf(p, a); shift != 0 {
			piece = b.Binary(llvm.Shl, piece, s.F.Int(wide, shift))
		}
		if whole != nil {
			piece = b.Binary(llvm.Or, whole, piece)
		}
		whole = piece
	}
	return s.convert(b, whole, t)
}

// scatter takes x apart and stores it in parts.
func (s *splitter) scatter(b llvm.Builder, x *llvm.Value, a access, covered []part) {
	isVector := x.Type().Kind() == llvm.VectorKind
	if len(covered) > 1 && !isVector {
		x = s.convert(b, x, s.integerOf(a.start, a.end))
	}
	for i, p := range covered {
		piece := x
		switch {
		case len(covered) == 1:
		case isVector:
			piece = b.ExtractElement(x, s.F.Int(llvm.IntType(32), uint64(i)))
		default:
			if shift := s.shiftOf(p, a); shift != 0 {
				piece = b.Binary(llvm.LShr, x, s.F.Int(x.Type(), shift))
			}
			piece = b.Cast(llvm.Trunc, piece, s.integerOf(p.start, p.end))
		}
		b.Store(s.convert(b, piece, p.typ), p.alloca)
	}
}

// convert returns the t that has the bits of x.
func (s *splitter) convert(b llvm.Builder, x *llvm.Value, t *llvm.Type) *llvm.Value {
	fromPointer, toPointer := x.Type().Kind() == llvm.PointerKind, t.Kind() == llvm.PointerKind
	switch {
	case x.Type() == t:
		return x
	case x.Op() == llvm.Undef:
		return s.F.Undef(t)
	case x.IsInt(0) && t.AddrSpace() == 0:
		return s.F.Zero(t)
	case fromPointer && !toPointer:
		return s.convert(b, b.Cast(llvm.PtrToInt, x, llvm.IntType(int(s.layout.Bits(t)))), t)
	case toPointer && !fromPointer:
		return b.Cast(llvm.IntToPtr, s.convert(b, x, llvm.IntType(int(s.layout.Bits(t)))), t)
	}
	return b.Cast(llvm.BitCast, x, t)
}

// addressOf returns the address of a t at an offset from base, within the same object.
func (s *splitter) addressOf(b llvm.Builder, t *llvm.Type, base *llvm.Value, offset int64) *llvm.Value {
	pointerTo := func(t *llvm.Type) *llvm.Type { return s.Module.PointerType(t, base.Type().AddrSpace()) }
	if offset != 0 {
		bytes, index := llvm.IntType(8), llvm.IntType(s.layout.IndexBits(base.Type()))
		start := s.convert(b, base, pointerTo(bytes))
		base = b.GEP(bytes, start, s.F.Int(index, uint64(offset))).AddFlags(llvm.InBounds)
	}
	return s.convert(b, base, pointerTo(t))
}
