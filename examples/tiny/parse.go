package main

import (
	"cmp"
	"fmt"

	"github.com/idom-go/idom/ssa/llvm"
)

// A programError is a mistake in the program. The first one ends the compilation:
// failf panics with it, and compile returns it.
type programError struct{ error }

func failf(pos llvm.Position, format string, args ...any) {
	panic(programError{fmt.Errorf("%s: %s", pos, fmt.Sprintf(format, args...))})
}

// A parser steps through tokens, and never past the end of the file.
type parser struct {
	tokens []token // those that remain
	depth  int
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) next() token {
	t := p.peek()
	if len(p.tokens) > 1 {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) accept(kind string) bool {
	if p.peek().kind != kind {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(kind string) token {
	if p.peek().kind != kind {
		expected(kind, p.peek())
	}
	return p.next()
}

func expected(what string, found token) {
	failf(found.pos, "expected %s but found %s", what, cmp.Or(found.text, found.kind))
}

// list calls item for each element of a list with commas, and takes the token that ends it.
func (p *parser) list(end string, item func()) {
	for more := p.peek().kind != end; more; more = p.accept(",") {
		item()
	}
	p.expect(end)
}

// skipBlock passes over a pair of braces and all that they hold.
func (p *parser) skipBlock() {
	open := p.expect("{")
	for depth := 1; depth > 0; {
		switch p.next().kind {
		case "{":
			depth++
		case "}":
			depth--
		case "end of file":
			failf(open.pos, "this { is never closed")
		}
	}
}

// nest bounds the parser's recursion, since Go cannot recover from a full stack.
func (p *parser) nest() (leave func()) {
	p.depth++
	if p.depth > 1000 {
		failf(p.peek().pos, "the program is nested too deeply")
	}
	return func() { p.depth-- }
}
