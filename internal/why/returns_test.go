package why

import (
	"math/rand/v2"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/test/graphgen"
)

// returning is the definition: the least set that holds each function with a way to its exit past calls of the set.
func returning(bodies []*Body[int]) map[int]bool {
	returns := map[int]bool{}
	for range bodies {
		for fn, body := range bodies {
			if body == nil {
				returns[fn] = true
				continue
			}
			reached := map[cfg.Block]bool{body.Graph.Entry(): true}
			for range body.Graph.Len() {
				for e := range body.Graph.Edges() {
					if callee, isCall := body.Calls[e.From]; reached[e.From] && (!isCall || returns[callee]) {
						reached[e.To] = true
					}
				}
			}
			returns[fn] = reached[body.Exit]
		}
	}
	return returns
}

func TestReturnsAgreesWithTheDefinition(t *testing.T) {
	const functions = 8
	answers := map[bool]int{}
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		bodies := make([]*Body[int], functions) // the first has none
		for fn := 1; fn < functions; fn++ {
			source := graphgen.New(seed*functions+uint64(fn), 6)
			bodies[fn] = &Body[int]{Graph: source.Graph, Calls: map[cfg.Block]int{}, Exit: source.Block()}
			for range 4 {
				bodies[fn].Calls[source.Block()] = random.IntN(functions)
			}
		}
		want := returning(bodies)
		r := NewReturns(func(fn int) *Body[int] { return bodies[fn] })
		for _, fn := range random.Perm(functions) {
			if r.Never(fn) == want[fn] {
				t.Fatalf("seed %d: function %d returns: got %v", seed, fn, !want[fn])
			}
			answers[want[fn]]++
		}
	}
	if min(answers[true], answers[false]) < 500 {
		t.Errorf("the answers are too one-sided: %v", answers)
	}
}
