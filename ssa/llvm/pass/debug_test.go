package pass

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/shapes"
	"github.com/idom-go/idom/internal/test/testenv"
)

var (
	definition = regexp.MustCompile(`(?m)^define .*\n(?:.*\n)*?}|^@.*`)
	symbolName = regexp.MustCompile(`@(?:"[^"]*"|[^ (]+)`)
	// Predecessors come in the order of use lists, and metadata and attributes are numbered across the module.
	notCode = regexp.MustCompile(`(?m) +; preds.*$| [!#][0-9]+`)
)

func stripDebugInfo(t *testing.T, module []byte) []byte {
	t.Helper()
	stripped, _ := testenv.Run(t, module, "opt-22", "-strip-debug", "-S")
	return stripped
}

// mustIgnoreDebugInfo requires each level to make the same code of a module with and without its debug info.
func mustIgnoreDebugInfo(t *testing.T, module []byte) {
	t.Helper()
	stripped := stripDebugInfo(t, module)
	if bytes.Contains(stripped, []byte("!DILocation")) || !bytes.Contains(module, []byte("!DILocation")) {
		t.Fatal("the two modules do not differ in their debug info")
	}
	for _, level := range levelTrials {
		code := func(module []byte) map[string]string {
			out, _ := runOnModule(t, level.list, 1, module)
			return codeByName(stripDebugInfo(t, []byte(out)))
		}
		with, without := code(module), code(stripped)
		for name := range with {
			if _, ok := without[name]; !ok {
				t.Errorf("-%s: only -g keeps %s", level.name, name)
			}
		}
		for name, want := range without {
			if with[name] != want {
				t.Errorf("-%s: -g changes %s\n%s", level.name, name, firstDifference(with[name], want))
			}
		}
	}
}

// codeByName returns the text of each function and variable that a module defines.
func codeByName(module []byte) map[string]string {
	code := map[string]string{}
	for _, text := range definition.FindAll(module, -1) {
		code[string(symbolName.Find(text))] = string(notCode.ReplaceAll(text, nil))
	}
	return code
}

func firstDifference(with, without string) string {
	at := 0
	for at < min(len(with), len(without)) && with[at] == without[at] {
		at++
	}
	line := strings.LastIndexByte(with[:at], '\n') + 1
	return fmt.Sprintf("with:\n%.400s\nwithout:\n%.400s", with[line:], without[line:])
}

func TestDebugInfoChangesNoCodeOfTheCorpus(t *testing.T) {
	for _, name := range sample([]string{"duk-g.ll", "words.ll"}, testenv.Sample(1, 2), 0) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			mustIgnoreDebugInfo(t, readFile(t, filepath.Join(testenv.Corpus(t), name)))
		})
	}
}

func TestDebugInfoChangesNoCodeOfThePrograms(t *testing.T) {
	testenv.Long(t)
	sources, err := filepath.Glob("../../../bench/programs/src/*")
	if err != nil || len(sources) == 0 {
		t.Fatal("no programs: ", err)
	}
	const clang = "clang-22 -g -S -emit-llvm -w -O2 -Xclang -disable-llvm-passes -o - "
	commands := map[string]string{
		".c":   clang + "-I/usr/share/duktape",
		".cpp": clang + "-std=c++17 -I/usr/include/eigen3",
		".rs":  "rustc -g --edition 2021 -O -C no-prepopulate-passes -C codegen-units=1 --emit=llvm-ir=-",
	}
	for _, source := range sample(sources, 2, 0) {
		t.Run(filepath.Base(source), func(t *testing.T) {
			t.Parallel()
			command := append(strings.Fields(commands[filepath.Ext(source)]), source)
			module, _ := testenv.Run(t, nil, command[0], command[1:]...)
			mustIgnoreDebugInfo(t, module)
		})
	}
}

func TestDebugInfoChangesNoCodeOfCsmith(t *testing.T) {
	for seed := range programSeeds() {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			source := csmithProgram(t, 40_000+seed, 3)
			mustIgnoreDebugInfo(t, emitIR(t, source, "-g", "-O2", "-Xclang", "-disable-llvm-passes", csmithHeaders))
		})
	}
}

// These are large enough to use up the budgets, so the passes must stop at the same place.
func TestDebugInfoMovesNoBudget(t *testing.T) {
	for _, source := range sample(shapes.Sources, testenv.Sample(1, 4), 0) {
		t.Run(source.Name, func(t *testing.T) {
			t.Parallel()
			mustIgnoreDebugInfo(t, moduleOf(t, source, source.N, true))
		})
	}
}
