package llvm

import (
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm/internal/attr"
	"github.com/idom-go/idom/ssa/llvm/internal/words"
)

// A word that a caller gives must be one that LLVM knows. One that the module's source has
// passes too, so that what a later LLVM wrote can be read and set again.

// sourceWords remembers which unknown words the source has, since each takes a search of it.
type sourceWords struct{ found sync.Map }

// sourceHas reports whether word follows start on some line of the source.
func (m *Module) sourceHas(start, word string) bool {
	cache, key := &CacheOf[sourceWords](m).found, [2]string{start, word}
	if has, known := cache.Load(key); known {
		return has.(bool)
	}
	has := false
	for line := range strings.Lines(m.src) {
		if _, rest, found := strings.Cut(line, start); found && words.List(rest).Has(word) {
			has = true
			break
		}
	}
	cache.Store(key, has)
	return has
}

func (m *Module) requireAttributeName(name string) {
	if !attr.Named(name).Known() && !m.sourceHas("", name) {
		hint := words.List(attr.Names()).Hint(name)
		misusef("LLVM has no attribute %s, and one in quotes needs StringAttr%s", name, hint)
	}
}

func (m *Module) requireNodeNames(kind string, fields []MDField) {
	names, isKnown := words.Fields(kind)
	if !isKnown && !m.sourceHas("!", kind) {
		misusef("LLVM has no metadata of the kind %s%s", kind, words.NodeKinds().Hint(kind))
	}
	for _, f := range fields {
		if isKnown && f.Name != "" && !names.Has(f.Name) && !m.sourceHas("!"+kind+"(", f.Name) {
			misusef("a %s has no field %s%s", kind, f.Name, names.Hint(f.Name))
		}
	}
}
