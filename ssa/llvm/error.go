package llvm

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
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

// A fault is an Error that has not been given its line yet. The lexer and the
// parser unwind with a panic of this type, which never leaves the package.
type fault struct {
	pos int
	msg string
	// unsupported marks text that may be valid, and that the model has no form for.
	unsupported bool
	// rare says further that today's LLVM has the form, so it is no finding.
	rare bool
}

// String keeps a fault readable if a bug lets its panic escape.
func (f *fault) String() string { return f.msg }

func faultf(pos int, format string, args ...any) *fault {
	return &fault{pos: pos, msg: fmt.Sprintf(format, args...)}
}

func (f *Func) rareForm(pos int, form string) *fault {
	bad := faultf(pos, "%s is not modelled, in %s", form, excerpt(f.sym.spelling))
	bad.unsupported, bad.rare = true, true
	return bad
}

// catch runs parse and returns the fault with which it gave up, if any.
func catch(parse func()) (f *fault) {
	defer func() {
		if r := recover(); r != nil {
			var ok bool
			f, ok = r.(*fault)
			if !ok {
				panic(r)
			}
		}
	}()
	parse()
	return nil
}

// locate turns a fault into an Error. It resumes counting lines where it last
// stopped, so that a fault in each of many functions costs one pass in all.
func (m *Module) locate(f *fault) *Error {
	m.mu.Lock()
	defer m.mu.Unlock()
	pos := min(f.pos, len(m.src))
	if pos >= m.countedTo {
		m.countedLines += strings.Count(m.src[m.countedTo:pos], "\n")
	} else {
		m.countedLines -= strings.Count(m.src[pos:m.countedTo], "\n")
	}
	m.countedTo = pos
	col := pos - strings.LastIndexByte(m.src[:pos], '\n')
	return &Error{File: m.name, Line: m.countedLines + 1, Col: col, Msg: f.msg}
}

// warning words the fault of a function that passes through.
func (m *Module) warning(f *fault) *Error {
	return m.locate(faultf(f.pos, "warning: %s; the function is left as it is", f.msg))
}

// excerpt shortens source text for a message.
func excerpt(s string) string {
	const limit = 120
	if len(s) > limit {
		return s[:limit] + "..."
	}
	return s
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
