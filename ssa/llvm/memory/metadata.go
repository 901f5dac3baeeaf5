package memory

import (
	"maps"
	"slices"
	"sync"

	"github.com/idom-go/idom/ssa/llvm"
)

// scopesExclude reports whether the alias scopes of two accesses keep them apart.
func scopesExclude(x, y *llvm.Value) bool {
	if !x.HasMetadata("noalias") && !y.HasMetadata("noalias") {
		return false
	}
	avoids := func(access, other *llvm.Value) bool {
		return isOutside(other.Metadata("alias.scope"), access.Metadata("noalias"))
	}
	return avoids(y, x) || avoids(x, y)
}

// isOutside reports whether, in some domain, all the scopes of one access are among those that another avoids.
func isOutside(scopes, avoided llvm.MDNode) bool {
	const maxScopes = 32
	own, excluded := scopes.Fields(), avoided.Fields()
	if len(own) > maxScopes || len(excluded) > maxScopes {
		return false
	}
	allAvoided := map[llvm.MDNode]bool{} // by domain
	for _, field := range own {
		scope, _ := field.Value.(llvm.MDNode)
		domain := nodeAt(scope.Fields(), 1)
		// Front ends and inliners write a domain that names itself, and no other is believed.
		if domain.IsNil() || nodeAt(domain.Fields(), 0) != domain {
			return false
		}
		soFar, seen := allAvoided[domain]
		allAvoided[domain] = (soFar || !seen) && slices.Contains(excluded, field)
	}
	return slices.Contains(slices.Collect(maps.Values(allAvoided)), true)
}

func nodeAt(fields []llvm.MDField, i int) (n llvm.MDNode) {
	if i < len(fields) {
		n, _ = fields[i].Value.(llvm.MDNode)
	}
	return n
}

func numberAt(fields []llvm.MDField, i int) (n uint64, ok bool) {
	if i >= len(fields) {
		return 0, false
	}
	c, ok := fields[i].Value.(*llvm.Value)
	if !ok {
		return 0, false
	}
	return c.Uint64()
}

// typeTags is the type-based alias analysis. A tag names the outermost type through
// which a scalar is reached, and the offset of the scalar there. Following the field at
// that offset, and then each scalar type's parent, leads to a root. Two accesses
// under one root may alias only if the path of one passes where that of the other starts.
type typeTags struct {
	mu    sync.Mutex
	paths map[llvm.MDNode][]typeAt
	types map[llvm.MDNode][]llvm.MDField // decoded once, since each field of a struct has a tag
}

// A typeAt is a step of a path.
type typeAt struct {
	typ    llvm.MDNode
	name   string
	offset uint64
}

func (t *typeTags) mayAlias(x, y *llvm.Value) bool {
	if x.Op().IsCall() || y.Op().IsCall() { // the tag of a copy may be that of a whole struct
		return true
	}
	tagX, tagY := x.Metadata("tbaa"), y.Metadata("tbaa")
	if tagX == tagY || tagX.IsNil() || tagY.IsNil() {
		return true
	}
	a, b := t.pathsOf(tagX, tagY)
	if a == nil || b == nil || a[len(a)-1].typ != b[len(b)-1].typ {
		return true
	}
	return passes(a, b[0]) || passes(b, a[0])
}

// passes compares types by name, so that two descriptions of one struct, as linking may leave, still alias.
func passes(path []typeAt, start typeAt) bool {
	return slices.ContainsFunc(path, func(at typeAt) bool { return at.name == start.name && at.offset == start.offset })
}

func (t *typeTags) pathsOf(x, y llvm.MDNode) (a, b []typeAt) {
	t.mu.Lock()
	defer t.mu.Unlock()
	pathOf := func(tag llvm.MDNode) []typeAt {
		path, known := t.paths[tag]
		if !known {
			if t.paths == nil {
				t.paths, t.types = map[llvm.MDNode][]typeAt{}, map[llvm.MDNode][]llvm.MDField{}
			}
			path = t.follow(tag)
			t.paths[tag] = path
		}
		return path
	}
	return pathOf(x), pathOf(y)
}

// follow returns the path of a tag, or nil if it is not in the usual form.
func (t *typeTags) follow(tag llvm.MDNode) (path []typeAt) {
	const maxDepth = 64
	fields := tag.Fields()
	offset, ok := numberAt(fields, 2)
	at := typeAt{typ: nodeAt(fields, 0), offset: offset}
	for ok && !at.typ.IsNil() && len(path) < maxDepth {
		if t.types[at.typ] == nil {
			t.types[at.typ] = at.typ.Fields()
		}
		fields = t.types[at.typ]
		if !nodeAt(fields, 0).IsNil() { // the newer form, which has sizes
			return nil
		}
		if len(fields) > 0 {
			at.name, _ = fields[0].Value.(string)
		}
		path = append(path, at)
		if len(fields) < 2 {
			return path
		}
		// The last field that starts at or before the offset holds it. A scalar's only field is its parent.
		inner := typeAt{typ: nodeAt(fields, 1), offset: at.offset}
		for i := 1; i+1 < len(fields); i += 2 {
			if start, isNumber := numberAt(fields, i+1); isNumber && start <= at.offset {
				inner = typeAt{typ: nodeAt(fields, i), offset: at.offset - start}
			}
		}
		at = inner
	}
	return nil
}
