package graphfile

import (
	"slices"
	"strings"
	"unicode"
)

// maxTitleRows is how many rows may stand above a header.
const maxTitleRows = 5

var (
	sourceWords = []string{"source", "src", "from", "tail", "origin", "pred", "predecessor", "parent", "caller", "start", "u", "node1", "id1"}
	targetWords = []string{"target", "tgt", "dst", "dest", "destination", "to", "head", "succ", "successor", "child", "callee", "end", "v", "node2", "id2"}
)

// detectLayout finds where the edges start, and in which columns they are.
//
// A row is a title or a header, and not an edge, in two cases: it has the usual
// names of columns and those name no vertex further down, or it has words while
// the rows below it have numbers. A first row that could be either is refused,
// because a wrong guess would silently add or lose an edge.
func detectLayout(s rowScanner) (layout, error) {
	plain := layout{source: 0, target: 1}
	if s.opts.Header == NoHeader {
		return plain, nil
	}
	var rows [][]cell
	for sample := s; len(rows) < sampleRows; {
		row, err := sample.next(nil)
		if err != nil {
			return plain, err
		}
		if len(row) == 0 {
			break
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return plain, nil
	}
	top := rows[:min(len(rows), maxTitleRows+1)]
	for i, row := range top {
		source, target := columnNamed(row, sourceWords), columnNamed(row, targetWords)
		if source >= 0 && target >= 0 && (s.opts.Header == HasHeader || !s.recurs(i, row[source], row[target])) && s.areTitles(rows[:i]) {
			s.noteTitles(rows[:i])
			return layout{i + 1, source, target, true}, nil
		}
	}

	if first := slices.IndexFunc(top, isNumeric); first > 0 && !slices.ContainsFunc(rows[first:], hasWords) && s.areTitles(rows[:first]) {
		s.noteTitles(rows[:first])
		return layout{first, 0, 1, true}, nil
	}
	skip := 0
	for skip < len(top)-1 && len(rows[skip]) == 1 && strings.Contains(rows[skip][0].text, " ") {
		skip++
	}
	s.noteTitles(rows[:skip])
	if s.opts.Header == HasHeader {
		return layout{skip + 1, 0, 1, true}, nil
	}
	if row := rows[skip]; len(rows) > skip+1 && len(row) > 1 && hasWords(row) && !s.recurs(skip, row[0], targetCell(row)) {
		return plain, s.errorf(row[0].at, "%.40q and %.40q appear nowhere else, so this row may be a header or an edge; give -header=yes or -header=no",
			row[0].text, targetCell(row).text)
	}
	return layout{skip, 0, 1, false}, nil
}

func isNumeric(row []cell) bool {
	return len(row) > 1 && isNumber(row[0].text) && isNumber(targetCell(row).text)
}

// targetCell returns the second vertex of a row in a file without a header.
func targetCell(row []cell) cell {
	if len(row) > 2 && row[1].text == "->" {
		return row[2]
	}
	return row[1]
}

// hasWords reports whether a row could be an edge, but not between two numbers.
func hasWords(row []cell) bool { return len(row) > 1 && !isNumeric(row) }

// columnNamed finds a column such as "Source", "from_id" or "FromNodeId".
func columnNamed(row []cell, words []string) int {
	return slices.IndexFunc(row, func(c cell) bool {
		name := strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) {
				return unicode.ToLower(r)
			}
			return -1
		}, c.text)
		for _, suffix := range []string{"id", "name", "node", "vertex", "block"} {
			name = strings.TrimSuffix(name, suffix)
		}
		return slices.Contains(words, name)
	})
}

// areTitles reports whether none of the first rows of the file reads as an edge
// that is joined to the rest.
func (s rowScanner) areTitles(rows [][]cell) bool {
	for _, row := range rows {
		if isNumeric(row) || len(row) == 1 && isNumber(row[0].text) || len(row) > 1 && s.recurs(len(rows)-1, row[0], targetCell(row)) {
			return false
		}
	}
	return true
}

func (s rowScanner) noteTitles(rows [][]cell) {
	for _, row := range rows {
		s.notef(row[0].at, "the row that starts with %.40q was taken for a title or a header, not an edge", row[0].text)
	}
}

// recurs reports whether the text of one of cells stands in a row after the given one.
func (s rowScanner) recurs(after int, cells ...cell) bool {
	var row []cell
	for index := 0; ; index++ {
		row, _ = s.next(row) // an error is reported when the edges are read
		if len(row) == 0 {
			return false
		}
		for _, c := range cells {
			if index > after && slices.ContainsFunc(row, func(other cell) bool { return other.text == c.text }) {
				return true
			}
		}
	}
}
