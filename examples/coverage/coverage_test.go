package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func saved(t *testing.T, text []byte) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(path, text, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func instrumented(t *testing.T, module []byte) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := run(&out, saved(t, module)); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// execute links a module and runs it. It offers the input both as a file and on standard input.
func execute(t *testing.T, module, input []byte, clang string, flags ...string) (stdout, stderr []byte) {
	t.Helper()
	program := filepath.Join(t.TempDir(), "program")
	testenv.Run(t, module, clang, append([]string{"-w", "-x", "ir", "-", "-o", program, "-lm"}, flags...)...)
	return testenv.Run(t, input, program, saved(t, input))
}

func TestKnownCounts(t *testing.T) {
	module, want := instrumented(t, readFile(t, "testdata/known.ll")), readFile(t, "testdata/known.counts")
	for _, level := range []string{"-O0", "-O2"} {
		if _, got := execute(t, module, nil, "clang-22", level); !bytes.Equal(got, want) {
			t.Errorf("at %s the counts are\n%swant\n%s", level, got, want)
		}
	}
}

func TestExceptionsAndDestructors(t *testing.T) {
	for _, clang := range []string{"clang++-22", "clang++-14"} { // 14 has typed pointers
		t.Run(clang, func(t *testing.T) {
			module, _ := testenv.Run(t, nil, clang, "-S", "-emit-llvm", "-g", "-fno-discard-value-names", "testdata/throw.cpp", "-o", "-")
			stdout, counts := execute(t, instrumented(t, module), nil, clang)
			if want := "caught\ncaught\nlate\nlate\n"; string(stdout) != want {
				t.Errorf("it printed %q, want %q", stdout, want)
			}
			for _, want := range []string{"5 @thrower %entry", "2 @thrower %if.then", "2 @main %lpad", "2 @late %entry"} {
				if !bytes.Contains(counts, []byte("\n"+want+"\n")) {
					t.Errorf("%q is not among the counts:\n%s", want, counts)
				}
			}
		})
	}
}

func TestUnusualModulesStayValid(t *testing.T) {
	const f = "define void @f() {\n ret void\n}\n"
	funclets, _ := testenv.Run(t, nil, "clang++-22", "--target=x86_64-windows-msvc", "-S", "-emit-llvm", "testdata/throw.cpp", "-o", "-")
	for name, module := range map[string]string{
		"empty":                "",
		"funclets":             string(funclets),
		"instrumented already": string(instrumented(t, []byte(f))),
		"no destructors":       f + "@llvm.global_dtors = appending global [0 x { i32, ptr, ptr }] zeroinitializer",
		"another prototype":    f + "declare void @dprintf(i8*)",
		"unnamed":              "define void @0() {\n call void @0()\n ret void\n}",
	} {
		t.Run(name, func(t *testing.T) {
			testenv.Run(t, instrumented(t, []byte(module)), "llvm-as-22", "--disable-output")
		})
	}
}

func TestRefusals(t *testing.T) {
	for module, want := range map[string]string{
		"int main() {}":                          "input:1:1: ",
		"define void @dprintf() {\n ret void\n}": "defines its own dprintf",
	} {
		if err := run(io.Discard, saved(t, []byte(module))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", module, err, want)
		}
	}
}

// rustLibrary returns the flags that link a module of rustc's with its standard library.
func rustLibrary(t *testing.T) []string {
	out, _ := testenv.Run(t, nil, "rustc", "--print", "target-libdir")
	dir := strings.TrimSpace(string(out))
	found, _ := filepath.Glob(filepath.Join(dir, "libstd-*.so"))
	if len(found) == 0 {
		testenv.Missing(t, "Rust's shared standard library is not in "+dir)
	}
	return []string{"-x", "none", found[0], "-Wl,-rpath," + dir}
}

func TestCorpusPrintsTheSame(t *testing.T) {
	testenv.Long(t)
	input := []byte("int twice(int n) { return n * 2; } /* for the lexer and the scanner */\n")
	mainRanOnce := regexp.MustCompile(`(?m)^1 @main %`)
	for _, name := range strings.Fields("duk duk-g duk-O2 duk-typed stb json lexer scanner words") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var flags []string
			if name == "words" {
				flags = rustLibrary(t)
			}
			module := readFile(t, filepath.Join(testenv.Corpus(t), name+".ll"))
			want, wantErrors := execute(t, module, input, "clang++-22", flags...)
			got, stderr := execute(t, instrumented(t, module), input, "clang++-22", flags...)
			counts, sameErrors := bytes.CutPrefix(stderr, wantErrors)
			if len(want)+len(wantErrors) == 0 || !bytes.Equal(got, want) || !sameErrors {
				t.Errorf("it printed\n%.1000s%.1000s\nwant\n%.1000s%.1000s", got, stderr, want, wantErrors)
			}
			if !mainRanOnce.Match(counts) {
				t.Errorf("main is not among the counts:\n%.1000s", counts)
			}
		})
	}
}
