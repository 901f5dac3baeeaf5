package link

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// mergedProperties returns the properties of a global's winner, with what the others of its name add or take away.
func (l *linker) mergedProperties(g *global) llvm.Properties {
	p := g.out.Properties()
	isDefined := l.strengthOf(g.winner) > inlineOnly
	for _, s := range g.symbols {
		other := s.Properties()
		p.Visibility = firstIn([]string{"hidden", "protected", ""}, p.Visibility, other.Visibility)
		p.UnnamedAddr = firstIn([]string{"", "local_unnamed_addr", "unnamed_addr"}, p.UnnamedAddr, other.UnnamedAddr)
		if g.out.IsDeclaration() {
			p.Constant = p.Constant && other.Constant
		}
		switch {
		case !isDefined:
			p.DSOLocal = p.DSOLocal && other.DSOLocal
			if other.DLLStorage == "dllimport" {
				p.DLLStorage = other.DLLStorage
			}
		case p.Linkage == other.Linkage && sharesStorage(p.Linkage):
			if align := alignOf(s); align > cmp.Or(p.Align, alignOf(g.winner)) {
				p.Align = align
			}
		case !s.IsDeclaration() && isBinding(other.Linkage):
			// Its module has promised a definition, as for the explicit instance of a template.
			p.Linkage = undiscardable(p.Linkage)
		}
		if isDefined && other.DLLStorage == "dllexport" {
			p.DLLStorage = other.DLLStorage
		}
	}
	switch {
	case p.DLLStorage == "dllimport" && p.Visibility != "":
		p.DLLStorage = ""
	case p.DLLStorage == "dllexport" && p.Visibility == "hidden":
		p.Visibility = ""
	}
	return p
}

// sharesStorage reports whether the variables of one name with this linkage all lie in the one that stays.
func sharesStorage(l llvm.Linkage) bool { return l == llvm.LinkageCommon || l == llvm.LinkageAppending }

// isBinding reports whether a definition with this linkage is sure to be in its module's object file.
func isBinding(l llvm.Linkage) bool {
	return l != llvm.LinkageAvailableExternally && undiscardable(l) == l
}

// firstIn returns the one of a and b that comes first in order.
func firstIn(order []string, a, b string) string {
	if slices.Index(order, b) < slices.Index(order, a) {
		return b
	}
	return a
}

func alignOf(variable *llvm.Symbol) uint64 {
	if align := variable.Properties().Align; align != 0 || !variable.Type().Sized() {
		return align
	}
	return variable.Module().Layout().Align(variable.Type())
}
