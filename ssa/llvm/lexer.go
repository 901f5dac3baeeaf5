package llvm

import (
	"math"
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

// tooBig is the value of a number that is too close to 1<<64, or beyond it.
const tooBig = math.MaxUint64

var isNameByte = func() (table [256]bool) {
	for c := range table {
		table[c] = 'a' <= c|0x20 && c|0x20 <= 'z' || isDigit(byte(c)) || strings.ContainsRune("-$._", rune(c))
	}
	return table
}()

// The classes of bytes that can begin a token, or stand between two.
const (
	blank = iota + 1
	letter
	punctuation
)

var byteClass = func() (table [256]uint8) {
	for c := range table {
		switch {
		case strings.ContainsRune(" \t\r\n", rune(c)):
			table[c] = blank
		case strings.ContainsRune(",=()[]{}<>*|:", rune(c)):
			table[c] = punctuation
		case isNameByte[c] && !isDigit(byte(c)) && c != '-' && c != '$':
			table[c] = letter
		}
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

// next moves to the following token. It is the hottest code of the package, so
// it handles the common tokens itself, with no calls.
func (l *lexer) next() {
	src, i := l.src, l.end
	l.prevEnd = i
	for uint(i) < uint(len(src)) && byteClass[src[i]] == blank {
		i++
	}
	if uint(i+1) >= uint(len(src)) {
		l.scan(i)
		return
	}
	l.start = i
	switch c := src[i]; {
	case byteClass[c] == letter:
		l.finish(tokWord, endOfName(src, i+1))
	case byteClass[c] == punctuation:
		l.tok, l.end = token(c), i+1
	case c == '%' && isDigit(src[i+1]):
		l.tok, l.end = tokLocalID, l.digits(i+1)
	case isDigit(c):
		l.number()
	case c == '!':
		l.metadata()
	default:
		l.scan(i)
	}
}

// scan reads the first token at or after i, of whatever kind.
func (l *lexer) scan(i int) {
	src := l.src
	for i < len(src) && (byteClass[src[i]] == blank || src[i] == ';' || src[i] == '/') {
		if byteClass[src[i]] == blank {
			i++
		} else {
			i = endOfComment(src, i)
		}
	}
	l.start = i
	if i == len(src) {
		l.tok, l.end = tokEOF, i
		return
	}
	switch c := src[i]; {
	case c == '%':
		l.sigil(tokLocal, tokLocalID)
	case c == '!':
		l.metadata()
	case c == '@':
		l.sigil(tokGlobal, tokGlobal)
	case c == '#':
		l.sigil(tokRecord, tokGroupID)
	case byteClass[c] == letter:
		l.finish(tokWord, endOfName(src, i+1))
	case byteClass[c] == punctuation:
		l.tok, l.end = token(c), i+1
	case isDigit(c) || c == '-' || c == '+':
		l.number()
	case c == '"':
		l.finish(tokString, endOfString(src, i))
	case c == '$':
		l.comdat()
	case c == '^':
		l.sigil(tokSummary, tokSummary)
	default:
		l.failf("unexpected character '%s'", src[i:i+1])
	}
}

// skipPadding hurries over the spaces that LLVM puts between a label and its comment.
func (l *lexer) skipPadding() {
	for strings.HasPrefix(l.src[l.end:], "        ") {
		l.end += 8
	}
}

// lookingAt reports whether the source from the current token on is spelled
// just so. With seek it makes a shortcut for LLVM's own layout, which is never
// the only way to read something.
func (l *lexer) lookingAt(text string) bool { return strings.HasPrefix(l.src[l.start:], text) }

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
		l.tok, l.end = named, endOfLongName(l.src, i)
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
	for i = endOfName(l.src, i); l.byteAt(i) == '\\'; {
		i = endOfName(l.src, i+1)
	}
	l.tok, l.end = tokMetaName, i
	if i == l.start+1 {
		l.tok = '!'
	}
}

// digits reads the decimal number at i into l.num and returns its end.
func (l *lexer) digits(i int) int {
	src, n := l.src, uint64(0)
	for ; uint(i) < uint(len(src)) && isDigit(src[i]); i++ {
		if n >= tooBig/10 {
			n = tooBig
		} else {
			n = n*10 + uint64(src[i]-'0')
		}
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
	if c := l.byteAt(end); end > first && !isNameByte[c] && c != ':' {
		l.tok, l.end = tokInt, end
		return
	}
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

// endOfLongName is endOfName with one branch for eight bytes, which suits
// mangled names.
func endOfLongName(src string, i int) int {
	for ; i+8 <= len(src); i += 8 {
		s, t := src[i:i+8], &endsName
		if t[s[0]]|t[s[1]]|t[s[2]]|t[s[3]]|t[s[4]]|t[s[5]]|t[s[6]]|t[s[7]] != 0 {
			break
		}
	}
	return endOfName(src, i)
}

// endsName is the opposite of isNameByte, in a form that can be or-ed.
var endsName = func() (table [256]uint8) {
	for c, inName := range isNameByte {
		if !inName {
			table[c] = 1
		}
	}
	return table
}()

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
		return endOfLine(src, i)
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

// endOfLine returns the position of the next line feed or carriage return. It
// looks a stretch at a time, since a file may have only one kind of them.
func endOfLine(src string, i int) int {
	for {
		const stretch = 128
		line := src[i:min(i+stretch, len(src))]
		if n := strings.IndexByte(line, '\n'); n >= 0 {
			line = line[:n]
		}
		if n := strings.IndexByte(line, '\r'); n >= 0 {
			line = line[:n]
		}
		i += len(line)
		if len(line) < stretch {
			return i
		}
	}
}
