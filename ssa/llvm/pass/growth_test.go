package pass

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/idom-go/idom/internal/test/shapes"
	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

// countWork returns what -O2 does to a module, in counts that do not depend on the machine.
func countWork(t *testing.T, module []byte) map[string]int {
	p, err := Parse("default<O2>")
	if err != nil {
		t.Fatal(err)
	}
	work := map[string]int{}
	p.Workers = 1
	p.Around = func(_ string, f *llvm.Func, run func()) {
		if f == nil {
			run()
			return
		}
		values, steps := f.NumValues(), f.Dom().Steps()
		run()
		work["values made"] += f.NumValues() - values
		work["steps of the dominator tree"] += f.Dom().Steps() - steps
		instrs := 0
		for v := range f.Instrs() {
			work["operands that passes meet"] += v.NumOperands()
			if !v.Op().IsDebug() {
				instrs++
			}
		}
		if instrs != f.NumInstrs() {
			t.Errorf("NumInstrs = %d, want %d", f.NumInstrs(), instrs)
		}
	}
	var out bytes.Buffer
	if err := runOnText(&out, p, "in.ll", module); err != nil {
		t.Fatal(err)
	}
	work["bytes written"] = out.Len()
	return work
}

// The benchmark times these programs. Here four times the size must not take six times the work.
func TestWorkGrowsWithTheSource(t *testing.T) {
	const tooLittleToTell = 50_000
	for i, source := range sample(shapes.Sources, testenv.Sample(1, 4), 1) {
		for _, debug := range []bool{false, true} {
			if debug != (i%2 == 1) && !*thorough {
				continue
			}
			t.Run(fmt.Sprintf("%s,g=%t", source.Name, debug), func(t *testing.T) {
				t.Parallel()
				small := countWork(t, moduleOf(t, source, source.N, debug))
				for what, large := range countWork(t, moduleOf(t, source, 4*source.N, debug)) {
					if large > 6*small[what]+tooLittleToTell {
						t.Errorf("%s: %d, and then %d", what, small[what], large)
					}
				}
			})
		}
	}
}

// Most variables of cleanup are too costly to promote. Each resource that was got must still be put back once.
func TestAllocasBeyondTheBudgetKeepTheirValues(t *testing.T) {
	source := shapes.Sources[slices.IndexFunc(shapes.Sources, func(s shapes.Source) bool { return s.Name == "cleanup" })]
	const driver = `
		static long held, limit;
		__attribute__((noinline)) void *get(int i) { return i < limit ? held += i + 1, (void *)(i + 1L) : 0; }
		__attribute__((noinline)) void put(void *p) { held -= (long)p; }
		int main(void) {
			for (limit = 0; limit <= 300; limit++) if (f() != (limit < 300 ? -1 : 0) || held) return 1;
			return 0;
		}`
	module := emitIR(t, append(source.Text(300), driver...), "-g", "-O2", "-Xclang", "-disable-llvm-passes")
	out, _ := runOnModule(t, "default<O2>", 1, module)
	if left := bytes.Count([]byte(out), []byte(" = alloca ")); left == 0 || left >= 300 {
		t.Errorf("%d allocas of 300 are left, want some", left)
	}
	for _, module := range [][]byte{[]byte(out), afterLLVM(t, []byte(out))} {
		if printed, err := runLLI(t, module, time.Minute); err != nil {
			t.Errorf("the program did not exit 0: %v %s", err, printed)
		}
	}
}

func moduleOf(t *testing.T, source shapes.Source, n int, debug bool) []byte {
	t.Helper()
	testenv.Tool(t, source.Compiler())
	module, err := source.Module(n, debug)
	if err != nil {
		t.Fatal(err)
	}
	return module
}
