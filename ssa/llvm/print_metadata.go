package llvm

import (
	"maps"
	"slices"
	"strconv"

	"github.com/idom-go/idom/ssa/llvm/internal/mdsyntax"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A gap is the place of a new node's number in printed text. Functions are printed
// side by side, and only the emitter, which sees them in order, can number the nodes.
type gap struct {
	at   int32
	node nodeID
}

func (m *Module) nodeString(id nodeID) string {
	p := printer{mod: m}
	p.nodeRef(id)
	return string(p.buf)
}

// nodeRef writes a node as it is referred to.
func (p *printer) nodeRef(id nodeID) {
	if id == 0 {
		p.write("null")
		return
	}
	if id.isNumbered() {
		p.write("!")
		p.number(p.mod.nodes.numberOf(id))
		return
	}
	switch n := p.mod.node(id); {
	case n.text != "":
		p.text(n.text)
	case n.inPlace || mdsyntax.IsWrittenInPlace(n.kind) && !n.distinct:
		p.nodeBody(n)
	case p.leavesGaps:
		p.write("!")
		p.gaps = append(p.gaps, gap{int32(len(p.buf) - p.start), id})
	default: // for people to read
		p.write("!")
		p.number(p.mod.nodes.limit + uint64(-id) - 1)
	}
}

func (p *printer) nodeBody(n *node) {
	p.write("!")
	if n.kind == "" {
		p.nodeValue(mdList(n.fields), true)
		return
	}
	p.write(n.kind)
	p.write("(")
	p.nodeFields(n.fields, false)
	if n.inlinedAt != 0 {
		p.writeIf(len(n.fields) > 0, ", ")
		p.write("inlinedAt: ")
		p.nodeRef(n.inlinedAt)
	}
	p.write(")")
}

func (p *printer) nodeFields(fields []MDField, inTuple bool) {
	for i, f := range fields {
		p.writeIf(i > 0, ", ")
		if f.Name != "" {
			p.write(f.Name)
			p.write(": ")
		}
		p.nodeValue(f.Value, inTuple)
	}
}

func (p *printer) nodeValue(value any, inTuple bool) {
	switch x := value.(type) {
	case nil:
		p.write("null")
	case nodeID:
		p.nodeRef(x)
	case int64:
		p.buf = strconv.AppendInt(p.buf, x, 10)
	case bool:
		p.buf = strconv.AppendBool(p.buf, x)
	case Keyword:
		p.write(string(x))
	case string:
		p.writeIf(inTuple, "!")
		p.write(spell.Quote(x))
	case mdString:
		p.nodeValue(string(x), true)
	case mdList:
		p.write("{")
		p.nodeFields(x, true)
		p.write("}")
	case *Value:
		if x.namesRemoved() { // only debug info can: see Module.Remove
			x = x.typ.Poison()
		}
		if x.name == "" {
			p.typed(x)
		} else { // which worker's spelling made the node is a matter of chance
			p.text(string(appendTypedConstant(nil, x)))
		}
	}
}

// attachments writes a list, with a separator before each.
func (p *printer) attachments(list *attachment, separator string) {
	for a := list; a != nil; a = a.next {
		p.write(separator)
		p.write("!")
		p.write(a.kind)
		p.write(" ")
		p.nodeRef(a.node)
	}
}

func (p *printer) namedList(list *namedList) {
	p.write("!" + list.name + " = !{")
	for i, id := range list.nodes {
		p.writeIf(i > 0, ", ")
		p.nodeRef(id)
	}
	p.write("}\n")
}

// nodePatches returns the changes to the nodes of the source.
func (m *Module) nodePatches(p *printer) (patches []patch) {
	for _, id := range slices.Sorted(maps.Keys(m.nodes.changed)) {
		p.begin()
		p.nodeBody(m.node(id))
		patches = append(patches, p.patch(m.nodeSpan(id)))
	}
	for _, node := range m.nodes.withSymbols {
		for s, name := range m.symbolsIn(m.src[node.start:node.end]) {
			if s.removed && !m.nodes.changed[node.id] {
				place := span{node.start + name.start, node.start + name.end}
				patches = append(patches, patch{span: place, text: []byte("poison")})
			}
		}
	}
	return patches
}
