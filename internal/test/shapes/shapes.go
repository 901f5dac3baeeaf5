// Package shapes writes LLVM modules on which a naive pass takes quadratic time.
package shapes

import (
	"bytes"
	"math"
	"strconv"
	"strings"
)

// A Shape is a family of modules whose size grows in proportion to n.
type Shape struct {
	Name   string
	Passes string // those that it could make quadratic
	body   func(w *writer, n int)
}

// Module returns the shape at size n.
func (s Shape) Module(n int) []byte {
	w := &writer{n: n}
	w.line("declare void @use(i32)\ndeclare i1 @ask(i32)\ndeclare i32 @get(i32)\ndefine i32 @f(i32 %x, ptr %q) !dbg !3 {\nentry:")
	s.body(w, n)
	w.line(`}
!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2}
!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, emissionKind: FullDebug)
!1 = !DIFile(filename: "shape.c", directory: "/")
!2 = !{i32 2, !"Debug Info Version", i32 3}
!3 = distinct !DISubprogram(name: "f", file: !1, type: !DISubroutineType(types: !{null}), unit: !0, spFlags: DISPFlagDefinition)
!4 = !DILocalVariable(name: "v", scope: !3, file: !1, type: !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed))
!5 = !DILocation(line: 1, scope: !3)
!6 = distinct !{!6}`)
	w.WriteString(w.intrinsics)
	return w.Bytes()
}

// A writer fills in templates: {n} is the size, {i} the step, and {i+1} and {i-1} its neighbours.
type writer struct {
	bytes.Buffer
	intrinsics string // the declarations that end the module
	n          int
}

func (w *writer) at(i int, template string) {
	for {
		before, rest, found := strings.Cut(template, "{")
		w.WriteString(before)
		if !found {
			w.WriteByte('\n')
			return
		}
		name, after, _ := strings.Cut(rest, "}")
		template = after
		switch name {
		case "i":
			w.WriteString(strconv.Itoa(i))
		case "i+1":
			w.WriteString(strconv.Itoa(i + 1))
		case "i-1":
			w.WriteString(strconv.Itoa(i - 1))
		case "n":
			w.WriteString(strconv.Itoa(w.n))
		default:
			w.WriteByte('{')
			template = rest
		}
	}
}

func (w *writer) line(template string) { w.at(0, template) }

func (w *writer) up(template string) {
	for i := range w.n {
		w.at(i, template)
	}
}

func (w *writer) down(template string) {
	for i := w.n - 1; i >= 0; i-- {
		w.at(i, template)
	}
}

// define ends the function that is being written, and starts another.
func (w *writer) define(i int, header string) { w.at(i, "}\ndefine "+header+" {") }

// cases ends a block with a switch to the blocks of a prefix.
func (w *writer) cases(head, prefix string) {
	w.line(head + " [")
	w.up("i32 {i}, label %" + prefix + "{i}")
	w.line("]")
}

const dbgValue = "#dbg_value(i32 %x, !4, !DIExpression(), !5)"

const memcpy = "declare void @llvm.memcpy.p0.p0.i32(ptr, ptr, i32, i1)\n"

