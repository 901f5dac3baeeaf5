package pass

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/idom-go/idom/internal/test/testenv"
)

// The tests in this file run programs before and after the passes.

// compile returns the path of the program that a module holds.
func compile(t *testing.T, module []byte) string {
	t.Helper()
	program := filepath.Join(t.TempDir(), "program")
	args := []string{"-w", "-x", "ir", "-", "-x", "none", "-o", program, "-lm"}
	if bytes.Contains(module, []byte("rustc version")) {
		folder := strings.TrimSpace(string(mustRunTool(t, nil, "rustc", "--print", "target-libdir")))
		std, _ := filepath.Glob(filepath.Join(folder, "libstd-*.so"))
		args = append(append(args, std...), "-Wl,-rpath,"+folder)
	}
	mustRunTool(t, module, "clang++-22", args...)
	return program
}

func writeTemp(t *testing.T, name string, text []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, text, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// sourceText is real C for the lexer and the scanner to read. The scanner knows
// no float suffixes, and no token of more than 128 bytes.
func sourceText(t *testing.T) []byte {
	text := append(readFile(t, "../../../testdata/sample.c"), readFile(t, "../../../bench/corpus/src/stb.c")...)
	return bytes.ReplaceAll(text, []byte(".0f"), []byte(".0"))
}

func TestCorpusPrintsTheSame(t *testing.T) {
	testenv.Long(t)
	large := []string{"duk", "duk-g", "duk-O2", "duk-typed", "stb", "json"}
	for i, name := range append([]string{"scanner", "lexer", "words"}, sample(large, 2, 0)...) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path, input := filepath.Join(testenv.Corpus(t), name+".ll"), sourceText(t)
			run := func(t *testing.T, module []byte) []byte {
				return mustRunTool(t, input, compile(t, module), writeTemp(t, "input.c", input))
			}
			want := run(t, readFile(t, path))
			trials := append([]trial{{"random", randomOrder(i)}}, levelTrials...)
			if *thorough || name == "scanner" {
				trials = append(trials, otherTrials(100+i)...)
			}
			for _, trial := range trials {
				t.Run(trial.name, func(t *testing.T) {
					module := transform(t, trial.list, path)
					for then, module := range map[string][]byte{"": module, " and LLVM's -O2": afterLLVM(t, module)} {
						if got := run(t, module); len(want) < 50 || !bytes.Equal(got, want) {
							t.Errorf("after %s%s it printed\n%.1000s\nwant\n%.1000s", trial.list, then, got, want)
						}
					}
				})
			}
		})
	}
}

// afterLLVM returns a module after LLVM's -O2, which relies on every flag,
// attribute and piece of metadata, and so exposes a false one.
func afterLLVM(t *testing.T, module []byte) []byte {
	t.Helper()
	return mustRunTool(t, module, "opt-22", "-O2", "-S")
}

// runLLI runs a module. The limit is of CPU time, in whole seconds, so a busy machine gives the same answer.
func runLLI(t *testing.T, module []byte, limit time.Duration, flags ...string) ([]byte, error) {
	t.Helper()
	script := fmt.Sprintf(`ulimit -t %.0f && exec "$0" -O0 %s`, limit.Seconds(), strings.Join(flags, " "))
	cmd := exec.CommandContext(t.Context(), testenv.Tool(t, "sh"), "-c", script, testenv.Tool(t, "lli-22"))
	cmd.Stdin = bytes.NewReader(module)
	return cmd.CombinedOutput()
}

// interpret returns what a generated program prints, with its failure if any, and whether it ended in time.
func interpret(t *testing.T, module []byte, limit time.Duration) (out []byte, ended bool) {
	t.Helper()
	out, err := runLLI(t, module, limit, "-jit-kind=mcjit") // which is enough for generated programs, and much quicker
	if err == nil {
		return out, true
	}
	return fmt.Appendf(out, "\n%v", err), !strings.Contains(err.Error(), "signal: killed")
}

// checkProgram requires a C program to print the same checksum after the passes.
// It returns false if the program runs for too long to be of use.
func checkProgram(t *testing.T, seed int, source []byte, flags ...string) bool {
	return keepsChecksum(t, seed, emitIR(t, source, append(flags, clangFlags(seed)...)...), everything, "default<O2>", randomOrder(seed))
}

// clangFlags varies the IR that programs start from. Every third is optimised already.
func clangFlags(seed int) []string {
	switch seed % 6 {
	case 2, 5:
		return []string{"-O2"}
	case 1: // with lifetime markers and TBAA
		return []string{"-O2", "-Xclang", "-disable-llvm-passes"}
	case 3, 4:
		return []string{"-O2", "-g", "-Xclang", "-disable-llvm-passes"}
	}
	return []string{"-O0", "-Xclang", "-disable-O0-optnone"}
}

