package graphfile

import (
	"strconv"
	"strings"

	"github.com/idom-go/idom/cfg"
)

func isDIMACSComment(words []string) bool {
	return len(words) == 0 || words[0] == "c" || isComment(words[0])
}

// looksLikeDIMACS reports whether the first line that counts is "p KIND N M".
func looksLikeDIMACS(text string) bool {
	for _, line := range numberedLines(text) {
		if words := strings.Fields(line); !isDIMACSComment(words) {
			return len(words) == 4 && words[0] == "p" && !isNumber(words[1]) && isNumber(words[2]) && isNumber(words[3])
		}
	}
	return false
}

// A dimacsFile is the state of a DIMACS file between its lines.
type dimacsFile struct {
	*reader
	problem        place // of the p line
	declared, arcs int   // as that line states them
	read           int
	blocks         []cfg.Block // by the file's number: 1 + the block
	undirected     bool
}

func (r *reader) readDIMACS(text string) error {
	d := &dimacsFile{reader: r}
	for number, line := range numberedLines(text) {
		if words := strings.Fields(line); !isDIMACSComment(words) {
			if err := d.item(words, place{number, 1 + strings.Index(line, words[0])}); err != nil {
				return err
			}
		}
	}
	if d.blocks == nil {
		return r.errorf(fileStart, `a DIMACS file needs a line "p KIND VERTICES ARCS"`)
	}
	// Some collections count an undirected edge once for each direction.
	if d.read != d.arcs && (!d.undirected || 2*d.read != d.arcs) {
		return r.errorf(d.problem, "the file declares %d arcs but has %d; is it cut off?", d.arcs, d.read)
	}
	for n := 1; n <= d.declared; n++ {
		d.block(n, d.problem)
	}
	// Vertices go by their numbers here, so "07" is vertex 7.
	if n, err := strconv.Atoi(r.opts.Entry); err == nil {
		r.opts.Entry = strconv.Itoa(n)
	}
	return r.finish(cfg.None)
}

func (d *dimacsFile) item(words []string, at place) (err error) {
	switch kind := words[0]; {
	case kind == "p" && d.blocks != nil:
		return d.errorf(at, "a second p line; the first is line %d", d.problem.line)
	case kind == "p" && len(words) != 4:
		return d.errorf(at, `expected "p KIND VERTICES ARCS"`)
	case kind == "p":
		d.declared, err = d.integer(words[2], "vertex count", 1, maxVertices, at)
		if err != nil {
			return err
		}
		d.problem, d.blocks = at, make([]cfg.Block, d.declared+1)
		d.arcs, err = d.integer(words[3], "count of arcs", 0, maxEdges, at)
		return err
	case d.blocks == nil:
		return d.errorf(at, `a DIMACS file must start with "p KIND VERTICES ARCS", not %.40q`, kind)
	case kind == "n" && len(words) >= 2: // such as the source of a flow problem
		_, err := d.numbered(words[1], at)
		return err
	case (kind == "a" || kind == "e") && len(words) >= 3:
		return d.arc(words, at)
	case kind == "a" || kind == "e":
		return d.errorf(at, "an arc needs two vertices")
	}
	return d.errorf(at, "a DIMACS line must start with c, p, n, a or e and have its numbers; this one starts with %.40q", words[0])
}

func (d *dimacsFile) arc(words []string, at place) error {
	u, err := d.numbered(words[1], at)
	if err != nil {
		return err
	}
	v, err := d.numbered(words[2], at)
	if err != nil {
		return err
	}
	if words[0] == "e" && !d.undirected {
		d.undirected = true
		d.noteUndirected(at)
	}
	d.read++
	return d.link(u, v, words[0] == "e", at)
}

func (d *dimacsFile) integer(word, what string, low, high int, at place) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil || n < low || n > high {
		return 0, d.errorf(at, "%.40q is not a %s from %d to %d", word, what, low, high)
	}
	return n, nil
}

func (d *dimacsFile) numbered(word string, at place) (cfg.Block, error) {
	n, err := d.integer(word, "vertex", 1, d.declared, at)
	if err != nil {
		return 0, err
	}
	return d.block(n, at), nil
}

func (d *dimacsFile) block(n int, at place) cfg.Block {
	if g := &d.graph; d.blocks[n] == 0 {
		g.Names, g.Lines = append(g.Names, strconv.Itoa(n)), append(g.Lines, at.line)
		d.blocks[n] = cfg.Block(len(g.Names))
	}
	return d.blocks[n] - 1
}
