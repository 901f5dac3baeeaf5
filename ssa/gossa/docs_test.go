package gossa_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// unindented returns the text of a file, without the tabs that begin its lines.
func unindented(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return regexp.MustCompile(`(?m)^\t+|\r`).ReplaceAllString(string(text), "")
}

func TestThePageQuotesTheExamples(t *testing.T) {
	blocks := regexp.MustCompile("(?ms)^```go\n(.*?)^```$").FindAllStringSubmatch(unindented(t, "../../docs/go.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("the page quotes nothing")
	}
	examples := unindented(t, "example_flow_test.go") + unindented(t, "../../examples/lockcheck/main.go")
	for _, block := range blocks {
		if !strings.Contains(examples, block[1]) {
			t.Errorf("this snippet is out of date:\n%s", block[1])
		}
	}
}
