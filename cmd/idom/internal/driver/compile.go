package driver

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/idom-go/idom/cmd/idom/internal/census"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

const failed = "idom has failed"

// compile does a job in three steps. If it returns no output, the job is still to do, and a fault is for the user to report.
func (b *Build) compile(ctx context.Context, j job, level string) (out *printed, why string, fault error) {
	defer func() {
		if cause := recover(); cause != nil {
			out, why, fault = nil, failed, fmt.Errorf("internal error: %v", cause)
		}
	}()
	path := filepath.Join(b.scratch, "module.ll")
	flags := append(slices.Clone(j.flags()), "-disable-llvm-passes")
	front := slices.Clone(flags)
	front[slices.IndexFunc(front, func(flag string) bool { return slices.Contains(actions, flag) })] = "-emit-llvm"
	out, err := b.run(ctx, j.with(front, path, j.language(), j.input()))
	if err != nil {
		return nil, "the front end has failed", nil
	}
	src, err := os.ReadFile(path)
	if err != nil {
		return nil, err.Error(), nil
	}
	m, why, fault := optimise(j.input(), src, level)
	if why != "" {
		return nil, why, fault
	}
	backEnd := j.with(flags, j.output(), "ir", path)
	if n := numParts(j, m, src); n > 1 {
		if err = b.compileInParts(ctx, backEnd, m, n); err == nil {
			return out, "", nil
		}
		b.Explain(fmt.Sprintf("%s: it stays in one part: %v", j.input(), err))
	}
	var text bytes.Buffer
	if _, err := m.WriteTo(&text); err != nil {
		return nil, failed, err
	}
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		return nil, err.Error(), nil
	}
	back, err := b.run(ctx, backEnd)
	if err != nil {
		return nil, "the back end has failed", fmt.Errorf("the back end refuses its output: %s", &back.stderr)
	}
	if back.stderr.Len() > 0 { // only with the source at hand can it say where
		return nil, "the back end has something to say", nil
	}
	out.add(back)
	return out, "", nil
}

func optimise(name string, src []byte, level string) (m *llvm.Module, why string, fault error) {
	m, err := llvm.Open(name, src)
	if err != nil {
		return nil, failed, err
	}
	var c census.Census
	c.AddModule(m)
	if c.Coroutines() > 0 {
		return nil, "it has coroutines", nil
	}
	if needs := c.Needs(src); len(needs) > 0 {
		return nil, "it needs LLVM's pass for " + needs[0], nil
	}
	pipeline, err := pass.Parse("default<" + level[1:] + ">")
	if err != nil {
		return nil, failed, err
	}
	m.VerifyOnWrite, pipeline.ReuseMemory = false, true
	if err := pipeline.RunModule(m); err != nil {
		return nil, failed, err
	}
	if warnings := slices.Concat(m.Warnings(), pipeline.Warnings()); len(warnings) > 0 {
		return nil, warnings[0].Msg, nil
	}
	return m, "", nil
}
