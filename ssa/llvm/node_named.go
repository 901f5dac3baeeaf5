package llvm

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// NamedMetadata returns the nodes of a list such as "llvm.module.flags".
func (m *Module) NamedMetadata(name string) (nodes []MDNode) {
	m.mu.Lock()
	tuples := m.namedNodes[name]
	m.mu.Unlock()
	for _, tuple := range tuples {
		for _, ref := range m.node(tuple).fields {
			nodes = append(nodes, m.nodeAt(ref))
		}
	}
	return nodes
}

// MetadataNames returns the names that [Module.NamedMetadata] knows, in the order of the module.
func (m *Module) MetadataNames() []string { return slices.Clone(m.metadataNames) }

func (m *Module) appendNamed(name, tuple string) {
	if m.namedNodes[name] == nil {
		m.metadataNames = append(m.metadataNames, name)
	}
	m.namedNodes[name] = append(m.namedNodes[name], tuple)
}

// AddNamedMetadata appends nodes to a list such as "llvm.module.flags", which need not exist.
func (m *Module) AddNamedMetadata(name string, nodes ...MDNode) {
	m.requireWhole("AddNamedMetadata")
	requiref(spell.Name(name) == name, "%q cannot be the name of metadata", name)
	refs := make([]string, len(nodes))
	for i, n := range nodes {
		require(!n.IsNil(), "AddNamedMetadata: a node is nil")
		refs[i] = m.nodeText(n)
	}
	tuple := "!{" + strings.Join(refs, ", ") + "}"
	m.appendNamed(name, tuple)
	m.addedNamed = append(m.addedNamed, "!"+name+" = "+tuple)
}
