package llvm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// A form is what an instruction says beyond its opcode, its types, its flags and its
// operands. It never changes once an instruction has it, so copies and look-alikes share it.
type form struct {
	// What a later LLVM writes after the opcode, and after the operands, as it was written.
	unknownFlags, unknownTrailer string

	path      []int     // of an extractvalue or an insertvalue
	atomicity Atomicity // of an atomic instruction
	operation string    // of an atomicrmw

	isCleanup bool   // of a landingpad
	isFilter  []bool // by clause; it may be short
	toCaller  bool   // a catchswitch unwinds there

	// Of a call.
	head, tail      *attrSet   // the convention and the result's attributes; the function's
	args            []*attrSet // one for each argument
	bundles         []bundleForm
	forwardsVarargs bool  // the arguments of a musttail call end in "..."
	asMetadata      []int // the operands that are written as in "metadata i32 %x"; a pad has them too

	// Of a debug instruction.
	record      string // such as "#dbg_value", though it be a call
	callee      *Value // nil for a record
	debugFields []debugField
}

// An attrSet is the attributes of one place in a call, or of a parameter. A module has one for each spelling.
type attrSet struct {
	text      string
	list      AttrList
	callConv  string
	addrSpace string // of the callee, as in " addrspace(1)", if that is stated
	summary   Attrs
	fault     *fault.Fault // why the rest of the list is missing
}

type bundleForm struct {
	tag      string
	operands int
}

// A debugField is one of the fields in the parentheses of a debug instruction.
type debugField struct {
	kind   debugFieldKind
	values int32  // of a valueList
	node   nodeID // of aNode
}

type debugFieldKind uint8

const (
	aNode       debugFieldKind = iota
	oneValue                   // the next operand
	valueList                  // a DIArgList of the next operands
	theVariable                // Value.variable
	theLocation                // Value.location
)

// The places of some fields of a debug instruction other than a label.
const (
	variableField   = 1
	expressionField = 2
	assignIDField   = 3
)

// The commonest forms that need no module.
var (
	plainForm = new(form)
	noAttrs   = new(attrSet)
	// padForms is for a landingpad without filters, by whether it is a cleanup.
	padForms  = map[bool]*form{false: nil, true: {isCleanup: true}}
	pathForms = func() (forms [8]*form) {
		for i := range forms {
			forms[i] = &form{path: []int{i}}
		}
		return forms
	}()
)

// says returns the form of v, and is never nil.
func (v *Value) says() *form {
	if v.form == nil {
		return plainForm
	}
	return v.form
}

// newForm gives v a copy of its form, for the caller to change at once.
func (v *Value) newForm() *form {
	copied := *v.says()
	v.form = &copied
	return v.form
}

func (v *Value) setPath(path []int) {
	if v.form == nil && len(path) == 1 && path[0] < len(pathForms) {
		v.form = pathForms[path[0]]
	} else {
		v.newForm().path = slices.Clone(path)
	}
}

func (v *Value) setClauses(isCleanup bool, isFilter []bool) {
	if v.form = padForms[isCleanup]; slices.Contains(isFilter, true) {
		v.newForm().isFilter = slices.Clone(isFilter)
	}
}

// withDebugField returns the form with the node of one field replaced.
func (f *form) withDebugField(i int, replace func(nodeID) nodeID) *form {
	if i >= len(f.debugFields) || f.debugFields[i].kind != aNode {
		return f
	}
	copied := *f
	copied.debugFields = slices.Clone(f.debugFields)
	copied.debugFields[i].node = replace(f.debugFields[i].node)
	return &copied
}

func (f *form) equal(g *form) bool {
	if f == g {
		return true
	}
	sameUnknown := f.unknownFlags == g.unknownFlags && f.unknownTrailer == g.unknownTrailer
	sameAccess := slices.Equal(f.path, g.path) && f.atomicity == g.atomicity && f.operation == g.operation
	samePad := f.isCleanup == g.isCleanup && slices.Equal(f.isFilter, g.isFilter) && f.toCaller == g.toCaller
	return sameUnknown && sameAccess && samePad && f.equalAsCall(g) && f.equalAsDebug(g)
}

func (f *form) equalAsCall(g *form) bool {
	sameAttrs := f.head.equal(g.head) && f.tail.equal(g.tail) && slices.EqualFunc(f.args, g.args, (*attrSet).equal)
	sameOperands := slices.Equal(f.bundles, g.bundles) && slices.Equal(f.asMetadata, g.asMetadata)
	return sameAttrs && sameOperands && f.forwardsVarargs == g.forwardsVarargs
}

func (f *form) equalAsDebug(g *form) bool {
	return f.record == g.record && (f.callee == nil) == (g.callee == nil) && slices.Equal(f.debugFields, g.debugFields)
}

// equal ignores which groups the attributes came from.
func (s *attrSet) equal(t *attrSet) bool {
	if s == t || s == nil || t == nil {
		return s == t
	}
	alike := func(a, b Attribute) bool {
		a.group = b.group
		return a == b
	}
	return s.fault == nil && t.fault == nil && s.callConv == t.callConv && slices.EqualFunc(s.list, t.list, alike)
}

// isMetadata reports whether the slot is an argument such as "metadata i32 %x".
func (u *use) isMetadata() bool {
	_, found := slices.BinarySearch(u.user.says().asMetadata, int(u.index))
	return found
}
