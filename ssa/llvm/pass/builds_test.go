package pass

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

// Each source of testdata/builds compiles, links or ends well only if the optimiser does its part, as LLVM's
// does. It must exit 0. One with lines "// target TRIPLE FLAG..." is only compiled, for each of those.
func TestBuildsThatNeedTheOptimiser(t *testing.T) {
	sources, _ := filepath.Glob("testdata/builds/*")
	for _, source := range sources {
		t.Run(filepath.Base(source), func(t *testing.T) {
			t.Parallel()
			targets := [][]string{nil}
			for line := range strings.Lines(string(readFile(t, source))) {
				if rest, ok := strings.CutPrefix(line, "// target "); ok {
					targets = append(targets, strings.Fields("--target="+rest))
				}
			}
			if len(targets) > 1 {
				targets = targets[1:]
			} else if runtime.GOARCH != "amd64" || runtime.GOOS != "linux" {
				t.Skip("the assembly is for x86-64 and ELF")
			}
			for _, target := range targets {
				for _, way := range [][2]string{{"O2", "-g"}, {"O2", "-g0"}, {"O1", "-g0"}}[:testenv.Sample(1, 3)] {
					checkBuild(t, source, way[0], way[1], target)
				}
			}
		})
	}
	if len(sources) == 0 {
		t.Error("there are no sources")
	}
}

func checkBuild(t *testing.T, source, level, debug string, target []string) {
	language := strings.Replace(filepath.Ext(source)[1:], "cpp", "c++", 1)
	module := frontEnd(t, "clang-22", language, string(readFile(t, source)), append(target, debug, "-w", "-DLEVEL_"+level)...)
	out, p := runOnModule(t, fmt.Sprintf("default<%s>", level), 0, module)
	if warnings := p.Warnings(); len(warnings) > 0 {
		t.Errorf("-%s %s warns: %v", level, debug, warnings)
	}
	mustRunTool(t, []byte(out), "opt-22", "-passes=verify", "-disable-output")
	backEnd := []string{"-w", "-O2", "-Xclang", "-disable-llvm-passes", "-x", "ir", "-"}
	if target != nil {
		mustRunTool(t, []byte(out), "clang-22", append(append(backEnd, target...), "-S", "-o", os.DevNull)...)
		return
	}
	for _, module := range [][]byte{[]byte(out), afterLLVM(t, []byte(out))}[:testenv.Sample(1, 2)] {
		program := filepath.Join(t.TempDir(), "program")
		mustRunTool(t, module, "clang++-22", append(backEnd, "-o", program)...)
		mustRunTool(t, nil, "sh", "-c", `ulimit -s 8192 && exec "$0"`, program)
	}
}
