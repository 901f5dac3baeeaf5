// Package census finds what a module still needs of LLVM's own passes. A front end
// leaves marks for them, such as attributes and intrinsics. A code generator
// that meets those marks either crashes or, which is worse, ignores them.
package census

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm"
)

// An instrumentation is a pass that functions ask for with an attribute.
type instrumentation struct {
	attr, name string
	// A sanitizer leaves the attribute in place. That it has run shows in a
	// function of its runtime or, in a kernel, in the module flag "no" + attr.
	runtime string
}

var instrumentations = []instrumentation{
	{"sanitize_address", "AddressSanitizer", "__asan_init"},
	{"sanitize_hwaddress", "HWAddressSanitizer", "__hwasan_init"},
	{"sanitize_memory", "MemorySanitizer", "__msan_init"},
	{"sanitize_thread", "ThreadSanitizer", "__tsan_init"},
	{"sanitize_type", "TypeSanitizer", "__tysan_init"},
	{"sanitize_numerical_stability", "NumericalStabilitySanitizer", "__nsan_init"},
	{"sanitize_realtime", "RealtimeSanitizer", "__rtsan_ensure_initialized"},
	{"sanitize_realtime_blocking", "RealtimeSanitizer", "__rtsan_ensure_initialized"},
	{"instrument-function-entry", "-finstrument-functions", ""},
	{"instrument-function-exit", "-finstrument-functions", ""},
}

// lowerings names the passes that replace intrinsics, by the prefixes of those.
var lowerings = map[string]string{
	"llvm.instrprof.":    "profile counters",
	"llvm.matrix.":       "matrices",
	"llvm.preserve.":     "BPF relocations",
	"llvm.bpf.preserve.": "BPF relocations",
	"llvm.bpf.btf.":      "BPF relocations",
}

// A Census takes in the functions of one module. Several goroutines may call Add at once.
type Census struct {
	mu                  sync.Mutex
	module              *llvm.Module
	optNone, coroutines int
	asked               map[instrumentation]bool
}

// Add counts a function that has a body.
func (c *Census) Add(function *llvm.Symbol) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.module == nil {
		c.module, c.asked = function.Module(), map[instrumentation]bool{}
	}
	attrs := function.Attrs()
	if attrs.Has(llvm.OptNone) {
		c.optNone++
	}
	if attrs.Has(llvm.PresplitCoroutine) {
		c.coroutines++
	}
	if attrs&(llvm.Sanitized|llvm.Instrumented) == 0 { // this spares decoding the whole list
		return
	}
	list := function.FuncAttrs()
	for _, i := range instrumentations {
		c.asked[i] = c.asked[i] || list.Has(i.attr)
	}
}

// OptNone returns how many of the functions are marked optnone.
func (c *Census) OptNone() int { return c.optNone }

// Coroutines returns how many of the functions are coroutines that have yet to be split.
func (c *Census) Coroutines() int { return c.coroutines }

// Needs names what else LLVM's passes have yet to do, in order. src is the module's source.
func (c *Census) Needs(src []byte) (needs []string) {
	m := c.module
	if m == nil {
		return nil
	}
	for i, isAsked := range c.asked {
		if isAsked && !i.hasRunOn(m) {
			needs = append(needs, i.name)
		}
	}
	if len(m.NamedMetadata("llvm.gcov")) > 0 && m.Lookup("__llvm_gcov_writeout") == nil {
		needs = append(needs, "--coverage")
	}
	if slices.ContainsFunc(m.Symbols(), func(s *llvm.Symbol) bool { return loweringOf(s) != "" }) {
		needs = append(needs, loweringsCalledFor(src)...)
	}
	slices.Sort(needs)
	return slices.Compact(needs)
}

func (i instrumentation) hasRunOn(m *llvm.Module) bool {
	isMark := func(flag llvm.MDNode) bool { return slices.Contains(flag.Fields(), llvm.MDField{Value: "no" + i.attr}) }
	hasRuntime := i.runtime != "" && m.Lookup(i.runtime) != nil
	return hasRuntime || slices.ContainsFunc(m.NamedMetadata("llvm.module.flags"), isMark)
}

func loweringOf(s *llvm.Symbol) string {
	if s == nil || !strings.HasPrefix(s.String(), "@llvm.") {
		return ""
	}
	for prefix, name := range lowerings {
		if strings.HasPrefix(s.Name(), prefix) {
			return name
		}
	}
	return ""
}

// loweringsCalledFor looks for calls, because a pass that has run may leave the declarations.
// It reads the source again, since the bodies may be gone; few modules get this far.
func loweringsCalledFor(src []byte) []string {
	found := map[string]bool{}
	// The source has been read before, and any error reported then.
	_ = llvm.Transform(nil, "", src, llvm.Options{Workers: 1, ReuseMemory: true}, func(f *llvm.Func) error {
		for b := range f.Blocks() {
			for v := range b.Instrs() {
				if v.Op() == llvm.Call {
					found[loweringOf(v.Callee().Symbol())] = true
				}
			}
		}
		return nil
	})
	delete(found, "")
	return slices.Collect(maps.Keys(found))
}

// AddModule adds each function that m defines.
func (c *Census) AddModule(m *llvm.Module) {
	for _, s := range m.Symbols() {
		if s.Kind() == llvm.Function && !s.IsDeclaration() {
			c.Add(s)
		}
	}
}
