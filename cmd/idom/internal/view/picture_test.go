package view

import (
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
)

// namedBlocks is a Source in which every block has the same code.
type namedBlocks struct{ names, code []string }

func (s namedBlocks) BlockName(b cfg.Block) string    { return s.names[b] }
func (s namedBlocks) Code(cfg.Block) []string         { return s.code }
func (s namedBlocks) Position() string                { return "test" }
func (s namedBlocks) BlockPosition(cfg.Block) string  { return "" }
func (s namedBlocks) BranchPosition(cfg.Edge) string  { return "" }
func (s namedBlocks) EdgeLabel(cfg.Block, int) string { return "" }

// function builds a function from paths such as "a>b>c b>a".
func function(name, paths string) *input.Func {
	var names []string
	var edges []cfg.Edge
	numbers := map[string]cfg.Block{}
	for path := range strings.FieldsSeq(paths) {
		previous := cfg.None
		for step := range strings.SplitSeq(path, ">") {
			if _, known := numbers[step]; !known {
				numbers[step], names = cfg.Block(len(names)), append(names, step)
			}
			if previous != cfg.None {
				edges = append(edges, cfg.Edge{From: previous, To: numbers[step]})
			}
			previous = numbers[step]
		}
	}
	return &input.Func{Name: name, Graph: cfg.New(len(names), 0, edges...), Source: namedBlocks{names: names}}
}

func options(kind string, format Format) Options {
	return Options{Kinds[slices.IndexFunc(Kinds, func(k *Kind) bool { return k.Name == kind })], format, 12}
}

func text(t *testing.T, write func(io.Writer, []*Picture) error, pictures ...*Picture) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out, pictures); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEdgesOfEachKind(t *testing.T) {
	// x and y form an irreducible loop, in which x heads a natural one.
	f := function("f", "a>x>x>y>x a>y>z a>y dead>z")
	for kind, want := range map[string]map[*style]string{
		"cfg":     {irreducibleEdge: "a>x a>y", backEdge: "x>x", plainEdge: "x>y y>x y>z", unreachableEdge: "dead>z"},
		"dom":     {dominatorEdge: "a>x a>y y>z"},
		"postdom": {postDominatorEdge: "(exit)>z y>a y>x z>dead z>y"},
		"dj":      {dominatorEdge: "a>x a>y y>z", backJEdge: "x>x", crossJEdge: "x>y y>x"},
		"cdg":     {dependenceEdge: "(start)>a (start)>y (start)>z a>x x>x y>x y>y"},
	} {
		p := Draw(f, options(kind, DOT))
		names, got := map[cfg.Block]string{}, map[*style][]string{}
		for _, b := range p.blocks {
			names[b.ID] = b.Name
		}
		for _, e := range p.edges {
			got[e.style] = append(got[e.style], names[e.from]+">"+names[e.to])
		}
		if len(got) != len(want) {
			t.Errorf("%s: %d styles of edge, want %d", kind, len(got), len(want))
		}
		for s, edges := range want {
			slices.Sort(got[s])
			if strings.Join(got[s], " ") != edges {
				t.Errorf("%s: edges %v, want %s", kind, got[s], edges)
			}
		}
	}
}

func TestIrreducibleEdgesAreTheForestsEntryEdges(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	compared := 0
	for range 500 {
		paths := "0"
		for range 16 {
			paths += fmt.Sprintf(" %d>%d", random.IntN(9), random.IntN(9))
		}
		f := function("f", paths)
		got, want := map[cfg.Edge]bool{}, map[cfg.Edge]bool{}
		for _, e := range Draw(f, options("cfg", DOT)).edges {
			if e.style == irreducibleEdge {
				got[cfg.Edge{From: e.from, To: e.to}] = true
			}
		}
		for l := range loop.New(dom.New(f.Graph)).All() {
			if !l.Natural() {
				for _, e := range l.EntryEdges() {
					want[e] = true
				}
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%s: marked %v, want %v", paths, got, want)
		}
		compared += len(want)
	}
	if compared < 100 {
		t.Errorf("only %d edges entered irreducible loops", compared)
	}
}

// nest returns do-while loops inside each other, whose control dependence is quadratic.
func nest(depth int) *input.Func {
	var paths strings.Builder
	for i := range depth {
		fmt.Fprintf(&paths, "head%d>head%d tail%[2]d>tail%[1]d>head%[1]d ", i, i+1)
	}
	return function("nest", paths.String()+fmt.Sprintf("head%d>tail%[1]d tail0>end", depth))
}

func TestLimits(t *testing.T) {
	deep := nest(10_000)
	if got := strings.Count(text(t, WriteDOT, Draw(deep, options("cfg", DOT))), "subgraph"); got != maxBoxDepth {
		t.Errorf("%d boxes, want %d", got, maxBoxDepth)
	}
	for want, p := range map[string]*Picture{
		"20003 blocks are too many": Draw(deep, options("cfg", SVG)),
		"more than 2000000 edges":   Draw(deep, options("cdg", DOT)),
		"more than 6000 edges":      Draw(nest(200), options("cdg", HTML)),
	} {
		if !strings.Contains(fmt.Sprint(p.Omitted), want) {
			t.Errorf("omitted for %v, want %q", p.Omitted, want)
		}
	}
}

func TestExcerptKeepsTheBranch(t *testing.T) {
	code := []string{"a", "b", "c", "br"}
	for limit, want := range []string{"", "br", "… 3 more lines,br", "a,… 2 more lines,br", "a,b,c,br"} {
		if got := strings.Join(excerpt(code, limit), ","); got != want {
			t.Errorf("limit %d: %q, want %q", limit, got, want)
		}
	}
}
