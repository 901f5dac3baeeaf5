package pass

import (
	"bytes"
	"flag"
	"fmt"
	"regexp"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/idom-go/idom/internal/test/testenv"
)

// A small program costs less than starting LLVM's tools for it, so these tests put many in one module.
const batchSize = 25

var batches = flag.Int("batches", 1, "how many batches of 25 programs to run of each kind: Csmith and gotos")

// batchDriver runs each program in a process of its own, for so many microseconds of CPU time.
// The programs that are to be left out have a 0 in a string, which can be changed in the IR.
const batchDriver = `
#include <stdio.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
volatile char chosen[] = "%s";
volatile int patience = 20001;
int main(void) {
  int (*programs[])(void) = {%s};
  for (int i = 0, status; chosen[i]; i++) {
    if (chosen[i] == '0') continue;
    if (!fork()) {
      setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value = {patience / 1000000, patience %% 1000000}}, 0);
      printf("%%d: ", i), programs[i](), fflush(stdout), _exit(0);
    }
    wait(&status);
    if (status) printf("%%d: failed\n", i), fflush(stdout);
  }
}
`

// joinPrograms gives the names that match a suffix in each program, and adds the driver.
func joinPrograms(sources [][]byte, names *regexp.Regexp) (source []byte) {
	var mains []byte
	for i, program := range sources {
		source = append(source, names.ReplaceAll(program, fmt.Appendf(nil, "${0}_of_%d", i))...)
		mains = fmt.Appendf(mains, "main_of_%d, ", i)
	}
	return fmt.Appendf(source, batchDriver, bytes.Repeat([]byte("1"), len(sources)), mains)
}

// checkBatch requires each program that ends quickly to print the same after -O2, and after a random order of the passes.
func checkBatch(t *testing.T, seed int, source []byte) {
	module := emitIR(t, source, append(clangFlags(seed), csmithHeaders)...)
	first, _ := interpret(t, module, time.Minute)
	chosen, want := bytes.Repeat([]byte("0"), batchSize), ""
	for i := range chosen {
		if line := regexp.MustCompile(fmt.Sprintf(`(?m)^%d: checksum = \w+\n`, i)).Find(first); line != nil {
			chosen[i], want = '1', want+string(line)
		}
	}
	ran := bytes.Count(chosen, []byte("1"))
	t.Logf("%d programs ended in time", ran)
	if ran < batchSize/2 {
		t.Fatalf("too few did; they printed\n%.2000s", first)
	}
	module = bytes.Replace(module, bytes.Repeat([]byte("1"), batchSize), chosen, 1)
	path := writeTemp(t, "batch.ll", bytes.Replace(module, []byte("global i32 20001"), []byte("global i32 5000000"), 1))
	for _, list := range []string{"default<O2>", randomOrder(seed)} {
		module := transform(t, list, path)
		for then, module := range map[string][]byte{"": module, " and LLVM's -O2": afterLLVM(t, module)} {
			if got, _ := interpret(t, module, time.Minute); string(got) != want {
				t.Errorf("after %s%s, -want +got:\n%s", list, then, cmp.Diff(want, string(got)))
			}
		}
	}
}

func inBatches(t *testing.T, names string, program func(t *testing.T, seed int) []byte) {
	testenv.Long(t)
	for batch := *firstSeed; batch < *firstSeed+*batches; batch++ {
		t.Run(fmt.Sprint(batch), func(t *testing.T) {
			t.Parallel()
			sources := make([][]byte, batchSize)
			for i := range sources {
				sources[i] = program(t, 2_000_000+batch*batchSize+i) // apart from the seeds of other tests
			}
			checkBatch(t, batch, joinPrograms(sources, regexp.MustCompile(`\b(main|`+names+`)\b`)))
		})
	}
}

func TestCsmithInBatches(t *testing.T) {
	inBatches(t, `g_\d+|func_\d+|[SU]\d+`, func(t *testing.T, seed int) []byte { return csmithProgram(t, seed, 1+seed%2, "--no-argc") })
}

func TestGotosInBatches(t *testing.T) {
	inBatches(t, `g|h|m|sum|note|f\d`, func(_ *testing.T, seed int) []byte {
		return append(bytes.TrimSuffix(gotoProgram(seed), []byte("}\n")), "return 0; }\n"...) // only main may fall off its end
	})
}
