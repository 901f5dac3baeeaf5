package pass

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/shapes"
	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

// runOnModule returns what a list of passes makes of a module, and the pipeline, for its warnings and statistics.
func runOnModule(t *testing.T, list string, workers int, module []byte) (string, *Pipeline) {
	t.Helper()
	p, err := Parse(list)
	if err != nil {
		t.Fatal(err)
	}
	p.Workers = workers
	var out strings.Builder
	if err := runOnText(&out, p, "in.ll", module); err != nil {
		t.Fatal(err)
	}
	return out.String(), p
}

func TestRefusedAlwaysInlineIsExplained(t *testing.T) {
	const cycle = `
define void @ping() alwaysinline { call void @pong() ret void }
define void @pong() alwaysinline { call void @ping() ret void }`
	_, p := runOnModule(t, "always-inline", 1, append(readFile(t, "testdata/cases/inline-never.ll"), cycle...))
	warnings := fmt.Sprint(p.Warnings())
	for _, want := range []string{
		"@naked is alwaysinline but is not inlined into @caller, because it is naked",
		"it calls llvm.va_start", "different personalities", "target features", "calling convention", "it is recursive",
	} {
		if !strings.Contains(warnings, want) {
			t.Errorf("no warning says %q:\n%s", want, warnings)
		}
	}
}

// A level warns of each call that is in its output, also of a copy, and of no other.
func TestOnlyCallsThatStayGetWarnings(t *testing.T) {
	const module = `target triple = "x86_64-pc-linux"
declare i32 @setjmp(ptr) returns_twice
define void @jumps() alwaysinline { call i32 @setjmp(ptr null) ret void }
define internal void @wrapper(i1 %c) alwaysinline { br i1 %c, label %a, label %b  a: call void @jumps() ret void  b: ret void }
define void @folded() { call void @wrapper(i1 false) ret void }
define void @copied() { call void @wrapper(i1 true) ret void }`
	_, p := runOnModule(t, "default<O2>", 1, []byte(module))
	if w := p.Warnings(); len(w) != 1 || !strings.Contains(w[0].Msg, "into @copied, because it has a call that returns twice") {
		t.Errorf("got %v", w)
	}
}

func TestFeaturesApplyInOrder(t *testing.T) {
	const module = `target triple = %q
define internal void @callee() "target-features"=%q { ret void }
define void @caller() "target-features"=%q { call void @callee() %s ret void }`
	const x86, arm = "x86_64-pc-linux", "aarch64-linux"
	for _, c := range []struct {
		triple, callee, caller string
		ordinary, forced       bool
	}{
		{x86, "+avx2,-avx2,+avx2", "+avx2,-avx2", false, false},
		{x86, "+avx2,-avx2", "+avx2,-avx2,+avx2", true, true},
		{x86, "+avx2,-avx,+avx2", "+avx2,-avx", false, false}, // avx2 builds on avx
		{x86, "+fma,-sse4.2,+fma", "+fma,-sse4.2", false, false},
		{x86, "+avx2,-avx512f,-sha,+avx2", "+avx2,-avx512f,-sha", true, true}, // as for target-cpu=native
		{x86, "+bmi2,-avx,+bmi2", "+bmi2,-avx", true, true},
		{x86, "-avx2,+avx2", "-avx2", false, false},
		{arm, "+sve,-neon,+sve", "+sve,-neon", false, true},
		{arm, "+sve,-sve,+sve", "+sve,-sve", false, false},
		{arm, "+neon,-fmv", "+neon,+sve,-fmv", true, true},
	} {
		for mark, want := range map[string]bool{"": c.ordinary, "alwaysinline": c.forced} {
			out, _ := runOnModule(t, "inline", 1, fmt.Appendf(nil, module, c.triple, c.callee, c.caller, mark))
			if strings.Contains(out, "call void") == want {
				t.Errorf("%+v with %q:\n%s", c, mark, out)
			}
		}
	}
}

