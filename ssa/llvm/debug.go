package llvm

import "strings"

// isRecord reports whether v is written as a debug record and not as a call.
func (v *Value) isRecord() bool { return v.op.IsDebug() && v.form.callee == nil }

// expression returns the DIExpression of a debug instruction.
func (v *Value) expression() nodeID {
	if len(v.form.debugFields) <= expressionField {
		return 0
	}
	return v.form.debugFields[expressionField].node
}

// A fragment is the bits of a variable that an expression is about.
type fragment struct{ offset, size uint64 }

// fragmentOf returns the fragment that an expression selects, which is zero for
// the whole variable. ok is false if the expression does anything else.
func (m *Module) fragmentOf(expression nodeID) (part fragment, ok bool) {
	n := m.node(expression)
	if len(n.fields) == 3 && n.fields[0].Value == Keyword("DW_OP_LLVM_fragment") {
		offset, _ := n.fields[1].Value.(int64)
		size, _ := n.fields[2].Value.(int64)
		return fragment{uint64(offset), uint64(size)}, n.kind == "DIExpression"
	}
	return part, n.kind == "DIExpression" && len(n.fields) == 0
}

// describes reports whether a value of type t describes the variable of the
// DbgDeclare v in full, once that is stored at the declared address. It is
// not so if the value is smaller than the variable, or if the expression
// computes with the address.
func (v *Value) describes(t *Type) bool {
	if v.operands != 1 || v.block == nil {
		return false
	}
	m := v.fn.mod
	part, ok := m.fragmentOf(v.expression())
	if !ok {
		ops := m.node(v.expression()).fields
		holdsAddress := len(ops) == 1 && ops[0].Value == Keyword("DW_OP_deref")
		return holdsAddress && t.kind == PointerKind
	}
	need := part.size
	// An alloca of type t that is declared as a whole variable holds just that.
	if alloca := v.Operand(0); need == 0 && alloca.op == Alloca && alloca.operands == 0 && alloca.elem == t {
		return true
	}
	if need == 0 {
		need = m.variableBits(v.variable)
	}
	return need != 0 && m.storedBits(t) >= need
}

// variableBits returns the size of a DILocalVariable, or 0 if it is unknown.
func (m *Module) variableBits(variable nodeID) uint64 {
	t := fieldOf[nodeID](m.peekNode(variable), "type")
	for depth := 0; t != 0 && depth < maxDepth; depth++ { // typedefs and qualifiers, which may form a cycle
		size, _ := m.node(t).field("size")
		if bits, ok := size.(int64); ok && bits >= 0 {
			return uint64(bits)
		}
		t = fieldOf[nodeID](m.node(t), "baseType")
	}
	return 0
}

// storedBits returns how many bits a store of a scalar or a vector writes, or 0.
func (m *Module) storedBits(t *Type) uint64 {
	if t.kind != PointerKind {
		return uint64(t.Bits()+7) &^ 7
	}
	return m.layout.Bits(t)
}

// DbgValue inserts a debug instruction which says that, from here on, the
// variable of decl has the value x. decl is a DbgDeclare, a DbgAssign or another
// DbgValue, and the result is a record or a call as decl is.
//
// If x cannot describe the variable of a DbgDeclare (it is smaller, or the
// expression computes with the address), the variable is marked as unknown instead.
func (b Builder) DbgValue(decl, x *Value) *Value {
	x = b.adopt(x)
	require(decl != nil && decl.op.IsDebug() && decl.op != DbgLabel, "DbgValue: the instruction describes no variable")
	require(decl.fn.mod == b.mod(), "the metadata belongs to another module")
	if decl.op == DbgDeclare && !decl.describes(x.typ) {
		x = x.typ.Poison()
	}
	b.loc = decl.location
	v := b.debug(debugShape{DbgValue, decl.isRecord(), decl.expression()}, x, decl.variable)
	v.pos = decl.pos
	return v
}

