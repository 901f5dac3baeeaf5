package view

import (
	_ "embed"
	"fmt"
	"io"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/names"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/ssa/llvm"
)

var (
	//go:embed history.html
	historyHTML string
	//go:embed history.css
	historyCSS string
	//go:embed history.js
	historyJS string
)

// A History is a function as it was at first, and after each pass that changed it.
type History struct {
	Name   string  `json:"name"`
	Stages []stage `json:"stages"`
	Insets []panel `json:"insets"` // filled in when the page is written

	pictures []*Picture
	last     snapshot
}

type stage struct {
	Pass  string       `json:"pass"`
	Lines []line       `json:"lines"`
	Idoms []idomChange `json:"idoms"`
	Graph int          `json:"graph"` // an index into Insets, as stages with one graph share its layout
	Tree  int          `json:"tree"`
}

type idomChange struct {
	Block cfg.Block `json:"block"`
	Name  string    `json:"name"`
	Old   string    `json:"old"` // "" if there was none
	New   string    `json:"new"`
}

type panel struct {
	drawing
	Omitted string `json:"omitted,omitempty"`
}

// A snapshot is what the next stage is compared with. Its slices are by block.
type snapshot struct {
	lines []line
	names []string
	idoms []cfg.Block
	ways  string // all that the pictures show
}

// NewHistory starts the history of f.
func NewHistory(f *llvm.Func) *History {
	h := &History{Name: visible(names.Short(f.Name()))}
	if full := visible(names.Readable(f.Name())); full != h.Name { // overloads differ only in this
		h.Name += " · " + full
	}
	h.Add("input", f)
	return h
}

// Add adds a stage, unless the pass has left f as it was.
func (h *History) Add(pass string, f *llvm.Func) {
	source := input.FromLLVM(f)
	now := take(f, source)
	s := stage{Pass: pass, Lines: now.lines, Idoms: []idomChange{}}
	if len(h.Stages) > 0 {
		if slices.Equal(h.last.lines, now.lines) {
			return
		}
		s.Lines, s.Idoms = difference(h.last.lines, now.lines, f.Graph()), h.last.idomChanges(now, f.Graph())
	}
	if now.ways != h.last.ways {
		for _, kind := range Kinds[:2] {
			h.pictures = append(h.pictures, Draw(source, Options{Kind: kind, Format: inset}))
		}
	}
	s.Graph, s.Tree = len(h.pictures)-2, len(h.pictures)-1
	h.Stages, h.last = append(h.Stages, s), now
}

// take builds a tree of its own, so that watching changes nothing in the function's analyses.
func take(f *llvm.Func, source *input.Func) snapshot {
	tree := dom.New(f.Graph())
	defer tree.Close()
	s := snapshot{lines: linesOf(f, source), names: make([]string, f.NumBlocks()), idoms: make([]cfg.Block, f.NumBlocks())}
	var ways []byte
	for b := range f.Graph().Blocks() {
		s.names[b], s.idoms[b] = visible(source.BlockName(b)), tree.Idom(b)
		ways = fmt.Append(ways, b, s.names[b], source.Ways(b))
	}
	s.ways = string(ways)
	return s
}

// idomChanges leaves out the blocks that are new or gone, and those whose idom was only merged into the new one.
func (s snapshot) idomChanges(now snapshot, g *cfg.Graph) []idomChange {
	nameIn := func(s snapshot, b cfg.Block) string {
		if b == cfg.None {
			return ""
		}
		return s.names[b]
	}
	changes := []idomChange{}
	for b := range g.Blocks() {
		if int(b) >= len(s.idoms) {
			break
		}
		if old, idom := s.idoms[b], now.idoms[b]; old != idom && (old == cfg.None || idom == cfg.None || g.Heir(old) != idom) {
			changes = append(changes, idomChange{b, now.names[b], nameIn(s, old), nameIn(now, idom)})
		}
	}
	return changes
}

// Pictures returns what needs a layout before the page is written.
func (h *History) Pictures() []*Picture { return h.pictures }

// WriteHistories prints a page that shows functions pass by pass, and loads nothing.
func WriteHistories(out io.Writer, histories []*History) error {
	return writePage(out, historyHTML, historyCSS, historyJS, func(w io.Writer) error {
		var titles []string
		for i, h := range histories {
			titles, h.Insets = append(titles, h.Name), nil
			for _, p := range h.pictures {
				inset := panel{drawing: p.svg}
				if p.Omitted != nil {
					inset.Omitted = p.Omitted.Error()
				}
				h.Insets = append(h.Insets, inset)
			}
			if err := writeData(w, fmt.Sprint("history", i), h); err != nil {
				return err
			}
		}
		return writeData(w, "titles", titles)
	})
}
