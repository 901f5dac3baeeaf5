// Package report prints analyses, as text for people and as JSON for scripts.
package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/internal/textfile"
)

// A Report is the result of one analysis of one function.
type Report interface {
	fields() object
	text(p *page)
}

// A Writer prints reports one after another.
type Writer struct {
	out     *bufio.Writer
	asJSON  bool
	started bool
}

// NewWriter returns a Writer that prints one JSON object a line, or else text.
func NewWriter(w io.Writer, asJSON bool) *Writer {
	return &Writer{out: bufio.NewWriterSize(w, 64<<10), asJSON: asJSON}
}

// Write prints the report on f.
func (w *Writer) Write(f *input.Func, r Report) error {
	if w.asJSON {
		append(object{{"func", f.Name}}, r.fields()...).write(w.out, f)
		w.out.WriteByte('\n')
	} else {
		r.text(&page{w, f})
	}
	_, err := w.out.Write(nil) // errors stick
	return err
}

// Summary prints a closing line for people.
func (w *Writer) Summary(line string) {
	if !w.asJSON {
		w.paragraph()
		fmt.Fprintln(w.out, line)
	}
}

// Flush prints what has been held back.
func (w *Writer) Flush() error { return w.out.Flush() }

func (w *Writer) paragraph() {
	if w.started {
		w.out.WriteByte('\n')
	}
	w.started = true
}

// An object is a JSON object that keeps its order. A key or a value that is a
// block stands for its name, and cfg.None for null.
type object []struct{ key, value any }

func (o *object) add(key, value any) { *o = append(*o, struct{ key, value any }{key, value}) }

func (o object) write(out *bufio.Writer, f *input.Func) {
	writeList(out, "{}", slices.Values(o), func(field struct{ key, value any }) {
		writeJSON(out, f, field.key)
		out.WriteByte(':')
		writeJSON(out, f, field.value)
	})
}

func writeList[T any](out *bufio.Writer, brackets string, items iter.Seq[T], write func(T)) {
	out.WriteByte(brackets[0])
	separator := ""
	for item := range items {
		out.WriteString(separator)
		write(item)
		separator = ","
	}
	out.WriteByte(brackets[1])
}

func writeJSON(out *bufio.Writer, f *input.Func, value any) {
	switch v := value.(type) {
	case object:
		v.write(out, f)
	case []object:
		writeJSON(out, f, slices.Values(v))
	case iter.Seq[object]: // for a list that would be too large to hold
		writeList(out, "[]", v, func(o object) { o.write(out, f) })
	case []cfg.Block:
		writeList(out, "[]", slices.Values(v), func(b cfg.Block) { writeJSON(out, f, b) })
	case []cfg.Edge:
		writeList(out, "[]", slices.Values(v), func(e cfg.Edge) { writeJSON(out, f, []cfg.Block{e.From, e.To}) })
	case cfg.Block:
		if v == cfg.None {
			out.WriteString("null")
		} else {
			writeJSON(out, f, f.BlockName(v))
		}
	default:
		encoded, _ := json.Marshal(v) // strings, numbers, booleans and nil cannot fail
		out.Write(encoded)
	}
}

// A page is the text about one function.
type page struct {
	*Writer
	f *input.Func
}

// maxIndent keeps the text of a very deep tree readable, and linear in size.
const maxIndent = 32

// line prints at an indentation. Whatever it is given is shown, never acted on.
func (p *page) line(depth int, format string, args ...any) {
	p.out.WriteString(strings.Repeat("  ", min(depth, maxIndent)))
	if depth > maxIndent {
		fmt.Fprintf(p.out, "[depth %d] ", depth)
	}
	p.out.WriteString(textfile.Printable(fmt.Sprintf(format, args...)))
	p.out.WriteByte('\n')
}

func (p *page) heading(what string) {
	p.paragraph()
	p.line(0, "%s: %s of %s", p.f.Position(), what, p.f.Title())
}

// name returns a block's label, in quotes if it would blur into a list.
func (p *page) name(b cfg.Block) string {
	name := p.f.BlockLabel(b)
	if name == "" || strings.ContainsAny(name, " ,") {
		return `"` + name + `"`
	}
	return name
}

func (p *page) names(blocks []cfg.Block, separator string) string {
	names := make([]string, len(blocks))
	for i, b := range blocks {
		names[i] = p.name(b)
	}
	return strings.Join(names, separator)
}

// maxListed is how many blocks a summary names.
const maxListed = 12

func (p *page) someNames(blocks []cfg.Block) string {
	if len(blocks) <= maxListed {
		return p.names(blocks, ", ")
	}
	return fmt.Sprintf("%s and %d more", p.names(blocks[:maxListed], ", "), len(blocks)-maxListed)
}

// Count returns a number with its noun, such as "1 loop" or "2 loops".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
