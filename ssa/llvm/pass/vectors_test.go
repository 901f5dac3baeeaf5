package pass

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
)

var vectorLoops = flag.Int("vectors", testenv.Sample(200, 1500), "how many seeded loops to interpret before and after loop-vectorize")

var laneBytes = map[string]int64{"i8": 1, "i16": 2, "i32": 4, "i64": 8, "float": 4, "double": 8}

// A vectorWriter writes a loop over three arrays, and calls of it on variables that end just where its accesses do.
type vectorWriter struct {
	loopWriter
	typ       string // that it computes in
	counter   string // the type
	step      int64
	isAligned bool
	arrays    [3]array
	values    []string
	block     string
}

// An array is touched at stride*i + offset, for each of its offsets.
type array struct {
	typ     string
	stride  int64
	offsets []int64
}

func isFloat(t string) bool { return t[0] != 'i' }

func (w *vectorWriter) convert(x, from, to string) string {
	op := "trunc"
	switch isWider := laneBytes[to] > laneBytes[from]; {
	case from == to:
		return x
	case isFloat(from) && isWider:
		op = "fpext"
	case isFloat(from):
		op = "fptrunc"
	case isFloat(to):
		op = w.oneOf("sitofp", "uitofp")
	case isWider:
		op = w.oneOf("sext", "zext")
	}
	return w.value("%s %s %s to %s", op, from, x, to)
}

// place returns the type and the address of an element, as a load or a store ends.
func (w *vectorWriter) place(which int) (typ, address string) {
	a, offset, align := &w.arrays[which], int64(0), int64(1)
	if w.IntN(3) == 0 {
		offset = w.Int64N(19) - 9
	}
	if a.offsets = append(a.offsets, offset); w.isAligned {
		align = laneBytes[a.typ]
	}
	if which == 2 { // it has a pointer for a counter
		return a.typ, fmt.Sprintf("ptr %s, align %d", w.value("getelementptr %s, ptr %%p, i64 %d", a.typ, offset), align)
	}
	index := w.value("add i64 %s, %d", w.value("mul i64 %%index, %d", a.stride), offset)
	return a.typ, fmt.Sprintf("ptr %s, align %d", w.value("getelementptr %s, ptr %%a%d, i64 %s", a.typ, which, index), align)
}

func (w *vectorWriter) load() {
	t, address := w.place(w.IntN(3))
	w.values = append(w.values, w.convert(w.value("load %s, %s", t, address), t, w.typ))
}

func (w *vectorWriter) store(x, t, address string) {
	x = w.convert(x, w.typ, t)
	fmt.Fprintf(&w.body, "  store %s %s, %s\n", t, x, address)
}

func (w *vectorWriter) any() string { return w.values[len(w.values)-1-w.IntN(min(len(w.values), 5))] }

func (w *vectorWriter) test(x, y string) string {
	if isFloat(w.typ) {
		return w.value("fcmp %s %s %s, %s", w.oneOf("olt", "uge", "ogt"), w.typ, x, y)
	}
	return w.value("icmp %s %s %s, %s", w.oneOf("slt", "sge", "ult", "ugt", "eq"), w.typ, x, y)
}

func (w *vectorWriter) compute() string {
	t, x, y := w.typ, w.any(), w.any()
	switch n := w.IntN(8); {
	case n == 0:
		return w.value("select i1 %s, %s %s, %[2]s %[4]s", w.test(w.any(), y), t, x, y)
	case isFloat(t):
		return w.value("%s %s %s, %s", w.oneOf("fadd", "fsub", "fmul"), t, x, y)
	case n == 1:
		return w.value("%s %s %s, %d", w.oneOf("shl", "lshr", "ashr"), t, x, w.Int64N(8*laneBytes[t]))
	case n == 2:
		return w.value("%s %s %s, %d", w.oneOf("and", "add", "sdiv", "urem"), t, x, 1+w.IntN(127))
	case n == 3:
		return w.value("call %s @llvm.%s.%[1]s(%[1]s %[3]s, %[1]s %[4]s)", t, w.oneOf("smin", "umax", "sadd.sat"), x, y)
	}
	return w.value("%s %s %s, %s", w.oneOf("add", "sub", "mul", "xor", "or"), t, x, y)
}

