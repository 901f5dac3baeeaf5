package llvm

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// topLevelFindings checks what lies outside the bodies of functions. It parses
// no body, so Transform can call it when all of them are gone.
func (m *Module) topLevelFindings() (findings []*Error) {
	faults := slices.Concat(m.checkLayout(), m.checkComdats(), m.checkSymbols(), m.checkNodes())
	// In this order, locate counts the lines of the source only once.
	slices.SortStableFunc(faults, func(a, b *fault.Fault) int { return a.Pos - b.Pos })
	for _, bad := range faults {
		findings = append(findings, m.locate(bad))
	}
	return findings
}

func (m *Module) checkLayout() []*fault.Fault {
	if _, err := parseLayout(m.layoutText.value); err != nil {
		return []*fault.Fault{fault.At(m.layoutText.start, "%v", err)}
	}
	return nil
}

func (m *Module) checkComdats() (faults []*fault.Fault) {
	if c := m.repeatedComdat(); c != nil {
		faults = append(faults, fault.At(c.start, "the comdat %s is defined twice", comdatName(c.name)))
	}
	for _, name := range slices.Sorted(maps.Keys(m.comdats())) {
		if c := m.comdats()[name]; !c.removed && !slices.Contains(comdatSelections, c.selection) {
			const message = "the selection of the comdat %s must be one of %s"
			faults = append(faults, fault.At(c.start, message, comdatName(name), strings.Join(comdatSelections, ", ")))
		}
	}
	return faults
}

func comdatName(name string) string { return fault.Excerpt("$" + spell.Name(name)) }

// A symbolCheck is a symbol under inspection, with what its rules need to know of the others.
type symbolCheck struct {
	*Symbol
	h         *header
	aliasEnds map[*Symbol]*Symbol // see resolveAliases
	described map[nodeID]*Symbol  // the definitions so far, by their subprograms
}

// checkSymbols returns the first fault of each symbol that has one.
func (m *Module) checkSymbols() (faults []*fault.Fault) {
	symbols := m.Symbols()
	c := &symbolCheck{aliasEnds: resolveAliases(symbols), described: map[nodeID]*Symbol{}}
	for _, s := range symbols {
		c.Symbol, c.h = s, s.header()
		if bad := c.firstFault(); bad != nil && !bad.Unsupported {
			faults = append(faults, fault.At(bad.Pos, "in %s: %s", s.excerpt(), bad.Msg))
		}
	}
	return faults
}

func (c *symbolCheck) firstFault() *fault.Fault {
	if c.h.fault != nil {
		return c.h.fault
	}
	for _, constant := range c.h.constants() {
		if bad := c.checkOwnConstant(*constant); bad != nil {
			return bad
		}
	}
	for _, rule := range symbolRules {
		if problem := rule(c); problem != "" {
			return fault.At(c.start, "%s", problem)
		}
	}
	return nil
}

// checkOwnConstant checks a constant of the header, which may be nil. An initializer
// can be long, so the fault points into it if it comes from the source.
func (c *symbolCheck) checkOwnConstant(constant *Value) *fault.Fault {
	if constant == nil {
		return nil
	}
	bad := constant.constantFault()
	if bad == nil {
		return nil
	}
	placed := *bad
	placed.Pos = c.start
	source := c.mod.src[c.start:cmp.Or(c.body, c.end)]
	if offset := strings.LastIndex(source, string(appendConstant(nil, constant))); offset >= 0 {
		placed.Pos += offset + bad.Pos
	}
	return &placed
}
