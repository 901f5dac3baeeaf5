// Package graphfile reads directed graphs from edge lists (SNAP, KONECT, CSV
// and TSV), DIMACS files and DOT files.
//
// The format is recognised from the contents. Vertices are known by their names
// as text and numbered in the order in which the file first names them. Repeated
// edges are parallel edges. A DOT file from gcc or rustc gives a graph for each
// function.
//
// The entry is the vertex that [Options] names, or else the one that the file's
// compiler marks, or else the first that reaches all others. Failing all that, it
// is the vertex called "entry", or block 0.
//
// The reader does not guess in silence: it refuses what is ambiguous, and lists
// what it has assumed in [File.Notes].
package graphfile

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/textfile"
)

// Limits, far above real use, that keep a hostile file from exhausting memory.
const (
	maxVertices = 10_000_000
	maxEdges    = 50_000_000
)

// A File is what a graph file holds.
type File struct {
	Graphs []*Graph // just one, unless a DOT file has several graphs or functions
	Notes  []string // assumptions that the user should hear of, each with its place
}

// A Graph is a graph with the names that its file gave it.
type Graph struct {
	Name  string // from a DOT file, or ""
	CFG   *cfg.Graph
	Names []string   // by block
	Edges []cfg.Edge // in the order of the file
	Lines []int      // by block: the line that first names it, or 0 if unknown

	// Labels has, by block, what to show to people: a DOT file's labels, made
	// distinct. It is nil if the file has none.
	Labels []string
}

// Options settles what a file leaves open. The zero value suits most files.
type Options struct {
	// Entry is the name or the label of the entry vertex. It applies to each
	// graph that has such a vertex, and at least one must.
	Entry string
	// Header says whether an edge list has a row of column names.
	Header Header
	// Encoding names the code page of a file that is not Unicode, such as
	// "windows-1251" or "shift_jis". Without it, windows-1252 is assumed.
	Encoding string
}

// Header says whether an edge list starts with a row of column names.
type Header uint8

const (
	DetectHeader Header = iota
	HasHeader
	NoHeader
)

// An Error is a fault in a file, with its place.
type Error struct {
	File      string
	Line, Col int // from 1; columns count bytes
	Msg       string
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Col, e.Msg) }

// Parse reads the contents of a graph file, which may be compressed with gzip
// and may be UTF-8, UTF-16 or a legacy code page. name is for messages. Any
// error is an *[Error].
func Parse(name string, data []byte, opts Options) (*File, error) {
	r := &reader{name: name, opts: opts}
	text, err := r.decode(data)
	if err != nil {
		return nil, err
	}
	switch r.detect(text) {
	case dotFormat:
		err = r.readDOT(text)
	case dimacsFormat:
		err = r.readDIMACS(text)
	default:
		err = r.readEdgeList(text)
	}
	if err == nil {
		err = r.chooseEntries()
	}
	if err != nil {
		return nil, err
	}
	return &r.file, nil
}

// A reader collects the graphs of one file.
type reader struct {
	name string
	opts Options
	file File

	drafts  []*draft
	graph   Graph // in the making
	numbers map[string]cfg.Block
}

// A place is a line and a column.
type place struct{ line, col int }

var fileStart = place{1, 1}

func (r *reader) errorf(at place, format string, args ...any) error {
	return &Error{r.name, at.line, at.col, fmt.Sprintf(format, args...)}
}

func (r *reader) notef(at place, format string, args ...any) {
	r.file.Notes = append(r.file.Notes, r.errorf(at, "note: "+format, args...).Error())
}

