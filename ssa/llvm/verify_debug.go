package llvm

import (
	"fmt"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/mdsyntax"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

func (c *symbolCheck) subprogramProblem() string {
	ref := c.subprogram()
	if c.kind != Function || ref == 0 || c.IsDeclaration() || !c.mod.keepsDebugInfo() {
		return ""
	}
	if c.mod.kindOf(ref) != "DISubprogram" {
		return "the !dbg of a function must be a DISubprogram"
	}
	if other := c.described[ref]; other != nil {
		return "the DISubprogram belongs to " + other.excerpt() + " already"
	}
	c.described[ref] = c.Symbol
	return ""
}

// A debugCheck checks the locations in a function that has debug info.
type debugCheck struct {
	mod        *Module
	subprogram nodeID
	// outermost and enclosing remember the ends of chains, which many locations share.
	outermost, enclosing map[nodeID]nodeID
}

func (f *Func) checkDebugInfo() *fault.Fault {
	c := debugCheck{mod: f.mod, subprogram: f.sym.subprogram()}
	c.outermost, c.enclosing = map[nodeID]nodeID{}, map[nodeID]nodeID{}
	if c.subprogram == 0 || !f.mod.keepsDebugInfo() {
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
	location := v.location
	if location == 0 {
		return missingLocationProblem(v)
	}
	if c.mod.kindOf(location) != "DILocation" {
		return "the !dbg of an instruction must be a DILocation"
	}
	if owner := c.subprogramOf(chainEnd(location, c.outermost, c.inlinedAt)); owner != c.subprogram {
		return "the scope of this location is in " + c.describe(owner) + ", and not in the function's own DISubprogram"
	}
	if !v.op.IsDebug() || v.op == DbgLabel {
		return ""
	}
	variable := v.variable
	if c.mod.kindOf(variable) != "DILocalVariable" {
		return v.op.String() + " needs a DILocalVariable"
	}
	if owner, place := c.subprogramOf(variable), c.subprogramOf(location); owner != place {
		return fmt.Sprintf("the variable is in %s, but its location is in %s", c.describe(owner), c.describe(place))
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
	hasBody := callee != nil && callee.kind == Function && !callee.IsDeclaration()
	if !hasBody || callee.Linkage().mayBeReplaced() || callee.subprogram() == 0 {
		return ""
	}
	return "this call needs a location (!dbg), since " + callee.excerpt() + " has debug info too and may be inlined"
}

func (c *debugCheck) inlinedAt(location nodeID) nodeID { return c.mod.peekNode(location).inlinedAt }

// subprogramOf returns the scope, beyond any lexical blocks, of a location or a variable.
func (c *debugCheck) subprogramOf(id nodeID) nodeID {
	scopeOf := func(id nodeID) nodeID { return fieldOf[nodeID](c.mod.peekNode(id), "scope") }
	return chainEnd(scopeOf(id), c.enclosing, func(scope nodeID) nodeID {
		if strings.HasPrefix(c.mod.kindOf(scope), "DILexicalBlock") {
			return scopeOf(scope)
		}
		return 0
	})
}

func (c *debugCheck) describe(scope nodeID) string {
	n := c.mod.node(scope)
	switch name := fieldOf[string](n, "name"); {
	case n.kind != "DISubprogram":
		return "no DISubprogram"
	case name != "":
		return "the DISubprogram " + fault.Excerpt(spell.Quote(name))
	}
	return "the DISubprogram"
}

// chainEnd follows next from id until it gives 0, and notes the end for each
// node on the way, so that no link is followed twice. A cycle ends in 0.
func chainEnd(id nodeID, ends map[nodeID]nodeID, next func(nodeID) nodeID) nodeID {
	var path []nodeID
	end, known := ends[id]
	for !known {
		path, ends[id] = append(path, id), 0
		if following := next(id); following == 0 {
			end, known = id, true
		} else {
			id = following
			end, known = ends[id]
		}
	}
	for _, id := range path {
		ends[id] = end
	}
	return end
}

// checkNodes checks that each numbered or new node has its required fields.
func (m *Module) checkNodes() (faults []*fault.Fault) {
	check := func(pos int, id nodeID) {
		required := mdsyntax.Required(m.kindOf(id))
		if required == nil {
			return
		}
		n := m.peekNode(id)
		if n.malformed {
			faults = append(faults, fault.At(pos, "malformed metadata node"))
			return
		}
		for _, name := range required {
			if _, found := n.field(name); !found {
				p := printer{mod: m}
				p.nodeFields(n.items(), false)
				items := fault.Excerpt(string(p.buf))
				faults = append(faults, fault.At(pos, "!%s(%s) lacks the field '%s'", n.kind, items, name))
				return
			}
		}
	}
	for id := range m.nodes.numbered() {
		check(m.nodes.start(id), id)
	}
	for i := range m.nodes.numMade {
		if id := nodeID(-1 - i); !m.node(id).inPlace {
			check(0, id)
		}
	}
	return faults
}
