package llvm

import (
	"iter"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// What has not been parsed is searched for its symbols, which is far quicker.

// symbolsIn yields each symbol that text names, with the place of the name.
func (m *Module) symbolsIn(text string) iter.Seq2[*Symbol, span] {
	return func(yield func(*Symbol, span) bool) {
		if strings.IndexByte(text, '@') < 0 {
			return
		}
		for start, end := range lex.Globals(text) {
			// An intrinsic needs no declaration.
			if s := m.spelled(text[start:end]); s != nil && !yield(s, span{start, end}) {
				return
			}
		}
	}
}

// searchSource takes a stretch of the source that has no instructions.
func (c *mentionFinder) searchSource(text string) {
	for s := range c.mod.symbolsIn(text) {
		c.add(s, false)
	}
}

func (c *mentionFinder) searchSourceOfBody(body string) {
	for s, name := range c.mod.symbolsIn(body) {
		called := strings.HasPrefix(body[name.end:], "(")
		if !called && isInDebugRecord(body, name.start) {
			c.described = append(c.described, s)
		} else {
			c.add(s, called)
		}
	}
}

// searchSourceOfNode leaves out debug info that can do without its symbols.
func (c *mentionFinder) searchSourceOfNode(text string) {
	if !strings.HasPrefix(text, "!DI") || needsSymbolItself(text) {
		c.searchSource(text)
	}
}

// isInDebugRecord reports whether text[at] is in the first operand of a debug record, or of a call of a debug
// intrinsic, that begins its line. To miss one is safe, so the look back is short.
func isInDebugRecord(text string, at int) (inside bool) {
	const longestLine = 1024
	from := max(0, at-longestLine)
	newline := strings.LastIndexByte(text[from:at], '\n')
	line := strings.TrimLeft(text[from+newline+1:at], " \t")
	head, fields, _ := strings.Cut(line, "(")
	kind, isRecord := strings.CutPrefix(head, "#dbg_")
	if !isRecord {
		kind, isRecord = strings.CutPrefix(strings.TrimPrefix(head, "tail "), "call void @llvm.dbg.")
	}
	isOperand := !strings.Contains(strings.Replace(fields, "!DIArgList", "", 1), "!")
	if newline < 0 || !isRecord || !isOperand || kind != "value" && kind != "declare" && kind != "assign" {
		return false
	}
	fault.Catch(func() {
		l := lex.At(text, at-len(line))
		for l.Tok != '(' && l.Tok != lex.EOF {
			l.Next()
		}
		l.SkipGroup(nil)
		inside = at < l.PrevEnd
	})
	return inside && !needsSymbolItself(line)
}

// sourceHasRecords reports whether the source has a debug record, and not only a string or a comment like one.
func (m *Module) sourceHasRecords() (found bool) {
	if !strings.Contains(m.src, "#dbg_") {
		return false
	}
	fault.Catch(func() {
		for l := lex.At(m.src, 0); l.Tok != lex.EOF && !found; l.Next() {
			found = l.Tok == lex.Record
		}
	})
	return found
}

// needsSymbolItself reports whether text may have a constant in which poison cannot stand for a symbol.
func needsSymbolItself(text string) bool {
	has := func(word string) bool { return strings.Contains(text, word) }
	return has("blockaddress") || has("no_cfi") || has("dso_local_equivalent")
}

// checkReferences looks up the names in the text that the skim leapt over.
func (m *Module) checkReferences() {
	r := reader{typeMaker: typeMaker{mod: m}}
	check := func(start, end int) {
		for r.Lexer = lex.At(m.src[:end], start); r.Tok != lex.EOF; r.Next() {
			if r.Text() != `@""` {
				r.checkReference()
			}
		}
	}
	pos := 0
	for _, def := range m.defs {
		check(pos, def.body)
		pos = def.end
	}
	check(pos, len(m.src))
}
