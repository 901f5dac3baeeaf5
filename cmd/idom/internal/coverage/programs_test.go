package coverage

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/cover"

	"github.com/idom-go/idom/internal/test/testenv"
)

// harness runs the generated functions, and records each way that a branch on some line goes.
// A branch mostly keeps to one way, so that there are gates, and a run is cut short by a panic.
const harness = `package p

import ("fmt"; "math/rand/v2"; "os"; "testing")

var (
	random = rand.New(rand.NewPCG(1, 2))
	seen   = map[string]bool{}
	fuel   int
)

func init() {
	Note = func(line int, outcome string) { seen[fmt.Sprint(line, " ", outcome)] = true }
	Pick = func(line, n int) int {
		if fuel--; fuel < 0 { panic("out of fuel") }
		if line%3 == 0 { return random.IntN(n) }
		return line / 3 % n
	}
}

func Test(t *testing.T) {
	for _, f := range All {
		for range 4 { func() { defer func() { recover() }(); fuel = 40; f() }() }
	}
	text := ""
	for event := range seen { text += event + "\n" }
	os.WriteFile("seen", []byte(text), 0o666)
}
`

const probes = `package p

var Note func(int, string)
var Pick func(int, int) int

func c(line int) bool { x := Pick(line, 2); Note(line, []string{"false", "true"}[x]); return x == 1 }
func s(line int) int { x := Pick(line, 3); Note(line, []string{"case 0", "case 1", "other"}[x]); return x }
func r(line int) func(func() bool) {
	return func(yield func() bool) {
		for c(line) { if !yield() { return } }
	}
}
func stop() { panic("stop") }
var hiddenStop = stop
func maybe(line int, f func()) { if Pick(line, 2) == 1 { f() } }
`

// A writer makes a program whose probes know their own lines.
type writer struct {
	*rand.Rand
	lines  []string
	bodies map[int]int // from the line of an if, a loop or a function to that of its closing brace
	isFunc map[int]bool
	inTurn map[int]bool // the cases of switches without tags, of which a profile cannot tell whether they were tried
}

// say adds a line, with its number for each #, and returns the number.
func (w *writer) say(text string) int {
	line := len(w.lines) + 1
	w.lines = append(w.lines, strings.ReplaceAll(text, "#", strconv.Itoa(line)))
	return line
}

func (w *writer) body(head, tail string, depth int, jumps ...string) int {
	line := w.say(head)
	w.statements(depth+1, jumps)
	w.bodies[line] = w.say(tail)
	return line
}

func (w *writer) statements(depth int, jumps []string) {
	for range w.IntN(4) {
		w.statement(depth, jumps[:len(jumps):len(jumps)])
	}
}

func (w *writer) statement(depth int, jumps []string) {
	kind := w.IntN(16)
	if depth > 3 {
		kind = w.IntN(5)
	}
	label := fmt.Sprint("L", len(w.lines))
	switch kind {
	case 0, 1, 2:
		w.say("_ = #")
	case 3:
		w.say(jumps[w.IntN(len(jumps))])
	case 4:
		w.say([]string{"stop()", "hiddenStop()", "panic(#)", ";", "{ _ = # }", "_ = #"}[w.IntN(6)])
	case 5, 6:
		w.body("if c(#) {", "}", depth, jumps...)
	case 7:
		w.body("if c(#) {", "} /* else */ else // else", depth, jumps...)
		w.body([]string{"{", "if c(#) {"}[w.IntN(2)], "}", depth, jumps...)
	case 8:
		w.body([]string{"for c(#) {", "for range r(#) {"}[w.IntN(2)], "}", depth, append(jumps, "break", "continue")...)
	case 9:
		w.say(label + ": for {")
		w.say("if c(#) { break " + label + " }")
		w.statements(depth+1, append(jumps, "continue "+label, "break "+label))
		w.say("}")
	case 10, 11:
		heads := []string{"switch s(#) {", "case 0:", "case 1:", "default:"}
		if kind == 11 {
			heads = []string{"switch {", "case c(#):", "case c(#):", "default:"}
		}
		w.say(heads[0])
		for _, head := range heads[1 : 3+w.IntN(2)] {
			w.inTurn[w.say(head)] = true
			w.statements(depth+1, append(jumps, "break"))
		}
		w.say("}")
	case 12:
		w.say(label + ":")
		w.statements(depth+1, jumps)
		w.say("if c(#) { goto " + label + " }")
	case 13:
		w.say("if c(#) { goto " + label + " }")
		w.statements(depth+1, append(jumps, "goto "+label))
		w.say(label + ": ;")
	default:
		w.isFunc[w.body(`maybe(#, func() { Note(#, "called")`, "})", depth, "return")] = true
	}
}

