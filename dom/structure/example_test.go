package structure_test

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/dom/structure"
)

// This prints JavaScript for a loop. The copies of a phi would go at the Edge steps.
func ExampleBuild() {
	const entry, test, body, done = 0, 1, 2, 3
	code := []string{entry: "let i = 0;", test: "let c = i < n;", body: "i++;", done: "log(i);"}
	g := cfg.New(4, entry)
	g.AddEdge(entry, test)
	g.AddEdge(test, body) // edge 0: c is true
	g.AddEdge(test, done)
	g.AddEdge(body, test)

	for _, s := range structure.Build(loop.New(dom.New(g))) {
		switch s.Op {
		case structure.Run:
			fmt.Println(code[s.Block])
		case structure.If:
			fmt.Println([]string{"if (c) {", "if (!c) {"}[s.Index])
		case structure.Else:
			fmt.Println("} else {")
		case structure.Loop:
			fmt.Printf("L%d: for (;;) {\n", s.Label)
		case structure.Scope:
			fmt.Printf("L%d: {\n", s.Label)
		case structure.Break, structure.Continue:
			fmt.Printf("%s L%d;\n", s.Op, s.Label)
		case structure.Return:
			fmt.Println("return;")
		case structure.EndIf, structure.EndLoop, structure.EndScope:
			fmt.Println("}")
		}
	}
	// Output:
	// let i = 0;
	// L0: for (;;) {
	// let c = i < n;
	// if (!c) {
	// break L0;
	// }
	// i++;
	// }
	// log(i);
	// return;
}

func ExampleRepair() {
	const entry, a, b = 0, 1, 2
	g := cfg.New(3, entry, cfg.Edge{From: entry, To: a}, cfg.Edge{From: entry, To: b}, cfg.Edge{From: a, To: b}, cfg.Edge{From: b, To: a})
	forest := loop.New(dom.New(g))
	for _, d := range structure.Repair(forest) {
		fmt.Println("block", d.Block, "switches to", d.Headers)
		for _, gate := range d.Gates {
			fmt.Println("block", gate.Block, "chooses case", gate.Header, "for", gate.Sources)
		}
	}
	fmt.Println(forest.Reducible())
	// Output:
	// block 3 switches to [1 2]
	// block 4 chooses case 0 for [0]
	// block 5 chooses case 0 for [2]
	// block 6 chooses case 1 for [0]
	// block 7 chooses case 1 for [1]
	// true
}
