package main

import (
	"fmt"
	"os"

	"github.com/idom-go/idom/internal/test/shapes"
)

// awkwardSuite measures growth on each shape, with the passes that it could make quadratic.
func awkwardSuite(w *workspace) {
	growthHeader()
	for _, shape := range shapes.All {
		w.compareShape(shape, shape.Passes)
	}
}

// compareShape prints the growth to a size at which the passes take a good part of a second.
func (w *workspace) compareShape(shape shapes.Shape, passes string) {
	small, large, n := w.path("shape-small.ll"), w.path("shape-large.ll"), 10_000
	for ; ; n *= 2 {
		must(0, os.WriteFile(large, shape.Module(n), 0o666))
		if bestTimes(1, w.optCommand(passes, large))[0] > 0.3 {
			break
		}
	}
	must(0, os.WriteFile(small, shape.Module(n/10), 0o666))
	w.compareGrowth(fmt.Sprintf("%s, n = %d", shape.Name, n), passes, small, large)
}
