package llvm

import (
	"slices"
	"sync"

	"github.com/idom-go/idom/ssa/llvm/internal/mdsyntax"
)

// Of equal nodes, one stands for all, and only that one is handed out as an MDNode.
// To find it needs an index of the source by content, and debug info is too large for
// that to be made on every run. So the source is indexed one family at a time: a kind of
// node, or a sort of tuple. LLVM never writes a node twice, and only tuples are commonly
// written by hand, so a numbered node of debug info is taken to be unique without a look.

// The families of tuples. That of any other node is its kind.
const (
	plainTuples = ""
	debugLists  = "{}" // those that begin with null or with a node that is no tuple
)

type uniqueNodes struct {
	mu      sync.Mutex
	byHash  map[uint64]nodeID // after a collision, the next hash is tried
	twins   map[nodeID]nodeID // what stands for each plain tuple of the source, and each node in place
	indexed map[string]bool   // by family

	standsFor map[nodeID][]nodeID // twins in reverse, without a node's own entry
}

// unique returns the node that stands for all that are equal to the one with this ID.
func (m *Module) unique(id nodeID) nodeID {
	if !m.mayHaveTwin(id) {
		return id
	}
	m.nodes.unique.mu.Lock()
	defer m.nodes.unique.mu.Unlock()
	return m.twinOf(id)
}

func (m *Module) mayHaveTwin(id nodeID) bool {
	if !id.isNumbered() {
		n := m.node(id)
		return n.inPlace && !n.malformed
	}
	start := m.nodes.start(id)
	return start != 0 && m.src[start+1] != 'D' && !m.isDistinct(id) && m.familyInSource(id) == plainTuples
}

func (m *Module) familyInSource(id nodeID) string {
	start := m.nodes.start(id)
	if kind := mdsyntax.KindAt(m.src, start); kind != "" {
		return kind
	}
	if n := m.nodes.known(id); n != nil {
		return m.familyOf(n)
	}
	family := plainTuples
	mdsyntax.Read(m.src, start, func(first mdsyntax.Item) bool {
		if first.Form != mdsyntax.Constant && m.beginsDebugList(m.itemValue(first, true)) {
			family = debugLists
		}
		return false
	})
	return family
}

func (m *Module) familyOf(n *node) string {
	if n.kind == "" && len(n.fields) > 0 && m.beginsDebugList(n.fields[0].Value) {
		return debugLists
	}
	return n.kind
}

func (m *Module) beginsDebugList(first any) bool {
	return first == nil || m.kindOf(asNode(first)) != ""
}

// intern returns the node that equals n, which it adds if there is none. The nodes that n names must be unique.
func (m *Module) intern(n *node) nodeID {
	m.nodes.unique.mu.Lock()
	defer m.nodes.unique.mu.Unlock()
	m.indexFor(n)
	return m.enter(n, 0)
}

// change puts n in the place of the node with this ID, which stands for its equals.
func (m *Module) change(id nodeID, n *node) {
	if n.distinct {
		m.nodes.replace(id, n)
		return
	}
	u := &m.nodes.unique
	u.mu.Lock()
	defer u.mu.Unlock()
	m.index(m.familyOf(n))
	m.nodes.replace(id, n)
	m.enter(n, id)
	var followers []nodeID
	for _, other := range u.standsFor[id] {
		old := m.node(other)
		if old.text != "" { // it is part of text that may be written back as it is
			delete(u.twins, other)
			continue
		}
		copied := *n
		copied.inPlace = old.inPlace
		m.nodes.replace(other, &copied)
		followers = append(followers, other)
	}
	u.standsFor[id] = followers
}

// The functions below need the lock.

// indexFor indexes the nodes of the source that may equal n. None names a node that is new.
func (m *Module) indexFor(n *node) {
	namesNew := n.inlinedAt < 0
	eachValue(n.fields, func(value any) {
		namesNew = namesNew || asNode(value) < 0 && !mdsyntax.IsWrittenInPlace(m.kindOf(asNode(value)))
	})
	if !namesNew && !mdsyntax.IsWrittenInPlace(n.kind) {
		m.index(m.familyOf(n))
	}
}

func (m *Module) index(family string) {
	u := &m.nodes.unique
	if u.indexed[family] {
		return
	}
	u.indexed[family] = true
	candidates := m.nodes.numbered()
	if family == plainTuples || family == debugLists {
		candidates = slices.Values(m.nodes.tuples)
	}
	for id := range candidates {
		switch {
		case m.familyInSource(id) != family || m.isDistinct(id):
		case family == plainTuples:
			m.twinOf(id)
		default:
			m.enter(m.withUniqueValues(m.node(id), m.settled), id)
		}
	}
}

func (m *Module) settled(id nodeID) nodeID {
	if m.mayHaveTwin(id) {
		return m.twinOf(id)
	}
	return id
}

