package idom

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/idom-go/idom/"

// layers lists the public packages. Each may depend only on those before it.
var layers = []string{
	"cfg", "cfg/graphfile", "dom", "dom/loop", "dom/cut", "dom/classic", "df",
	"ssa", "ssa/llvm", "ssa/llvm/pass", "ssa/gossa", "cmd/idom", "cmd/idomvet",
}

var needOnlyStandardLibrary = []string{"cfg", "dom", "dom/loop", "dom/cut", "dom/classic", "df", "ssa", "ssa/llvm", "ssa/llvm/pass"}

// Dependencies count whether they are direct or pass through internal/.
func TestImportsFollowTheLayers(t *testing.T) {
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		name, below := strings.CutPrefix(paths[0], module)
		if !below || strings.HasPrefix(name, "internal/") || strings.HasPrefix(name, "bench") {
			continue
		}
		layer := slices.Index(layers, name)
		checked++
		if layer < 0 {
			t.Errorf("%s is public, but has no layer", name)
		}
		for _, dep := range paths[1:] {
			own, isOwn := strings.CutPrefix(dep, module)
			host, _, _ := strings.Cut(dep, "/")
			switch {
			case isOwn && slices.Index(layers, own) > layer:
				t.Errorf("%s depends on %s, which is a later layer", name, own)
			case !isOwn && strings.Contains(host, ".") && slices.Contains(needOnlyStandardLibrary, name):
				t.Errorf("%s depends on %s, which is not in the standard library", name, dep)
			case dep == "testing":
				t.Errorf("%s depends on package testing", name)
			}
		}
	}
	if checked != len(layers) {
		t.Errorf("found %d of the %d packages", checked, len(layers))
	}
}
