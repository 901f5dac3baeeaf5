package llvm

import (
	"math"
	"strconv"
	"strings"
)

// A token is a kind of lexeme. Punctuation stands for itself.
type token byte

const (
	tokEOF      token = iota
	tokWord           // add, i32, ...
	tokLabel          // entry:  7:  "a b":
	tokLocal          // %x  %"a b"
	tokLocalID        // %7
	tokGlobal         // @x  @"a b"  @7
	tokComdat         // $x
	tokMetaName       // !dbg  !DILocation
	tokMetaID         // !7
	tokGroupID        // #7
	tokRecord         // #dbg_value
	tokSummary        // ^7
	tokInt            // 7  -7
	tokFloat          // 1.5e3  0x3FF0000000000000
	tokString         // "text"
)

// maxDepth limits the nesting of types and of brackets, and with it every
// recursion in this package.
const maxDepth = 1000

// tooBig is the value of a number that does not fit in a uint64.
const tooBig = math.MaxUint64

var isNameByte = func() (table [256]bool) {
	for c := range table {
		table[c] = 'a' <= c|0x20 && c|0x20 <= 'z' || isDigit(byte(c)) || strings.ContainsRune("-$._", rune(c))
	}
	return table
}()

func isDigit(c byte) bool { return c-'0' < 10 }

// A lexer is a cursor on one token. Copying it saves the position.
type lexer struct {
	src        string
	tok        token
	start, end int    // of the token
	prevEnd    int    // of the token before
	num        uint64 // magnitude of an integer, or the number in %7, !7 or #7
}

// lexAt returns a lexer on the first token at or after pos.
func lexAt(src string, pos int) lexer {
	l := lexer{src: src, end: pos}
	l.next()
	return l
}

func (l *lexer) text() string { return l.src[l.start:l.end] }

// since returns the source from start to the end of the last token consumed.
func (l *lexer) since(start int) string { return l.src[start:l.prevEnd] }

// byteAt returns the byte at i, or zero past the end.
func (l *lexer) byteAt(i int) byte {
	if uint(i) < uint(len(l.src)) {
		return l.src[i]
	}
	return 0
}

// seek continues at pos, as if the text before it had been consumed.
func (l *lexer) seek(pos int) {
	l.end = pos
	l.next()
}

func (l *lexer) next() {
	src, i := l.src, l.end
	l.prevEnd = i
	for ; uint(i) < uint(len(src)); i++ {
		c := src[i]
		if c == ' ' {
			continue
		}
		l.start = i
		switch c {
		case '\n', '\t', '\r':
			continue
		case ';', '/':
			i = endOfComment(src, i) - 1
			continue
		case ',', '=', '(', ')', '[', ']', '{', '}', '<', '>', '*', '|', ':':
			l.tok, l.end = token(c), i+1
		case '%':
			l.sigil(tokLocal, tokLocalID)
		case '@':
			l.sigil(tokGlobal, tokGlobal)
		case '#':
			l.sigil(tokRecord, tokGroupID)
		case '^':
			l.sigil(tokSummary, tokSummary)
		case '!':
			l.metadata()
		case '"':
			l.finish(tokString, endOfString(src, i))
		case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '-', '+':
			l.number()
		case '$':
			l.comdat()
		default:
			if !isNameByte[c] {
				l.failf("unexpected character '%s'", src[i:i+1])
			}
			l.finish(tokWord, endOfName(src, i+1))
		}
		return
	}
	l.tok, l.start, l.end = tokEOF, len(src), len(src)
}

// finish ends a token that a colon would turn into a label.
func (l *lexer) finish(tok token, end int) {
	if l.byteAt(end) == ':' {
		tok = tokLabel
		end++
	}
	l.tok, l.end = tok, end
}

func (l *lexer) sigil(named, numbered token) {
	i := l.start + 1
	switch c := l.byteAt(i); {
	case isDigit(c):
		l.tok, l.end = numbered, l.digits(i)
	case isNameByte[c]:
		l.tok, l.end = named, endOfName(l.src, i)
	case c == '"':
		l.tok, l.end = named, endOfString(l.src, i)
	default:
		l.failf("expected a name after '%c'", l.src[l.start])
	}
}

func (l *lexer) comdat() {
	if l.byteAt(l.start+1) == '"' {
		l.sigil(tokComdat, tokComdat)
	} else {
		l.finish(tokComdat, endOfName(l.src, l.start))
	}
}

