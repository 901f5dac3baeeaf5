package trace

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/audit"
)

// The first version of the format. Every release must read it.
const version1 = "graph 3 1\ne 1 0\ne 1 0\n+ 0 2\n? 0 2\n- 1 0\n"

func TestParse(t *testing.T) {
	want := &Trace{3, 1, []cfg.Edge{{From: 1, To: 0}, {From: 1, To: 0}}, []Step{{Insert, 0, 2}, {Query, 0, 2}, {Delete, 1, 0}}}
	for _, text := range []string{
		version1,
		strings.TrimSpace(version1),
		strings.ReplaceAll(version1, "\n", "\r\n"),
		strings.ReplaceAll(version1, "\n", "\r"),
		strings.ReplaceAll(version1, " ", " \t"),
		"# title\n" + strings.ReplaceAll(version1, "\n", " # remark\n\n"),
	} {
		if got, err := Parse("t", []byte(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("Parse(%q) = %v, %v", text, got, err)
		}
	}
	var out bytes.Buffer
	if err := want.Write(&out); err != nil || out.String() != version1 {
		t.Errorf("Write gave %q, %v", &out, err)
	}
}

func TestParseErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "t:1:1: the trace is empty",
		"e 0 1":                          "t:1:1: a trace must start with",
		"graph 2000000000 0":             `t:1:7: "2000000000" is not a vertex count from 1 to 10000000`,
		"graph 2 2":                      `t:1:9: "2" is not a vertex from 0 to 1`,
		"graph 2 0\r\ne 0":               "t:2:4: the line ends where a vertex should be",
		"graph 2 0\ne 0 1 1":             `t:2:7: unexpected "1"`,
		"graph 2 0\ngraph 2 0":           "t:2:1: a line must start with",
		"graph 2 0\n+ 0 1\ne 0 1":        "t:3:1: an initial edge cannot follow",
		"graph 2 0\ne 0 1\n- 0 1\n- 0 1": "t:4:1: cannot delete the edge from 0 to 1",
	} {
		if _, err := Parse("t", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("Parse(%q) gave %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(version1))
	f.Fuzz(func(t *testing.T, text []byte) {
		trace, err := Parse("t", text)
		if err != nil || trace.Vertices > 1000 {
			return
		}
		g := trace.Graph()
		tree := dom.New(g)
		for _, s := range trace.Steps {
			s.Apply(g)
		}
		if err := audit.Dominators(g, tree.Idom); err != nil {
			t.Fatal(err)
		}
	})
}

func TestStudy(t *testing.T) {
	var edges []cfg.Edge
	for v := range cfg.Block(50) {
		edges = append(edges, cfg.Edge{From: v / 2, To: v}, cfg.Edge{From: v / 2, To: v})
	}
	trace := Study(50, 0, edges, 10, 20, 1)
	g := trace.Graph()
	for _, s := range trace.Steps {
		s.Apply(g)
	}
	if len(trace.Edges) != 45 || len(trace.Steps) != 15 || g.NumEdges() != 40 {
		t.Errorf("%d edges and %d steps leave %d edges; want 45, 15 and 40", len(trace.Edges), len(trace.Steps), g.NumEdges())
	}
}
