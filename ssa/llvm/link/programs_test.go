package link_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/link"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

var (
	seed     = flag.Uint64("seed", 1, "chooses the samples and the generated modules")
	thorough = flag.Bool("thorough", false, "take whole sets of inputs, and not samples")
)

func sample(all []string, n int) []string {
	if *thorough {
		return all
	}
	rand.New(rand.NewPCG(*seed, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all[:min(n, len(all))]
}

// run compiles each module alone, and returns what the program of them all prints.
func run(t *testing.T, modules ...[]byte) []byte {
	t.Helper()
	folder := t.TempDir()
	program := filepath.Join(folder, "program")
	args := []string{"-w", "-o", program}
	for i, text := range modules {
		path := filepath.Join(folder, fmt.Sprint(i, ".ll"))
		if err := os.WriteFile(path, text, 0o666); err != nil {
			t.Fatal(err)
		}
		args = append(args, path)
	}
	if bytes.Contains(modules[0], []byte("rustc version")) {
		printed, _ := testenv.Run(t, nil, "rustc", "--print", "target-libdir")
		libraries := strings.TrimSpace(string(printed))
		std, _ := filepath.Glob(filepath.Join(libraries, "libstd-*.so"))
		args = append(append(args, std...), "-Wl,-rpath,"+libraries)
	}
	if _, complaints := testenv.Run(t, nil, "clang++-22", args...); len(complaints) > 0 {
		t.Errorf("%.1000s", complaints)
	}
	const input = "../../../testdata/sample.c" // for the lexers of the corpus
	out, messages := testenv.Run(t, readFile(t, input), program, input)
	return append(out, messages...)
}

func wantSame(t *testing.T, want []byte, step string, modules ...[]byte) {
	t.Helper()
	if got := run(t, modules...); len(want) == 0 || !bytes.Equal(got, want) {
		t.Errorf("%s, it prints\n%.1000s\nwant\n%.1000s", step, got, want)
	}
}

// verifyWithLLVM also fails at bad or outdated debug info, which LLVM only warns of.
func verifyWithLLVM(t *testing.T, text []byte) error {
	cmd := exec.CommandContext(t.Context(), testenv.Tool(t, "llvm-as-22"), "-o", os.DevNull)
	cmd.Stdin = bytes.NewReader(text)
	if said, err := cmd.CombinedOutput(); err != nil || bytes.Contains(said, []byte("debug info")) {
		return fmt.Errorf("LLVM says: %.1000s", said)
	}
	return nil
}

func TestProgramsOfManyFilesRunTheSame(t *testing.T) {
	testenv.Long(t)
	builds := []string{"clang-22 c -g0", "clang-22 c -g", "clang-14 c -g", "clang-22 cpp -g0", "clang-22 cpp -g"}
	for _, build := range builds {
		t.Run(build, func(t *testing.T) {
			t.Parallel()
			words := strings.Fields(build)
			sources, _ := filepath.Glob(filepath.Join("testdata", words[1], "*."+words[1]))
			var files [][]byte
			for _, source := range sources {
				text, _ := testenv.Run(t, nil, words[0], words[2], "-S", "-emit-llvm", "-fcommon", "-O2", "-Xclang",
					"-disable-llvm-passes", "-o", "-", source)
				files = append(files, text)
			}
			want := run(t, files...)
			m := mustLink(t, parseAll(t, files...)...)
			wantSame(t, want, "linked", written(t, m))
			testenv.Run(t, written(t, m), strings.Replace(words[0], "clang", "llvm-as", 1), "-o", os.DevNull)

			link.Internalize(m, "main")
			byLLVM, _ := testenv.Run(t, written(t, m), "opt-22", "-O2", "-S")
			wantSame(t, want, "after LLVM's -O2", byLLVM)
			pipeline, _ := pass.Parse("default<O2>")
			if err := pipeline.RunModule(m); err != nil {
				t.Fatal(err)
			}
			if err := verifyWithLLVM(t, written(t, m)); err != nil {
				t.Error(err)
			}
			wantSame(t, want, "after -O2", written(t, m))
			parts, _ := cut(t, m, 4)
			wantSame(t, want, "after -O2 and in parts", parts...)
		})
	}
}

func TestCorpusRunsTheSameInParts(t *testing.T) {
	testenv.Long(t)
	large := []string{"duk", "duk-g", "duk-O2", "duk-typed", "words"}
	for _, name := range append(sample(large, 0), "scanner", "lexer", "stb", "json") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			text := readFile(t, filepath.Join(testenv.Corpus(t), name+".ll"))
			want := run(t, text)
			parts, _ := cut(t, parseAll(t, text)[0], 8)
			wantSame(t, want, "in parts", parts...)
			wantSame(t, want, "linked again", written(t, mustLink(t, parseAll(t, parts...)...)))
		})
	}
}

func TestLLVMAcceptsTheCases(t *testing.T) {
	testenv.Long(t)
	for _, c := range readCases(t) {
		if m, _ := c.link(t); m != nil {
			if err := verifyWithLLVM(t, written(t, m)); err != nil {
				t.Errorf("%s: %v", c.name, err)
			}
		}
	}
}

func TestLLVMsOwnTestsStayValid(t *testing.T) {
	testenv.Long(t)
	var paths []string
	folder := filepath.Join(testenv.Shared(t), "llvm-tests", "valid")
	filepath.WalkDir(folder, func(path string, _ os.DirEntry, err error) error {
		if filepath.Ext(path) == ".ll" {
			paths = append(paths, path)
		}
		return err
	})
	for _, path := range sample(paths, 40) {
		t.Run(strings.TrimPrefix(path, folder+"/"), func(t *testing.T) {
			t.Parallel()
			text := readFile(t, path)
			m, err := llvm.Parse(path, text)
			if err != nil || len(m.Warnings()) > 0 || verifyWithLLVM(t, text) != nil {
				t.Skip("it is not for LLVM 22, or has a form that the model lacks")
			}
			parts, _ := cut(t, m, 3)
			alone, again := mustLink(t, m), mustLink(t, parseAll(t, parts...)...)
			for i, text := range append(parts, written(t, alone), written(t, again)) {
				if err := verifyWithLLVM(t, text); err != nil {
					t.Fatalf("%s: %v", []string{"part 0", "part 1", "part 2", "alone", "linked again"}[i], err)
				}
			}
		})
	}
}
