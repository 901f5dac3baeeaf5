package llvm

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// subprogram returns the reference to the !dbg of a function, or "".
func (s *Symbol) subprogram() string { return attachmentIn(s.header().attachments, "dbg") }

// keepsDebugInfo reports whether the module states the version of its debug
// info. LLVM drops that of any other module unread.
func (m *Module) keepsDebugInfo() bool {
	return slices.ContainsFunc(m.NamedMetadata("llvm.module.flags"), func(flag MDNode) bool {
		return slices.Contains(m.node(flag.ref).fields, `!"Debug Info Version"`)
	})
}

func (c *symbolCheck) subprogramProblem() string {
	ref := attachmentIn(c.h.attachments, "dbg")
	if c.kind != Function || ref == "" || c.IsDeclaration() || !c.mod.keepsDebugInfo() {
		return ""
	}
	if c.mod.node(ref).kind != "!DISubprogram" {
		return "the !dbg of a function must be a DISubprogram"
	}
	if other := c.described[ref]; other != nil {
		return "the DISubprogram belongs to " + fault.Excerpt(other.String()) + " already"
	}
	c.described[ref] = c.Symbol
	return ""
}

// A debugCheck checks the locations in a function that has debug info.
type debugCheck struct {
	mod        *Module
	subprogram string
	// outermost and enclosing remember the ends of chains, which many locations share.
	outermost, enclosing map[string]string
}

func (f *Func) checkDebugInfo() *fault.Fault {
	c := debugCheck{mod: f.mod, subprogram: f.sym.subprogram(), outermost: map[string]string{}, enclosing: map[string]string{}}
	if c.subprogram == "" || !f.mod.keepsDebugInfo() {
		return nil
	}
	for v := range f.Instrs() {
		if problem := c.problem(v); problem != "" {
			return v.faultf("%s", problem)
		}
	}
	return nil
}

func (c *debugCheck) problem(v *Value) string {
	location := v.debugLoc()
	if location == "" {
		return missingLocationProblem(v)
	}
	if c.mod.node(location).kind != "!DILocation" {
		return "the !dbg of an instruction must be a DILocation"
	}
	if owner := c.subprogramOf(chainEnd(location, c.outermost, c.inlinedAt)); owner != c.subprogram {
		return fmt.Sprintf("the scope of this location is in %s, and not in the function's own DISubprogram", c.describe(owner))
	}
	if !v.op.IsDebug() || v.op == DbgLabel {
		return ""
	}
	variable := v.debugFields(nil)[variableField]
	if c.mod.node(variable).kind != "!DILocalVariable" {
		return v.op.String() + " needs a DILocalVariable"
	}
	if owner := c.subprogramOf(variable); owner != c.subprogramOf(location) {
		return fmt.Sprintf("the variable is in %s, but its location is in %s", c.describe(owner), c.describe(c.subprogramOf(location)))
	}
	return ""
}

// missingLocationProblem checks an instruction that has no location. An inliner
// would need that of a call, to say where the callee's instructions are inlined at.
func missingLocationProblem(v *Value) string {
	if v.op.IsDebug() {
		return v.op.String() + " needs a location"
	}
	if !v.op.IsCall() {
		return ""
	}
	callee := v.Callee().sym
	if callee == nil || callee.kind != Function || callee.IsDeclaration() || callee.Linkage().mayBeReplaced() || callee.subprogram() == "" {
		return ""
	}
	return fmt.Sprintf("this call needs a location (!dbg), since %s has debug info too and may be inlined", fault.Excerpt(callee.String()))
}

func (c *debugCheck) inlinedAt(location string) string {
	return c.mod.nodeAt(c.mod.node(location).field("inlinedAt")).ref
}

// subprogramOf returns the scope, beyond any lexical blocks, of a location or a variable.
func (c *debugCheck) subprogramOf(ref string) string {
	return chainEnd(c.mod.node(ref).field("scope"), c.enclosing, func(scope string) string {
		if n := c.mod.node(scope); strings.HasPrefix(n.kind, "!DILexicalBlock") {
			return n.field("scope")
		}
		return ""
	})
}

func (c *debugCheck) describe(scope string) string {
	n := c.mod.node(scope)
	if n.kind != "!DISubprogram" {
		return "no DISubprogram"
	}
	return strings.TrimSpace("the DISubprogram " + fault.Excerpt(n.field("name")))
}

// chainEnd follows next from ref until it gives "", and notes the end for each
// node on the way, so that no link is followed twice. A cycle ends in "".
func chainEnd(ref string, ends map[string]string, next func(string) string) string {
	var path []string
	end, known := ends[ref]
	for !known {
		path, ends[ref] = append(path, ref), ""
		if following := next(ref); following == "" {
			end, known = ref, true
		} else {
			ref = following
			end, known = ends[ref]
		}
	}
	for _, ref := range path {
		ends[ref] = end
	}
	return end
}

// requiredFields has the fields without which LLVM does not read a node.
var requiredFields = map[string][]string{
	"!DICompileUnit":              {"file"},
	"!DICompositeType":            {"tag"},
	"!DIDerivedType":              {"tag", "baseType"},
	"!DIEnumerator":               {"name", "value"},
	"!DIFile":                     {"filename", "directory"},
	"!DIGlobalVariableExpression": {"var", "expr"},
	"!DIImportedEntity":           {"tag", "scope"},
	"!DILabel":                    {"scope", "name", "file", "line"},
	"!DILexicalBlock":             {"scope"},
	"!DILexicalBlockFile":         {"scope", "discriminator"},
	"!DILocalVariable":            {"scope"},
	"!DILocation":                 {"scope"},
	"!DINamespace":                {"scope"},
	"!DISubroutineType":           {"types"},
	"!DITemplateTypeParameter":    {"type"},
	"!DITemplateValueParameter":   {"value"},
	"!GenericDINode":              {"tag"},
}

// checkNodes checks that each numbered or new node has its required fields.
func (m *Module) checkNodes() (faults []*fault.Fault) {
	check := func(pos int, text string) {
		required := requiredFields[text[:spell.EndOfName(text, 1)]]
		if required == nil {
			return
		}
		n := m.node(text)
		switch i := slices.IndexFunc(required, func(name string) bool { return n.field(name) == "" }); {
		case n.kind == "":
			faults = append(faults, fault.At(pos, "malformed metadata node"))
		case i >= 0:
			faults = append(faults, fault.At(pos, "%s(%s) lacks the field '%s'", n.kind, fault.Excerpt(strings.Join(n.fields, ", ")), required[i]))
		}
	}
	for _, pos := range slices.AppendSeq(slices.Clone(m.nodes.dense), maps.Values(m.nodes.sparse)) {
		if pos != 0 {
			check(int(pos), m.src[pos:])
		}
	}
	for _, added := range m.newNodes.all() {
		check(0, added.text)
	}
	return faults
}
