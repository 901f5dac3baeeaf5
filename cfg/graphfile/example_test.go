package graphfile_test

import (
	"fmt"

	"github.com/idom-go/idom/cfg/graphfile"
)

func ExampleParse() {
	file, err := graphfile.Parse("calls.csv", []byte("from,to\nmain,parse\nparse,lex\n"), graphfile.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	g := file.Graphs[0]
	fmt.Println(g.Names[g.CFG.Entry()], g.CFG.NumEdges())
	// Output: main 2
}
