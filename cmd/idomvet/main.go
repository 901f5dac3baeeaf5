// Command idomvet reports irreducible loops in Go packages. Run it alone or
// under go vet:
//
//	idomvet ./...
//	idomvet -tags integration ./...
//	go vet -vettool=$(which idomvet) ./...
package main

import (
	"flag"
	"fmt"
	"os"

	"golang.org/x/tools/go/analysis/multichecker"

	"github.com/idom-go/idom/ssa/gossa"
)

func main() {
	// The driver declares -tags, but ignores it and says so in its help.
	if tags, found := tagsIn(os.Args[1:]); found {
		if err := useTags(tags); err != nil {
			fmt.Fprintln(os.Stderr, "idomvet:", err)
			os.Exit(1)
		}
	}
	printUsage := flag.Usage
	flag.Usage = func() {
		flag.Lookup("tags").Usage = "the build `tags`, with commas between them"
		printUsage()
	}
	multichecker.Main(gossa.IrreducibleAnalyzer)
}
