package llvm_test

import (
	"bytes"
	"hash/crc32"
	"regexp"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

// importAll copies the whole of a module into a new one.
func importAll(from *llvm.Module) (*llvm.Module, error) {
	to := llvm.NewModule("copy")
	if from.Triple() != "" {
		to.SetTriple(from.Triple())
	}
	if err := to.SetLayout(from.Layout().String()); err != nil {
		return nil, err
	}
	to.SetInlineAsm(from.InlineAsm())
	if from.SourceFilename() != "" {
		to.SetSourceFilename(from.SourceFilename())
	}
	im, err := llvm.NewImporter(from, to)
	if err != nil {
		return nil, err
	}
	for _, s := range from.Symbols() {
		im.Declare(s, to.UniqueName(strings.ReplaceAll(s.Name(), "\x00", "0")))
	}
	for _, name := range from.MetadataNames() {
		if name == "llvm.module.flags" { // first, or a compile unit would bring its own
			err = importList(im, from, to, name)
		}
	}
	for _, name := range from.MetadataNames() {
		if err == nil && name != "llvm.module.flags" {
			err = importList(im, from, to, name)
		}
	}
	for _, s := range from.Symbols() {
		if err == nil {
			_, err = im.Copy(s)
		}
	}
	return to, err
}

func importList(im *llvm.Importer, from, to *llvm.Module, name string) error {
	to.AddNamedMetadata(name)
	for _, n := range from.NamedMetadata(name) {
		own, err := im.Node(n)
		if err != nil {
			return err
		}
		if name != "llvm.dbg.cu" && !own.IsNil() {
			to.AddNamedMetadata(name, own)
		}
	}
	return nil
}

// withFlagsFirst moves the module flags before all other lists, since LLVM numbers nodes in the order of those.
func withFlagsFirst(src []byte) []byte {
	flags := regexp.MustCompile(`(?m)^!llvm\.module\.flags = !\{[^}]*\}`)
	return append(append(bytes.Join(flags.FindAll(src, -1), []byte("\n")), '\n'), flags.ReplaceAll(src, nil)...)
}

var (
	// A copy has no summary and no order of uses, and names the blocks whose addresses are taken.
	notImported = regexp.MustCompile(`(?m)uselistorder|^\^\d|blockaddress\([^)]*%\d`)
	layoutLine  = regexp.MustCompile(`(?m)^target datalayout.*\n`)
)

func TestImportedModuleIsTheSame(t *testing.T) {
	eachValidFile(t, func(t *testing.T, name string, src []byte) {
		if len(src) > 3<<20 && !*allFiles {
			return
		}
		src = nameEverything(t, name, src)
		from := parse(t, name, src)
		to, err := importAll(from)
		if err != nil {
			t.Fatal(err)
		}
		copied := written(t, to)
		mustVerify(t, name, copied)
		if from.String() != string(src) {
			t.Error("the original has changed")
		}
		isSampled := *allFiles || !strings.Contains(name, "/") || crc32.ChecksumIEEE([]byte(name))%8 == 0
		if testenv.Sample(0, 1) == 0 || !isSampled || notImported.Match(src) {
			return
		}
		if !layoutLine.Match(src) {
			copied = layoutLine.ReplaceAll(copied, nil)
		}
		sameModule(t, flagsAfterTarget(src), copied)
	})
}

func flagsAfterTarget(src []byte) []byte {
	target := regexp.MustCompile(`(?m)^\s*(target (triple|datalayout)|source_filename) *=.*\n`)
	return append(bytes.Join(target.FindAll(src, -1), nil), withFlagsFirst(target.ReplaceAll(src, nil))...)
}

// imported copies some symbols of one module to another, and returns that as text.
func imported(t *testing.T, fromText, toText string, names ...string) (string, error) {
	from, to := parse(t, "a.ll", []byte(fromText)), parse(t, "b.ll", []byte(toText))
	im, err := llvm.NewImporter(from, to)
	for _, name := range names {
		if err == nil {
			_, err = im.Copy(from.Lookup(name))
		}
	}
	if err != nil {
		return "", err
	}
	text := written(t, to)
	mustVerify(t, "out.ll", text)
	return string(text), nil
}

const describedFunc = `
define void @NAME(i32 %x) !dbg !3 {
  RECORD
  ret void
}
!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2}
!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, emissionKind: FullDebug)
!1 = !DIFile(filename: "a.c", directory: "")
!2 = !{i32 2, !"Debug Info Version", i32 3}
!3 = distinct !DISubprogram(name: "NAME", file: !1, unit: !0, spFlags: DISPFlagDefinition)
!4 = !DILocalVariable(name: "x", scope: !3)
!5 = !DILocation(line: 1, scope: !3)
`

func withRecord(name string) string {
	return strings.NewReplacer("NAME", name, "RECORD", "#dbg_value(i32 %x, !4, !DIExpression(), !5)").Replace(describedFunc)
}

func withDebugCall(name string) string {
	const call = "call void @llvm.dbg.value(metadata i32 %x, metadata !4, metadata !DIExpression()), !dbg !5"
	return strings.NewReplacer("NAME", name, "RECORD", call).Replace(describedFunc) +
		"declare void @llvm.dbg.value(metadata, metadata, metadata)\n"
}

func TestImportBringsWhatIsNeeded(t *testing.T) {
	const caller = `
@n = internal global i32 7
@shared = global i32 1
@unused = global i32 2
define internal ptr @helper() { ret ptr @n }
define ptr @f() { call ptr @helper()  ret ptr @shared }`
	for name, c := range map[string]struct {
		from, to  string
		want, not []string
	}{
		"locals come along, and others are declared": {from: caller,
			want: []string{"@n = internal global i32 7", "define internal ptr @helper", "@shared = external global i32"}, not: []string{"unused"}},
		"a local gives way": {from: caller, to: "@n = global i8 0\n@shared = internal global i8 3\n@p = global ptr @shared",
			want: []string{"@n.1 = internal global i32 7", "ret ptr @n.1", "@shared.1 = internal global i8 3", "@p = global ptr @shared.1", "ret ptr @shared\n"}},
		"a declaration gets the body": {from: caller, to: "declare ptr @f()\n@p = global ptr @f",
			want: []string{"define ptr @f()"}, not: []string{"declare"}},
		"equal structs are one": {from: "%s = type { i32 }\n@f = global %s { i32 1 }", to: "%s = type { i32 }",
			want: []string{"@f = global %s {"}, not: []string{"%s.1"}},
		"other structs stay apart": {from: "%s = type { i32 }\n@f = global %s { i32 1 }", to: "%s = type { i8 }",
			want: []string{"%s.1 = type { i32 }", "@f = global %s.1 {"}},
		"and so do those that lead to them": {from: "%a = type { %b*, %c* }\n%b = type { %d* }\n%c = type { i8 }\n%d = type { i32 }\n@f = external global %a",
			to:   "%a = type { %b*, %c* }\n%b = type { %d* }\n%c = type { i8 }\n%d = type { i16 }",
			want: []string{"%a.1 = type { %b.1*, %c* }", "%b.1 = type { %d.1* }"}},
		"an opaque struct gets its fields": {from: "%s = type { i32, %s* }\n@f = global %s zeroinitializer", to: "%s = type opaque\n@p = global %s* null",
			want: []string{"%s = type { i32, %s* }"}},
		"a callee's struct is matched by its fields": {from: "%a = type { i32 }\ndeclare %a @g()\ndefine void @f() { call %a @g()  ret void }",
			to: "%b = type { i32 }\ndeclare %b @g()", want: []string{"call %b @g()"}},
		"typed pointers get a cast": {from: "@g = external global i8\n@f = global i8* @g", to: "@g = global i32* null",
			want: []string{"@f = global i8* bitcast (i32** @g to i8*)"}},
		"a module without pointers suits typed ones": {from: "declare void @g()\ndefine void @f() { call void @g()  ret void }", to: "declare void @g(i8*)",
			want: []string{"call void bitcast (void (i8*)* @g to void ()*)()"}},
		"groups get new numbers": {from: "define void @f() #0 { ret void }\nattributes #0 = { nounwind alignstack=8 }", to: "declare void @g() #0\nattributes #0 = { cold }",
			want: []string{"@f() #1", "attributes #1 = { nounwind alignstack=8 }"}},
		"the comdat comes along": {from: "$f = comdat largest\n@f = global i8 0, comdat", want: []string{"$f = comdat largest"}},
		"a block's address brings its function": {from: "@f = global ptr blockaddress(@g, %1)\ndefine void @g() { br label %1\n1: ret void }",
			want: []string{"blockaddress(@g, %target.1)", "target.1:"}},
		"even if that was declared first": {from: "@f = global [2 x ptr] [ptr @g, ptr blockaddress(@g, %b)]\ndefine void @g() { br label %b\nb: ret void }",
			want: []string{"define void @g"}},
		"an alias brings its target": {from: "@f = alias i8, ptr @g\n@g = global i8 1", want: []string{"@g = global i8 1"}},
		"an ifunc brings its resolver": {from: "@f = ifunc void (), ptr @g\ndefine ptr @g() { ret ptr null }", to: "declare ptr @g()",
			want: []string{"define ptr @g"}},
		"a lone local leaves its comdat": {from: "$g = comdat any\n@l = internal global i8 0, comdat($g)\n@f = global ptr @l",
			not: []string{"comdat"}},
		"a local stays in the comdat of its user": {from: "$f = comdat any\n@l = internal global i8 0, comdat($f)\n@f = global ptr @l, comdat",
			want: []string{"@l = internal global i8 0, comdat($f)"}},
		"a string is no record": {from: withRecord("f"), to: withDebugCall("g") + `@s = constant [5 x i8] c"#dbg_"`, not: []string{"#dbg_value"}},
		"equal nodes are one": {from: "@f = global i8 0, !x !0\n!0 = !{!1}\n!1 = !{i32 1}", to: "!7 = !{i32 1}\n!8 = !{!7}",
			want: []string{"!x !8"}},
		"debug info brings no symbol": {from: "@g = global i8 0\n@f = global i8 0, !x !0\n!0 = !DITemplateValueParameter(value: ptr @g)",
			want: []string{"value: ptr poison"}, not: []string{"@g"}},
		"a unit is listed":     {from: withRecord("f"), want: []string{"!llvm.dbg.cu", "Debug Info Version", "#dbg_value"}},
		"records become calls": {from: withRecord("f"), to: withDebugCall("g"), not: []string{"#dbg_"}},
		"calls become records": {from: withDebugCall("f"), to: withRecord("g"), not: []string{"@llvm.dbg"}},
	} {
		t.Run(name, func(t *testing.T) {
			text, err := imported(t, c.from, c.to, "f")
			if err != nil {
				t.Fatal(err)
			}
			wantText(t, text, c.want...)
			for _, part := range c.not {
				if strings.Contains(text, part) {
					t.Errorf("%q is in:\n%s", part, text)
				}
			}
		})
	}
}

func TestImportSaysWhatClashes(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"@f = global i8* null", "@g = global ptr null", "a.ll has typed pointers, as LLVM 14 writes them, and b.ll has opaque ones"},
		{"\n@f = global i8 0", "@f = global i8 1", "a.ll:2:1: @f cannot be copied: b.ll defines @f already"},
		{"@f = addrspace(1) global i8 0", "@f = external global i8", "b.ll declares it as ptr"},
		{"define void @f() {\n  frobnicate\n}", "", "a.ll:2:3: @f cannot be copied: unknown instruction"},
		{"@f = global ptr @g\n@g = external global i8", "@g = thread_local global i8 0", "@g is thread-local in only one of a.ll and b.ll"},
		{"@f = global ptr novel(ptr @f)", "", "a constant of a later LLVM"},
		{"@f = global i8 0, !x !0\n!0 = !{!9}", "", "the metadata !9 is malformed or undefined"},
		{
			"declare void @llvm.lifetime.end.p0(ptr)\ndefine void @f(ptr %p) { call void @llvm.lifetime.end.p0(ptr %p)  ret void }",
			"declare void @llvm.lifetime.end.p0(i64, ptr)", "the dialects clash",
		},
	} {
		if _, err := imported(t, c.from, c.to, "f"); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.from, err, c.want)
		}
	}
}

