package dom_test

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

func Example() {
	const entry, left, right, join = 0, 1, 2, 3
	g := cfg.New(4, entry)
	g.AddEdge(entry, left)
	g.AddEdge(entry, right)
	g.AddEdge(left, join)
	g.AddEdge(right, join)
	tree := dom.New(g)
	fmt.Println(tree.Dominates(left, join))
	g.RemoveEdge(entry, right)
	fmt.Println(tree.Dominates(left, join))
	// Output:
	// false
	// true
}

func ExampleTree_Follow() {
	g := cfg.New(3, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 1, To: 2})
	dom.New(g).Follow(func(_ cfg.Edit, changes []dom.Change) {
		for _, c := range changes {
			fmt.Printf("the idom of %d went from %d to %d\n", c.Block, c.Old, c.New)
		}
	})
	g.AddEdge(0, 2)
	// Output: the idom of 2 went from 1 to 0
}

func ExamplePostTree() {
	const entry, work, spin, done = 0, 1, 2, 3
	g := cfg.New(4, entry)
	g.AddEdge(entry, work)
	g.AddEdge(work, spin)
	g.AddEdge(work, done)
	g.AddEdge(spin, spin)
	post := dom.NewPost(g)
	fmt.Println(post.Roots(), post.PostDominates(done, entry))
	g.AddEdge(spin, done) // the loop is endless no longer
	fmt.Println(post.Roots(), post.PostDominates(done, entry))
	// Output:
	// [2 3] false
	// [3] true
}

func ExampleTree_DJEdges() {
	g := cfg.New(3, 0)
	g.AddEdge(0, 1)
	g.AddEdge(1, 2)
	g.AddEdge(2, 1)
	for e := range dom.New(g).DJEdges() {
		fmt.Println(e.From, e.To, e.Kind)
	}
	// Output:
	// 0 1 D
	// 1 2 D
	// 2 1 back
}
