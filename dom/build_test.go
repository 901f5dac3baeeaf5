package dom_test

import (
	"fmt"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

// diamondsInLoops returns about n blocks of "do { if … else … } while …", one after another.
func diamondsInLoops(n int) *cfg.Graph {
	var edges []cfg.Edge
	for top := cfg.Block(0); int(top) < n; top += 4 {
		for _, e := range [][2]cfg.Block{{0, 1}, {0, 2}, {1, 3}, {2, 3}, {3, 0}, {3, 4}} {
			edges = append(edges, cfg.Edge{From: top + e[0], To: top + e[1]})
		}
	}
	return cfg.New(int(edges[len(edges)-1].To)+1, 0, edges...)
}

func BenchmarkBuild(b *testing.B) {
	for _, n := range []int{4, 16, 1000, 100_000} {
		g := diamondsInLoops(n)
		b.Run(fmt.Sprint(g.Len()), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				dom.New(g).Close()
			}
		})
	}
}
