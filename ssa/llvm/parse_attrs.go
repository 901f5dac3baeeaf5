package llvm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/attr"
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// attrSummary consumes one function attribute and returns what it says.
func attrSummary(l *lex.Lexer) Attrs {
	word := l.Text()
	if word == "memory" {
		return memoryEffects(l)
	}
	l.SkipAttr()
	if strings.HasPrefix(word, `"`) {
		return Attrs(attr.OfString(strings.Trim(word, `"`)))
	}
	return Attrs(attr.Named(word).Says)
}

func memoryEffects(l *lex.Lexer) Attrs {
	l.Next()
	l.Expect('(')
	says := attr.MemoryNone
	for n := 0; l.More(n, ')'); n++ {
		location := ""
		if l.Tok == lex.Label {
			location = strings.TrimSuffix(l.Take(lex.Label, ""), ":")
		} else if l.Peek().Tok == ':' {
			location = l.Take(lex.Word, "a kind of memory")
			l.Next()
		}
		says = says.Allowing(location, l.Take(lex.Word, "a kind of access"))
	}
	return Attrs(says)
}

func (m *Module) group(id uint64) AttrList {
	g := m.groups[id]
	if g == nil {
		return nil
	}
	g.decode.Do(func() {
		for _, start := range g.starts {
			fault.Catch(func() { // a type in it may be malformed
				for p := m.constantParser(m.src, start); p.Tok != '}'; {
					g.list = p.appendAttr(g.list)
					g.list[len(g.list)-1].group = id + 1
				}
			})
		}
	})
	return g.list
}

// appendAttr consumes an attribute, or the number of a group of them.
func (r *reader) appendAttr(list AttrList) AttrList {
	a := Attribute{Name: r.Text()}
	switch r.Tok {
	case lex.GroupID:
		group := slices.Clip(r.mod.group(r.Num))
		r.Next()
		if len(list) == 0 { // as it mostly is; nothing changes a list in place
			return group
		}
		return append(list, group...)
	case lex.String:
		a.Name, a.IsString = spell.Unquote(a.Name), true
		r.Next()
	default:
		r.Take(lex.Word, "an attribute")
	}
	switch {
	case r.Tok == '(' && attr.Named(a.Name).TakesType:
		r.Next()
		a.Type = r.parseType()
		r.Expect(')')
	case r.Tok == '(':
		start := r.End
		r.SkipGroup(nil)
		a.Value = strings.TrimSpace(r.Src[start : r.PrevEnd-1])
	case r.Accept('='), r.Tok == lex.Int && a.Name == "align":
		a.Value = spell.Unquote(r.Text())
		r.Next()
	}
	return append(list, a)
}

// attrSet returns the attributes that text spells, in one place.
func (m *Module) attrSet(text string) *attrSet {
	if text == "" {
		return noAttrs
	}
	if known, ok := m.attrSets.Load(text); ok {
		return known.(*attrSet)
	}
	s := &attrSet{text: text}
	// The parser has only skipped them, so a type in one may be malformed.
	s.fault = fault.Catch(func() {
		for p := m.constantParser(text, 0); p.Tok != lex.EOF; {
			switch {
			case p.IsWord("addrspace"):
				s.addrSpace = string(appendAddrSpace(nil, p.addrSpace()))
			case !p.callConv(&s.callConv):
				s.list = p.appendAttr(s.list)
			}
		}
	})
	s.summary = s.list.summary()
	known, _ := m.attrSets.LoadOrStore(text, s)
	return known.(*attrSet)
}

// syntaxFault says why a caller's attribute would not be read back as it is meant, or returns nil.
func (a Attribute) syntaxFault() *fault.Fault {
	return fault.Catch(func() {
		l := lex.At(a.String(), 0)
		if l.Tok != lex.Word || l.Text() != a.Name {
			l.Expected("a name")
		}
		attrSummary(&l)
		l.Take(lex.EOF, "the end")
	})
}

// firstFreeGroup returns a number above that of each group which the source names, defined or not.
func (m *Module) firstFreeGroup() (free uint64) {
	for _, rest, found := strings.Cut(m.src, "#"); found; _, rest, found = strings.Cut(rest, "#") {
		if n, err := strconv.ParseUint(rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789"))], 10, 30); err == nil {
			free = max(free, n+1)
		}
	}
	return free
}
