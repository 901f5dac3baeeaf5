// Package fault has what is wrong with a module, before that is given a line and a column.
package fault

import "fmt"

// A Fault is an Error that has not been given its line yet. The lexer and the
// parser unwind with a panic of this type, which never reaches a user.
type Fault struct {
	Pos int
	Msg string
	// Unsupported marks text that may be valid, and that the model has no form for.
	Unsupported bool
	// Rare says further that today's LLVM has the form, so it is no finding.
	Rare bool
}

// String keeps a fault readable if a bug lets its panic escape.
func (f *Fault) String() string { return f.Msg }

// At returns a fault at an offset in the source.
func At(pos int, format string, args ...any) *Fault {
	return &Fault{Pos: pos, Msg: fmt.Sprintf(format, args...)}
}

// Catch runs parse and returns the fault with which it gave up, if any.
func Catch(parse func()) (f *Fault) {
	defer func() {
		if r := recover(); r != nil {
			var ok bool
			f, ok = r.(*Fault)
			if !ok {
				panic(r)
			}
		}
	}()
	parse()
	return nil
}

// Excerpt shortens source text for a message.
func Excerpt(s string) string {
	const limit = 120
	if len(s) > limit {
		return s[:limit] + "..."
	}
	return s
}
