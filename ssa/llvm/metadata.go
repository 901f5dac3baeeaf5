package llvm

import (
	"iter"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// attached yields the kind, without its "!", and the text of each attachment.
func (v *Value) attached() iter.Seq2[string, string] {
	return func(yield func(kind, node string) bool) {
		for l := lex.At(v.attachments, 0); l.Accept(','); {
			kind := l.Take(lex.MetaName, "")[1:]
			start := l.Start
			l.SkipNode()
			if !yield(kind, l.Since(start)) {
				return
			}
		}
	}
}

// attachment returns the text of the attachment of this kind, or "".
func (v *Value) attachment(kind string) string {
	if strings.Contains(v.attachments, kind) {
		for k, node := range v.attached() {
			if k == kind {
				return node
			}
		}
	}
	return ""
}

func (v *Value) filterAttachments(keep func(kind, node string) bool) {
	all := true
	for kind, node := range v.attached() {
		all = all && keep(kind, node)
	}
	if all {
		return
	}
	kept := ""
	for kind, node := range v.attached() {
		if keep(kind, node) {
			kept += ", !" + kind + " " + node
		}
	}
	v.touch()
	v.attachments = kept
}

// HasMetadata reports whether an instruction has an attachment of this kind,
// such as "dbg" or "nonnull".
func (v *Value) HasMetadata(kind string) bool { return v.attachment(kind) != "" }

// SameMetadata reports whether v and w have the same attachment of this kind, or both have none.
func (v *Value) SameMetadata(kind string, w *Value) bool {
	return v.attachment(kind) == w.attachment(kind)
}

// DropMetadata removes an instruction's attachment of this kind, if it has one.
func (v *Value) DropMetadata(kind string) {
	if v.HasMetadata(kind) {
		v.filterAttachments(func(k, _ string) bool { return k != kind })
	}
}

// KeepMetadata removes an instruction's attachments of all other kinds.
func (v *Value) KeepMetadata(kinds ...string) {
	v.filterAttachments(func(kind, _ string) bool { return slices.Contains(kinds, kind) })
}

// CopyMetadata gives v the attachment of this kind that from has, if it has one.
func (v *Value) CopyMetadata(kind string, from *Value) {
	v.attachFrom(from, kind, from.attachment(kind))
}

// CopyDebugLoc gives v the source location of from, if that has one.
func (v *Value) CopyDebugLoc(from *Value) { v.attachFrom(from, "dbg", from.debugLoc()) }

func (v *Value) attachFrom(from *Value, kind, node string) {
	require(node == "" || from.fn.mod == v.fn.mod, "the metadata belongs to another module")
	v.attach(kind, node)
}

func (v *Value) attach(kind, node string) {
	if node == "" || v.attachment(kind) == node {
		return
	}
	require(!v.isRecord(), "a debug record has no attachments")
	v.DropMetadata(kind)
	v.touch()
	v.attachments += ", !" + kind + " " + node
}

// A node is a metadata node, split on demand.
type node struct {
	kind   string // such as "!DILocalVariable", or "!" for a tuple
	fields []string
}

// node decodes a node that is written out in text, or that text refers to. The
// result is empty for anything else.
func (m *Module) node(text string) (n node) {
	// The skim did not look inside, so the node may be malformed.
	bad := lex.Catch(func() {
		l := lex.At(text, 0)
		if l.Tok == lex.MetaID && m.nodes.find(l.Num) != 0 {
			l = lex.At(m.src, m.nodes.find(l.Num))
		}
		n.kind = l.Text()
		if l.Accept(lex.MetaName) || l.Accept('!') {
			n.fields = l.Fields(nil)
		}
	})
	if bad != nil {
		return node{}
	}
	return n
}

// field returns the value of a "name: value" field, or "".
func (n node) field(name string) string {
	for _, f := range n.fields {
		if key, value, ok := strings.Cut(f, ":"); ok && key == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// branchWeights returns the fields of v's !prof and the index of the first
// weight among them, or nil if v has no branch weights.
func (v *Value) branchWeights() (fields []string, first int) {
	if text := v.attachment("prof"); text != "" {
		fields = v.block.fn.mod.node(text).fields
	}
	first = slices.IndexFunc(fields, func(f string) bool { return !strings.HasPrefix(f, "!") })
	if first < 1 || fields[0] != `!"branch_weights"` {
		return nil, 0
	}
	return fields, first
}

// removeWeights takes the weights of some edges, in falling order, out of a
// switch's !prof, as removePair will the edges. A profile of any other form is dropped.
func (v *Value) removeWeights(edges []int) {
	fields, first := v.branchWeights()
	v.DropMetadata("prof")
	if len(fields)-first != v.numSuccs() {
		return
	}
	for _, i := range edges {
		last := len(fields) - 1
		fields[first+i] = fields[last]
		fields = fields[:last]
	}
	v.attach("prof", "!{"+strings.Join(fields, ", ")+"}")
}
