package link

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// firstPart has what belongs to the module as a whole: its assembly, its constructors and its named metadata.
const firstPart = 0

// A plan says where each definition goes, and under which name.
type plan struct {
	*groups
	partOf    map[*llvm.Symbol]int
	symbols   [][]*llvm.Symbol // the definitions of each part
	needs     [][]*llvm.Symbol // what each part uses, with repeats
	usedLists []usedList
	shared    map[*llvm.Symbol]bool // used outside its part
	contents  map[*llvm.Symbol]digest
	names     map[*llvm.Symbol]string // the new ones
}

type usedList struct {
	*llvm.Symbol
	entries [][]*llvm.Value // by part
}

func newPlan(g *groups, n int) (*plan, error) {
	p := &plan{
		groups:   g,
		partOf:   map[*llvm.Symbol]int{},
		symbols:  make([][]*llvm.Symbol, n),
		needs:    make([][]*llvm.Symbol, n),
		shared:   map[*llvm.Symbol]bool{},
		contents: map[*llvm.Symbol]digest{},
		names:    map[*llvm.Symbol]string{},
	}
	p.digestAnonymous()
	p.place(n)
	if err := p.cutUsedLists(n); err != nil {
		return nil, err
	}
	p.findNeeds()
	p.rename()
	return p, nil
}

func (p *plan) nameOf(s *llvm.Symbol) string { return cmp.Or(p.names[s], s.Name()) }

// isAnonymous reports whether the name of s may change with an edit elsewhere, as that of @.str.17 does.
func (p *plan) isAnonymous(s *llvm.Symbol) bool {
	isConstant := s.Linkage() == llvm.LinkagePrivate && s.Properties().Constant
	return s.IsUnnamed() || isConstant && !p.pinned[s]
}

// digestAnonymous sums up each anonymous symbol, after those that it mentions.
func (p *plan) digestAnonymous() {
	type visit struct {
		symbol *llvm.Symbol
		rest   []*llvm.Symbol
	}
	for path := []visit{{nil, p.all}}; len(path) > 1 || len(path[0].rest) > 0; {
		top := &path[len(path)-1]
		if len(top.rest) == 0 {
			s := slice.Pop(&path).symbol
			p.contents[s] = contentOf(s, p.contents)
			continue
		}
		s := top.rest[0]
		top.rest = top.rest[1:]
		if _, seen := p.contents[s]; !seen && p.isAnonymous(s) {
			p.contents[s] = digest{} // stands in a cycle, and for what is not data
			if s.Kind() == llvm.GlobalVar && !s.IsDeclaration() {
				path = append(path, visit{s, s.Needs()})
			}
		}
	}
}

// place gives each group a part. That follows from the name of a member, and a function's is preferred.
// A group without a name goes to the first part that uses it. A constant is never repeated,
// since one function may compare an address in it with one that it has from another.
func (p *plan) place(n int) {
	members := map[*llvm.Symbol][]*llvm.Symbol{}
	eponyms := map[*llvm.Symbol]*llvm.Symbol{}
	for _, s := range p.all {
		leader := p.leader(s)
		members[leader] = append(members[leader], s)
		if s.IsDeclaration() || p.isAnonymous(s) {
			continue
		}
		e := eponyms[leader]
		if e == nil || cmp.Or(cmp.Compare(s.Kind(), e.Kind()), cmp.Compare(s.Name(), e.Name())) < 0 {
			eponyms[leader] = s
		}
	}
	pending := make([][]*llvm.Symbol, n)
	settle := func(s *llvm.Symbol, part int) {
		if _, isPlaced := p.partOf[s]; !isPlaced {
			for _, member := range members[p.leader(s)] {
				p.partOf[member] = part
				pending[part] = append(pending[part], member)
			}
		}
	}
	settle(nil, firstPart)
	delete(eponyms, nil)
	for leader, e := range eponyms {
		settle(leader, int(digestOf(e.Name()).number()%uint64(n)))
	}
	for part := range n {
		for len(pending[part]) > 0 {
			for _, used := range slice.Pop(&pending[part]).Needs() {
				settle(used, part)
			}
		}
	}
	for _, s := range p.all {
		settle(s, firstPart)
		if !s.IsDeclaration() {
			p.symbols[p.partOf[s]] = append(p.symbols[p.partOf[s]], s)
		}
	}
}

