package llvm

import (
	"iter"
	"slices"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// An attachment is a link in a list such as "!tbaa !3, !noundef !4". A list never changes, so
// instructions share it. An instruction's !dbg is in Value.location instead.
type attachment struct {
	kind string
	node nodeID
	next *attachment
}

// find returns the first node of this kind, or 0.
func (a *attachment) find(kind string) nodeID {
	for ; a != nil; a = a.next {
		if a.kind == kind {
			return a.node
		}
	}
	return 0
}

// mapped returns the list with each node replaced. Where that gives 0, the attachment goes.
func (a *attachment) mapped(replace func(kind string, node nodeID) nodeID) *attachment {
	kept, differs := make([]attachment, 0, 8), false
	for link := a; link != nil; link = link.next {
		node := replace(link.kind, link.node)
		differs = differs || node != link.node
		if node != 0 {
			kept = append(kept, attachment{kind: link.kind, node: node})
		}
	}
	if !differs {
		return a
	}
	return linked(kept)
}

// linked returns a list of copies of some attachments.
func linked(items []attachment) *attachment {
	if len(items) == 0 {
		return nil
	}
	links := make([]attachment, len(items))
	for i := range links {
		links[i] = attachment{kind: items[i].kind, node: items[i].node}
		if i > 0 {
			links[i-1].next = &links[i]
		}
	}
	return &links[0]
}

func (a *attachment) filtered(keep func(kind string) bool) *attachment {
	return a.mapped(func(kind string, node nodeID) nodeID {
		if keep(kind) {
			return node
		}
		return 0
	})
}

func (a *attachment) without(kind string) *attachment {
	return a.filtered(func(other string) bool { return other != kind })
}

// plus returns the list with one more at its end, unless node is 0.
func (a *attachment) plus(kind string, node nodeID) *attachment {
	if node == 0 {
		return a
	}
	items := make([]attachment, 0, 8)
	for ; a != nil; a = a.next {
		items = append(items, *a)
	}
	return linked(append(items, attachment{kind: kind, node: node}))
}

func (m *Module) attachedNodes(location nodeID, list *attachment) iter.Seq2[string, MDNode] {
	return func(yield func(string, MDNode) bool) {
		if location != 0 && !yield("dbg", m.handle(location)) {
			return
		}
		for a := list; a != nil && yield(a.kind, m.handle(a.node)); {
			a = a.next
		}
	}
}

func requireKind(kind string) {
	requiref(spell.IsMetadataName(kind), "%q is no kind of attachment", kind)
}

// attachment returns the node of this kind, or 0. The location of a debug record is a field, and no attachment.
func (v *Value) attachment(kind string) nodeID {
	switch {
	case kind != "dbg":
		return v.attachments.find(kind)
	case v.isRecord():
		return 0
	}
	return v.location
}

func (v *Value) filterAttachments(keep func(kind string) bool) {
	if v.attachment("dbg") != 0 && !keep("dbg") {
		v.touch()
		v.location = 0
	}
	if v.attachments == nil {
		return
	}
	if kept := v.attachments.filtered(keep); kept != v.attachments {
		v.touch()
		v.attachments = kept
	}
}

// Metadata returns an instruction's attachment of this kind, such as "tbaa", or a nil node.
func (v *Value) Metadata(kind string) MDNode {
	if kind == "dbg" {
		return v.fn.mod.handle(v.location)
	}
	return v.fn.mod.handle(v.attachments.find(kind))
}

// Attachments yields the kind and the node of each attachment of an instruction.
func (v *Value) Attachments() iter.Seq2[string, MDNode] {
	return v.fn.mod.attachedNodes(v.attachment("dbg"), v.attachments)
}

// SetMetadata gives an instruction an attachment, in place of any of that kind. A nil node removes it.
func (v *Value) SetMetadata(kind string, node MDNode) {
	if node.IsNil() {
		v.DropMetadata(kind)
	} else {
		requireKind(kind)
		v.attach(kind, v.fn.mod.idOf(node))
	}
}

// HasMetadata reports whether an instruction has an attachment of this kind,
// such as "dbg" or "nonnull".
func (v *Value) HasMetadata(kind string) bool { return v.attachment(kind) != 0 }

// SameMetadata reports whether v and w have the same attachment of this kind, or both have none.
func (v *Value) SameMetadata(kind string, w *Value) bool {
	a, b := v.attachment(kind), w.attachment(kind)
	if a == 0 || b == 0 {
		return a == b
	}
	m := v.fn.mod
	return m == w.fn.mod && (a == b || m.unique(a) == m.unique(b))
}

// DropMetadata removes an instruction's attachment of this kind, if it has one.
func (v *Value) DropMetadata(kind string) {
	if v.HasMetadata(kind) {
		v.filterAttachments(func(other string) bool { return other != kind })
	}
}

// KeepMetadata removes an instruction's attachments of all other kinds.
func (v *Value) KeepMetadata(kinds ...string) {
	v.filterAttachments(func(kind string) bool { return slices.Contains(kinds, kind) })
}

// CopyMetadata gives v the attachment of this kind that from has, if it has one.
func (v *Value) CopyMetadata(kind string, from *Value) {
	v.attachFrom(from, kind, from.attachment(kind))
}

// CopyDebugLoc gives v the source location of from, if that has one.
func (v *Value) CopyDebugLoc(from *Value) { v.attachFrom(from, "dbg", from.location) }

func (v *Value) attachFrom(from *Value, kind string, node nodeID) {
	require(node == 0 || from.fn.mod == v.fn.mod, "the metadata belongs to another module")
	v.attach(kind, node)
}

func (v *Value) attach(kind string, node nodeID) {
	if node == 0 || v.attachment(kind) == node {
		return
	}
	require(!v.isRecord(), "a debug record has no attachments")
	v.touch()
	if kind == "dbg" {
		v.location = node
	} else {
		v.attachments = v.attachments.without(kind).plus(kind, node)
	}
}

// branchWeights returns the fields of v's !prof and the index of the first
// weight among them, or nil if v has no branch weights.
func (v *Value) branchWeights() (fields []MDField, first int) {
	fields = v.fn.mod.node(v.attachment("prof")).fields
	first = slices.IndexFunc(fields, func(f MDField) bool {
		_, isWeight := f.Value.(*Value)
		return isWeight
	})
	if first < 1 || fields[0].Value != "branch_weights" {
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
	fields = slices.Clone(fields)
	for _, i := range edges {
		last := len(fields) - 1
		fields[first+i] = fields[last]
		fields = fields[:last]
	}
	v.attach("prof", v.fn.mod.nodes.add(&node{fields: fields, inPlace: true}))
}
