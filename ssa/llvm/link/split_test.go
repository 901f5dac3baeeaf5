package link_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestGroupsKeepTogether(t *testing.T) {
	m := parseAll(t, readFile(t, "testdata/groups.ll"))[0]
	for _, n := range []int{1, 7, 23} {
		texts, _ := cut(t, m, n)
		partOf := map[string]int{"first": 0}
		for i, part := range parseAll(t, texts...) {
			for _, s := range part.Symbols() {
				group, _, _ := strings.Cut(s.Name(), ".")
				if s.Name() == "llvm.global_ctors" {
					group = "first"
				}
				if s.Name() == "llvm.used" {
					group = "used"
				}
				if s.IsDeclaration() {
					continue
				}
				if other, seen := partOf[group]; seen && other != i {
					t.Errorf("of %d parts, %s is in part %d and its group in part %d", n, s, i, other)
				}
				partOf[group] = i
			}
		}
		text := string(texts[partOf["section"]])
		if strings.Index(text, "@section.z") > strings.Index(text, "@section.a") {
			t.Errorf("the order of a section has changed:\n%s", text)
		}
		relinked := string(written(t, mustLink(t, parseAll(t, texts...)...)))
		wantText(t, relinked, []string{"@asm.counter = internal", "@used.one = internal", "ptr @first.key }"}, nil)
	}
}

// chain returns a module whose functions each have a string, a struct and a place in the source, and call
// the next. As in a front end's output, those are numbered through the module. One function may have more.
func chain(n, edited int) string {
	var text strings.Builder
	serial := 0
	text.WriteString("source_filename = \"chain.c\"\n")
	var globals []string
	for i := range n {
		body := ""
		for j := 0; j == 0 || j == 1 && i == edited; j++ {
			serial++
			fmt.Fprintf(&text, "%%struct.anon.%d = type { [%d x i8], i%d }\n", serial, i, 8<<j)
			fmt.Fprintf(&text, "@.str.%d = private unnamed_addr constant [5 x i8] c\"%04d%d\"\n", serial, i, j)
			fmt.Fprintf(&text, "@%d = private unnamed_addr constant ptr @.str.%d\n", serial-1, serial)
			body += fmt.Sprintf("  store ptr @%d, ptr @v%d\n  alloca %%struct.anon.%d\n", serial-1, i, serial)
		}
		id := 10 + 4*i
		globals = append(globals, fmt.Sprint("!", id+2))
		fmt.Fprintf(&text, `@v%[1]d = internal global ptr null, !dbg !%[6]d
define internal void @f%[1]d() !dbg !%[4]d {
%[3]s  call void @f%[2]d(), !dbg !%[5]d
  ret void
}
!%[4]d = distinct !DISubprogram(name: "f%[1]d", file: !1, type: !3, spFlags: DISPFlagDefinition, unit: !0)
!%[5]d = !DILocation(line: 1, scope: !%[4]d)
!%[6]d = !DIGlobalVariableExpression(var: !%[7]d, expr: !DIExpression())
!%[7]d = distinct !DIGlobalVariable(name: "v%[1]d", scope: !%[4]d, file: !1, type: !4, isDefinition: true)
`, i, (i+1)%n, body, id, id+1, id+2, id+3)
	}
	fmt.Fprintf(&text, `!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2}
!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, emissionKind: FullDebug, globals: !{%s})
!1 = !DIFile(filename: "chain.c", directory: "/", checksumkind: CSK_MD5, checksum: "%032d")
!2 = !{i32 2, !"Debug Info Version", i32 3}
!3 = !DISubroutineType(types: !{null})
!4 = !DIBasicType(name: "long", size: 64)
`, strings.Join(globals, ", "), serial)
	return text.String()
}

func TestAnEditChangesOnePart(t *testing.T) {
	before, _ := cut(t, parseAll(t, chain(40, -1))[0], 8)
	after, _ := cut(t, parseAll(t, chain(40, 3))[0], 8)
	for i := range before {
		if isEdited := bytes.Contains(before[i], []byte(`name: "f3"`)); bytes.Equal(before[i], after[i]) == isEdited {
			t.Errorf("part %d was\n%s\nand is\n%s", i, before[i], after[i])
		}
	}
}

func TestAPartHasOnlyItsOwnDebugInfo(t *testing.T) {
	texts, _ := cut(t, parseAll(t, chain(40, -1))[0], 8)
	for i, text := range texts {
		count := func(word string) int { return bytes.Count(text, []byte(word)) }
		if n := count("define "); n == 0 || count("!DISubprogram(") != n || count("!DIGlobalVariable(") != n {
			t.Errorf("part %d is\n%s", i, text)
		}
	}
}

func TestPromotedNames(t *testing.T) {
	m := parseAll(t, chain(40, -1))[0]
	texts, promoted := cut(t, m, 8)
	var hidden []string
	for _, s := range mustLink(t, parseAll(t, texts...)...).Symbols() {
		if s.IsDeclaration() {
			t.Errorf("no part defines %s", s)
		}
		if s.Properties().Visibility == "hidden" {
			hidden = append(hidden, s.Name())
		}
	}
	if slices.Sort(hidden); len(promoted) == 0 || !slices.Equal(hidden, promoted) {
		t.Errorf("%v are hidden, and %v promoted", hidden, promoted)
	}
	m.SetSourceFilename("other.c")
	others, _ := cut(t, m, 8)
	mustLink(t, parseAll(t, slices.Concat(texts, others)...)...)
}

// Two functions may hold the two ends of one string.
func TestWhatPartsShareIsDefinedOnceAndStays(t *testing.T) {
	text := "@.str = private unnamed_addr constant [2 x i8] c\"ab\"\ndefine linkonce_odr void @inline() { ret void }\n"
	for i := range 20 {
		text += fmt.Sprintf("define ptr @f%d() {\n  call void @inline()\n  ret ptr @.str\n}\n", i)
	}
	texts, _ := cut(t, parseAll(t, text)[0], 4)
	all := string(bytes.Join(texts, nil))
	if strings.Count(all, `c"ab"`) != 1 || strings.Count(all, "define "+string(llvm.LinkageWeakODR)) != 1 {
		t.Errorf("the parts are\n%s", all)
	}
}

func TestUnknownWordsOfAUnitSurvive(t *testing.T) {
	for _, field := range []string{"later: 1", "flags: {1}", "flags: ptr @v0"} {
		for _, before := range []string{"emissionKind", "checksumkind"} {
			m := parseAll(t, strings.Replace(chain(1, -1), before, field+", "+before, 1))[0]
			parts, _ := cut(t, m, 2)
			wantText(t, string(parts[0]), []string{"!llvm.dbg.cu", strings.TrimSuffix(field, "@v0")}, nil)
		}
	}
}

func TestAssemblyKeepsALocalOfSeveralWords(t *testing.T) {
	var text strings.Builder
	for i := range 20 {
		fmt.Fprintf(&text, "@v%d$1 = internal global i8 0\n", i)
		fmt.Fprintf(&text, "define void @f%[1]d() {\n  call void asm \"incb v%[1]d$$1\", \"\"()\n  ret void\n}\n", i)
	}
	parts, _ := cut(t, parseAll(t, text.String())[0], 4)
	for _, part := range parts {
		for i := range 20 {
			hasUser := strings.Contains(string(part), fmt.Sprintf("@f%d(", i))
			hasLocal := strings.Contains(string(part), fmt.Sprintf("v%d$1", i))
			if hasUser != hasLocal {
				t.Fatalf("@f%d and its variable are apart:\n%s", i, part)
			}
		}
	}
}
