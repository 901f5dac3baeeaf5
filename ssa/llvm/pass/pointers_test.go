package pass

import (
	"bytes"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

//go:embed testdata/pointers.h
var pointerPrelude string

// A pointerWriter writes C functions whose loops read and write through pointers
// that may overlap. They are free of undefined behaviour: arithmetic is unsigned,
// expressions have no effects, indexes are masked, and each object is accessed by
// its own type, by bytes or by a may_alias type.
type pointerWriter struct {
	*rand.Rand
	places  []string // the few that this function favours, so that it often comes back to one
	callees int      // how many of the first functions it may call
	loops   int      // around the statement being written
}

// pointerLocals starts each function. The addresses of a, u, heap and w may escape.
// That of b never does, and y is the only other pointer that may hold it or r.
const pointerLocals = `unsigned a[6] = {x, 1, 2, 3, 4, n}, b[4] = {5, x, 6, 7}, e = n, i = 0, acc = x;
unsigned *heap = calloc(4, 4), *outer = gp, *w = q, *y = b, **pp = &gp;
struct S u = *t;
`

func (w *pointerWriter) pick(options ...string) string { return options[w.IntN(len(options))] }

// shared returns a pointer to four elements that may escape.
func (w *pointerWriter) shared() string {
	return w.pick("p", "q", "p", "q", "w", "gp", "(*pp)", "a", "(a + 1)", "gu", "(gu + 2)", "s->v", "t->v", "u.v", "heap")
}

// four returns any pointer to four elements.
func (w *pointerWriter) four() string {
	if w.IntN(4) == 0 {
		return w.pick("b", "r", "y")
	}
	return w.shared()
}

// sixteen returns a pointer to sixteen bytes.
func (w *pointerWriter) sixteen() string {
	return w.pick("c", "(unsigned char *)"+w.four(), "(unsigned char *)"+w.four(),
		fmt.Sprintf("((unsigned char *)%s + %d)", w.pick("s", "&u", "gs"), 4*w.IntN(7)))
}

func (w *pointerWriter) index() string {
	return w.pick("0", "0", "1", "1", "2", "3", "i & 3", "i & 3", "(i + 1) & 3", "x & 3", "acc & 3")
}

func (w *pointerWriter) newPlace() string {
	switch w.IntN(12) {
	case 0:
		return w.pick("(*one)", "(*l)", "e", "pair->x", "pair->y", "h["+w.index()+"]")
	case 1, 2:
		return w.pick("s->", "t->", "u.", "gs[0].") + w.pick("l", "pair.x", "pair.y", "h["+w.index()+"]")
	case 3:
		return fmt.Sprintf("(%s)[%s]", w.sixteen(), w.pick(w.index(), fmt.Sprint(w.IntN(16))))
	case 4:
		return fmt.Sprintf("(*(%s *)(%s + %d))", w.pick("any32", "any64"), w.sixteen(), w.IntN(9))
	case 5:
		return w.pick("(*one)", "gn.v["+w.index()+"]", "gn.h["+w.index()+"]", "gn.l[0]")
	}
	return fmt.Sprintf("%s[%s]", w.four(), w.index())
}

func (w *pointerWriter) place() string {
	if w.IntN(5) == 0 {
		return w.newPlace()
	}
	return w.pick(w.places...)
}

func (w *pointerWriter) expression(depth int) string {
	switch choice := w.IntN(12); {
	case choice == 0:
		return w.pick("x", "i", "acc", "0u", "7u", "peek(i)", "total("+w.four()+")", "(maybe ? *maybe : 1u)")
	case depth == 0 || choice < 5:
		return "(unsigned)" + w.place()
	case choice == 5:
		return fmt.Sprintf("(%s ? %s : %s)", w.condition(), w.expression(0), w.expression(0))
	}
	return fmt.Sprintf("(%s %s %s)", w.expression(depth-1), w.pick("+", "-", "^", "* 3 +"), w.expression(depth-1))
}

func (w *pointerWriter) condition() string {
	if w.IntN(3) == 0 {
		return fmt.Sprintf("(%s & %d)", w.place(), 1<<w.IntN(3))
	}
	return w.pick("(x & 1)", "(x & 2)", "(x < 20)", "(n > 2)", "(p == q)", "(s != t)", "(i & 1)", "(i < 2)", "(i == n)", "(acc & 4)")
}

func (w *pointerWriter) loop(depth int) string {
	w.loops++
	defer func() { w.loops-- }()
	body, trips := w.statements(depth, 4), w.pick("n", "n", "1", "2", "3", "4", "(x & 7)", "19")
	switch w.IntN(7) {
	case 0:
		return fmt.Sprintf("{ unsigned i = 0; do {\n%s} while (++i < %s); }", body, trips)
	case 1:
		return fmt.Sprintf("for (unsigned i = %s; i-- > 0;) {\n%s}", trips, body)
	case 2:
		return fmt.Sprintf("for (unsigned *z = %s, *end = z + %s; z != end; z++) {\n*z += %s;\n%sacc += *z; }", w.four(), w.pick("n", "4"), w.expression(0), body)
	case 3: // the bound is in memory that the body may write
		return fmt.Sprintf("for (unsigned i = 0; i < (%s & 7); i++) {\n%s}", w.place(), body)
	}
	return fmt.Sprintf("for (int j = 0; j < (int)%s; j++) { unsigned i = j;\n%s}", trips, body)
}

// repoint changes a pointer, which makes phis and selects of pointers and lets locals escape.
func (w *pointerWriter) repoint() string {
	to := w.shared()
	return w.pick("w = "+to+";", "y = "+w.four()+";", "gp = "+to+";", "*pp = "+to+";", "keep("+to+");", "w = same("+to+");",
		fmt.Sprintf("y = %s ? %s : %s;", w.condition(), w.four(), w.four()),
		"w = (unsigned *)((size_t)"+to+" + zero);", "{ unsigned *old = p; p = q; q = old; }", "pp = x & 4 ? &w : &gp;")
}

// leak lets a local escape, and favours both of its names. Chance alone seldom does all three.
func (w *pointerWriter) leak() string {
	local, index := w.pick("a", "u.v", "heap"), "["+w.pick("0", "1", "i & 3")+"]"
	w.places = append(w.places[:1], local+index, w.pick("w", "gp")+index)
	return fmt.Sprintf(w.pick("keep(%s); w = gp;", "gp = w = same(%s);", "*pp = %s; w = same(gp);", "gp = w = (unsigned *)((size_t)%s + zero);"), local)
}

func (w *pointerWriter) transfer(depth int) string {
	to, from := fmt.Sprint(w.sixteen(), " + ", w.pick("0", "0", "1", "4")), fmt.Sprint(w.sixteen(), " + ", w.pick("0", "0", "4"))
	size, whole := w.pick("3", "4", "8", "12", "12", "n"), func() string { return w.pick("*s", "*t", "u", "gs[0]") }
	switch w.IntN(7) {
	case 0:
		return fmt.Sprintf("memset(%s, %s, %s);", to, w.pick("0", "171", "x"), size)
	case 1:
		return fmt.Sprintf("memmove(%s, %s, %s);", to, from, size)
	case 2, 3:
		return fmt.Sprintf("{ unsigned char tmp[12]; memcpy(tmp, %s, %s);\n%smemcpy(%s, tmp, %[2]s); }", from, size, w.statements(depth, 1), to)
	case 4:
		return fmt.Sprintf("{ struct S tmp = %s;\n%s%s = tmp; }", whole(), w.statements(depth, 1), whole())
	case 5:
		return fmt.Sprintf("%s = turned(%s);", whole(), whole())
	}
	return w.pick(whole()+" = "+whole()+";", "*pair = u.pair;", "s->pair = *pair;", "memcpy(b, "+w.shared()+", 16);", "memcpy("+w.shared()+", r, 16);")
}

func (w *pointerWriter) call() string {
	if w.callees > 0 && w.loops < 2 && w.IntN(3) == 0 {
		return fmt.Sprintf("acc += f%d(x + i, n, %s, %s, %s, maybe, h, l, c, %s, t, pair, %s);",
			w.IntN(w.callees), w.shared(), w.shared(), w.pick("one", "&e", "a"), w.pick("s", "&u"), w.pick("r", "b"))
	}
	// The restrict of add holds for one call, so a later one may swap the roles.
	return w.pick("poke(i);", "note("+w.expression(0)+");", "bump("+w.four()+");", "bump(&e);",
		"add(r, "+w.shared()+");", "add("+w.shared()+", b);", "add(p + 2 * (i & 1), p + 2 * (~i & 1));")
}

func (w *pointerWriter) statement(depth int) string {
	switch choice := w.IntN(24); {
	case choice < 2 && depth > 0:
		return w.loop(depth - 1)
	case choice < 4 && depth > 0:
		return fmt.Sprintf("if %s {\n%s} else {\n%s}", w.condition(), w.statements(depth-1, 2), w.statements(depth-1, 1))
	case choice < 6 && depth > 0:
		return w.transfer(depth - 1)
	case choice == 6:
		return w.repoint()
	case choice == 7:
		return w.call()
	case choice == 8 && w.loops > 0:
		return fmt.Sprintf("if %s %s;", w.condition(), w.pick("break", "continue", "goto out"))
	case choice == 9:
		return w.pick("if (maybe) *maybe += acc;", "if "+w.condition()+" "+w.place()+" = acc;", "if "+w.condition()+" "+w.place()+"++;")
	case choice < 15:
		return fmt.Sprintf("acc = acc * 5 + %s;", w.expression(1))
	}
	// C forbids a plain assignment between objects that overlap in part, so the value passes through v.
	return fmt.Sprintf("{ unsigned v = %s; %s %s v; }", w.expression(1), w.place(), w.pick("=", "=", "+=", "^="))
}

func (w *pointerWriter) statements(depth, most int) string {
	var out strings.Builder
	for range 1 + w.IntN(most) {
		fmt.Fprintln(&out, w.statement(depth))
	}
	return out.String()
}

func pointerProgram(seed int) []byte {
	const functions, leaves = 20, 4
	w := &pointerWriter{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	out := bytes.NewBufferString(pointerPrelude)
	for f := range functions {
		w.places = nil
		for range 2 + w.IntN(4) {
			w.places = append(w.places, w.newPlace())
		}
		if f == leaves {
			w.callees = leaves
		}
		fmt.Fprintf(out, "%sunsigned f%d(PARAMS) {\n%s", w.pick("", "static ", "static __attribute__((always_inline)) "), f, pointerLocals)
		if w.IntN(2) == 0 {
			fmt.Fprintln(out, w.leak())
		}
		for range 1 + w.IntN(2) {
			fmt.Fprintf(out, "%s%s\n", w.statements(1, 3), w.loop(2))
		}
		fmt.Fprintf(out, "%sout: acc += %s;\ngp = outer; free(heap); return acc;\n}\n", w.statements(1, 3), w.expression(2))
	}
	out.WriteString("int main(void) {\n")
	for f := range functions {
		fmt.Fprintf(out, "try(\"f%d\", f%[1]d);\n", f)
	}
	out.WriteString("}\n")
	return out.Bytes()
}

func TestProgramsOfPointers(t *testing.T) {
	for seed := range programSeeds() {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			flags := []string{"-O2"}
			if seed%4 != 3 { // every fourth keeps the noalias scopes and the attributes that LLVM infers
				flags = append(flags, "-Xclang", "-disable-llvm-passes")
			}
			module := emitIR(t, pointerProgram(seed), flags...)
			want, _ := interpret(t, module, time.Minute)
			if !bytes.HasPrefix(want, []byte("checksum = ")) || !bytes.HasSuffix(want, []byte("\n")) {
				t.Fatalf("the program printed %s", want)
			}
			path := writeTemp(t, "program.ll", module)
			for _, list := range []string{"default<O2>", randomOrder(seed)} {
				module := transform(t, list, path)
				for then, module := range map[string][]byte{"": module, " and LLVM's -O2": afterLLVM(t, module)} {
					got, _ := interpret(t, module, time.Minute)
					if diff := cmp.Diff(string(want), string(got)); diff != "" {
						t.Errorf("after %s%s, -want +got:\n%s", list, then, diff)
					}
				}
			}
		})
	}
}
