package llvm

import (
	"iter"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// attached yields the kind, without its "!", and the text of each attachment in a list.
func attached(attachments string) iter.Seq2[string, string] {
	return func(yield func(kind, node string) bool) {
		for l := lex.At(attachments, 0); l.Accept(','); {
			kind := l.Take(lex.MetaName, "")[1:]
			start := l.Start
			l.SkipNode()
			if !yield(kind, l.Since(start)) {
				return
			}
		}
	}
}

// attachmentIn returns the text of the attachment of this kind, or "".
func attachmentIn(attachments, kind string) string {
	// The usual list is one numbered node, as LLVM prints it.
	if rest, ok := strings.CutPrefix(attachments, ", !"); ok {
		if name, node, _ := strings.Cut(rest, " "); name == kind && len(node) > 1 && spell.IsNumber(node[1:]) {
			return node
		}
	}
	if strings.Contains(attachments, kind) {
		for k, node := range attached(attachments) {
			if k == kind {
				return node
			}
		}
	}
	return ""
}

func attachmentText(kind, node string) string {
	if node == "" {
		return ""
	}
	requiref(spell.Name(kind) == kind, "%q is no kind of attachment", kind)
	return ", !" + kind + " " + node
}

func filtered(attachments string, keep func(kind, node string) bool) string {
	if attachments == "" {
		return ""
	}
	all := true
	for kind, node := range attached(attachments) {
		all = all && keep(kind, node)
	}
	if all {
		return attachments
	}
	kept := ""
	for kind, node := range attached(attachments) {
		if keep(kind, node) {
			kept += ", !" + kind + " " + node
		}
	}
	return kept
}

func (v *Value) attachment(kind string) string { return attachmentIn(v.attachments, kind) }

func (v *Value) filterAttachments(keep func(kind, node string) bool) {
	if kept := filtered(v.attachments, keep); kept != v.attachments {
		v.touch()
		v.attachments = kept
	}
}

// Metadata returns an instruction's attachment of this kind, such as "tbaa", or a nil node.
func (v *Value) Metadata(kind string) MDNode {
	if kind == "dbg" {
		return v.fn.mod.nodeAt(v.debugLoc())
	}
	return v.fn.mod.nodeAt(v.attachment(kind))
}

// Attachments yields the kind and the node of each attachment of an instruction.
func (v *Value) Attachments() iter.Seq2[string, MDNode] { return v.fn.mod.attachedNodes(v.attachments) }

func (m *Module) attachedNodes(attachments string) iter.Seq2[string, MDNode] {
	return func(yield func(string, MDNode) bool) {
		for kind, node := range attached(attachments) {
			if !yield(kind, m.nodeAt(node)) {
				return
			}
		}
	}
}

// SetMetadata gives an instruction an attachment, in place of any of that kind. A nil node removes it.
func (v *Value) SetMetadata(kind string, node MDNode) {
	if node.IsNil() {
		v.DropMetadata(kind)
	} else {
		v.attach(kind, v.fn.mod.nodeText(node))
	}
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
	v.attachments += attachmentText(kind, node)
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
	if len(v.attachments) > longAttachments {
		v.shortenAttachments()
	}
}

// longAttachments is a length in bytes beyond which a list of attachments is
// too slow to search, as a pass may for each edge of a switch.
const longAttachments = 1024

// shortenAttachments gives numbers to the tuples that are written in place.
func (v *Value) shortenAttachments() {
	short := ""
	for kind, node := range attached(v.attachments) {
		if strings.HasPrefix(node, "!{") {
			node = v.fn.mod.newNodes.add(v.fn.mod, node, false)
		}
		short += ", !" + kind + " " + node
	}
	v.attachments = short
}
