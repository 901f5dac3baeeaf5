package llvm

import (
	"strconv"
	"strings"
)

// Two things in a module refer to the inside of a function from elsewhere: a
// blockaddress names a block, perhaps by a number that printing changes, and a
// uselistorder counts the uses of a value. Both are rare. A module that has
// them is held back until all its functions are done, and is then mended.

// A blockAddress is the inside of a blockaddress constant.
type blockAddress struct {
	function, label string // keys
	span                   // of the label
}

// blockAddress reads a blockaddress, and stops on its closing parenthesis.
func (l *lexer) blockAddress() (a blockAddress) {
	l.next()
	l.expect('(')
	a.function = nameKey(l.take(tokGlobal, "a function")[1:])
	l.expect(',')
	if l.tok != tokLocal && l.tok != tokLocalID {
		l.expected("a label")
	}
	a.label, a.span = nameKey(l.text()[1:]), span{l.start, l.end}
	l.next()
	if l.tok != ')' {
		l.expected("')'")
	}
	return a
}

// findBlockAddresses tells each definition which of its blocks are named.
func (m *Module) findBlockAddresses() {
	search := func(start, end int) {
		if !strings.Contains(m.src[start:end], "blockaddress") {
			return
		}
		for l := lexAt(m.src[:end], start); l.tok != tokEOF; l.next() {
			if l.isWord("blockaddress") {
				m.noteBlockAddress(l.blockAddress())
			}
		}
	}
	pos := 0
	for _, def := range m.defs {
		search(pos, def.end)
		pos = def.end
	}
	search(pos, len(m.src))
}

func (m *Module) noteBlockAddress(a blockAddress) {
	sym := m.symbols[a.function]
	if sym == nil || sym.end == 0 {
		panic(faultf(a.start, "blockaddress of @%s, which has no body in this module", excerpt(a.function)))
	}
	sym.taken = append(sym.taken, a)
	m.numberedAddresses = m.numberedAddresses || isNumber(a.label)
}

func (m *Module) needsMending() bool { return m.numberedAddresses || m.hasUseLists }

// newLabels maps the old keys of f's numbered, address-taken blocks to the
// labels that the printer gave them.
func (p *printer) newLabels(f *Func) map[string]string {
	if len(f.sym.taken) == 0 {
		return nil
	}
	labels := map[string]string{}
	for b := range f.Blocks() {
		if b.AddressTaken() && b.label.name == "" {
			labels[b.takenAs] = "%" + strconv.Itoa(int(p.numbers[b.label.id]))
		}
	}
	return labels
}

// mend returns a piece of the output without uselistorder directives, and with
// the new labels of each function in its blockaddresses.
func (m *Module) mend(text string, labels map[*symbol]map[string]string) string {
	if !strings.Contains(text, "blockaddress") && !strings.Contains(text, "uselistorder") {
		return text
	}
	var out strings.Builder
	copied := 0
	replace := func(old span, with string) {
		out.WriteString(text[copied:old.start])
		out.WriteString(with)
		copied = old.end
	}
	// A function that passes through may hold anything. What cannot be read stays.
	catch(func() {
		for l := lexAt(text, 0); l.tok != tokEOF; {
			switch start := l.start; {
			case l.isWord("uselistorder"), l.isWord("uselistorder_bb"):
				l.skipUseListOrder()
				replace(span{start, l.prevEnd}, "")
			case l.isWord("blockaddress"):
				a := l.blockAddress()
				if label, ok := labels[m.symbols[a.function]][a.label]; ok {
					replace(a.span, label)
				}
			default:
				l.next()
			}
		}
	})
	return out.String() + text[copied:]
}
