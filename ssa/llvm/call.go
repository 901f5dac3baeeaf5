package llvm

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/attr"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A CallSite is all that a call, an invoke or a callbr says, beside its successors and its metadata.
type CallSite struct {
	_ struct{} // literals must name their fields, so that more can be added

	Callee   *Value
	Type     *Type // of the function; for a symbol, nil means its own
	Args     []*Value
	CallConv string
	Flags    Flags // Tail, MustTail, NoTail and those of FastMath

	FuncAttrs, ResultAttrs AttrList
	ParamAttrs             []AttrList // by argument; it may be shorter than Args
	Bundles                []Bundle
}

// A Bundle is an operand bundle, such as "deopt"(i32 1).
type Bundle struct {
	Tag      string
	Operands []*Value
}

// CallSite returns a call of s with the given arguments, and with the calling
// convention and the attributes of the ABI that s declares.
func (s *Symbol) CallSite(args ...*Value) CallSite {
	h := s.header()
	requiref(h.typ.kind == FuncKind, "%s is not a function", s)
	forABI := func(attrs AttrList) AttrList {
		byValue := attrs.Has("byval")
		return slices.DeleteFunc(slices.Clone(attrs), func(a Attribute) bool {
			return !attr.Named(a.Name).ABI && !(byValue && a.Name == "align")
		})
	}
	c := CallSite{Callee: s.Addr(), Type: h.typ, Args: args, CallConv: h.CallConv, ResultAttrs: forABI(h.resultAttrs)}
	for _, attrs := range h.paramAttrs {
		c.ParamAttrs = append(c.ParamAttrs, forABI(attrs))
	}
	return c
}

// Call inserts a call of a function of the module. For any other call, see [Builder.CallWith].
func (b Builder) Call(callee *Symbol, args ...*Value) *Value {
	require(callee != nil, "Call: the callee is nil")
	return b.CallWith(callee.CallSite(args...))
}

// CallWith inserts a call.
func (b Builder) CallWith(c CallSite) *Value { return b.insert(b.editable().composeCall(Call, c)) }

// Invoke ends the block with a call that goes on at normal, or at unwind if it throws.
func (b Builder) Invoke(c CallSite, normal, unwind *Block) *Value {
	return b.terminate(b.ending().fn.composeCall(Invoke, c, b.label(" to ", normal), b.label(" unwind ", unwind)))
}

// CallBr ends the block with a call of inline assembly that may jump to one of the indirect targets.
func (b Builder) CallBr(c CallSite, normal *Block, indirect ...*Block) *Value {
	labels := append([]piece{b.label(" to ", normal)}, b.labelList(" ", indirect)...)
	return b.terminate(b.ending().fn.composeCall(CallBr, c, labels...))
}

func (f *Func) composeCall(op Op, c CallSite, labels ...piece) *Value {
	pieces := f.callPieces(op, &c)
	operands := 1 + len(c.Args)
	for _, bundle := range c.Bundles {
		operands += len(bundle.Operands)
	}
	v := f.compose(op, c.Type.elem, int32(operands), append(pieces, labels...)...)
	v.flags, v.bits = c.Flags, uint64(len(c.Args))<<32|uint64(c.FuncAttrs.summary())
	if len(c.Bundles) > 0 {
		v.bits |= uint64(hasBundles)
	}
	if c.needsWholeType() {
		v.elem = c.Type
	}
	return v
}

// needsWholeType reports whether the arguments and the result do not show the type of the callee.
func (c *CallSite) needsWholeType() bool {
	return c.Type.variadic || c.Type.elem.kind == PointerKind && c.Type.elem.elem != nil && c.Type.elem.elem.kind == FuncKind
}