// Each link would otherwise copy all the links before it.
func TestForcedChainIsCopiedInLinearWork(t *testing.T) {
	values := func(links int) (sum int) {
		module := []byte("declare void @g(i32)\ndefine internal void @f0() alwaysinline { ret void }\n")
		for i := range links {
			module = fmt.Appendf(module, "define internal void @f%d() alwaysinline { call void @g(i32 1) call void @f%d() ret void }\n", i+1, i)
		}
		module = fmt.Appendf(module, "define void @top() { call void @f%d() ret void }", links)
		p, _ := Parse("default<O2>")
		p.Workers = 1
		p.Around = func(name string, f *llvm.Func, run func()) {
			if run(); f != nil && strings.HasSuffix(name, "inline") {
				sum += f.NumValues()
			}
		}
		var out strings.Builder
		if err := runOnText(&out, p, "chain.ll", module); err != nil || strings.Count(out.String(), "call void") != links {
			t.Fatalf("%v:\n%.2000s", err, &out)
		}
		return sum
	}
	if small, large := values(400), values(1600); large > 5*small {
		t.Errorf("four times the links make %d values for %d", large, small)
	}
}

func TestBaselineFeaturesDoNotStopInlining(t *testing.T) {
	const module = `target triple = %q
define internal <4 x i32> @callee(<4 x i32> %%v) "target-features"="+sse,+sse2" { ret <4 x i32> %%v }
define <4 x i32> @caller(<4 x i32> %%v) %s { %%r = call <4 x i32> @callee(<4 x i32> %%v)  ret <4 x i32> %%r }`
	for _, c := range []struct {
		triple, attrs string
		inlined       bool
	}{{"x86_64-pc-linux", "", true}, {"i686-pc-linux", "", false}, {"x86_64-pc-linux", `"target-features"="-sse2"`, false}} {
		out, _ := runOnModule(t, "inline", 1, fmt.Appendf(nil, module, c.triple, c.attrs))
		if strings.Contains(out, "= call") == c.inlined {
			t.Errorf("%+v:\n%s", c, out)
		}
	}
}

// doublingChain returns 40 functions that each call the next twice. The last has the given instruction.
func doublingChain(attrs, last string) []byte {
	const links = 40
	chain := []byte(`declare void @use(i32)
!llvm.dbg.cu = !{!100}
!llvm.module.flags = !{!{i32 2, !"Debug Info Version", i32 3}}
!100 = distinct !DICompileUnit(language: DW_LANG_C99, file: !DIFile(filename: "a.c", directory: "/"))
`)
	for i := range links + 1 {
		body := strings.Repeat(fmt.Sprintf("call void @f%d(i32 %%x)\n", i+1), 2)
		if i == links {
			body = last
		}
		scope := ""
		if strings.HasPrefix(last, "#dbg") {
			scope = fmt.Sprint("!dbg !", i)
			body = strings.ReplaceAll(body, ")\n", fmt.Sprintf("), !dbg !DILocation(scope: !%d)\n", i))
			chain = fmt.Appendf(chain, "!%d = distinct !DISubprogram(unit: !100, spFlags: DISPFlagDefinition)\n", i)
		}
		chain = fmt.Appendf(chain, "define void @f%d(i32 %%x) %s %s {\n%s\nret void\n}\n", i, attrs, scope, body)
	}
	return chain
}

func TestInliningIsBounded(t *testing.T) {
	const call, record = "call void @use(i32 %x)", "#dbg_value(i32 %x, !DILocalVariable(scope: !40), !DIExpression(), !DILocation(scope: !40))"
	for _, c := range []struct {
		name     string
		module   []byte
		maxLines int
	}{
		{"calls", doublingChain("", call), 2_000},
		{"records", doublingChain("", record), 20_000},
		{"alwaysinline", doublingChain("alwaysinline", call), 2_000_000},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.maxLines > 100_000 {
				testenv.Long(t)
			}
			out, _ := runOnModule(t, "inline", 0, c.module)
			if lines := strings.Count(out, "\n"); lines > c.maxLines {
				t.Errorf("the output has %d lines", lines)
			}
		})
	}
}

