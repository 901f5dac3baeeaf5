package cfg_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/arcs"
	"github.com/idom-go/idom/internal/test/oracle"
)

// Each edge has a tag, which stands in a list for its source and, like the input of a phi, in one for its target.
func TestInputsFollowTheirArcs(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		blocks := 1 + rng.IntN(4)
		g := cfg.New(blocks, 0)
		tree := dom.New(g)
		out, in := map[cfg.Block][]int{}, map[cfg.Block][]int{}
		start := []int{3, 20, 400}[seed%3] // the last makes the long lists that are searched with fingers
		for tag := range start + 100 {
			u, v := cfg.Block(rng.IntN(blocks)), cfg.Block(rng.IntN(blocks))
			if tag < start || len(g.Succs(u)) == 0 {
				g.AddEdge(u, v)
				out[u], in[v] = append(out[u], tag), append(in[v], tag)
				continue
			}
			a := cfg.Arc{From: u, Index: rng.IntN(len(g.Succs(u)))}
			old, own := g.Target(a), out[u][a.Index]
			switch rng.IntN(4) {
			case 0:
				input := g.RemoveArc(a)
				out[u], in[old] = slices.Delete(out[u], a.Index, a.Index+1), slices.Delete(in[old], input, input+1)
			case 1:
				middle := g.SplitArc(a)
				out[u][a.Index], in[middle], out[middle] = tag, []int{tag}, []int{own}
			case 2:
				first := slices.Index(g.Succs(u), old)
				middle := g.SplitEdge(u, old)
				out[u][first], in[middle], out[middle] = tag, []int{tag}, []int{out[u][first]}
			default:
				lost, gained := g.RedirectArc(a, v)
				in[old] = slices.Delete(in[old], lost, lost+1)
				in[v] = slices.Insert(in[v], gained, own)
			}
			if err := checkTags(g, out, in); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, tag, err)
			}
			if err := dom.Verify(g, tree.Idom); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, tag, err)
			}
		}
	}
}

func checkTags(g *cfg.Graph, out, in map[cfg.Block][]int) error {
	table, into := arcs.New(g), map[cfg.Block][]cfg.Arc{}
	for b := range g.Blocks() {
		into[b] = g.ArcsInto(b)
	}
	for _, a := range oracle.Arcs(g) {
		to := g.Target(a)
		want := slices.Index(in[to], out[a.From][a.Index])
		if want < 0 || g.PredIndex(a) != want || table.Input(a) != want || into[to][want] != a || table.Into(to, want) != a {
			return fmt.Errorf("%v is input %d and by the table %d, want %d", a, g.PredIndex(a), table.Input(a), want)
		}
	}
	return nil
}

func TestMissingArcIsNamed(t *testing.T) {
	defer func() {
		if got := fmt.Sprint(recover()); got != "cfg: block 0 has no edge 1: it has 1 successors" {
			t.Errorf("got %s", got)
		}
	}()
	cfg.New(2, 0, cfg.Edge{From: 0, To: 1}).RemoveArc(cfg.Arc{From: 0, Index: 1})
}
