package llvm_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

// withDebugInfo defines @f, whose subprogram is !3, and @g, whose subprogram is !4.
// !5 and !7 are a location and a variable in @f, and !6 and !8 are those in @g.
func withDebugInfo(instrs string) string {
	return "define void @f() !dbg !3 {\n" + instrs + `
ret void
}
define void @g() !dbg !4 { ret void }
!llvm.module.flags = !{!0}
!llvm.dbg.cu = !{!1}
!0 = !{i32 2, !"Debug Info Version", i32 3}
!1 = distinct !DICompileUnit(language: DW_LANG_C, file: !2)
!2 = !DIFile(filename: "a", directory: "")
!3 = distinct !DISubprogram(name: "f", unit: !1, type: !DISubroutineType(types: !{}), spFlags: DISPFlagDefinition)
!4 = distinct !DISubprogram(name: "g", unit: !1, type: !DISubroutineType(types: !{}), spFlags: DISPFlagDefinition)
!5 = !DILocation(line: 1, scope: !9)
!6 = !DILocation(line: 2, scope: !4)
!7 = !DILocalVariable(name: "x", scope: !3)
!8 = !DILocalVariable(name: "y", scope: !4)
!9 = distinct !DILexicalBlock(scope: !3)
!10 = !DILocation(line: 2, scope: !4, inlinedAt: !5)
`
}

func callOf(declaration, call string) string {
	return body(call+"|ret i32 0") + "declare " + declaration
}

