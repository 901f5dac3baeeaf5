package link

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// calledByBackEnd has what a code generator may refer to where the IR does not.
var calledByBackEnd = []string{
	"memcpy", "memmove", "memset", "memcmp", "bcmp", "__stack_chk_fail", "__stack_chk_guard", "_Unwind_Resume",
}

// Internalize makes the definitions of m internal, so that passes may change and remove them. It is a
// promise that nothing outside m names any but those in keep, which stay even if m does not use them.
//
// It also leaves alone what is there for others: the llvm.* variables, what llvm.used or assembly names, what is
// dllexport, externally initialized or available_externally, memcpy and its kin, what lies in a section that
// is read as a whole, and the whole comdat of any of those.
func Internalize(m *llvm.Module, keep ...string) {
	stays := visibleOutside(m)
	for _, name := range keep {
		if s := m.Lookup(name); s != nil && !isLocal(s) {
			stays[s] = true
			s.SetLinkage(undiscardable(s.Linkage()))
		}
	}
	// The linker may replace a comdat by another module's, and then takes all of its members.
	for _, members := range comdatsOf(m) {
		if slices.ContainsFunc(members, func(s *llvm.Symbol) bool { return stays[s] }) {
			for _, s := range members {
				stays[s] = true
			}
		}
	}
	freed := map[*llvm.Symbol]bool{}
	for _, s := range m.Symbols() {
		if stays[s] || s.IsDeclaration() {
			continue
		}
		p := localProperties(s)
		// Another module's comdat of this name must no longer replace it.
		if m.Comdat(p.Comdat) != noDeduplicate {
			p.Comdat = ""
		}
		if p != s.Properties() {
			s.SetProperties(p)
			freed[s] = true
		}
	}
	for _, name := range []string{"llvm.global_ctors", "llvm.global_dtors"} {
		if list := m.Lookup(name); list != nil && isConstructorList(list) {
			dropKeys(list, freed)
		}
	}
}

func visibleOutside(m *llvm.Module) map[*llvm.Symbol]bool {
	visible := map[*llvm.Symbol]bool{}
	assembly := namesInAssembly(m)
	for _, s := range m.Symbols() {
		p, name := s.Properties(), s.Name()
		isForLLVM := p.Linkage == llvm.LinkageAppending || strings.HasPrefix(name, "llvm.")
		isForLoader := p.DLLStorage == "dllexport" || p.ExternallyInitialized
		hasUnseenUse := slices.Contains(calledByBackEnd, name) || assembly.mayName(name) || isReadWhole(m, p.Section)
		if !isLocal(s) && (isForLLVM || isForLoader || hasUnseenUse) {
			visible[s] = true
		}
		if name == "llvm.used" {
			for _, used := range s.Mentions() {
				visible[used] = !isLocal(used)
			}
		}
	}
	return visible
}

// readAtStartOrExit has the beginnings of the names of the sections whose entries the C runtime calls.
var readAtStartOrExit = []string{
	".init_array", ".preinit_array", ".fini_array", ".ctors", ".dtors", ".CRT$", "__DATA,__mod_",
}

// isReadWhole reports whether something goes through a section from end to end, and so uses its
// symbols without naming them. A program finds the ends by names that the system's linker defines.
func isReadWhole(m *llvm.Module, section string) bool {
	if section == "" {
		return false
	}
	segment, rest, _ := strings.Cut(section, ",")
	name, _, _ := strings.Cut(rest, ",")
	starts := []string{"__start_" + section, "\x01section$start$" + segment + "$" + name} // ELF, Mach-O
	return slices.ContainsFunc(starts, func(start string) bool { return m.Lookup(start) != nil }) ||
		slices.ContainsFunc(readAtStartOrExit, func(prefix string) bool { return strings.HasPrefix(section, prefix) })
}

// dropKeys makes the constructors of freed symbols run in any case. With its key,
// an entry would go into a comdat of the key's name, and lose to another module's.
func dropKeys(list *llvm.Symbol, freed map[*llvm.Symbol]bool) {
	entries, _ := entriesOf(list)
	changed := false
	for i, entry := range entries {
		if key := entry.Elem(keyField); freed[symbolIn(key)] {
			entries[i] = entry.Type().Aggregate(entry.Elem(0), entry.Elem(constructorField), key.Type().Zero())
			changed = true
		}
	}
	if changed {
		list.SetInitializer(list.Type().Aggregate(entries...))
	}
}
