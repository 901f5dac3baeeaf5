package llvm_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

// manyFunctions returns a module of many batches, with functions of unequal size.
func manyFunctions() string {
	var src strings.Builder
	for i := range 600 {
		fmt.Fprintf(&src, "@g%d = global i8 0\ndefine [%d x i8] @f%d(i8) {\n%s  ret [%[2]d x i8] undef\n}\n",
			i, i%7, i, strings.Repeat("  add i8 %0, 1\n", i*i%301))
	}
	// A giant, which is handled ahead of its turn.
	src.WriteString("define void @last(i8) {\n" + strings.Repeat("  add i8 %0, 1\n", 10000) + "  ret void\n}\n")
	return src.String()
}

func TestOutputDoesNotDependOnWorkers(t *testing.T) {
	src := manyFunctions()
	edit := func(f *llvm.Func) error {
		if v := f.Entry().First(); v.Op() == llvm.Add && len(f.Name())%2 == 0 {
			v.Erase()
		}
		return nil
	}
	x := load(t, src)
	for _, f := range x.mod.Funcs() {
		edit(f)
	}
	want := x.module()
	if want == src {
		t.Fatal("nothing was edited")
	}
	for _, workers := range []int{1, 2, 16} {
		var out bytes.Buffer
		if err := llvm.Transform(&out, "in.ll", []byte(src), llvm.Options{Workers: workers}, edit); err != nil || out.String() != want {
			t.Errorf("%d workers: the output differs from that of WriteTo; error: %v", workers, err)
		}
	}
}

func TestFirstErrorWins(t *testing.T) {
	err := llvm.Transform(io.Discard, "in.ll", []byte(manyFunctions()), llvm.Options{Workers: 16}, func(f *llvm.Func) error {
		if len(f.Name()) >= len("f100") {
			return errors.New(f.Name())
		}
		return nil
	})
	equal(t, fmt.Sprint(err), "f100")
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestWriteErrorIsReturned(t *testing.T) {
	for _, src := range []string{body("ret i32 0"), manyFunctions()} {
		if err := llvm.Transform(failingWriter{}, "in.ll", []byte(src), llvm.Options{}, llvm.Reprint); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("error = %v", err)
		}
	}
}

func TestUnknownInstructionPassesThrough(t *testing.T) {
	const src = "define void @new() {\n  call void @new()\n  teleport ptr @new ; soon\n  ret void\n}\n"
	var out bytes.Buffer
	var warnings []string
	opts := llvm.Options{Warn: func(w *llvm.Error) { warnings = append(warnings, w.Error()) }}
	equal(t, llvm.Transform(&out, "in.ll", []byte(src), opts, llvm.Reprint), nil)
	equal(t, out.String(), src)
	equal(t, warnings, []string{"in.ll:3:3: warning: unknown instruction 'teleport' in @new; the function is left as it is"})
}

func TestLineBreaksMeanNothing(t *testing.T) {
	for _, name := range []string{"exceptions.ll", "typed.ll", "records.ll"} {
		_, src, _ := strings.Cut(string(readFile(t, "testdata/"+name)), "\n") // the only comment
		want := strings.Fields(string(transform(t, name, []byte(src), llvm.Reprint)))
		words := strings.Fields(strings.ReplaceAll(src, "Debug Info Version", "V"))
		for _, gap := range []string{" ", "\n", "\r\n", "\t"} {
			out := transform(t, name, []byte(strings.Join(words, gap)), llvm.Reprint)
			equal(t, strings.Fields(strings.Replace(string(out), `"V"`, `"Debug Info Version"`, 1)), want)
		}
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "oops") || !strings.Contains(got, "in function @f") {
			t.Errorf("recovered %.200q", got)
		}
	}()
	llvm.Transform(nil, "f.ll", []byte("define void @f() { ret void }"), llvm.Options{}, func(*llvm.Func) error { panic("oops") })
}
