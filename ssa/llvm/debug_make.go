package llvm

import (
	"math"
	"strings"
)

// A DebugInfo makes the metadata that gives a front end line tables and local
// variables. Whatever else DWARF has can be made with [Module.Node].
type DebugInfo struct {
	mod        *Module
	File, Unit MDNode
}

// NewDebugInfo adds a compile unit for one source file. To a debugger the language is C.
func (m *Module) NewDebugInfo(filename, directory, producer string) *DebugInfo {
	file := m.Node("DIFile", MDField{"filename", filename}, MDField{"directory", directory})
	unit := m.DistinctNode("DICompileUnit", MDField{"language", Keyword("DW_LANG_C99")}, MDField{"file", file},
		MDField{"producer", producer}, MDField{"emissionKind", Keyword("FullDebug")})
	m.requireWhole("NewDebugInfo")
	m.addUnit(unit.id)
	return &DebugInfo{m, file, unit}
}

func (d *DebugInfo) module() *Module {
	require(d != nil && d.mod != nil, "the DebugInfo has no module; get one from Module.NewDebugInfo")
	return d.mod
}

// BasicType describes a scalar. The encoding is DWARF's: "signed", "unsigned", "float", "boolean" and so on.
func (d *DebugInfo) BasicType(name string, bits int, encoding string) MDNode {
	encodings := strings.Fields("address boolean complex_float float signed signed_char unsigned unsigned_char UTF")
	requireOneOf("encoding", encoding, encodings...)
	return d.module().Node("DIBasicType", MDField{"name", name}, MDField{"size", bits},
		MDField{"encoding", Keyword("DW_ATE_" + encoding)})
}

// PointerType describes a pointer.
func (d *DebugInfo) PointerType(to MDNode) MDNode {
	bits := d.module().layout.Bits(ptrType)
	return d.mod.Node("DIDerivedType", MDField{"tag", Keyword("DW_TAG_pointer_type")}, MDField{"baseType", to},
		MDField{"size", int(bits)})
}

// ArrayType describes an array of n elements.
func (d *DebugInfo) ArrayType(elem MDNode, n int) MDNode {
	bits, _ := elem.Field("size").(int64)
	bounds := d.module().Tuple(d.mod.Node("DISubrange", MDField{"count", n}))
	return d.mod.Node("DICompositeType", MDField{"tag", Keyword("DW_TAG_array_type")}, MDField{"baseType", elem},
		MDField{"size", bits * int64(n)}, MDField{"elements", bounds})
}

// Func describes f, which starts on the given line, and returns its scope. A nil result is void.
func (d *DebugInfo) Func(f *Func, line int, result MDNode, params ...MDNode) MDNode {
	return d.NamedFunc(f, f.Name(), line, result, params...)
}

// NamedFunc is like [DebugInfo.Func], for a function whose symbol has a prefix or
// is mangled. name is what the source calls it, and what a debugger will.
func (d *DebugInfo) NamedFunc(f *Func, name string, line int, result MDNode, params ...MDNode) MDNode {
	types := []any{result}
	for _, param := range params {
		types = append(types, param)
	}
	signature := d.module().Node("DISubroutineType", MDField{"types", d.mod.Tuple(types...)})
	scope := d.mod.DistinctNode("DISubprogram", MDField{"name", name},
		MDField{"scope", d.File}, MDField{"file", d.File},
		MDField{"line", line}, MDField{"type", signature},
		MDField{"scopeLine", line}, MDField{"flags", Keyword("DIFlagPrototyped")},
		MDField{"spFlags", Keyword("DISPFlagDefinition")}, MDField{"unit", d.Unit})
	f.sym.SetMetadata("dbg", scope)
	return scope
}

// Block returns a scope inside another.
func (d *DebugInfo) Block(scope MDNode, line, column int) MDNode {
	return d.module().DistinctNode("DILexicalBlock", scoped(scope), MDField{"file", d.File},
		MDField{"line", line}, MDField{"column", column})
}

// Location returns a place in the source, for [Builder.WithLocation]. The column may be 0.
func (d *DebugInfo) Location(scope MDNode, line, column int) MDNode {
	require(line >= 0 && column >= 0, "Location: the line or the column is negative")
	if column > math.MaxUint16 { // more than LLVM can hold
		column = 0
	}
	return d.module().Node("DILocation", MDField{"line", line}, MDField{"column", column}, scoped(scope))
}

// Local describes a variable. arg is its place among the parameters, from 1, or 0 if it is none.
func (d *DebugInfo) Local(scope MDNode, name string, line int, t MDNode, arg int) MDNode {
	return d.module().Node("DILocalVariable", MDField{"name", name}, MDField{"arg", arg}, scoped(scope),
		MDField{"file", d.File}, MDField{"line", line}, MDField{"type", t})
}

func scoped(scope MDNode) MDField {
	require(!scope.IsNil(), "the scope is nil; DebugInfo.Func gives one")
	return MDField{"scope", scope}
}
