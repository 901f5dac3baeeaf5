package llvm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/target"
)

// describeTarget returns where a module puts the i64 of { i32, i64 }, and its warning.
func describeTarget(m *llvm.Module) string {
	pair := m.StructType(llvm.IntType(32), llvm.IntType(64))
	return fmt.Sprint(m.Layout().Offset(pair, 1), m.TargetWarning())
}

func TestReaderTakesTheLayoutFromTheTriple(t *testing.T) {
	const (
		amd64  = "target triple = \"x86_64-linux-gnu\"\n"
		packed = "target datalayout = \"i64:16\"\n"
		empty  = "target datalayout = \"\"\n"
		z80    = "\ntarget triple = \"z80\"\n"
	)
	for preamble, want := range map[string]string{
		amd64:          "8 <nil>",
		amd64 + packed: "4 <nil>",
		packed + amd64: "4 <nil>",
		amd64 + empty:  "8 <nil>",
		empty + amd64:  "8 <nil>",
		packed:         "4 <nil>",
		packed + z80:   "4 <nil>",
		z80:            `4 in.ll:2:1: warning: the data layout of the triple "z80" is not known`,
		"":             "4 in.ll:1:1: warning: the module has no target triple and no data layout",

		`target triple = "i686-pc-linux-gnu"`: "4 <nil>",
		`target triple = "i686-w64-mingw32"`:  "8 in.ll:1:1: warning: clang and llc give",
	} {
		src := preamble + "\ndefine void @f() {\n  ret void\n}\n"
		check := func(reader string, m *llvm.Module, out string) {
			if got := describeTarget(m); !strings.HasPrefix(got, want) || out != src {
				t.Errorf("%s of %q: got %s, want %s; it writes\n%s", reader, preamble, got, want, out)
			}
		}
		m := parse(t, "in.ll", []byte(src))
		check("Parse", m, m.String())

		var out strings.Builder
		err := llvm.Transform(&out, "in.ll", []byte(src), llvm.Options{}, func(f *llvm.Func) error {
			m = f.Module()
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		check("Transform", m, out.String())
	}
}

func TestSetTripleBringsItsLayout(t *testing.T) {
	m := llvm.NewModule("new")
	for _, triple := range []string{"aarch64-apple-darwin", "i386-linux", "z80", "i686-w64-mingw32", "wasm32", ""} {
		m.SetTriple(triple)
		if got := m.Layout().String(); got != target.Layout(triple) {
			t.Errorf("%q gives the layout %q", triple, got)
		}
		isCertain := m.TargetWarning() == nil
		if strings.Contains(m.String(), "target datalayout") != isCertain {
			t.Errorf("%q has the warning %v, and writes\n%s", triple, m.TargetWarning(), m)
		}
		if again := parse(t, "new", []byte(m.String())); again.Layout().String() != m.Layout().String() {
			t.Errorf("%q is read back with the layout %q", triple, again.Layout())
		}
	}
}

func TestStatedLayoutOutlastsSetTriple(t *testing.T) {
	built := llvm.NewModule("new")
	if err := built.SetLayout("E"); err != nil {
		t.Fatal(err)
	}
	for _, m := range []*llvm.Module{built, parse(t, "in.ll", []byte(`target datalayout = "E"`))} {
		m.SetTriple("x86_64-pc-linux-gnu")
		if m.Layout().String() != "E" || !strings.Contains(m.String(), `target datalayout = "E"`) {
			t.Errorf("the layout is %q in\n%s", m.Layout(), m)
		}
		if err := m.SetLayout(""); err != nil || describeTarget(m) != "8 <nil>" {
			t.Errorf("without the layout: %v, %s", err, describeTarget(m))
		}
	}
}
