package explain

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

// A history has the outcomes that each line has had so far in one run.
type history map[int][]string

func (h history) bearsOut(all []Condition) bool {
	for _, c := range all {
		// A switch of C joins the cases that have one body.
		admits := func(outcome string) bool {
			return strings.Contains(c.Outcome, outcome) || outcome == "case 1, 2" && strings.Contains(c.Outcome, "1, 2")
		}
		if !c.isAside && !slices.ContainsFunc(h[c.Line], admits) && !slices.ContainsFunc(c.Alternatives, h.bearsOut) {
			return false
		}
	}
	return true
}

// checkRuns requires, whenever a line ran, that its conditions had gone their way. It counts the findings by kind.
func checkRuns(t *testing.T, path string, log []byte, ask func(Line) Finding, counts map[string]int) {
	findings, seen := map[int]Finding{}, history{}
	for entry := range strings.Lines(string(log)) {
		number, event, _ := strings.Cut(strings.TrimSpace(entry), " ")
		line, _ := strconv.Atoi(number)
		switch event {
		case "start":
			clear(seen)
		case "ran":
			f, known := findings[line]
			if !known {
				f = ask(Line{path, line})
				findings[line] = f
				counts[f.Verdict]++
				for _, c := range f.Conditions {
					counts[c.Outcome]++
				}
			}
			if f.Verdict == never || f.Verdict == noCode || !seen.bearsOut(f.Conditions) {
				text, _ := os.ReadFile(path)
				t.Fatalf("line %d ran after %v, against %+v\n%s", line, seen, f, text)
			}
		default:
			seen[line] = append(seen[line], event)
		}
	}
}

func eachProgram(t *testing.T, name string, seeds int, check func(path string, counts map[string]int), outcomes ...string) {
	counts := map[string]int{}
	for seed := range uint64(seeds) {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(strings.Join(program(seed, name == "main.go"), "\n")), 0o666); err != nil {
			t.Fatal(err)
		}
		check(path, counts)
	}
	for _, kind := range append(outcomes, always, conditional, "true", "false", "either", "case 1, 2") {
		if counts[kind] == 0 {
			t.Errorf("nothing was %q: %v", kind, counts)
		}
	}
}

func TestConditionsHoldWhenGoRuns(t *testing.T) {
	eachProgram(t, "main.go", testenv.Sample(6, 10), func(path string, counts map[string]int) {
		_, log := testenv.Run(t, nil, "go", "run", path)
		loaded, err := (&input.Loader{Fail: func(err error) { t.Error(err) }}).PackagesOf(path, nil)
		if err != nil {
			t.Fatal(err)
		}
		checkRuns(t, path, log, func(line Line) Finding {
			f, err := InGo(line, loaded)
			if err != nil {
				t.Fatal(err)
			}
			return f
		}, counts)
	}, "case int", "case <-a", "called")
}

func programOf(modules ...*llvm.Module) *Program {
	p := NewProgram()
	for _, m := range modules {
		for _, f := range m.Funcs() {
			p.Add(f)
		}
	}
	return p
}

func TestConditionsHoldWhenCRuns(t *testing.T) {
	for _, compiler := range []string{"clang-22 -O0", "clang-14 -O0", "clang-22 -O2 -Xclang -disable-llvm-passes"} {
		t.Run(compiler, func(t *testing.T) {
			words := strings.Fields(compiler)
			eachProgram(t, "main.c", testenv.Sample(4, 8), func(path string, counts map[string]int) {
				ir, _ := testenv.Run(t, nil, words[0], append(words[1:], "-w", "-g", "-S", "-emit-llvm", path, "-o", "-")...)
				testenv.Run(t, nil, words[0], "-w", path, "-o", path+".exe")
				_, log := testenv.Run(t, nil, path+".exe")
				m, err := llvm.Parse("main.ll", ir)
				if err != nil {
					t.Fatal(err)
				}
				checkRuns(t, path, log, func(line Line) Finding {
					search := Search{Line: line}
					Visit(m.Lookup("f").Func(), &search)
					return append(search.Findings(programOf(m)), NoIR)[0]
				}, counts)
			})
		})
	}
}

func TestTheTestAtAPoint(t *testing.T) {
	for marked, want := range map[string]string{
		"if (!p->^next) x;":           "!p->next true true",
		"if (a && !f(x, y)[2] ^== 3)": "!f(x, y)[2] == 3 false false",
		"if (!!(!(a ^< b)) || c)":     "!!(!(a < b)) true false",
		"x = !*^p ? 1 : 2;":           "!*p true false",
		"while (c ^!= ')' /* ( */)":   "c != ')' false true",
		"if (a ||\n  ^g(b && c))":     "g(b && c) false false",
		"^":                           " false false",
	} {
		got := testAt(strings.Replace(marked, "^", "", 1), strings.Index(marked, "^"))
		if text := fmt.Sprint(got.text, " ", got.isNegated, got.isWhole); text != want {
			t.Errorf("%s: got %s, want %s", marked, text, want)
		}
	}
}

func TestRangesAndHandlersReadAsSuch(t *testing.T) {
	const src = "void g();\nint f(int (&all)[9]) {\ntry {\nfor (int x : all)\ng();\n} catch (int) {\nreturn 1;\n}\nreturn 0;\n}"
	path, m := compileCPP(t, src)
	search, text := Search{Line: Line{path, 7}}, new(strings.Builder)
	Visit(m.Funcs()[0], &search)
	if err := search.Findings(programOf(m))[0].WriteText(text, search.Line); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"the handler takes the exception", "5:1: the call of g throws", "4:12: the range has another element"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("it does not say %q:\n%s", want, text)
		}
	}
}

func TestQuotesHaveOnlyCode(t *testing.T) {
	for marked, want := range map[string]string{
		"if (a ^> // small\n  5) f();":   "a > 5",
		"if (a ^> // small\r  5) f();":   "a > 5",
		"if (a /* or b */ ^> 5) f();":    "a > 5",
		"if (a ^> \\\r\n  5) f();":       "a > 5",
		`if (c ^== '\x1b') f();`:         `c == '\x1b'`,
		`if (^is(s,  "a  // b\\")) f();`: `is(s, "a  // b\\")`,
	} {
		if got := testAt(strings.Replace(marked, "^", "", 1), strings.Index(marked, "^")); got.text != want {
			t.Errorf("%q is quoted as %q, want %q", marked, got.text, want)
		}
	}
}
