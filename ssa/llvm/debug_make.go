package llvm

import (
	"math"
	"slices"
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
	m.AddNamedMetadata("llvm.dbg.cu", unit)
	const version = "Debug Info Version"
	states := func(flag MDNode) bool { return slices.Contains(flag.Fields(), MDField{Value: version}) }
	if !slices.ContainsFunc(m.NamedMetadata("llvm.module.flags"), states) {
		const warnOnConflict = 2
		m.AddNamedMetadata("llvm.module.flags", m.Tuple(warnOnConflict, version, 3))
	}
	return &DebugInfo{m, file, unit}
}

func (d *DebugInfo) module() *Module {
	require(d != nil && d.mod != nil, "the DebugInfo has no module; get one from Module.NewDebugInfo")
	return d.mod
}

// BasicType describes a scalar. The encoding is DWARF's: "signed", "unsigned", "float", "boolean" and so on.
func (d *DebugInfo) BasicType(name string, bits int, encoding string) MDNode {
	encodings := strings.Fields("address boolean complex_float float signed signed_char unsigned unsigned_char UTF")
	requiref(slices.Contains(encodings, encoding), "%q is no encoding; there are %s", encoding, strings.Join(encodings, ", "))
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
	return d.module().Node("DICompositeType", MDField{"tag", Keyword("DW_TAG_array_type")}, MDField{"baseType", elem},
		MDField{"size", bits * int64(n)}, MDField{"elements", d.mod.Tuple(d.mod.Node("DISubrange", MDField{"count", n}))})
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
	scope := d.module().DistinctNode("DISubprogram", MDField{"name", name},
		MDField{"scope", d.File}, MDField{"file", d.File},
		MDField{"line", line}, MDField{"type", d.mod.Node("DISubroutineType", MDField{"types", d.mod.Tuple(types...)})},
		MDField{"scopeLine", line}, MDField{"flags", Keyword("DIFlagPrototyped")}, MDField{"spFlags", Keyword("DISPFlagDefinition")}, MDField{"unit", d.Unit})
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

// DbgDeclare tells debuggers that a variable of the source is at an address. The builder needs a location.
func (b Builder) DbgDeclare(address *Value, local MDNode) *Value {
	m := b.mod()
	require(b.loc != "", "DbgDeclare: the builder has no location; see Builder.WithLocation")
	requiref(local.Kind() == "DILocalVariable", "DbgDeclare: %s is not a local variable", local)
	requiref(b.adopt(address).typ.kind == PointerKind, "DbgDeclare: needs an address, not %s", address.typ)
	asRecord := !m.typedPointers && m.Lookup("llvm.dbg.declare") == nil && m.Lookup("llvm.dbg.value") == nil
	return b.debug(DbgDeclare, asRecord, address, m.nodeText(local), "!DIExpression()", b.loc)
}

// debug inserts a dbg_declare or a dbg_value, as a record or as a call.
func (b Builder) debug(op Op, asRecord bool, x *Value, variable, expression, location string) *Value {
	b.loc = location
	if asRecord {
		return b.build(op, voidType, typed(op.String()+"(", x), piece{text: ", " + variable + ", " + expression + ", " + location + ")"})
	}
	name := "llvm.dbg." + strings.TrimPrefix(op.String(), "#dbg_")
	m := b.mod()
	intrinsic := m.Lookup(name)
	if intrinsic == nil {
		intrinsic = m.Declare(name, m.FuncType(voidType, metadataType, metadataType, metadataType))
	}
	return b.build(op, voidType, typed("call void "+intrinsic.spelling+"(metadata ", x), piece{text: ", metadata " + variable + ", metadata " + expression + ")"})
}