// branch gives a value that one of three ways computes. The second test is of what is poison unless the first held.
func (w *vectorWriter) branch() {
	x, y, n := w.any(), w.any(), w.n
	stores, t, address := w.IntN(2) == 0, "", ""
	if stores {
		t, address = w.place(w.IntN(3))
	}
	first, inner := w.test(x, y), x
	if !isFloat(w.typ) {
		first = w.value("icmp uge %s %s, %s", w.typ, x, y)
	}
	fmt.Fprintf(&w.body, "  br i1 %s, label %%test%d, label %%no%[2]d\ntest%[2]d:\n", first, n)
	if !isFloat(w.typ) {
		inner = w.value("sub nuw %s %s, %s", w.typ, x, y)
	}
	second := w.test(inner, w.any())
	fmt.Fprintf(&w.body, "  br i1 %s, label %%yes%d, label %%no%[2]d\n", second, n)
	var inputs []string
	for _, name := range []string{"yes", "no"} {
		fmt.Fprintf(&w.body, "%s%d:\n", name, n)
		x := w.compute()
		if inputs = append(inputs, fmt.Sprintf("[ %s, %%%s%d ]", x, name, n)); stores && w.IntN(16) > 0 {
			w.store(x, t, address)
		}
		fmt.Fprintf(&w.body, "  br label %%join%d\n", n)
	}
	w.block = fmt.Sprint("join", n)
	fmt.Fprintf(&w.body, "%s:\n", w.block)
	w.values = append(w.values, w.value("phi %s %s", w.typ, strings.Join(inputs, ", ")))
}

// gather returns the total after one more iteration.
func (w *vectorWriter) gather() (total string) {
	switch t, x := w.typ, w.any(); {
	case isFloat(t) && w.IntN(4) == 0: // this must stay scalar
		return w.value("fadd %s %%total, %s", t, x)
	case isFloat(t):
		return x
	case w.IntN(3) == 0:
		total = w.value("select i1 %s, %s %s, %[2]s %%total", w.test("%total", x), t, x)
	default:
		total = w.value("%s %s %%total, %s", w.oneOf("add", "add", "sub", "mul", "and", "or", "xor"), t, x)
	}
	if w.IntN(4) == 0 {
		total = w.value("select i1 %s, %s %s, %[2]s %%total", w.test(w.any(), w.any()), w.typ, total)
	}
	return total
}

func vectorLoop(seed int) []byte {
	w := &vectorWriter{loopWriter: loopWriter{Rand: rand.New(rand.NewPCG(uint64(seed), 25))}, block: "loop"}
	types := []string{"i8", "i16", "i32", "i32", "i64"}
	if w.IntN(4) == 0 {
		types = []string{"float", "double"}
	}
	w.typ, w.counter, w.isAligned = w.oneOf(types...), w.oneOf("i8", "i16", "i32", "i64"), w.IntN(2) == 0
	w.step = []int64{1, 1, 1, -1}[w.IntN(4)]
	for i := range w.arrays {
		w.arrays[i] = array{typ: w.oneOf(w.typ, w.typ, w.oneOf(types...)), stride: []int64{-1, 0, 2, 1}[min(w.IntN(16), 3)]}
	}
	w.values = []string{"%k", w.oneOf("%k", "%k", "%before"), w.oneOf("%k", w.convert("%i", w.counter, w.typ))}
	w.load()
	carried := w.values[len(w.values)-1]
	for range 1 + w.IntN(6) {
		switch w.IntN(8) {
		case 0, 1:
			w.load()
		case 2:
			w.branch()
		case 3:
			t, address := w.place(w.IntN(3))
			w.store(w.any(), t, address)
		default:
			w.values = append(w.values, w.compute())
		}
	}
	if w.IntN(4) > 0 {
		t, address := w.place(w.IntN(3))
		w.store(w.any(), t, address)
	}
	total, sign := w.gather(), w.oneOf("s", "s", "u")
	if w.step < 0 {
		sign = "s"
	}
	extension, order := map[string]string{"s": "sext", "u": "zext"}[sign], map[int64]string{1: "lt", -1: "gt"}[w.step]
	if w.counter == "i64" {
		extension = "bitcast"
	}
	triple, size := w.oneOf("x86_64-pc-linux-gnu", "x86_64-pc-linux-gnu", "aarch64_be-linux-gnu", "wasm32-unknown-wasi"), "i64"
	if strings.HasPrefix(triple, "wasm32") {
		size = "i32"
	}
	var src, main bytes.Buffer
	fmt.Fprintf(&src, `target triple = "%[1]s"
define internal %[2]s @loop(ptr %%a0, ptr %%a1, ptr %%a2, %[3]s %%start, %[3]s %%end, %[2]s %%k) noinline "target-features"="%[4]s" {
entry:
  br label %%loop
loop:
  %%i = phi %[3]s [ %%start, %%entry ], [ %%next, %%%[5]s ]
  %%p = phi ptr [ %%a2, %%entry ], [ %%q, %%%[5]s ]
  %%total = phi %[2]s [ %%k, %%entry ], [ %[6]s, %%%[5]s ]
  %%before = phi %[2]s [ %%k, %%entry ], [ %[7]s, %%%[5]s ]
  %%index = %[8]s %[3]s %%i to i64
%[9]s  %%q = getelementptr %[10]s, ptr %%p, i64 %[11]d
  %%next = add n%[12]sw %[3]s %%i, %[13]d
  %%more = icmp %[14]s %[3]s %%next, %%end
  br i1 %%more, label %%loop, label %%exit, !llvm.loop !0
exit:
  ret %[2]s %[15]s
}
!0 = distinct !{!0, !1, !2}
!1 = !{!"llvm.loop.vectorize.width", i32 %[16]s}
!2 = !{!"llvm.loop.interleave.count", i32 %[17]s}
`, triple, w.typ, w.counter,
		w.oneOf("+simd128", "+simd128,+avx2"), w.block, total, carried, extension, &w.body, w.arrays[2].typ, w.arrays[2].stride*w.step,
		sign, w.step, w.oneOf("ne", sign+order), w.oneOf(total, total, total, total, w.any()), w.oneOf("0", "2", "2", "4", "4", "8"), w.oneOf("0", "0", "1", "2", "3"))
	for _, name := range []string{"smin", "umax", "sadd.sat"} {
		if !isFloat(w.typ) {
			fmt.Fprintf(&src, "declare %s @llvm.%s.%[1]s(%[1]s, %[1]s) nounwind willreturn memory(none)\n", w.typ, name)
		}
	}
	for i, trips := range []int64{1 + int64(seed%20), 1 + w.Int64N(40), 16 + w.Int64N(84)} {
		w.call(&src, &main, i, trips, sign == "s")
	}
	return fmt.Appendf(src.Bytes(), `@result = global %[1]s zeroinitializer
declare %[2]s @write(i32, ptr, %[2]s)
define void @show(ptr %%p, %[2]s %%n) {
  call %[2]s @write(i32 1, ptr %%p, %[2]s %%n)
  ret void
}
define i32 @main() {
%[3]s  ret i32 0
}
`, w.typ, size, strings.ReplaceAll(main.String(), "SIZE", size))
}

