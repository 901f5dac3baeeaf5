package marks

import (
	"math/rand/v2"
	"testing"
)

// The large numbers make the cells wrap around many times.
func TestTableAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var table Table[int32]
	for round := range int32(300) {
		table.Grow(int(round) + 1)
		table.Clear()
		want := map[int32]int32{}
		for range rng.IntN(200) {
			k, number := rng.Int32N(round+1), rng.Int32()>>rng.IntN(40)
			switch {
			case table.Get(k) != want[k]:
				t.Fatalf("round %d: key %d has %d, want %d", round, k, table.Get(k), want[k])
			case rng.IntN(2) == 0:
				table.Set(k, number)
				want[k] = number
			case table.Add(k, number) != (want[k] == 0):
				t.Fatalf("round %d: Add of key %d, which has %d, is wrong", round, k, want[k])
			case want[k] == 0:
				want[k] = number
			}
		}
	}
}