// moduleMistakes each break one rule.
var moduleMistakes = []badCase{
	// Constants.
	{"@g = global [2 x i32] [i32 1, i8 2]", "1:31: in @g: element 1 of [2 x i32] must be i32, not i8"},
	{"@g = global [2 x i32] [i32 1]", "1:23: in @g: [2 x i32] has 2 elements, not 1"},
	{"@g = global {i8} {i8 1, i8 2}", "has 1 elements, not 2"},
	{"@g = global {{i8}} {{i8} {i8 1.0}}", "1:30: in @g: expected a value of type i8"},
	{"@g = global <{i8}> {i8 1}", "these brackets do not suit"},
	{"@g = global [1 x i8] <i8 1>", "these brackets do not suit"},
	{`@g = global [2 x i8] c"ab\00"`, "this string has type [3 x i8], not [2 x i8]"},
	{"@g = global float 0.1", "0.1 is not exactly a value of type float"},
	{"@g = global double 0xH3C00", "is not exactly a value of type double"},
	{"@g = global <2 x i8> splat (i16 1)", "the element of the splat must be i8, not i16"},
	{"@g = global i8 splat (i8 1)", "a splat is a vector"},
	{"@g = global i32 ptrtoint (ptr @g to i64)", "the result of this ptrtoint must be i32, not i64"},
	{"@g = global i64 bitcast (ptr @g to i64)", "bitcast cannot convert ptr to i64"},
	{"@g = global i8 add (i8 1, i16 2)", "the second operand of add must be i8"},
	{"@g = global float add (float 1.0, float 1.0)", "add needs integers"},
	{"@g = global ptr getelementptr ({i8}, ptr @g, i32 0, i32 1)", "selects no element"},
	{"@g = global ptr ptrauth (ptr @g, i64 0)", "operand 2 of ptrauth must be i32"},
	{"@g = addrspace(1) global ptr @g", "@g is in address space 1, not 0"},
	{"@g = global i64 no_cfi @h declare void @h()", "is a pointer, not i64"},
	{body("store {i8} {i32 1}, ptr %p|ret i32 0"), "2:1: element 0 of { i8 } must be i8, not i32"},
	{body("store float 0.1, ptr %p|ret i32 0"), "2:1: 0.1 is not exactly"},
	// Headers, linkage and visibility.
	{"@g = global i32 null", "1:17: in @g: expected a value of type i32"},
	{"declare void @h(void)", "1:17: in @h: a value cannot have type void"},
	{"declare internal void @h()", "a declaration cannot have internal linkage"},
	{"define extern_weak void @h() { ret void }", "a definition cannot have extern_weak"},
	{"define common void @h() { ret void }", "a function cannot have common linkage"},
	{"@g = private hidden global i8 0", "private linkage cannot be hidden"},
	{"@g = internal dllexport global i8 0", "internal linkage cannot be dllexport"},
	{"@g = hidden dllexport global i8 0", "a dllexport symbol cannot be hidden"},
	{"@g = external dso_local dllimport global i8", "cannot be dso_local"},
	{"@g = dllimport global i8 0", "a definition cannot be dllimport"},
	{"@g = global i8 0, align 3", "the alignment 3 is not a power of two"},
	{"@g = external global void ()", "a variable cannot have type void ()"},
	{"@g = appending global i8 0", "must be an array"},
	{"@g = common constant i8 0", "cannot be constant"},
	{"@g = common global {i8, float} {i8 0, float -0.0}", "must be initialized with zero"},
	{"declare label @h()", "a function cannot return label"},
	{"define void @llvm.mine() { ret void }", "cannot have a body"},
	{"declare void @h(metadata)", "only an intrinsic can take metadata"},
	{"declare token @h()", "take or return a token"},
	{"declare fastcc void @h(...)", "a fastcc function cannot be variadic"},
	{"declare spir_kernel i8 @h()", "must return void"},
	{"declare void @h() personality ptr @h", "a declaration cannot have a personality"},
	{`target datalayout = "i8:7"`, "1:1: malformed data layout"},
	// Comdats.
	{"@g = global i8 0, comdat($c)", "undefined comdat $c"},
	{"$c = comdat any\n$c = comdat any", "2:1: the comdat $c is defined twice"},
	{"$c = comdat some", "must be one of any, "},
	{"$g = comdat any @g = external global i8, comdat", "a declaration or an available_externally definition cannot be in a comdat"},
	{"$g = comdat any @g = common global i8 0, comdat", "a common variable cannot be in a comdat"},
	// Aliases and ifuncs.
	{"@a = alias i8, ptr getelementptr (i8, ptr @a, i64 1)", "leads into a cycle"},
	{"@a = alias i8, ptr null", "must be the address of a symbol"},
	{"@a = alias i8, ptr @g @g = external global i8", "the target @g of an alias must be defined"},
	{"@a = available_externally alias i8, ptr @g @g = global i8 0", "so its target @g must be too"},
	{"@a = alias i8, ptr @b @b = weak alias i8, ptr @g @g = global i8 0", "the target @b is a weak alias"},
	{"@i = ifunc void (), ptr @g @g = global i8 0", "must be a function, not @g"},
	{"@i = ifunc void (), ptr @h declare ptr @h()", "the resolver @h must be defined"},
	{"@i = ifunc void (), ptr @h define void @h() { ret void }", "must return a pointer"},
	// Special variables.
	{"@llvm.used = global [1 x ptr] [ptr @g] @g = global i8 0", "must have appending linkage"},
	{"@llvm.used = appending global [1 x i8] [i8 1]", "must be pointers"},
	{"@llvm.used = appending global [1 x ptr] zeroinitializer", "must be symbols"},
	{"@llvm.compiler.used = appending global [2 x ptr] [ptr @g, ptr null] @g = global i8 0", "must be symbols, not null"},
	{"@llvm.global_ctors = appending global [1 x {i32, ptr}] zeroinitializer", "must be { i32, ptr, ptr }"},
	// Attributes.
	{"declare void @h(i32 nonnull)", "parameter 1: 'nonnull' needs a pointer, not i32"},
	{"declare zeroext float @h()", "the result: 'zeroext' needs an integer, not float"},
	{"declare noundef void @h()", "'noundef' needs a value"},
	{"declare void @h(i8 nounwind)", "'nounwind' does not apply to a parameter"},
	{"declare void @h() #0 attributes #0 = { nonnull }", "'nonnull' does not apply to a function"},
	{"declare void @h(i8 zeroext signext)", "'zeroext' and 'signext' exclude each other"},
	{"declare void @h() noinline alwaysinline", "exclude each other"},
	{"declare void @h() optnone", "'optnone' needs 'noinline'"},
	{"declare void @h(ptr align 3)", "needs a power of two"},
	{"declare void @h(ptr dereferenceable(0))", "above zero"},
	{"%t = type opaque declare void @h(ptr byval(%t))", "needs a type with a size"},
	{"declare void @h(i8 range(i16 0, 1))", "needs bounds of type i8"},
	{"declare void @h() uwtable(never)", "takes only sync, async"},
	{`declare void @h() "frame-pointer"="some"`, "takes only all, "},
	{"declare ptr @h(ptr) allocsize(0)", "indexes of integer parameters"},
	{"declare void @h(ptr nest, ptr nest)", "parameter 2: only one parameter can be 'nest'"},
	{"declare void @h(i8, i8, ptr sret(i8))", "the first or the second"},
	{"declare i8 @h(ptr sret(i8))", "must return void"},
	{"declare void @h(ptr inalloca(i8), i8)", "only the last"},
	{"declare void @h(i8 immarg)", "'immarg' is for intrinsics"},
	{"declare i8 @h(ptr returned)", "a 'returned' value must be i8, not ptr"},
	{"declare void @h() builtin", "'builtin' is for calls"},
	{"declare void @h() jumptable", "needs unnamed_addr"},
	{body("call void %p(i32 noalias 1)|ret i32 0"), "2:1: argument 1: 'noalias' needs a pointer"},
	{body("call nonnull i8 %p()|ret i32 0"), "2:1: the result: 'nonnull' needs a pointer"},
	// Intrinsics.
	{callOf("i32 @llvm.sqrt.i32(i32)", "call i32 @llvm.sqrt.i32(i32 1)"), "it is $0 ($0), where $0 is a floating-point value"},
	{callOf("i32 @llvm.smax.i32(i32, i8)", "call i32 @llvm.smax.i32(i32 1, i8 1)"), "@llvm.smax.i32 cannot have type i32 (i32, i8)"},
	{callOf("void @llvm.trap(i8)", "call void @llvm.trap(i8 1)"), "it is void ()"},
	{callOf("i8 @llvm.ctpop.i8(i8)", "call i32 @llvm.ctpop.i8(i32 1)"), "must be i8 (i8), not i32 (i32)"},
	{callOf("i32 @llvm.abs.i32(i32, i1)", "call i32 @llvm.abs.i32(i32 1, i1 %c)"), "argument 2 of @llvm.abs.i32 must be a number, not %c"},
	// Debug info.
	{withDebugInfo("fence acquire, !dbg !6"), `2:1: the scope of this location is in the DISubprogram "g"`},
	{withDebugInfo("fence acquire, !dbg !2"), "must be a DILocation"},
	{withDebugInfo("call void @g()"), "2:1: this call needs a location"},
	{withDebugInfo("#dbg_value(i8 0, !8, !DIExpression(), !5)"), `the variable is in the DISubprogram "g"`},
	{withDebugInfo("#dbg_value(i8 0, !2, !DIExpression(), !5)"), "needs a DILocalVariable"},
	{withDebugInfo("") + "define void @h() !dbg !4 { ret void }", "in @h: the DISubprogram belongs to @g already"},
	{withDebugInfo("") + "define void @h() !dbg !2 { ret void }", "must be a DISubprogram"},
	{"!0 = !DILocation(line: 1)", "1:6: !DILocation(line: 1) lacks the field 'scope'"},
}

