package study

import (
	"fmt"
	"html"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/idom-go/idom/internal/textfile"
)

// Title names the graph, with its size.
func (t Table) Title() string {
	return fmt.Sprintf("%s: %d vertices, %d edges", textfile.Printable(t.Func), t.Vertices, t.Edges)
}

// Cells returns the table as text, headings first. Times are in milliseconds, to
// three significant digits.
func (t Table) Cells() [][]string {
	cells := [][]string{append([]string{"inserted %", "deleted %", "updates", "seeds"}, t.Algorithms...)}
	for _, row := range t.Rows {
		line := []string{fmt.Sprint(row.Insert), fmt.Sprint(row.Delete), fmt.Sprint(row.Updates), fmt.Sprint(row.Seeds)}
		for _, name := range t.Algorithms {
			ms := 1000 * row.Seconds[name]
			line = append(line, fmt.Sprintf("%.*f", max(0, 2-int(math.Floor(math.Log10(max(ms, 0.01))))), ms))
		}
		cells = append(cells, line)
	}
	return cells
}

// WriteText prints the table for people.
func (t Table) WriteText(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(out, "%s; mean milliseconds for all updates\n", t.Title())
	for _, line := range t.Cells() {
		fmt.Fprintln(out, strings.Join(line, "\t")+"\t")
	}
	return out.Flush()
}

// The geometry of a plot, in pixels.
const (
	plotWidth, leftMargin, rightMargin    = 760, 90, 30
	legendHeight, titleHeight, axisHeight = 60, 30, 30
	rowHeight                             = 20
)

// Each algorithm has a shape as well as a colour, for readers who see few colours.
var symbols = []struct{ colour, path string }{
	{"#999999", "M-4-4H4V4H-4Z"}, {"#E69F00", "M0-5L5 4H-5Z"}, {"#CC79A7", "M0 5L5-4H-5Z"}, {"#009E73", "M0-6L5 0L0 6L-5 0Z"},
	{"#0072B2", "M-5 0A5 5 0 1 1 5 0A5 5 0 1 1-5 0Z"}, {"#D55E00", "M-2-6H2V-2H6V2H2V6H-2V2H-6V-2H-2Z"},
	{"#000000", "M-5-5L5 0L-5 5Z"}, {"#56B4E9", "M5-5L-5 0L5 5Z"},
}

// WritePlot draws the time for one update on a logarithmic axis, as SVG, with a
// panel for each table. The tables have the same algorithms.
func WritePlot(w io.Writer, tables []Table) error {
	low, high := math.Inf(1), math.Inf(-1)
	for _, t := range tables {
		for _, row := range t.Rows {
			for name := range row.Seconds {
				low, high = min(low, math.Floor(row.magnitude(name))), max(high, math.Floor(row.magnitude(name))+1)
			}
		}
	}
	p := plot{low: low, high: high}
	panelHeight := titleHeight + len(Mixes)*rowHeight + axisHeight
	fmt.Fprintf(&p, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`+"\n",
		plotWidth, legendHeight+len(tables)*panelHeight)
	p.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	p.text(leftMargin, 20, "start", "Mean time for one update, by (inserted %, deleted %). Further left is faster.")
	for i, name := range tables[0].Algorithms {
		p.symbol(i, float64(leftMargin+6+80*i), 42)
		p.text(float64(leftMargin+16+80*i), 46, "start", name)
	}
	for i, t := range tables {
		p.panel(t, legendHeight+i*panelHeight)
	}
	_, err := io.WriteString(w, p.String()+"</svg>\n")
	return err
}

// magnitude returns the logarithm of the nanoseconds for one update.
func (r Row) magnitude(name string) float64 {
	return math.Log10(max(1, 1e9*r.Seconds[name]/float64(max(1, r.Updates))))
}

type plot struct {
	strings.Builder
	low, high float64 // magnitudes at the ends of the axis
}

func (p *plot) x(magnitude float64) float64 {
	return leftMargin + (magnitude-p.low)/(p.high-p.low)*(plotWidth-leftMargin-rightMargin)
}

func (p *plot) text(x float64, y int, anchor, text string) {
	fmt.Fprintf(p, `<text x="%.0f" y="%d" text-anchor="%s">%s</text>`+"\n", x, y, anchor, html.EscapeString(text))
}

func (p *plot) line(x1 float64, y1 int, x2 float64, y2 int) {
	fmt.Fprintf(p, `<path d="M%.0f %dL%.0f %d" stroke="#ddd"/>`+"\n", x1, y1, x2, y2)
}

func (p *plot) symbol(i int, x float64, y int) {
	s := symbols[i%len(symbols)]
	fmt.Fprintf(p, `<path transform="translate(%.1f %d)" d="%s" fill="%s" fill-opacity="0.85"/>`+"\n", x, y, s.path, s.colour)
}

func (p *plot) panel(t Table, top int) {
	p.text(leftMargin, top+titleHeight-10, "start", t.Title())
	top += titleHeight
	bottom := top + len(t.Rows)*rowHeight
	for m := int(p.low); m <= int(p.high); m++ {
		unit := min(m/3, 3)
		p.line(p.x(float64(m)), top, p.x(float64(m)), bottom)
		p.text(p.x(float64(m)), bottom+14, "middle", fmt.Sprint(math.Pow10(m-3*unit), " ", [...]string{"ns", "µs", "ms", "s"}[unit]))
	}
	for i, row := range t.Rows {
		y := top + i*rowHeight + rowHeight/2
		p.line(p.x(p.low), y, p.x(p.high), y)
		p.text(leftMargin-12, y+4, "end", fmt.Sprintf("(%d, %d)", row.Insert, row.Delete))
		for k, name := range t.Algorithms {
			if row.Updates > 0 {
				p.symbol(k, p.x(row.magnitude(name)), y)
			}
		}
	}
}
