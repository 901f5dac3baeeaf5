// Command bench measures idom beside LLVM 22 and prints the tables of
// docs/performance.md. Run it from the root of the repository:
//
//	go run ./bench [-graphs DIR] [SUITE...]
//
// It builds what it needs in the work folder, and leaves its traces there.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

type suite struct {
	name string
	run  func(*workspace)
}

var suites = []suite{
	{"recorded", recordedSuite},
	{"live", liveSuite},
	{"passes", passesSuite},
	{"vars", varsSuite},
	{"flow", flowSuite},
	{"graphs", graphsSuite},
	{"shapes", shapesSuite},
	{"edits", editsSuite},
	{"build", buildSuite},
	{"opt", optSuite},
	{"programs", programsSuite},
	{"tsvc", tsvcSuite},
	{"projects", projectsSuite},
	{"run", runSuite},
	{"scale", scaleSuite},
	{"sources", sourcesSuite},
	{"awkward", awkwardSuite},
	{"limit", limitSuite},
	{"go", goSuite},
	{"study", studySuite},
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	var names []string
	for _, s := range suites {
		names = append(names, s.name)
	}
	w := &workspace{}
	flag.StringVar(&w.dir, "work", ".work", "the `folder` for programs, the corpus and traces")
	flag.StringVar(&w.graphs, "graphs", filepath.Join(os.Getenv("IDOM_SHARED"), "graphs"), "the `folder` of the graphs that docs/testing.md lists")
	flag.IntVar(&w.every, "every", 1, "take only every `n`th loop of TSVC")
	flag.Usage = func() {
		fmt.Fprintf(os.Stderr, "usage: go run ./bench [flags] [%s]...\n", strings.Join(names, "|"))
		flag.PrintDefaults()
	}
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			log.Fatalf("unknown suite %q; there are %s", name, strings.Join(names, ", "))
		}
	}
	if w.every < 1 {
		log.Fatal("-every must be 1 or more")
	}
	w.prepare()
	for _, s := range suites {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), s.name) {
			fmt.Printf("\n## %s\n\n", s.name)
			s.run(w)
		}
	}
}

// must ends the run at the first error: a partial table would mislead.
func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func header(columns ...string) {
	row(columns...)
	fmt.Println("|---" + strings.Repeat("|--:", len(columns)-1) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// figure shows about three significant digits.
func figure(x float64) string {
	switch {
	case x >= 100:
		return fmt.Sprintf("%.0f", x)
	case x >= 10:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.2f", x)
}
