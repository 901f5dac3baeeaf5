package pass

import (
	"flag"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

// These flags say how much of the large sets of inputs the tests take.
var (
	programs   = flag.Int("programs", testenv.Sample(2, 6), "how many programs to run of each kind: Csmith, gotos and pointers")
	firstSeed  = flag.Int("first", 0, "the seed of the first of those programs, so that a long run can go in parts")
	thorough   = flag.Bool("thorough", false, "take every input and every list of passes, not a sample")
	sampleSeed = flag.Uint64("seed", 1, "the seed that chooses the samples")
)

func programSeeds() iter.Seq[int] {
	return func(yield func(int) bool) {
		for seed := *firstSeed; seed < *firstSeed+*programs && yield(seed); {
			seed++
		}
	}
}

// sample returns n of the items, or all with -thorough. Samples with different salts are independent.
func sample[T any](items []T, n, salt int) []T {
	if *thorough || n >= len(items) {
		return items
	}
	items = slices.Clone(items)
	rand.New(rand.NewPCG(*sampleSeed, uint64(salt))).Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items[:n]
}

// A trial is a list of passes, with a name by which -run can choose it.
type trial struct{ name, list string }

var levelTrials = []trial{{"O1", "default<O1>"}, {"O2", "default<O2>"}}

// atEachLevel runs test once for -O1 and once for -O2.
func atEachLevel(t *testing.T, test func(t *testing.T, index int, list string)) {
	for i, level := range levelTrials {
		t.Run(level.name, func(t *testing.T) { test(t, i, level.list) })
	}
}

// otherTrials returns each pass alone, and some longer lists.
func otherTrials(seed int) []trial {
	trials := []trial{{"main-job", mainJob}, {"everything", everything}, {"repair", "mem2reg,fix-irreducible"}, {"random", randomOrder(seed)}}
	for _, name := range eachAlone() {
		trials = append(trials, trial{name, name})
	}
	return trials
}
