package llvm_test

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestGoexitReachesTheCaller(t *testing.T) {
	// A chain of calls, with more batches than two workers may have waiting.
	var text strings.Builder
	text.WriteString("define void @f0() {\nfrobnicate\nret void\n}\n")
	for i := 1; i < 100; i++ {
		fmt.Fprintf(&text, "define void @f%d() {\n;%s\ncall void @f%d()\nret void\n}\n", i, strings.Repeat(" ", 32<<10), i-1)
	}
	src := []byte(text.String())
	exit := func(f *llvm.Func) error {
		if f.Name() == "f2" {
			runtime.Goexit()
		}
		return nil
	}
	for workers := 1; workers <= 2; workers++ {
		m := parse(t, "in.ll", src)
		for name, run := range map[string]func() error{
			"EachFunc":      func() error { return m.EachFunc(llvm.Walk{Workers: workers}, exit) },
			"callees first": func() error { return m.EachFunc(llvm.Walk{Workers: workers, CalleesFirst: true}, exit) },
			"Transform":     func() error { return llvm.Transform(io.Discard, "in.ll", src, llvm.Options{Workers: workers}, exit) },
			"Warn": func() error {
				opts := llvm.Options{Workers: workers, Warn: func(*llvm.Error) { runtime.Goexit() }}
				return llvm.Transform(io.Discard, "in.ll", src, opts, nil)
			},
		} {
			ended := make(chan struct{})
			go func() {
				defer close(ended)
				t.Errorf("%s with %d workers returned %v", name, workers, run())
			}()
			select {
			case <-ended:
			case <-time.After(time.Minute):
				t.Fatalf("%s with %d workers hangs", name, workers)
			}
		}
	}
}