func (l *lexer) metadata() {
	i := l.start + 1
	if isDigit(l.byteAt(i)) {
		l.tok, l.end = tokMetaID, l.digits(i)
		return
	}
	l.tok = '!'
	for ; isNameByte[l.byteAt(i)] || l.byteAt(i) == '\\'; i++ {
		l.tok = tokMetaName
	}
	l.end = i
}

// digits reads the decimal number at i into l.num and returns its end.
func (l *lexer) digits(i int) int {
	src, first, n := l.src, i, uint64(0)
	for ; uint(i) < uint(len(src)) && isDigit(src[i]); i++ {
		n = n*10 + uint64(src[i]-'0')
	}
	if i-first > 19 {
		n, _ = strconv.ParseUint(src[first:i], 10, 64) // tooBig on overflow
	}
	l.num = n
	return i
}

func (l *lexer) number() {
	first := l.start
	if !isDigit(l.src[first]) {
		first++
	}
	end := l.digits(first)
	run := endOfName(l.src, end)
	switch {
	case l.byteAt(run) == ':':
		l.tok, l.end = tokLabel, run+1
	case end == first:
		l.failf("expected digits after '%c'", l.src[l.start])
	case l.byteAt(end) == '.':
		if l.byteAt(run) == '+' { // in an exponent
			run = endOfName(l.src, run+1)
		}
		l.tok, l.end = tokFloat, run
	case l.byteAt(end) == 'x' && l.src[first:end] == "0" && run > end+1:
		l.tok, l.end = tokFloat, run
	default:
		l.tok, l.end = tokInt, end
	}
}

func endOfName(src string, i int) int {
	for uint(i) < uint(len(src)) && isNameByte[src[i]] {
		i++
	}
	return i
}

// endOfString returns the end of the string that opens at i. LLVM writes a
// quote inside a string as \22, so the next quote closes it.
func endOfString(src string, i int) int {
	n := strings.IndexByte(src[i+1:], '"')
	if n < 0 {
		panic(faultf(i, "unexpected end of file: this string is never closed"))
	}
	return i + n + 2
}

// endOfComment returns the end of the comment that opens at i.
func endOfComment(src string, i int) int {
	if src[i] == ';' {
		line := src[i:]
		if n := strings.IndexByte(line, '\n'); n >= 0 {
			line = line[:n]
		}
		if n := strings.IndexByte(line, '\r'); n >= 0 {
			line = line[:n]
		}
		return i + len(line)
	}
	if !strings.HasPrefix(src[i:], "/*") {
		panic(faultf(i, "unexpected character '/'"))
	}
	n := strings.Index(src[i+2:], "*/")
	if n < 0 {
		panic(faultf(i, "unexpected end of file: this comment is never closed"))
	}
	return i + n + 4
}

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

func (l *lexer) expect(punctuation token) {
	if l.tok != punctuation {
		l.expected("'" + string(rune(punctuation)) + "'")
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
			if open = open[:len(open)-1]; len(open) == 0 {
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

// unquote returns the name that a spelling without its sigil stands for.
func unquote(spelling string) string {
	if spelling == "" || spelling[0] != '"' {
		return spelling
	}
	s := spelling[1 : len(spelling)-1]
	if strings.IndexByte(s, '\\') < 0 {
		return s
	}
	name := make([]byte, 0, len(s))
	for i := 0; i < len(s); i++ {
		c := s[i]
		if strings.HasPrefix(s[i:], `\\`) {
			i++
		} else if c == '\\' && i+2 < len(s) {
			if code, err := strconv.ParseUint(s[i+1:i+3], 16, 8); err == nil {
				c = byte(code)
				i += 2
			}
		}
		name = append(name, c)
	}
	return string(name)
}

// nameKey maps every spelling of a name to one string, and keeps the name "7"
// apart from the number 7.
func nameKey(spelling string) string {
	switch spelling[0] {
	case '"':
		name := unquote(spelling)
		if isNumber(name) || strings.HasPrefix(name, `"`) {
			return `"` + name
		}
		return name
	case '0':
		if isNumber(spelling) {
			last := len(spelling) - 1
			return spelling[last-len(strings.TrimLeft(spelling[:last], "0")):]
		}
	}
	return spelling
}

func isNumber(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}
