package llvm

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// An Importer copies functions and variables from one module to another, with the types, constants
// and metadata that they need. It remembers the counterpart of each, so what two copies
// shared they still share. It does not compare the modules' triples or data layouts.
//
// The first module stays as it is. After an error, the second may have a part of the copy,
// and the Importer returns that error from then on.
// To merge whole modules by the rules of linkage, see package link.
type Importer struct {
	from, to *Module
	// refusesNames is for a constant that is used in another module, and brings nothing with it.
	refusesNames bool

	symbols map[*Symbol]*Symbol
	copies  map[*Symbol]*Symbol // what has been given the definition of each; as a rule, its counterpart
	queue   []*Symbol           // mentioned, and yet to be copied
	current *Symbol             // the one that an error is about, or nil

	byName  map[*Symbol]bool // the caller did not choose its counterpart
	private map[*Symbol]bool // counterparts that were declared to become copies of local symbols
	comdats map[string]bool  // those that a symbol other than these has been copied into

	types      map[*Type]*Type
	unfinished map[*Type]bool    // counterparts whose fields are being copied
	differing  map[[2]*Type]bool // a struct, and a type that cannot be its counterpart

	nodes     map[nodeID]nodeID // 0 while the nodes that one names are being copied
	nodeQueue []nodeID          // distinct ones, whose counterparts have no fields yet

	forms         map[*form]*form
	groups        map[attrListKey]AttrList
	labelPrefixes map[*Func]string
	debugStyle    debugStyle

	// badAttr is an attribute that could not be copied. Declare returns no error, so it waits for a call that does.
	badAttr string
	// err is the first error. What was then half copied has a counterpart, which nothing more may come to name.
	err error
}

// NewImporter returns an importer between two modules. It fails if one has typed pointers and the other
// opaque ones. A module that has no pointers and no edits takes the kind that from has.
func NewImporter(from, to *Module) (*Importer, error) {
	require(from != to, "NewImporter: the modules are one; within a module, use a Copier")
	from.requireWhole("NewImporter")
	to.requireWhole("NewImporter")
	if err := to.takePointers(from); err != nil {
		return nil, err
	}
	return &Importer{
		from: from, to: to, symbols: map[*Symbol]*Symbol{}, copies: map[*Symbol]*Symbol{},
		byName: map[*Symbol]bool{}, private: map[*Symbol]bool{}, comdats: map[string]bool{},
		types: map[*Type]*Type{}, unfinished: map[*Type]bool{}, differing: map[[2]*Type]bool{},
		nodes: map[nodeID]nodeID{},
		forms: map[*form]*form{}, groups: map[attrListKey]AttrList{}, labelPrefixes: map[*Func]string{},
	}, nil
}

func (im *Importer) requireMade() {
	require(im.to != nil, "the Importer has no modules; get one from NewImporter")
	im.to.requireWhole("Importer")
}

func (im *Importer) requireSymbol(s *Symbol) {
	im.requireMade()
	require(s != nil && s.mod == im.from && !s.removed, "the symbol is gone, or is not of the module to copy from")
}

// Map makes the copies name counterpart where the originals name s. Where typed
// pointers or address spaces make the two addresses differ in type, a cast is added.
func (im *Importer) Map(s, counterpart *Symbol) {
	im.requireSymbol(s)
	isThere := counterpart != nil && counterpart.mod == im.to && !counterpart.removed
	require(isThere, "Map: the counterpart is gone, or is not of the module to copy to")
	im.symbols[s] = counterpart
	delete(im.byName, s)
	im.unify(s.Type(), counterpart.Type()) // so that calls match their callee, whatever its structs are called
}

