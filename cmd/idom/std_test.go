package main

import (
	"slices"
	"testing"
)

func TestStandardLibrary(t *testing.T) {
	if testing.Short() {
		t.Skip("loads the whole standard library")
	}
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
