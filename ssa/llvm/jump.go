package llvm

import "strings"

// A jumper finds closing brackets without lexing what lies between. Only a few
// bytes can matter on the way, and it leaps from one to the next with the
// processor's vector search. Calls must move forward through the source.
type jumper struct {
	src  string
	next [128]int // for each byte of interest, an occurrence with none between the cursor and it
	// nextQuiet is the nearest byte that may open a string or a comment.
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
			j.nextQuiet = min(j.find('"', pos), j.find(';', pos), j.find('/', pos))
		}
		pos = min(j.nextQuiet, j.find(opening, pos), j.find(closing, pos))
		if pos == len(j.src) {
			return -1
		}
		switch j.src[pos] {
		case '"':
			pos = endOfString(j.src, pos)
		case opening:
			depth++
			pos++
		case closing:
			pos++
			if depth--; depth == 0 {
				return pos
			}
		default:
			pos = endOfComment(j.src, pos)
		}
	}
}