// These frames have no lifetime markers, so all of them together would overflow the stack.
func TestInliningBoundsTheFrame(t *testing.T) {
	module := "declare void @use(ptr)\ndefine void @big() { %a = alloca [16000 x i8] call void @use(ptr %a) ret void }\n" +
		"define void @f() {\n" + strings.Repeat("call void @big()\n", 1000) + "ret void }"
	out, _ := runOnModule(t, "inline", 1, []byte(module))
	if allocas := strings.Count(out, "alloca"); allocas < 2 || allocas > 64 {
		t.Errorf("the module has %d allocas", allocas)
	}
}

// Run this with -race.
func TestInliningKeepsTreesAndIgnoresWorkers(t *testing.T) {
	modules := [][]byte{readFile(t, "testdata/inline.ll"), readFile(t, "testdata/cases/inline-debug-one-side.ll")}
	for _, shape := range shapes.All {
		if strings.HasPrefix(shape.Passes, "inline") {
			modules = append(modules, shape.Module(100))
		}
	}
	const list = "early-cse,inline,early-cse,function-attrs,globaldce" // early-cse asks for the tree
	builds := regexp.MustCompile(`dominator trees: (\d+) full builds for (\d+) functions`)
	for i, module := range modules {
		alone, p := runOnModule(t, list, 1, module)
		if together, _ := runOnModule(t, list, 8, module); together != alone {
			t.Errorf("module %d: the output depends on the number of workers", i)
		}
		var stats strings.Builder
		p.WriteStats(&stats)
		if match := builds.FindStringSubmatch(stats.String()); match == nil || match[1] != match[2] {
			t.Errorf("module %d: want one tree for a function:\n%s", i, &stats)
		}
	}
}

// inlinedAway optimises a module, and requires that nothing is left of the functions that have "Frame" in their names.
func inlinedAway(t *testing.T, module []byte) []byte {
	t.Helper()
	frames := regexp.MustCompile(`(?m)^define .*Frame.*`)
	out := transform(t, "default<O1>", writeTemp(t, "program.ll", module))
	if !frames.Match(module) || frames.Match(out) {
		t.Fatalf("want frames before and none after, got %q and %q", frames.FindAll(module, -1), frames.FindAll(out, -1))
	}
	return out
}

func frontEnd(t *testing.T, clang, language, source string, flags ...string) []byte {
	t.Helper()
	flags = append(flags, "-O2", "-Xclang", "-disable-llvm-passes", "-S", "-emit-llvm", "-x", language, "-", "-o", "-")
	return mustRunTool(t, []byte(source), clang, flags...)
}

