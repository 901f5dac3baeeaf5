package trace

import (
	"bytes"
	"cmp"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/test/graphgen"
)

func sortedEdges(g *cfg.Graph) []cfg.Edge {
	return slices.SortedFunc(g.Edges(), func(a, b cfg.Edge) int { return cmp.Or(int(a.From-b.From), int(a.To-b.To)) })
}

func TestRecordingEndsInTheSameGraph(t *testing.T) {
	for seed := range uint64(300) {
		s := graphgen.New(seed, 12)
		recorded := Record(s.Graph)
		s.NoBatches = true
		for range 60 {
			s.Edit()
		}
		var text bytes.Buffer
		if err := recorded.Write(&text); err != nil {
			t.Fatal(err)
		}
		read, err := Parse("recorded", text.Bytes())
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		g := read.Graph()
		for _, step := range read.Steps {
			step.Apply(g)
		}
		if got, want := sortedEdges(g), sortedEdges(s.Graph); !slices.Equal(got, want) || g.Len() != s.Graph.Len() {
			t.Fatalf("seed %d: the replay ends with %v, want %v", seed, got, want)
		}
	}
}
