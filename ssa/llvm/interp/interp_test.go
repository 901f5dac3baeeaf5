package interp_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
)

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func machineFor(t *testing.T, src string, opts interp.Options) *interp.Machine {
	t.Helper()
	m, err := llvm.Parse("test.ll", []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	machine, err := interp.New(m, opts)
	if err != nil {
		t.Fatal(err)
	}
	return machine
}

const common = `
@g = global i32 0
declare ptr @malloc(i64)
declare void @free(ptr)
declare void @llvm.lifetime.start.p0(ptr)
declare void @llvm.lifetime.end.p0(ptr)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
define void @set(ptr %p) { store i32 1, ptr %p  ret void }
`

type program struct{ want, src string }

func programs(t testing.TB) (all []program) {
	text := strings.ReplaceAll(string(readFile(t, "testdata/programs.txt")), "\r\n", "\n")
	for _, entry := range strings.Split(text, "\n== ")[1:] {
		want, entry, _ := strings.Cut(entry, "\n")
		body, rest, _ := strings.Cut(entry, "--\n")
		all = append(all, program{want, rest + common + "define i32 @main() {\n" + body + "}\n"})
	}
	return all
}

var kindNames = map[interp.Kind]string{
	interp.Undefined: "Undefined", interp.Indeterminate: "Indeterminate", interp.Unsupported: "Unsupported",
	interp.OutOfSteps: "OutOfSteps", interp.OutOfMemory: "OutOfMemory",
}

func TestHowProgramsEnd(t *testing.T) {
	for _, p := range programs(t) {
		t.Run(p.want, func(t *testing.T) {
			status, err := machineFor(t, p.src, interp.Options{Steps: 2e7, Memory: 50 << 20}).Main(t.Context())
			got := fmt.Sprint("exits ", status)
			if stopped, ok := errors.AsType[*interp.Error](err); ok {
				got = kindNames[stopped.Kind]
			}
			kind, words, _ := strings.Cut(p.want, ": ")
			for part := range strings.SplitSeq(words, " … ") {
				if got != kind || !strings.Contains(fmt.Sprint(err), part) {
					t.Fatalf("got %s: %v", got, err)
				}
			}
		})
	}
}

func TestValuesPassBothWays(t *testing.T) {
	m := machineFor(t, `
%all = type { i1, i8, i128, float, [2 x i16], <2 x double>, ptr, i32, i32 }
declare %all @echo(%all)
define %all @f(%all %x) { %y = call %all @echo(%all %x)  ret %all %y }
`, interp.Options{Externals: map[string]interp.External{
		"echo": func(_ *interp.Machine, args []any) (any, error) { return args[0], nil },
	}})
	got, err := m.Call(t.Context(), "f", []any{
		true, 255, big.NewInt(-5), float32(0.5), []any{1, uint8(2)}, []any{1.5, 2.5},
		nil, interp.Poison{}, interp.Undef{},
	})
	const want = "[true -1 -5 0.5 [1 2] [1.5 2.5] 0x0 {} {}] <nil>"
	if fmt.Sprint(got, err) != want || got.([]any)[7] != (interp.Poison{}) {
		t.Errorf("got %v, %v", got, err)
	}
	for want, args := range map[string][]any{
		"0 arguments": nil, "a string cannot be passed": {"text"}, "a []interface {} cannot": {[]any{1}},
	} {
		if _, err := m.Call(t.Context(), "f", args...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestErrorsOfGoEndTheRunAndTheMachineGoesOn(t *testing.T) {
	failure := errors.New("no more")
	ctx, cancel := context.WithCancel(t.Context())
	m := machineFor(t, `
declare void @fail()
declare void @cancel()
declare void @exit(i32)
declare i32 @getchar()
define void @fails() { call void @fail()  ret void }
define void @spins() { call void @cancel()  br label %a  a: br label %a }
define i32 @one() { ret i32 1 }
`, interp.Options{Stdin: iotest.ErrReader(failure), Externals: map[string]interp.External{
		"fail":   func(*interp.Machine, []any) (any, error) { return nil, failure },
		"cancel": func(*interp.Machine, []any) (any, error) { cancel(); return nil, nil },
	}})
	for name, want := range map[string]error{"fails": failure, "getchar": failure} {
		if _, err := m.Call(ctx, name); err != want {
			t.Errorf("%s gives %v", name, err)
		}
	}
	if _, err := m.Call(ctx, "spins"); err != context.Canceled {
		t.Errorf("after cancelling: %v", err)
	}
	if _, err := m.Call(t.Context(), "exit", 3); fmt.Sprint(err) != "the program has exited with status 3" {
		t.Errorf("exit gives %v", err)
	}
	if got, err := m.Call(t.Context(), "one"); got != int64(1) || err != nil {
		t.Errorf("afterwards: %v, %v", got, err)
	}
}

func TestMessageHasTheSourceLine(t *testing.T) {
	const src = `int at(int *p, int i) {
  return p[i];
}
int main(void) {
  int a[2] = {0};
  return at(a, 2);
}`
	module, _ := testenv.Run(t, []byte(src), "clang-22", "-g", "-S", "-emit-llvm", "-xc", "-", "-o", "-")
	_, err := machineFor(t, string(module), interp.Options{}).Main(t.Context())
	for _, want := range []string{
		"<stdin>:2:10: undefined behaviour: a read of 4 bytes at offset 8", "called from @main at ", "<stdin>:6:10",
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAgreesWithNativeCodeOnEachTarget(t *testing.T) {
	native := filepath.Join(t.TempDir(), "native")
	testenv.Run(t, nil, "clang-22", "-w", "testdata/portable.c", "-o", native, "-lm")
	want, _ := testenv.Run(t, nil, native)
	for _, compiler := range []string{
		"clang-22 -O2 -fno-builtin", "clang-14 -O0 -fno-builtin",
		"clang-22 -O0 --target=x86_64-linux-gnu", "clang-22 -O1 --target=i686-linux-gnu",
		"clang-22 -O1 --target=aarch64-linux-gnu", "clang-22 -O1 --target=powerpc64-linux-gnu",
		"clang-22 -O1 --target=wasm32-wasi",
	} {
		words := strings.Fields(compiler + " -w -S -emit-llvm testdata/portable.c -o -")
		module, _ := testenv.Run(t, nil, words[0], words[1:]...)
		src := strings.Replace(string(module), "@__main_void = hidden alias", "@unused = hidden alias", 1)
		var got strings.Builder
		status, err := machineFor(t, src, interp.Options{Stdout: &got}).Main(t.Context())
		if status != 0 || err != nil {
			t.Errorf("%s: status %d, %v", compiler, status, err)
		} else if diff := cmp.Diff(string(want), got.String()); diff != "" {
			t.Errorf("%s: -want +got:\n%s", compiler, diff)
		}
	}
}

// These have undefined behaviour: they branch on or pass what was never written, step out of an object, or overflow.
const undefinedTorture = `20030404-1 20090527-1 941014-2 pr34099-2 20100430-1 string-opt-18
	920922-1 pr34176 ptr-arith-1 return-addr arith-rand arith-rand-ll loop-3b`

func TestTortureProgramsPass(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Torture(t), "*.ll"))
	ran := 0
	for _, path := range paths {
		status, err := machineFor(t, string(readFile(t, path)), interp.Options{}).Main(t.Context(), "program")
		stopped, _ := errors.AsType[*interp.Error](err)
		name := strings.TrimSuffix(filepath.Base(path), ".ll")
		switch isUndefined := slices.Contains(strings.Fields(undefinedTorture), name); {
		case status == 0 && err == nil && !isUndefined:
			ran++
		case stopped == nil || stopped.Kind != interp.Unsupported && !isUndefined:
			t.Errorf("%s: status %d, %v", name, status, err)
		}
	}
	if t.Logf("%d of %d run", ran, len(paths)); ran == 0 || 100*ran < 85*len(paths) {
		t.Error("that is too few")
	}
}

func FuzzRun(f *testing.F) {
	for _, p := range programs(f) {
		f.Add([]byte(p.src))
	}
	examples, _ := filepath.Glob("../pass/testdata/*.after.ll")
	for _, path := range examples {
		f.Add(readFile(f, path))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		m, err := llvm.Parse("in.ll", src)
		if err != nil || m.Verify() != nil {
			return
		}
		reference, err := interp.Record(t.Context(), m, interp.Options{Steps: 20_000, Memory: 4 << 20})
		if err != nil {
			_ = err.Error() // which must not panic either
			return
		}
		if err := reference.Check(t.Context(), m); err != nil {
			t.Errorf("a module does not refine itself: %v", err)
		}
	})
}
