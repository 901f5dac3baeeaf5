package link

import (
	"fmt"
	"slices"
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

// sameTriple overlooks a vendor that says nothing: clang writes "pc" where rustc writes "unknown".
func sameTriple(a, b string) bool {
	telling := func(triple string) []string {
		return slices.DeleteFunc(strings.Split(triple, "-"), func(s string) bool { return s == "pc" || s == "unknown" })
	}
	return slices.Equal(telling(a), telling(b))
}