func emitIR(t *testing.T, source []byte, flags ...string) []byte {
	t.Helper()
	return mustRunTool(t, source, "clang-22", append([]string{"-w", "-S", "-emit-llvm", "-x", "c", "-", "-o", "-"}, flags...)...)
}

// keepsChecksum requires a module to print the same checksum after each list of
// passes. It returns false if the module, as it is, runs for too long.
func keepsChecksum(t *testing.T, seed int, module []byte, lists ...string) bool {
	want, ended := interpret(t, module, time.Second)
	if !ended {
		return false
	}
	if !bytes.HasPrefix(want, []byte("checksum = ")) {
		t.Fatalf("seed %d printed %.200s", seed, want)
	}
	path := writeTemp(t, "program.ll", module)
	for _, list := range lists {
		module := transform(t, list, path)
		for then, module := range map[string][]byte{"": module, " and LLVM's -O2": afterLLVM(t, module)} {
			if got, _ := interpret(t, module, time.Minute); !bytes.Equal(got, want) {
				t.Errorf("seed %d, after %s%s: %.500s, want %s", seed, list, then, got, want)
			}
		}
	}
	return true
}

const csmithHeaders = "-I/usr/include/csmith"

func csmithProgram(t *testing.T, seed, funcs int, flags ...string) []byte {
	generate := exec.Command(testenv.Tool(t, "csmith"), append(flags, "--seed", fmt.Sprint(seed), "--max-funcs", fmt.Sprint(funcs))...)
	generate.Dir = t.TempDir() // it leaves a file behind
	source, err := generate.Output()
	if err != nil {
		t.Fatal(err)
	}
	return source
}

// withCsmith offers random programs to check until it takes one, since some never end.
func withCsmith(t *testing.T, first, funcs int, check func(seed int, source []byte) bool) {
	for seed := first; seed < first+20*60_000; seed += 60_000 {
		if check(seed, csmithProgram(t, seed, funcs)) {
			return
		}
	}
	t.Error("no program ended in time")
}

func TestCsmithPrograms(t *testing.T) {
	for n := range programSeeds() {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			withCsmith(t, n, 5, func(seed int, source []byte) bool { return checkProgram(t, seed, source, csmithHeaders) })
		})
	}
}

func TestProgramsOfGotos(t *testing.T) {
	for seed := range programSeeds() {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			if !checkProgram(t, seed, gotoProgram(seed)) {
				t.Error("the program did not end in time")
			}
		})
	}
}

const debuggee = `volatile int sink;
void stop(void) { sink++; }
int work(int n) {
  int sum = 0, last = -1, big = 0, unused = 1;
  for (int i = 0; i < n; i++) {
    last = i * 3;
    sum += last;
    if (sum > 5) big = 1;
    if (i == 2) unused = 2;
    stop();
    sink = sum + last + big + i;
  }
  return sum;
}
int main(void) { work(4); }
`

func TestDebuggerSeesPromotedVariables(t *testing.T) {
	script := writeTemp(t, "script", []byte("break stop\ncommands\nup\ninfo locals\ncontinue\nend\nrun\n"))
	variables := regexp.MustCompile(`(?m)^(i|sum|last|big|unused) = (.*)$`)
	locals := func(module []byte) [][]string {
		return variables.FindAllStringSubmatch(string(mustRunTool(t, nil, "gdb", "-batch", "-nx", "-x", script, compile(t, module))), -1)
	}
	for _, clang := range []string{"clang-22", "clang-14"} {
		module := mustRunTool(t, []byte(debuggee), clang, "-gdwarf-4", "-S", "-emit-llvm", "-O0", "-Xclang", "-disable-O0-optnone", "-x", "c", "-", "-o", "-")
		want := locals(module)
		for _, list := range []string{"mem2reg", everything} {
			after := transform(t, list, writeTemp(t, "debuggee.ll", module))
			got := locals(after)
			if len(want) != 20 || len(got) != len(want) || bytes.Contains(after, []byte("alloca")) {
				t.Fatalf("%s, %s: gdb showed %v, and %v before", clang, list, got, want)
			}
			for i := range got {
				// A variable that nothing reads may be gone, but must not be wrong.
				if got[i][0] != want[i][0] && !(got[i][1] == "unused" && strings.Contains(got[i][2], "optimized out")) {
					t.Errorf("%s, %s, stop %d: %s, want %s", clang, list, i/5, got[i][0], want[i][0])
				}
			}
		}
	}
}
