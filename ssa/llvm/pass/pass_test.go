package pass

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/idom-go/idom/ssa/llvm"
)

var update = flag.Bool("update", false, "rewrite the files testdata/*.after.ll")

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
	if err := llvm.Transform(&out, path, readFile(t, path), llvm.Options{}, p.Run); err != nil {
		t.Fatalf("%s on %s: %v", list, path, err)
	}
	return out.Bytes()
}

func TestBeforeAndAfter(t *testing.T) {
	for _, p := range List() {
		t.Run(p.Name, func(t *testing.T) {
			base := filepath.Join("testdata", p.Name)
			got := transform(t, p.Name, base+".ll")
			if *update {
				if err := os.WriteFile(base+".after.ll", got, 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if diff := cmp.Diff(string(readFile(t, base+".after.ll")), string(got)); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
		})
	}
}

func TestParse(t *testing.T) {
	for list, want := range map[string]string{
		"":                                    "",
		"sccp, mem2reg,sccp":                  "sccp mem2reg sccp",
		"module(function(mem2reg,sccp)),sccp": "mem2reg sccp sccp",
		"function(mem2reg),function( sccp ) ": "mem2reg sccp",
		"mem2reg,gvn":                         `unknown pass "gvn"`,
		"mem2reg,":                            `unknown pass ""`,
		"function(mem2reg":                    "the parentheses",
		"mem2reg),function(sccp":              "the parentheses",
	} {
		var got []string
		p, err := Parse(list)
		if err != nil {
			if want == "" || !strings.HasPrefix(err.Error(), want) {
				t.Errorf("Parse(%q): %v", list, err)
			}
			continue
		}
		for _, s := range p.steps {
			got = append(got, s.Name)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("Parse(%q) = %v, want %s", list, got, want)
		}
	}
}

func TestFaultsNameThePassAndFunction(t *testing.T) {
	const src = "define i32 @f(i32 %a) {\n%x = add i32 %a, 1\n%y = add i32 %x, 1\nret i32 %y\n}"
	for want, run := range map[string]func(*context){
		"internal error in pass rogue on function @f: oops": func(*context) { panic("oops") },
		"pass rogue broke function @f": func(c *context) {
			c.f.Entry().First().MoveBefore(c.f.Entry().Terminator())
		},
	} {
		p := &Pipeline{VerifyEach: true, steps: []step{{pass: &passes[0]}, {pass: &pass{Info{Name: "rogue"}, run}}}}
		if err := llvm.Transform(nil, "f.ll", []byte(src), llvm.Options{}, p.Run); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