func TestGatesOfRandomPrograms(t *testing.T) {
	w := &writer{Rand: rand.New(rand.NewPCG(21, 1))}
	w.bodies, w.isFunc, w.inTurn = map[int]int{}, map[int]bool{}, map[int]bool{}
	w.say("package p")
	var called []string
	for i := range testenv.Sample(300, 3000) {
		w.isFunc[w.body(fmt.Sprintf(`func f%d() { Note(#, "called")`, i), "}", 0, "return")] = true
		if i%10 != 0 {
			called = append(called, fmt.Sprint("f", i))
		}
	}
	w.say("var All = []func(){" + strings.Join(called, ", ") + "}")
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"go.mod": "module p\ngo 1.24\n", "p.go": strings.Join(w.lines, "\n"), "probes.go": probes, "p_test.go": harness,
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	gates, files := accountFor(t, runTests(t, "."))
	events, err := os.ReadFile("seen")
	if err != nil {
		t.Fatal(err)
	}
	seen, ran := map[string]bool{}, map[int]bool{}
	for event := range strings.Lines(string(events)) {
		line, _ := strconv.Atoi(strings.Fields(event)[0])
		seen[strings.TrimSpace(event)], ran[line] = true, true
	}

	// No gate was ever passed, and each branch that is a gate did run, or its block began and then panicked.
	listed, kinds := map[string]*Gate{}, map[string]int{}
	for _, gate := range gates {
		if strings.HasSuffix(gate.File, "probes.go") {
			continue
		}
		asSeen := strings.NewReplacer("default", "other", "no case", "other", neverCalled, "called")
		event := fmt.Sprint(gate.Line, " ", asSeen.Replace(gate.Outcome))
		if seen[event] || listed[event] != nil {
			t.Errorf("%s: that did happen, or is listed twice", gate.row())
		}
		ranUpTo := func(b cover.ProfileBlock) bool { return b.Count > 0 && b.EndLine == gate.Line }
		if gate.Text != "" && !ran[gate.Line] && !w.inTurn[gate.Line] && !slices.ContainsFunc(files[0].Blocks, ranUpTo) {
			t.Errorf("%s: the branch never ran", gate.row())
		}
		listed[event] = gate
		kinds[gate.Outcome]++
	}
	allKinds := []string{"true", "false", "case 0", "default", "no case", neverCalled, neverFinished, unreachable}
	for _, kind := range allKinds {
		if kinds[kind] == 0 {
			t.Errorf("the programs have no gate of the kind %q", kind)
		}
	}

	// Each body that a branch which ran never entered is behind that branch, and a function has its body and no more.
	for first, last := range w.bodies {
		inside := 0
		for _, b := range files[0].Blocks {
			if b.StartLine > first && b.StartLine < last || b.StartLine == first && w.isFunc[first] && b.NumStmt > 0 {
				inside += b.NumStmt
			}
		}
		gate := listed[fmt.Sprint(first, " true")]
		wasNeverTrue := ran[first] && !w.isFunc[first] && !seen[fmt.Sprint(first, " true")]
		if wasNeverTrue && (gate == nil || gate.Statements < inside) {
			t.Errorf("line %d was never true and has %d statements, but its gate is %+v", first, inside, gate)
		}
		gate = listed[fmt.Sprint(first, " called")]
		if strings.HasPrefix(w.lines[first-1], "func") && !ran[first] && (gate == nil || gate.Statements != inside) {
			t.Errorf("line %d was never called and has %d statements, but its gate is %+v", first, inside, gate)
		}
	}
}
