package pass

import (
	"bytes"
	"fmt"
	"math/rand/v2"
)

// A gotoWriter writes C functions that are a tangle of labels. Fuel makes them
// end, and unsigned arithmetic keeps them free of undefined behaviour.
type gotoWriter struct {
	bytes.Buffer
	*rand.Rand
	labels, current int
	backward        int // one jump in so many may go anywhere
}

func (w *gotoWriter) pick(options ...string) string { return options[w.IntN(len(options))] }
func (w *gotoWriter) variable() string {
	return w.pick("a", "b", "c", "d", "a", "b", "g", "h", "*p", "m[b & 3]")
}

func (w *gotoWriter) expression(depth int) string {
	switch choice := w.IntN(10); {
	case depth == 0 || choice < 2:
		return w.pick(w.variable(), w.variable(), "x", "flag", fmt.Sprint(w.IntN(4), "u"), "-1u")
	case choice == 2:
		return fmt.Sprintf("(%s ? %s : %s)", w.condition(depth-1), w.expression(depth-1), w.expression(0))
	case choice == 3:
		return fmt.Sprintf("(x ? %s %s x : 7u)", w.expression(depth-1), w.pick("/", "%"))
	case choice == 4:
		return fmt.Sprintf("(unsigned)(%s)%s", w.pick("signed char", "unsigned short", "_Bool"), w.expression(depth-1))
	}
	return fmt.Sprintf("(%s %s %s)", w.expression(depth-1), w.pick("+", "-", "*", "^", "&", "|"), w.expression(depth-1))
}

func (w *gotoWriter) condition(depth int) string {
	switch choice := w.IntN(8); {
	case choice < 2:
		return w.pick("flag", "!flag", "(flag == 2)")
	case choice == 2 && depth > 0:
		return fmt.Sprintf("(%s %s %s)", w.condition(depth-1), w.pick("&&", "||"), w.condition(depth-1))
	case choice == 3:
		return fmt.Sprintf("(%s & 2)", w.expression(depth))
	case choice == 4:
		return fmt.Sprintf("((int)%s %s %d)", w.pick("a", "x"), w.pick("<", ">", "<=", "=="), w.IntN(5)-2)
	}
	return fmt.Sprintf("(%s %s %s)", w.pick("a", "b", "x"), w.pick("<", ">", ">=", "==", "!="), w.expression(0))
}

func (w *gotoWriter) jump() string {
	if w.IntN(w.backward) == 0 {
		return fmt.Sprintf("{ if (--fuel < 0) goto L%d; goto L%d; }", w.labels, w.IntN(w.labels))
	}
	return fmt.Sprintf("goto L%d;", min(w.labels, w.current+1+w.IntN(3)))
}

func (w *gotoWriter) statement() string {
	switch w.IntN(14) {
	case 0, 1:
		return fmt.Sprintf("flag = %d;", w.IntN(3))
	case 2, 3, 4:
		return fmt.Sprintf("if (%s) %s", w.condition(1), w.jump())
	case 5:
		return fmt.Sprintf("switch (%s) { case 0: case 3: %s case 1: %s case 2: flag = 1; }", w.pick("flag", "a & 3"), w.jump(), w.statement())
	case 6:
		return fmt.Sprintf("if (%s) { %s } else { %s }", w.condition(1), w.statement(), w.statement())
	case 7:
		return fmt.Sprintf("note(%s);", w.variable())
	case 8:
		return w.pick("{ unsigned t = a; a = b; b = t; }", "if (q) c += *q;")
	case 9:
		return fmt.Sprintf("for (unsigned i = 0; i < (x & 3); i++) { %s %s }", w.statement(), w.statement())
	}
	return fmt.Sprintf("%s %s %s;", w.variable(), w.pick("=", "+=", "^="), w.expression(2))
}

func gotoProgram(seed int) []byte {
	const functions = 6
	w := &gotoWriter{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	w.WriteString("int printf(const char *, ...);\nunsigned g, h, m[4], sum;\n")
	w.WriteString("__attribute__((noinline)) void note(unsigned v) { sum = sum * 31 + v; h++; }\n")
	for f := range functions {
		w.labels, w.backward = 2+w.IntN(14), 1+w.IntN(5)
		fmt.Fprintf(w, "__attribute__((noinline)) unsigned f%d(unsigned x, unsigned *p, unsigned *q) {\n", f)
		w.WriteString("unsigned a = x, b = 1, c = 2, d = 0, flag = 0; int fuel = 40;\n")
		for w.current = 0; w.current < w.labels; w.current++ {
			fmt.Fprintf(w, "L%d:;\n", w.current)
			for range w.IntN(4) {
				fmt.Fprintln(w, w.statement())
			}
			if w.IntN(3) == 0 {
				fmt.Fprintln(w, w.jump())
			}
		}
		fmt.Fprintf(w, "L%d: return %s;\n}\n", w.labels, w.pick("a + 3 * b + 5 * c + 7 * d", "a ^ flag", "c"))
	}
	w.WriteString("int main(void) {\nfor (unsigned x = -3; x != 12; x++) {\n")
	for f := range functions {
		fmt.Fprintf(w, "note(f%d(x, x & 1 ? &g : m + (x & 2), x & 4 ? &h : 0)); note(g + h + m[0] + m[1] + m[2] + m[3]);\n", f)
	}
	w.WriteString("}\nprintf(\"checksum = %X\\n\", sum);\n}\n")
	return w.Bytes()
}
