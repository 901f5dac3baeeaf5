package gossa_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa/ssautil"
)

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func TestTheExampleReportsOnlyLeaks(t *testing.T) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax}, "./testdata/locks")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("cannot load the package:", err)
	}
	prog, built := ssautil.Packages(loaded, 0)
	built[0].Build()
	var got, want []string
	for fn := range ssautil.AllFunctions(prog) {
		for _, report := range checkLocks(fn) {
			got = append(got, regexp.MustCompile(`locks\.go:\d+`).FindString(report))
		}
	}
	for i, line := range strings.Split(read(t, "testdata/locks/locks.go"), "\n") {
		if strings.HasSuffix(line, "// leaks") {
			want = append(want, fmt.Sprint("locks.go:", i+1))
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("got reports at %v, want them at %v", got, want)
	}
}

func TestThePageQuotesTheExample(t *testing.T) {
	blocks := regexp.MustCompile("(?ms)^```go\n(.*?)^```$").FindAllStringSubmatch(read(t, "../../docs/go.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("the page quotes nothing")
	}
	for _, block := range blocks {
		if !strings.Contains(read(t, "example_locks_test.go"), block[1]) {
			t.Errorf("this snippet is out of date:\n%s", block[1])
		}
	}
}
