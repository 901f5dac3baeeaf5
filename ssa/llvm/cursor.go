package llvm

// These are the steps from which the grammar is built.

func (l *lexer) failf(format string, args ...any) {
	panic(faultf(l.start, format, args...))
}

// expected gives up because the current token is not what the grammar needs.
func (l *lexer) expected(what string) {
	if l.tok == tokEOF {
		panic(faultf(l.prevEnd, "unexpected end of file: expected %s", what))
	}
	l.failf("expected %s, found '%s'", what, excerpt(l.text()))
}

func (l *lexer) accept(tok token) bool {
	if l.tok != tok {
		return false
	}
	l.next()
	return true
}

func (l *lexer) expect(mark token) {
	if l.tok != mark {
		l.expected("'" + string(rune(mark)) + "'")
	}
	l.next()
}

// take consumes a token of the given kind and returns its text.
func (l *lexer) take(tok token, what string) string {
	if l.tok != tok {
		l.expected(what)
	}
	text := l.text()
	l.next()
	return text
}

func (l *lexer) isWord(word string) bool { return l.tok == tokWord && l.text() == word }

func (l *lexer) acceptWord(word string) bool { return l.isWord(word) && l.accept(tokWord) }

func (l *lexer) expectWord(word string) {
	if !l.acceptWord(word) {
		l.expected("'" + word + "'")
	}
}

// unsigned consumes an integer from 0 to limit.
func (l *lexer) unsigned(what string, limit uint64) uint64 {
	if l.tok != tokInt || l.src[l.start] == '-' || l.num > limit {
		l.expected(what)
	}
	n := l.num
	l.next()
	return n
}

// peek returns a lexer on the token after the current one.
func (l *lexer) peek() *lexer {
	ahead := *l
	ahead.next()
	return &ahead
}

// more reports whether a list has another item, and consumes the comma before
// it or the closing bracket. n is the number of items read so far.
func (l *lexer) more(n int, closing token) bool {
	if l.accept(closing) {
		return false
	}
	if n > 0 && !l.accept(',') {
		l.expected("',' or '" + string(rune(closing)) + "'")
	}
	return true
}

// closerOf returns the bracket that closes tok, or tokEOF if tok opens nothing.
func closerOf(tok token) token {
	switch tok {
	case '(':
		return ')'
	case '[', '{', '<':
		return tok + 2
	}
	return tokEOF
}

// skipGroup consumes the opening bracket under the cursor and all up to its
// partner. visit, if not nil, sees each token inside that is not a bracket.
func (l *lexer) skipGroup(visit func()) {
	open := make([]token, 0, 16)
	for {
		switch l.tok {
		case '(', '[', '{', '<':
			if len(open) == maxDepth {
				l.failf("brackets are nested more than %d deep", maxDepth)
			}
			open = append(open, closerOf(l.tok))
			l.next()
		case ')', ']', '}', '>', tokEOF:
			l.expect(open[len(open)-1])
			open = open[:len(open)-1]
			if len(open) == 0 {
				return
			}
		default:
			if visit != nil {
				visit()
			}
			l.next()
		}
	}
}

// skipItem consumes one token, or one group if the token opens it.
func (l *lexer) skipItem() {
	if closerOf(l.tok) != tokEOF {
		l.skipGroup(nil)
	} else {
		l.next()
	}
}
