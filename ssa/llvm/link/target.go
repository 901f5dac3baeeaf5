package link

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// setTarget gives out the triple and the data layout of the modules. One that states none suits any.
func setTarget(out *llvm.Module, modules ...*llvm.Module) error {
	triple, err := agreed("target triple", modules, (*llvm.Module).Triple, sameTriple)
	if err != nil {
		return err
	}
	layout, err := agreed("data layout", modules, certainLayout, func(a, b string) bool { return a == b })
	if err != nil {
		return err
	}
	for _, m := range modules { // the program needs the newest system that any of its modules needs
		if slices.Compare(parseTriple(m.Triple()).version, parseTriple(triple).version) > 0 {
			triple = m.Triple()
		}
	}
	if triple != "" {
		out.SetTriple(triple)
	}
	if layout == "" {
		return nil
	}
	return out.SetLayout(layout)
}

// agreed returns the first setting that a module states, if the others are the same.
func agreed(what string, modules []*llvm.Module, of func(*llvm.Module) string, same func(a, b string) bool,
) (string, error) {
	first := slices.IndexFunc(modules, func(m *llvm.Module) bool { return of(m) != "" })
	if first < 0 {
		return "", nil
	}
	want := of(modules[first])
	for _, m := range modules[first+1:] {
		if got := of(m); got != "" && !same(got, want) {
			return "", fmt.Errorf("%s: the %s is %q, but that of %s is %q",
				m.Name(), what, got, modules[first].Name(), want)
		}
	}
	return want, nil
}

func certainLayout(m *llvm.Module) string {
	if m.TargetWarning() != nil {
		return ""
	}
	return m.Layout().String()
}

// A target is the words of a triple, with the version of its system set apart.
type target struct {
	words   []string
	version []int
}

// versioned has the systems whose names a version may follow. In others, as in gnux32 or wasip2, a number is an ABI.
var versioned = []string{
	"android", "androideabi", "darwin", "freebsd", "ios", "macos", "macosx", "msvc", "netbsd", "openbsd",
	"tvos", "watchos",
}

// parseTriple leaves out a vendor that says nothing: clang writes "pc" where rustc writes "unknown".
func parseTriple(text string) (t target) {
	for word := range strings.SplitSeq(text, "-") {
		if system := strings.TrimRight(word, "0123456789."); slices.Contains(versioned, system) {
			for digits := range strings.SplitSeq(word[len(system):], ".") {
				number, _ := strconv.Atoi(digits) // none counts as 0
				t.version = append(t.version, number)
			}
			word = system
		}
		if word != "pc" && word != "unknown" {
			t.words = append(t.words, word)
		}
	}
	return t
}

func sameTriple(a, b string) bool { return slices.Equal(parseTriple(a).words, parseTriple(b).words) }
