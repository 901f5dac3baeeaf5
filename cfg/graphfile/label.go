package graphfile

import (
	"cmp"
	"html"
	"regexp"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/idom-go/idom/cfg"
)

// labels returns what people should see for each vertex, or nil if the names will do.
func (d *dotGraph) labels() []string {
	if len(d.firstLines) == 0 {
		return nil
	}
	labels := make([]string, len(d.graph.Names))
	uses := map[string]int{}
	for b, name := range d.graph.Names {
		label := d.firstLines[cfg.Block(b)]
		if number := d.dialect.number(name); number != "" {
			label = d.dialect.blockLabel(number, label)
		}
		labels[b] = cmp.Or(strings.ReplaceAll(label, `\N`, name), name)
		uses[labels[b]]++
	}
	for b, name := range d.graph.Names {
		_, isName := d.numbers[labels[b]]
		if labels[b] != name && (isName || uses[labels[b]] > 1) {
			labels[b] = qualifiedLabel(labels[b], name)
		}
	}
	return labels
}

// qualifiedLabel stands in for a label that could mean another vertex as well.
func qualifiedLabel(label, name string) string { return label + " (" + name + ")" }

// graphLabel returns the label that the statements give their graph, still quoted.
func graphLabel(stmts []ast.Stmt) (label string) {
	for _, stmt := range stmts {
		switch s := stmt.(type) {
		case *ast.Attr:
			label = cmp.Or(attribute([]*ast.Attr{s}, "label"), label)
		case *ast.AttrStmt:
			if s.Kind == ast.GraphKind {
				label = cmp.Or(attribute(s.Attrs, "label"), label)
			}
		}
	}
	return label
}

// firstLine returns the first line of text that Graphviz would draw for a label.
func firstLine(label string, isRecord bool) string {
	if strings.HasPrefix(label, "<") {
		return firstHTMLLine(unquoteID(label))
	}
	var line strings.Builder
	for text := unquoteID(label); text != ""; text = text[1:] {
		endsLine := false
		switch c := text[0]; {
		case c == '\\' && len(text) > 1 && text[1] != 'N': // labels replaces \N with the node's name
			text = text[1:]
			endsLine = strings.Contains("nlr", text[:1])
			if !endsLine {
				line.WriteByte(text[0])
			}
		case c == '\n', isRecord && strings.Contains("{|}", text[:1]):
			endsLine = true
		case isRecord && c == '<': // the name of a port is not drawn
			text = text[max(0, strings.IndexByte(text, '>')):]
		default:
			line.WriteByte(c)
		}
		if endsLine {
			if strings.TrimSpace(line.String()) != "" {
				break
			}
			line.Reset()
		}
	}
	return strings.TrimSpace(line.String())
}

var (
	htmlLineEnd = regexp.MustCompile(`(?i)<(br|/td)\b[^>]*>`)
	htmlTag     = regexp.MustCompile(`<[^>]*>`)
)

func firstHTMLLine(markup string) string {
	for _, line := range htmlLineEnd.Split(markup, -1) {
		if words := strings.Fields(html.UnescapeString(htmlTag.ReplaceAllString(line, ""))); len(words) > 0 {
			return strings.Join(words, " ")
		}
	}
	return ""
}
