// Package driver runs a command line of clang's with idom as the optimiser.
//
// Clang's own driver works out the jobs. Each job that compiles C or C++ at a level that idom has is taken apart into
// the front end, idom and the back end. What the jobs print is held back until all have gone well. If one has not,
// clang gets the whole command line, so that errors, exit status and what is left on the disk are its own.
package driver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/idom-go/idom/cmd/idom/internal/cache"
	"github.com/idom-go/idom/cmd/idom/internal/jobserver"
)

// A Build is one command line.
type Build struct {
	Clang          string // the program
	Args           []string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Colours        bool         // Stderr can show them
	Explain        func(string) // hears of each route that is taken, and why
	Cache          cache.Cache
	Jobs           jobserver.Server

	scratch string
	input   []byte // all of Stdin, if a job reads that
}

// Run returns clang's exit status, or an error if clang could not be run.
func (b *Build) Run(ctx context.Context) (status int, err error) {
	if why := b.tryWithIdom(ctx); why != "" {
		b.Explain("clang takes the whole command: " + why)
		return b.runClang(ctx)
	}
	return 0, nil
}

func (b *Build) runClang(ctx context.Context) (status int, err error) {
	cmd := exec.CommandContext(ctx, b.Clang, b.Args...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // so that it can remove what it has begun
	cmd.Stdin, cmd.Stdout, cmd.Stderr = b.Stdin, b.Stdout, b.Stderr
	if b.input != nil {
		cmd.Stdin = bytes.NewReader(b.input)
	}
	err = cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.Exited() {
		return exit.ExitCode(), nil
	}
	return 0, err
}

// tryWithIdom returns "" if all is done, and otherwise why clang must do it.
func (b *Build) tryWithIdom(ctx context.Context) (why string) {
	if why := whyDriverMustRun(b.Args, 0); why != "" {
		return why
	}
	var err error
	if b.scratch, err = os.MkdirTemp("", "idom-"); err != nil {
		return err.Error()
	}
	defer os.RemoveAll(b.scratch)
	jobs, warnings, err := b.listJobs(ctx)
	if err != nil {
		return err.Error()
	}
	if why := whyNoJobSuits(jobs); why != "" {
		return why
	}
	if slices.ContainsFunc(jobs, job.readsStdin) {
		if b.input, err = io.ReadAll(b.Stdin); err != nil {
			return err.Error()
		}
	}
	var all printed
	all.stderr.WriteString(warnings)
	for _, j := range jobs {
		out, err := b.do(ctx, j)
		if err != nil {
			return "a job has failed"
		}
		all.add(out)
	}
	all.stderr.WriteTo(b.Stderr) // there is nowhere to say that this has failed
	if _, err := all.stdout.WriteTo(b.Stdout); err != nil {
		return err.Error()
	}
	return ""
}

func whyNoJobSuits(jobs []job) (why string) {
	why = "there is nothing to compile"
	suits := false
	for _, j := range jobs {
		if j.readsDevice() {
			return "an input can be read only once"
		}
		if j.isFrontEnd() {
			_, reason := j.level()
			why, suits = reason, suits || reason == ""
		}
	}
	if suits {
		return ""
	}
	return why
}

// printed is what some programs have printed.
type printed struct{ stdout, stderr bytes.Buffer }

func (p *printed) add(more *printed) {
	more.stdout.WriteTo(&p.stdout)
	more.stderr.WriteTo(&p.stderr)
}

func (b *Build) do(ctx context.Context, j job) (*printed, error) {
	if !j.isFrontEnd() {
		return b.run(ctx, j)
	}
	level, why := j.level()
	var fault error
	if why == "" {
		var out *printed
		if out, why, fault = b.compile(ctx, j, level); out != nil {
			b.Explain(fmt.Sprintf("%s: idom optimises it, at %s", j.input(), level))
			return out, nil
		}
	}
	b.Explain(fmt.Sprintf("%s: clang compiles it: %s", j.input(), why))
	out, err := b.run(ctx, j)
	if fault != nil { // it is idom's only if clang has now done well, and otherwise this is not shown
		first, _, _ := strings.Cut(fault.Error(), "\n")
		fmt.Fprintf(&out.stderr, "idom cc: note: clang has compiled %q alone, since idom failed on it: %q\n"+
			"idom cc: note: please report that to idom's issue tracker, with the command line and what it prints with -E\n", j.input(), first)
	}
	return out, err
}

func (b *Build) run(ctx context.Context, j job) (*printed, error) {
	out := new(printed)
	cmd := exec.CommandContext(ctx, j[0], j[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(b.input), &out.stdout, &out.stderr
	return out, cmd.Run()
}
