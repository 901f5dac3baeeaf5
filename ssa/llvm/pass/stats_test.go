package pass

import (
	"io"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

func TestO2BuildsEachAnalysisOnce(t *testing.T) {
	t.Parallel()
	for _, path := range modulesUnder(t, testenv.Corpus(t)) {
		p, _ := Parse("default<O2>")
		// A forest that was set aside is built again, and that has counted as a fallback.
		var atRevisit sync.Map // what each function had built when its latest second visit began
		var latestModulePass string
		p.Around = func(pass string, f *llvm.Func, run func()) {
			if f == nil {
				latestModulePass = pass
			}
			_, isKnown := atRevisit.Load(f)
			isSpecialised := f != nil && latestModulePass == "ipsccp" && !isKnown
			if pass == "always-inline" || pass == "loop-vectorize" || pass == "lower-constant-intrinsics" || isSpecialised {
				atRevisit.Store(f, f.Stats())
			}
			run()
			if f == nil {
				return
			}
			known, _ := atRevisit.Load(f)
			earlier, _ := known.(llvm.Stats)
			s := f.Stats()
			forests := s.Loops.Builds - s.Loops.Fallbacks - (earlier.Loops.Builds - earlier.Loops.Fallbacks)
			if s.Dom.Builds > earlier.Dom.Builds+1 || forests > 1 || s.Others > earlier.Others+2 {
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
		if p.revisits > p.funcs/10 { // most are those whose loops are vectorised
			t.Errorf("%s: %d of %d functions had a second visit", path, p.revisits, p.funcs)
		}
		if p.trees.funcs == 0 || p.forests.funcs == 0 || p.memories.funcs == 0 {
			t.Errorf("%s: some analysis was never built", path)
		}
	}
}
