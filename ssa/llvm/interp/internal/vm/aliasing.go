package vm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// A Suspicion says how hard to look for accesses that break the metadata on aliasing. That is slow, and it
// may find fault with a sound program. So it only serves to doubt an input before a pass is blamed.
type Suspicion uint8

// The suspicions.
const (
	Trusting Suspicion = iota
	OfTypes            // a read whose !tbaa rules out the latest write
	OfAll              // any two accesses that !tbaa, !noalias or !invariant.load keep apart, however far between
)

// An accessed is one byte.
type accessed struct {
	object *Object
	offset uint64
}

func (m *Machine) checkAliasing(o *Object, offset, size uint64, how access) {
	const entrySize = 64
	v := m.current()
	if m.latest == nil {
		m.latest = map[accessed][2]*llvm.Value{}
	}
	for i := range size {
		latest, isKnown := m.latest[accessed{o, offset + i}]
		if !isKnown {
			m.Hold(entrySize)
		}
		conflicts := (how == read || m.Suspicion == OfAll) && m.keptApart(v, latest[write])
		if conflicts || how == write && m.Suspicion == OfAll && m.keptApart(v, latest[read]) {
			m.Stopf(Undefined, "two accesses of %v that metadata keeps apart", o)
		}
		latest[how] = v
		m.latest[accessed{o, offset + i}] = latest
	}
}

func (m *Machine) keptApart(a, b *llvm.Value) bool {
	if a == nil || b == nil {
		return false
	}
	if typesDiffer(a.Metadata("tbaa"), b.Metadata("tbaa")) {
		return true
	}
	rulesOut := func(a, b *llvm.Value) bool {
		excluded := a.Metadata("noalias").Fields()
		isExcluded := func(scope llvm.MDField) bool { return slices.Contains(excluded, scope) }
		isInvariant := a.HasMetadata("invariant.load") || a.HasMetadata("invariant.group")
		return isInvariant || slices.ContainsFunc(b.Metadata("alias.scope").Fields(), isExcluded)
	}
	return m.Suspicion == OfAll && (rulesOut(a, b) || rulesOut(b, a))
}

// A typedPlace is an offset in a type of TBAA.
type typedPlace struct {
	typ    llvm.MDNode
	offset uint64
}

// typesDiffer reports whether two tags share a root, and neither is on the other's way there.
func typesDiffer(a, b llvm.MDNode) bool {
	if a == b {
		return false
	}
	wayA, wayB := wayToRoot(a), wayToRoot(b)
	if len(wayA) == 0 || len(wayB) == 0 || wayA[len(wayA)-1].typ != wayB[len(wayB)-1].typ {
		return false
	}
	return !slices.Contains(wayA, wayB[0]) && !slices.Contains(wayB, wayA[0])
}

// wayToRoot goes from a tag's base type through the fields that hold its offset, and on through the scalar's parents.
func wayToRoot(tag llvm.MDNode) (way []typedPlace) {
	const longest = 100
	fields := tag.Fields()
	if len(fields) < 3 {
		return nil
	}
	base, _ := fields[0].Value.(llvm.MDNode)
	for at := (typedPlace{base, numberIn(fields[2])}); !at.typ.IsNil() && len(way) < longest; {
		way = append(way, at)
		var next typedPlace
		for members := at.typ.Fields(); len(members) > 1; members = members[min(2, len(members)-1):] {
			start := uint64(0)
			if len(members) > 2 {
				start = numberIn(members[2])
			}
			if member, ok := members[1].Value.(llvm.MDNode); ok && start <= at.offset {
				next = typedPlace{member, at.offset - start}
			}
		}
		at = next
	}
	return way
}

func numberIn(field llvm.MDField) (n uint64) {
	if c, ok := field.Value.(*llvm.Value); ok {
		n, _ = c.Uint64()
	}
	return n
}
