package loop_test

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
)

func Example() {
	const entry, head, body, exit = 0, 1, 2, 3
	g := cfg.New(4, entry)
	g.AddEdge(entry, head)
	g.AddEdge(head, body)
	g.AddEdge(body, head)
	g.AddEdge(head, exit)
	loops := loop.New(dom.New(g))
	l := loops.Innermost(body)
	fmt.Println(loops.Reducible(), l.Blocks(), l.Latches(), l.Exits())

	g.AddEdge(entry, body) // a goto into the loop
	fmt.Println(loops.Reducible(), loops.Innermost(body).EntryEdges())
	// Output:
	// true [1 2] [2] [3]
	// false [{0 1} {0 2}]
}
