package main

import (
	"slices"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

func TestStandardLibrary(t *testing.T) {
	testenv.Long(t)
	results := analyse(t, "reducible", "std")
	var irreducible []string
	for _, r := range results {
		if !r.Reducible {
			irreducible = append(irreducible, r.Func)
		}
	}
	// Another release of Go may have others.
	if !slices.Contains(irreducible, "(*compress/flate.decompressor).huffmanBlock") || len(irreducible) > 5 || len(results) < 15_000 {
		t.Errorf("of %d functions, these are irreducible: %v", len(results), irreducible)
	}
}
