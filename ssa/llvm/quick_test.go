package llvm

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// outline gives all that the parser has made of each instruction.
func outline(t *testing.T, src string) (lines []string) {
	m, err := Parse("quick.ll", []byte(src))
	if err != nil {
		return []string{strings.ReplaceAll(err.Error(), "\t", " ")}
	}
	for _, f := range m.Funcs() {
		for b := range f.Blocks() {
			for v := range b.Instrs() {
				line := fmt.Sprint(v.op, v.typ, v.elem, v.flags, v.align, v.operands, v.pos, v.Text(), v.location, v.attachments.find("x"), v.attachments.find("y"))
				for _, u := range v.slots {
					line += fmt.Sprint(" ", u.val.op, u.val.typ, u.val, u.val.bits)
				}
				lines = append(lines, strings.ReplaceAll(line, "\t", " "))
			}
		}
	}
	return lines
}

// A tab after these words keeps the quick reader from recognising them.
var toTheGrammar = strings.NewReplacer(" load ", " load\t", " store ", " store\t", " br ", " br\t", " alloca ", " alloca\t",
	" getelementptr ", " getelementptr\t", " noundef ", " noundef\t", "(noundef ", "(noundef\t", " nonnull ", " nonnull\t",
	", !", ",\t!", ", align ", ",\talign ")

func mustReadAlike(t *testing.T, src string) {
	t.Helper()
	quick, slow := outline(t, src), outline(t, toTheGrammar.Replace(src))
	for i := range max(len(quick), len(slow)) {
		if i >= min(len(quick), len(slow)) || quick[i] != slow[i] {
			t.Fatalf("from instruction %d on, the quick reader gives\n%.300q\nand the grammar\n%.300q", i, quick[min(i, len(quick)):min(i+1, len(quick))], slow[min(i, len(slow)):min(i+1, len(slow))])
		}
	}
}

const quickSample = `%s = type { i32, [2 x i8] }
%"a b" = type { ptr }
define void @f(ptr noundef nonnull align 8 dereferenceable(8) %p, i1 %c) {
  %1 = alloca i32, align 4
  store i32 7, ptr %1, align 4
  %2 = load i32, ptr %1, align 4, !x !{}
  %x = getelementptr inbounds nuw %s, ptr %p, i32 0, i32 1
  %y = getelementptr inbounds nuw %"a b", ptr %p, i32 0, i32 0
  %a = add nsw i32 %2, 1, !x !0, !dbg !0, !y !0
  store i8 100, ptr %x, align 1
  call void @f(ptr noundef nonnull align 8 dereferenceable(8) %y, i1 noundef true)
  br i1 %c, label %3, label %end
3:
  br label %end
end:
  ret void
}
!0 = !{}
`

func TestQuickReaderTakesThePlainestForms(t *testing.T) {
	m, err := Parse("quick.ll", []byte(quickSample))
	if err != nil {
		t.Fatal(err)
	}
	p := newParser(m)
	p.parse(m.defs[0], new(arena)) // so that it knows the locals
	for b := range m.Funcs()[0].Blocks() {
		for v := range b.Instrs() {
			plain := strings.TrimPrefix(v.Text(), v.String()+" = ")
			for text, want := range map[string]bool{plain: v.op != Call && v.op != Ret && v.op != Add, toTheGrammar.Replace(" " + plain)[1:]: false} {
				p.Src = quickSample[:v.pos] + text + "\n  ret void"
				if got := p.quickOperation(new(Value), int(v.pos)); got != want {
					t.Errorf("%q: the quick reader took it: %v", text, got)
				}
			}
		}
	}
}

// Each word of the sample is replaced in turn by, or followed by, awkward text.
func TestQuickReaderAgreesWithTheGrammar(t *testing.T) {
	if len(outline(t, quickSample)) != 11 {
		t.Fatal(outline(t, quickSample))
	}
	awkward := []string{"", "0", "3", "200", "007", "99999999999", "x", "*", "%c", "%2", "%end", "%9", ":", ",", "(", "\n", ", i32 1", "\n, i32 1", " addrspace(1)", "; note\n"}
	for i := range len(quickSample) {
		if spell.IsNameByte[quickSample[i]] {
			continue
		}
		start := strings.LastIndexAny(quickSample[:i], " (") + 1
		for _, text := range awkward {
			mustReadAlike(t, quickSample[:i]+text+quickSample[i:])
			mustReadAlike(t, quickSample[:start]+text+quickSample[i:])
		}
	}
}

func TestQuickReaderOnTheCorpus(t *testing.T) {
	for _, name := range []string{"duk-g.ll", "duk-typed.ll", "stb.ll", "json.ll"} {
		src, err := os.ReadFile(filepath.Join(testenv.Corpus(t), name))
		if err != nil {
			t.Fatal(err)
		}
		mustReadAlike(t, string(src))
	}
}
