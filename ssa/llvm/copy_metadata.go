package llvm

import (
	"slices"
	"strconv"
	"strings"
)

func (c *Copier) dropsDebugInfo() bool { return c.from != c.to && c.InlinedAt.IsNil() }

// translateMetadata makes the attachments of a copy, and the location of a debug record, suit its new place.
func (c *Copier) translateMetadata(w *Value) {
	c.translateAttachments(w)
	switch {
	case w.isRecord() && !c.InlinedAt.IsNil(), w.op == DbgAssign && !w.isRecord():
		c.translateRecord(w)
	case c.takesCallLocation(w):
		w.attachments += attachmentText("dbg", c.to.mod.nodeText(c.InlinedAt))
	}
}

func (c *Copier) takesCallLocation(w *Value) bool {
	if c.InlinedAt.IsNil() || w.op == Alloca || w.op == Phi || w.HasMetadata("dbg") {
		return false
	}
	return w.op.IsCall() || c.from.sym.Metadata("dbg").IsNil()
}

func (c *Copier) translateAttachments(w *Value) {
	text := w.attachments
	if !strings.Contains(text, "!dbg") && !strings.Contains(text, "llvm.loop") && !strings.Contains(text, "alias") && !strings.Contains(text, "!DI") {
		return
	}
	w.attachments = c.memoized(text, func() (translated string) {
		for kind, node := range attached(text) {
			switch {
			case kind == "dbg":
				node = c.location(node)
			case kind == "llvm.loop":
				node = c.loopID(node)
			case kind == "DIAssignID" && c.from != c.to:
				node = c.assignID(node)
			case (kind == "alias.scope" || kind == "noalias") && c.FreshScopes:
				node = c.freshScopes(node)
			}
			translated += attachmentText(kind, node)
		}
		return translated
	})
}

// translateRecord replaces the fields of a debug instruction that are a location or the ID of an assignment.
func (c *Copier) translateRecord(w *Value) {
	const assignIDField = 3
	spans := w.debugFieldSpans()
	replace := func(field int, translate func(string) string) {
		if field < len(spans) {
			w.replaceText(spans[field].start, spans[field].end, translate(w.text[spans[field].start:spans[field].end]))
		}
	}
	if w.isRecord() {
		replace(len(spans)-1, c.location)
	}
	if w.op == DbgAssign && c.from != c.to {
		replace(assignIDField, c.assignID)
	}
}

func (c *Copier) memoized(key string, translate func() string) string {
	text, known := c.nodes[key]
	if !known {
		text = translate()
		if c.nodes == nil {
			c.nodes = map[string]string{}
		}
		c.nodes[key] = text
	}
	return text
}

// location appends the call to the chain of places where a location has been inlined.
func (c *Copier) location(ref string) string {
	switch {
	case c.dropsDebugInfo():
		return ""
	case c.InlinedAt.IsNil():
		return ref
	}
	return c.inlined(ref, 0)
}

func (c *Copier) inlined(ref string, depth int) string {
	m := c.to.mod
	// A call is distinct, so that two on one line stay two frames.
	remake := func(n node, inlinedAt string, distinct bool) string {
		fields := slices.DeleteFunc(n.fields, func(f string) bool { return strings.HasPrefix(f, "inlinedAt:") })
		if inlinedAt != "" {
			fields = append(fields, "inlinedAt: "+inlinedAt)
		}
		return m.newNodes.add(m, "!DILocation("+strings.Join(fields, ", ")+")", distinct)
	}
	if ref == "" || ref == "null" || depth > maxDepth {
		return c.memoized("the call", func() string {
			call := m.node(m.nodeText(c.InlinedAt))
			return remake(call, call.field("inlinedAt"), true)
		})
	}
	return c.memoized(ref+strings.Repeat(" ", min(depth, 1)), func() string {
		n := m.node(ref)
		return remake(n, c.inlined(n.field("inlinedAt"), depth+1), depth > 0)
	})
}

// loopID returns an ID for the copy of a loop, with the same hints.
func (c *Copier) loopID(ref string) string {
	return c.memoized(ref, func() string {
		m := c.to.mod
		fields := m.node(ref).fields
		if len(fields) == 0 {
			return ref
		}
		for i, field := range fields {
			if i > 0 && m.node(field).kind == "!DILocation" {
				fields[i] = c.location(field)
			}
		}
		return m.selfNaming(slices.DeleteFunc(fields[1:], func(f string) bool { return f == "" })...)
	})
}

// selfNaming returns a distinct tuple that has itself before the given items.
func (m *Module) selfNaming(items ...string) string {
	ref := m.newNodes.add(m, "", true)
	id, _ := strconv.ParseUint(ref[1:], 10, 64)
	m.newNodes.replace(id, "!{"+strings.Join(append([]string{ref}, items...), ", ")+"}")
	return ref
}

func (c *Copier) assignID(ref string) string {
	if c.dropsDebugInfo() {
		return ""
	}
	return c.memoized(ref, func() string { return c.to.mod.newNodes.add(c.to.mod, "!DIAssignID()", true) })
}

// isScopeList reports whether ref is a tuple of scopes, each of which names itself or has a name, and then its domain.
func (c *Copier) isScopeList(ref string) bool {
	list := c.to.mod.node(ref)
	if list.kind != "!" || len(list.fields) != 1 {
		return false
	}
	scope := c.to.mod.node(list.fields[0])
	return scope.kind == "!" && len(scope.fields) >= 2
}

// freshScopes returns a list of new scopes, in new domains, in place of a list of old ones.
func (c *Copier) freshScopes(ref string) string {
	m := c.to.mod
	return c.memoized(ref, func() string {
		scopes := m.node(ref).fields
		for i, scope := range scopes {
			scopes[i] = c.memoized(scope, func() string {
				fields := m.node(scope).fields
				if len(fields) < 2 {
					return scope
				}
				return m.selfNaming(c.memoized(fields[1], func() string { return m.selfNaming() }))
			})
		}
		return m.newNodes.add(m, "!{"+strings.Join(scopes, ", ")+"}", false)
	})
}