// All lists the shapes.
var All = []Shape{
	// Nested joins with a phi each, as clang writes a chain of else-ifs.
	{"else_if", "simplifycfg", func(w *writer, n int) {
		w.line("br label %s0")
		w.up("s{i}: %c{i} = call i1 @ask(i32 {i}) br i1 %c{i}, label %t{i}, label %s{i+1}\nt{i}: %v{i} = call i32 @get(i32 {i}) br label %j{i}")
		w.at(n, "s{n}: br label %j{n}\nj{n}: %p{n} = call i32 @get(i32 -1) br label %j{i-1}")
		w.down("j{i}: %p{i} = phi i32 [%v{i}, %t{i}], [%p{i+1}, %j{i+1}] br label %j{i-1}")
		w.line("j-1: ret i32 %p0")
	}},
	// An empty block with n predecessors before n phis. It should stay.
	{"empty_join", "simplifycfg", func(w *writer, n int) {
		w.cases("switch i32 %x, label %other", "b")
		w.line("other: call void @use(i32 0) br label %join")
		w.up("b{i}: call void @use(i32 {i}) br label %empty")
		w.line("empty: br label %join\njoin:")
		w.up("%p{i} = phi i32 [{i}, %empty], [%x, %other]")
		w.up("call void @use(i32 %p{i})")
		w.line("ret i32 0")
	}},
	// One loop with n counters, each of which is extended to an index.
	{"many_counters", "indvars", func(w *writer, n int) {
		w.line("br label %before\nbefore: br label %loop\nloop:")
		w.up("%i{i} = phi i32 [{i}, %before], [%next{i}, %loop]")
		w.up("%next{i} = add nsw i32 %i{i}, 1 %wide{i} = sext i32 %i{i} to i64\n%at{i} = getelementptr i8, ptr %q, i64 %wide{i} store i8 0, ptr %at{i}")
		w.line("%more = icmp slt i32 %next0, %x br i1 %more, label %loop, label %done\ndone: ret i32 0")
	}},
	// n early returns of one constant.
	{"checks", "sccp", func(w *writer, n int) {
		w.line("br label %s0")
		w.up("s{i}: %c{i} = call i1 @ask(i32 {i}) br i1 %c{i}, label %fail, label %s{i+1}")
		w.line("s{n}: br label %fail\nfail: %r = phi i32")
		w.up("[-1, %s{i}],")
		w.line("[0, %s{n}] ret i32 %r")
	}},
	// Dead branches inside an endless loop.
	{"forever", "adce", func(w *writer, n int) {
		w.line("br label %s0")
		w.up("s{i}: call void @use(i32 {i}) %c{i} = icmp eq i32 %x, {i} br i1 %c{i}, label %a{i}, label %b{i}\na{i}: br label %s{i+1}\nb{i}: br label %s{i+1}")
		w.line("s{n}: br label %s0")
	}},
	// n edges to one exit go, one after the other.
	{"dead_ladder", "adce", func(w *writer, n int) {
		w.line("br label %s0")
		w.up("s{i}: %c{i} = icmp ne i32 %x, {i} br i1 %c{i}, label %s{i+1}, label %out")
		w.line("s{n}: br label %out\nout: ret i32 0")
	}},
	// n invariant loads in a loop with n exits.
	{"loads_and_exits", "licm", func(w *writer, n int) {
		w.line("br label %h\nh: br label %b\nb:")
		w.up("%g{i} = getelementptr i32, ptr %q, i32 {i} %v{i} = load i32, ptr %g{i}")
		w.line("br label %s0")
		w.up("s{i}: %c{i} = icmp eq i32 %v{i}, 0 br i1 %c{i}, label %out, label %s{i+1}")
		w.line("s{n}: br label %h\nout: ret i32 0")
	}},
	// Each of n exits uses one value, so n phis are enough.
	{"value_per_exit", "lcssa", func(w *writer, n int) {
		w.line("br label %s0")
		w.up("s{i}: %v{i} = call i32 @get(i32 {i}) %c{i} = icmp slt i32 %v{i}, 0 br i1 %c{i}, label %e{i}, label %s{i+1}\ne{i}: ret i32 %v{i}")
		w.line("s{n}: br label %s0")
	}},
	// n constant states meet at one switch.
	{"dispatch", "jump-threading", func(w *writer, n int) {
		w.cases("switch i32 %x, label %out", "a")
		w.up("a{i}: call void @use(i32 {i}) br label %m")
		w.line("m: %s = phi i32 [0, %a0]")
		for i := 1; i < n; i++ {
			w.at(i, ", [{i}, %a{i}]")
		}
		w.cases("switch i32 %s, label %out", "t")
		w.up("t{i}: call void @use(i32 %s) br label %out")
		w.line("out: ret i32 0")
	}},
	// n variables live from top to bottom, with one phi each.
	{"long_lived", "mem2reg", func(w *writer, n int) {
		w.up("%a{i} = alloca i32 store i32 0, ptr %a{i}")
		w.line("br label %s0")
		w.up("s{i}: %c{i} = call i1 @ask(i32 {i}) br i1 %c{i}, label %g{i}, label %s{i+1}\ng{i}: store i32 1, ptr %a{i} br label %s{i+1}")
		w.line("s{n}:")
		w.up("%l{i} = load i32, ptr %a{i} call void @use(i32 %l{i})")
		w.line("ret i32 0")
	}},
	// n nested loops, each with an invariant and a load, and a value that leaves them all.
	{"nest", "loop-simplify,lcssa,licm", func(w *writer, n int) {
		w.line("br label %h0")
		w.up("h{i}: %k{i} = mul i32 %x, {i} %v{i} = load i32, ptr %q %s{i} = add i32 %k{i}, %v{i} call void @use(i32 %s{i}) br label %h{i+1}")
		w.at(n, "h{n}: %deep = call i32 @get(i32 0) br label %l{i-1}")
		w.down("l{i}: %c{i} = call i1 @ask(i32 {i}) br i1 %c{i}, label %h{i}, label %l{i-1}")
		w.line("l-1: ret i32 %deep")
	}},
	// A switch with a loop hint, whose n cases are all back edges.
	{"hinted_switch", "break-crit-edges", func(w *writer, n int) {
		w.line("br label %h\nh: %s = call i32 @get(i32 0) switch i32 %s, label %out [")
		w.up("i32 {i}, label %h")
		w.line("], !llvm.loop !6\nout: ret i32 0")
	}},
	// A switch with branch weights, whose n empty cases all end up at its default.
	{"weighted_cases", "simplifycfg", func(w *writer, n int) {
		w.cases("switch i32 %x, label %out", "a")
		w.line(`, !prof !{!"branch_weights", i32 1`)
		w.up(", i32 {i}")
		w.line("}")
		w.up("a{i}: br label %out")
		w.line("out: ret i32 0")
	}},
	// A chain of n trivial phis, each with a use, listed in both directions.
	{"phi_chain", "simplifycfg", func(w *writer, n int) {
		w.line("%p0 = call i32 @get(i32 0) br label %s0\ns{n}: ret i32 %p{n}")
		w.down("j{i}: %p{i+1} = phi i32 [%p{i}, %s{i}], [%p{i}, %t{i}] call void @use(i32 %p{i+1}) br label %s{i+1}")
		w.down("s{i}: %c{i} = call i1 @ask(i32 {i}) br i1 %c{i}, label %t{i}, label %j{i}\nt{i}: call void @use(i32 {i}) br label %j{i}")
	}},
	// n constant branches listed from the bottom up, so that blocks can merge in that order.
	{"merge_upward", "simplifycfg", func(w *writer, n int) {
		w.line("br label %s0\ns{n}: ret i32 0")
		w.down("s{i}: call void @use(i32 {i}) br i1 true, label %s{i+1}, label %t{i}\nt{i}: ret i32 {i}")
	}},
	// n nested empty joins, each of which gives a variable a value.
	{"debug_joins", "simplifycfg", func(w *writer, n int) {
		w.line("br label %s0")
		w.up("s{i}: %c{i} = call i1 @ask(i32 {i}) br i1 %c{i}, label %s{i+1}, label %j{i}")
		w.at(n, "s{n}: br label %j{i-1}")
		w.down("j{i}: " + dbgValue + " br label %j{i-1}")
		w.line("j-1: ret i32 0")
	}},
	// n slots, each of which holds the address of the next.
	{"slot_chain", "mem2reg", func(w *writer, n int) {
		w.line("%a{n} = alloca ptr")
		w.down("%a{i} = alloca ptr store ptr %a{i+1}, ptr %a{i}")
		w.line("ret i32 0")
	}},
	// n declared variables meet at one join.
	{"declared", "mem2reg", func(w *writer, n int) {
		w.up("%a{i} = alloca i32 #dbg_declare(ptr %a{i}, !4, !DIExpression(), !5) store i32 0, ptr %a{i}")
		w.line("%c = call i1 @ask(i32 0) br i1 %c, label %set, label %join\nset:")
		w.up("store i32 %x, ptr %a{i}")
		w.line("br label %join\njoin:")
		w.up("%l{i} = load i32, ptr %a{i} call void @use(i32 %l{i})")
		w.line("ret i32 0")
	}},
	// √n phis with √n entries each, whose edges all go.
	{"square_phis", "sccp", func(w *writer, n int) {
		w.n = int(math.Sqrt(float64(16 * n)))
		w.line("br label %s0")
		w.up("s{i}: br i1 false, label %join, label %s{i+1}")
		w.line("s{n}: br label %join\njoin:")
		for i := range w.n {
			w.at(i, "%p{i} = phi i32")
			w.up("[{i}, %s{i}],")
			w.line("[%x, %s{n}]")
		}
		w.up("call void @use(i32 %p{i})")
		w.line("ret i32 0")
	}},
	// A struct of n fields, each stored and then loaded.
	{"wide_struct", "sroa", func(w *writer, n int) {
		w.line("%a = alloca {i32" + strings.Repeat(", i32", n-1) + "}")
		w.up("%g{i} = getelementptr i32, ptr %a, i32 {i} store i32 %x, ptr %g{i} %l{i} = load i32, ptr %g{i} call void @use(i32 %l{i})")
		w.line("ret i32 0")
	}},
	// n stores followed by n loads, each of which straddles two of the stores.
	{"stores_then_loads", "sroa,instcombine", func(w *writer, n int) {
		w.at(n, "%a = alloca [{i+1} x i32]")
		w.up("%g{i} = getelementptr i32, ptr %a, i32 {i} %v{i} = call i32 @get(i32 {i}) store i32 %v{i}, ptr %g{i}")
		w.up("%h{i} = getelementptr i8, ptr %g{i}, i32 2 %l{i} = load i32, ptr %h{i}, align 2 call void @use(i32 %l{i})")
		w.line("ret i32 0")
	}},
	// n fields are copied through n slots.
	{"copy_chain", "sroa", func(w *writer, n int) {
		w.intrinsics = memcpy
		w.line("%a{n} = alloca [{n} x i8]")
		w.down("%a{i} = alloca [{n} x i8]")
		w.up("%g{i} = getelementptr i8, ptr %a0, i32 {i} store i8 1, ptr %g{i}")
		w.up("call void @llvm.memcpy.p0.p0.i32(ptr %a{i+1}, ptr %a{i}, i32 {n}, i1 false)")
		w.line("call void @llvm.memcpy.p0.p0.i32(ptr %q, ptr %a{n}, i32 {n}, i1 false) ret i32 0")
	}},
	// A slot with n lifetime markers falls into n parts that stay in memory.
	{"marked_parts", "sroa", func(w *writer, n int) {
		w.intrinsics = memcpy + "declare void @llvm.lifetime.start.p0(ptr)\n"
		w.line("%a = alloca [{n} x i64]")
		w.up("call void @llvm.lifetime.start.p0(ptr %a)")
		w.at(8*n, "call void @llvm.memcpy.p0.p0.i32(ptr %a, ptr %q, i32 {i}, i1 false)")
		w.up("%g{i} = getelementptr i64, ptr %a, i32 {i} %v{i} = call i32 @get(i32 {i}) store i32 %v{i}, ptr %g{i}")
		w.at(8*n, "call void @llvm.memcpy.p0.p0.i32(ptr %q, ptr %a, i32 {i}, i1 false) ret i32 0")
	}},
	// Each of n cases has an unreachable of its own.
	{"unreachable_cases", "simplifycfg", func(w *writer, n int) {
		w.cases("switch i32 %x, label %out", "u")
		w.up("u{i}: unreachable")
		w.line("out: ret i32 0")
	}},
	// A chain of n hints, each with a use, listed from the bottom up.
	{"expect_chain", "lower-expect", func(w *writer, n int) {
		w.intrinsics = "declare i32 @llvm.expect.i32(i32, i32)\n"
		w.line("%v0 = call i32 @get(i32 0) br label %s0\ns{n}: ret i32 0")
		w.down("s{i}: %v{i+1} = call i32 @llvm.expect.i32(i32 %v{i}, i32 1) call void @use(i32 %v{i+1}) br label %s{i+1}")
	}},
	// One block with n calls, each of which splits it.
	{"call_sites", "inline", func(w *writer, n int) {
		w.line("%v0 = call i32 @get(i32 %x) ret i32 %v0")
		w.define(0, "i32 @caller(i32 %result0)")
		w.up("%result{i+1} = call i32 @callee(i32 %result{i}) call void @use(i32 %result{i+1})")
		w.line("ret i32 %result{n}")
		w.define(0, "i32 @callee(i32 %x) alwaysinline")
		w.line("%c = icmp eq i32 %x, 0 br i1 %c, label %a, label %b\na: ret i32 1\nb: ret i32 %x")
	}},
	// n invokes share a pad with a phi, and their callee resumes.
	{"shared_pad", "inline", func(w *writer, n int) {
		w.line("ret i32 0")
		w.define(0, "i32 @caller() personality ptr @get")
		w.line("br label %step0")
		w.up("step{i}: call void @use(i32 {i}) invoke void @callee(i32 {i}) to label %step{i+1} unwind label %pad")
		w.line("step{n}: ret i32 0\npad: %p = phi i32 [0, %step0]")
		for i := 1; i < n; i++ {
			w.at(i, ", [{i}, %step{i}]")
		}
		w.line("%e = landingpad i32 cleanup ret i32 %p")
		w.define(0, "void @callee(i32 %x) alwaysinline personality ptr @get")
		w.line("invoke void @use(i32 %x) to label %a unwind label %b\na: ret void\nb: %e = landingpad i32 cleanup resume i32 %e")
	}},
	// n cleanups that do nothing share one resume, whose idom moves down as each goes.
	{"shared_resume", "simplifycfg", func(w *writer, n int) {
		w.line("ret i32 0")
		w.define(0, "i32 @caller() personality ptr @get")
		w.line("br label %s0")
		w.up("s{i}: invoke void @use(i32 {i}) to label %s{i+1} unwind label %p{i}\np{i}: %e{i} = landingpad i32 cleanup br label %out")
		w.line("s{n}: ret i32 0\nout: %e = phi i32 [%e0, %p0]")
		for i := 1; i < n; i++ {
			w.at(i, ", [%e{i}, %p{i}]")
		}
		w.line("resume i32 %e")
	}},
	// Each of n functions calls the next.
	{"call_chain", "inline,function-attrs,globaldce", func(w *writer, n int) {
		w.line("%r = call i32 @link0(i32 %x) ret i32 %r")
		links(w, n)
		w.define(n, "internal i32 @link{i}(i32 %x)")
		w.line("ret i32 %x")
	}},
	// The same, but the last calls the first.
	{"call_cycle", "inline,function-attrs,globaldce", func(w *writer, n int) {
		w.line("%r = call i32 @link0(i32 %x) ret i32 %r")
		links(w, n)
		w.define(n, "internal i32 @link{i}(i32 %x)")
		w.line("%r = call i32 @link0(i32 %x) ret i32 %r")
	}},
}

func links(w *writer, n int) {
	for i := range n {
		w.define(i, "internal i32 @link{i}(i32 %x)")
		w.at(i, "%y = call i32 @get(i32 %x) %r = call i32 @link{i+1}(i32 %y) ret i32 %r")
	}
}
