package vector

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/loops"
)

// An access is a load or a store that goes forward or backward by a constant step, or stays put.
type access struct {
	loops.Stream
	instr *llvm.Value
	typ   *llvm.Type
	// anchor is the first access that is always at a known distance from this one, and offset that distance.
	anchor *access
	offset int64
	// forwardedAt is how many iterations later some load takes what this store has written, or 0.
	forwardedAt int64
}

func (a *access) isStore() bool { return a.instr.Op() == llvm.Store }

// pace returns the bytes that a moves in an iteration, either way.
func (a *access) pace() int64 { return max(a.Stride, -a.Stride) }

// hasGaps reports whether a skips bytes, and so must be made lane by lane.
func (a *access) hasGaps() bool { return a.pace() > a.Size }

// distanceTo returns how many bytes ahead of a the other access is, in the direction in which a goes.
func (a *access) distanceTo(other *access) analysis.Sum {
	if a.Stride < 0 {
		return a.Start.Minus(other.Start)
	}
	return other.Start.Minus(a.Start)
}

func (a *access) movesLike(other *access) bool {
	return a.Stride == other.Stride && a.Size == other.Size
}

func (p *plan) findAccesses() (why string) {
	for _, b := range p.Blocks {
		for v := b.First(); v != nil; v = v.Next() {
			if v.Op() != llvm.Load && v.Op() != llvm.Store {
				continue
			}
			a, address := &access{instr: v, typ: v.Type()}, v.Operand(v.NumOperands()-1)
			if a.isStore() {
				a.typ = v.Operand(0).Type()
			}
			var ok bool
			switch a.Stream, ok = p.StreamOf(v); {
			case !p.isLaneType(a.typ) || a.typ.Bits() == 1 || !p.isLaneType(address.Type()) || p.isSwiftError(address):
				return "it loads or stores a type that does not suit vectors"
			case !ok || a.Stride != 0 && (a.pace() < a.Size || a.pace() > maxPace):
				return "it has an address that does not go from one element to another by a constant step"
			}
			p.findAnchor(a)
			p.accesses = append(p.accesses, a)
		}
	}
	for _, a := range p.accesses {
		switch {
		case a.isStore() && !p.isAlwaysMade(a):
			return "it stores only on a condition"
		case a.isStore() && !p.AlwaysRuns(a.instr) && p.mayBePunned(a):
			return "it stores both pointers and numbers, on a condition"
		case !p.isAlwaysMade(a) && !p.staysInside(a):
			return "it loads on a condition, from what might otherwise not be there"
		}
		p.keepsLast = p.keepsLast || a.isStore() && a.Stride == 0
	}
	return ""
}

// isSwiftError reports whether an address is one that may only be loaded from and stored to, and so not be checked.
func (p *plan) isSwiftError(address *llvm.Value) bool {
	return address.Flags()&llvm.SwiftError != 0 || address.Op() == llvm.Param && p.F.Symbol().ParamAttrs(address.ID()).Has("swifterror")
}

// mayBePunned reports whether the elements of a may be pointers to one access and numbers to another.
// A pointer that is written back as a number no longer leads to its object.
func (p *plan) mayBePunned(a *access) bool {
	return slices.ContainsFunc(p.accesses, func(other *access) bool {
		return a.movesLike(other) && (a.typ.Kind() == llvm.PointerKind) != (other.typ.Kind() == llvm.PointerKind)
	})
}

// maxPace keeps the products of strides from overflowing.
const maxPace = 1 << 20

func (p *plan) findAnchor(a *access) {
	a.anchor = a
	for _, other := range p.accesses {
		offset, ok := a.Start.Minus(other.Start).Constant()
		if ok && a.Stride == other.Stride && memory.Accessed(a.instr).Origin() == memory.Accessed(other.instr).Origin() {
			a.anchor, a.offset = other, offset
			return
		}
	}
}

// isAlwaysMade reports whether every iteration touches the element that a may: for a store, by storing.
// Then no lane can fault, or write where another thread might.
func (p *plan) isAlwaysMade(a *access) bool {
	if p.AlwaysRuns(a.instr) {
		return true
	}
	makes := map[*llvm.Block]bool{}
	for _, other := range p.accesses {
		if other.anchor == a.anchor && other.offset == a.offset && other.Size == a.Size && (other.isStore() || !a.isStore()) {
			makes[other.instr.Block()] = true
		}
	}
	return p.isOnEveryPath(func(b *llvm.Block) bool { return makes[b] })
}

