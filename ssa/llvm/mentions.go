package llvm

import (
	"cmp"
	"slices"
)

// A mentionList has what a symbol mentions. It is never changed once it is shared.
type mentionList struct {
	all     []*Symbol
	needed  []*Symbol // those that not only debug info names
	callees []*Symbol // those that it calls by name
}

func (s *Symbol) forgetMentions() {
	if s.mentions.Load() != nil {
		s.mentions.Store(nil)
		s.mod.users.noteChange(s)
	}
}

// Mentions returns the symbols that the definition of s names, each once: in its
// body, its initializer or its personality. It parses no body. The caller must not
// change the slice. A function pass must not ask it of a function that may be in work.
func (s *Symbol) Mentions() []*Symbol { return s.mentionList().all }

// Needs returns those of [Symbol.Mentions] that s cannot do without. The others are only in its debug records.
func (s *Symbol) Needs() []*Symbol { return s.mentionList().needed }

func (s *Symbol) mentionList() *mentionList {
	list := s.mentions.Load()
	if list == nil {
		list = s.findMentions()
		s.mentions.Store(list)
	}
	return list
}

// A mentionFinder collects the symbols in texts and instructions.
type mentionFinder struct {
	mod *Module
	mentionList
	described []*Symbol // by debug records
	recent    [16]struct {
		symbol *Symbol
		called bool
	}
}

func (c *mentionFinder) add(s *Symbol, called bool) {
	if s == nil { // an intrinsic needs no declaration
		return
	}
	// Most mentions repeat a recent one, and need not wait for the sort to be dropped.
	recent := &c.recent[s.serial%uint64(len(c.recent))]
	if recent.symbol == s && (recent.called || !called) {
		return
	}
	recent.symbol, recent.called = s, called
	c.needed = append(c.needed, s)
	if called {
		c.callees = append(c.callees, s)
	}
}

func (c *mentionFinder) searchConstant(v *Value) {
	v.eachGlobal(func(g *Value) { c.add(g.sym, false) })
}

// describe takes a constant of debug info.
func (c *mentionFinder) describe(v *Value) {
	if v.has(needsSymbol) {
		c.searchConstant(v)
	} else {
		v.eachGlobal(func(g *Value) { c.described = append(c.described, g.sym) })
	}
}

func (c *mentionFinder) searchNode(n *node) {
	eachValue(n.fields, func(value any) {
		switch constant, _ := value.(*Value); {
		case constant == nil:
			c.searchInPlace(asNode(value))
		case n.isInput && n.isDebugInfo() && !n.inPlace:
			c.describe(constant)
		default:
			c.searchConstant(constant)
		}
	})
}

// searchInPlace takes a node if it is written in place, and so belongs to what names it.
func (c *mentionFinder) searchInPlace(id nodeID) {
	if id < 0 && c.mod.node(id).inPlace {
		c.searchNode(c.mod.node(id))
	}
}

func (c *mentionFinder) searchAttachments(list *attachment) {
	for a := list; a != nil; a = a.next {
		c.searchInPlace(a.node)
	}
}

func (c *mentionFinder) searchBody(f *Func) {
	nodesMayMention := c.mod.nodes.inPlaceSymbols.Load()
	for b := f.first; b != nil; b = b.next {
		for v := b.first; v != nil; v = v.next {
			for i := range v.slots {
				switch w := v.slots[i].val; {
				case w.sym == nil && w.inside == nil:
				case v.op.IsDebug():
					c.describe(w)
				case w.sym != nil:
					c.add(w.sym, i == 0 && v.op.IsCall())
				default:
					c.searchConstant(w)
				}
			}
			if v.op.IsDebug() && !v.isRecord() {
				c.add(v.form.callee.sym, true)
			}
			if nodesMayMention {
				c.searchNodesOf(v)
			}
		}
	}
}

func (c *mentionFinder) searchNodesOf(v *Value) {
	c.searchInPlace(v.location)
	c.searchInPlace(v.variable)
	c.searchAttachments(v.attachments)
	for _, field := range v.says().debugFields {
		c.searchInPlace(field.node)
	}
	for i := range v.slots {
		if w := v.slots[i].val; w.isNode() {
			c.searchInPlace(w.node())
		}
	}
}

func (c *mentionFinder) result() *mentionList {
	list := &mentionList{needed: inModuleOrder(c.needed), callees: inModuleOrder(c.callees)}
	list.all = list.needed
	if len(c.described) > 0 {
		list.all = inModuleOrder(append(c.described, list.needed...))
	}
	return list
}

// inModuleOrder sorts symbols in place, and drops repeats.
func inModuleOrder(symbols []*Symbol) []*Symbol {
	slices.SortFunc(symbols, func(a, b *Symbol) int {
		if a.order != b.order || a == b {
			return a.order - b.order
		}
		return cmp.Compare(a.String(), b.String())
	})
	return slices.Clip(slices.Compact(symbols))
}

func (s *Symbol) findMentions() *mentionList {
	c := mentionFinder{mod: s.mod}
	if s.isEdited() {
		h := s.header()
		for _, constant := range h.constants() {
			switch v := *constant; {
			case v == nil:
			case v.isUndecoded():
				c.searchSource(v.name)
			default:
				c.searchConstant(v)
			}
		}
		c.searchAttachments(h.attachments)
	} else {
		c.searchSource(s.mod.src[s.skimmed.nameEnd:cmp.Or(s.body, s.end)])
	}
	switch {
	case s.fn != nil && s.fn.changed:
		c.searchBody(s.fn)
	case s.body != 0 && !s.IsDeclaration():
		c.searchSourceOfBody(s.mod.src[s.body:s.end])
	}
	return c.result()
}

// MetadataMentions returns the symbols that metadata nodes name, and that cannot be removed
// for that reason. Parsed debug info and a ThinLTO summary do not count: see [Module.Remove].
func (m *Module) MetadataMentions() []*Symbol {
	c := mentionFinder{mod: m}
	m.nodes.mu.Lock()
	made := slices.Clone(m.nodes.namingSymbols)
	m.nodes.mu.Unlock()
	for _, node := range m.nodes.withSymbols {
		if !m.nodes.changed[node.id] {
			c.searchSourceOfNode(m.src[node.start:node.end])
		}
	}
	for _, id := range made {
		c.searchNode(m.node(id))
	}
	return c.result().needed
}
