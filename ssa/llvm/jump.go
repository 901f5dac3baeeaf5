package llvm

import "strings"

// A jumper finds closing brackets without lexing what lies between. Only a few
// bytes can matter on the way, and it leaps from one to the next with the
// processor's vector search. Calls must move forward through the source.
type jumper struct {
	src  string
	next [128]int // for each byte of interest, an occurrence with none between the cursor and it
	// nextQuiet is the nearest byte that may open a string or a /* comment.
	nextQuiet int
}

// find returns the position of the first c at or after pos, or len(src).
// pos must be positive, so that the zero jumper knows nothing.
func (j *jumper) find(c byte, pos int) int {
	if j.next[c] < pos {
		j.search(c, pos)
	}
	return j.next[c]
}

func (j *jumper) search(c byte, pos int) {
	j.next[c] = len(j.src)
	if n := strings.IndexByte(j.src[pos:], c); n >= 0 {
		j.next[c] = pos + n
	}
}

// pastGroup returns the position after the partner of the bracket at start,
// or -1 if the source ends first.
func (j *jumper) pastGroup(start int) int {
	opening := j.src[start]
	closing := byte(closerOf(token(opening)))
	for pos, depth := start+1, 1; ; {
		if j.nextQuiet < pos {
			j.nextQuiet = min(j.find('"', pos), j.find('/', pos))
		}
		from := pos
		pos = min(j.nextQuiet, j.find(opening, pos), j.find(closing, pos))
		if pos == len(j.src) {
			return -1
		}
		if j.find(';', from) < pos && inComment(j.src[from:pos]) {
			pos = endOfLine(j.src, pos)
			continue
		}
		switch j.src[pos] {
		case '"':
			pos = endOfString(j.src, pos)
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
			pos = endOfComment(j.src, pos)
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