// call runs the loop and shows the outcome, with a counter that may end at its limit, and arrays that may overlap.
func (w *vectorWriter) call(src, main *bytes.Buffer, n int, trips int64, isSigned bool) {
	width := 8 * laneBytes[w.counter]
	end := int64(math.MaxInt64) >> (64 - width)
	switch {
	case w.IntN(2) == 0:
		end = w.step * trips
	case w.step < 0:
		end = ^end
	case !isSigned:
		end = 2*end + 1
	}
	start := end - w.step*trips

	// An array has a variable of its own, or lies some bytes from the first element of the array before it.
	var home, at, low, high [3]int64
	for i, a := range w.arrays {
		size := laneBytes[a.typ]
		if home[i] = int64(i); i > 0 && w.IntN(3) == 0 && (!w.isAligned || a.typ == w.arrays[i-1].typ) {
			if home[i], at[i] = home[i-1], at[i-1]+size*(w.Int64N(21)-10); !w.isAligned {
				at[i] += w.Int64N(size)
			}
		}
		for _, offset := range a.offsets {
			for _, element := range []int64{offset, offset + a.stride*w.step*(trips-1)} {
				h, first := home[i], at[i]+element*size
				if low[h] == high[h] {
					low[h], high[h] = first, first
				}
				low[h], high[h] = min(low[h], first), max(high[h], first+size)
			}
		}
	}
	var pointers []string
	shows := fmt.Sprintf("  call void @show(ptr @result, SIZE %d)\n", laneBytes[w.typ])
	for i, a := range w.arrays {
		data := make([]string, high[i]-low[i])
		for j := range data {
			data[j] = w.oneOf(`\3E`, `\3F`, `\40`, `\41`, `\BF`, `\C0`, `\C1`) // no float is then far from 1
		}
		fmt.Fprintf(src, "@m%d.%d = global [%d x i8] c\"%s\", align 8\n", n, i, len(data), strings.Join(data, ""))
		shows += fmt.Sprintf("  call void @show(ptr @m%d.%d, SIZE %d)\n", n, i, len(data))
		offset := at[i] - low[home[i]]
		if i < 2 {
			offset -= start * a.stride * laneBytes[a.typ]
		}
		pointers = append(pointers, fmt.Sprintf("ptr getelementptr (i8, ptr @m%d.%d, i64 %d)", n, home[i], offset))
	}
	k := fmt.Sprint(w.IntN(100))
	if isFloat(w.typ) {
		k += ".5"
	}
	signed := func(x int64) int64 { return x << (64 - width) >> (64 - width) }
	fmt.Fprintf(main, "  %%x%[2]d = call %[1]s @loop(%[3]s, %[4]s %[5]d, %[4]s %[6]d, %[1]s %[7]s)\n  store %[1]s %%x%[2]d, ptr @result\n%[8]s",
		w.typ, n, strings.Join(pointers, ", "), w.counter, signed(start), signed(end), k, shows)
}