// Declare adds a declaration of s under a name that is free, and makes it the counterpart of s.
// That of an alias or an ifunc is a function or a variable, as its type says, until it is copied.
func (im *Importer) Declare(s *Symbol, name string) *Symbol {
	im.requireSymbol(s)
	h, kind := im.signature(s.header()), s.kind
	if kind != Function && kind != GlobalVar {
		if kind = GlobalVar; h.typ.kind == FuncKind {
			kind, h.ThreadLocal = Function, ""
		}
	}
	if h.Linkage != LinkageExternWeak {
		h.Linkage = LinkageExternal
	}
	if h.DLLStorage != "dllimport" {
		h.DLLStorage = ""
	}
	h.Comdat = ""
	counterpart := im.to.addNew(kind, name, h)
	im.symbols[s] = counterpart
	delete(im.byName, s)
	if bounds := s.Metadata("absolute_symbol"); !bounds.IsNil() { // without it, the address would seem not to be null
		if own, err := im.Node(bounds); err == nil {
			counterpart.SetMetadata("absolute_symbol", own)
		}
	}
	return counterpart
}

// signature returns a copy of a header without its constants and its metadata.
func (im *Importer) signature(old *header) *header {
	h := &header{Properties: old.Properties, typ: im.typ(old.typ), others: old.others}
	h.funcAttrs, h.resultAttrs = im.attrs(old.funcAttrs), im.attrs(old.resultAttrs)
	for _, attrs := range old.paramAttrs {
		h.paramAttrs = append(h.paramAttrs, im.attrs(attrs))
	}
	return h
}

// Copy gives the counterpart of s all that s has: its properties, its comdat, its attributes, its
// metadata, and its initializer or body. The counterpart must not have a definition of its own.
//
// If s or a symbol that it mentions has no counterpart yet, that is the symbol of the same name, which
// is declared if need be. But a local symbol gets a name that is free, and is copied too. It stays
// in its comdat only if a member that is not local has been copied. What LLVM wants defined comes
// along as well: the target of an alias, the resolver of an ifunc and the function of a blockaddress.
// Debug info brings no symbol along, and says poison for one that has no counterpart.
//
// A function that is malformed, or that [Module.Warnings] names, gives an [*Error].
func (im *Importer) Copy(s *Symbol) (counterpart *Symbol, err error) {
	im.requireSymbol(s)
	err = im.run(func() {
		im.current = s
		counterpart = im.counterpart(s)
		im.queue = append(im.queue, s)
	})
	if err != nil {
		return nil, err
	}
	return counterpart, nil
}

// CopyAs is like [Importer.Copy], but gives the definition to another symbol than the counterpart,
// which the copy still names where the original names s. Only addresses of its blocks are its own.
// Copies by one Importer share their DISubprogram, so a second copy with debug info needs another Importer.
func (im *Importer) CopyAs(s, declaration *Symbol) error {
	im.requireSymbol(s)
	isThere := declaration != nil && declaration.mod == im.to && !declaration.removed
	require(isThere, "CopyAs: the declaration is gone, or is not of the module to copy to")
	return im.run(func() {
		im.current = s
		im.copySymbol(s, declaration)
	})
}

// run does some work, and then copies all that this has found to be needed.
func (im *Importer) run(work func()) error {
	if im.err != nil {
		return im.err
	}
	outer := im.current
	defer func() { im.current = outer }()
	bad := fault.Catch(func() {
		work()
		im.finishNodes()
		for outer == nil && len(im.queue) > 0 {
			im.current, im.queue = im.queue[0], im.queue[1:]
			im.copySymbol(im.current, im.symbols[im.current])
			im.finishNodes()
		}
		if im.badAttr != "" {
			im.failf("the attribute %s is not known, and names something", fault.Excerpt(im.badAttr))
		}
	})
	if bad != nil && im.err == nil {
		im.err = im.from.locate(bad)
	}
	return im.err
}

// failf gives up on the current symbol.
func (im *Importer) failf(format string, args ...any) {
	bad := fault.At(0, format, args...)
	if s := im.current; s != nil {
		bad.Pos, bad.Msg = s.start, s.excerpt()+" cannot be copied: "+bad.Msg
	}
	panic(bad)
}

