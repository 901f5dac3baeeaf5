package main

import (
	"fmt"
	"sync/atomic"

	"github.com/idom-go/idom/cmd/idom/internal/progress"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

// A watcher shows what the passes do, on standard error, on a page or in traces. It needs them to run one at a time.
type watcher struct {
	printAll, printChanged bool
	bisectLimit            int // or -1
	runs                   int
	historian
	recorder
}

func (w *watcher) isWatching() bool {
	return w.printAll || w.printChanged || w.bisectLimit >= 0 || w.page != "" || w.folder != ""
}

func (w *watcher) around(name string, f *llvm.Func, run func()) {
	subject, before := "the module", ""
	if f != nil {
		subject = f.Symbol().String()
	}
	if w.bisectLimit >= 0 {
		w.runs++
		if w.runs > w.bisectLimit {
			complain(fmt.Errorf("BISECT: NOT running pass (%d) %s on %s", w.runs, name, subject))
			return
		}
		complain(fmt.Errorf("BISECT: running pass (%d) %s on %s", w.runs, name, subject))
	}
	if f == nil || !w.wants(f) {
		run()
		return
	}
	if w.folder != "" {
		w.follow(f)
	}
	if w.printChanged && !w.printAll {
		before = f.String()
	}
	if w.page != "" {
		w.historian.around(name, f, run)
	} else {
		run()
	}
	if !w.printAll && !w.printChanged {
		return
	}
	if after := f.String(); after != before {
		complain(fmt.Errorf("; *** IR after %s on %s ***\n%s", name, subject, after))
	}
}

// showProgress keeps a person at a terminal informed, unless the watcher has the screen.
func (w *watcher) showProgress(pipeline *pass.Pipeline) (stop func()) {
	if w.isWatching() || !progress.Visible() {
		return func() {}
	}
	var runs atomic.Int64
	var current atomic.Pointer[string]
	pipeline.Around = func(name string, _ *llvm.Func, run func()) {
		current.Store(&name)
		run()
		runs.Add(1)
	}
	return progress.Show(func() string {
		if name := current.Load(); name != nil {
			return fmt.Sprintf("%d runs of passes done; now %s", runs.Load(), *name)
		}
		return "reading"
	})
}
