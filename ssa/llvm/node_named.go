package llvm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A namedList is a line such as "!llvm.ident = !{!0}". Several may have one name, and LLVM joins them.
type namedList struct {
	name  string
	start int      // of its tuple in the source, or 0 for a new one
	nodes []nodeID // of a new one
}

// NamedMetadata returns the nodes of a list such as "llvm.module.flags".
func (m *Module) NamedMetadata(name string) (nodes []MDNode) {
	for _, id := range m.namedNodes(name) {
		nodes = append(nodes, m.handle(id))
	}
	return nodes
}

func (m *Module) namedNodes(name string) (ids []nodeID) {
	for _, list := range m.namedLists[name] {
		ids = append(ids, list.nodes...)
		if list.start != 0 {
			for _, f := range m.decodeNodeAt(m.src, list.start).fields {
				ids = append(ids, asNode(f.Value))
			}
		}
	}
	return ids
}

// MetadataNames returns the names that [Module.NamedMetadata] knows, in the order of the module.
func (m *Module) MetadataNames() []string { return slices.Clone(m.metadataNames) }

func (m *Module) appendNamed(list *namedList) {
	if m.namedLists[list.name] == nil {
		m.metadataNames = append(m.metadataNames, list.name)
	}
	m.namedLists[list.name] = append(m.namedLists[list.name], list)
}

// AddNamedMetadata appends nodes to a list such as "llvm.module.flags", which need not exist.
func (m *Module) AddNamedMetadata(name string, nodes ...MDNode) {
	m.requireWhole("AddNamedMetadata")
	requiref(spell.IsMetadataName(name), "%q cannot be the name of metadata", name)
	ids := make([]nodeID, len(nodes))
	for i, n := range nodes {
		require(!n.IsNil(), "AddNamedMetadata: a node is nil")
		ids[i] = m.idOf(n)
	}
	m.addNamed(name, ids...)
}

func (m *Module) addNamed(name string, ids ...nodeID) {
	lists := m.namedLists[name]
	if len(lists) == 0 || lists[len(lists)-1].start != 0 {
		m.appendNamed(&namedList{name: name})
		lists = m.namedLists[name]
		m.addedLists = append(m.addedLists, lists[len(lists)-1])
	}
	last := lists[len(lists)-1]
	last.nodes = append(last.nodes, ids...)
}

// debugInfoVersion is the module flag without which LLVM drops all debug info unread.
const debugInfoVersion = "Debug Info Version"

func (m *Module) keepsDebugInfo() bool {
	return slices.ContainsFunc(m.namedNodes("llvm.module.flags"), func(flag nodeID) bool {
		return slices.ContainsFunc(m.node(flag).fields, func(f MDField) bool { return f.Value == debugInfoVersion })
	})
}

// addUnit lists a compile unit, and makes sure that LLVM will read it.
func (m *Module) addUnit(unit nodeID) {
	m.addNamed("llvm.dbg.cu", unit)
	if !m.keepsDebugInfo() {
		const warnOnConflict, version = 2, 3
		m.addNamed("llvm.module.flags", m.Tuple(warnOnConflict, debugInfoVersion, version).id)
	}
}
