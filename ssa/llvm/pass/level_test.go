package pass

import (
	"bytes"
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/idom-go/idom/internal/test/testenv"
)

// The tests in this file run many programs after -O1 and -O2, and so spend little on each.

// A torture program checks itself, and aborts if it is wrong.
func TestTortureAtEachLevel(t *testing.T) {
	atEachLevel(t, func(t *testing.T, index int, list string) {
		for _, path := range sample(modulesUnder(t, testenv.Torture(t)), testenv.Sample(2, 30), index) {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				module := transform(t, list, path)
				for then, module := range map[string][]byte{"": module, " and LLVM's -O2": afterLLVM(t, module)} {
					if _, err := runLLI(t, module, 20*time.Second); err != nil {
						t.Errorf("after %s%s: %v", list, then, err)
					}
				}
			})
		}
	})
}

func TestCsmithAtEachLevel(t *testing.T) {
	for n := range programSeeds() {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			flags := []string{"-O2", "-Xclang", "-disable-llvm-passes", csmithHeaders}
			if n%2 == 1 {
				flags = append(flags, "-g")
			}
			// The offset keeps these apart from the programs of TestCsmithPrograms.
			withCsmith(t, 30_000+n, 3, func(seed int, source []byte) bool {
				return keepsChecksum(t, seed, emitIR(t, source, flags...), levelTrials[0].list, levelTrials[1].list)
			})
		})
	}
}

// Run this with -race.
func TestConcurrentO2GivesTheSameOutput(t *testing.T) {
	check := func(t *testing.T, path string) {
		var first []byte
		for _, workers := range []int{1, 3, 16} {
			p, _ := Parse("default<O2>")
			p.Workers = workers
			var out bytes.Buffer
			if err := runOnText(&out, p, path, readFile(t, path)); err != nil {
				t.Fatal(err)
			}
			if first == nil {
				first = out.Bytes()
			}
			if !bytes.Equal(out.Bytes(), first) || bytes.Equal(first, readFile(t, path)) {
				t.Fatalf("%d workers give another output than one, or nothing was done", workers)
			}
		}
	}
	t.Run("calls", func(t *testing.T) { check(t, writeTemp(t, "calls.ll", tangleOfCalls(300))) })
	for _, name := range []string{"words.ll", "json.ll"}[:testenv.Sample(1, 2)] {
		t.Run(name, func(t *testing.T) { check(t, filepath.Join(testenv.Corpus(t), name)) })
	}
}

// tangleOfCalls returns a module of n small functions whose calls share callees and form cycles.
func tangleOfCalls(n int) (src []byte) {
	for i := range n {
		src = fmt.Appendf(src, `define %s i32 @f%d(i32 %%x) {
  %%small = icmp ult i32 %%x, %[2]d
  br i1 %%small, label %%done, label %%more
more:
  %%a = call i32 @f%d(i32 %[2]d)
  %%b = call i32 @f%[4]d(i32 %%a)
  ret i32 %%b
done:
  ret i32 %%x
}
`, []string{"external", "internal", "linkonce_odr"}[i%3], i, i/2, i-i%5+(i+1)%5)
	}
	return src
}

// preparation drops unused functions and leaves SSA form, without which most passes find nothing to do.
const preparation = "globaldce,sroa,simplifycfg,early-cse"

// distinctResults calls check with what a random order of all passes, and each pass
// after the preparation, make of a module. It leaves out a result that it has had already.
func distinctResults(t *testing.T, path string, seed int, check func(t *testing.T, list string, module []byte)) {
	trials := []trial{{"random", randomOrder(seed)}}
	for _, name := range sample(eachAlone(), testenv.Sample(1, 3), seed) {
		trials = append(trials, trial{name, preparation + "," + name})
	}
	seen := map[string]bool{string(transform(t, preparation, path)): true}
	for _, trial := range trials {
		t.Run(trial.name, func(t *testing.T) {
			if module := transform(t, trial.list, path); !seen[string(module)] {
				seen[string(module)] = true
				check(t, trial.list, module)
				check(t, trial.list+" and LLVM's -O2", afterLLVM(t, module))
			}
		})
	}
}

func TestTortureAfterEachPass(t *testing.T) {
	for seed, path := range sample(modulesUnder(t, testenv.Torture(t)), testenv.Sample(2, 10), 2) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			distinctResults(t, path, seed, func(t *testing.T, list string, module []byte) {
				if _, err := runLLI(t, module, 20*time.Second); err != nil {
					t.Errorf("after %s: %v", list, err)
				}
			})
		})
	}
}

func TestCsmithAfterEachPass(t *testing.T) {
	for n := range programSeeds() {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			withCsmith(t, 45_000+n, 2, func(seed int, source []byte) bool {
				module := emitIR(t, source, "-O2", "-Xclang", "-disable-llvm-passes", csmithHeaders)
				want, ended := interpret(t, module, time.Second)
				if ended {
					distinctResults(t, writeTemp(t, "program.ll", module), seed, func(t *testing.T, list string, module []byte) {
						if got, _ := interpret(t, module, time.Minute); !bytes.Equal(got, want) {
							t.Errorf("seed %d, after %s: %.500s, want %s", seed, list, got, want)
						}
					})
				}
				return ended
			})
		})
	}
}
