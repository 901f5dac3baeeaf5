package view

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
)

const (
	maxColumns  = 64  // of a line in a block; the page shows the whole line
	maxTitle    = 100 // characters of a function's name
	maxBoxDepth = 16  // deeper loops share a box, since Graphviz recurses on them
	maxFanInRow = 16  // more edges from one block run together in the usual layout
	// Above this many edges, Graphviz is told to settle for a rougher layout.
	roughLayoutEdges = 500
	// Above this many, labels stand at the arrowheads. Making room for them would double the time.
	spacedLabelEdges = 200
)

// WriteDOT prints a digraph for each picture that is not omitted.
func WriteDOT(out io.Writer, pictures []*Picture) error {
	w := bufio.NewWriter(out)
	for _, p := range pictures {
		if p.Omitted == nil {
			p.writeDigraph(w)
		}
	}
	return w.Flush()
}

func (p *Picture) writeDigraph(w *bufio.Writer) {
	fmt.Fprintf(w, "digraph %s {\n", quoted(clip(p.Name, maxTitle)))
	fmt.Fprintf(w, "  graph [fontname=Helvetica fontsize=11 fontcolor=%q bgcolor=white pad=0.2 nodesep=0.3 ranksep=0.35 newrank=true]\n", ink)
	fmt.Fprintf(w, "  node [shape=box style=\"rounded,filled\" fontname=Courier fontsize=10 fontcolor=%q margin=\"0.1,0.05\" width=0.4 height=0.3]\n", ink)
	fmt.Fprintf(w, "  edge [arrowsize=0.7 fontname=Helvetica fontsize=9 fontcolor=%q]\n", slate)
	switch wide := p.widestFan() > maxFanInRow; {
	case wide && p.Kind.isTree: // siblings stack more closely than they line up
		fmt.Fprint(w, "  graph [rankdir=LR nodesep=0.12 ranksep=1.2 splines=line]\n  edge [tailport=e headport=w]\n")
	case wide: // room for the edges to spread
		fmt.Fprint(w, "  graph [ranksep=1]\n")
	case p.Kind.growsUpward:
		fmt.Fprint(w, "  graph [rankdir=BT]\n")
	}
	if len(p.edges) > roughLayoutEdges {
		fmt.Fprint(w, "  graph [nslimit=2 mclimit=0.2]\n")
	}
	p.writeBlocks(w)
	for _, e := range p.edges {
		writeEdge(w, e, len(p.edges) > spacedLabelEdges)
	}
	// The page has a heading and a legend of its own, which do not zoom.
	if p.Format == DOT || p.Format == SVG {
		fmt.Fprintf(w, "  graph [labelloc=t label=<%s>]\n", p.heading())
	}
	fmt.Fprint(w, "}\n")
}

// widestFan returns the most edges that leave one block.
func (p *Picture) widestFan() (widest int) {
	fans := map[cfg.Block]int{}
	for _, e := range p.edges {
		fans[e.from]++
		widest = max(widest, fans[e.from])
	}
	return widest
}

// writeBlocks prints the blocks, each inside the boxes of its loops.
func (p *Picture) writeBlocks(w *bufio.Writer) {
	blocksIn, loopsIn := map[int][]block{}, map[int][]int{}
	boxOf := map[int]int{noLoop: noLoop}
	for i, l := range p.loops {
		boxOf[i] = boxOf[l.Parent]
		if p.Kind.boxesLoops && l.depth <= maxBoxDepth {
			boxOf[i], loopsIn[l.Parent] = i, append(loopsIn[l.Parent], i)
		}
	}
	for _, b := range p.blocks {
		blocksIn[boxOf[b.Loop]] = append(blocksIn[boxOf[b.Loop]], b)
	}
	var writeBox func(box int, indent string)
	writeBox = func(box int, indent string) {
		for _, b := range blocksIn[box] {
			fmt.Fprintf(w, "%s%s [id=%[2]s %s label=<%s>]\n", indent, nodeID(b.ID), b.style.dot(), p.label(b))
		}
		for _, inner := range loopsIn[box] {
			fmt.Fprintf(w, "%ssubgraph cluster_%d {\n", indent, inner)
			fmt.Fprintf(w, "%s  graph [id=loop%d %s margin=10]\n", indent, inner, p.loops[inner].style().dot())
			writeBox(inner, indent+"  ")
			fmt.Fprintf(w, "%s}\n", indent)
		}
	}
	writeBox(noLoop, "  ")
}

