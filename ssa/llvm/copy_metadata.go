package llvm

import "slices"

func (c *Copier) dropsDebugInfo() bool { return c.from != c.to && c.InlinedAt.IsNil() }

// translateMetadata makes the location and the attachments of a copy suit its new place.
func (c *Copier) translateMetadata(w *Value) {
	switch {
	case w.location != 0:
		w.location = c.location(w.location)
	case c.takesCallLocation(w):
		w.location = c.to.mod.idOf(c.InlinedAt)
	}
	if w.attachments != nil {
		w.attachments = w.attachments.mapped(c.attachment)
	}
	if w.op == DbgAssign && c.from != c.to {
		w.form = w.form.withDebugField(assignIDField, c.assignID)
	}
}

func (c *Copier) takesCallLocation(w *Value) bool {
	if c.InlinedAt.IsNil() || w.op == Alloca || w.op == Phi {
		return false
	}
	return w.op.IsCall() || c.from.sym.subprogram() == 0
}

func (c *Copier) attachment(kind string, id nodeID) nodeID {
	switch {
	case kind == "llvm.loop":
		return c.loopID(id)
	case kind == "DIAssignID" && c.from != c.to:
		return c.assignID(id)
	case (kind == "alias.scope" || kind == "noalias") && c.FreshScopes:
		return c.freshScopes(id)
	}
	return id
}

// A nodeRole tells apart the counterparts that one node can have.
type nodeRole uint8

const (
	asItself nodeRole = iota
	asCall            // a location that others are inlined at
)

type nodeInRole struct {
	id   nodeID
	role nodeRole
}

func (c *Copier) memoized(id nodeID, role nodeRole, translate func() nodeID) nodeID {
	counterpart, known := c.nodes[nodeInRole{id, role}]
	if !known {
		counterpart = translate()
		if c.nodes == nil {
			c.nodes = map[nodeInRole]nodeID{}
		}
		c.nodes[nodeInRole{id, role}] = counterpart
	}
	return counterpart
}

// location appends the call to the chain of places where a location has been inlined.
func (c *Copier) location(id nodeID) nodeID {
	switch {
	case c.dropsDebugInfo():
		return 0
	case c.InlinedAt.IsNil():
		return id
	}
	m := c.to.mod
	return c.memoized(id, asItself, func() nodeID {
		old := m.node(id)
		return m.intern(&node{kind: "DILocation", fields: old.fields, inlinedAt: c.call(old.inlinedAt, 1)})
	})
}

// call returns the counterpart of a link in such a chain, which for its end, 0, is the call.
// Each is distinct, so that two calls on one line stay two frames.
func (c *Copier) call(id nodeID, depth int) nodeID {
	if depth > maxDepth {
		id = 0
	}
	m := c.to.mod
	return c.memoized(id, asCall, func() nodeID {
		if id == 0 {
			old := m.node(m.idOf(c.InlinedAt))
			return m.nodes.add(&node{kind: "DILocation", fields: old.fields, inlinedAt: old.inlinedAt, distinct: true})
		}
		old := m.node(id)
		outer := c.call(old.inlinedAt, depth+1)
		return m.nodes.add(&node{kind: "DILocation", fields: old.fields, inlinedAt: outer, distinct: true})
	})
}

// loopID returns an ID for the copy of a loop, with the same hints.
func (c *Copier) loopID(id nodeID) nodeID {
	m := c.to.mod
	return c.memoized(id, asItself, func() nodeID {
		fields := m.node(id).fields
		if len(fields) == 0 {
			return id
		}
		var kept []MDField
		for _, f := range fields[1:] {
			if m.kindOf(asNode(f.Value)) == "DILocation" {
				f.Value = c.location(asNode(f.Value))
			}
			if f.Value != nodeID(0) {
				kept = append(kept, f)
			}
		}
		return m.selfNaming(kept...)
	})
}

// selfNaming returns a distinct tuple that has itself before the given items.
func (m *Module) selfNaming(items ...MDField) nodeID {
	id := m.nodes.add(noNode)
	m.nodes.replace(id, &node{fields: slices.Insert(items, 0, MDField{Value: id}), distinct: true})
	return id
}

func (c *Copier) assignID(id nodeID) nodeID {
	if c.dropsDebugInfo() {
		return 0
	}
	return c.memoized(id, asItself, func() nodeID {
		return c.to.mod.nodes.add(&node{kind: "DIAssignID", distinct: true})
	})
}

// isScopeList reports whether a node is a tuple of one scope, which names itself or has a name, and then its domain.
func (c *Copier) isScopeList(id nodeID) bool {
	list := c.to.mod.node(id)
	if !list.isTuple() || len(list.fields) != 1 {
		return false
	}
	scope := c.to.mod.node(asNode(list.fields[0].Value))
	return scope.isTuple() && len(scope.fields) >= 2
}

// freshScopes returns a list of new scopes, in new domains, in place of a list of old ones.
func (c *Copier) freshScopes(list nodeID) nodeID {
	m := c.to.mod
	return c.memoized(list, asItself, func() nodeID {
		return m.intern(&node{fields: mapValues(m.node(list).fields, c.freshScope)})
	})
}

func (c *Copier) freshScope(scope any) any {
	m := c.to.mod
	id := m.unique(asNode(scope))
	fields := m.node(id).fields
	if len(fields) < 2 {
		return scope
	}
	return c.memoized(id, asItself, func() nodeID {
		domain := m.unique(asNode(fields[1].Value))
		return m.selfNaming(MDField{Value: c.memoized(domain, asItself, func() nodeID { return m.selfNaming() })})
	})
}
