package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"slices"
	"syscall"

	"golang.org/x/term"

	"github.com/idom-go/idom/cmd/idom/internal/cache"
	"github.com/idom-go/idom/cmd/idom/internal/driver"
	"github.com/idom-go/idom/cmd/idom/internal/jobserver"
	"github.com/idom-go/idom/cmd/idom/internal/llvmtool"
)

// newestClang is the last whose IR idom reads.
const newestClang = 22

var (
	ccCommand  = driverCommand("cc", "C", "clang", "IDOM_CC", "idom cc -O2 -c prog.c")
	cxxCommand = driverCommand("c++", "C++", "clang++", "IDOM_CXX", "idom c++ -O2 prog.cpp -o prog")
)

func driverCommand(name, language, clang, variable, example string) command {
	return command{
		name:     name,
		summary:  "compile " + language + " as " + clang + " does, with idom as its optimiser",
		operands: "[--idom-explain] ARGUMENT...",
		example:  example,
		rewrite: func(_ *flag.FlagSet, args []string) ([]string, error) {
			if slices.Equal(args, []string{"-h"}) { // clang has no such flag
				return args, nil
			}
			return append([]string{"--"}, args...), nil
		},
		setup: func(*flag.FlagSet) func([]string) error {
			return func(args []string) error { return drive(name, clang, variable, args) }
		},
	}
}

const cacheLimit = 1 << 30

// cacheFolder returns "" if there is to be no cache.
func cacheFolder() string {
	switch chosen := os.Getenv("IDOM_CACHE"); chosen {
	case "off":
	case "":
		if all, err := os.UserCacheDir(); err == nil {
			return filepath.Join(all, "idom")
		}
	default:
		return chosen
	}
	return ""
}

func drive(name, clang, variable string, args []string) error {
	b := driver.Build{Clang: os.Getenv(variable), Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Explain: func(string) {}}
	b.Jobs, b.Cache = jobserver.Open(os.Getenv("MAKEFLAGS")), cache.Cache{Dir: cacheFolder(), Limit: cacheLimit}
	if b.Clang == "" {
		b.Clang = llvmtool.Newest(clang, newestClang)
	}
	if b.Clang == "" {
		return fmt.Errorf("idom %s: no %s up to version %d is on the PATH; install one, as with 'apt install clang-%[3]d', or set %s",
			name, clang, newestClang, variable)
	}
	b.Args = slices.DeleteFunc(slices.Clone(args), func(arg string) bool { return arg == "--idom-explain" })
	if len(b.Args) < len(args) {
		b.Explain = func(route string) { complain(errors.New("idom " + name + ": " + route)) }
	}
	b.Colours = term.IsTerminal(int(os.Stderr.Fd())) && cmp.Or(os.Getenv("TERM"), "dumb") != "dumb" && os.Getenv("NO_COLOR") == ""
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400) // a module is held whole, so a collection frees little
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	status, err := b.Run(ctx)
	switch {
	case ctx.Err() != nil:
		const interrupted = 130 // as a shell says it
		return exitStatus(interrupted)
	case err != nil:
		return fmt.Errorf("idom %s: %s: %w", name, b.Clang, err)
	}
	return exitStatus(status)
}
