package pass

import (
	"fmt"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

func TestHintsStayWithTheirLoops(t *testing.T) {
	const nodes = "!0 = distinct !{!0, !1}\n!1 = !{!\"llvm.loop.mustprogress\"}\n!2 = distinct !{!2}\n"
	for _, file := range txtar.Parse(readFile(t, "testdata/hints.txtar")).Files {
		var list string
		var want int
		if _, err := fmt.Sscanf(string(file.Data), "; %s %d", &list, &want); err != nil {
			t.Fatal(err)
		}
		m, err := llvm.Parse(file.Name, append(file.Data[:len(file.Data):len(file.Data)], nodes...))
		if err != nil {
			t.Fatal(err)
		}
		f, got := m.Funcs()[0], 0
		apply(t, f, list)
		for b := range f.Blocks() {
			for _, succ := range b.Succs() {
				if work.HasHint(b) && f.Dom().Dominates(succ.ID(), b.ID()) {
					got++
					if succ.Name() == "outer" {
						t.Errorf("%s: the outer loop has a hint", file.Name)
					}
				}
			}
		}
		if got != want || file.Name == "shared-header.ll" && len(naturalLoopsOf(f)) != 2 {
			t.Errorf("%s: %d hinted back edges, want %d\n%s", file.Name, got, want, f)
		}
	}
}