// cutUsedLists puts each entry of llvm.used and llvm.compiler.used where its symbol is.
func (p *plan) cutUsedLists(n int) error {
	for _, s := range slices.DeleteFunc(p.mod.Symbols(), func(s *llvm.Symbol) bool { return !isUsedList(s) }) {
		entries, err := entriesOf(s)
		if err != nil {
			return err
		}
		list := usedList{s, make([][]*llvm.Value, n)}
		for _, entry := range entries {
			used := symbolIn(entry)
			if used == nil {
				return errorAt(s, "the elements of %s must be symbols, not %s", s, entry)
			}
			part := p.partOf[used]
			list.entries[part] = append(list.entries[part], entry)
			p.need(part, used)
		}
		p.usedLists = append(p.usedLists, list)
	}
	return nil
}

func (p *plan) findNeeds() {
	// Metadata does not say who holds it, so any part may come upon these.
	inMetadata := slices.DeleteFunc(p.mod.MetadataMentions(), func(s *llvm.Symbol) bool { return !isLocal(s) })
	for part, symbols := range p.symbols {
		for _, s := range symbols {
			p.need(part, s.Needs()...)
			p.need(part, p.named[s]...)
		}
		p.need(part, inMetadata...)
	}
	p.need(firstPart, p.named[nil]...)
}

func (p *plan) need(part int, symbols ...*llvm.Symbol) {
	for _, s := range symbols {
		if isDebugIntrinsic(s) {
			continue
		}
		p.needs[part] = append(p.needs[part], s)
		if p.partOf[s] != part {
			p.shared[s] = true
		}
	}
}

// rename names what is anonymous or promoted. A name that stays local need only differ from those in its part.
func (p *plan) rename() {
	suffix := fmt.Sprint(".part.", digestOf(cmp.Or(p.mod.SourceFilename(), p.mod.Name())).number())
	exists := func(name string) bool { s := p.mod.Lookup(name); return s != nil && !p.isAnonymous(s) }
	inModule, inPart := namer{}, make([]namer, len(p.symbols))
	for i := range inPart {
		inPart[i] = namer{}
	}
	for _, s := range p.all {
		name := s.Name()
		if p.isAnonymous(s) {
			name = fmt.Sprintf("anon.%016x", p.contents[s].number())
		}
		switch {
		case p.pinned[s] && !s.IsUnnamed(): // even if metadata makes it shared
		case isLocal(s) && (p.shared[s] || s.IsDeclaration()):
			p.names[s] = inModule.fresh(name+suffix, exists)
		case p.isAnonymous(s):
			p.names[s] = inPart[p.partOf[s]].fresh(name, exists)
		}
	}
}

// renumberTypes numbers the structs of one name from the start. A front end numbers them through the whole module.
func renumberTypes(m *llvm.Module) {
	if m.TypedPointers() { // the names of intrinsics hold those of types
		return
	}
	types := m.NamedTypes()
	bases := make([]string, len(types))
	taken := func(name string) bool { return m.LookupType(name) != nil }
	spare, final := namer{}, namer{}
	for i, t := range types {
		bases[i] = t.Name()
		if dot := strings.LastIndexByte(t.Name(), '.'); dot > 0 && isNumber(t.Name()[dot+1:]) {
			bases[i] = t.Name()[:dot]
			t.SetName(spare.fresh("renumbered", taken))
		}
	}
	for i, t := range types {
		if t.Name() != bases[i] {
			t.SetName(final.fresh(bases[i], taken))
		}
	}
}

func isNumber(text string) bool {
	_, err := strconv.ParseUint(text, 10, 64)
	return err == nil
}
