package graphfile

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
)

// An edgeList has an edge in each row, and perhaps a title and a header first.
type edgeList struct {
	rowScanner
	layout
	undirected bool
}

// A layout says where the edges of a list are.
type layout struct {
	skip           int // rows above them
	source, target int // columns
	hasHeader      bool
}

func (r *reader) readEdgeList(text string) (err error) {
	l := &edgeList{rowScanner: rowScanner{r, text, fileStart, detectDelimiter(text)}}
	if err := l.readPreamble(); err != nil {
		return err
	}
	l.layout, err = detectLayout(l.rowScanner)
	if err != nil {
		return err
	}
	var row []cell
	width := 0 // of the first edge's row, or -1 once another width has been noted
	for index := 0; ; index++ {
		row, err = l.next(row)
		if err != nil {
			return err
		}
		if len(row) == 0 {
			break
		}
		if index < l.skip {
			continue
		}
		if err := l.readEdge(row); err != nil {
			return err
		}
		if width > 0 && len(row) != width && !l.hasHeader && l.delimiter == blanks {
			l.notef(row[0].at, "rows differ in length; each is one edge, and columns after the second are ignored")
			width = -1
		} else if width == 0 {
			width = len(row)
		}
	}
	if len(r.graph.Edges) == 0 {
		return r.errorf(fileStart, "the file has no edges (lines that start with #, %% or // are comments)")
	}
	if err := l.checkSpellings(); err != nil {
		return err
	}
	return r.finish(cfg.None)
}

// readPreamble looks for what the first line says about the whole file.
func (l *edgeList) readPreamble() error {
	first := strings.TrimSpace(l.rest)
	at := place{1 + strings.Count(l.rest[:strings.Index(l.rest, first)], "\n"), 1}
	first, _, _ = strings.Cut(first, "\n")
	words := strings.Fields(strings.ToLower(strings.TrimLeft(first, "#%")))
	switch {
	case len(words) == 0:
	case strings.HasPrefix(first, "%") && words[0] == "bip":
		return l.errorf(at, "this KONECT graph is bipartite: its two columns number different vertices")
	case strings.HasPrefix(first, "%") && words[0] == "matrixmarket", words[0] == "*vertices", first[0] == '{', strings.HasPrefix(first, "<?xml"):
		return l.errorf(at, "this format is not supported; give an edge list, DIMACS or DOT")
	case strings.HasPrefix(first, "%") && words[0] == "sym", strings.HasPrefix(first, "#") && words[0] == "undirected":
		l.undirected = true
		l.noteUndirected(at)
	case len(words) == 3 && words[0] == "graph" && isNumber(words[1]) && isNumber(words[2]) && !isComment(first):
		return l.errorf(at, "this is an update trace, not a graph; use idom replay")
	}
	return nil
}

func (l *edgeList) readEdge(row []cell) error {
	if len(row) > 2 && row[1].text == "->" {
		row = slices.Delete(row, 1, 2)
	}
	if len(row) <= max(l.source, l.target) {
		return l.errorf(row[0].at, "an edge needs two vertices, in columns %d and %d, but this row ends after %.40q",
			l.source+1, l.target+1, row[len(row)-1].text)
	}
	var ends [2]cfg.Block
	for i, c := range [2]cell{row[l.source], row[l.target]} {
		if c.text == "" {
			return l.errorf(c.at, "a vertex has no name")
		}
		if c.text == "--" || c.text == "<-" {
			return l.errorf(c.at, "%q is not a vertex; write an edge as two names, or with ->", c.text)
		}
		var err error
		ends[i], err = l.vertex(c.text, c.at)
		if err != nil {
			return err
		}
	}
	return l.link(ends[0], ends[1], l.undirected, row[0].at)
}
