package pass

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

func TestO2BuildsEachAnalysisOnce(t *testing.T) {
	t.Parallel()
	for _, path := range modulesUnder(t, testenv.Corpus(t)) {
		p, _ := Parse("default<O2>")
		// A forest that was set aside is built again, and that has counted as a fallback.
		p.Around = func(pass string, f *llvm.Func, run func()) {
			run()
			if f == nil {
				return
			}
			if s := f.Stats(); s.Dom.Builds > 1 || s.Loops.Builds > 1+s.Loops.Fallbacks || s.Others > 1 {
				t.Errorf("%s: @%s after %s: %+v", filepath.Base(path), f.Name(), pass, s)
			}
		}
		if err := runOnText(io.Discard, p, path, readFile(t, path)); err != nil {
			t.Fatal(err)
		}
		var stats strings.Builder
		p.WriteStats(&stats)
		_, totals, _ := strings.Cut(stats.String(), "\nfunctions: ")
		t.Logf("%s: functions: %s", filepath.Base(path), totals)
		if p.trees.funcs == 0 || p.forests.funcs == 0 || p.memories.funcs == 0 {
			t.Errorf("%s: some analysis was never built", path)
		}
	}
}
