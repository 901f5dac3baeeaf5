package idom

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestGitIgnoresWhatTheREADMEWrites(t *testing.T) {
	readme, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	ignored, err := os.ReadFile(".gitignore")
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(` (?:-o|>) ([\w./-]+)`).FindAllStringSubmatch(string(readme), -1) {
		if !slices.Contains(strings.Fields(string(ignored)), "/"+match[1]) {
			t.Errorf("a step of the README leaves %s untracked", match[1])
		}
	}
}
