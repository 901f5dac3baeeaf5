package llvm

import (
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// Two things in a module refer to the inside of a function from elsewhere: a
// blockaddress names a block, perhaps by a number that printing changes, and a
// uselistorder counts the uses of a value. Both are rare. A module that has
// them is held back until all its functions are done, and is then brought up to date.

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
