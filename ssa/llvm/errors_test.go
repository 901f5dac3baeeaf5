package llvm_test

import (
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

// body wraps instructions in a function. The first is on line 2, and "|" ends a line.
func body(instrs string) string {
	return "define i32 @f(i32 %x, i1 %c, ptr %p) personality ptr @f {\n" + strings.ReplaceAll(instrs, "|", "\n") + "\n}\n"
}

type badCase struct{ src, want string }

// badInputs cannot be read.
var badInputs = []badCase{
	{"BC\xC0\xDE\x35\x14", "1:1: this is LLVM bitcode, not text: run llvm-dis"},
	{"int main() {}", "1:1: expected a definition or declaration of LLVM IR, found 'int'"},
	{"\x1b[2J", `1:1: unexpected character '\1B'`},
	{"define void @f() {\n  ret vo", "2:9: unexpected end of file: no '}' closes the body of @f, which begins on line 1"},
	{"@s = constant [2 x i8] c\"a", "1:25: unexpected end of file: this string is never closed"},
	{"@g = global i32", "1:16: unexpected end of file: expected a value"},
	{"@g = global ptr @h", "1:17: undefined global @h"},
	{"@g = global %t zeroinitializer", "1:13: undefined type %t"},
	{"@g = global i8 0 @\"g\" = global i8 0", `1:18: @"g" is defined twice`},
	{"!named = !{!0}", "1:12: undefined metadata !0"},
	{"@g = external global " + strings.Repeat("[1 x ", 5000), "type is nested more than 1000 deep"},
	{"@g = external global i8" + strings.Repeat("*", 5000), "type is nested more than 1000 deep"},
	{"@g = global i8 " + strings.Repeat("[", 5000), "brackets are nested more than 1000 deep"},
	{"@g = global ptr blockaddress(@f, %no)\n" + body("ret i32 0"), "1:34: undefined label %no in @f"},
	{"define void @f() {}", "1:19: the body of @f has no blocks"},
	{"define void @f(label %l) { br label %l }", "1:37: %l is a value, but is used as a label"},
	{body("a:|freeze label %a|ret i32 0"), "3:8: this operand cannot have type label"},
	{body(`ret i32 0, !note "text"`), "2:18: expected metadata"},
	{body("ret i32 %y"), "2:9: undefined value %y"},
	{body("br label %out"), "2:10: undefined label %out"},
	{body("br label %x"), "2:10: %x has type i32, but is used as label"},
	{body("br label %y|a:|%y = add i32 1, 1|ret i32 0"), "2:10: %y is a value, but is used as a label"},
	{body("ret i32 %a|a:|ret i32 0"), "2:9: %a is a label, but is used as a value"},
	{body("%y = add i32 %x, 1"), "3:1: block %0 does not end with a terminator"},
	{body("a:|%y = add i32 %x, 1|b:|ret i32 0"), "4:1: block %a does not end with a terminator"},
	{body("%y = add i64 %x, 1|ret i32 0"), "2:14: %x has type i32, but is used as i64"},
	{body("%y = add i64 %z, 1|%z = add i32 1, 1|ret i32 0"), "2:14: %z has type i32, but is used as i64"},
	{body("%x = add i32 1, 1|ret i32 0"), "2:1: %x is defined twice"},
	{body("%2 = add i32 1, 1|%1 = add i32 1, 1|ret i32 0"), "3:1: %1 is out of order"},
	{body("%y = store i32 1, ptr %p|ret i32 0"), "2:1: this store has no result"},
	{body("ret i32 1.0"), "2:9: expected a value of type i32, found '1.0'"},
	{body("ret i32 0, !dbg !4"), "2:17: undefined metadata !4"},
	{body("call void @g()|ret i32 0"), "2:11: undefined global @g"},
	{body("store [1 x i32] [i32 %x], ptr %p|ret i32 0"), "2:22: undefined type %x"},
	{body("%y = load i32, ptr %p, align 3|ret i32 0"), "2:30: an alignment must be a power of two"},
	{body("%y = extractvalue {i32} undef, 1|ret i32 0"), "2:32: this index selects no element of { i32 }"},
	{body("%y = getelementptr {i32}, ptr %p, i32 0, i32 %x|ret i32 0"), "2:42: this index selects no element"},
	{body("switch i32 %x, label %a [i32 %x, label %a]|a:|ret i32 0"), "2:26: a case must be an integer constant"},
}

// malformed functions are findings for the verifier, and never reach a pass.
var malformed = []badCase{
	{body("a:|br label %a"), "3:1: the entry block cannot be the target"},
	{body("ret i64 0"), "2:1: ret needs i32, not i64"},
	{body("ret void"), "2:1: ret needs i32, not void"},
	{body("br i32 %x, label %a, label %a|a:|ret i32 0"), "2:1: br needs i1, not i32"},
	{body("%y = fadd i32 %x, %x|ret i32 0"), "2:1: fadd needs floating-point values"},
	{body("%y = add ptr %p, %p|ret i32 0"), "2:1: add needs integers"},
	{body("%y = zext i32 %x to i8|ret i32 0"), "2:1: zext cannot convert i32 to i8"},
	{body("%y = bitcast i32 %x to ptr|ret i32 0"), "2:1: bitcast cannot convert i32 to ptr"},
	{body("%y = select i1 %c, i32 1, i8 2|ret i32 0"), "2:1: select needs i32, not i8"},
	{body("%y = load i32, i32 %x|ret i32 0"), "2:1: load needs a pointer"},
	{body("%y = insertvalue {i8} undef, i32 1, 0|ret i32 0"), "2:1: insertvalue needs i8, not i32"},
	{body("call void (i8) %p(i32 1)|ret i32 0"), "2:1: call needs i8, not i32"},
	{body("call void (i8) %p()|ret i32 0"), "2:1: call has 0 arguments"},
	{body("switch i8 0, label %a [i8 -1, label %a i8 255, label %a]|a:|ret i32 0"), "2:1: switch has two cases for -1"},
	{body("br i1 %c, label %a, label %a|a:|%y = phi i32 [1, %0]|ret i32 0"), "4:1: phi lacks an entry for an edge from %0"},
	{body("br label %a|a:|%y = phi i32 [1, %0], [1, %a]|ret i32 0"), "4:1: phi has an entry for %a without an edge"},
	{body("br i1 %c, label %a, label %a|a:|%y = phi i32 [1, %0], [2, %0]|ret i32 0"), "4:1: phi has different values"},
	{body("br label %a|a:|fence acquire|%y = phi i32 [1, %0]|ret i32 0"), "5:1: a phi must come before"},
	{body("%y = add i32 %y, 1|ret i32 0"), "2:1: the definition of %y does not dominate"},
	{body("br i1 %c, label %a, label %b|a:|%y = add i32 1, 1|br label %b|b:|ret i32 %y"), "7:1: the definition of %y does not dominate"},
	{body("br i1 %c, label %a, label %b|a:|%y = add i32 1, 1|br label %b|b:|%z = phi i32 [%y, %0], [%y, %a]|ret i32 0"), "7:1: the definition of %y does not dominate"},
	{body("%y = invoke i32 %p() to label %a unwind label %b|b:|landingpad i8 cleanup|br label %a|a:|ret i32 %y"), "7:1: the definition of %y does not dominate"},
	{body("%y = invoke i32 %p() to label %a unwind label %b|b:|%z = phi i32 [%y, %0]|landingpad i8 cleanup|ret i32 0|a:|ret i32 %y"), "4:1: the definition of %y does not dominate"},
}

// brokenRules are findings for the verifier alone.
var brokenRules = []badCase{
	{body("%y = and nsw i32 %x, 1|ret i32 0"), "2:1: this and cannot be 'nsw'"},
	{body("%y = load atomic i32, ptr %p release, align 4|ret i32 0"), "2:1: this load cannot be 'release'"},
	{body("store atomic i32 0, ptr %p release|ret i32 0"), "2:1: an atomic store must state its alignment"},
	{body("%y = atomicrmw fadd ptr %p, i32 1 acquire|ret i32 0"), "2:1: atomicrmw needs a floating-point value for fadd"},
	{body("#dbg_value(i32 %x, !{}, !{})|ret i32 0"), "2:1: #dbg_value must have 4 fields"},
	{body("%y = musttail call i32 %p()|ret i32 0"), "2:1: a musttail call must be followed by a ret"},
	{body(`br i1 %c, label %a, label %a, !prof !{!"branch_weights", i32 1}|a:|ret i32 0`), "2:1: !prof must have one weight for each"},
	{body("br label %a|a:|landingpad i8 cleanup|ret i32 0"), "2:1: only unwinding can enter the exception pad %a"},
	{body("invoke void %p() to label %a unwind label %a|a:|ret i32 0"), "2:1: the unwind target %a must begin with"},
	{body("ret i32 0|a:|landingpad i8|ret i32 0"), "4:1: a landingpad needs a clause"},
	{body("ret i32 0|a:|landingpad i8 cleanup|resume i32 0"), "5:1: resume needs i8"},
	{body("ret i32 0|a:|%s = catchswitch within none [label %b] unwind to caller|b:|ret i32 0"), "4:1: the handler %b must begin with a catchpad"},
	{body("ret i32 0|a:|%s = cleanuppad within none []|catchret from %s to label %b|b:|ret i32 0"), "5:1: catchret must name a catchpad"},
	{"define void @f() {\nresume i8 0\n}", "2:1: resume needs a function with a personality"},
	{"define void @f(i8* %p) {\nstore i32 0, i8* %p\nret void\n}", "2:1: store needs a pointer to i32"},
}

func wantError(t *testing.T, c badCase, err error) {
	t.Helper()
	if err == nil || !strings.Contains(strings.Replace(err.Error(), "in @f: ", "", 1), c.want) {
		t.Errorf("%.200s\n got: %v\nwant: %s", c.src, err, c.want)
	}
}

func TestBadInput(t *testing.T) {
	for _, c := range append(badInputs, malformed...) {
		_, err := llvm.Parse("in.ll", []byte(c.src))
		wantError(t, c, err)
		wantError(t, c, llvm.Transform(nil, "in.ll", []byte(c.src), llvm.Options{}, func(*llvm.Func) error {
			t.Errorf("a pass was given %s", c.src)
			return nil
		}))
	}
}

func TestVerifyFindings(t *testing.T) {
	for _, c := range append(malformed, brokenRules...) {
		findings, err := llvm.Verify("in.ll", []byte(c.src))
		if err != nil || len(findings) != 1 {
			t.Errorf("%s\nVerify = %v, %v; want one finding", c.src, findings, err)
			continue
		}
		wantError(t, c, findings[0])
	}
}

func TestVerifyReadsAllMetadata(t *testing.T) {
	c := badCase{"!0 = !{!1}", "1:8: undefined metadata !1"}
	_, err := llvm.Verify("in.ll", []byte(c.src))
	wantError(t, c, err)
}

func TestDeadCodeMayUseAnything(t *testing.T) {
	mustVerify(t, "in.ll", []byte(body("ret i32 0|a:|%y = add i32 %y, %z|%z = add i32 %y, 1|br label %a")))
}