// staysInside reports whether all that a load could read lies within one variable.
func (p *plan) staysInside(a *access) bool {
	origin := p.Ever(a.instr).Origin()
	base, ok := p.Sum(origin)
	if !ok || base.Width() != a.Start.Width() {
		return false
	}
	backedges, isKnown := p.Backedges.Resized(64).Constant()
	first, isFixed := a.Start.Minus(base).Constant()
	size, _ := effects.Readable(p.F, origin)
	const most = 1 << 32
	if !isFixed || a.Stride != 0 && (!isKnown || backedges < 0 || backedges > most) || first < 0 || first > most {
		return false
	}
	last := first + a.Stride*backedges
	return last >= 0 && uint64(max(first, last)+a.Size) <= size
}

// A check fails if its offset, as an unsigned number, is below its limit and the bytes of so many elements for each lane.
type check struct {
	offset, limit analysis.Sum
	eachLane      int64
}

// maxChecks bounds the code before the loop.
const maxChecks = 16

// findDependences compares each two accesses. A vector iteration makes the first for all its lanes, and then the second.
func (p *plan) findDependences() (why string) {
	p.safeLanes = maxLanes
	for i, first := range p.accesses {
		for _, second := range p.accesses[i+1:] {
			if !first.isStore() && !second.isStore() || !p.Aliases().MayAlias(p.Ever(first.instr), p.Ever(second.instr)) {
				continue
			}
			if first.movesLike(second) && first.Stride != 0 {
				p.keepInOrder(first, second)
			} else {
				p.keepApart(first, second)
			}
			switch {
			case p.safeLanes < 2:
				return "an iteration touches memory that an earlier one does, and one of them writes it"
			case len(p.checks) > maxChecks:
				return "too many of its arrays may overlap"
			}
		}
	}
	return ""
}

// keepInOrder is for two accesses that move alike. Only a second one that is ahead, by less than a vector,
// has lanes that should have come before lanes of the first.
func (p *plan) keepInOrder(first, second *access) {
	distance := first.distanceTo(second)
	ahead, isKnown := distance.Constant()
	if !isKnown {
		p.addCheck(check{distance.Offset(-1), distance.Scaled(0).Offset(-1), first.pace()})
		return
	}
	if within := max(ahead, -ahead) % first.pace(); first.Size <= within && within <= first.pace()-first.Size {
		return // each keeps to the gaps of the other
	}
	if ahead > 0 {
		p.safeLanes = int(min(int64(p.safeLanes), ahead/first.pace()))
	}
	if ahead < 0 {
		first, second, ahead = second, first, -ahead
	}
	isForwarded := second.isStore() && !first.isStore() && !first.hasGaps()
	if iterations := ahead / first.Size; isForwarded && iterations > 0 && (second.forwardedAt == 0 || iterations < second.forwardedAt) {
		second.forwardedAt = iterations
	}
}

// keepApart demands that two accesses never meet.
func (p *plan) keepApart(x, y *access) {
	xLowest, xBytes := p.extent(x)
	yLowest, yBytes := p.extent(y)
	c := check{offset: yLowest.Minus(xLowest).Plus(yBytes).Offset(-1), limit: xBytes.Plus(yBytes).Offset(-1)}
	apart, isKnown := y.Start.Minus(x.Start).Constant()
	offset, isFixed := c.offset.Constant()
	limit, isBounded := c.limit.Constant()
	switch {
	case isKnown && (apart >= x.Size && x.Stride <= 0 && y.Stride >= 0 || -apart >= y.Size && y.Stride <= 0 && x.Stride >= 0): // they part
	case isKnown && -y.Size < apart && apart < x.Size, isFixed && isBounded && uint64(offset) < uint64(limit):
		p.safeLanes = 1
	case !isFixed || !isBounded:
		p.addCheck(c)
	}
}

// extent returns the lowest address that an access ever touches, and the bytes from there.
func (p *plan) extent(a *access) (lowest, bytes analysis.Sum) {
	return p.Lowest(a.Stream), p.Backedges.Resized(a.Start.Width()).Scaled(a.pace()).Offset(a.Size)
}

// addCheck widens an old check if that nearly covers the new one, as for a[i] and a[i+1].
func (p *plan) addCheck(c check) {
	const near = 64
	for i, old := range p.checks {
		shift, isNear := c.offset.Minus(old.offset).Constant()
		growth, isAlike := c.limit.Minus(old.limit).Constant()
		if isNear && isAlike && c.eachLane == old.eachLane && -near <= shift && shift <= near && -near <= growth && growth <= near {
			// In terms of the old offset, the two rule out [0, limit) and [-shift, limit+growth-shift).
			below, above := max(shift, 0), max(growth-shift, 0)
			p.checks[i] = check{old.offset.Offset(below), old.limit.Offset(below + above), c.eachLane}
			return
		}
	}
	p.checks = append(p.checks, c)
}
