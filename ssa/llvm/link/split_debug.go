package link

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/mdsyntax"
	"github.com/idom-go/idom/ssa/llvm/internal/words"
)

// A compile unit lists the variables, enumerations and imports of its whole file, and each
// function's debug info names its unit. So each part gets units of its own, with shorter lists.

type unit struct {
	node    llvm.MDNode
	globals map[int][]llvm.MDNode // by part
	usings  []llvm.MDNode         // the namespaces that a debugger searches
	files   []llvm.MDNode         // the spellings of its main file
}

// readUnits returns the units that can be cut. The others are copied whole, like any other node.
func readUnits(m *llvm.Module, p *plan) (units []*unit) {
	partOf := map[llvm.MDNode]int{}
	files := map[any][]llvm.MDNode{} // by checksum
	seen := map[llvm.MDNode]bool{}
	noteFile := func(n llvm.MDNode) {
		file := n.Node("file")
		if checksum := file.Field("checksum"); checksum != nil && !seen[file] && canRebuild(file, "DIFile") {
			seen[file] = true
			files[checksum] = append(files[checksum], file)
		}
	}
	for _, s := range p.all {
		for _, n := range debugInfoOf(s) {
			partOf[n] = p.partOf[s]
			noteFile(n)
			noteFile(n.Node("var"))
		}
	}
	for _, n := range m.NamedMetadata(unitsList) {
		if seen[n] || !canRebuild(n, "DICompileUnit") {
			continue
		}
		seen[n] = true
		noteFile(n)
		u := &unit{node: n, globals: map[int][]llvm.MDNode{}, files: files[n.Node("file").Field("checksum")]}
		for _, global := range nodesIn(n.Node("globals")) {
			part, isAttached := partOf[global]
			if !isAttached {
				part = partOf[subprogramAround(global.Node("var"))]
			}
			u.globals[part] = append(u.globals[part], global)
		}
		u.usings = slices.DeleteFunc(nodesIn(n.Node("imports")), func(using llvm.MDNode) bool {
			return using.Field("tag") != llvm.Keyword("DW_TAG_imported_module") || !subprogramAround(using).IsNil()
		})
		units = append(units, u)
	}
	return units
}

// canRebuild reports whether n is of the given kind, and could be made anew from its
// fields. An input may have words that the model carries along, but refuses to write.
func canRebuild(n llvm.MDNode, kind string) bool {
	known, _ := words.Fields(kind)
	isForeign := func(f llvm.MDField) bool {
		keyword, isKeyword := f.Value.(llvm.Keyword)
		_, isConstant := f.Value.(*llvm.Value)
		return !known.Has(f.Name) || isConstant || isKeyword && !mdsyntax.IsKeyword(string(keyword))
	}
	return n.Kind() == kind && !slices.ContainsFunc(n.Fields(), isForeign)
}

func (b *part) copyUnits(units []*unit) error {
	copies := make([]llvm.MDNode, len(units))
	for i, u := range units {
		copies[i] = b.out.DistinctNode("DICompileUnit")
		b.im.MapNode(u.node, copies[i])
		b.out.AddNamedMetadata(unitsList, copies[i])
		for _, file := range u.files { // with its checksum, any edit would change every part
			fields := slices.DeleteFunc(file.Fields(), func(f llvm.MDField) bool {
				return f.Name == "checksum" || f.Name == "checksumkind"
			})
			b.im.MapNode(file, b.out.Node("DIFile", fields...))
		}
	}
	for i, u := range units {
		fields, err := b.unitFields(u)
		if err != nil {
			return err
		}
		copies[i].SetFields(fields...)
	}
	return nil
}

func (b *part) unitFields(u *unit) (fields []llvm.MDField, err error) {
	for _, f := range u.node.Fields() {
		node, isNode := f.Value.(llvm.MDNode)
		switch {
		case f.Name == "globals":
			f.Value, err = b.tupleOf(u.globals[b.index])
		case f.Name == "imports" && b.index != firstPart:
			f.Value, err = b.tupleOf(u.usings)
		case b.index != firstPart && (f.Name == "enums" || f.Name == "retainedTypes" || f.Name == "macros"):
			continue
		case isNode:
			f.Value, err = b.im.Node(node)
		}
		if err != nil {
			return nil, err
		}
		if f.Value != nil {
			fields = append(fields, f)
		}
	}
	return fields, nil
}

// tupleOf returns a tuple of the copies of some nodes, or nil if there are none.
func (b *part) tupleOf(nodes []llvm.MDNode) (any, error) {
	copies, err := importNodes(b.im, nodes)
	if len(copies) == 0 {
		return nil, err
	}
	items := make([]any, len(copies))
	for i, n := range copies {
		items[i] = n
	}
	return b.out.Tuple(items...), nil
}

// joinStaticLocals keeps a function's static variables in its part, where a debugger looks for them.
func (g *groups) joinStaticLocals() {
	functions := map[llvm.MDNode]*llvm.Symbol{}
	for _, s := range g.all {
		if n := s.Metadata("dbg"); s.Kind() == llvm.Function && !s.IsDeclaration() && !n.IsNil() {
			functions[n] = s
		}
	}
	for _, s := range g.all {
		for _, n := range debugInfoOf(s) {
			if s.Kind() == llvm.GlobalVar {
				g.joinDefinition(s, functions[subprogramAround(n.Node("var"))])
			}
		}
	}
}

func debugInfoOf(s *llvm.Symbol) (nodes []llvm.MDNode) {
	for kind, n := range s.Attachments() {
		if kind == "dbg" && !s.IsDeclaration() {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

// subprogramAround returns the function in whose scope n is, or a nil node.
func subprogramAround(n llvm.MDNode) llvm.MDNode {
	const maxDepth = 1000 // ends a cycle
	for i := 0; i < maxDepth && !n.IsNil(); i++ {
		if n = n.Node("scope"); n.Kind() == "DISubprogram" {
			return n
		}
	}
	return llvm.MDNode{}
}

func nodesIn(tuple llvm.MDNode) (nodes []llvm.MDNode) {
	for _, item := range itemsOf(tuple) {
		if n, isNode := item.(llvm.MDNode); isNode {
			nodes = append(nodes, n)
		}
	}
	return nodes
}
