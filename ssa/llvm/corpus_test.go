package llvm_test

import (
	"bytes"
	"flag"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

// eachFile runs check in a parallel subtest for each .ll file under dir.
func eachFile(t *testing.T, dir string, check func(t *testing.T, name string, src []byte)) {
	count := 0
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err == nil && filepath.Ext(path) == ".ll" {
			count++
			name, _ := filepath.Rel(dir, path)
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				check(t, name, readFile(t, path))
			})
		}
		return err
	})
	if err != nil || count == 0 {
		t.Fatalf("found %d files under %s: %v", count, dir, err)
	}
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	src, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return src
}

func eachValidFile(t *testing.T, check func(t *testing.T, name string, src []byte)) {
	t.Run("own", func(t *testing.T) { eachFile(t, "testdata", check) })
	t.Run("corpus", func(t *testing.T) { eachFile(t, testenv.Corpus(t), check) })
	t.Run("llvm", func(t *testing.T) { eachFile(t, filepath.Join(testenv.Shared(t), "llvm-tests", "valid"), check) })
}

// transform fails the test on an error, and if a function passes through.
func transform(t *testing.T, name string, src []byte, edit func(*llvm.Func) error) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := llvm.Transform(&out, name, src, llvm.Options{Warn: func(w *llvm.Error) { t.Error(w) }}, edit); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func mustVerify(t *testing.T, name string, src []byte) {
	t.Helper()
	if findings, err := llvm.Verify(name, src); err != nil || len(findings) > 0 {
		t.Fatalf("Verify = %v, %v", findings, err)
	}
}

func TestRoundTrip(t *testing.T) {
	eachValidFile(t, func(t *testing.T, name string, src []byte) {
		mustVerify(t, name, src)
		if !bytes.Equal(transform(t, name, src, nil), src) {
			t.Error("the output differs from the input")
		}
		once := transform(t, name, src, llvm.Reprint)
		if !bytes.Equal(transform(t, name, once, llvm.Reprint), once) {
			t.Error("a second printing differs from the first")
		}
	})
}

// shuffle changes the number of each unnamed value, but not what f does.
func shuffle(f *llvm.Func) error {
	f.Dom()
	var blocks []*llvm.Block
	for b := range f.Blocks() {
		blocks = append(blocks, b)
	}
	llvm.Before(f.Entry().First()).Freeze(f.Bool(true))
	for _, b := range blocks {
		if at := b.InsertionPoint(); at != nil && b.ID()%3 == 1 && at.Op() != llvm.Call {
			b = b.SplitBefore(at)
		}
		for i := range b.Succs() {
			if b.CanSplitEdge(i) {
				if mid := b.SplitEdge(i); i == 0 && mid.CanMergeIntoPred() {
					mid.MergeIntoPred()
				}
			}
		}
	}
	return f.Verify()
}

// canonical returns src as the given LLVM prints it, without what depends on the
// order of uses.
func canonical(t *testing.T, version string, src []byte) ([]byte, error) {
	cmd := exec.Command(testenv.Tool(t, "opt-"+version), "-S")
	cmd.Stdin = bytes.NewReader(src)
	out, err := cmd.CombinedOutput()
	var kept []byte
	for line := range bytes.Lines(out) {
		line, _, _ = bytes.Cut(line, []byte("; preds ="))
		kept = append(kept, line...)
	}
	return kept, err
}

func TestLLVMAgrees(t *testing.T) {
	testenv.Long(t)
	eachValidFile(t, func(t *testing.T, name string, src []byte) {
		versions := []string{"22", "14"}
		if bytes.Contains(src, []byte("i8*")) {
			versions = []string{"14", "22"} // the stricter one first
		}
		for _, version := range versions {
			want, err := canonical(t, version, src)
			if err != nil {
				continue
			}
			if got, err := canonical(t, version, transform(t, name, src, llvm.Reprint)); err != nil {
				t.Errorf("LLVM %s rejects the reprint: %.500s", version, got)
			} else if !bytes.Equal(got, want) && !bytes.Contains(src, []byte("uselistorder")) {
				t.Errorf("LLVM %s reads the reprint as another module", version)
			}
			if got, err := canonical(t, version, transform(t, name, src, shuffle)); err != nil {
				t.Errorf("LLVM %s rejects the renumbered module: %.500s", version, got)
			}
			return
		}
		t.Skip("neither LLVM 14 nor LLVM 22 accepts the input")
	})
}

