package view

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

// Folding the first branch gives join a new idom and its phi one input less.
const watched = `
declare void @use(i32)
define i32 @"</script><b>\22x\22"(i1 %c, i32 %"<i>&") {
entry:
  br i1 true, label %"<a href='x'>", label %join
"<a href='x'>":
  br i1 %c, label %left, label %join
left:
  %sum = add i32 %"<i>&", 1
  call void @use(i32 %sum)
  br label %join
join:
  %r = phi i32 [ 0, %entry ], [ 1, %"<a href='x'>" ], [ %sum, %left ]
  ret i32 %r
}
define i32 @_ZN2ns1gEv() {
  %x = add i32 1, 2
  ret i32 %x
}`

func TestHistoryInChromium(t *testing.T) {
	chromium, graphviz := testenv.Tool(t, "chromium"), Graphviz{Path: testenv.Tool(t, "dot")}
	m, err := llvm.Parse("watched.ll", []byte(watched))
	if err != nil {
		t.Fatal(err)
	}
	var histories []*History
	for _, f := range m.Funcs() {
		h := NewHistory(f)
		pipeline, _ := pass.Parse("sccp,licm,break-crit-edges")
		pipeline.Around = func(name string, f *llvm.Func, run func()) {
			run()
			h.Add(name, f)
		}
		if err := pipeline.Run(f); err != nil {
			t.Fatal(err)
		}
		graphviz.Layout(t.Context(), h.Pictures())
		histories = append(histories, h)
	}
	var page strings.Builder
	if err := WriteHistories(&page, histories); err != nil {
		t.Fatal(err)
	}
	const odd = "<a href='x'>"
	want := map[string]string{
		"functions":    `</script><b>"x" | ns::g · ns::g()`,
		"passes":       "input | sccp | break-crit-edges",
		"idoms":        "join: entry → " + odd,
		"phis":         `~ %r = phi i32 [ %sum, %left ], [ 1, %"` + odd + `" ]`,
		"old rows":     "2 then 0",
		"adopted":      "join | join",
		"edge labels":  "false | true",
		"click a node": odd + " | " + odd + " | " + odd + ":",
		"click a list": "join | join | join:",
		"follow":       "3 in sccp | break-crit-edges",
		"next pass":    "break-crit-edges, 3, 2",
		"markup":       "0",
		"other":        "input | sccp: %x = add i32 1, 2",
	}
	if diff := cmp.Diff(want, browse(t, chromium, page.String(), "testdata/watcher.js")); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}
