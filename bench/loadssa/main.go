// Command loadssa loads Go packages as idom does, builds their SSA and stops.
// It is the baseline for the cost of idom's analyses.
package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"log"
	"os"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa/ssautil"
)

func main() {
	parse := func(fset *token.FileSet, name string, src []byte) (*ast.File, error) {
		return parser.ParseFile(fset, name, src, parser.SkipObjectResolution)
	}
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax, ParseFile: parse}, os.Args[1:]...)
	if err != nil || packages.PrintErrors(loaded) > 0 {
		log.Fatal("cannot load the packages: ", err)
	}
	prog, _ := ssautil.Packages(loaded, 0)
	prog.Build()
}