// survive feeds src to each entry point. Whatever is accepted must be accepted
// again after printing.
func survive(t *testing.T, src []byte) {
	if m, err := llvm.Open("in.ll", src); err == nil {
		decodeAll(m)
		if copied, err := importAll(m); err == nil {
			_ = copied.String()
		}
	}
	_, verifyErr := llvm.Verify("in.ll", src)
	var out bytes.Buffer
	err := llvm.Transform(&out, "in.ll", src, llvm.Options{Workers: 1}, llvm.Reprint)
	for _, err := range []error{err, verifyErr} {
		if e, ok := err.(*llvm.Error); err != nil && (!ok || e.Line < 1 || e.Col < 1 || e.Msg == "") {
			t.Fatalf("error without a place or a cause: %#v", err)
		}
	}
	if err == nil {
		if _, err := llvm.Parse("out.ll", out.Bytes()); err != nil {
			t.Fatalf("the output does not parse: %v\n%s", err, out.Bytes())
		}
	}
}

var update = flag.Bool("update", false, "rewrite testdata/refused.txt")

// testdata/refused.txt names the invalid files that Verify finds fault with.
func TestInvalidFiles(t *testing.T) {
	var mu sync.Mutex
	var refused []string
	t.Run("each", func(t *testing.T) {
		eachFile(t, filepath.Join(testenv.Shared(t), "llvm-tests", "invalid"), func(t *testing.T, name string, src []byte) {
			survive(t, src)
			if findings, err := llvm.Verify(name, src); err != nil || len(findings) > 0 {
				mu.Lock()
				defer mu.Unlock()
				refused = append(refused, filepath.ToSlash(name))
			}
		})
	})
	testenv.Shared(t) // without the files, skip this test too
	slices.Sort(refused)
	if *update {
		if err := os.WriteFile("testdata/refused.txt", []byte(strings.Join(refused, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(strings.Fields(string(readFile(t, "testdata/refused.txt"))), refused); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func TestCutOffFiles(t *testing.T) {
	prefixes := func(count int) func(*testing.T, string, []byte) {
		return func(t *testing.T, _ string, src []byte) {
			for n := 0; n < len(src); n += 1 + len(src)/count {
				survive(t, src[:n])
				// With a brace, the cut gets past the skim and reaches the parser of bodies.
				survive(t, append(src[:n:n], '}'))
			}
		}
	}
	t.Run("own", func(t *testing.T) { eachFile(t, "testdata", prefixes(1<<20)) })
	t.Run("llvm", func(t *testing.T) { eachFile(t, filepath.Join(testenv.Shared(t), "llvm-tests", "valid"), prefixes(40)) })
}

// mutate replaces, drops or repeats one word of src. Unlike a random byte, that
// often leaves a module that parses.
func mutate(r *rand.Rand, src []byte, words [][]int) []byte {
	at, other := words[r.IntN(len(words))], words[r.IntN(len(words))]
	for try := 0; try < 20 && src[other[0]] != src[at[0]] && r.IntN(8) > 0; try++ {
		other = words[r.IntN(len(words))]
	}
	with := [][]byte{src[other[0]:other[1]], src[other[0]:other[1]], nil, slices.Concat(src[at[0]:at[1]], []byte(" "), src[other[0]:other[1]])}
	return slices.Concat(src[:at[0]], with[r.IntN(len(with))], src[at[1]:])
}

var wordPattern = regexp.MustCompile(`[%@!#]?[-\w.]+|\S`)

func TestMutatedFiles(t *testing.T) {
	eachFile(t, "testdata", func(t *testing.T, _ string, src []byte) {
		r, words := rand.New(rand.NewPCG(1, 2)), wordPattern.FindAllIndex(src, -1)
		for range 3000 {
			survive(t, mutate(r, src, words))
		}
	})
}

func FuzzParse(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.ll")
	for _, path := range paths {
		f.Add(readFile(f, path))
	}
	for _, c := range badInputs {
		f.Add([]byte(c.src))
	}
	for _, c := range brokenRules {
		f.Add([]byte(c.src))
	}
	f.Fuzz(survive)
}

func BenchmarkTransform(b *testing.B) {
	for _, name := range []string{"duk.ll", "duk-g.ll", "duk-typed.ll", "json.ll", "words.ll"} {
		src := readFile(b, filepath.Join(testenv.Corpus(b), name))
		run := func(stage string, step func() error) {
			b.Run(stage+"/"+name, func(b *testing.B) {
				b.SetBytes(int64(len(src)))
				b.ReportAllocs()
				for b.Loop() {
					if err := step(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		run("skim", func() error { return llvm.Skim(src) })
		run("reprint", func() error { return llvm.Transform(io.Discard, name, src, llvm.Options{Workers: 1}, llvm.Reprint) })
	}
}
