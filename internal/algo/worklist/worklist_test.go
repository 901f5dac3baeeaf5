package worklist

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLeastComesFirst(t *testing.T) {
	for _, n := range []int{1, 64, 65, 4097, 300_000} {
		rng := rand.New(rand.NewPCG(uint64(n), 0))
		q, members := New(n), map[int]bool{}
		add := func(i int) {
			q.Add(i)
			members[i] = true
		}
		for range 100 {
			add(rng.IntN(n))
		}
		add(n - 1)
		for got := range q.Drain {
			if want := slices.Min(slices.Collect(maps.Keys(members))); got != want {
				t.Fatalf("below %d: got %d, want %d", n, got, want)
			}
			if delete(members, got); rng.IntN(3) > 0 {
				add(rng.IntN(n))
			}
		}
		if len(members) > 0 {
			t.Errorf("below %d: %v are left", n, members)
		}
	}
}
