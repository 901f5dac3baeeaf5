package pass

import (
	"bytes"
	"crypto/sha256"
	"io/fs"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

// The tests in this file check the passes against LLVM itself.

// runTool returns what a program prints for the given standard input.
func runTool(t *testing.T, input []byte, name string, args ...string) ([]byte, error) {
	t.Helper()
	cmd := exec.Command(testenv.Tool(t, name), args...)
	cmd.Stdin = bytes.NewReader(input)
	return cmd.CombinedOutput()
}

func mustRunTool(t *testing.T, input []byte, name string, args ...string) []byte {
	t.Helper()
	out, err := runTool(t, input, name, args...)
	if err != nil {
		t.Fatalf("%s: %v\n%.2000s", name, err, out)
	}
	return out
}

// A verdict is what LLVM's verifier makes of a module, from best to worst.
type verdict int

const (
	accepted     verdict = iota
	badDebugInfo         // LLVM only warns of it
	rejected
)

func judge(t *testing.T, assembler string, module []byte) (verdict, []byte) {
	t.Helper()
	out, err := runTool(t, module, assembler, "-disable-output")
	switch {
	case err != nil:
		return rejected, out
	case bytes.Contains(out, []byte("ignoring invalid debug info")):
		return badDebugInfo, out
	}
	return accepted, out
}

// mustStayValid requires the module to fare as well as the file that it was
// made from, with the first version of LLVM that accepts that.
func mustStayValid(t *testing.T, path, list string, module []byte) {
	t.Helper()
	original := readFile(t, path)
	if bytes.Equal(original, module) {
		return
	}
	assemblers := []string{"llvm-as-22", "llvm-as-19"}
	if filepath.Base(path) == "duk-typed.ll" {
		assemblers = []string{"llvm-as-14"}
	}
	for _, assembler := range assemblers {
		after, why := judge(t, assembler, module)
		if after == accepted {
			return
		}
		if before, _ := judge(t, assembler, original); before != rejected {
			if after > before {
				t.Errorf("%s objects to %s after %s:\n%.1000s", assembler, path, list, why)
			}
			return
		}
	}
	t.Errorf("no LLVM accepts %s, before or after %s", path, list)
}

func modulesUnder(t *testing.T, dir string) (paths []string) {
	t.Helper()
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".ll") {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || len(paths) == 0 {
		t.Fatalf("no modules under %s: %v", dir, err)
	}
	return paths
}

func TestLLVMAcceptsOurSamples(t *testing.T) {
	for _, path := range modulesUnder(t, "testdata") {
		if v, why := judge(t, "llvm-as-22", readFile(t, path)); v != accepted {
			t.Errorf("%s: %s", path, why)
		}
	}
}

// staysValid tries each level on some of the files, and each other list of passes on fewer.
func staysValid(t *testing.T, paths []string, withLevels, withOthers int) {
	judged := map[[sha256.Size]byte]bool{}
	for i, trial := range slices.Concat(levelTrials, otherTrials(0)) {
		t.Run(trial.name, func(t *testing.T) {
			n := withOthers
			if slices.Contains(levelTrials, trial) || trial.name == "random" {
				n = withLevels
			}
			for j, path := range sample(paths, n, i) {
				if trial.name == "random" {
					trial.list = randomOrder(j)
				}
				t.Run(filepath.Base(path), func(t *testing.T) {
					module := transform(t, trial.list, path)
					if sum := sha256.Sum256(module); !judged[sum] {
						judged[sum] = true
						mustStayValid(t, path, trial.list, module)
					}
				})
			}
		})
	}
}

func TestLLVMsOwnTestsStayValid(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	staysValid(t, modulesUnder(t, filepath.Join(testenv.Shared(t), "llvm-tests", "valid")), 150, 25)
}

func TestCorpusStaysValid(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	staysValid(t, modulesUnder(t, testenv.Corpus(t)), 5, 1)
}

var instructionLine = regexp.MustCompile(`(?m)^  (%|[a-z])`)

func countInstructions(module []byte) int { return len(instructionLine.FindAllIndex(module, -1)) }

func TestSizeIsCloseToLLVMs(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"duk.ll", "stb.ll", "json.ll"} {
		path := filepath.Join(testenv.Corpus(t), name)
		got := countInstructions(transform(t, cleanUp, path))
		want := countInstructions(mustRunTool(t, nil, "opt-22", "-S", "-passes="+cleanUp, path))
		t.Logf("%s: %d instructions, LLVM %d", name, got, want)
		if 10*got > 11*want {
			t.Errorf("%s is more than 10%% larger than LLVM's", name)
		}
	}
}

func TestNoIrreducibleCycleIsLeft(t *testing.T) {
	t.Parallel()
	twoEntries := regexp.MustCompile(`entries\([^) ]+ `)
	irreducible := func(module []byte) bool {
		return twoEntries.Match(mustRunTool(t, module, "opt-22", "-disable-output", "-passes=instnamer,print<cycles>"))
	}
	for _, name := range []string{"lexer.ll", "scanner.ll", "stb.ll", "duk-O2.ll"} {
		path := filepath.Join(testenv.Corpus(t), name)
		for first, before := range map[string][]byte{"": readFile(t, path), "mem2reg,": transform(t, "mem2reg", path)} {
			after := transform(t, first+"fix-irreducible", path)
			t.Logf("%s, %sfix-irreducible: %d to %d instructions, %d to %d bytes", name, first, countInstructions(before), countInstructions(after), len(before), len(after))
			if !irreducible(before) || irreducible(after) || 2*len(after) > 3*len(before) || 2*countInstructions(after) > 3*countInstructions(before) {
				t.Errorf("%s: irreducible before %v and after %v, or it has grown by more than half", name, irreducible(before), irreducible(after))
			}
		}
	}
}

func TestMem2regMatchesLLVM(t *testing.T) {
	t.Parallel()
	for _, path := range modulesUnder(t, testenv.Corpus(t)) {
		ours, theirs := transform(t, "mem2reg", path), mustRunTool(t, nil, "opt-22", "-S", "-passes=mem2reg", path)
		for opcode, slack := range map[string]float64{" = alloca ": 1, " = phi ": 1.02} {
			got, want := bytes.Count(ours, []byte(opcode)), bytes.Count(theirs, []byte(opcode))
			t.Logf("%s:%s%d, LLVM %d", filepath.Base(path), opcode, got, want)
			if float64(got) > slack*float64(want) {
				t.Errorf("%s has %d of %q, LLVM's has %d", path, got, opcode, want)
			}
		}
	}
}
