// Package view draws functions: as DOT, as SVG, and as a page to explore.
//
// Draw takes from a function all that its picture needs. WriteDOT prints that,
// and Graphviz.Layout turns it into SVG for WriteSVG and WriteHTML.
//
// Names and code are the user's. They pass through visible on the way in, and
// are escaped once for each format on the way out. Identifiers are made from
// block numbers alone.
package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/names"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/textfile"
)

// Limits on one picture. A layout larger than the first two is slow to make and
// hard to read. DOT needs no layout, but control dependence can be quadratic.
const (
	maxLayoutBlocks = 4000
	maxLayoutEdges  = 6000
	maxDOTEdges     = 2_000_000
)

// Options say what to draw.
type Options struct {
	Kind      *Kind
	Format    Format
	CodeLines int // the most lines of code in a block
}

// A Format is a type of output file.
type Format int

// The formats. All but DOT need a layout.
const (
	DOT Format = iota
	SVG
	HTML
	inset // a part of a page of passes, which has the code and the heading itself
)

// A Picture is the drawing of one function. It outlives the function's graph.
type Picture struct {
	Name     string
	Position string
	// Omitted says why the function could not be drawn, if it could not.
	Omitted error

	Options
	fullName, symbol string // other spellings of the name, by which the page finds a function too
	size             int    // the function's blocks, drawn or not
	irreducible      bool
	blocks           []block
	edges            []edge
	loops            []loopBox // each before those inside it
	svg              drawing
}

// A block is a node of a picture. The exported fields are what the page reads.
type block struct {
	ID       cfg.Block   `json:"id"` // cfg.None for the virtual start or exit
	Name     string      `json:"name"`
	Position string      `json:"position,omitempty"`
	Code     []string    `json:"code,omitempty"`
	Idom     cfg.Block   `json:"idom"`
	Frontier []cfg.Block `json:"frontier,omitempty"`
	Loop     int         `json:"loop"` // the innermost, or noLoop
	style    *style
}

type edge struct {
	from, to cfg.Block
	style    *style
	label    string
}

type loopBox struct {
	Parent  int  `json:"parent"`
	Natural bool `json:"natural"`
	depth   int
}

const noLoop = -1

// analyses holds what is known of the function being drawn.
type analyses struct {
	ways   func(cfg.Block) []input.Way
	graph  *cfg.Graph
	tree   *dom.Tree
	forest *loop.Forest
	// irreducibleEntries holds each block at which an irreducible loop is entered.
	irreducibleEntries map[cfg.Block]bool
}

// Draw makes the picture of f.
func Draw(f *input.Func, options Options) *Picture {
	a := &analyses{ways: f.Ways, graph: f.Graph, tree: dom.New(f.Graph), irreducibleEntries: map[cfg.Block]bool{}}
	defer a.tree.Close()
	a.forest = loop.New(a.tree)
	defer a.forest.Close()
	p := &Picture{Name: visible(names.Short(f.Name)), fullName: visible(f.Title()), symbol: visible(f.Name), Position: visible(f.Position()), Options: options, irreducible: !a.forest.Reducible()}

	var shown []cfg.Block
	for b := range f.Graph.Blocks() {
		p.size++
		if p.Kind.showsUnreachable || a.tree.Reachable(b) {
			shown = append(shown, b)
		}
	}
	if p.Format != DOT && len(shown) > maxLayoutBlocks {
		p.Omitted = fmt.Errorf("%d blocks are too many to lay out (the limit is %d); DOT output has no such limit", len(shown), maxLayoutBlocks)
		return p
	}
	loopIndex := p.addLoops(a)
	p.Omitted = p.addEdges(a)
	if p.Omitted != nil {
		p.edges, p.loops = nil, nil
		return p
	}
	p.addBlocks(f, a, shown, loopIndex)
	return p
}

func (p *Picture) addLoops(a *analyses) map[*loop.Loop]int {
	index := map[*loop.Loop]int{nil: noLoop}
	for l := range a.forest.All() {
		index[l] = len(p.loops)
		p.loops = append(p.loops, loopBox{index[l.Parent()], l.Natural(), l.Depth()})
		if !l.Natural() {
			for _, b := range l.Entries() {
				a.irreducibleEntries[b] = true
			}
		}
	}
	return index
}

func (p *Picture) addEdges(a *analyses) error {
	limit := maxLayoutEdges
	if p.Format == DOT {
		limit = maxDOTEdges
	}
	for e := range p.Kind.edges(a) {
		if len(p.edges) == limit {
			return fmt.Errorf("more than %d edges are too many to draw; -show dom has fewer", limit)
		}
		p.edges = append(p.edges, e)
	}
	return nil
}

func (p *Picture) addBlocks(f *input.Func, a *analyses, shown []cfg.Block, loopIndex map[*loop.Loop]int) {
	if p.Kind.virtual != "" {
		p.blocks = append(p.blocks, block{ID: cfg.None, Name: p.Kind.virtual, Idom: cfg.None, Loop: noLoop, style: virtualBlock})
	}
	var frontiers [][]cfg.Block
	if p.Format == HTML {
		frontiers = df.All(a.tree)
	}
	for _, id := range shown {
		b := block{ID: id, Name: visible(f.BlockLabel(id)), Idom: a.tree.Idom(id), Loop: loopIndex[a.forest.Innermost(id)], style: a.blockStyle(id)}
		if p.Format == HTML {
			b.Position, b.Frontier = visible(f.BlockPosition(id)), frontiers[id]
		}
		if p.Format == HTML || p.CodeLines > 0 {
			for _, line := range f.Code(id) {
				b.Code = append(b.Code, visible(strings.TrimSpace(line)))
			}
		}
		p.blocks = append(p.blocks, b)
	}
}

func (a *analyses) blockStyle(b cfg.Block) *style {
	switch l := a.forest.Innermost(b); {
	case !a.tree.Reachable(b):
		return unreachableBlock
	case a.irreducibleEntries[b]:
		return irreducibleEntry
	case l != nil && l.Natural() && l.Header() == b:
		return loopHeader
	}
	return plainBlock
}

// legend returns the styles that the picture uses and that need explaining.
func (p *Picture) legend() []*style {
	used := map[*style]bool{}
	for _, b := range p.blocks {
		used[b.style] = true
	}
	for _, e := range p.edges {
		used[e.style] = true
	}
	for _, l := range p.loops {
		used[l.style()] = p.Kind.boxesLoops
	}
	return slices.DeleteFunc(slices.Clone(legendOrder), func(s *style) bool { return !used[s] })
}

// visible spells out what cannot be shown, or is not allowed in XML.
func visible(s string) string {
	s = strings.ReplaceAll(textfile.Printable(s), "\uFFFE", `\ufffe`)
	return strings.ReplaceAll(s, "\uFFFF", `\uffff`)
}
