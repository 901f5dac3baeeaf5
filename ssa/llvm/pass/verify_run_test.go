package pass

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
)

// The tests in this file interpret modules before and after the passes.

// patience keeps out the programs that take more than about a second.
const patience = 1e8

func verifyRun(t testing.TB, list, name string, src []byte) error {
	t.Helper()
	p, err := Parse(list)
	if err != nil {
		t.Fatal(err)
	}
	m, err := llvm.Open(name, src)
	if err != nil {
		t.Fatal(err)
	}
	return p.VerifyRun(t.Context(), m, interp.Options{Steps: stepsFor(m)})
}

func mustExitZero(t *testing.T, m *llvm.Module) {
	t.Helper()
	machine, err := interp.New(m, interp.Options{Steps: patience})
	if err != nil {
		t.Fatal(err)
	}
	if status, err := machine.Main(t.Context()); status != 0 || err != nil {
		t.Errorf("the interpreter gives the status %d, %v", status, err)
	}
}

// refinesAfter tries both levels and some random orders. It reports whether the input can be run.
func refinesAfter(t *testing.T, path string, src []byte, seed, orders int) bool {
	t.Helper()
	lists := []string{levelTrials[0].list, levelTrials[1].list}
	for i := range orders {
		lists = append(lists, randomOrder(1000*int(*sampleSeed)+seed+i))
	}
	return refinesAfterEach(t, path, src, lists, 0)
}

func refinesAfterEach(t *testing.T, path string, src []byte, lists []string, steps int64) bool {
	t.Helper()
	input, err := llvm.Parse(path, src)
	if err != nil {
		t.Fatal(err)
	}
	reference, err := interp.Record(t.Context(), input, interp.Options{Steps: cmp.Or(steps, stepsFor(input))})
	if err != nil {
		return false
	}
	for _, list := range lists {
		p, _ := Parse(list)
		m, _ := llvm.Open(path, src)
		if err := p.RunModule(m); err != nil {
			t.Errorf("%s: %v", list, err)
		} else if err := reference.Check(t.Context(), m); err != nil && !errors.Is(err, interp.ErrInconclusive) {
			t.Errorf("%s: %v\nThe search for the pass gives: %v", list, err, verifyRun(t, list, path, src))
		}
	}
	return true
}

func stepsFor(m *llvm.Module) int64 {
	if m.Lookup("main") != nil {
		return patience
	}
	return 0
}

// allRefine requires that most of the files can be run.
func allRefine(t *testing.T, paths []string, orders int, leastShare float64) {
	canRun := make([]bool, len(paths))
	t.Cleanup(func() {
		n := len(slices.DeleteFunc(canRun, func(ran bool) bool { return !ran }))
		if t.Logf("%d of %d can be run", n, len(paths)); float64(n) < leastShare*float64(len(paths)) {
			t.Error("that is too few")
		}
	})
	for i, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			canRun[i] = refinesAfter(t, path, readFile(t, path), i, orders)
		})
	}
}

func TestExamplesRefineAfterAnyPasses(t *testing.T) {
	paths := slices.DeleteFunc(modulesUnder(t, "testdata"), func(path string) bool { return strings.HasSuffix(path, ".after.ll") })
	allRefine(t, paths, testenv.Sample(1, 4), 0.65)
}

func TestTortureRefines(t *testing.T) {
	allRefine(t, sample(modulesUnder(t, testenv.Torture(t)), testenv.Sample(10, 100), 3), 2, 0.6)
}

func TestLLVMsOwnTestsRefine(t *testing.T) {
	allRefine(t, sample(modulesUnder(t, filepath.Join(testenv.Shared(t), "llvm-tests", "valid")), testenv.Sample(20, 150), 4), 2, 0.4)
}

func TestVerifyRunNamesThePassAndTheFunction(t *testing.T) {
	const src = `
define i32 @safe(i32 %x) {
  %y = and i32 %x, 255
  %z = add i32 %y, 1
  ret i32 %z
}
define i32 @next(i32 %x) noinline {
  %y = add i32 %x, 1
  ret i32 %y
}
`
	const main = `
define i32 @main() {
  %p = alloca i32
  store volatile i32 2147483647, ptr %p
  %x = load volatile i32, ptr %p
  %y = call i32 @next(i32 %x)
  %r = call i32 @safe(i32 %y)
  ret i32 %r
}`
	bold := Pass{Name: "bold", Func: func(f *llvm.Func, _ *Report) error {
		for v := range f.Instrs() {
			if v.Op() == llvm.Add {
				v.AddFlags(llvm.NSW)
			}
		}
		return nil
	}}
	for _, src := range []string{src, src + main} {
		p, _ := ParseWith("sroa,instcombine,bold,simplifycfg,adce", bold)
		m, _ := llvm.Open("f.ll", []byte(src))
		err := p.VerifyRun(t.Context(), m, interp.Options{})
		if fault, ok := errors.AsType[*Miscompile](err); !ok || fault.Pass != "bold" || fault.Func != "next" {
			t.Errorf("got %v", err)
		}
	}
}

func TestVerifyRunBlamesNoPassForTheInput(t *testing.T) {
	for want, body := range map[string]string{
		"division by zero": "%r = udiv i32 1, 0",
		"lacks":            "%r = call i32 @fork()",
		// The alloca that goes moves the other.
		"depends on addresses": "%gone = alloca [9 x i32]\n%p = alloca i8\n%r = ptrtoint ptr %p to i32",
	} {
		src := fmt.Appendf(nil, "declare i32 @fork()\ndefine i32 @main() {\n%s\nret i32 %%r\n}", body)
		if err := verifyRun(t, "adce", "f.ll", src); !errors.Is(err, interp.ErrInconclusive) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// The interpreter must also agree with native code on each of these.
func TestCsmithRefines(t *testing.T) {
	for n := range programSeeds() {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			withCsmith(t, 15_000+n, 2+n%4, func(seed int, source []byte) bool {
				module := emitIR(t, source, append(clangFlags(seed), csmithHeaders)...)
				want, ended := interpret(t, module, time.Second)
				if !ended {
					return false
				}
				m, _ := llvm.Parse("program.ll", module)
				var got strings.Builder
				machine, _ := interp.New(m, interp.Options{Stdout: &got, Steps: 100 * patience})
				if _, err := machine.Main(t.Context(), "program"); err != nil || got.String() != string(want) {
					t.Errorf("seed %d: the interpreter prints %s, %v; want %s", seed, &got, err, want)
				} else if !refinesAfter(t, "program.ll", module, seed, 1) {
					t.Logf("seed %d takes too long to be checked", seed)
				}
				return true
			})
		})
	}
}