// DbgDeclarePart inserts a DbgDeclare which says that a part of the variable of decl
// has moved to an alloca of its own: size bytes that were at an offset from the
// declared address. It returns nil if no such part can be described.
func (b Builder) DbgDeclarePart(decl, alloca *Value, offset, size uint64) *Value {
	require(decl != nil && decl.op == DbgDeclare, "DbgDeclarePart: not a DbgDeclare")
	m := b.mod()
	require(decl.fn.mod == m, "the metadata belongs to another module")
	whole := m.variableBits(decl.variable)
	declared, ok := m.fragmentOf(decl.expression())
	if declared.size == 0 {
		declared.size = whole
	}
	if !ok || 8*offset >= declared.size {
		return nil
	}
	expression := &node{kind: "DIExpression"}
	if bits := min(8*size, declared.size-8*offset); bits != whole { // a fragment must be less than the whole
		start := declared.offset + 8*offset
		expression.fields = []MDField{{"", Keyword("DW_OP_LLVM_fragment")}, {"", int64(start)}, {"", int64(bits)}}
	}
	b.loc = decl.location
	return b.debug(debugShape{DbgDeclare, decl.isRecord(), m.intern(expression)}, alloca, decl.variable)
}

// DbgDeclare tells debuggers that a variable of the source is at an address. The builder needs a location.
func (b Builder) DbgDeclare(address *Value, local MDNode) *Value {
	m := b.mod()
	require(b.loc != 0, "DbgDeclare: the builder has no location; see Builder.WithLocation")
	requiref(local.Kind() == "DILocalVariable", "DbgDeclare: %s is not a local variable", local)
	requiref(b.adopt(address).typ.kind == PointerKind, "DbgDeclare: needs an address, not %s", address.typ)
	shape := debugShape{DbgDeclare, !m.callsDebugIntrinsics(), m.intern(&node{kind: "DIExpression"})}
	return b.debug(shape, address, m.idOf(local))
}

func (m *Module) hasDebugRecords() bool {
	return m.gainedRecords.Load() || m.sourceHasRecords()
}

// callsDebugIntrinsics reports whether debug info must be calls. LLVM takes no records beside those.
func (m *Module) callsDebugIntrinsics() bool {
	for op := DbgValue; op < DbgOther; op++ {
		if m.Lookup(debugIntrinsicName(op.String())) != nil {
			return true
		}
	}
	return m.typedPointers
}

// debugIntrinsicName returns the intrinsic for a record such as "#dbg_value".
func debugIntrinsicName(record string) string {
	return "llvm.dbg." + strings.TrimPrefix(record, "#dbg_")
}

// debugIntrinsic returns the address of the intrinsic for a record, which it declares if need be.
func (m *Module) debugIntrinsic(record string, params int) *Value {
	s := m.Lookup(debugIntrinsicName(record))
	if s == nil {
		types := make([]*Type, params)
		for i := range types {
			types[i] = metadataType
		}
		s = m.Declare(debugIntrinsicName(record), m.FuncType(voidType, types...))
	}
	return s.Addr()
}

// A debugShape is what the form of a new dbg_declare or dbg_value follows from.
type debugShape struct {
	op         Op
	isRecord   bool
	expression nodeID
}

func (b Builder) debug(shape debugShape, x *Value, variable nodeID) *Value {
	v := b.make(shape.op, voidType, x)
	v.form, v.variable = b.mod().debugForm(shape), variable
	return b.insert(v)
}

func (m *Module) debugForm(shape debugShape) *form {
	if known, ok := m.debugForms.Load(shape); ok {
		if callee := known.(*form).callee; callee == nil || !callee.sym.removed {
			return known.(*form)
		}
	}
	made := &form{record: shape.op.String()}
	made.debugFields = []debugField{{kind: oneValue}, {kind: theVariable}, {kind: aNode, node: shape.expression}}
	if shape.isRecord {
		made.debugFields = append(made.debugFields, debugField{kind: theLocation})
		m.gainedRecords.Store(true)
	} else {
		made.callee = m.debugIntrinsic(made.record, len(made.debugFields))
	}
	m.debugForms.Store(shape, made)
	return made
}
