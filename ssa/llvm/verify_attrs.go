package llvm

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/attr"
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// A typeClass is the types that an attribute or an intrinsic can take.
type typeClass struct {
	name string
	has  func(*Type) bool
}

var (
	anyType  = typeClass{"anything", func(*Type) bool { return true }}
	anyValue = typeClass{"a value", func(t *Type) bool { return t != voidType }}
	integers = typeClass{"an integer", func(t *Type) bool { return t.scalar().kind == IntKind }}
	pointers = typeClass{"a pointer", func(t *Type) bool { return t.scalar().kind == PointerKind }}
	floats   = typeClass{"a floating-point value", func(t *Type) bool { return t.scalar().kind == FloatKind }}
	// What an array or a struct holds is not looked into.
	floatsOrAggregates = typeClass{floats.name, func(t *Type) bool {
		return floats.has(t) || t.kind == ArrayKind || t.kind == StructKind
	}}
)

var attrClasses = [...]typeClass{
	attr.AnyType:          anyType,
	attr.AnyValue:         anyValue,
	attr.Integer:          integers,
	attr.Pointer:          pointers,
	attr.FloatOrAggregate: floatsOrAggregates,
}

// says is Has without the string attributes, whose names are anybody's to choose.
func (l AttrList) says(name string) bool {
	return slices.ContainsFunc(l, func(a Attribute) bool { return a.Name == name && !a.IsString })
}

// problem checks the attributes of one place. t is the type of the value there, and nil for a function.
func (l AttrList) problem(place attr.Place, t *Type) string {
	for _, a := range l {
		if problem := a.problem(place, t); problem != "" {
			return "'" + fault.Excerpt(a.String()) + "' " + problem
		}
	}
	if len(l) < 2 {
		return ""
	}
	if pair := attr.Clash(place, l.says); pair != nil {
		return fmt.Sprintf("'%s' and '%s' exclude each other", pair[0], pair[1])
	}
	return ""
}

func (a Attribute) problem(place attr.Place, t *Type) string {
	rule := attr.Named(a.Name)
	switch class := attrClasses[rule.Class]; {
	case a.IsString && a.Name == "frame-pointer":
		return wordsProblem(a.Value, "all", "non-leaf", "non-leaf-no-reserve", "none", "reserved")
	case a.IsString || !rule.Known(): // it may be of a later LLVM
		return ""
	case rule.Places&place == 0:
		return "does not apply to " + place.String()
	case t != nil && !class.has(t):
		return fmt.Sprintf("needs %s, not %s", class.name, t.excerpt())
	}
	return a.argumentProblem(t)
}

func (a Attribute) argumentProblem(t *Type) string {
	switch a.Name {
	case "align":
		return unless(bits.OnesCount64(a.Int()) == 1 && a.Int() <= 1<<32, "needs a power of two up to 2^32")
	case "dereferenceable", "dereferenceable_or_null":
		return unless(a.Int() > 0, "needs a number of bytes above zero")
	case "sret": // the callee alone need know the size
		return unless(a.Type != nil && a.Type != voidType, "needs a type")
	case "byval", "byref", "inalloca", "preallocated":
		return unless(a.Type != nil && a.Type.holdsValue() && !a.Type.Opaque(), "needs a type with a size")
	case "elementtype":
		return unless(a.Type != nil, "needs a type")
	case "range":
		words := strings.Fields(a.Value)
		return unless(len(words) > 0 && words[0] == t.scalar().text, "needs bounds of type "+t.scalar().text)
	case "uwtable":
		return wordsProblem(cmp.Or(a.Value, "async"), "sync", "async")
	case "allockind":
		kinds := strings.Trim(a.Value, `"`)
		return wordsProblem(kinds, "alloc", "realloc", "free", "uninitialized", "zeroed", "aligned")
	case "memory", "allocsize", "vscale_range", "nofpclass", "captures", "initializes":
		return unless(a.Value != "", "needs an argument")
	}
	return ""
}

// wordsProblem checks a list of words with commas between them.
func wordsProblem(list string, known ...string) string {
	for word := range strings.SplitSeq(list, ",") {
		if !slices.Contains(known, word) {
			return "takes only " + strings.Join(known, ", ")
		}
	}
	return ""
}

