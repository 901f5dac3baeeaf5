package graphfile

import (
	"slices"
	"strings"
	"unicode"
)

// blanks stands for the delimiter of a file whose columns any white space separates.
const blanks = ' '

func isComment(line string) bool {
	return strings.HasPrefix(line, "#") && !startsWithErrorCell(line) || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")
}

// startsWithErrorCell reports whether a row starts with what a spreadsheet
// writes for a failed formula. Taking that for a comment would lose an edge.
func startsWithErrorCell(line string) bool {
	return slices.ContainsFunc([]string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"},
		func(cell string) bool { return strings.HasPrefix(line, cell) })
}

func isNumber(word string) bool {
	digits := strings.TrimLeft(word, "+-")
	return digits != "" && '0' <= digits[0] && digits[0] <= '9' && strings.Trim(digits, "0123456789.,eE+-") == ""
}

// A cell is one column of one row.
type cell struct {
	text string
	at   place
}

// A rowScanner splits an edge list into rows. A cell may be quoted as in CSV,
// and may then hold delimiters and line breaks.
type rowScanner struct {
	*reader
	rest      string
	at        place
	delimiter byte
}

// sampleRows is how many rows decide the delimiter and the header.
const sampleRows = 50

// detectDelimiter picks the separator that most of the first rows use.
func detectDelimiter(text string) byte {
	const candidates = "\t;,|"
	var votes [len(candidates)]int
	rows := 0
	for _, line := range numberedLines(text) {
		line = strings.TrimSpace(line)
		if rest, ok := strings.CutPrefix(line, "sep="); ok && len(rest) == 1 && rows == 0 {
			return rest[0]
		}
		if line == "" || isComment(line) {
			continue
		}
		line, _, _ = strings.Cut(withoutQuoted(line), " #")
		for i, c := range candidates {
			// In "1 2 0,5" the comma is a decimal point.
			first, _, found := strings.Cut(line, string(c))
			if words := strings.Fields(first); found && (len(words) < 2 || !isNumber(words[0]) || !isNumber(words[1])) {
				votes[i]++
			}
		}
		rows++
		if rows == sampleRows {
			break
		}
	}
	best := 0
	for i := range votes {
		if votes[i] > votes[best] {
			best = i
		}
	}
	if votes[best] == 0 || 2*votes[best] < rows {
		return blanks
	}
	return candidates[best]
}

// withoutQuoted replaces each quoted stretch of a line by a placeholder.
func withoutQuoted(line string) string {
	parts := strings.Split(line, `"`)
	for i := 1; i < len(parts); i += 2 {
		parts[i] = "_"
	}
	return strings.Join(parts, "")
}

func (s *rowScanner) advance(n int) {
	if last := strings.LastIndexByte(s.rest[:n], '\n'); last >= 0 {
		s.at = place{s.at.line + strings.Count(s.rest[:n], "\n"), n - last}
	} else {
		s.at.col += n
	}
	s.rest = s.rest[n:]
}

// line returns what is left of the current line.
func (s *rowScanner) line() string {
	line, _, _ := strings.Cut(s.rest, "\n")
	return line
}

func (s *rowScanner) skipLine() { s.advance(min(len(s.line())+1, len(s.rest))) }

func (s *rowScanner) skipSpace(delimiter byte) {
	padding := func(r rune) bool {
		return r != '\n' && unicode.IsSpace(r) && (delimiter == blanks || r != rune(delimiter))
	}
	s.advance(len(s.rest) - len(strings.TrimLeftFunc(s.rest, padding)))
}

// skipEmptyRows steps over all the lines ahead that have only blanks and delimiters.
// A spreadsheet may write a million, and the search for a header reads the file several times.
func (s *rowScanner) skipEmptyRows() {
	end := 0
	for i := 0; i < len(s.rest); i++ {
		if c := s.rest[i]; c == '\n' {
			end = i + 1
		} else if c != ' ' && c != '\t' && c != s.delimiter {
			break
		}
	}
	s.advance(end)
}

// next returns the next row that is neither empty nor a comment, without its
// empty last cells, in the space of row. At the end it returns no cells.
func (s *rowScanner) next(row []cell) ([]cell, error) {
	for row = row[:0]; len(row) == 0 && s.rest != ""; s.skipLine() {
		s.skipEmptyRows()
		line, delimiter := strings.TrimSpace(s.line()), s.delimiter
		if isComment(line) || len(line) == len("sep=;") && strings.HasPrefix(line, "sep=") {
			continue
		}
		if delimiter == '\t' && (!strings.Contains(line, "\t") || !strings.Contains(line, " ") && isNumber(line[:1])) {
			delimiter = blanks // numbers lined up with tabs, or a row typed with spaces
		}
		for more := true; more; {
			c, err := s.cell(delimiter)
			if err != nil {
				return nil, err
			}
			row = append(row, c)
			more = s.separator(delimiter)
		}
		for len(row) > 0 && row[len(row)-1].text == "" {
			row = row[:len(row)-1]
		}
	}
	return row, nil
}

func (s *rowScanner) cell(delimiter byte) (cell, error) {
	s.skipSpace(delimiter)
	c := cell{at: s.at}
	if !strings.HasPrefix(s.rest, `"`) {
		end := strings.IndexFunc(s.rest, func(r rune) bool {
			return r == '\n' || r == rune(delimiter) || delimiter == blanks && unicode.IsSpace(r)
		})
		if end < 0 {
			end = len(s.rest)
		}
		c.text = strings.TrimSpace(s.rest[:end])
		s.advance(end)
		return c, nil
	}
	end := 0
	for strings.HasPrefix(s.rest[end:], `"`) { // a doubled quote stands for one
		length := strings.IndexByte(s.rest[end+1:], '"')
		if length < 0 {
			return c, s.errorf(c.at, "this quote is never closed")
		}
		end += length + 2
	}
	c.text = strings.TrimSpace(strings.ReplaceAll(s.rest[1:end-1], `""`, `"`))
	s.advance(end)
	before := len(s.rest)
	s.skipSpace(delimiter)
	if s.rest != "" && s.rest[0] != '\n' && s.rest[0] != delimiter && (delimiter != blanks || len(s.rest) == before) {
		return c, s.errorf(s.at, "text follows a closing quote; write a quote inside a name as two")
	}
	return c, nil
}

// separator steps over what follows a cell, and reports whether another comes.
func (s *rowScanner) separator(delimiter byte) bool {
	s.skipSpace(delimiter)
	switch {
	case s.rest == "" || s.rest[0] == '\n':
		return false
	case delimiter == blanks:
		return s.rest[0] != '#'
	}
	s.advance(1)
	return true
}
