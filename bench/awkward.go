package main

import (
	"fmt"
	"os"

	"github.com/idom-go/idom/internal/test/shapes"
)

// awkwardSuite measures growth on each shape: with the passes that it could make
// quadratic, and then with twelve passes.
func awkwardSuite(w *workspace) {
	growthHeader()
	for _, shape := range shapes.All {
		for _, passes := range []string{shape.Passes, twelvePasses} {
			module := func(n int) string {
				path := w.path(fmt.Sprintf("shape-%d.ll", n))
				must(0, os.WriteFile(path, shape.Module(n), 0o666))
				return path
			}
			n := w.sizeForASecond(passes, module)
			label := fmt.Sprintf("%s, %s, n = %d", shape.Name, passes, n)
			if passes == twelvePasses {
				label = fmt.Sprintf("%s, twelve passes, n = %d", shape.Name, n)
			}
			small, large := module(n/10), module(n)
			w.compareGrowth(label, passes, small, large)
			must(0, os.Remove(small))
			must(0, os.Remove(large))
		}
	}
}

// sizeForASecond returns a size at which the passes take about a second.
func (w *workspace) sizeForASecond(passes string, module func(n int) string) int {
	for n := 10_000; ; n *= 2 {
		path := module(n)
		seconds := bestTimes(1, w.optCommand(passes, path))[0]
		must(0, os.Remove(path))
		if seconds > 0.6 {
			return n
		}
	}
}