func writeEdge(w *bufio.Writer, e edge, isCrowded bool) {
	tail, head, direction, place := nodeID(e.from), nodeID(e.to), "", "headlabel"
	id := tail + "_" + head
	if e.style.upward {
		tail, head, direction, place = head, tail, " dir=back", "taillabel"
	}
	if !isCrowded {
		place = "label"
	}
	label := ""
	if e.label != "" {
		label = " " + place + "=<&#160;" + labelText(clip(e.label, maxColumns)) + ">"
	}
	fmt.Fprintf(w, "  %s -> %s [id=%s %s%s%s]\n", tail, head, id, e.style.dot(), direction, label)
}

func nodeID(b cfg.Block) string {
	if b == cfg.None {
		return "virtual"
	}
	return fmt.Sprintf("b%d", b)
}

func (s *style) dot() string {
	attributes := fmt.Sprintf("color=%q", s.Color)
	if s.Fill != "" {
		attributes += fmt.Sprintf(" fillcolor=%q", s.Fill)
	}
	return strings.TrimSpace(attributes + " " + s.attributes)
}

// label returns a block's name and code as an HTML-like label.
func (p *Picture) label(b block) string {
	name := "<b>" + labelText(clip(b.Name, maxColumns)) + "</b>"
	code := excerpt(b.Code, p.CodeLines)
	if len(code) == 0 {
		return name
	}
	var lines strings.Builder
	for _, line := range code {
		lines.WriteString(labelText(clip(line, maxColumns)) + `<br align="left"/>`)
	}
	return `<table border="0" cellspacing="0" cellpadding="1"><tr><td align="left">` + name +
		`</td></tr><tr><td align="left">` + lines.String() + `</td></tr></table>`
}

// excerpt shortens code to limit lines. It keeps the last, which is the branch.
func excerpt(code []string, limit int) []string {
	switch {
	case len(code) <= limit:
		return code
	case limit < 2:
		return code[len(code)-limit:]
	}
	gap := fmt.Sprintf("… %d more lines", len(code)-limit+1)
	return slices.Concat(code[:limit-2], []string{gap}, code[len(code)-1:])
}

// heading returns the title and the legend as an HTML-like label.
func (p *Picture) heading() string {
	const table = `<table border="0" cellspacing="3" cellpadding="2">`
	var h strings.Builder
	fmt.Fprintf(&h, `%s<tr><td><font point-size="15"><b>%s</b></font></td></tr><tr><td>%s</td></tr>`, table, labelText(clip(p.Name, maxTitle)), p.Kind.title)
	for row := range slices.Chunk(p.legend(), 4) {
		h.WriteString("<tr><td>" + table + "<tr>")
		for _, s := range row {
			if s.Sample != "" {
				fmt.Fprintf(&h, `<td align="right"><font color=%q>%s</font></td>`, s.Color, s.Sample)
			} else {
				fmt.Fprintf(&h, `<td border="1" fixedsize="true" width="20" height="12" color=%q bgcolor=%q></td>`, s.Color, s.Fill)
			}
			fmt.Fprintf(&h, `<td align="left">%s </td>`, s.Meaning)
		}
		h.WriteString("</tr></table></td></tr>")
	}
	return h.String() + "</table>"
}

func clip(s string, limit int) string {
	if runes := []rune(s); len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return s
}

// Graphviz expands escapes such as \N even in HTML-like labels.
var labelEscaper = strings.NewReplacer(`\`, `\\`, "&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "]", "&#93;")

// labelText escapes s for an HTML-like label, in which no element may be empty.
func labelText(s string) string {
	if strings.TrimSpace(s) == "" {
		return "&#160;"
	}
	return labelEscaper.Replace(s)
}

var stringEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func quoted(s string) string { return `"` + stringEscaper.Replace(s) + `"` }
