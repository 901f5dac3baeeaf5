package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
)

// A recorder keeps the edits of each function's graph, for -record.
type recorder struct {
	folder string
	order  []*llvm.Symbol
	traces map[*llvm.Symbol]*trace.Trace
}

// follow starts the trace of f, unless it has one.
func (r *recorder) follow(f *llvm.Func) {
	if r.traces == nil {
		r.traces = map[*llvm.Symbol]*trace.Trace{}
	}
	if s := f.Symbol(); r.traces[s] == nil {
		r.order, r.traces[s] = append(r.order, s), trace.Record(f.Graph())
	}
}

func (r *recorder) makeFolder() error {
	if err := os.MkdirAll(r.folder, 0o777); err != nil {
		return fmt.Errorf("idom opt: -record needs a folder: %w", err)
	}
	return nil
}

func (r *recorder) writeTraces() error {
	written := 0
	for _, s := range r.order {
		t := r.traces[s]
		if len(t.Steps) == 0 {
			continue
		}
		written++
		err := textfile.Replace(filepath.Join(r.folder, traceName(written, s.Name())), func(w io.Writer) error {
			if _, err := fmt.Fprintf(w, "# %+q\n", s.Name()); err != nil {
				return err
			}
			return t.Write(w)
		})
		if err != nil {
			return err
		}
	}
	if written == 0 {
		complain(errors.New("idom opt: note: there is no trace, as no pass edited a branch in a function that -record followed"))
	}
	return nil
}

// traceName suits every file system. The number keeps apart what the rest does not.
func traceName(number int, function string) string {
	const maxLength = 60
	plain := strings.Map(func(c rune) rune {
		if 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' {
			return c
		}
		return '_'
	}, function)
	return fmt.Sprintf("%05d-%s.trace", number, plain[:min(len(plain), maxLength)])
}
