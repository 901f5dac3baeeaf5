package llvm

import (
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// Two things in a module refer to the inside of a function from elsewhere: a
// blockaddress names a block, perhaps by a number that printing changes, and a
// uselistorder counts the uses of a value. Both are rare. A module that has
// them is held back until all its functions are done, and is then brought up to date.

// A blockAddress is the inside of a blockaddress constant.
type blockAddress struct {
	function, label string // keys
	span                   // of the label
}

// readBlockAddress reads a blockaddress, and stops on its closing parenthesis.
func readBlockAddress(l *lex.Lexer) (a blockAddress) {
	l.Next()
	l.Expect('(')
	a.function = spell.Key(l.Take(lex.Global, "a function")[1:])
	l.Expect(',')
	if l.Tok != lex.Local && l.Tok != lex.LocalID {
		l.Expected("a label")
	}
	a.label, a.span = spell.Key(l.Text()[1:]), span{l.Start, l.End}
	l.Next()
	if l.Tok != ')' {
		l.Expected("')'")
	}
	return a
}

// findBlockAddresses tells each definition which of its blocks are named.
func (m *Module) findBlockAddresses() {
	search := func(start, end int) {
		if !strings.Contains(m.src[start:end], "blockaddress") {
			return
		}
		for l := lex.At(m.src[:end], start); l.Tok != lex.EOF; l.Next() {
			if l.IsWord("blockaddress") {
				m.noteBlockAddress(readBlockAddress(&l))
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
	if sym == nil || sym.body == 0 {
		panic(fault.At(a.start, "blockaddress of @%s, which has no body in this module", fault.Excerpt(a.function)))
	}
	sym.taken = append(sym.taken, a)
	m.numberedAddresses = m.numberedAddresses || spell.IsNumber(a.label)
}

// markTaken notes that a blockaddress names b by its present label.
func (b *Block) markTaken() {
	if b.fn.takenBlocks == nil {
		b.fn.takenBlocks = map[string]*Block{}
	}
	b.takenAs = b.labelKey()
	b.fn.takenBlocks[b.takenAs] = b
}

func (m *Module) hasLateEdits() bool { return m.numberedAddresses || m.hasUseLists }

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

// applyLateEdits returns a piece of the output without uselistorder directives, and with
// the new labels of each function in its blockaddresses.
func (m *Module) applyLateEdits(text string, labels map[*Symbol]map[string]string) string {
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
	fault.Catch(func() {
		for l := lex.At(text, 0); l.Tok != lex.EOF; {
			switch start := l.Start; {
			case l.IsWord("uselistorder"), l.IsWord("uselistorder_bb"):
				skipUseListOrder(&l)
				replace(span{start, l.PrevEnd}, "")
			case l.IsWord("blockaddress"):
				a := readBlockAddress(&l)
				if label, ok := labels[m.symbols[a.function]][a.label]; ok {
					replace(a.span, label)
				}
			default:
				l.Next()
			}
		}
	})
	return out.String() + text[copied:]
}