func TestImporterThatFailedCopiesNoMore(t *testing.T) {
	from := parse(t, "a.ll", []byte("@bad = global i8 0, !a !0, !b !1\n@good = global i8 0, !a !0\n!0 = distinct !{i32 7}\n!1 = !{!9}"))
	im, _ := llvm.NewImporter(from, llvm.NewModule("b.ll"))
	for _, name := range []string{"bad", "bad", "good"} {
		if _, err := im.Copy(from.Lookup(name)); err == nil {
			t.Errorf("@%s was copied", name)
		}
	}
}

func TestCopyAsLeavesMentionsToTheCounterpart(t *testing.T) {
	from := parse(t, "a.ll", []byte("define weak ptr @f() { call ptr @f()  br label %b\nb: ret ptr blockaddress(@f, %b) }"))
	to := parse(t, "b.ll", []byte("define ptr @f() { ret ptr null }"))
	im, _ := llvm.NewImporter(from, to)
	kept := im.Declare(from.Lookup("f"), "kept")
	im.Map(from.Lookup("f"), to.Lookup("f"))
	if err := im.CopyAs(from.Lookup("f"), kept); err != nil {
		t.Fatal(err)
	}
	wantText(t, string(written(t, to)), "define weak ptr @kept()", "call ptr @f()", "blockaddress(@kept, %b)")
}