func (f *Func) checkCall(op Op, c *CallSite) {
	require(c.Callee != nil && c.Callee.typ.kind == PointerKind, "the callee must be an address or inline assembly")
	if c.Type == nil && c.Callee.sym != nil {
		c.Type = c.Callee.sym.Type()
	}
	require(c.Type != nil && f.mod.own(c.Type).kind == FuncKind, "the call needs the type of its callee: set CallSite.Type to one from Module.FuncType")
	params := c.Type.fields
	if len(c.Args) < len(params) || len(c.Args) > len(params) && !c.Type.variadic {
		misusef("%s takes %d arguments, not %d: its type is %s", c.Callee, len(params), len(c.Args), c.Type)
	}
	for i, arg := range c.Args {
		if arg == nil {
			misusef("argument %d of %s is nil", i+1, c.Callee)
		}
		if i < len(params) && params[i] != metadataType && !agree(arg.typ, params[i]) {
			misusef("argument %d of %s must be %s, not %s", i+1, c.Callee, params[i], arg.typ)
		}
	}
	if op != Call && c.Flags != 0 || c.Flags&^(Tail|MustTail|NoTail|FastMath) != 0 {
		misusef("this %s cannot be '%s'", op, c.Flags)
	}
	require(bits.OnesCount32(uint32(c.Flags&tailFlags)) <= 1, "a call has only one of Tail, MustTail and NoTail")
	requiref(c.CallConv == "" || isCallConv(c.CallConv), "%q is no calling convention", c.CallConv)
}

func (f *Func) callPieces(op Op, c *CallSite) []piece {
	f.checkCall(op, c)
	m := f.mod
	head := []string{(c.Flags &^ FastMath).String(), op.String(), (c.Flags & FastMath).String(), c.CallConv, strings.TrimSpace(c.ResultAttrs.checked(m).text(nil))}
	if space := c.Callee.typ.size; space != m.programSpace && c.Callee.op != InlineAsm {
		head = append(head, string(appendAddrSpace(nil, space)[1:]))
	}
	shown := c.Type.elem
	if c.needsWholeType() {
		shown = c.Type
	}
	head = append(slices.DeleteFunc(head, func(word string) bool { return word == "" }), shown.text, "")
	pieces, separator := []piece{{strings.Join(head, " "), c.Callee}, {text: "("}}, ""
	for i, arg := range c.Args {
		if i < len(c.Type.fields) && c.Type.fields[i] == metadataType && arg.typ != metadataType {
			separator += "metadata "
		}
		p := typed(separator, arg)
		if attrs := attrsAt(c.ParamAttrs, i); len(attrs) > 0 {
			p.text += attrs.checked(m).text(nil)[1:] + " "
		}
		pieces, separator = append(pieces, p), ", "
	}
	if c.Flags&MustTail != 0 && c.Type.variadic && f.sym.Type().variadic {
		pieces = append(pieces, piece{text: separator + "..."})
	}
	pieces, separator = append(pieces, piece{text: ")" + c.FuncAttrs.checked(m).text(m)}), " [ "
	for _, bundle := range c.Bundles {
		pieces = appendList(append(pieces, piece{text: separator + spell.Quote(bundle.Tag) + "("}), bundle.Operands)
		pieces, separator = append(pieces, piece{text: ")"}), ", "
	}
	if len(c.Bundles) > 0 {
		pieces = append(pieces, piece{text: " ]"})
	}
	return pieces
}

// CallSite returns what a call, an invoke or a callbr says.
func (v *Value) CallSite() CallSite {
	require(v.op.IsCall() && v.block != nil, "CallSite: not a call, or it has been erased")
	c := CallSite{Callee: v.Callee(), Type: v.elem, Flags: v.flags}
	p := v.fn.mod.constantParser(v.text, 0)
	p.callHead(&c)
	p.Seek(int(v.slots[0].end))
	p.Expect('(')
	var params []*Type
	for i := range v.NumArgs() {
		slot := &v.slots[1+i]
		p.Accept(',')
		t := p.parseType()
		var attrs AttrList
		for t != metadataType && p.Start < int(slot.start) {
			attrs = p.appendAttr(attrs)
		}
		p.Seek(int(slot.end))
		params, c.Args, c.ParamAttrs = append(params, t), append(c.Args, slot.val), append(c.ParamAttrs, attrs)
	}
	for !p.Accept(')') { // the "..." of a musttail call
		p.Next()
	}
	for p.Tok != lex.EOF && p.Tok != '[' && !p.IsWord("to") {
		c.FuncAttrs = p.appendAttr(c.FuncAttrs)
	}
	for tag, operands := range v.Bundles() {
		c.Bundles = append(c.Bundles, Bundle{tag, operands})
	}
	if c.Type == nil {
		c.Type = p.intern(shape{kind: FuncKind, elem: v.typ, fields: params})
	}
	return c
}