// Each of these loops is defined, so no run may prove nothing.
func TestVectorisedLoopsRefine(t *testing.T) {
	t.Parallel()
	vectorised := 0
	for seed := *firstSeed; seed < *firstSeed+*vectorLoops; seed++ {
		src := vectorLoop(seed)
		check := func(err error) {
			if t.Helper(); err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, src)
			}
		}
		input, err := llvm.Parse("loop.ll", src)
		check(err)
		reference, err := interp.Record(t.Context(), input, interp.Options{})
		check(err)
		for _, list := range []string{"loop-vectorize,verify", "default<O2>,verify"}[:1+seed%2] {
			p, err := Parse(list)
			check(err)
			m, _ := llvm.Open("loop.ll", src)
			check(p.RunModule(m))
			check(reference.Check(t.Context(), m))
			if strings.HasPrefix(list, "loop") && slices.ContainsFunc(slices.Collect(m.Lookup("loop").Func().Instrs()), isVector) {
				vectorised++
			}
		}
	}
	if t.Logf("%d of %d were vectorised", vectorised, *vectorLoops); 2*vectorised <= *vectorLoops {
		t.Error("that is too few")
	}
}

func isVector(v *llvm.Value) bool { return v.Type().Kind() == llvm.VectorKind }

func TestVectorWidthFollowsTheTargetAndHints(t *testing.T) {
	for _, c := range []struct{ triple, attrs, hint, want string }{
		{"x86_64-pc-linux-gnu", "", "", "with 4 lanes and 4 vectors"},
		{"x86_64-pc-linux-gnu", `"target-features"="+avx2"`, "", "with 8 lanes"},
		{"x86_64-pc-linux-gnu", `"target-features"="+avx2" "prefer-vector-width"="128"`, "", "with 4 lanes"},
		{"aarch64-linux-gnu", "", "", "with 4 lanes"},
		{"wasm32-unknown-wasi", `"target-features"="+simd128"`, "", "with 4 lanes"},
		{"wasm32-unknown-wasi", "", "", "no vector registers"},
		{"riscv64-linux-gnu", "", `!"llvm.loop.vectorize.enable", i1 true`, "no vector registers"},
		{"x86_64-pc-linux-gnu", `"target-features"="-sse"`, "", "no vector registers"},
		{"x86_64-pc-linux-gnu", "noimplicitfloat", "", "no vector registers"},
		{"x86_64-pc-linux-gnu", "optsize", "", "is to be small"},
		{"x86_64-pc-linux-gnu", "optsize", `!"llvm.loop.vectorize.enable", i1 true`, "with 4 lanes"},
		{"x86_64-pc-linux-gnu", "", `!"llvm.loop.vectorize.enable", i1 false`, "a hint forbids"},
		{"x86_64-pc-linux-gnu", "", `!"llvm.loop.vectorize.width", i32 1`, "a hint forbids"},
		{"x86_64-pc-linux-gnu", "", `!"llvm.loop.disable_nonforced"`, "a hint forbids"},
		{"x86_64-pc-linux-gnu", "", `!"llvm.loop.vectorize.width", i32 16`, "with 16 lanes"},
		{"x86_64-pc-linux-gnu", "", `!"llvm.loop.interleave.count", i32 2`, "and 2 vectors"},
	} {
		m, err := llvm.Open("loop.ll", fmt.Appendf(nil, `target triple = "%s"
define void @f(ptr %%a, i32 %%n) %s {
entry:
  br label %%loop
loop:
  %%i = phi i32 [ 0, %%entry ], [ %%next, %%loop ]
  %%p = getelementptr i32, ptr %%a, i32 %%i
  store i32 %%i, ptr %%p
  %%next = add nsw i32 %%i, 1
  %%more = icmp slt i32 %%next, %%n
  br i1 %%more, label %%loop, label %%exit, !llvm.loop !0
exit:
  ret void
}
!0 = distinct !{!0, !1}
!1 = !{%s}
`, c.triple, c.attrs, c.hint))
		if err != nil {
			t.Fatal(err)
		}
		p, _ := Parse("loop-vectorize,verify,loop-vectorize")
		p.RemarksOf, p.MissedRemarksOf = regexp.MustCompile("vector"), regexp.MustCompile("vector")
		if err := p.RunModule(m); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(p.Remarks()); !strings.Contains(got, c.want) || strings.Count(got, "is vectorised") > 1 {
			t.Errorf("%v: %s", c, got)
		}
	}
}
