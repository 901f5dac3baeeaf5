// Package words has the vocabulary of LLVM 14 to 22, so that a misspelt word is caught where a caller writes it.
package words

import "strings"

// A List is words with white space between them, or any other text in which to look for a word.
type List string

// Has reports whether the list has word, and not only as a part of a longer one.
func (l List) Has(word string) bool {
	for text, from := string(l), 0; word != ""; {
		i := strings.Index(text[from:], word)
		if i < 0 {
			break
		}
		start, end := from+i, from+i+len(word)
		if (start == 0 || !isLetter(text[start-1])) && (end == len(text) || !isLetter(text[end])) {
			return true
		}
		from = start + 1
	}
	return false
}

func isLetter(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || strings.IndexByte(`_.$@%"-`, c) >= 0
}

// Hint returns the end of a message, which suggests the word of the list that is nearest to a wrong
// one. It is "" if none is near.
func (l List) Hint(wrong string) string {
	hint, least := "", 1+min(3, len(wrong)/3)
	for word := range strings.FieldsSeq(string(l)) {
		if d := distance(strings.ToLower(wrong), strings.ToLower(word)); d < least {
			hint, least = "; did you mean "+word+"?", d
		}
	}
	return hint
}

// distance returns the fewest insertions, deletions and replacements of bytes that turn a into b.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			replaced := diagonal
			if a[i] != b[j] {
				replaced++
			}
			diagonal = row[j+1]
			row[j+1] = min(replaced, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
