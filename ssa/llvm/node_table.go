package llvm

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// A nodeID is the handle of a metadata node within its module, and zero is no node.
//
// A positive one is of the source. It follows from the node's number, so an instruction
// can be read and written without a look at the node. A negative one has been made
// since, or stands in place in the source. Functions make those on several goroutines,
// so their IDs are a matter of chance, and nothing may depend on them.
type nodeID int32

func (id nodeID) isNumbered() bool { return id > 0 }

// A node is a metadata node, decoded. It is never changed once it is shared: an edit makes another.
type node struct {
	kind string // such as "DILocation", or "" for a tuple
	// A value is nil, a nodeID, a string, an int64, a bool, a Keyword, a *Value, an mdString or an mdList.
	fields []MDField
	// inlinedAt is that field of a DILocation. It stands apart so that all inlined copies of one share the rest.
	inlinedAt nodeID

	distinct  bool
	malformed bool
	inPlace   bool   // it is written where it is used, and has no number
	isInput   bool   // it was read, in this module or in the one that it was copied from
	text      string // of one in place, as its input had it, or ""
}

// An mdString is !"text" outside a tuple, where a plain string has no mark.
type mdString string

// An mdList is the operands of a GenericDINode.
type mdList []MDField

// noNode is what nil and undefined nodes decode to.
var noNode = &node{malformed: true}

func newNode(kind string, fields []MDField) *node {
	n := &node{kind: kind, fields: fields}
	if kind == "DILocation" {
		isInlinedAt := func(f MDField) bool { return f.Name == "inlinedAt" && asNode(f.Value) != 0 }
		if i := slices.IndexFunc(fields, isInlinedAt); i >= 0 {
			n.inlinedAt = asNode(fields[i].Value)
			n.fields = slices.Delete(fields, i, i+1)
		}
	}
	return n
}

func asNode(value any) nodeID {
	id, _ := value.(nodeID)
	return id
}

func (n *node) isTuple() bool { return n.kind == "" && !n.malformed }

// isDebugInfo reports whether n only describes the program.
func (n *node) isDebugInfo() bool { return strings.HasPrefix(n.kind, "DI") }

// items returns all the fields. The caller must not change the slice.
func (n *node) items() []MDField {
	if n.inlinedAt == 0 {
		return n.fields
	}
	return append(slices.Clip(n.fields), MDField{"inlinedAt", n.inlinedAt})
}

// field returns the value of the field with this name, and whether there is one.
func (n *node) field(name string) (value any, ok bool) {
	if n.inlinedAt != 0 && name == "inlinedAt" {
		return n.inlinedAt, true
	}
	for _, f := range n.fields {
		if f.Name == name {
			return f.Value, true
		}
	}
	return nil, false
}

// fieldOf returns the field of n with this name if it is a T, and otherwise the zero T.
func fieldOf[T any](n *node, name string) T {
	value, _ := n.field(name)
	typed, _ := value.(T)
	return typed
}

// eachValue calls visit with the value of each field, those in a list included.
func eachValue(fields []MDField, visit func(any)) {
	for _, f := range fields {
		if list, ok := f.Value.(mdList); ok {
			eachValue(list, visit)
		} else {
			visit(f.Value)
		}
	}
}

// mapValues returns new fields, with each value replaced.
func mapValues(fields []MDField, replace func(any) any) []MDField {
	mapped := slices.Clone(fields)
	for i, f := range fields {
		if list, ok := f.Value.(mdList); ok {
			mapped[i].Value = mdList(mapValues(list, replace))
		} else {
			mapped[i].Value = replace(f.Value)
		}
	}
	return mapped
}

// A nodeTable holds the metadata of a module.
type nodeTable struct {
	// The index of the source, which is read-only once the skim is over.
	starts      []int32          // by ID: where the body of a node begins, negated if it is distinct
	farStarts   map[nodeID]int32 // the same, for IDs far beyond the count of nodes
	direct      uint64           // a number below this is its node's ID less one
	hugeNumbers []uint64         // of the IDs after those
	hugeIDs     map[uint64]nodeID
	count       int
	limit       uint64 // above every number
	tuples      []nodeID
	withSymbols []numberedSpan

	decoded, made nodeStore

	mu             sync.Mutex // guards writes to the stores, and what follows
	numMade        int
	inPlace        map[string]nodeID // by their text
	constants      map[string]*Value // by their text
	changed        map[nodeID]bool   // of the source
	namingSymbols  []nodeID          // made or changed, and not in place
	inPlaceSymbols atomic.Bool       // some node in place names a symbol

	unique uniqueNodes
}

type numberedSpan struct {
	id nodeID
	span
}

func (t *nodeTable) init(sourceSize int) {
	t.direct = uint64(min(sourceSize, 1<<30))
	t.farStarts, t.hugeIDs = map[nodeID]int32{}, map[uint64]nodeID{}
	t.inPlace, t.changed = map[string]nodeID{}, map[nodeID]bool{}
	t.unique.byHash, t.unique.twins = map[uint64]nodeID{}, map[nodeID]nodeID{}
	t.unique.standsFor = map[nodeID][]nodeID{}
	t.constants = map[string]*Value{}
	t.unique.indexed = map[string]bool{}
}

