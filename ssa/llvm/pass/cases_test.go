package pass

import (
	"bytes"
	"errors"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/idom-go/idom/internal/test/shapes"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
)

// Each file of testdata/cases says in its comments what must become of it:
//
//	; passes LIST     the passes to run
//	; warning         a function passes through
//	; count N TEXT    the output's code has TEXT N times
//	; unchanged       the passes leave it as it is; otherwise they must not
//	; cannot run      the interpreter can call none of its functions; otherwise the output must refine it
//	; exits 0         the program does, as it is and after LLVM's -O2
func TestCases(t *testing.T) {
	for _, path := range modulesUnder(t, "testdata/cases") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			src := readFile(t, path)
			list := directives(src, "passes")[0]
			out := transform(t, list, path)
			for _, count := range directives(src, "count") {
				want, text, _ := strings.Cut(count, " ")
				if got := strings.Count(withoutComments(out), text); strconv.Itoa(got) != want {
					t.Errorf("%q stands %d times, want %s:\n%s", text, got, want, out)
				}
			}
			m, err := llvm.Parse(path, out)
			if err != nil || len(m.Warnings()) != len(directives(src, "warning")) {
				t.Fatalf("reading the output: %v, %v", err, m.Warnings())
			}
			if findings, err := llvm.Verify(path, src); err != nil || len(findings) > 0 {
				t.Errorf("Verify = %v, %v", findings, err)
			}
			if bytes.Equal(src, out) != (len(directives(src, "unchanged")) > 0) {
				t.Errorf("the output is unchanged: %v", bytes.Equal(src, out))
			}
			cannotRun := len(directives(src, "cannot run")) > 0
			if err := verifyRun(t, list, path, src); errors.Is(err, interp.ErrInconclusive) != cannotRun || err != nil && !cannotRun {
				t.Errorf("interpreting it gives %v", err)
			}
			exits := len(directives(src, "exits 0")) > 0
			if exits && !cannotRun {
				mustExitZero(t, m)
			}
			if mustStayValid(t, path, list, out); !exits {
				return
			}
			for _, module := range [][]byte{out, afterLLVM(t, out)} {
				if printed, err := runLLI(t, module, time.Minute); err != nil || len(printed) > 0 {
					t.Errorf("the program did not exit 0: %v %s\n%s", err, printed, module)
				}
			}
		})
	}
}

func directives(src []byte, name string) (arguments []string) {
	for line := range strings.Lines(string(src)) {
		if rest, ok := strings.CutPrefix(line, "; "+name); ok {
			arguments = append(arguments, strings.TrimSpace(rest))
		}
	}
	return arguments
}

func withoutComments(module []byte) string {
	var code strings.Builder
	for line := range bytes.Lines(module) {
		if line[0] != ';' {
			code.Write(line)
		}
	}
	return code.String()
}

// The benchmark times the shapes. Here they must stay valid, and not grow faster than their input.
func TestAwkwardShapes(t *testing.T) {
	for _, shape := range shapes.All {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			path := writeTemp(t, "shape.ll", shape.Module(300))
			for _, list := range []string{shape.Passes, everything, "default<O2>"} {
				out := transform(t, list, path)
				if in := readFile(t, path); len(out) > 4*len(in) {
					t.Errorf("%s makes %d bytes of %d", list, len(out), len(in))
				}
				defer mustStayValid(t, path, list, out) // last, since it skips without LLVM
			}
		})
	}
}
