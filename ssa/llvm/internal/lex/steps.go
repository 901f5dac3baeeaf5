package lex

import "github.com/idom-go/idom/ssa/llvm/internal/fault"

// These are the steps from which the grammar is built.

// Failf gives up at the current token.
func (l *Lexer) Failf(format string, args ...any) {
	panic(fault.At(l.Start, format, args...))
}

// Expected gives up because the current token is not what the grammar needs.
func (l *Lexer) Expected(what string) {
	if l.Tok == EOF {
		panic(fault.At(l.PrevEnd, "unexpected end of file: expected %s", what))
	}
	l.Failf("expected %s, found '%s'", what, fault.Excerpt(l.Text()))
}

// Accept consumes a token of the given kind, if one is next.
func (l *Lexer) Accept(tok token) bool {
	if l.Tok != tok {
		return false
	}
	l.Next()
	return true
}

// Expect consumes a mark of punctuation, or gives up.
func (l *Lexer) Expect(mark token) {
	if l.Tok != mark {
		l.Expected("'" + string(rune(mark)) + "'")
	}
	l.Next()
}

// Take consumes a token of the given kind and returns its text.
func (l *Lexer) Take(tok token, what string) string {
	if l.Tok != tok {
		l.Expected(what)
	}
	text := l.Text()
	l.Next()
	return text
}

// IsWord reports whether the cursor is on the given word.
func (l *Lexer) IsWord(word string) bool { return l.Tok == Word && l.Text() == word }

// AcceptWord consumes the given word, if it is next.
func (l *Lexer) AcceptWord(word string) bool { return l.IsWord(word) && l.Accept(Word) }

// ExpectWord consumes the given word, or gives up.
func (l *Lexer) ExpectWord(word string) {
	if !l.AcceptWord(word) {
		l.Expected("'" + word + "'")
	}
}

// Unsigned consumes an integer from 0 to limit.
func (l *Lexer) Unsigned(what string, limit uint64) uint64 {
	if l.Tok != Int || l.Src[l.Start] == '-' || l.Num > limit {
		l.Expected(what)
	}
	n := l.Num
	l.Next()
	return n
}

// Peek returns a lexer on the token after the current one.
func (l *Lexer) Peek() *Lexer {
	ahead := *l
	ahead.Next()
	return &ahead
}

// More reports whether a list has another item, and consumes the comma before
// it or the closing bracket. n is the number of items read so far.
func (l *Lexer) More(n int, closing token) bool {
	if l.Accept(closing) {
		return false
	}
	if n > 0 && !l.Accept(',') {
		l.Expected("',' or '" + string(rune(closing)) + "'")
	}
	return true
}

// CloserOf returns the bracket that closes tok, or tokEOF if tok opens nothing.
func CloserOf(tok token) token {
	switch tok {
	case '(':
		return ')'
	case '[', '{', '<':
		return tok + 2
	}
	return EOF
}

// SkipGroup consumes the opening bracket under the cursor and all up to its
// partner. visit, if not nil, sees each token inside that is not a bracket.
func (l *Lexer) SkipGroup(visit func()) {
	open := make([]token, 0, 16)
	for {
		switch l.Tok {
		case '(', '[', '{', '<':
			if len(open) == MaxDepth {
				l.Failf("brackets are nested more than %d deep", MaxDepth)
			}
			open = append(open, CloserOf(l.Tok))
			l.Next()
		case ')', ']', '}', '>', EOF:
			l.Expect(open[len(open)-1])
			open = open[:len(open)-1]
			if len(open) == 0 {
				return
			}
		default:
			if visit != nil {
				visit()
			}
			l.Next()
		}
	}
}

// SkipItem consumes one token, or one group if the token opens it.
func (l *Lexer) SkipItem() {
	if CloserOf(l.Tok) != EOF {
		l.SkipGroup(nil)
	} else {
		l.Next()
	}
}

// SkipAttr consumes one attribute, a word or a string, with its argument.
func (l *Lexer) SkipAttr() {
	word := l.Text()
	l.Next()
	switch {
	case l.Tok == '(':
		l.SkipGroup(nil)
	case l.Accept('='):
		if l.Tok != String && l.Tok != Int {
			l.Expected("the value of the attribute")
		}
		l.Next()
	case l.Tok == Int && (word == "align" || word == "cc"):
		l.Next()
	}
}
