package memory

import (
	"cmp"
	"slices"
	"sort"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A part is a stretch of an alloca that gets an alloca of its own.
//
// An alloca is cut wherever an access begins or ends, and a wider access is put
// together from the parts. No part is ever packed into a wider one, so a poison
// byte spoils only the loads that read it.
type part struct {
	start, end int64
	typ        *llvm.Type // as a value; nil if it stays in memory
	read       bool
	written    bool
	alloca     *llvm.Value // nil if no value ever passes through it
}

// The most parts that one load or store is put together from, and that the copies
// and fills of an alloca may become for each of its accesses.
const (
	maxPartsOfValue   = 16
	maxPartsPerAccess = 16
	// A part that an access gains becomes an address, a load and a store, so it costs more than a phi entry.
	costOfPart = 2
)

// A cutter divides an alloca into parts.
type cutter struct {
	layout *llvm.DataLayout
	cuts   []int64
	parts  []part

	// Without a budget, n fields that are copied through n allocas would take n² steps.
	budget work.Budget
}

// cut reports whether cutting is worth while. It sorts the accesses, of which none is of an aggregate.
func (c *cutter) cut(u *allocaUse) bool {
	slices.SortStableFunc(u.accesses, func(a, b access) int { return cmp.Compare(a.start, b.start) })
	c.cuts, c.parts = append(c.cuts[:0], 0, u.size), c.parts[:0]
	for _, a := range u.accesses {
		c.cuts = append(c.cuts, a.start, a.end)
	}
	c.sortCuts()
	c.cutVectorsIntoLanes(u.accesses)
	for i, start := range c.cuts[:len(c.cuts)-1] {
		c.parts = append(c.parts, part{start: start, end: c.cuts[i+1]})
	}
	steps, maxSteps := 0, min(maxPartsPerAccess*(len(u.accesses)+4), max(int(c.budget), 0)/costOfPart+len(u.accesses))
	for _, a := range u.accesses {
		covered := c.partsOf(a)
		steps += len(covered)
		if steps > maxSteps {
			return false
		}
		for i := range covered {
			covered[i].read, covered[i].written = covered[i].read || a.reads(), covered[i].written || !a.reads()
		}
	}
	c.chooseTypes(u.accesses)
	c.joinMemory()
	freesSome := slices.ContainsFunc(c.parts, func(p part) bool { return p.typ != nil })
	if !freesSome && slices.ContainsFunc(c.parts, part.isLive) {
		return false
	}
	c.budget.Spend(costOfPart * max(steps-len(u.accesses), 0))
	return true
}

func (p *part) keepInMemory() {
	p.typ = nil
	p.read, p.written = true, true
}

func (p part) isLive() bool { return p.read && p.written }

func (c *cutter) sortCuts() {
	slices.Sort(c.cuts)
	c.cuts = slices.Compact(c.cuts)
}

// cutVectorsIntoLanes cuts each vector that is cut at all at every lane.
func (c *cutter) cutVectorsIntoLanes(accesses []access) {
	known := len(c.cuts)
	for _, a := range accesses {
		isOfVector := a.kind == typed && a.valueType().Kind() == llvm.VectorKind
		if !isOfVector || a.valueType().Len() > maxPartsOfValue || !c.isWholeBytes(a.valueType()) {
			continue
		}
		if i, _ := slices.BinarySearch(c.cuts[:known], a.start); c.cuts[i+1] < a.end {
			for at := a.start; at < a.end; at += (a.end - a.start) / int64(a.valueType().Len()) {
				c.cuts = append(c.cuts, at)
			}
		}
	}
	c.sortCuts()
}

// partsOf returns the parts that an access touches.
func (c *cutter) partsOf(a access) []part {
	first := sort.Search(len(c.parts), func(i int) bool { return c.parts[i].end > a.start })
	end := sort.Search(len(c.parts), func(i int) bool { return c.parts[i].start >= a.end })
	if a.start == a.end {
		return nil
	}
	return c.parts[first:end]
}

// isWholeBytes reports whether each bit of a t in memory is a bit of its value, and
// the same as in an integer. That is not so for i1, nor for the wide floats,
// and a huge vector has no integer of its size.
func (c *cutter) isWholeBytes(t *llvm.Type) bool {
	const maxBits = 1 << 12
	if t.Bits() > maxBits {
		return false
	}
	switch elem := t.Scalar(); elem.Kind() {
	case llvm.PointerKind:
		return t == elem && c.layout.IsIntegral(t) && c.layout.Bits(t)%8 == 0
	case llvm.FloatKind:
		return elem.Bits() <= 64
	default:
		return elem.Bits()%8 == 0
	}
}

// chooseTypes gives types to the parts of each group of loads and stores that
// overlap. If one of the group cannot be made from the parts, all stay in memory.
func (c *cutter) chooseTypes(accesses []access) {
	group, fits := access{}, true
	finish := func() {
		for i := range c.partsOf(group) {
			if p := &c.partsOf(group)[i]; !fits {
				p.keepInMemory()
			}
		}
	}
	for _, a := range accesses {
		if a.kind != typed || a.start == a.end {
			continue
		}
		if a.start >= group.end {
			finish()
			group, fits = a, true
		}
		group.end = max(group.end, a.end)
		fits = fits && c.propose(a)
	}
	finish()
	for _, a := range accesses { // bytes cannot be copied to or from what is not whole bytes
		if a.kind == typed {
			continue
		}
		for i := range c.partsOf(a) {
			if p := &c.partsOf(a)[i]; p.typ != nil && !c.isWholeBytes(p.typ) {
				p.keepInMemory()
			}
		}
	}
}

// propose offers the parts of a load or store the types that it needs, and reports whether they can serve it.
func (c *cutter) propose(a access) bool {
	t, covered := a.valueType(), c.partsOf(a)
	switch {
	case len(covered) == 1:
		return c.unify(&covered[0], t)
	case len(covered) > maxPartsOfValue, !c.isWholeBytes(t):
		return false
	case t.Kind() == llvm.PointerKind: // it must not pass through an integer
		return false
	case t.Kind() == llvm.VectorKind && len(covered) != int(t.Len()):
		return false
	}
	for i := range covered {
		p := &covered[i]
		piece := llvm.IntType(int(8 * (p.end - p.start)))
		if t.Kind() == llvm.VectorKind {
			piece = t.Scalar()
		}
		if int64(piece.Bits()) != 8*(p.end-p.start) || !c.unify(p, piece) {
			return false
		}
	}
	return true
}

// unify makes the type of a part one that a t can be converted to and back without loss.
func (c *cutter) unify(p *part, t *llvm.Type) bool {
	old := p.typ
	isPointer := func(t *llvm.Type) bool { return t.Kind() == llvm.PointerKind }
	switch {
	case old == nil || old == t:
		p.typ = t
	case !c.isWholeBytes(old) || !c.isWholeBytes(t):
		return false
	case isPointer(old) && isPointer(t):
		return old.AddrSpace() == t.AddrSpace()
	case isPointer(old) || isPointer(t):
		if isPointer(t) {
			p.typ = t
		}
		return old.Kind() != llvm.VectorKind && t.Kind() != llvm.VectorKind
	case max(old.Len(), 1)%max(t.Len(), 1) != 0 && max(t.Len(), 1)%max(old.Len(), 1) != 0:
		return false
	case t.Len() > old.Len(), t.Len() == old.Len() && t.Scalar().Kind() == llvm.IntKind:
		// The narrowest lanes keep poison apart.
		p.typ = t
	}
	return true
}

// joinMemory makes one part of neighbours that stay in memory.
func (c *cutter) joinMemory() {
	joined := c.parts[:0]
	for _, p := range c.parts {
		last := len(joined) - 1
		if last >= 0 && p.typ == nil && joined[last].typ == nil && p.isLive() && joined[last].isLive() {
			joined[last].end = p.end
		} else {
			joined = append(joined, p)
		}
	}
	c.parts = joined
}