// nearMistakes are valid.
var nearMistakes = []string{
	"@g = common global {i8, [2 x i8], float} {i8 0, [2 x i8] c\"\\00\\00\", float 0.0}",
	"@g = global <{}> <{}> @h = global [0 x i8] [] @i = global half 0.5",
	"@a = alias i8, ptr @g @g = weak global i8 0",
	"@i = ifunc void (), ptr @a @a = alias ptr (), ptr @h define ptr @h() { ret ptr null }",
	`declare void @h(ptr inreg sret(i8), i8 "nonnull") "optnone"`,
	"%o = type opaque define void @h(ptr sret(%o) %result) { call void @h(ptr sret(%o) %result) ret void }",
	"declare inreg void @h(i32 writeonly, float noext)",
	"declare void @llvm.trap(i8)",
	callOf("void @llvm.lifetime.end.p0(i64, ptr)", "%a = alloca i8|call void @llvm.lifetime.end.p0(i64 1, ptr %a)"),
	withDebugInfo("call void @g(), !dbg !10\n#dbg_value(i8 0, !8, !DIExpression(), !10)\n#dbg_value(i8 0, !7, !DIExpression(), !5)"),
}

func TestVerifyFindsModuleMistakes(t *testing.T) {
	for _, c := range moduleMistakes {
		src := []byte(c.src)
		findings, err := llvm.Verify("in.ll", src)
		if err != nil || len(findings) != 1 {
			t.Errorf("%s\nVerify = %v, %v; want one finding", c.src, findings, err)
			continue
		}
		wantError(t, c, findings[0])
		m, _ := llvm.Open("in.ll", src)
		wantError(t, c, m.Verify())
		wantError(t, c, llvm.Transform(nil, "in.ll", src, llvm.Options{Verify: true}, nil))
	}
	for _, src := range nearMistakes {
		mustVerify(t, "in.ll", []byte(src))
	}
}

