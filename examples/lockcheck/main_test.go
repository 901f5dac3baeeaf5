package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/tools/go/analysis/analysistest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"lockcheck": main}) }

func TestReportsOnlyLeaks(t *testing.T) {
	analysistest.Run(t, analysistest.TestData(), analyzer, "locks")
}

func TestUnderGoVet(t *testing.T) {
	self, err := exec.LookPath("lockcheck")
	if err != nil {
		t.Fatal(err)
	}
	vet := exec.CommandContext(t.Context(), "go", "vet", "-vettool="+self, "./testdata/src/locks")
	out, err := vet.CombinedOutput()
	source, _ := os.ReadFile("testdata/src/locks/leaks.go")
	want := strings.Count(string(source), "// want")
	if err == nil || strings.Count(string(out), "is still held") != want {
		t.Errorf("want %d reports and a failure, but got %v:\n%s", want, err, out)
	}
}
