package llvm

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

var symbolRules = []func(*symbolCheck) string{
	(*symbolCheck).linkageProblem,
	(*symbolCheck).visibilityProblem,
	(*symbolCheck).placementProblem,
	(*symbolCheck).variableProblem,
	(*symbolCheck).specialVariableProblem,
	(*symbolCheck).functionProblem,
	(*symbolCheck).functionAttrProblem,
	(*symbolCheck).subprogramProblem,
	(*symbolCheck).aliasProblem,
	(*symbolCheck).ifuncProblem,
}

var symbolKindNames = [...]string{Function: "a function", GlobalVar: "a variable", Alias: "an alias", IFunc: "an ifunc"}

// forbiddenLinkages has the linkages that no symbol of a kind can have.
var forbiddenLinkages = [...][]Linkage{
	Function:  {LinkageCommon, LinkageAppending},
	GlobalVar: {},
	Alias:     {LinkageCommon, LinkageAppending, LinkageExternWeak},
	IFunc:     {LinkageCommon, LinkageAppending, LinkageExternWeak, LinkageAvailableExternally},
}

// mayBeReplaced reports whether the linker may choose another definition, which behaves differently.
func (l Linkage) mayBeReplaced() bool {
	return l == LinkageWeak || l == LinkageLinkOnce || l == LinkageCommon || l == LinkageExternWeak
}

// isDefinedElsewhere reports whether the object file of the module will lack s.
func (s *Symbol) isDefinedElsewhere() bool {
	return s.IsDeclaration() || s.Linkage() == LinkageAvailableExternally
}

func (c *symbolCheck) linkageProblem() string {
	switch linkage := c.h.Linkage; {
	case slices.Contains(forbiddenLinkages[c.kind], linkage):
		return fmt.Sprintf("%s cannot have %s linkage", symbolKindNames[c.kind], linkage)
	case c.IsDeclaration() && linkage != LinkageExternal && linkage != LinkageExternWeak:
		return fmt.Sprintf("a declaration cannot have %s linkage; it needs a body or an initializer", linkage)
	case !c.IsDeclaration() && linkage == LinkageExternWeak:
		return "a definition cannot have extern_weak linkage"
	}
	return ""
}

func (c *symbolCheck) visibilityProblem() string {
	switch h := c.h; {
	case h.Linkage.IsLocal() && h.Visibility != "":
		return fmt.Sprintf("a symbol with %s linkage cannot be %s", h.Linkage, h.Visibility)
	case h.Linkage.IsLocal() && h.DLLStorage != "":
		return fmt.Sprintf("a symbol with %s linkage cannot be %s", h.Linkage, h.DLLStorage)
	case h.DLLStorage == "dllexport" && h.Visibility == "hidden", h.DLLStorage == "dllimport" && h.Visibility != "":
		return fmt.Sprintf("a %s symbol cannot be %s", h.DLLStorage, h.Visibility)
	case h.DLLStorage == "dllimport" && h.DSOLocal:
		return "a dllimport symbol cannot be dso_local"
	case h.DLLStorage == "dllimport" && !c.isDefinedElsewhere():
		return "a definition cannot be dllimport"
	}
	return ""
}

// placementProblem checks the alignment and the comdat.
func (c *symbolCheck) placementProblem() string {
	switch h := c.h; {
	case bits.OnesCount64(h.Align) > 1:
		return fmt.Sprintf("the alignment %d is not a power of two", h.Align)
	case h.Comdat == "":
	case c.mod.Comdat(h.Comdat) == "":
		return "undefined comdat " + comdatName(h.Comdat)
	case c.isDefinedElsewhere():
		return "a declaration or an available_externally definition cannot be in a comdat"
	case h.Linkage == LinkageCommon:
		return "a common variable cannot be in a comdat"
	}
	return ""
}

func (c *symbolCheck) variableProblem() string {
	switch h := c.h; {
	case c.kind != GlobalVar:
	case !h.typ.holdsValue(), h.typ == labelType, h.typ == tokenType, h.typ.scalable:
		return "a variable cannot have type " + h.typ.excerpt()
	case h.Linkage == LinkageAppending && h.typ.kind != ArrayKind:
		return "an appending variable must be an array"
	case h.Linkage == LinkageCommon && h.Constant:
		return "a common variable cannot be constant"
	case h.Linkage == LinkageCommon && !h.init.mayBeZero():
		return "a common variable must be initialized with zero"
	}
	return ""
}

