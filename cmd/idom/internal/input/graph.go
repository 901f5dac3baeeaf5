package input

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cfg/graphfile"
)

func (l *Loader) loadGraphs(name string, text []byte) error {
	file, err := graphfile.Parse(name, text, l.Graphs)
	if err != nil {
		return err
	}
	for _, note := range file.Notes {
		l.Note(errors.New(note))
	}
	for _, g := range file.Graphs {
		f := &Func{cmp.Or(g.Name, filepath.Base(name)), g.CFG, GraphSource{name, g}}
		if !l.wants(f.Name) {
			continue
		}
		if note := SizeNote(name, g.CFG.Len(), g.CFG.NumEdges()); note != nil {
			l.Note(note)
		}
		if err := l.visit(f); err != nil {
			return err
		}
	}
	return nil
}

// A graph within these limits fits in 4 GB of address space in every command. The formats allow
// larger ones, which work where there is the memory.
const maxVertices, maxEdges = 1_000_000, 2_000_000

// SizeNote returns a warning for a graph that is over the limits, since Go cannot report
// a lack of memory gracefully. For any other it returns nil.
func SizeNote(file string, vertices, edges int) error {
	if vertices <= maxVertices && edges <= maxEdges {
		return nil
	}
	return fmt.Errorf("%s: note: the graph has %d vertices and %d edges; over %d vertices or %d edges, it may need more than 4 GB of memory",
		file, vertices, edges, maxVertices, maxEdges)
}

// A GraphSource is a graph of a graph file.
type GraphSource struct {
	file string
	*graphfile.Graph
}

func (s GraphSource) BlockName(b cfg.Block) string    { return s.Names[b] }
func (s GraphSource) Code(cfg.Block) []string         { return nil }
func (s GraphSource) Position() string                { return s.file }
func (s GraphSource) BranchPosition(cfg.Edge) string  { return "" }
func (s GraphSource) EdgeLabel(cfg.Block, int) string { return "" }

func (s GraphSource) BlockPosition(b cfg.Block) string {
	if s.Lines[b] == 0 {
		return s.file
	}
	return fmt.Sprintf("%s:%d", s.file, s.Lines[b])
}
