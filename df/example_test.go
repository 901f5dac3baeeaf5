package df_test

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
)

// loopWithBranch returns the graph of "for { if … { then }; latch }; exit".
func loopWithBranch() (*cfg.Graph, *cfg.Index[string]) {
	succs := map[string][]string{
		"entry": {"header"}, "header": {"then", "latch"}, "then": {"latch"}, "latch": {"header", "exit"},
	}
	return cfg.From([]string{"entry"}, func(b string) []string { return succs[b] })
}

func Example() {
	g, names := loopWithBranch()
	for _, b := range df.Iterated(dom.New(g), names.Block("then")) {
		fmt.Println("a phi in", names.Value(b))
	}
	// Output:
	// a phi in header
	// a phi in latch
}

func ExampleTracked() {
	g, names := loopWithBranch()
	x := df.Track(dom.New(g), names.Block("then"))
	g.RemoveEdge(names.Block("latch"), names.Block("header"))
	_, lost := x.Changes()
	fmt.Println("no phi any more in", names.Value(lost[0]))
	// Output: no phi any more in header
}

func ExampleControlledBy() {
	g, names := loopWithBranch()
	for _, b := range df.ControlledBy(dom.NewPost(g), names.Block("then")) {
		fmt.Println(names.Value(b), "decides")
	}
	// Output: header decides
}
