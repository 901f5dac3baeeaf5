package pass

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

var update = flag.Bool("update", false, "rewrite the files testdata/*.after.ll")

const (
	mainJob    = "mem2reg,sccp,simplifycfg"
	cleanUp    = mainJob + ",early-cse,jump-threading,simplifycfg,adce"
	everything = cleanUp + ",fix-irreducible,loop-simplify,lcssa,licm,break-crit-edges"
)

func eachAlone() (lists []string) {
	for _, p := range append(List(), ListModulePasses()...) {
		lists = append(lists, p.Name)
	}
	return lists
}

// randomOrder returns every pass and a few repeats, shuffled. mem2reg comes
// early, since the others have little to do before it.
func randomOrder(seed int) string {
	rng, names := rand.New(rand.NewPCG(uint64(seed), 0)), eachAlone()
	for range 5 {
		names = append(names, names[rng.IntN(len(names))])
	}
	rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return strings.Join(slices.Insert(names, rng.IntN(3), "mem2reg"), ",")
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// transform runs a list of passes on a file, verifying after each.
func transform(t testing.TB, list, path string) []byte {
	t.Helper()
	p, err := Parse(list)
	if err != nil {
		t.Fatal(err)
	}
	p.VerifyEach = true
	var out bytes.Buffer
	if err := runOnText(&out, p, path, readFile(t, path)); err != nil {
		t.Fatalf("%s on %s: %v", list, path, err)
	}
	return out.Bytes()
}

// runOnText takes the route that idom opt takes: it holds the whole module only if it must.
func runOnText(w io.Writer, p *Pipeline, name string, src []byte) error {
	if !p.NeedsModule() {
		return llvm.Transform(w, name, src, llvm.Options{Workers: p.Workers}, p.Run)
	}
	m, err := llvm.Open(name, src)
	if err != nil {
		return err
	}
	p.ReuseMemory = true
	if err := p.RunModule(m); err != nil {
		return err
	}
	_, err = m.WriteTo(w)
	return err
}

func TestBeforeAndAfter(t *testing.T) {
	for _, name := range eachAlone() {
		t.Run(name, func(t *testing.T) {
			base := filepath.Join("testdata", name)
			got := transform(t, name, base+".ll")
			if *update {
				if err := os.WriteFile(base+".after.ll", got, 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if diff := cmp.Diff(string(readFile(t, base+".after.ll")), string(got)); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
			if src := readFile(t, base+".ll"); bytes.Equal(got, src) {
				t.Error("the pass has changed nothing")
			} else if err := verifyRun(t, name, base+".ll", src); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestEachAnalysisIsBuiltOnce(t *testing.T) {
	p, _ := Parse(everything + "," + everything)
	for _, name := range eachAlone() {
		if err := llvm.Transform(nil, name, readFile(t, filepath.Join("testdata", name+".ll")), llvm.Options{}, p.Run); err != nil {
			t.Fatal(err)
		}
	}
	var stats strings.Builder
	p.WriteStats(&stats)
	totals := regexp.MustCompile(`(?m)^(?:dominator trees|loop forests): ([1-9]\d*) full builds for (\d+) functions, [1-9]\d* edge updates`).FindAllStringSubmatch(stats.String(), -1)
	if len(totals) != 2 || slices.ContainsFunc(totals, func(match []string) bool { return match[1] != match[2] }) {
		t.Errorf("want the tree and the forest each built once for a function:\n%s", &stats)
	}
}

func TestFaultsNameThePassAndFunction(t *testing.T) {
	const src = "define i32 @f(i32 %a) {\n%x = add i32 %a, 1\n%y = add i32 %x, 1\nret i32 %y\n}"
	for want, run := range map[string]func(*work.Context){
		"internal error in pass rogue on function @f: oops": func(*work.Context) { panic("oops") },
		"TestFaultsNameThePassAndFunction.func":             func(*work.Context) { panic("the stack shows where") },
		"pass rogue broke function @f": func(c *work.Context) {
			c.F.Entry().First().MoveBefore(c.F.Entry().Terminator())
		},
	} {
		p := &Pipeline{VerifyEach: true, steps: []step{{pass: &passes[0], total: new(work.Effort)}, {pass: &pass{Info: Info{Name: "rogue"}, run: run}, total: new(work.Effort)}}}
		if err := llvm.Transform(nil, "f.ll", []byte(src), llvm.Options{}, p.Run); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// Metadata is read only on demand, so a pass may be the first to meet a malformed node.
func TestMalformedWeightsAreDropped(t *testing.T) {
	const src = "define void @f(i32 %%a) {\nswitch i32 %%a, label %%out [ i32 1, label %%out i32 2, label %%two ], !prof !0\n" +
		"two:\nstore i32 0, ptr null\nbr label %%out\nout:\nret void\n}\n!0 = !{!\"branch_weights\", i32 1, i32 2, %s}\n"
	for last, wantKept := range map[string]bool{"i32 3": true, "i32 ] 3": false, "i32 3)": false, "> i32 3": false, "i32 (3": false, "": false} {
		var out strings.Builder
		p, _ := Parse("simplifycfg")
		p.VerifyEach = true
		err := llvm.Transform(&out, "f.ll", fmt.Appendf(nil, src, last), llvm.Options{}, p.Run)
		if kept := strings.Contains(out.String(), "!prof"); err != nil || kept != wantKept {
			t.Errorf("with the last weight %q: error %v, output\n%s", last, err, &out)
		}
	}
}

// Run this with -race.
func TestConcurrentWorkersGiveTheSameOutput(t *testing.T) {
	var src []byte
	for seed := range 300 {
		text := randomFunc(t, seed).String() + "\n"
		src = append(src, strings.Replace(text, "@f(", fmt.Sprint("@f", seed, "("), 1)...)
	}
	src = append(src, "declare i2 @read(i2)\n"...)
	var outputs []string
	for _, workers := range []int{1, 8} {
		var out strings.Builder
		p, _ := Parse(everything)
		if err := llvm.Transform(&out, "many.ll", src, llvm.Options{Workers: workers}, p.Run); err != nil {
			t.Fatal(err)
		}
		outputs = append(outputs, out.String())
	}
	if outputs[0] != outputs[1] || outputs[0] == string(src) {
		t.Error("the output depends on the number of workers, or nothing was done")
	}
}

func FuzzPasses(f *testing.F) {
	for _, name := range eachAlone() {
		f.Add(readFile(f, filepath.Join("testdata", name+".ll")), 0)
		f.Add(readFile(f, filepath.Join("testdata", name+".ll")), 1)
	}
	f.Fuzz(func(t *testing.T, src []byte, seed int) {
		if findings, err := llvm.Verify("in.ll", src); err != nil || len(findings) > 0 {
			return
		}
		list := randomOrder(seed)
		if seed%4 == 0 {
			list = "default<O2>"
		}
		p, _ := Parse(list)
		p.VerifyEach, p.Workers = true, 1
		if err := runOnText(io.Discard, p, "in.ll", src); err != nil {
			t.Fatal(err)
		}
	})
}

func TestOwnPasses(t *testing.T) {
	// It cuts a block off, which the passes after it must notice, and keeps every analysis live.
	cut := Pass{Name: "cut", Func: func(f *llvm.Func, r *Report) error {
		f.PostDom()
		f.Loops()
		for b := range f.Blocks() {
			if b.NumSuccs() > 1 {
				r.Warnf(b.SetBr(b.Succ(0)), "cut")
				break
			}
		}
		return nil
	}}
	for seed := range 200 {
		f := randomFunc(t, seed)
		p, _ := ParseWith("simplifycfg,cut,"+everything, cut)
		p.VerifyEach = true
		if err := p.Run(f); err != nil || !f.HasPostDom() || f.Stats().PostDom.Builds != 1 || f.RemoveUnreachable() != 0 {
			t.Fatalf("seed %d: %v, with %+v", seed, err, f.Stats())
		}
	}
	for _, bad := range [][]Pass{{cut, cut}, {{Name: "a,b", Func: cut.Func}}, {{Name: "idle"}}} {
		if _, err := ParseWith("", bad...); err == nil {
			t.Errorf("ParseWith accepts %v", bad)
		}
	}
}