// idOf returns the ID of the node that has this number in the source. It may be 0 if there is none.
func (t *nodeTable) idOf(number uint64) nodeID {
	if number < t.direct {
		return nodeID(number + 1)
	}
	return t.hugeIDs[number]
}

func (t *nodeTable) numberOf(id nodeID) uint64 {
	if uint64(id) <= t.direct {
		return uint64(id - 1)
	}
	return t.hugeNumbers[uint64(id-1)-t.direct]
}

// start returns the position of the body of a numbered node, or 0 if it is undefined.
func (t *nodeTable) start(id nodeID) int {
	start := t.signedStart(id)
	return max(start, -start)
}

func (t *nodeTable) signedStart(id nodeID) int {
	if int(id) < len(t.starts) && t.starts[id] != 0 {
		return int(t.starts[id])
	}
	return int(t.farStarts[id])
}

// define enters a node of the source in the index.
func (t *nodeTable) define(number uint64, start int, distinct bool) nodeID {
	if distinct {
		start = -start
	}
	if number >= t.direct {
		t.hugeNumbers = append(t.hugeNumbers, number)
		t.hugeIDs[number] = nodeID(t.direct) + nodeID(len(t.hugeNumbers))
	}
	id := t.idOf(number)
	t.count++
	t.limit = max(t.limit, number+1)
	if int(id) > 4*t.count+1024 {
		t.farStarts[id] = int32(start)
		return id
	}
	if have := len(t.starts); int(id) >= have {
		t.starts = append(t.starts, make([]int32, 2*int(id)-have)...)
	}
	t.starts[id] = int32(start)
	return id
}

// numbered yields the nodes of the source, in the order of their IDs.
func (t *nodeTable) numbered() iter.Seq[nodeID] {
	return func(yield func(nodeID) bool) {
		for id, start := range t.starts {
			if start != 0 && !yield(nodeID(id)) {
				return
			}
		}
		slices.Values(slices.Sorted(maps.Keys(t.farStarts)))(yield)
	}
}

// node returns the node with this ID, and decodes it if nobody has yet.
func (m *Module) node(id nodeID) *node {
	if n := m.nodes.known(id); n != nil {
		return n
	}
	n := m.decodeNode(id)
	m.nodes.mu.Lock()
	defer m.nodes.mu.Unlock()
	if first := m.nodes.known(id); first != nil {
		return first
	}
	m.nodes.decoded.put(int(id), n)
	return n
}

// peekNode is node for a caller that goes through many once, and so keeps none.
func (m *Module) peekNode(id nodeID) *node {
	if n := m.nodes.known(id); n != nil {
		return n
	}
	return m.decodeNode(id)
}

func (t *nodeTable) known(id nodeID) *node {
	switch {
	case id == 0:
		return noNode
	case id.isNumbered():
		return t.decoded.get(int(id))
	}
	return t.made.get(int(-id))
}

// add gives a node an ID of its own.
func (t *nodeTable) add(n *node) nodeID {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.addLocked(n)
}

func (t *nodeTable) addLocked(n *node) nodeID {
	t.numMade++
	t.store(nodeID(-t.numMade), n)
	return nodeID(-t.numMade)
}

// replace puts n in the place of the node with this ID.
func (t *nodeTable) replace(id nodeID, n *node) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.store(id, n)
}

func (t *nodeTable) store(id nodeID, n *node) {
	if id.isNumbered() {
		t.changed[id] = true
		t.decoded.put(int(id), n)
	} else {
		t.made.put(int(-id), n)
	}
	eachValue(n.fields, func(value any) {
		c, isConstant := value.(*Value)
		switch {
		case isConstant && c.has(hasSymbol) && n.inPlace:
			t.inPlaceSymbols.Store(true)
		case n.inPlace:
		case isConstant && c.has(hasSymbol), t.inPlaceSymbols.Load() && asNode(value) < 0:
			t.namingSymbols = append(t.namingSymbols, id)
		}
	})
}

// A nodeStore is a sparse array that any goroutine may read while one writes.
type nodeStore struct {
	pages atomic.Pointer[[]atomic.Pointer[nodePage]]
}

const nodesPerPage = 64

type nodePage [nodesPerPage]atomic.Pointer[node]

func (s *nodeStore) get(i int) *node {
	if pages := s.pages.Load(); pages != nil && i/nodesPerPage < len(*pages) {
		if page := (*pages)[i/nodesPerPage].Load(); page != nil {
			return page[i%nodesPerPage].Load()
		}
	}
	return nil
}

func (s *nodeStore) put(i int, n *node) {
	pages := s.pages.Load()
	if pages == nil || i/nodesPerPage >= len(*pages) {
		more := make([]atomic.Pointer[nodePage], 2*(1+i/nodesPerPage))
		for k := 0; pages != nil && k < len(*pages); k++ {
			more[k].Store((*pages)[k].Load())
		}
		pages = &more
		s.pages.Store(pages)
	}
	page := &(*pages)[i/nodesPerPage]
	if page.Load() == nil {
		page.Store(new(nodePage))
	}
	page.Load()[i%nodesPerPage].Store(n)
}
