package llvm

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/attr"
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
	return b.terminate(b.ending().fn.composeCall(Invoke, c, b.labels(normal, unwind)...))
}

// CallBr ends the block with a call of inline assembly that may jump to one of the indirect targets.
func (b Builder) CallBr(c CallSite, normal *Block, indirect ...*Block) *Value {
	labels := append(b.labels(normal), b.labels(indirect...)...)
	return b.terminate(b.ending().fn.composeCall(CallBr, c, labels...))
}

func (f *Func) composeCall(op Op, c CallSite, labels ...*Value) *Value {
	f.checkCall(op, &c)
	how := f.callForm(&c)
	operands := append([]*Value{c.Callee}, c.Args...)
	for _, bundle := range c.Bundles {
		operands = append(operands, bundle.Operands...)
	}
	v := f.compose(op, c.Type.elem, len(operands), append(operands, labels...)...)
	v.flags, v.form = c.Flags, how
	if c.needsWholeType() {
		v.elem = c.Type
	}
	return v
}

// needsWholeType reports whether the arguments and the result do not show the type of the callee.
func (c *CallSite) needsWholeType() bool {
	result := c.Type.elem
	return c.Type.variadic || result.kind == PointerKind && result.elem != nil && result.elem.kind == FuncKind
}

func (f *Func) checkCall(op Op, c *CallSite) {
	require(c.Callee != nil && c.Callee.typ.kind == PointerKind, "the callee must be an address or inline assembly")
	if c.Type == nil && c.Callee.sym != nil {
		c.Type = c.Callee.sym.Type()
	}
	hasType := c.Type != nil && f.mod.own(c.Type).kind == FuncKind
	require(hasType, "the call needs the type of its callee: set CallSite.Type to one from Module.FuncType")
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

func (f *Func) callForm(c *CallSite) *form {
	m := f.mod
	space := ""
	if c.Callee.typ.size != m.programSpace && c.Callee.op != InlineAsm {
		space = string(appendAddrSpace(nil, c.Callee.typ.size))
	}
	how := &form{
		head:            m.callHead(c.CallConv, c.ResultAttrs.checked(m), space),
		tail:            m.attrSetOf(c.FuncAttrs.checked(m), m),
		args:            make([]*attrSet, len(c.Args)),
		forwardsVarargs: c.Flags&MustTail != 0 && c.Type.variadic && f.sym.Type().variadic,
	}
	for i, arg := range c.Args {
		how.args[i] = m.attrSetOf(attrsAt(c.ParamAttrs, i).checked(m), nil)
		if i < len(c.Type.fields) && c.Type.fields[i] == metadataType && arg.typ != metadataType {
			how.asMetadata = append(how.asMetadata, 1+i)
		}
	}
	for _, bundle := range c.Bundles {
		how.bundles = append(how.bundles, bundleForm{bundle.Tag, len(bundle.Operands)})
	}
	return how
}

// attrSetOf returns the set for a list. For groups, see [AttrList.text].
func (m *Module) attrSetOf(list AttrList, groups *Module) *attrSet {
	return m.attrSet(strings.TrimPrefix(list.text(groups), " "))
}

// callHead returns the set for what precedes the type of a call.
func (m *Module) callHead(callConv string, result AttrList, addrSpace string) *attrSet {
	return m.attrSet(strings.TrimPrefix(callConv+result.text(nil)+addrSpace, " "))
}

// CallSite returns what a call, an invoke or a callbr says.
func (v *Value) CallSite() CallSite {
	require(v.op.IsCall() && v.block != nil, "CallSite: not a call, or it has been erased")
	c := CallSite{
		Callee: v.Callee(), Type: v.calleeType(), Flags: v.flags, CallConv: v.form.head.callConv,
		ResultAttrs: slices.Clone(v.form.head.list), FuncAttrs: slices.Clone(v.form.tail.list),
	}
	for i, attrs := range v.form.args {
		c.Args, c.ParamAttrs = append(c.Args, v.Arg(i)), append(c.ParamAttrs, slices.Clone(attrs.list))
	}
	for tag, operands := range v.Bundles() {
		c.Bundles = append(c.Bundles, Bundle{tag, operands})
	}
	return c
}

func (v *Value) calleeType() *Type {
	if v.elem != nil {
		return v.elem
	}
	params := make([]*Type, v.NumArgs())
	for i := range params {
		if params[i] = v.Arg(i).typ; v.slots[1+i].isMetadata() {
			params[i] = metadataType
		}
	}
	return v.fn.mod.maker().intern(shape{kind: FuncKind, elem: v.typ, fields: params})
}

// SetCallSite makes a call, an invoke or a callbr say something else. The type of its result must stay.
func (v *Value) SetCallSite(c CallSite) {
	require(v.op.IsCall(), "SetCallSite: not a call")
	f := v.touch()
	fresh := f.composeCall(v.op, c, valuesOf(v.slots[v.operands:])...)
	if !agree(fresh.typ, v.typ) {
		fresh.unbindAll()
		misusef("SetCallSite: the result must stay %s, and cannot be %s", v.typ, fresh.typ)
	}
	oldFlags := v.flags
	v.unbindAll()
	v.flags, v.form = fresh.flags, fresh.form
	v.elem = fresh.elem
	v.operands, v.slots = fresh.operands, fresh.slots
	for i := range v.slots {
		v.slots[i].user = v
	}
	f.announce(OperandChanged, v, v.block)
	if v.flags != oldFlags {
		f.announce(FlagsChanged, v, v.block)
	}
}

func valuesOf(slots []use) []*Value {
	values := make([]*Value, len(slots))
	for i := range slots {
		values[i] = slots[i].val
	}
	return values
}

// HasArgAttr reports whether a call gives its argument i an attribute, itself or through its callee's declaration.
func (v *Value) HasArgAttr(i int, name string) bool {
	_, ok := v.ArgAttr(i, name)
	return ok
}

// ArgAttr returns the attribute that [Value.HasArgAttr] finds.
func (v *Value) ArgAttr(i int, name string) (a Attribute, ok bool) {
	a, ok = v.says().args[i].list.Get(name)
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
	if v.elem != nil && !agree(v.elem, h.typ) {
		return false
	}
	if v.elem == nil && (h.typ.variadic || v.NumArgs() != len(h.typ.fields) || !agree(v.typ, h.typ.elem)) {
		return false
	}
	for i, param := range h.typ.fields {
		if param != metadataType && !agree(v.Arg(i).typ, param) {
			return false
		}
	}
	return v.form.head.callConv == h.CallConv
}

// HasResultAttr is [Value.HasArgAttr] for the result of a call.
func (v *Value) HasResultAttr(name string) bool {
	require(v.op.IsCall(), "HasResultAttr: not a call")
	if v.form.head.list.Has(name) {
		return true
	}
	sym := v.Callee().sym
	return sym != nil && sym.ResultAttrs().Has(name)
}
