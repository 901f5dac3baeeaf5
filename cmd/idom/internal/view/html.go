package view

import (
	"bufio"
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"strings"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed common.css
	commonCSS string
	//go:embed common.js
	commonJS string
	//go:embed camera.js
	cameraJS string
	//go:embed page.js
	pageJS string
)

// A listing is a function's line in the page's list.
type listing struct {
	Name        string `json:"name"`
	FullName    string `json:"fullName"`
	Symbol      string `json:"symbol"`
	Position    string `json:"position"`
	Title       string `json:"title"`
	Size        int    `json:"size"`
	Irreducible bool   `json:"irreducible"`
	Omitted     string `json:"omitted,omitempty"`
}

// A figure is what the page needs to show one function.
type figure struct {
	drawing
	Blocks []block   `json:"blocks"`
	Loops  []loopBox `json:"loops,omitempty"`
	Legend []*style  `json:"legend"`
}

// WriteHTML prints a page that holds all the pictures and loads nothing. Each is
// an element of inert data, so the browser parses only the one on show.
func WriteHTML(out io.Writer, pictures []*Picture) error {
	return writePage(out, pageHTML, pageCSS, pageJS, func(w io.Writer) error { return writeFigures(w, pictures) })
}

// writePage fills in a page's style, its data and its script.
func writePage(out io.Writer, html, css, script string, writeAllData func(io.Writer) error) error {
	head, rest, _ := strings.Cut(html, "<!-- style -->")
	body, foot, _ := strings.Cut(rest, "<!-- scripts -->")
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "%s<style>\n%s%s</style>%s", head, commonCSS, css, body)
	if err := writeAllData(w); err != nil {
		return err
	}
	fmt.Fprintf(w, "<script type=\"module\">\n%s\n%s\n%s</script>%s", commonJS, cameraJS, script, foot)
	return w.Flush()
}

func writeFigures(w io.Writer, pictures []*Picture) error {
	listings := make([]listing, len(pictures))
	for i, p := range pictures {
		listings[i] = listing{Name: p.Name, FullName: p.fullName, Symbol: p.symbol, Position: p.Position, Title: p.Kind.title, Size: p.size, Irreducible: p.irreducible}
		if p.Omitted != nil {
			listings[i].Omitted = p.Omitted.Error()
		} else if err := writeData(w, fmt.Sprint("figure", i), figure{p.svg, p.blocks, p.loops, p.legend()}); err != nil {
			return err
		}
	}
	return writeData(w, "listings", listings)
}

// Only these two can end a script element, or change where it ends. Escaping
// every < and > instead would bloat the SVG.
var scriptEscaper = strings.NewReplacer("</", `<\/`, "<!", `\u003c!`)

func writeData(w io.Writer, id string, data any) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(data); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "<script type=\"application/json\" id=%q>%s</script>\n", id, scriptEscaper.Replace(text.String()))
	return err
}
