package llvm

import (
	"slices"
	"strconv"
	"sync"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A typeTable holds the one copy of each derived type of a module, by its text.
type typeTable struct {
	mu     sync.Mutex
	byText map[string]*Type
}

// A typeMaker is one goroutine's way into a typeTable. If seen is not nil, it
// remembers types there, and so takes the lock only once for each.
type typeMaker struct {
	mod  *Module
	seen map[string]*Type
	key  []byte
}

// A shape describes a derived type that may not exist yet.
type shape struct {
	kind                       TypeKind
	scalable, variadic, packed bool
	size                       uint64
	elem                       *Type
	fields                     []*Type
	target                     *targetParams
}

func (tm *typeMaker) intern(s shape) *Type {
	tm.key = s.appendText(tm.key[:0])
	if t := tm.seen[string(tm.key)]; t != nil {
		return t
	}
	table := &tm.mod.types
	table.mu.Lock()
	t := table.byText[string(tm.key)]
	table.mu.Unlock()
	if t == nil {
		t = tm.add(s)
	}
	if tm.seen != nil {
		tm.seen[t.text] = t
	}
	return t
}

func (tm *typeMaker) add(s shape) *Type {
	t := &Type{
		mod: tm.mod, kind: s.kind, scalable: s.scalable, variadic: s.variadic, packed: s.packed, hasBody: true,
		size: s.size, elem: s.elem, fields: slices.Clone(s.fields), target: s.target, text: string(tm.key),
	}
	t.hash = hashString(t.text)
	t.untyped = tm.withoutPointees(s)
	if t.elem != nil {
		t.depth = t.elem.depth + 1
	}
	for _, field := range t.fields {
		t.depth = max(t.depth, field.depth+1)
	}

	table := &tm.mod.types
	table.mu.Lock()
	defer table.mu.Unlock()
	if first := table.byText[t.text]; first != nil {
		return first
	}
	table.byText[t.text] = t
	return t
}

// withoutPointees computes Type.untyped.
func (tm *typeMaker) withoutPointees(s shape) *Type {
	if s.kind == PointerKind && s.elem != nil {
		return tm.opaquePointer(s.size)
	}
	typed := func(t *Type) bool { return t != nil && t.untyped != nil }
	if !typed(s.elem) && !slices.ContainsFunc(s.fields, typed) {
		return nil
	}
	if s.elem != nil {
		s.elem = s.elem.withoutPointees()
	}
	fields := make([]*Type, len(s.fields))
	for i, field := range s.fields {
		fields[i] = field.withoutPointees()
	}
	s.fields = fields
	return tm.intern(s)
}

func (tm *typeMaker) opaquePointer(space uint64) *Type {
	if space == 0 {
		return ptrType
	}
	return tm.intern(shape{kind: PointerKind, size: space})
}

// pointerTo returns the type of a pointer to t in the module's dialect.
func (tm *typeMaker) pointerTo(t *Type, space uint64) *Type {
	if !tm.mod.typedPointers || t.kind == PointerKind && t.elem == nil {
		return tm.opaquePointer(space)
	}
	if space != 0 {
		return tm.intern(shape{kind: PointerKind, size: space, elem: t})
	}
	// The first pointer to be stored wins, since scalars serve every module.
	if t.pointer.Load() == nil {
		pointer := &Type{mod: t.mod, kind: PointerKind, elem: t, text: t.text + "*"}
		pointer.hash = hashString(pointer.text)
		pointer.untyped, pointer.depth = ptrType, t.depth+1
		t.pointer.CompareAndSwap(nil, pointer)
	}
	return t.pointer.Load()
}

// shapedLike returns elem, or a vector of elem if model is a vector.
func (tm *typeMaker) shapedLike(model, elem *Type) *Type {
	if model.kind != VectorKind {
		return elem
	}
	return tm.intern(shape{kind: VectorKind, size: model.size, scalable: model.scalable, elem: elem})
}

func (s *shape) appendText(b []byte) []byte {
	switch s.kind {
	case PointerKind:
		if s.elem == nil {
			return appendAddrSpace(append(b, "ptr"...), s.size)
		}
		return append(appendAddrSpace(append(b, s.elem.text...), s.size), '*')
	case ArrayKind:
		return append(s.appendSequence(append(b, '[')), ']')
	case VectorKind:
		return append(s.appendSequence(append(b, '<')), '>')
	case FuncKind:
		return append(s.appendFields(append(append(b, s.elem.text...), " ("...)), ')')
	case StructKind:
		opening, closing := structBrackets(len(s.fields), s.packed)
		return append(s.appendFields(append(b, opening...)), closing...)
	}
	return s.target.appendText(b)
}

func structBrackets(fields int, packed bool) (opening, closing string) {
	switch {
	case packed && fields == 0:
		return "<{", "}>"
	case packed:
		return "<{ ", " }>"
	case fields == 0:
		return "{", "}"
	}
	return "{ ", " }"
}

func (t *targetParams) appendText(b []byte) []byte {
	b = append(b, "target("+spell.Quote(t.name)...)
	for _, param := range t.types {
		b = append(b, ", "+param.text...)
	}
	for _, n := range t.ints {
		b = strconv.AppendUint(append(b, ", "...), uint64(n), 10)
	}
	return append(b, ')')
}

func appendAddrSpace(b []byte, space uint64) []byte {
	return append(strconv.AppendUint(append(b, " addrspace("...), space, 10), ')')
}

func (s *shape) appendSequence(b []byte) []byte {
	if s.scalable {
		b = append(b, "vscale x "...)
	}
	return append(append(strconv.AppendUint(b, s.size, 10), " x "...), s.elem.text...)
}

func (s *shape) appendFields(b []byte) []byte {
	separator := ""
	for _, field := range s.fields {
		b = append(append(b, separator...), field.text...)
		separator = ", "
	}
	if s.variadic {
		b = append(append(b, separator...), "..."...)
	}
	return b
}
