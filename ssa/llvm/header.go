package llvm

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// A Linkage says how the linker treats a symbol.
type Linkage string

// The linkages.
const (
	LinkageExternal            Linkage = ""
	LinkagePrivate             Linkage = "private"
	LinkageInternal            Linkage = "internal"
	LinkageAvailableExternally Linkage = "available_externally"
	LinkageLinkOnce            Linkage = "linkonce"
	LinkageLinkOnceODR         Linkage = "linkonce_odr"
	LinkageWeak                Linkage = "weak"
	LinkageWeakODR             Linkage = "weak_odr"
	LinkageCommon              Linkage = "common"
	LinkageAppending           Linkage = "appending"
	LinkageExternWeak          Linkage = "extern_weak"
)

var linkages = []Linkage{
	LinkagePrivate, LinkageInternal, LinkageAvailableExternally, LinkageLinkOnce, LinkageLinkOnceODR,
	LinkageWeak, LinkageWeakODR, LinkageCommon, LinkageAppending, LinkageExternWeak,
}

// IsLocal reports whether no other module can name a symbol with this linkage.
func (l Linkage) IsLocal() bool { return l == LinkagePrivate || l == LinkageInternal }

// Properties is what a symbol's definition says of it, beside its type, its
// attributes and its contents. The words are LLVM's, and "" is always the default.
type Properties struct {
	_ struct{} // literals must name their fields, so that more can be added

	Linkage     Linkage
	Visibility  string // "hidden" or "protected"
	DLLStorage  string // "dllimport" or "dllexport"
	UnnamedAddr string // "unnamed_addr" or "local_unnamed_addr"
	DSOLocal    bool
	AddrSpace   int // set it before the symbol is used
	Section     string
	Partition   string
	Comdat      string // its name; see [Module.SetComdat]
	Align       uint64 // in bytes, or 0

	CallConv string // of a function: "fastcc", "cc 10"
	GC       string // of a function

	ThreadLocal           string // "generaldynamic", "localdynamic", "initialexec" or "localexec"
	Constant              bool   // of a variable
	ExternallyInitialized bool   // of a variable
}

// A header is all of a symbol but a function's body, decoded. It is never
// changed once it is shared: an edit makes another.
type header struct {
	Properties
	typ    *Type  // of the function, or of what the variable holds
	init   *Value // an initializer, an aliasee or a resolver
	edited bool
	fault  *fault.Fault // why the rest of it is missing

	attrs                  Attrs // sums up funcAttrs
	funcAttrs, resultAttrs AttrList
	paramAttrs             []AttrList
	paramNames             []string // as in the source, or ""

	prefix, prologue, personality *Value
	bodyDropped                   bool

	others      string // ", code_model "large"", and whatever else a variable has
	attachments *attachment
}

// constants returns the places of the constants in h, each of which may be nil.
func (h *header) constants() []**Value {
	return []**Value{&h.init, &h.personality, &h.prefix, &h.prologue}
}

// dropContents leaves what a declaration may say.
func (h *header) dropContents() {
	for _, c := range h.constants() {
		*c = nil
	}
	h.attachments = nil
}

func (s *Symbol) header() *header {
	if h := s.decoded.Load(); h != nil {
		return h
	}
	h, bad := s.decode()
	h.fault = bad
	s.decoded.CompareAndSwap(nil, h)
	return s.decoded.Load()
}

// headerOf returns the header of s as f may see it. Another function's changes to its
// own header show only if its turn has ended, so that nothing depends on timing.
func (f *Func) headerOf(s *Symbol) *header {
	if s == f.sym || f.hasFinished(s) {
		return s.header()
	}
	h := s.header() // first: an edit sets beforeWalk before it replaces this
	return cmp.Or(s.beforeWalk.Load(), h)
}

// printFault returns an error if the header of s must be written anew and could not
// be read to its end, so that the rest would be lost. f is the body of s, or nil.
func (s *Symbol) printFault(f *Func) error {
	anew := s.isEdited() || f != nil && f.locals != nil || s.kind == Function && s.mod.typeNames != nil
	if !anew || s.removed || s.header().fault == nil {
		return nil
	}
	return s.mod.locate(s.header().fault)
}

func (s *Symbol) isEdited() bool {
	h := s.decoded.Load()
	return h != nil && h.edited
}

// currentAttrs is s.attrs with the changes that calls cannot see yet.
func (s *Symbol) currentAttrs() Attrs {
	if h := s.decoded.Load(); h != nil && h.edited {
		return h.attrs
	}
	return s.attrs
}