// callHead reads what precedes the type of a call.
func (p *parser) callHead(c *CallSite) {
	for !opcode(p.Text()).IsCall() {
		p.Next()
	}
	for p.Next(); p.atModifier() || p.Tok == lex.String; {
		switch {
		case p.IsWord("addrspace"), flagNamed(p.Text())&FastMath != 0:
			p.SkipAttr()
		case !p.callConv(&c.CallConv):
			c.ResultAttrs = p.appendAttr(c.ResultAttrs)
		}
	}
}

// SetCallSite makes a call, an invoke or a callbr say something else. The type of its result must stay.
func (v *Value) SetCallSite(c CallSite) {
	require(v.op.IsCall(), "SetCallSite: not a call")
	f := v.touch()
	var labels []piece
	if v.op != Call {
		// The labels keep their own text, from the word "to" on.
		l := lex.At(v.text, int(v.slots[0].end))
		for !l.IsWord("to") {
			l.SkipItem()
		}
		from := l.PrevEnd
		for i := range v.slots[v.operands:] {
			slot := v.succSlot(i)
			labels, from = append(labels, piece{v.text[from:slot.start], slot.val}), int(slot.end)
		}
		labels = append(labels, piece{text: v.text[from:]})
	}
	fresh := f.composeCall(v.op, c, labels...)
	if !agree(fresh.typ, v.typ) {
		fresh.unbindAll()
		misusef("SetCallSite: the result must stay %s, and cannot be %s", v.typ, fresh.typ)
	}
	oldFlags := v.flags
	v.unbindAll()
	v.text, v.flags, v.bits, v.elem, v.operands, v.slots = fresh.text, fresh.flags, fresh.bits, fresh.elem, fresh.operands, fresh.slots
	for i := range v.slots {
		v.slots[i].user = v
	}
	f.announce(OperandChanged, v, v.block)
	if v.flags != oldFlags {
		f.announce(FlagsChanged, v, v.block)
	}
}

// HasArgAttr reports whether a call gives its argument i an attribute, itself or through its callee's declaration.
func (v *Value) HasArgAttr(i int, name string) bool {
	_, ok := v.ArgAttr(i, name)
	return ok
}

// ArgAttr returns the attribute that [Value.HasArgAttr] finds.
func (v *Value) ArgAttr(i int, name string) (a Attribute, ok bool) {
	_ = v.Arg(i)
	if strings.Contains(v.text[v.slots[i].end:v.slots[i+1].start], name) {
		a, ok = v.CallSite().ParamAttrs[i].Get(name)
	}
	if sym := v.Callee().sym; !ok && sym != nil {
		return attrsAt(v.fn.headerOf(sym).paramAttrs, i).Get(name)
	}
	return a, ok
}

// MatchesCallee reports whether v is a direct call with the type and the calling
// convention of its callee. Any other direct call is undefined.
func (v *Value) MatchesCallee() bool {
	if !v.op.IsCall() || v.Callee().sym == nil || v.Callee().sym.kind != Function {
		return false
	}
	h := v.fn.headerOf(v.Callee().sym)
	if v.elem != nil && !agree(v.elem, h.typ) || v.elem == nil && (h.typ.variadic || v.NumArgs() != len(h.typ.fields) || !agree(v.typ, h.typ.elem)) {
		return false
	}
	for i, param := range h.typ.fields {
		if param != metadataType && !agree(v.Arg(i).typ, param) {
			return false
		}
	}
	for l := lex.At(v.text[:v.slots[0].start], 0); l.Tok == lex.Word; l.Next() {
		if isCallConv(l.Text()) {
			return v.fn.mod.callConvAt(v.text, l.Start) == h.CallConv
		}
	}
	return h.CallConv == ""
}

func (m *Module) callConvAt(text string, pos int) (conv string) {
	r := reader{Lexer: lex.At(text, pos)}
	r.callConv(&conv)
	return conv
}

// HasResultAttr is [Value.HasArgAttr] for the result of a call.
func (v *Value) HasResultAttr(name string) bool {
	require(v.op.IsCall(), "HasResultAttr: not a call")
	if strings.Contains(v.text[:v.slots[0].start], name) && v.CallSite().ResultAttrs.Has(name) {
		return true
	}
	sym := v.Callee().sym
	return sym != nil && sym.ResultAttrs().Has(name)
}
