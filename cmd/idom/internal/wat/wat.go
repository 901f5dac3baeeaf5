// Package wat prints graphs as a WebAssembly text module whose control flow is theirs.
package wat

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/idom-go/idom/dom/structure"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Module prints functions as they come. Each asks the import env.visit, at each block, which edge to take.
type Module struct {
	body    *bufio.Writer
	exports map[string]int // how often each name has been wanted; nil until something is printed
}

// NewModule returns a module that prints nothing to w before the first call of a method.
func NewModule(w io.Writer) *Module { return &Module{body: bufio.NewWriter(w)} }

func (m *Module) begin() {
	if m.exports == nil {
		m.exports = map[string]int{}
		m.body.WriteString("(module\n  (import \"env\" \"visit\" (func $visit (param i32) (result i32)))\n")
	}
}

// Add adds a function, and returns the name of its export. That differs from the
// one given if it is taken, or is not UTF-8.
func (m *Module) Add(name string, steps []structure.Step) (export string) {
	m.begin()
	base := strings.ToValidUTF8(name, "\uFFFD")
	for export = base; m.exports[export] > 0; export = fmt.Sprintf("%s~%d", base, m.exports[base]) {
		m.exports[base]++
	}
	m.exports[export]++

	fmt.Fprintf(m.body, "  (func (export \"%s\") (local $edge i32)", escaped(export))
	for _, s := range steps {
		if s.Op == structure.Dispatch {
			fmt.Fprintf(m.body, " (local $v%d i32)", s.Variable)
		}
	}
	m.body.WriteByte('\n')
	f := function{out: m.body, depth: 2}
	for at, s := range steps {
		f.write(at, s)
	}
	m.body.WriteString("  )\n")
	return export
}

// Close ends the module, and returns the first error in printing it.
func (m *Module) Close() error {
	m.begin()
	m.body.WriteString(")\n")
	return m.body.Flush()
}

func escaped(name string) string {
	var text strings.Builder
	for _, c := range []byte(name) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			fmt.Fprintf(&text, `\%02x`, c)
		} else {
			text.WriteByte(c)
		}
	}
	return text.String()
}

type function struct {
	out      *bufio.Writer
	depth    int
	switches []int // the places of those that are open, which name their labels
}

// maxIndent keeps the text of a deep nest linear in size.
const maxIndent = 24

// line prints an instruction that opens (1) or closes (-1) a level, or neither.
func (f *function) line(nesting int, format string, args ...any) {
	f.depth += min(nesting, 0)
	f.out.WriteString(strings.Repeat("  ", min(f.depth, maxIndent)))
	fmt.Fprintf(f.out, format+"\n", args...)
	f.depth += max(nesting, 0)
}

func (f *function) write(at int, s structure.Step) {
	switch s.Op {
	case structure.Run:
		f.line(0, "(local.set $edge (call $visit (i32.const %d)))", s.Block)
	case structure.Return:
		f.line(0, "return")
	case structure.If:
		f.line(0, "(i32.eq (local.get $edge) (i32.const %d))", s.Index)
		f.line(1, "if")
	case structure.Else:
		f.line(-1, "else")
		f.depth++
	case structure.Switch:
		f.openSwitch(at, s.Index, "$edge")
	case structure.Dispatch:
		f.openSwitch(at, s.Index, fmt.Sprint("$v", s.Variable))
	case structure.Case:
		if s.Index > 0 {
			f.line(0, "br $switch%d", f.switches[len(f.switches)-1])
		}
		f.line(-1, "end ;; case %d", s.Index)
	case structure.EndSwitch:
		slice.Pop(&f.switches)
		f.line(-1, "end")
	case structure.Set:
		f.line(0, "(local.set $v%d (i32.const %d))", s.Variable, s.Index)
	case structure.Loop: // WebAssembly's own is left by no branch, and does not repeat by itself
		f.line(1, "block $break%d loop $continue%[1]d", s.Label)
	case structure.EndLoop:
		f.line(0, "br $continue%d", s.Label)
		f.line(-1, "end end")
	case structure.Scope:
		f.line(1, "block $break%d", s.Label)
	case structure.EndIf, structure.EndScope:
		f.line(-1, "end")
	case structure.Break, structure.Continue:
		f.line(0, "br $%s%d", s.Op, s.Label)
	}
}

// openSwitch opens a block for each case, which begins where that ends.
func (f *function) openSwitch(at, cases int, on string) {
	f.switches = append(f.switches, at)
	f.line(1, "block $switch%d", at)
	var table []byte
	for i := range cases {
		f.line(1, "block")
		table = fmt.Appendf(table, " %d", i)
	}
	f.line(0, "(br_table%s (local.get %s))", table, on)
}
