package view

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"strings"
	"unicode/utf8"
)

// A drawing is the inside of an svg element, and its size in points.
type drawing struct {
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Markup string `json:"markup"`
}

// splitDrawings takes apart the SVG documents that dot prints one after another.
// Plain searches are enough, since dot escapes every < and " in text.
func splitDrawings(output string) (drawings []drawing) {
	for {
		document, rest, complete := strings.Cut(output, "</svg>")
		_, element, _ := strings.Cut(document, "<svg ")
		attributes, markup, _ := strings.Cut(element, ">")
		var d drawing
		if _, err := fmt.Sscanf(attributes, `width="%dpt" height="%dpt"`, &d.Width, &d.Height); err != nil || !complete {
			return drawings
		}
		// Titles would show the identifiers of nodes as tooltips.
		markup = without(without(markup, "<!--", "-->"), "<title>", "</title>")
		d.Markup = "<g " + codeFont + ">" + tidier.Replace(markup) + "</g>"
		drawings, output = append(drawings, d), rest
	}
}

// codeFont names fonts with the widths that dot measured, on every system.
const codeFont = `font-family="Menlo,Liberation Mono,Courier New,monospace" font-size="10"`

// tidier drops what dot repeats on every line of code, which can be inherited.
var tidier = strings.NewReplacer(
	` font-family="Courier,monospace"`, "",
	` font-size="10.00"`, "",
	` text-anchor="start"`, "",
	`"Helvetica,sans-Serif"`, `"Helvetica,Arial,sans-serif"`,
	"\n\n", "\n",
)

// without removes each stretch of s from an opening to its closing.
func without(s, opening, closing string) string {
	var kept strings.Builder
	for s != "" {
		before, after, _ := strings.Cut(s, opening)
		kept.WriteString(before)
		_, s, _ = strings.Cut(after, closing)
	}
	return kept.String()
}

// notice draws one line of text.
func notice(text string) drawing {
	const columnWidth, margin = 6, 12
	markup := fmt.Sprintf(`<text x="%d" y="20" fill="%s" %s>%s</text>`, margin, red, codeFont, html.EscapeString(text))
	return drawing{2*margin + columnWidth*utf8.RuneCountInString(text), 32, markup}
}

// WriteSVG prints the pictures one below another, with a notice for each that has no layout. The
// background is opaque, so the image can be read on a dark page too.
func WriteSVG(out io.Writer, pictures []*Picture) error {
	var width, height int
	for _, p := range pictures {
		if p.Omitted != nil {
			p.svg = notice(fmt.Sprintf("%s is not drawn: %v.", clip(p.Name, maxTitle), p.Omitted))
		}
		width, height = max(width, p.svg.Width), height+p.svg.Height
	}
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%dpt" height="%dpt" viewBox="0 0 %[1]d %[2]d">`+"\n", width, height)
	fmt.Fprint(w, `<rect width="100%" height="100%" fill="white"/>`+"\n")
	top := 0
	for i, p := range pictures {
		markup := strings.ReplaceAll(p.svg.Markup, `<g id="`, fmt.Sprintf(`<g id="f%d_`, i))
		fmt.Fprintf(w, `<g transform="translate(%d %d)">%s</g>`+"\n", (width-p.svg.Width)/2, top, markup)
		top += p.svg.Height
	}
	fmt.Fprint(w, "</svg>\n")
	return w.Flush()
}
