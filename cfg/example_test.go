package cfg_test

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
)

func Example() {
	g := cfg.New(3, 0)
	g.AddEdge(0, 1)
	g.AddEdge(0, 2)
	g.AddEdge(1, 2)
	middle := g.SplitEdge(0, 2)
	fmt.Println(middle, g.Succs(0), g.Preds(2))
	// Output: 3 [1 3] [3 1]
}

func ExampleFrom() {
	type block struct {
		name  string
		succs []*block
	}
	exit := &block{name: "exit"}
	entry := &block{name: "entry", succs: []*block{{name: "body", succs: []*block{exit}}, exit}}

	g, index := cfg.From([]*block{entry}, func(b *block) []*block { return b.succs })
	for _, p := range g.Preds(index.Block(exit)) {
		fmt.Println(index.Value(p).name)
	}
	// Output:
	// entry
	// body
}