// twinOf is unique, for a node that may have a twin.
func (m *Module) twinOf(root nodeID) nodeID {
	twins, standsFor := m.nodes.unique.twins, m.nodes.unique.standsFor
	// The first of equal tuples stands for them, and not the first that some worker leads to.
	if root.isNumbered() || !mdsyntax.IsWrittenInPlace(m.kindOf(root)) {
		m.index(plainTuples)
	}
	if twins[root] != 0 {
		return twins[root]
	}
	enters := func(id nodeID) bool {
		_, isSeen := twins[id]
		if isSeen || !m.mayHaveTwin(id) {
			return false
		}
		twins[id] = 0
		return true
	}
	postorderNodes(root, m.node, enters, func(id nodeID, n *node) {
		twin := m.findTwin(id, n)
		if twins[id] = twin; twin != id {
			standsFor[twin] = append(standsFor[twin], id)
		}
	})
	return twins[root]
}

// findTwin settles a node after those that it names. As in LLVM, one that closes a cycle is equal to no other.
func (m *Module) findTwin(id nodeID, n *node) nodeID {
	closesCycle := false
	n = m.withUniqueValues(n, func(inner nodeID) nodeID {
		twin, isSeen := m.nodes.unique.twins[inner]
		closesCycle = closesCycle || isSeen && twin == 0
		if twin == 0 {
			return inner
		}
		return twin
	})
	switch {
	case closesCycle || n.malformed:
		return id
	case id.isNumbered():
		return m.enter(n, id)
	}
	// Which of several spellings is met first is a matter of chance, so none stands for the others.
	copied := *n
	copied.inPlace, copied.text = false, ""
	m.indexFor(&copied)
	return m.enter(&copied, 0)
}

// withUniqueValues returns n, or a copy of it if it names a node that another stands for.
func (m *Module) withUniqueValues(n *node, unique func(nodeID) nodeID) *node {
	differs := false
	eachValue(n.fields, func(value any) {
		if id := asNode(value); id != 0 && unique(id) != id {
			differs = true
		}
	})
	if !differs {
		return n
	}
	copied := *n
	copied.fields = mapValues(n.fields, func(value any) any {
		if id := asNode(value); id != 0 {
			return unique(id)
		}
		return value
	})
	return &copied
}

// enter returns the node of the table that equals n. Failing that it enters n, under id or else under a new ID.
func (m *Module) enter(n *node, id nodeID) nodeID {
	u := &m.nodes.unique
	hash := n.hash()
	for ; u.byHash[hash] != 0; hash++ {
		if other := u.byHash[hash]; m.equalNodes(n, m.node(other)) {
			return other
		}
	}
	if id == 0 {
		id = m.nodes.add(n)
	}
	u.byHash[hash] = id
	return id
}

// hash does not depend on the order of fields that have names.
func (n *node) hash() uint64 {
	hash := mix(uint64(len(n.kind)), uint64(n.inlinedAt))
	for i, f := range n.fields {
		place := uint64(i)
		if f.Name != "" {
			place = uint64(len(f.Name))<<8 | uint64(f.Name[0])
		}
		hash += mix(mix(1, place), hashOfField(f.Value))
	}
	return hash
}

func hashOfField(value any) uint64 {
	switch x := value.(type) {
	case nodeID:
		return uint64(x)
	case int64:
		return uint64(x)
	case string:
		return hashString(x)
	case mdString:
		return hashString(string(x))
	case Keyword:
		return hashString(string(x))
	case *Value:
		return x.constantHash()
	case mdList:
		return (&node{fields: x}).hash()
	}
	return 0
}

// equalNodes compares a node that names only unique ones with a node of the table.
func (m *Module) equalNodes(a, b *node) bool {
	if a.kind != b.kind || a.inlinedAt != b.inlinedAt || len(a.fields) != len(b.fields) {
		return false
	}
	for i, f := range a.fields {
		other, found := b.fields[i].Value, true
		if b.fields[i].Name != f.Name {
			other, found = b.field(f.Name)
		}
		if !found || !m.equalValues(f.Value, other) {
			return false
		}
	}
	return true
}

func (m *Module) equalValues(a, b any) bool {
	switch x := a.(type) {
	case nodeID:
		return x == asNode(b) || x == m.nodes.unique.twins[asNode(b)]
	case *Value:
		y, ok := b.(*Value)
		return ok && sameConstant(x, y)
	case mdList:
		y, ok := b.(mdList)
		return ok && m.equalNodes(&node{fields: x}, &node{fields: y})
	}
	return a == b
}

// postorderNodes calls leave on root and on what it leads to, each after the nodes that it
// names. It goes only into those for which enters says so, which must be once at most for each.
func postorderNodes(root nodeID, get func(nodeID) *node, enters func(nodeID) bool, leave func(nodeID, *node)) {
	type visit struct {
		id nodeID
		n  *node // nil until it is entered
	}
	for stack := []visit{{id: root}}; len(stack) > 0; {
		top := len(stack) - 1
		v := stack[top]
		if v.n != nil || !enters(v.id) {
			if stack = stack[:top]; v.n != nil {
				leave(v.id, v.n)
			}
			continue
		}
		n := get(v.id)
		stack[top].n = n
		eachValue(n.items(), func(value any) {
			if id := asNode(value); id != 0 {
				stack = append(stack, visit{id: id})
			}
		})
	}
}
