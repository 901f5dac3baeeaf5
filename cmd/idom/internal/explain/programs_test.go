package explain

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A writer writes a random function in Go or in C. Each decision and each simple
// statement has a line of its own, and prints that line's number when it runs.
type writer struct {
	*rand.Rand
	isGo          bool
	lines         []string
	loops, labels int
}

// t and s print what they decide. t takes whether a ! stands before it, and prints the truth with that applied.
const goPrelude = `package main
var seed, fuel uint32
func next(n uint32) int { seed = seed*1664525 + 1013904223; return int(seed >> 20 % n) }
func r(line int) { println(line, "ran") }
func t(line int, not bool) bool { x := next(2) == 0; println(line, x); return x != not }
func more(line int) bool { x := next(3) > 0 && fuel > 0; if x { fuel-- }; println(line, x); return x }
func s(line int) int { x := next(4); println(line, []string{"case 0", "case 1, 2", "case 1, 2", "default"}[x]); return x }
func typed(line int) any { x := next(3); println(line, []string{"case int", "case string", "no case"}[x]); return []any{1, "", nil}[x] }
var a, b = make(chan int, 1), make(chan int, 1)
func arm(line int) { x := next(3); println(line, []string{"case <-a", "case <-b", "default"}[x]); if x < 2 { []chan int{a, b}[x] <- 0 } }
func each(line int) func(func() bool) { return func(yield func() bool) { for more(line) && yield() {} } }
func main() { for seed0 := range uint32(300) { seed, fuel = seed0*7919, 9; println(0, "start"); try() } }
func try() { defer func() { recover() }(); f() }
func die() { panic(0) }
func risk() { if next(4) == 0 { die() } }
func f() {`

const cPrelude = `int dprintf(int, const char *, ...); unsigned seed, fuel; void f(void);
#define NOT(x) !(x)
int next(unsigned n) { seed = seed*1664525 + 1013904223; return (seed >> 20) % n; }
void r(int line) { dprintf(2, "%d ran\n", line); }
int say(int line, int x) { dprintf(2, "%d %s\n", line, x ? "true" : "false"); return x; }
int t(int line, int not) { return say(line, next(2) == 0) != not; }
int more(int line) { return say(line, next(3) > 0 && fuel > 0 && fuel--); }
int s(int line) { int x = next(4); dprintf(2, "%d %s\n", line, x == 0 ? "case 0" : x < 3 ? "case 1, 2" : "default"); return x; }
void *top[5]; void die(void) { __builtin_longjmp(top, 1); } void risk(void) { if (next(4) == 0) die(); }
void try(void) { if (!__builtin_setjmp(top)) f(); }
int main(void) { for (unsigned i = 0; i < 300; i++) { seed = i*7919, fuel = 9; dprintf(2, "0 start\n"); try(); } }
enum { false, true };
void f(void) {`

func program(seed uint64, isGo bool) []string {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 0)), isGo: isGo}
	w.lines = strings.Split(w.in(goPrelude, cPrelude), "\n")
	for range 5 {
		w.statement(3)
	}
	w.say("}")
	return w.lines
}

func (w *writer) in(goText, cText string) string {
	if w.isGo {
		return goText
	}
	return cText
}

// say writes a line, with its number in place of each @.
func (w *writer) say(text string) {
	w.lines = append(w.lines, strings.ReplaceAll(text, "@", fmt.Sprint(len(w.lines)+1)))
}

func (w *writer) condition(before, after string, depth int) {
	if depth > 0 && w.IntN(2) == 0 {
		w.condition(before+"(", []string{" &&", " ||"}[w.IntN(2)], depth-1)
		w.condition("", ")"+after, depth-1)
		return
	}
	forms := []string{"t(@, false)", "!t(@, true)", "!(t(@, true) == true)", "!t(@, true) == true"}
	if !w.isGo && before == "if (" && after == ") {" {
		forms = append(forms, "NOT(t(@, true))")
	}
	w.say(before + forms[w.IntN(len(forms))] + after)
}

func (w *writer) block(depth int) {
	w.say("r(@);")
	for range w.IntN(3) {
		w.statement(depth - 1)
	}
	switch jump := w.IntN(8); {
	case jump == 0:
		w.say("return;")
	case jump < 3 && w.loops > 0:
		w.say([]string{"break;", "continue;"}[jump-1])
	case jump == 3:
		w.say([]string{"die();", "risk();"}[w.IntN(2)])
	}
}

func (w *writer) loop(head, tail string, depth int) {
	w.say(head)
	w.loops++
	w.block(depth)
	w.loops--
	w.say(tail)
}

func (w *writer) clauses(depth int, heads ...string) {
	for _, head := range heads {
		w.say(head)
		w.block(depth)
		if !w.isGo && w.IntN(4) > 0 {
			w.say("break;")
		}
	}
	w.say("}")
}

func (w *writer) statement(depth int) {
	kind := w.IntN(12)
	switch {
	case depth == 0:
	case kind < 4:
		w.condition("if (", ") {", 2)
		w.block(depth)
		if kind < 2 {
			w.say("} else {")
			w.block(depth)
		}
		w.say("}")
	case kind == 4:
		w.loop(w.in("for more(@) {", "while (more(@)) {"), "}", depth)
	case kind == 5:
		w.loop(w.in("for range each(@) {", "do {"), w.in("}", "} while (more(@));"), depth)
	case kind == 6:
		w.say(w.in("for {", "for (;;) {"))
		w.loop(w.in("if more(@) {} else { break }", "if (more(@)) {} else break;"), "}", depth)
	case kind == 7:
		w.say("switch (s(@)) {")
		w.clauses(depth, "case 0:", w.in("case 1, 2:", "case 1: case 2:"), "default:")
	case kind == 8: // two ways into a cycle
		w.labels++
		n := w.labels
		w.say(fmt.Sprintf("if (t(@, false)) { goto B%d; }", n))
		w.say(fmt.Sprintf("A%d: r(@);", n))
		w.say(fmt.Sprintf("B%d: r(@);", n))
		w.say(fmt.Sprintf("if (more(@)) { goto A%d; }", n))
	case !w.isGo:
	case kind == 9:
		w.say("switch typed(@).(type) {")
		w.clauses(depth, "case int:", "case string:")
	case kind == 10:
		w.say("arm(@); select {")
		w.clauses(depth, "case <-a:", "case <-b:", "default:")
	default:
		outer := w.loops
		w.loops = 0
		w.say("func() {")
		w.block(depth)
		w.say("}()")
		w.loops = outer
	}
	w.say("r(@);")
}
