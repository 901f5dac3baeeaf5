package llvm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestMisspeltWordsAreRefusedWhereTheyAreMade(t *testing.T) {
	const src = `declare void @f(ptr) nounwind later_attribute
!0 = !DIFile(filename: "a", directory: "", laterField: 1)
!1 = !DILaterKind(line: 1)`
	m, err := llvm.Parse("later.ll", []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	f := m.Lookup("f")
	field := func(name string) llvm.MDField { return llvm.MDField{Name: name, Value: 1} }
	for i, c := range []struct {
		do   func()
		want string
	}{
		{func() { f.SetFuncAttrs(llvm.AttrList{llvm.Attr("nounwin")}) }, "did you mean nounwind?"},
		{func() { f.SetParamAttrs(0, llvm.AttrList{llvm.IntAttr("dereferencable", 8)}) }, "did you mean dereferenceable?"},
		{func() { m.Node("DIFile", field("fileName")) }, "a DIFile has no field fileName; did you mean filename?"},
		{func() { m.Node("DIFile", field("line")) }, "a DIFile has no field line"},
		{func() { m.DistinctNode("DISubProgram") }, "did you mean DISubprogram?"},
		{func() { f.SetFuncAttrs(f.FuncAttrs().With(llvm.Attr("cold"), llvm.StringAttr("any-name", ""))) }, "<nil>"},
		{func() { m.Node("DIFile", field("laterField")) }, "<nil>"},
		{func() { m.Node("DILabel", field("laterField")) }, "a DILabel has no field laterField"},
		{func() { m.Node("DILaterKind", field("anything")) }, "<nil>"},
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.HasSuffix(got, c.want) {
					t.Errorf("case %d: got %s, want %s", i, got, c.want)
				}
			}()
			c.do()
		}()
	}
}
