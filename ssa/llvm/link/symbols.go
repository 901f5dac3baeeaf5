package link

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// symbolsOf leaves out the debug intrinsics, which an importer declares if it needs them.
func symbolsOf(m *llvm.Module) []*llvm.Symbol {
	return slices.DeleteFunc(m.Symbols(), isDebugIntrinsic)
}

func isDebugIntrinsic(s *llvm.Symbol) bool {
	return s.Kind() == llvm.Function && strings.HasPrefix(s.Name(), "llvm.dbg.")
}

// isLocal reports whether no other module can name s.
func isLocal(s *llvm.Symbol) bool { return s.Linkage().IsLocal() || s.IsUnnamed() }

// isIndirect reports whether s is only a name for a place in another symbol.
func isIndirect(s *llvm.Symbol) bool { return s.Kind() == llvm.Alias || s.Kind() == llvm.IFunc }

// localProperties returns the properties of the definition s, once no other module can name it.
func localProperties(s *llvm.Symbol) llvm.Properties {
	p := s.Properties()
	if !p.Linkage.IsLocal() && p.Linkage != llvm.LinkageAvailableExternally {
		p.Linkage = llvm.LinkageInternal
		p.Visibility, p.DLLStorage = "", ""
	}
	return p
}

// undiscardable returns the linkage that is like l, but keeps a definition that nothing in its module uses.
func undiscardable(l llvm.Linkage) llvm.Linkage {
	switch l {
	case llvm.LinkageLinkOnce:
		return llvm.LinkageWeak
	case llvm.LinkageLinkOnceODR:
		return llvm.LinkageWeakODR
	}
	return l
}

// objects remembers the function or variable at the end of each chain of aliases.
type objects map[*llvm.Symbol]*llvm.Symbol

func (known objects) behind(s *llvm.Symbol) *llvm.Symbol {
	var chain []*llvm.Symbol
	for s.Kind() == llvm.Alias && known[s] == nil && len(s.Mentions()) == 1 {
		known[s] = s // ends a cycle
		chain = append(chain, s)
		s = s.Mentions()[0]
	}
	if known[s] != nil {
		s = known[s]
	}
	for _, alias := range chain {
		known[alias] = s
	}
	return s
}

// comdatsOf returns the members of each comdat, aliases included.
func comdatsOf(m *llvm.Module) map[string][]*llvm.Symbol {
	members := map[string][]*llvm.Symbol{}
	known := objects{}
	for _, s := range m.Symbols() {
		if name := known.behind(s).Comdat(); name != "" {
			members[name] = append(members[name], s)
		}
	}
	return members
}

// constantsIn yields the constants in the initializer or the body of s, and those inside
// them. An expression comes as its [llvm.Value.Expr]. Of a body, only compound ones come.
func constantsIn(s *llvm.Symbol) iter.Seq[*llvm.Value] {
	return func(yield func(*llvm.Value) bool) {
		for pending := outerConstants(s); len(pending) > 0; {
			c := slice.Pop(&pending)
			if expr := c.Expr(); expr != nil {
				c = expr
				for _, operand := range c.Operands() {
					pending = append(pending, operand)
				}
			} else if isOpened(c) {
				for i := range int(c.Type().Len()) {
					pending = append(pending, c.Elem(i))
				}
			}
			if !yield(c) {
				return
			}
		}
	}
}

func outerConstants(s *llvm.Symbol) (constants []*llvm.Value) {
	if c := s.Initializer(); c != nil {
		return []*llvm.Value{c}
	}
	if s.Func() == nil {
		return nil
	}
	for v := range s.Func().Instrs() {
		for _, operand := range v.Operands() {
			if operand.Op() == llvm.OtherConst {
				constants = append(constants, operand)
			}
		}
	}
	return constants
}

// isOpened reports whether c is an aggregate that [constantsIn] goes into. A string holds no address.
func isOpened(c *llvm.Value) bool {
	if c.Op() != llvm.OtherConst || c.Type().Kind() == llvm.VectorKind && c.Type().Len() > maxLanes {
		return false
	}
	_, isString := c.Bytes()
	return !isString && c.Elem(0) != nil
}

// maxLanes is more than any target has, and fewer than a splat can stand for.
const maxLanes = 1 << 12

// symbolIn returns the symbol whose address c is computed from, or nil.
func symbolIn(c *llvm.Value) *llvm.Symbol {
	for c != nil && c.Symbol() == nil {
		if c = c.Expr(); c != nil {
			c = c.Operand(0)
		}
	}
	if c == nil {
		return nil
	}
	return c.Symbol()
}

// A namer hands out names. It remembers the last number put after each, or 0 for one that has needed none.
type namer map[string]int

// fresh takes base, or else base with a number after it. It passes over the names that avoid refuses.
func (n namer) fresh(base string, avoid func(string) bool) string {
	name := base
	for n.has(name) || avoid(name) {
		n[base]++
		name = base + "." + strconv.Itoa(n[base])
	}
	n[name] = 0
	return name
}

func (n namer) has(name string) bool {
	_, taken := n[name]
	return taken
}
