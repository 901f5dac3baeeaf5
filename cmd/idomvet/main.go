// Command idomvet reports irreducible loops in Go packages. Run it alone or
// under go vet:
//
//	idomvet ./...
//	go vet -vettool=$(which idomvet) ./...
package main

import (
	"golang.org/x/tools/go/analysis/multichecker"

	"github.com/idom-go/idom/ssa/gossa"
)

func main() { multichecker.Main(gossa.IrreducibleAnalyzer) }