// edit changes the header. In [Transform], only that of the function in work is written.
func (s *Symbol) edit(change func(*header)) {
	require(!s.removed, "the symbol has been removed")
	isWritten := !s.mod.streaming || s.end == 0 || s.body != 0
	require(isWritten, "Transform cannot change a declaration or a variable of the source; use Open")
	if s.mod.concurrent {
		s.beforeWalk.CompareAndSwap(nil, s.header())
	}
	h := *s.header()
	change(&h)
	h.edited, h.attrs = true, h.funcAttrs.summary()
	s.decoded.Store(&h)
	s.forgetMentions()
	if !s.mod.concurrent {
		s.publish(&h)
	}
}

// publish copies from the header what instructions need to know of the symbol.
func (s *Symbol) publish(h *header) {
	s.attrs = h.attrs
	s.holds, s.align = nil, 0
	if s.kind != GlobalVar {
		return
	}
	s.align = uint8(bits.Len64(h.Align))
	if h.Linkage != LinkageExternWeak && h.attachments.find("absolute_symbol") == 0 {
		s.holds = h.typ
	}
}

// Type returns the type of a function, or of what a variable or an alias holds.
func (s *Symbol) Type() *Type { return s.header().typ }

// Properties returns the linkage, the section and the like.
func (s *Symbol) Properties() Properties { return s.header().Properties }

// SetProperties replaces them all. A comdat that the module lacks is added, with the selection "any".
func (s *Symbol) SetProperties(p Properties) {
	oneOf := func(what, word string, words ...string) {
		if word != "" {
			requireOneOf(what, word, words...)
		}
	}
	requiref(p.Linkage == LinkageExternal || slices.Contains(linkages, p.Linkage), "%q is no linkage", p.Linkage)
	oneOf("visibility", p.Visibility, "hidden", "protected")
	oneOf("DLL storage class", p.DLLStorage, "dllimport", "dllexport")
	oneOf("kind of unnamed address", p.UnnamedAddr, "unnamed_addr", "local_unnamed_addr")
	oneOf("thread-local model", p.ThreadLocal, "generaldynamic", "localdynamic", "initialexec", "localexec")
	requiref(p.CallConv == "" || isCallConv(p.CallConv), "%q is no calling convention", p.CallConv)
	switch {
	case s.kind != Function && (p.CallConv != "" || p.GC != ""):
		misusef("%s is not a function, and has no calling convention or collector", s)
	case s.kind != GlobalVar && (p.Constant || p.ExternallyInitialized):
		misusef("%s is not a variable, and cannot be constant or initialized", s)
	case s.kind == Function && p.ThreadLocal != "":
		misusef("the function %s cannot be thread-local", s)
	case s.kind > GlobalVar && (p.Section != "" || p.Comdat != "" || p.Align != 0):
		misusef("%s has the section, the comdat and the alignment of its target", s)
	}
	if p.Align != 0 {
		requireAlignment(p.Align)
	}
	requiref(0 <= p.AddrSpace && p.AddrSpace < 1<<24, "the address space %d is out of range", p.AddrSpace)
	s.edit(func(h *header) { h.Properties = p })
	if p.Comdat != "" && s.mod.Comdat(p.Comdat) == "" {
		s.mod.SetComdat(p.Comdat, "any")
	}
}

func requireAlignment(align uint64) {
	if bits.OnesCount64(align) != 1 || align > 1<<32 {
		misusef("the alignment %d is not a power of two up to 2^32", align)
	}
}

// Linkage returns the linkage of s.
func (s *Symbol) Linkage() Linkage {
	if h := s.decoded.Load(); h != nil {
		return h.Linkage
	}
	return s.skimmed.linkage
}

// SetLinkage changes the linkage of s. A local one clears the visibility, as it must.
func (s *Symbol) SetLinkage(l Linkage) {
	p := s.Properties()
	p.Linkage = l
	if l.IsLocal() {
		p.Visibility, p.DLLStorage = "", ""
	}
	s.SetProperties(p)
}

// Initializer returns the initial value of a variable, the target of an alias or
// the resolver of an ifunc. It is nil for a declaration and for a function.
func (s *Symbol) Initializer() *Value { return s.header().init }