func (im *Importer) counterpart(s *Symbol) *Symbol {
	if known := im.symbols[s]; known != nil && !known.removed {
		return known
	}
	name := s.Name()
	if strings.Contains(name, "\x00") {
		im.failf("the name %s holds a zero byte", s.excerpt())
	}
	if s.Linkage().IsLocal() || s.IsUnnamed() {
		if s.IsUnnamed() {
			name = "unnamed"
		}
		counterpart := im.Declare(s, im.to.UniqueName(name))
		im.private[counterpart] = true
		im.queue = append(im.queue, s)
		return counterpart
	}
	defer func() { im.byName[s] = true }()
	switch namesake := im.to.Lookup(name); {
	case namesake == nil || namesake.IsUnnamed():
	case namesake.Linkage().IsLocal() || im.private[namesake] && namesake.IsDeclaration():
		namesake.SetName(im.to.UniqueName(name))
	case (s.header().ThreadLocal == "") != (namesake.header().ThreadLocal == ""):
		im.failf("%s is thread-local in only one of %s and %s", s.excerpt(), im.from.name, im.to.name)
	default:
		im.Map(s, namesake)
		return namesake
	}
	return im.Declare(s, name)
}

func (im *Importer) copySymbol(s, counterpart *Symbol) {
	old := s.header()
	if im.copies[s] == counterpart || s.IsDeclaration() && !counterpart.IsDeclaration() {
		return
	}
	im.copies[s] = counterpart
	h := im.signature(old)
	switch {
	case old.fault != nil:
		panic(old.fault)
	case !counterpart.IsDeclaration():
		im.failf("%s defines %s already", im.to.name, counterpart.excerpt())
	case counterpart.Addr().typ != im.to.maker().pointerTo(h.typ, uint64(h.AddrSpace)):
		im.failf("%s declares it as %s", im.to.name, counterpart.Addr().typ.excerpt())
	}
	var body *Func
	if s.kind == Function && !s.IsDeclaration() {
		body = im.body(im.load(s), counterpart)
	}
	for i, c := range old.constants() {
		if *c != nil {
			*h.constants()[i] = im.constant(*c)
		}
	}
	if s.kind != Function && s.kind != GlobalVar {
		im.bringTargets(s)
	}
	h.attachments = old.attachments.mapped(im.attachment)
	h.Comdat = im.comdat(h.Comdat, counterpart)
	counterpart.kind = s.kind
	counterpart.edit(func(own *header) { *own = *h })
	if body != nil {
		counterpart.setBody(body)
	}
}

// bringTargets queues what an alias or an ifunc names, where that would stay a declaration.
func (im *Importer) bringTargets(s *Symbol) {
	for _, target := range s.Mentions() {
		if im.byName[target] && im.symbols[target].IsDeclaration() && !target.IsDeclaration() {
			im.queue = append(im.queue, target)
		}
	}
}

// comdat returns the comdat for a copy whose original is in the one of this name, and adds it if need be.
func (im *Importer) comdat(name string, member *Symbol) string {
	// The linker would discard a lone local for another file's comdat, or discard that for it.
	if name == "" || im.private[member] && !im.comdats[name] {
		return ""
	}
	im.comdats[name] = true
	if im.to.Comdat(name) == "" {
		selection := im.from.Comdat(name)
		if !slices.Contains(comdatSelections, selection) {
			im.failf("the comdat %s is undefined, or has an unknown selection", comdatName(name))
		}
		im.to.SetComdat(name, selection)
	}
	return name
}

// load returns the body of a definition.
func (im *Importer) load(s *Symbol) *Func {
	f := s.Func()
	if f == nil {
		panic(fault.At(s.problem.Pos, "%s cannot be copied: %s", s.excerpt(), s.problem.Msg))
	}
	return f
}

// An attrListKey stands for a list that many share, as that of a group is.
type attrListKey struct {
	first  *Attribute
	length int
}

// attrs copies a list. One that came from a group becomes a group.
func (im *Importer) attrs(old AttrList) AttrList {
	if len(old) == 0 {
		return nil
	}
	key := attrListKey{&old[0], len(old)}
	if known := im.groups[key]; known != nil {
		return known
	}
	list, isGrouped := slices.Clone(old), false
	for i := range list {
		a := &list[i]
		isGrouped, a.group = isGrouped || a.group != 0, 0
		if a.Type != nil {
			a.Type = im.typ(a.Type)
		}
		if !a.IsString && strings.ContainsAny(a.Value, "%@") {
			im.badAttr = a.String()
		}
	}
	if isGrouped {
		list = im.to.addGroup(list)
		im.groups[key] = list
	}
	return list
}