func TestExceptionsUnwindThroughInlinedFrames(t *testing.T) {
	t.Parallel()
	const source = `extern "C" int printf(const char *, ...);
struct Noisy { int id; ~Noisy() { printf("~%d ", id); } };
__attribute__((noinline)) void fail(int n) { if (n == 1) throw n; if (n == 2) throw 2.0; }
static void innerFrame(int n) { Noisy a{1}; fail(n); }
static void middleFrame(int n) { Noisy b{2}; try { innerFrame(n); } catch (double) { printf("double "); } }
static void outerFrame(int n) { middleFrame(n); Noisy c{3}; fail(n - 2); }
int main() {
	for (int n = 0; n < 4; n++)
		try { outerFrame(n); printf("fine\n"); } catch (int) { printf("int\n"); }
}`
	const want = "~1 ~2 ~3 fine\n~1 ~2 int\n~1 double ~2 ~3 fine\n~1 ~2 ~3 int\n"
	out := inlinedAway(t, frontEnd(t, "clang-22", "c++", source, "-g"))
	for _, module := range [][]byte{out, afterLLVM(t, out)} {
		if got, _ := testenv.Run(t, nil, compile(t, module)); string(got) != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestPanicsUnwindThroughInlinedFrames(t *testing.T) {
	t.Parallel()
	const source = `#![allow(non_snake_case)]
extern "C" { fn putchar(c: i32) -> i32; }
struct Noisy(u8);
impl Drop for Noisy { fn drop(&mut self) { unsafe { putchar(self.0 as i32); } } }
#[inline(never)] fn fail() { if std::env::args().len() > 0 { panic!("on purpose") } }
fn innerFrame() { let _a = Noisy(b'a'); fail() }
fn outerFrame() { let _b = Noisy(b'b'); innerFrame(); Noisy(b'x'); }
fn main() { if std::panic::catch_unwind(|| outerFrame()).is_err() { Noisy(b'c'); } }`
	path := filepath.Join(t.TempDir(), "panics.ll")
	mustRunTool(t, []byte(source), "rustc", "--edition=2021", "-O", "-Cno-prepopulate-passes", "-Ccodegen-units=1",
		"-Cprefer-dynamic", "--emit=llvm-ir", "-o", path, "-")
	folder := string(bytes.TrimSpace(mustRunTool(t, nil, "rustc", "--print", "target-libdir")))
	std, _ := filepath.Glob(filepath.Join(folder, "libstd-*.so"))
	if len(std) == 0 {
		testenv.Missing(t, "Rust's standard library is not there as a shared one")
	}
	program := filepath.Join(t.TempDir(), "program")
	mustRunTool(t, inlinedAway(t, readFile(t, path)), "clang-22", "-w", "-x", "ir", "-", "-x", "none", std[0], "-Wl,-rpath,"+folder, "-o", program)
	if got, _ := testenv.Run(t, nil, program); string(got) != "abc" {
		t.Errorf("the destructors printed %q, want abc", got)
	}
}

func TestDebuggerSeesInlinedFrames(t *testing.T) {
	t.Parallel()
	const source = `volatile int sink;
__attribute__((noinline)) void stop(void) { sink = 1; }
static void innerFrame(int depth) { stop(); sink = depth; }
static void outerFrame(int depth) { innerFrame(depth + 1); sink = depth; }
int main(void) { outerFrame(6); }`
	want := regexp.MustCompile(`#1 .*innerFrame \(depth=7\) at .*:3\n#2 .*outerFrame \(depth=6\) at .*:4\n#3 .*main \(\) at .*:5\n`)
	for _, clang := range []string{"clang-22", "clang-14"}[:testenv.Sample(1, 2)] { // with debug records, and with intrinsics
		program := compile(t, inlinedAway(t, frontEnd(t, clang, "c", source, "-gdwarf-4")))
		if trace := mustRunTool(t, nil, "gdb", "-batch", "-nx", "-ex", "break stop", "-ex", "run", "-ex", "backtrace", program); !want.Match(trace) {
			t.Errorf("%s: gdb showed\n%s", clang, trace)
		}
	}
}

func TestDebugRecordsDoNotEndTheSearchForAMathCall(t *testing.T) {
	const module = `declare double @sqrt(double)
define double @f(double %%x) !dbg !2 {
  %%a = call double @sqrt(double %%x)
%s  %%b = call double @sqrt(double %%x)
  ret double %%b
}
!llvm.dbg.cu = !{!0}
!0 = distinct !DICompileUnit(language: DW_LANG_C, file: !1)
!1 = !DIFile(filename: "f.c", directory: "")
!2 = distinct !DISubprogram(name: "f", unit: !0, spFlags: DISPFlagDefinition)
!3 = !DILocalVariable(name: "a", scope: !2)
!4 = !DILocation(line: 1, scope: !2)`
	for records, calls := range map[int]int{0: 1, 2000: 1} {
		between := strings.Repeat("    #dbg_value(double %a, !3, !DIExpression(), !4)\n", records)
		out, _ := runOnModule(t, "gvn", 1, fmt.Appendf(nil, module, between))
		if got := strings.Count(out, "= call"); got != calls {
			t.Errorf("%d records: %d calls are left, want %d", records, got, calls)
		}
	}
}
