// Package lex cuts LLVM's text form into tokens, and has the steps from which a
// grammar is built.
package lex

import (
	"math"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A token is a kind of lexeme. Punctuation stands for itself.
type token byte

const (
	EOF      token = iota
	Word           // add, i32, ...
	Label          // entry:  7:  "a b":
	Local          // %x  %"a b"
	LocalID        // %7
	Global         // @x  @"a b"  @7
	Comdat         // $x
	MetaName       // !dbg  !DILocation
	MetaID         // !7
	GroupID        // #7
	Record         // #dbg_value
	Summary        // ^7
	Int            // 7  -7
	Float          // 1.5e3  0x3FF0000000000000
	String         // "text"
)

// MaxDepth limits the nesting of types and of brackets, and with it every
// recursion in this package.
const MaxDepth = 1000

// TooBig is the value of a number that is too close to 1<<64, or beyond it.
const TooBig = math.MaxUint64

// The classes of bytes that can begin a token, or stand between two.
const (
	blank = iota + 1
	Letter
	punctuation
)

// ByteClass has the class of each byte, or zero.
var ByteClass = func() (table [256]uint8) {
	for c := range table {
		switch {
		case strings.ContainsRune(" \t\r\n", rune(c)):
			table[c] = blank
		case strings.ContainsRune(",=()[]{}<>*|:", rune(c)):
			table[c] = punctuation
		case spell.IsNameByte[c] && !spell.IsDigit(byte(c)) && c != '-' && c != '$':
			table[c] = Letter
		}
	}
	return table
}()

// A Lexer is a cursor on one token. Copying it saves the position.
type Lexer struct {
	Src        string
	Tok        token
	Start, End int    // of the token
	PrevEnd    int    // of the token before
	Num        uint64 // magnitude of an integer, or the number in %7, !7 or #7
}

// At returns a lexer on the first token at or after pos.
func At(src string, pos int) Lexer {
	l := Lexer{Src: src, End: pos}
	l.Next()
	return l
}

// Text returns the current token.
func (l *Lexer) Text() string { return l.Src[l.Start:l.End] }

// Since returns the source from start to the end of the last token consumed.
func (l *Lexer) Since(start int) string { return l.Src[start:l.PrevEnd] }

// byteAt returns the byte at i, or zero past the end.
func (l *Lexer) byteAt(i int) byte {
	if uint(i) < uint(len(l.Src)) {
		return l.Src[i]
	}
	return 0
}

// Seek continues at pos, as if the text before it had been consumed.
func (l *Lexer) Seek(pos int) {
	l.End = pos
	l.Next()
}

// Next moves to the following token. It is the hottest code of the package, so
// it handles the common tokens itself, with no calls.
func (l *Lexer) Next() {
	src, i := l.Src, l.End
	l.PrevEnd = i
	for uint(i) < uint(len(src)) && ByteClass[src[i]] == blank {
		i++
	}
	if uint(i+1) >= uint(len(src)) {
		l.scan(i)
		return
	}
	l.Start = i
	switch c := src[i]; {
	case ByteClass[c] == Letter:
		l.finish(Word, spell.EndOfName(src, i+1))
	case ByteClass[c] == punctuation:
		l.Tok, l.End = token(c), i+1
	case c == '%' && spell.IsDigit(src[i+1]):
		l.Tok, l.End = LocalID, l.digits(i+1)
	case spell.IsDigit(c):
		l.number()
	case c == '!':
		l.metadata()
	default:
		l.scan(i)
	}
}

// scan reads the first token at or after i, of whatever kind.
func (l *Lexer) scan(i int) {
	src := l.Src
	for i < len(src) && (ByteClass[src[i]] == blank || src[i] == ';' || src[i] == '/') {
		if ByteClass[src[i]] == blank {
			i++
		} else {
			i = endOfComment(src, i)
		}
	}
	l.Start = i
	if i == len(src) {
		l.Tok, l.End = EOF, i
		return
	}
	switch c := src[i]; {
	case c == '%':
		l.sigil(Local, LocalID)
	case c == '!':
		l.metadata()
	case c == '@':
		l.sigil(Global, Global)
	case c == '#':
		l.sigil(Record, GroupID)
	case ByteClass[c] == Letter:
		l.finish(Word, spell.EndOfName(src, i+1))
	case ByteClass[c] == punctuation:
		l.Tok, l.End = token(c), i+1
	case spell.IsDigit(c) || c == '-' || c == '+':
		l.number()
	case c == '"':
		l.finish(String, endOfString(src, i))
	case c == '$':
		l.comdat()
	case c == '^':
		l.sigil(Summary, Summary)
	default:
		l.Failf("unexpected character '%s'", src[i:i+1])
	}
}

// SkipPadding hurries over the spaces that LLVM puts between a label and its comment.
func (l *Lexer) SkipPadding() {
	for strings.HasPrefix(l.Src[l.End:], "        ") {
		l.End += 8
	}
}

// LookingAt reports whether the source from the current token on is spelled
// just so. With seek it makes a shortcut for LLVM's own layout, which is never
// the only way to read something.
func (l *Lexer) LookingAt(text string) bool { return strings.HasPrefix(l.Src[l.Start:], text) }

// finish ends a token that a colon would turn into a label.
func (l *Lexer) finish(tok token, end int) {
	if l.byteAt(end) == ':' {
		tok = Label
		end++
	}
	l.Tok, l.End = tok, end
}

func (l *Lexer) sigil(named, numbered token) {
	i := l.Start + 1
	switch c := l.byteAt(i); {
	case spell.IsDigit(c):
		l.Tok, l.End = numbered, l.digits(i)
	case spell.IsNameByte[c]:
		l.Tok, l.End = named, endOfLongName(l.Src, i)
	case c == '"':
		l.Tok, l.End = named, endOfString(l.Src, i)
	default:
		l.Failf("expected a name after '%c'", l.Src[l.Start])
	}
}

func (l *Lexer) comdat() {
	if l.byteAt(l.Start+1) == '"' {
		l.sigil(Comdat, Comdat)
	} else {
		l.finish(Comdat, endOfLongName(l.Src, l.Start))
	}
}

func (l *Lexer) metadata() {
	i := l.Start + 1
	if spell.IsDigit(l.byteAt(i)) {
		l.Tok, l.End = MetaID, l.digits(i)
		return
	}
	for i = spell.EndOfName(l.Src, i); l.byteAt(i) == '\\'; {
		i = spell.EndOfName(l.Src, i+1)
	}
	l.Tok, l.End = MetaName, i
	if i == l.Start+1 {
		l.Tok = '!'
	}
}

// digits reads the decimal number at i into l.num and returns its end.
func (l *Lexer) digits(i int) int {
	src, n := l.Src, uint64(0)
	for ; uint(i) < uint(len(src)) && spell.IsDigit(src[i]); i++ {
		if n >= TooBig/10 {
			n = TooBig
		} else {
			n = n*10 + uint64(src[i]-'0')
		}
	}
	l.Num = n
	return i
}

func (l *Lexer) number() {
	first := l.Start
	if !spell.IsDigit(l.Src[first]) {
		first++
	}
	end := l.digits(first)
	if c := l.byteAt(end); end > first && !spell.IsNameByte[c] && c != ':' {
		l.Tok, l.End = Int, end
		return
	}
	run := spell.EndOfName(l.Src, end)
	switch {
	case l.byteAt(run) == ':':
		l.Tok, l.End = Label, run+1
	case end == first:
		l.Failf("expected digits after '%c'", l.Src[l.Start])
	case l.byteAt(end) == '.':
		if l.byteAt(run) == '+' { // in an exponent
			run = spell.EndOfName(l.Src, run+1)
		}
		l.Tok, l.End = Float, run
	case l.byteAt(end) == 'x' && l.Src[first:end] == "0" && run > end+1:
		l.Tok, l.End = Float, run
	default:
		l.Tok, l.End = Int, end
	}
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
	return spell.EndOfName(src, i)
}

// endsName is the opposite of isNameByte, in a form that can be or-ed.
var endsName = func() (table [256]uint8) {
	for c, inName := range spell.IsNameByte {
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
		panic(fault.At(i, "unexpected end of file: this string is never closed"))
	}
	return i + n + 2
}

// endOfComment returns the end of the comment that opens at i.
func endOfComment(src string, i int) int {
	if src[i] == ';' {
		return endOfLine(src, i)
	}
	if !strings.HasPrefix(src[i:], "/*") {
		panic(fault.At(i, "unexpected character '/'"))
	}
	n := strings.Index(src[i+2:], "*/")
	if n < 0 {
		panic(fault.At(i, "unexpected end of file: this comment is never closed"))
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