// mayBeZero gives an expression the benefit of the doubt, since LLVM may fold it to zero.
func (v *Value) mayBeZero() bool {
	switch {
	case v.op == ConstInt:
		return v.IsInt(0)
	case v.op != OtherConst:
		return v.op == Zero || v.op == Null
	case v.isFloatLiteral():
		return v.FloatBits().Sign() == 0
	case v.is(bytesConstant):
		return strings.Trim(v.inside.data, "\x00") == ""
	case v.is(listConstant), v.is(splatConstant):
		return !slices.ContainsFunc(v.inside.parts, func(elem *Value) bool { return !elem.mayBeZero() })
	}
	return true
}

// specialVariables has the arrays that the code generator reads, with the rule for each.
var specialVariables = map[string]func(list *Value) string{
	"@llvm.used":          usedListProblem,
	"@llvm.compiler.used": usedListProblem,
	"@llvm.global_ctors":  constructorListProblem,
	"@llvm.global_dtors":  constructorListProblem,
}

func (c *symbolCheck) specialVariableProblem() string {
	rule := specialVariables[c.String()]
	switch {
	case rule == nil || c.kind != GlobalVar || c.h.init == nil:
		return ""
	case c.h.Linkage != LinkageAppending:
		return "this variable must have appending linkage"
	}
	return rule(c.h.init) // variableProblem has made sure that it is an array
}

func usedListProblem(list *Value) string {
	if list.typ.elem.kind != PointerKind {
		return "the elements must be pointers, not " + list.typ.elem.excerpt()
	}
	if list.op != OtherConst && list.typ.size > 0 {
		return "the elements must be symbols, not " + list.excerpt()
	}
	for i := range int(list.typ.size) {
		if elem := list.Elem(i); elem != nil && !elem.has(hasSymbol) { // it may be inside a cast
			return "the elements must be symbols, not " + elem.excerpt()
		}
	}
	return ""
}

func constructorListProblem(list *Value) string {
	fields := list.typ.elem.fields
	if len(fields) != 3 || fields[0] != IntType(32) || fields[1].kind != PointerKind || fields[2].kind != PointerKind {
		return "the elements must be { i32, ptr, ptr } (a priority, a function and its data), not " +
			list.typ.elem.excerpt()
	}
	return ""
}

// The calling conventions that restrict the type of a function.
var (
	fixedArityConvs = append([]string{"fastcc", "coldcc", "intel_ocl_bicc", "ptx_kernel", "ptx_device"}, kernelConvs...)
	kernelConvs     = []string{"amdgpu_kernel", "spir_kernel"}
)

func (s *Symbol) hasIntrinsicName() bool { return strings.HasPrefix(s.Name(), "llvm.") }

func (c *symbolCheck) functionProblem() string {
	switch h := c.h; {
	case c.kind != Function:
	case h.typ.elem == labelType, h.typ.elem == metadataType, h.typ.elem.kind == FuncKind:
		return "a function cannot return " + h.typ.elem.excerpt()
	case c.hasIntrinsicName():
		return unless(c.IsDeclaration(), "a name that begins with 'llvm.' is an intrinsic's, which cannot have a body")
	case slices.Contains(h.typ.fields, metadataType):
		return "only an intrinsic can take metadata"
	case slices.Contains(h.typ.fields, tokenType), h.typ.elem == tokenType:
		return "only an intrinsic can take or return a token"
	case h.typ.variadic && slices.Contains(fixedArityConvs, h.CallConv):
		return "a " + h.CallConv + " function cannot be variadic"
	case h.typ.elem != voidType && slices.Contains(kernelConvs, h.CallConv):
		return "a function with the convention " + h.CallConv + " must return void"
	case h.personality != nil && c.IsDeclaration():
		return "a declaration cannot have a personality"
	}
	return ""
}
