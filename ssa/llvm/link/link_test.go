package link_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/link"
)

// A testCase comes from a file of testdata/link. "== name" starts one, and "--" its next module,
// which are called a.ll, b.ll and so on. The other lines that are not IR say what must happen:
//
//	keep NAME...   internalize the result
//	has TEXT       the result has this text, in which … stands for anything on the line
//	lacks TEXT     it does not
//	says TEXT      the error or a warning has this text
type testCase struct {
	name    string
	modules []string
	lines   map[string][]string
}

func readCases(t testing.TB) (cases []*testCase) {
	paths, _ := filepath.Glob("testdata/link/*.txt")
	for _, path := range paths {
		var c *testCase
		for line := range strings.Lines(string(readFile(t, path))) {
			switch word, rest, _ := strings.Cut(strings.TrimSpace(line), " "); word {
			case "==":
				c = &testCase{name: rest, modules: []string{""}, lines: map[string][]string{}}
				cases = append(cases, c)
			case "--":
				c.modules = append(c.modules, "")
			case "keep", "has", "lacks", "says":
				c.lines[word] = append(c.lines[word], rest)
			default:
				c.modules[len(c.modules)-1] += line
			}
		}
	}
	if len(cases) == 0 {
		t.Fatal("there are no cases")
	}
	return cases
}

func (c *testCase) link(t *testing.T) (m *llvm.Module, said string) {
	modules := parseAll(t, c.modules...)
	m, err := link.Options{Warn: func(err error) { said += err.Error() + "\n" }}.Link(modules...)
	if err != nil {
		return nil, said + err.Error()
	}
	for _, keep := range c.lines["keep"] {
		link.Internalize(m, strings.Fields(keep)...)
	}
	for i, input := range modules {
		if input.String() != c.modules[i] {
			t.Errorf("%s has changed", input.Name())
		}
	}
	return m, said
}

func TestCases(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.name, func(t *testing.T) {
			m, said := c.link(t)
			if (said == "") != (c.lines["says"] == nil) || (m == nil) != (c.lines["has"] == nil) {
				t.Fatalf("it says %q, and makes\n%v", said, m)
			}
			wantText(t, said, c.lines["says"], nil)
			if m != nil {
				wantText(t, string(written(t, m)), c.lines["has"], c.lines["lacks"])
			}
		})
	}
}

func TestMisuseIsAnError(t *testing.T) {
	m := parseAll(t, "@g = global i8 0")[0]
	_, none := link.Link()
	_, twice := link.Link(m, m)
	_, _, noParts := link.Split(m, 0)
	wantText(t, fmt.Sprint(none, twice, noParts), []string{"no module", "a.ll: …twice", "0 parts"}, nil)
}

func wantText(t *testing.T, text string, has, lacks []string) {
	t.Helper()
	finds := func(want string) bool {
		return regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(want), "…", ".*")).MatchString(text)
	}
	failed := false
	for _, want := range has {
		if !finds(want) {
			failed = true
			t.Errorf("missing: %s", want)
		}
	}
	for _, unwanted := range lacks {
		if finds(unwanted) {
			failed = true
			t.Errorf("unwanted: %s", unwanted)
		}
	}
	if failed {
		t.Logf("in\n%.4000s", text)
	}
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func parseAll[Text string | []byte](t *testing.T, texts ...Text) (modules []*llvm.Module) {
	t.Helper()
	for i, text := range texts {
		m, err := llvm.Parse(fmt.Sprintf("%c.ll", 'a'+i), []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		modules = append(modules, m)
	}
	return modules
}

func mustLink(t *testing.T, modules ...*llvm.Module) *llvm.Module {
	t.Helper()
	m, err := link.Link(modules...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// written returns the text of a module, which must verify.
func written(t *testing.T, m *llvm.Module) []byte {
	t.Helper()
	if err := m.Verify(); err != nil {
		t.Fatalf("%v\n%.4000s", err, m)
	}
	return []byte(m.String())
}

// cut returns the text of each part of m, and the promoted names.
func cut(t *testing.T, m *llvm.Module, n int) (texts [][]byte, promoted []string) {
	t.Helper()
	parts, promoted, err := link.Split(m, n)
	if err != nil || len(parts) != n {
		t.Fatalf("%d parts, and the error %v", len(parts), err)
	}
	for _, part := range parts {
		texts = append(texts, written(t, part))
	}
	return texts, promoted
}

// Whatever links must verify, also when it is cut up, linked again and internalized.
func FuzzLink(f *testing.F) {
	for _, c := range readCases(f) {
		f.Add(c.modules[0], strings.Join(c.modules[1:min(2, len(c.modules))], ""))
	}
	f.Add(string(readFile(f, "testdata/groups.ll")), "")
	f.Add(chain(2, 0), "")
	f.Fuzz(func(t *testing.T, a, b string) {
		first, errA := llvm.Open("a.ll", []byte(a))
		second, errB := llvm.Open("b.ll", []byte(b))
		if errA != nil || errB != nil {
			return
		}
		m, err := link.Link(first, second)
		if err != nil {
			return
		}
		parts, _, err := link.Split(parseAll(t, written(t, m))[0], 3)
		if err != nil {
			return
		}
		m = mustLink(t, parts...)
		link.Internalize(m, "main")
		written(t, m)
	})
}
