package flow_test

import (
	"fmt"
	"math"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/flow"
	"github.com/idom-go/idom/dom/loop"
)

// Can the function return without the unlock?
func ExamplePathToExit() {
	const lock, fail, unlock, exit = 0, 1, 2, 3
	g := cfg.New(4, lock)
	g.AddEdge(lock, unlock)
	g.AddEdge(lock, fail)
	g.AddEdge(fail, exit)
	g.AddEdge(unlock, exit)
	path, found := flow.PathToExit(g, lock, flow.Avoid{Block: func(b cfg.Block) bool { return b == unlock }})
	fmt.Printf("%v %+v\n", found, path)
	// Output: true [{From:0 Index:1} {From:1 Index:0}]
}

// The range of i in "for i := 0; i < 10; i++ { for more() {} }".
func ExampleForward() {
	const entry, test, inner, step, exit = 0, 1, 2, 3, 4
	g := cfg.New(5, entry)
	g.AddEdge(entry, test)
	g.AddEdge(test, inner) // edge 0 of test: i < 10
	g.AddEdge(test, exit)  // edge 1
	g.AddEdge(inner, inner)
	g.AddEdge(inner, step)
	g.AddEdge(step, test)

	type span struct{ low, high float64 }
	ranges := flow.Forward(loop.New(dom.New(g)), flow.Problem[span]{
		Lattice: flow.Lattice[span]{
			Bottom: span{math.Inf(1), math.Inf(-1)},
			Join:   func(a, b span) span { return span{min(a.low, b.low), max(a.high, b.high)} },
			Equal:  func(a, b span) bool { return a == b },
			Widen: func(old, joined span) span {
				if joined.low < old.low {
					joined.low = math.Inf(-1)
				}
				if joined.high > old.high {
					joined.high = math.Inf(1)
				}
				return joined
			},
		},
		Start: span{0, 0},
		Block: func(b cfg.Block, i span) span {
			if b == step {
				return span{i.low + 1, i.high + 1}
			}
			return i
		},
		Arc: func(a cfg.Arc, i span) (span, bool) {
			switch a {
			case cfg.Arc{From: test, Index: 0}:
				i.high = min(i.high, 9)
			case cfg.Arc{From: test, Index: 1}:
				i.low = max(i.low, 10)
			}
			return i, i.low <= i.high
		},
	})
	fmt.Println(ranges.Before(inner), ranges.After(step), ranges.Before(exit))
	// Output: {0 9} {1 10} {10 +Inf}
}