func TestAddressOfABlockThatWasNotCopiedIsFound(t *testing.T) {
	from := parse(t, "a.ll", []byte("@table = global ptr blockaddress(@f, %b)\ndefine void @f() { br label %b\nb: ret void }"))
	to := parse(t, "b.ll", []byte("define void @f() { ret void }"))
	im, _ := llvm.NewImporter(from, to)
	im.Map(from.Lookup("f"), to.Lookup("f"))
	if _, err := im.Copy(from.Lookup("table")); err != nil {
		t.Fatal(err)
	}
	if err := to.Verify(); err == nil || !strings.Contains(err.Error(), "names no block") {
		t.Errorf("Verify = %v", err)
	}
}

func TestDialect(t *testing.T) {
	for src, want := range map[string]llvm.Dialect{
		"@g = global i8* null":                                   llvm.DialectLLVM14,
		"declare float @llvm.fabs.f32(float) readnone":           llvm.DialectLLVM15,
		"!llvm.ident = !{!0}\n!0 = !{!\"clang version 15.0.7\"}": llvm.DialectLLVM15,
		"declare float @llvm.fabs.f32(float) memory(none)":       llvm.DialectLLVM16,
		"": llvm.DialectLLVM16,
	} {
		equal(t, parse(t, "in.ll", []byte(src)).Dialect(), want)
	}
}

func TestSourceFilenameAndAssemblyCanChange(t *testing.T) {
	m := parse(t, "in.ll", []byte("source_filename = \"a.c\"\nmodule asm \"one\"\n@g = global i8 0\nmodule asm \"two\"\n"))
	m.SetSourceFilename(`"b".c`)
	m.SetInlineAsm(m.InlineAsm() + "three")
	again := parse(t, "out.ll", written(t, m))
	equal(t, []string{again.SourceFilename(), again.InlineAsm()}, []string{`"b".c`, "one\ntwo\nthree\n"})
}
