package pass

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

var countedLoops = flag.Int("loops", testenv.Sample(60, 300), "how many seeded loops to interpret before and after the passes")

// A loopWriter writes a function with one counted loop. Its counter is narrow, so that it often wraps.
type loopWriter struct {
	*rand.Rand
	body strings.Builder
	n    int
}

func (w *loopWriter) oneOf(choices ...string) string { return choices[w.IntN(len(choices))] }

func (w *loopWriter) value(format string, args ...any) string {
	w.n++
	fmt.Fprintf(&w.body, "  %%v%d = %s\n", w.n, fmt.Sprintf(format, args...))
	return "%v" + strconv.Itoa(w.n)
}

func (w *loopWriter) flags() string { return w.oneOf("", "nsw", "nsw", "nsw", "nuw", "nuw nsw") }

// derive returns some arithmetic on the counter.
func (w *loopWriter) derive() string {
	x := w.oneOf("%i", "%i", "%i", "%next")
	for range w.IntN(3) * w.IntN(2) {
		x = w.value("%s %s i8 %s, %s", w.oneOf("add", "add", "sub", "mul", "shl"), w.flags(), x, w.oneOf("1", "1", "2", "-1", "3", "%k"))
	}
	return x
}

func (w *loopWriter) address(array, t string) string {
	index := w.value("%s i8 %s to i64", w.oneOf("sext", "sext", "zext"), w.derive())
	return w.value("getelementptr inbounds %s, ptr %s, i64 %s", t, array, index)
}

func (w *loopWriter) statement() {
	t, to, from := w.oneOf("i8", "i16"), w.oneOf("%a", "%b"), w.oneOf("%a", "%b")
	var x string
	switch w.IntN(4) {
	case 0:
		x = w.oneOf("0", "-1", "1")
	case 1, 2:
		x = w.value("load %s, ptr %s", t, w.address(from, t))
	default:
		x = w.value("add %s %s, 1", t, w.value("load %s, ptr %s", t, w.address(to, t)))
	}
	fmt.Fprintf(&w.body, "  store %s %s, ptr %s\n", t, x, w.address(to, t))
}

func countedLoop(seed int) []byte {
	w := &loopWriter{Rand: rand.New(rand.NewPCG(uint64(seed), 24))}
	for range w.IntN(3) {
		w.statement()
	}
	gain := w.oneOf("3", w.value("%s i8 %s to i16", w.oneOf("sext", "zext"), w.oneOf("%k", w.derive())))
	start, bound := w.oneOf("0", "1", "%s", "%s", "9", "120", "-3"), w.oneOf("%n", "%n", "%n", "0", "12", "127", "-1")
	step, preds := w.oneOf("1", "1", "1", "1", "2", "3", "4"), "ne ne slt slt slt ult ult sle ule sgt"
	if w.IntN(3) == 0 {
		step, preds = w.oneOf("-1", "-1", "-2", "-3", "%k"), "ne sgt sgt ugt sge uge slt"
	}
	pred := w.oneOf(strings.Fields(preds)...)
	test := func(x string) string {
		return fmt.Sprintf("%%more = icmp %s i8 %s, %s\n  br i1 %%more", pred, x, bound)
	}
	guard, top, bottom := "br label %head", test("%i")+", label %body, label %exit", "br label %head"
	sum := "%sum"
	if w.IntN(3) > 0 {
		top, bottom = "br label %body", test(w.oneOf("%next", "%next", "%next", "%i"))+", label %head, label %exit"
		sum = w.oneOf("%sum", "%total")
	}
	if w.IntN(2) == 0 {
		guard = fmt.Sprintf("%%enters = icmp %s i8 %s, %s\n  br i1 %%enters, label %%head, label %%skip", pred, start, bound)
	}
	return fmt.Appendf(nil, `target triple = "x86_64-pc-linux-gnu"
@first = global [1100 x i8] c"%[1]s", align 2
@second = global [1100 x i8] zeroinitializer, align 2
define i16 @f(i8 %%s, i8 %%n, i8 %%k) {
entry:
  %%a = getelementptr i8, ptr @first, i64 512
  %%b = getelementptr i8, ptr %[2]s
  %[3]s
head:
  %%i = phi i8 [ %[4]s, %%entry ], [ %%next, %%body ]
  %%sum = phi i16 [ 7, %%entry ], [ %%total, %%body ]
  %[5]s
body:
  %%next = add %[6]s i8 %%i, %[7]s
%[8]s  %%total = add i16 %%sum, %[9]s
  %[10]s
exit:
  %%last = zext i8 %%i to i16
  %%result = xor i16 %%last, %[11]s
  ret i16 %%result
skip:
  ret i16 0
}
`, strings.Repeat("abcdefghijk", 100), w.oneOf("@second, i64 512", "@second, i64 512", "@first, i64 514"), guard, start, top,
		w.flags(), step, &w.body, gain, bottom, sum)
}

func TestCountedLoopsRefine(t *testing.T) {
	lists := []string{"loop-deletion", "indvars", "loop-idiom", "loop-load-elim", "loop-unroll-full", "correlated-propagation", "default<O2>"}
	changed := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*countedLoops; seed++ {
		src := countedLoop(seed)
		path := writeTemp(t, "loop.ll", src)
		var changing []string
		for _, list := range lists {
			if !bytes.Equal(transform(t, list, path), src) {
				changing = append(changing, list)
				changed[list]++
			}
		}
		if refinesAfterEach(t, path, src, changing, 20_000); t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, src[bytes.Index(src, []byte("define")):])
		}
	}
	if t.Log(changed); len(changed) < len(lists)-1 { // few loops load just what the iteration before has stored
		t.Error("some passes have changed no loop")
	}
}