// runLLVM returns all that a tool prints for an input, and whether it took the input without a complaint.
func runLLVM(t *testing.T, input, tool string, args ...string) (output string, accepted bool) {
	t.Helper()
	cmd := exec.Command(testenv.Tool(t, tool), args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.CombinedOutput()
	return string(out), err == nil && !strings.Contains(string(out), "warning: ")
}

func TestLLVMAgreesOnModuleMistakes(t *testing.T) {
	testenv.Long(t)
	for _, c := range moduleMistakes {
		if _, accepted := runLLVM(t, c.src, "llvm-as-22", "-disable-output"); accepted {
			t.Errorf("LLVM accepts %s", c.src)
		}
	}
	for _, src := range nearMistakes {
		if out, accepted := runLLVM(t, src, "llvm-as-22", "-disable-output"); !accepted {
			t.Errorf("LLVM refuses %s\n%s", src, out)
		}
	}
}

func TestVerifySeesEdits(t *testing.T) {
	i8 := llvm.IntType(8)
	for want, edit := range map[string]func(m *llvm.Module, g *llvm.Symbol){
		"in @g: a declaration cannot have internal": func(_ *llvm.Module, g *llvm.Symbol) { g.SetInitializer(nil) },
		"in @llvm.used: this variable must have":    func(_ *llvm.Module, g *llvm.Symbol) { g.SetName("llvm.used") },
		"in @a: the alias leads into a cycle": func(m *llvm.Module, g *llvm.Symbol) {
			a := m.NewAlias("a", i8, g.Addr())
			a.SetInitializer(m.NewAlias("b", i8, a.Addr()).Addr())
		},
		"in @h: parameter 1: 'nonnull' needs a pointer": func(m *llvm.Module, _ *llvm.Symbol) {
			m.Declare("h", m.FuncType(i8, i8)).SetParamAttrs(0, llvm.AttrList{llvm.Attr("nonnull")})
		},
		"lacks the field 'filename'": func(m *llvm.Module, _ *llvm.Symbol) { m.Node("DIFile") },
	} {
		parsed, _ := llvm.Open("in.ll", []byte("@g = internal global i8 0"))
		fresh := llvm.NewModule("new")
		fresh.NewGlobal("g", i8, i8.Zero()).SetLinkage(llvm.LinkageInternal)
		for _, m := range []*llvm.Module{parsed, fresh} {
			if err := m.Verify(); err != nil {
				t.Fatal(err)
			}
			edit(m, m.Lookup("g"))
			wantError(t, badCase{want: want}, m.Verify())
		}
	}
}

// Quadratic work would take minutes on these chains.
func TestVerifyFollowsEachChainOnce(t *testing.T) {
	const n = 20_000
	var instrs, rest strings.Builder
	for i := 11; i < n; i++ {
		fmt.Fprintf(&instrs, "fence acquire, !dbg !%d\n", i)
		fmt.Fprintf(&rest, "!%d = !DILocation(scope: !4, inlinedAt: !%d)\n@a%[1]d = alias i8, ptr @a%[2]d\n", i, i-1)
	}
	mustVerify(t, "in.ll", []byte(withDebugInfo(instrs.String())+rest.String()+"@a10 = global i8 0"))
}

func TestVerifySurvivesMutatedMistakes(t *testing.T) {
	for _, c := range moduleMistakes {
		for _, word := range wordPattern.FindAllStringIndex(c.src, 60) {
			for _, with := range []string{"", "void", "x86_amx", "("} {
				survive(t, []byte(c.src[:word[0]]+with+c.src[word[1]:]))
			}
		}
	}
}
