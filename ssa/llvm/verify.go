package llvm

import (
	"cmp"
	"slices"
	"sync"
	"unsafe"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/audit"
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// Verify checks the module in src. It returns the first broken rule of each body,
// symbol and metadata node that has one, in the order of the source. If src cannot
// be read at all, which includes an unknown instruction, it returns an [*Error] instead.
func Verify(name string, src []byte) (findings []*Error, err error) {
	m, err := Open(name, src)
	if err != nil {
		return nil, err
	}
	return m.sourceFindings(func(bad *fault.Fault) bool { return bad.Rare })
}

// VerifySource checks the text that m was read from, whatever has been done to m since, and
// returns the first broken rule as an [*Error], or nil. It tells whether a pass that
// has failed was given invalid input. Any goroutine may call it at any time.
func (m *Module) VerifySource() error {
	fresh, err := Open(m.name, unsafe.Slice(unsafe.StringData(m.src), len(m.src)))
	if err != nil {
		return err
	}
	findings, err := fresh.sourceFindings(func(bad *fault.Fault) bool { return bad.Unsupported })
	return cmp.Or(err, firstOf(findings))
}

// sourceFindings verifies a module that has just been opened. It skips each body
// that cannot be read for a reason that is excused.
func (m *Module) sourceFindings(isExcused func(*fault.Fault) bool) (findings []*Error, err error) {
	p, mem := newParser(m), new(arena)
	for _, def := range m.defs {
		mem.reset()
		f, bad := p.parse(def, mem)
		if bad != nil && isExcused(bad) {
			continue
		}
		if bad != nil {
			return nil, m.locate(bad)
		}
		if finding := f.finding(); finding != nil {
			findings = append(findings, finding)
		}
	}
	if bad := fault.Catch(m.checkReferences); bad != nil {
		return nil, m.locate(bad)
	}
	findings = append(findings, m.topLevelFindings()...)
	slices.SortStableFunc(findings, func(a, b *Error) int { return a.Line - b.Line })
	return findings, nil
}

// Verify checks the whole module, and returns the first broken rule as an [*Error], or nil.
func (m *Module) Verify() error {
	funcs := m.Funcs()
	if err := cmp.Or(m.Err(), m.findDangling()); err != nil {
		return err
	}
	for _, f := range funcs {
		if err := f.Verify(); err != nil {
			return err
		}
	}
	return firstOf(m.topLevelFindings())
}

func firstOf(findings []*Error) error {
	if len(findings) == 0 {
		return nil
	}
	return findings[0]
}

// Verify checks the structure of f, the types of its instructions and constants,
// its phis, the dominance of its uses, its exception pads, its calls and its debug
// locations. It also compares the graph and the analyses that exist with fresh ones.
// The linkage and the attributes of f itself are left to [Module.Verify].
//
// The result is nil or an [*Error]. Its place is that of the offending
// instruction in the source or, for a new one, of a neighbour.
func (f *Func) Verify() error {
	if finding := f.finding(); finding != nil {
		return finding
	}
	return nil
}

func (f *Func) finding() *Error {
	fresh := sync.OnceValue(func() *dom.Tree { return dom.New(f.buildGraph()) })
	for _, check := range []func() *fault.Fault{
		f.checkOperands,
		f.checkForm,
		func() *fault.Fault { return f.checkDominance(fresh) },
		f.checkRules,
		f.checkConstants,
		f.checkCalls,
		f.checkDebugInfo,
		func() *fault.Fault { return f.checkAnalyses(fresh) },
	} {
		if bad := check(); bad != nil && !bad.Rare {
			return f.mod.locate(fault.At(bad.Pos, "in %s: %s", f.sym.excerpt(), bad.Msg))
		}
	}
	return nil
}

// checkOperands checks that no instruction refers to what is gone or foreign.
func (f *Func) checkOperands() *fault.Fault {
	for b := range f.Blocks() {
		for v := range b.Instrs() {
			for i := range v.slots {
				if w := v.slots[i].val; !f.owns(w) {
					return v.faultf("%s uses %s, which is not in the function", v.op, w.excerpt())
				}
			}
		}
	}
	return nil
}

func (f *Func) owns(v *Value) bool {
	if v.op == Label || v.op.IsInstr() {
		return v.fn == f && v.block != nil && !v.block.removed
	}
	return v.fn == f
}

func (f *Func) checkAnalyses(fresh func() *dom.Tree) *fault.Fault {
	if f.graph == nil {
		return nil
	}
	sorted := func(g *cfg.Graph, b *Block) []cfg.Block { return slices.Sorted(slices.Values(g.Succs(b.id))) }
	for b := range f.Blocks() {
		if !f.graph.Has(b.id) || !slices.Equal(sorted(f.graph, b), sorted(fresh().Graph(), b)) {
			return b.label.faultf("the graph does not match the terminator of %s", b.excerpt())
		}
		if f.tree != nil && f.tree.Idom(b.id) != fresh().Idom(b.id) {
			return b.label.faultf("the dominator tree is wrong at %s", b.excerpt())
		}
	}
	var err error
	if f.postTree != nil {
		err = audit.PostDominators(f.graph, f.postTree)
	}
	if err == nil && f.forest != nil {
		err = audit.Loops(f.tree, f.forest)
	}
	for _, a := range f.others {
		err = cmp.Or(err, a.Verify())
	}
	if err != nil {
		return f.first.label.faultf("%v", err)
	}
	return nil
}