// SetInitializer changes what [Symbol.Initializer] returns. With nil, a variable becomes a declaration.
func (s *Symbol) SetInitializer(c *Value) {
	suits := s.kind == GlobalVar || s.kind != Function && c != nil
	requiref(suits, "SetInitializer: %s cannot have this initializer", s)
	t := s.Type()
	if s.kind != GlobalVar {
		t = s.Initializer().typ
	}
	c = s.mod.constantOfType(c, t)
	s.edit(func(h *header) { h.init = c })
}

// Personality returns the constant that handles a function's exceptions, or nil.
func (s *Symbol) Personality() *Value {
	if !s.skimmed.hasPersonality && !s.isEdited() {
		return nil
	}
	return s.header().personality
}

// SetPersonality changes what [Symbol.Personality] returns.
func (s *Symbol) SetPersonality(c *Value) {
	requiref(s.kind == Function, "SetPersonality: %s is not a function", s)
	if c != nil {
		c = s.mod.constantOfType(c, c.typ)
	}
	s.edit(func(h *header) { h.personality = c })
}

// HasPrefixData reports whether a function has prefix or prologue data.
func (s *Symbol) HasPrefixData() bool { return s.header().prefix != nil || s.header().prologue != nil }

// FuncAttrs returns the attributes of a function, those of its groups included, or of a variable.
func (s *Symbol) FuncAttrs() AttrList { return slices.Clip(s.header().funcAttrs) }

// SetFuncAttrs replaces the attributes of a function or a variable.
func (s *Symbol) SetFuncAttrs(attrs AttrList) {
	requiref(s.kind <= GlobalVar, "SetFuncAttrs: %s has no attributes", s)
	attrs = attrs.checked(s.mod)
	s.edit(func(h *header) { h.funcAttrs = attrs })
}

// ResultAttrs returns the attributes of a function's result.
func (s *Symbol) ResultAttrs() AttrList { return slices.Clip(s.header().resultAttrs) }

// SetResultAttrs replaces the attributes of a function's result.
func (s *Symbol) SetResultAttrs(attrs AttrList) {
	requiref(s.kind == Function, "SetResultAttrs: %s is not a function", s)
	attrs = attrs.checked(s.mod)
	s.edit(func(h *header) { h.resultAttrs = attrs })
}

// ParamAttrs returns the attributes of a function's parameter i.
func (s *Symbol) ParamAttrs(i int) AttrList { return slices.Clip(attrsAt(s.header().paramAttrs, i)) }

// SetParamAttrs replaces the attributes of a function's parameter i.
func (s *Symbol) SetParamAttrs(i int, attrs AttrList) {
	requiref(s.kind == Function && 0 <= i && i < len(s.Type().fields), "SetParamAttrs: %s has no parameter %d", s, i)
	attrs = attrs.checked(s.mod)
	s.edit(func(h *header) {
		h.paramAttrs = slice.Extend(slices.Clone(h.paramAttrs), i+1)
		h.paramAttrs[i] = attrs
	})
}

// Metadata returns the first attachment of this kind, such as "dbg". It is nil if there is none.
func (s *Symbol) Metadata(kind string) MDNode {
	return s.mod.handle(s.header().attachments.find(kind))
}

// subprogram returns the !dbg of a function, or 0.
func (s *Symbol) subprogram() nodeID { return s.header().attachments.find("dbg") }

// SetMetadata replaces the attachments of this kind. A nil node removes them.
func (s *Symbol) SetMetadata(kind string, node MDNode) {
	requiref(s.kind <= GlobalVar, "SetMetadata: %s can have no metadata", s)
	id := s.mod.idOf(node)
	if id != 0 {
		requireKind(kind)
	}
	s.edit(func(h *header) { h.attachments = h.attachments.without(kind).plus(kind, id) })
}

// AddMetadata adds an attachment beside any of its kind. A symbol may have several of some kinds, such as "type".
func (s *Symbol) AddMetadata(kind string, node MDNode) {
	requiref(s.kind <= GlobalVar, "AddMetadata: %s can have no metadata", s)
	require(!node.IsNil(), "AddMetadata: the node is nil")
	requireKind(kind)
	id := s.mod.idOf(node)
	s.edit(func(h *header) { h.attachments = h.attachments.plus(kind, id) })
}

// Attachments yields the kind and the node of each attachment of s.
func (s *Symbol) Attachments() iter.Seq2[string, MDNode] {
	return s.mod.attachedNodes(0, s.header().attachments)
}

// Attrs sums up the attributes of a function, and decodes nothing.
func (s *Symbol) Attrs() Attrs { return s.currentAttrs() }
