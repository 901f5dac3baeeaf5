package lex

import (
	"iter"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// A BracketFinder finds closing brackets without lexing what lies between. Only a few
// bytes can matter on the way, and it leaps from one to the next with the
// processor's vector search. Calls must move forward through the source.
type BracketFinder struct {
	Src  string
	next [128]int // for each byte of interest, an occurrence with none between the cursor and it
	// nextQuiet is the nearest byte that may open a string or a /* comment.
	nextQuiet int
}

// find returns the position of the first c at or after pos, or len(src).
// pos must be positive, so that the zero bracketFinder knows nothing.
func (f *BracketFinder) find(c byte, pos int) int {
	if f.next[c] < pos {
		f.search(c, pos)
	}
	return f.next[c]
}

func (f *BracketFinder) search(c byte, pos int) {
	f.next[c] = len(f.Src)
	if n := strings.IndexByte(f.Src[pos:], c); n >= 0 {
		f.next[c] = pos + n
	}
}

// PastGroup returns the position after the partner of the bracket at start,
// or -1 if the source ends first.
func (f *BracketFinder) PastGroup(start int) int {
	opening := f.Src[start]
	closing := byte(CloserOf(token(opening)))
	for pos, depth := start+1, 1; ; {
		if f.nextQuiet < pos {
			f.nextQuiet = min(f.find('"', pos), f.find('/', pos))
		}
		from := pos
		pos = min(f.nextQuiet, f.find(opening, pos), f.find(closing, pos))
		if pos == len(f.Src) {
			return -1
		}
		if f.find(';', from) < pos && inComment(f.Src[from:pos]) {
			pos = endOfLine(f.Src, pos)
			continue
		}
		switch f.Src[pos] {
		case '"':
			pos = endOfString(f.Src, pos)
		case opening:
			depth++
			pos++
		case closing:
			pos++
			depth--
			if depth == 0 {
				return pos
			}
		default:
			pos = endOfComment(f.Src, pos)
		}
	}
}

// inComment reports whether text, which has no strings, ends inside a ; comment.
// Nearly every label has one, so they are looked for only where it matters.
func inComment(text string) bool {
	for i := len(text) - 1; i >= 0 && text[i] != '\n' && text[i] != '\r'; i-- {
		if text[i] == ';' {
			return true
		}
	}
	return false
}

// Has reports whether c occurs from start up to end.
func (f *BracketFinder) Has(c byte, start, end int) bool { return f.find(c, start) < end }

// Globals yields the start and the end of each name of a global in text, which
// must not begin inside a string or a comment. It stops at what it cannot read.
func Globals(text string) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		f := BracketFinder{Src: text}
		for _, c := range []byte(`@"/;`) {
			f.search(c, 0)
		}
		for pos := 0; ; {
			from, at := pos, f.find('@', pos)
			if at == len(text) {
				return
			}
			pos = min(at, f.find('"', pos), f.find('/', pos))
			switch {
			case f.find(';', from) < pos && inComment(text[from:pos]):
				pos = endOfLine(text, pos)
			case pos != at:
				if fault.Catch(func() { pos = endOfQuiet(text, pos) }) != nil {
					return
				}
			default:
				pos = endOfLongName(text, at+1)
				if strings.HasPrefix(text[at:], `@"`) && fault.Catch(func() { pos = endOfString(text, pos) }) != nil {
					return
				}
				if pos > at+1 && !yield(at, pos) {
					return
				}
			}
		}
	}
}

// endOfQuiet returns the end of the string or the comment that opens at i.
func endOfQuiet(src string, i int) int {
	if src[i] == '"' {
		return endOfString(src, i)
	}
	return endOfComment(src, i)
}
