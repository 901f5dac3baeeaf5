package llvm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// A mentionCache has what a symbol mentions, until it is edited.
type mentionCache struct {
	known   bool
	all     []*Symbol
	callees []*Symbol // those that it calls by name
}

func (s *Symbol) forgetMentions() {
	if s.mentions.known {
		s.mentions = mentionCache{}
		s.mod.mentionsChanged.Store(true)
	}
}

// Mentions returns the symbols that the definition of s names, each once: in its
// body, its initializer or its personality. It parses no body. The caller must not
// change the slice.
func (s *Symbol) Mentions() []*Symbol {
	if !s.mentions.known {
		s.mentions = s.findMentions()
	}
	return s.mentions.all
}

// A mentionFinder collects the symbols in texts and instructions.
type mentionFinder struct {
	mod *Module
	mentionCache
}

func (c *mentionFinder) add(s *Symbol, called bool) {
	if s == nil { // an intrinsic needs no declaration
		return
	}
	c.all = append(c.all, s)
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

func (c *mentionFinder) searchBody(f *Func) {
	for b := f.first; b != nil; b = b.next {
		for v := b.first; v != nil; v = v.next {
			for i := range v.slots {
				if w := v.slots[i].val; w.sym != nil {
					c.add(w.sym, i == 0 && v.op.IsCall())
				} else if w.op == OtherConst || w.op == Metadata {
					c.search(w.text)
				}
			}
			c.search(v.attachments)
			if v.op.IsDebug() && !v.isRecord() {
				c.search(v.text)
			}
		}
	}
}

func (c *mentionFinder) result() mentionCache {
	for _, list := range []*[]*Symbol{&c.all, &c.callees} {
		slices.SortFunc(*list, func(a, b *Symbol) int { return cmp.Or(a.order-b.order, cmp.Compare(a.spelling, b.spelling)) })
		*list = slices.Compact(*list)
	}
	c.known = true
	return c.mentionCache
}

func (s *Symbol) findMentions() mentionCache {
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
		c.search(s.mod.src[s.body:s.end])
	}
	return c.result()
}

// MetadataMentions returns the symbols that metadata nodes name.
func (m *Module) MetadataMentions() []*Symbol {
	c := mentionFinder{mod: m}
	for _, node := range m.nodesWithSymbols {
		c.search(m.src[node.start:node.end])
	}
	for _, node := range m.newNodes.all() {
		c.search(node.text)
	}
	return c.result().all
}

// MentionedBy returns the symbols that mention s. The caller must not change the slice.
func (s *Symbol) MentionedBy() []*Symbol {
	m := s.mod
	require(!m.concurrent, "MentionedBy: other functions are being edited; ask in a module pass")
	if m.mentionsChanged.Swap(false) || m.mentionedBy == nil {
		m.mentionedBy = map[*Symbol][]*Symbol{}
		for _, user := range m.Symbols() {
			for _, used := range user.Mentions() {
				m.mentionedBy[used] = append(m.mentionedBy[used], user)
			}
		}
	}
	return m.mentionedBy[s]
}

// Callers returns the calls and invokes that name s as their callee. It parses
// the functions that mention s.
func (s *Symbol) Callers() (calls []*Value) {
	for _, user := range s.MentionedBy() {
		f := user.Func()
		if f == nil {
			continue
		}
		for v := range f.Instrs() {
			if v.op.IsCall() && v.Callee().sym == s {
				calls = append(calls, v)
			}
		}
	}
	return calls
}
