package driver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/idom-go/idom/cmd/idom/internal/cache"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/link"
)

// Each start of the back end costs as much as some hundreds of instructions do, so parts must not be small.
const instrsPerPart, fewestParts, mostParts = 2000, 4, 32

// needsOneObject has the beginnings of the flags that have the back end read or write some other file, or describe its whole output.
var needsOneObject = strings.Fields(`-split-dwarf -stack-usage-file -fstack-size-section -fbasic-block -fpatchable-function
	-fxray -record-command-line -dwarf-debug-flags -fcall-graph -fexperimental-call-graph`)

// numParts returns 1 for a module that stays whole. It is a power of two, so that few edits change it.
func numParts(j job, m *llvm.Module, src []byte) int {
	isELF := strings.Contains(m.Layout().String(), "-m:e") && !strings.HasPrefix(m.Triple(), "wasm")
	readsFiles := bytes.Contains(src, []byte(".incbin")) || bytes.Contains(src, []byte(".include"))
	isBarred := slices.ContainsFunc(j.flags(), func(flag string) bool { return prefixAmong(flag, needsOneObject) != "" })
	if !isELF || readsFiles || isBarred || j.output() == "-" || !slices.Contains(j.flags(), "-emit-obj") {
		return 1
	}
	instrs := 0
	for _, s := range m.Symbols() {
		if s.Kind() == llvm.Function && !s.IsDeclaration() {
			instrs += s.Func().NumInstrs()
		}
	}
	if instrs < fewestParts*instrsPerPart {
		return 1
	}
	return min(1<<(bits.Len(uint(instrs/instrsPerPart))-1), mostParts)
}

// compileInParts does the job of the back end, and takes from the cache each part that has been compiled before.
func (b *Build) compileInParts(ctx context.Context, back job, m *llvm.Module, n int) error {
	tools := filepath.Dir(back[0])
	objcopy, err := exec.LookPath(filepath.Join(tools, "llvm-objcopy"))
	if err != nil {
		return err
	}
	linker, err := exec.LookPath(filepath.Join(tools, "ld.lld"))
	if err != nil {
		linker = "ld"
	}
	parts, promoted, err := link.Split(m, n)
	if err != nil {
		return err
	}
	restore, err := b.restoringFlags(m, promoted)
	if err != nil {
		return err
	}
	// A table of the symbols whose addresses matter would not survive the joining. Without one, all do.
	flags := slices.DeleteFunc(slices.Clone(back.flags()), func(flag string) bool { return flag == "-faddrsig" })
	identity := slices.Concat(fingerprintOf(back[0]), flags)
	objects, faults := make([]string, n), make([]error, n)
	var compiled atomic.Int32
	b.Jobs.Each(n, func(i int) {
		objects[i] = filepath.Join(b.scratch, fmt.Sprintf("part%d.o", i))
		var text strings.Builder
		parts[i].VerifyOnWrite = false // Split has verified the whole
		if _, faults[i] = parts[i].WriteTo(&text); faults[i] != nil {
			return
		}
		key := cache.KeyOf(append(slices.Clip(identity), text.String())...)
		object, ok := b.Cache.Get(key)
		if !ok {
			if object, faults[i] = b.runQuietly(ctx, back.with(flags, "-", "ir", "-"), text.String()); faults[i] != nil {
				return
			}
			compiled.Add(1)
			b.Cache.Put(key, object)
		}
		faults[i] = os.WriteFile(objects[i], object, 0o600)
	})
	if err := errors.Join(faults...); err != nil {
		return err
	}
	joined, final := filepath.Join(b.scratch, "joined.o"), filepath.Join(b.scratch, "final.o")
	for _, j := range []job{append(job{linker, "-r", "-o", joined}, objects...), slices.Concat(job{objcopy}, restore, job{joined, final})} {
		if _, err := b.runQuietly(ctx, j, ""); err != nil {
			return err
		}
	}
	b.Explain(fmt.Sprintf("%d of %d parts are compiled anew", compiled.Load(), n))
	return deliver(final, back.output())
}

var plainName = regexp.MustCompile(`^[\w.$]+$`)

// restoringFlags returns those that make objcopy give the promoted symbols their old linkage and names.
func (b *Build) restoringFlags(m *llvm.Module, promoted []string) ([]string, error) {
	var flags strings.Builder
	for _, name := range promoted {
		if !plainName.MatchString(name) {
			return nil, fmt.Errorf("objcopy might misread the name %q", name)
		}
		fmt.Fprintf(&flags, "--localize-symbol=%s\n", name)
		if end := strings.LastIndex(name, ".part."); end > 0 && m.Lookup(name[:end]) != nil {
			fmt.Fprintf(&flags, "--redefine-sym=%s=%s\n", name, name[:end])
		}
	}
	path := filepath.Join(b.scratch, "symbols")
	return []string{"@" + path}, os.WriteFile(path, []byte(flags.String()), 0o600)
}

// fingerprintOf returns what changes whenever clang, or a library that has its back end, is replaced.
func fingerprintOf(clang string) (marks []string) {
	paths := []string{clang}
	lib := filepath.Join(filepath.Dir(clang), "..", "lib")
	entries, _ := os.ReadDir(lib)
	for _, entry := range entries {
		if name := entry.Name(); strings.Contains(name, ".so") && prefixAmong(name, []string{"libLLVM", "libclang-cpp"}) != "" {
			paths = append(paths, filepath.Join(lib, name))
		}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			marks = append(marks, fmt.Sprint(path, info.Size(), info.ModTime().UnixNano()))
		}
	}
	return marks
}

// runQuietly returns the output of a job, and counts any message as a failure.
func (b *Build) runQuietly(ctx context.Context, j job, input string) ([]byte, error) {
	var messages strings.Builder
	cmd := exec.CommandContext(ctx, j[0], j[1:]...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &messages
	out, err := cmd.Output()
	if messages.Len() > 0 {
		first, _, _ := strings.Cut(messages.String(), "\n")
		return nil, errors.New(first)
	}
	return out, err
}

func deliver(from, to string) error {
	object, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return textfile.Replace(to, func(w io.Writer) error {
		_, err := w.Write(object)
		return err
	})
}
