package snca

import (
	"testing"

	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

// Few graphs make Run change to jump pointers, so each way of climbing is tried alone.
func TestBothWaysOfClimbing(t *testing.T) {
	var s Solver
	for seed := range uint64(600) {
		g := graphgen.New(seed, 60).Graph
		want := oracle.Dominators(g)
		for _, climb := range []func(){s.climb, s.climbByJumps} {
			s.Run(g, g.Entry(), nil)
			s.vertices = s.vertices[:0]
			s.search(g, g.Entry(), g.Succs)
			s.semidominators()
			climb()
			for b, idom := range s.Idoms {
				if idom != want.Idom(b) {
					t.Fatalf("seed %d: the idom of %d is %d, want %d", seed, b, idom, want.Idom(b))
				}
			}
		}
	}
}