// An attributed is a function or a call, which have most rules in common.
type attributed struct {
	noun                   string // "parameter" or "argument"
	result                 *Type
	params                 []*Type
	funcAttrs, resultAttrs AttrList
	paramAttrs             []AttrList
	isIntrinsic            bool
}

func (x *attributed) problem() string {
	if problem := cmp.Or(x.funcAttrs.problem(attr.OnFunc, nil), x.allocSizeProblem()); problem != "" {
		return problem
	}
	if x.funcAttrs.says("optnone") && !x.funcAttrs.says("noinline") {
		return "'optnone' needs 'noinline' too"
	}
	if problem := x.resultAttrs.problem(attr.OnResult, x.result); problem != "" {
		return "the result: " + problem
	}
	for i, attrs := range x.paramAttrs {
		if problem := cmp.Or(attrs.problem(attr.OnParam, x.params[i]), x.positionProblem(i)); problem != "" {
			return fmt.Sprintf("%s %d: %s", x.noun, i+1, problem)
		}
	}
	return ""
}

// positionProblem checks the attributes of parameter i against the rest of the signature.
func (x *attributed) positionProblem(i int) string {
	attrs := x.paramAttrs[i]
	for _, name := range attr.Single {
		hasIt := func(l AttrList) bool { return l.says(name) }
		if hasIt(attrs) && slices.ContainsFunc(x.paramAttrs[:i], hasIt) {
			return fmt.Sprintf("only one %s can be '%s'", x.noun, name)
		}
	}
	switch t := x.params[i]; {
	case attrs.says("sret") && i > 1:
		return "only the first or the second can be 'sret'"
	case attrs.says("inalloca") && i < len(x.params)-1:
		return "only the last can be 'inalloca'"
	case attrs.says("immarg") && !x.isIntrinsic:
		return "'immarg' is for intrinsics"
	case attrs.says("returned") && !agree(t, x.result) && !castIsValid(BitCast, t, x.result):
		return mismatch("a 'returned' value", x.result, t)
	}
	return ""
}

func (x *attributed) allocSizeProblem() string {
	a, ok := x.funcAttrs.Get("allocsize")
	if !ok || a.IsString {
		return ""
	}
	for field := range strings.SplitSeq(a.Value, ",") {
		i, err := strconv.Atoi(strings.TrimSpace(field))
		if err != nil || i < 0 || i >= len(x.params) || x.params[i].kind != IntKind {
			return fmt.Sprintf("'%s' must give the indexes of integer %ss", fault.Excerpt(a.String()), x.noun)
		}
	}
	return ""
}

func (c *symbolCheck) functionAttrProblem() string {
	h := c.h
	switch {
	case c.kind != Function, c.hasIntrinsicName(): // LLVM replaces the attributes of an intrinsic
		return ""
	case h.funcAttrs.says("builtin"):
		return "'builtin' is for calls"
	case h.funcAttrs.says("jumptable") && h.UnnamedAddr != "unnamed_addr":
		return "'jumptable' needs unnamed_addr"
	case h.typ.elem != voidType && (attrsAt(h.paramAttrs, 0).says("sret") || attrsAt(h.paramAttrs, 1).says("sret")):
		return "a function with an 'sret' parameter must return void"
	}
	function := attributed{
		noun: "parameter", result: h.typ.elem, params: h.typ.fields,
		funcAttrs: h.funcAttrs, resultAttrs: h.resultAttrs, paramAttrs: h.paramAttrs,
	}
	return function.problem()
}

func (c *CallSite) attrProblem() string {
	call := attributed{
		noun: "argument", result: c.Type.elem,
		isIntrinsic: c.Callee.op == Global && strings.HasPrefix(c.Callee.Name(), "llvm."),
		funcAttrs:   c.FuncAttrs, resultAttrs: c.ResultAttrs, paramAttrs: c.ParamAttrs,
	}
	for _, arg := range c.Args {
		call.params = append(call.params, arg.typ)
	}
	return call.problem()
}

func unless(fine bool, problem string) string {
	if fine {
		return ""
	}
	return problem
}
