package llvm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// An Error is a fault in a module, with its place in the source.
type Error struct {
	File      string
	Line, Col int // from 1; columns count bytes
	Msg       string
}

// Error returns the fault as "file:line:col: message", safe for a terminal.
func (e *Error) Error() string {
	return printable(fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Col, e.Msg))
}

// requiref is require with a message that names things.
func requiref(ok bool, format string, args ...any) {
	if !ok {
		misusef(format, args...)
	}
}

func requireOneOf(what, word string, words ...string) {
	if !slices.Contains(words, word) {
		misusef("%q is no %s; there are %s", word, what, strings.Join(words, ", "))
	}
}

func misusef(format string, args ...any) { panic("llvm: " + fmt.Sprintf(format, args...)) }

func (f *Func) rareForm(pos int, form string) *fault.Fault {
	bad := fault.At(pos, "%s is not modelled", form)
	if f.sym != nil { // a constant may be in no function
		bad.Msg += ", in " + fault.Excerpt(f.sym.spelling)
	}
	bad.Unsupported, bad.Rare = true, true
	return bad
}

// locate turns a fault into an Error. It resumes counting lines where it last
// stopped, so that a fault in each of many functions costs one pass in all.
func (m *Module) locate(f *fault.Fault) *Error {
	m.lines.Lock()
	defer m.lines.Unlock()
	pos := min(f.Pos, len(m.src))
	if pos >= m.countedTo {
		m.countedLines += strings.Count(m.src[m.countedTo:pos], "\n")
	} else {
		m.countedLines -= strings.Count(m.src[pos:m.countedTo], "\n")
	}
	m.countedTo = pos
	col := pos - strings.LastIndexByte(m.src[:pos], '\n')
	return &Error{File: m.name, Line: m.countedLines + 1, Col: col, Msg: f.Msg}
}

// warning words the fault of a function that passes through.
func (m *Module) warning(f *fault.Fault) *Error {
	return m.locate(fault.At(f.Pos, "warning: %s; the function is left as it is", f.Msg))
}

// printable writes control characters and broken UTF-8 as LLVM's \XX escapes.
func printable(s string) string {
	var b strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if strconv.IsPrint(r) && r != utf8.RuneError {
			b.WriteString(s[:size])
		} else {
			for _, c := range []byte(s[:size]) {
				fmt.Fprintf(&b, `\%02X`, c)
			}
		}
		s = s[size:]
	}
	return b.String()
}

// require panics when a caller breaks the contract of the editing API.
func require(ok bool, misuse string) {
	if !ok {
		panic("llvm: " + misuse)
	}
}