// decode returns the file as UTF-8 with plain line ends.
func (r *reader) decode(data []byte) (string, error) {
	data, err := textfile.Decode(data)
	if err != nil {
		return "", r.errorf(fileStart, "%v", err)
	}
	if i := bytes.IndexByte(data, 0); i >= 0 {
		return "", r.errorf(placeOf(data, i), "this is not a text file: it holds a NUL byte")
	}
	decoder := charmap.Windows1252.NewDecoder()
	if r.opts.Encoding != "" {
		encoding, err := htmlindex.Get(r.opts.Encoding)
		if err != nil {
			return "", r.errorf(fileStart, "unknown encoding %q", r.opts.Encoding)
		}
		decoder = encoding.NewDecoder()
	}
	if !utf8.Valid(data) {
		at := placeOf(data, firstInvalid(data))
		if r.opts.Encoding == "" && isMostlyUTF8(data) {
			return "", r.errorf(at, "this byte is not UTF-8, though most of the file is; mend it, or name the code page with -encoding")
		}
		data, err = decoder.Bytes(data)
		if err != nil || bytes.ContainsRune(data, utf8.RuneError) {
			return "", r.errorf(at, "the file is neither UTF-8 nor %s; name its code page with -encoding", cmp.Or(r.opts.Encoding, "windows-1252"))
		}
		if r.opts.Encoding == "" {
			r.notef(at, "the file is not UTF-8, so it was read as windows-1252; if names look wrong, give -encoding")
		}
	}
	text := strings.TrimSuffix(string(data), "\x1a") // the end-of-file mark of DOS
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), nil
}

// isMostlyUTF8 reports whether more of the characters beyond ASCII are valid than not.
func isMostlyUTF8(data []byte) bool {
	balance := 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance > 0
}

func firstInvalid(data []byte) int {
	for i := 0; ; {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size <= 1 {
			return i
		}
		i += size
	}
}

func placeOf(data []byte, offset int) place {
	return place{1 + bytes.Count(data[:offset], []byte("\n")), offset - bytes.LastIndexByte(data[:offset], '\n')}
}

// numberedLines yields each line, without its end, and its number.
func numberedLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			if !yield(number, strings.TrimSuffix(line, "\n")) {
				return
			}
		}
	}
}

type format int

const (
	edgeListFormat format = iota
	dimacsFormat
	dotFormat
)

func (r *reader) detect(text string) format {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(r.name), ".gz"))
	switch {
	case slices.Contains([]string{".dot", ".gv"}, extension) || looksLikeDOT(text):
		return dotFormat
	case slices.Contains([]string{".gr", ".dimacs"}, extension) || looksLikeDIMACS(text):
		return dimacsFormat
	}
	return edgeListFormat
}

// vertex returns the block with the given name, which it adds if it is new.
func (r *reader) vertex(name string, at place) (cfg.Block, error) {
	b, known := r.numbers[name]
	if known {
		return b, nil
	}
	if len(r.graph.Names) == maxVertices {
		return 0, r.errorf(at, "the graph has more than the limit of %d vertices", maxVertices)
	}
	if r.numbers == nil {
		r.numbers = map[string]cfg.Block{}
	}
	b = cfg.Block(len(r.graph.Names))
	r.numbers[name] = b
	r.graph.Names, r.graph.Lines = append(r.graph.Names, name), append(r.graph.Lines, at.line)
	return b, nil
}

// link adds an edge, and its reverse if the file says that it has no direction.
func (r *reader) link(u, v cfg.Block, undirected bool, at place) error {
	if len(r.graph.Edges) >= maxEdges {
		return r.errorf(at, "the graph has more than the limit of %d edges", maxEdges)
	}
	r.graph.Edges = append(r.graph.Edges, cfg.Edge{From: u, To: v})
	if undirected && u != v {
		r.graph.Edges = append(r.graph.Edges, cfg.Edge{From: v, To: u})
	}
	return nil
}

func (r *reader) noteUndirected(at place) {
	r.notef(at, "the file says that the graph is undirected, so each edge runs both ways")
}

// finish ends the graph in the making. entry is None unless the file states it.
func (r *reader) finish(entry cfg.Block) error {
	if len(r.graph.Names) == 0 {
		return r.errorf(fileStart, "%s has no vertices", r.graph.title())
	}
	r.drafts = append(r.drafts, &draft{r.graph, entry})
	r.graph, r.numbers = Graph{}, nil
	return nil
}
