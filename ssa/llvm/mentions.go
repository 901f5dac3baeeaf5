package llvm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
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

func (c *mentionFinder) search(text string) {
	if strings.IndexByte(text, '@') < 0 {
		return
	}
	for start, end := range lex.Globals(text) {
		c.add(c.mod.spelled(text[start:end]), strings.HasPrefix(text[end:], "("))
	}
}

// searchText is search for the source of a body.
func (c *mentionFinder) searchText(body string) {
	for start, end := range lex.Globals(body) {
		s, called := c.mod.spelled(body[start:end]), strings.HasPrefix(body[end:], "(")
		if s != nil && !called && isInDebugRecord(body, start) {
			c.described = append(c.described, s)
		} else {
			c.add(s, called)
		}
	}
}

// describe takes an operand of a debug instruction.
func (c *mentionFinder) describe(operand *Value) {
	if needsSymbolItself(operand.text) {
		c.search(operand.text)
		return
	}
	for start, end := range lex.Globals(operand.text) {
		if s := c.mod.spelled(operand.text[start:end]); s != nil {
			c.described = append(c.described, s)
		}
	}
}

func (c *mentionFinder) searchBody(f *Func) {
	for b := f.first; b != nil; b = b.next {
		for v := b.first; v != nil; v = v.next {
			for i := range v.slots {
				switch w := v.slots[i].val; {
				case w.sym == nil && w.op != OtherConst && w.op != Metadata:
				case v.op.IsDebug():
					c.describe(w)
				case w.sym != nil:
					c.add(w.sym, i == 0 && v.op.IsCall())
				default:
					c.search(w.text)
				}
			}
			c.search(v.attachments)
			if v.op.IsDebug() {
				c.searchAroundOperands(v)
			}
		}
	}
}

// searchAroundOperands leaves out the text of the operands, which may have been replaced.
func (c *mentionFinder) searchAroundOperands(v *Value) {
	from := int32(0)
	for i := range v.slots {
		c.search(v.text[from:v.slots[i].start])
		from = v.slots[i].end
	}
	c.search(v.text[from:])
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
		for _, constant := range []*Value{h.init, h.personality, h.prefix, h.prologue} {
			if constant != nil {
				c.search(constant.text)
			}
		}
		c.search(h.attachments)
	} else {
		c.search(s.mod.src[s.skimmed.nameEnd:cmp.Or(s.body, s.end)])
	}
	switch {
	case s.fn != nil && s.fn.changed:
		c.searchBody(s.fn)
	case s.body != 0 && !s.IsDeclaration():
		c.searchText(s.mod.src[s.body:s.end])
	}
	return c.result()
}

// MetadataMentions returns the symbols that metadata nodes name, and that cannot be removed
// for that reason. Parsed debug info and a ThinLTO summary do not count: see [Module.Remove].
func (m *Module) MetadataMentions() []*Symbol {
	c := mentionFinder{mod: m}
	for _, node := range m.nodesWithSymbols {
		if text := m.src[node.start:node.end]; !isDebugNode(text) {
			c.search(text)
		}
	}
	for _, node := range m.newNodes.all() {
		c.search(node.text)
	}
	return c.result().all
}
