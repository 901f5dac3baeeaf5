// Package trace reads, writes and replays update traces. docs/traces.md
// describes the format.
package trace

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"

	"github.com/idom-go/idom/cfg"
)

// MaxVertices is the most vertices that a trace may declare.
const MaxVertices = 10_000_000

// A Trace is a graph and a sequence of updates and queries on it.
type Trace struct {
	Vertices int
	Entry    cfg.Block
	Edges    []cfg.Edge
	Steps    []Step
}

// A Step is an update or a query.
type Step struct {
	Kind StepKind
	U, V cfg.Block
}

// A StepKind is the sign that starts a step's line.
type StepKind byte

const (
	Insert StepKind = '+'
	Delete StepKind = '-'
	Query  StepKind = '?'
)

// Apply makes the step's edit, if it is an update.
func (s Step) Apply(g *cfg.Graph) {
	switch s.Kind {
	case Insert:
		g.AddEdge(s.U, s.V)
	case Delete:
		g.RemoveEdge(s.U, s.V)
	}
}

// Graph returns a fresh copy of the initial graph.
func (t *Trace) Graph() *cfg.Graph { return cfg.New(t.Vertices, t.Entry, t.Edges...) }

// Write writes the trace in the form that Parse reads.
func (t *Trace) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "graph", t.Vertices, t.Entry)
	for _, e := range t.Edges {
		fmt.Fprintln(out, "e", e.From, e.To)
	}
	for _, s := range t.Steps {
		fmt.Fprintf(out, "%c %d %d\n", s.Kind, s.U, s.V)
	}
	return out.Flush()
}

// Parse reads a trace and checks that each deleted edge is there at the time.
// Errors start with name, line and column.
func Parse(name string, text []byte) (*Trace, error) {
	p := parser{name: name, copies: map[cfg.Edge]int{}}
	for rest := text; len(rest) > 0; {
		end := bytes.IndexAny(rest, "\r\n")
		if end < 0 {
			end = len(rest)
		}
		p.line, p.at, p.number = rest[:end], 0, p.number+1
		rest = bytes.TrimPrefix(bytes.TrimPrefix(rest[end:], []byte("\r")), []byte("\n"))
		if err := p.item(); err != nil {
			return nil, err
		}
	}
	if p.trace.Vertices == 0 {
		return nil, fmt.Errorf("%s:1:1: the trace is empty; it must start with \"graph N ENTRY\"", name)
	}
	return &p.trace, nil
}

type parser struct {
	name   string
	line   []byte
	number int // of the line
	start  int // of the last word in the line
	at     int // just past it
	trace  Trace
	copies map[cfg.Edge]int
}

func (p *parser) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d:%d: %s", p.name, p.number, p.start+1, fmt.Sprintf(format, args...))
}

// word returns the next word of the line, or nothing at its end or at a comment.
func (p *parser) word() []byte {
	rest := bytes.TrimLeft(p.line[p.at:], " \t")
	p.start = len(p.line) - len(rest)
	if end := bytes.IndexAny(rest, " \t#"); end >= 0 {
		rest = rest[:end]
	}
	p.at = p.start + len(rest)
	return rest
}

func (p *parser) integer(what string, low, high int) (int, error) {
	word := p.word()
	if len(word) == 0 {
		return 0, p.errorf("the line ends where a %s should be", what)
	}
	n, err := strconv.Atoi(string(word))
	if err != nil || n < low || n > high {
		return 0, p.errorf("%.40q is not a %s from %d to %d", word, what, low, high)
	}
	return n, nil
}

func (p *parser) vertex() (cfg.Block, error) {
	v, err := p.integer("vertex", 0, p.trace.Vertices-1)
	return cfg.Block(v), err
}

func (p *parser) item() (err error) {
	switch word := string(p.word()); {
	case word == "":
	case word == "graph" && p.trace.Vertices == 0:
		p.trace.Vertices, err = p.integer("vertex count", 1, MaxVertices)
		if err == nil {
			p.trace.Entry, err = p.vertex()
		}
	case p.trace.Vertices == 0:
		return p.errorf("a trace must start with \"graph N ENTRY\", not %.40q", word)
	case word == "e" && len(p.trace.Steps) > 0:
		return p.errorf("an initial edge cannot follow an update or query; use + to insert it")
	case word == "e", word == "+", word == "-", word == "?":
		err = p.edge(word[0])
	default:
		return p.errorf("a line must start with e, +, - or ?, not %.40q", word)
	}
	if extra := p.word(); err == nil && len(extra) > 0 {
		return p.errorf("unexpected %.40q at the end of the line", extra)
	}
	return err
}

func (p *parser) edge(sign byte) (err error) {
	var e cfg.Edge
	start := p.start
	e.From, err = p.vertex()
	if err != nil {
		return err
	}
	e.To, err = p.vertex()
	if err != nil {
		return err
	}
	switch kind := StepKind(sign); {
	case kind == Delete && p.copies[e] == 0:
		p.start = start
		return p.errorf("cannot delete the edge from %d to %d: it is not in the graph", e.From, e.To)
	case kind == Delete:
		p.copies[e]--
	case kind != Query:
		p.copies[e]++
	}
	if sign == 'e' {
		p.trace.Edges = append(p.trace.Edges, e)
	} else {
		p.trace.Steps = append(p.trace.Steps, Step{StepKind(sign), e.From, e.To})
	}
	return nil
}
