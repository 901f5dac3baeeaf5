package link

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// Split cuts m, which it does not change, into n modules that each compile alone and that link to the same program.
// Some may define nothing. A definition's part follows from its name and a private constant is named by its
// contents, so an edit changes few parts, and compiled ones can be cached by their text.
//
// A local that another part uses becomes hidden, and gets a suffix that follows from [llvm.Module.SourceFilename].
// promoted has those new names, in order, so that they can be made local again once the parts are joined.
func Split(m *llvm.Module, n int) (parts []*llvm.Module, promoted []string, err error) {
	if n < 1 {
		return nil, nil, fmt.Errorf("%s: cannot be cut into %d parts", m.Name(), n)
	}
	if err := m.Verify(); err != nil {
		return nil, nil, err
	}
	groups, err := groupSymbols(m)
	if err != nil {
		return nil, nil, err
	}
	p, err := newPlan(groups, n)
	if err != nil {
		return nil, nil, err
	}
	units := readUnits(m, p)
	for i := range n {
		part, err := p.build(i, units)
		if err != nil {
			return nil, nil, err
		}
		parts = append(parts, part)
	}
	for s := range p.shared {
		if isLocal(s) && !s.IsDeclaration() {
			promoted = append(promoted, p.nameOf(s))
		}
	}
	slices.Sort(promoted)
	return parts, promoted, nil
}

// A part is a module in the making.
type part struct {
	*plan
	index int
	out   *llvm.Module
	im    *llvm.Importer
}

func (p *plan) build(index int, units []*unit) (*llvm.Module, error) {
	out := llvm.NewModule(fmt.Sprint("part ", index))
	im, err := llvm.NewImporter(p.mod, out)
	if err != nil {
		return nil, err
	}
	if err := setTarget(out, p.mod); err != nil {
		return nil, err
	}
	out.SetSourceFilename(p.mod.SourceFilename())
	if index == firstPart {
		out.SetInlineAsm(p.mod.InlineAsm())
	}
	b := &part{p, index, out, im}
	b.declare()
	copyUnits := func() error { return b.copyUnits(units) }
	for _, step := range []func() error{b.copyFlags, copyUnits, b.copySymbols, b.copyUsedLists, b.copyNamedMetadata} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	renumberTypes(out)
	return out, nil
}

// declare adds the symbols of the part and all that they need, in an order that other parts have no say in.
func (b *part) declare() {
	symbols := slices.Clone(b.symbols[b.index])
	seen := map[*llvm.Symbol]bool{}
	for _, s := range symbols {
		seen[s] = true
	}
	for _, s := range b.needs[b.index] {
		if !seen[s] {
			seen[s] = true
			symbols = append(symbols, s)
		}
	}
	key := func(s *llvm.Symbol) string {
		if b.keepsOrder[s] && b.partOf[s] == b.index {
			return ""
		}
		return b.nameOf(s)
	}
	slices.SortStableFunc(symbols, func(s, t *llvm.Symbol) int { return cmp.Compare(key(s), key(t)) })
	for _, s := range symbols {
		declaration := b.im.Declare(s, b.nameOf(s))
		if isLocal(s) && !s.IsDeclaration() && b.shared[s] {
			promote(declaration)
		}
	}
	b.symbols[b.index] = slices.DeleteFunc(symbols, func(s *llvm.Symbol) bool {
		return !s.IsDeclaration() && b.partOf[s] != b.index
	})
}

func promote(s *llvm.Symbol) {
	p := s.Properties()
	if p.Linkage != llvm.LinkageAvailableExternally {
		p.Linkage = llvm.LinkageExternal
	}
	p.Visibility, p.DLLStorage = "hidden", ""
	s.SetProperties(p)
}

func (b *part) copySymbols() error {
	for _, s := range b.symbols[b.index] {
		c, err := b.im.Copy(s)
		switch {
		case err != nil:
			return err
		case s.IsDeclaration():
		case b.shared[s] && isLocal(s):
			promote(c)
		case b.shared[s]:
			c.SetLinkage(undiscardable(s.Linkage()))
		case s.IsUnnamed():
			c.SetProperties(localProperties(s))
		}
	}
	return nil
}

// copyUsedLists gives the part its share of llvm.used and llvm.compiler.used.
func (b *part) copyUsedLists() error {
	for _, list := range b.usedLists {
		entries, err := importConstants(b.im, list.entries[b.index])
		if err != nil {
			return err
		}
		if b.out.Lookup(list.Name()) != nil {
			return errorAt(list.Symbol, "nothing may use the address of %s", list.Symbol)
		}
		if len(entries) > 0 {
			t := b.out.ArrayType(entries[0].Type(), len(entries))
			b.out.NewGlobal(list.Name(), t, t.Aggregate(entries...)).SetProperties(list.Properties())
		}
	}
	return nil
}

// copyFlags leaves to the first part the flags that linking would repeat, and those that may depend on them.
func (b *part) copyFlags() error {
	var chosen []llvm.MDNode
	for _, node := range b.mod.NamedMetadata(flagsList) {
		f, err := readFlag(b.mod, node)
		if err != nil {
			return err
		}
		onlyOnce := f.behaviour == appendAll || f.behaviour == appendUnique || f.behaviour == require
		if b.index == firstPart || !onlyOnce {
			chosen = append(chosen, node)
		}
	}
	return b.addList(flagsList, chosen)
}

func (b *part) copyNamedMetadata() error {
	for _, name := range b.mod.MetadataNames() {
		var err error
		switch nodes := b.mod.NamedMetadata(name); {
		case b.index != firstPart, name == flagsList:
		case name == unitsList: // the importer lists those that were not cut
			_, err = importNodes(b.im, nodes)
		default:
			err = b.addList(name, nodes)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *part) addList(name string, nodes []llvm.MDNode) error {
	copies, err := importNodes(b.im, nodes)
	if len(copies) > 0 {
		b.out.AddNamedMetadata(name, copies...)
	}
	return err
}
