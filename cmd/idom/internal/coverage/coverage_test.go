package coverage

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/cover"

	"github.com/idom-go/idom/cmd/idom/internal/explain"
	"github.com/idom-go/idom/cmd/idom/internal/input"
)

// runTests runs go test in the working folder, and returns the path of the profile.
func runTests(t *testing.T, args ...string) string {
	t.Helper()
	profile := filepath.Join(t.TempDir(), "cover.out")
	args = append([]string{"test", "-vet=off", "-coverprofile=" + profile}, args...)
	if out, err := exec.Command("go", args...).CombinedOutput(); err != nil {
		t.Fatalf("go test: %v\n%s", err, out)
	}
	return profile
}

// accountFor returns the gates of a profile, and its blocks as x/tools reads them. It checks that the two add up.
func accountFor(t *testing.T, name string) ([]*Gate, []*cover.Profile) {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	profile, err := Parse(name, text)
	if err != nil {
		t.Fatal(err)
	}
	loader := &input.Loader{Fail: func(err error) { t.Error(err) }}
	loaded := loader.Packages(profile.Sources())
	report := profile.Gates(loaded, explain.NoReturn(loaded))
	if report.Problems != nil {
		t.Fatal(report.Problems)
	}
	files, err := cover.ParseProfiles(name)
	if err != nil {
		t.Fatal(err)
	}
	got, want := map[string]int{}, map[string]int{}
	for _, file := range files {
		for _, b := range file.Blocks {
			if b.Count == 0 && b.NumStmt > 0 {
				want[path.Base(file.FileName)] += b.NumStmt
			}
		}
	}
	for i, gate := range report.Gates {
		if gate.Statements > 0 {
			got[filepath.Base(gate.File)] += gate.Statements
		}
		if i > 0 && gate.Statements > report.Gates[i-1].Statements {
			t.Errorf("%s is listed too late", gate.row())
		}
	}
	if len(want) == 0 || !maps.Equal(got, want) {
		t.Errorf("the gates have %v statements, and the profile has %v that did not run", got, want)
	}
	return report.Gates, files
}

func TestStandardPackagesAddUp(t *testing.T) {
	packages := []string{"go/scanner", "text/tabwriter", "text/template/parse", "encoding/csv"}
	flags := []string{"-short", "-covermode=count", "-coverpkg=" + strings.Join(packages, ",")}
	accountFor(t, runTests(t, append(flags, packages...)...))
}

func TestBadProfiles(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "c:1:1: the file is empty",
		"p/p.go:1.1,2.2 1 1\n":              "c:1:1: not a coverage profile",
		"mode: set\n\nmode: often\n":        `c:3:1: the mode is "often"`,
		"mode: set\r\np/p.go:1.1,2.2 1\r\n": "c:2:1: want FILE:LINE",
		"mode: set\np/p.go:1.1,2.2 1 -1\n":  "c:2:1: want FILE:LINE",
		"mode: set\np/p.go:1.1,2.2 " + strings.Repeat("9", 30) + " 1": "c:2:1: the number 999",
	} {
		if _, err := Parse("c", []byte(text)); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
