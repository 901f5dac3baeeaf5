package llvm

import (
	"slices"
	"sync"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

// Verify checks the module in src. It returns the first broken rule of each
// function that has one. If src cannot be read at all, which includes an unknown
// instruction, it returns an [*Error] instead.
func Verify(name string, src []byte) (findings []*Error, err error) {
	m, err := open(name, src)
	if err != nil {
		return nil, err
	}
	p, mem := newParser(m), new(arena)
	for _, def := range m.defs {
		mem.reset()
		f, bad := p.parse(def, mem)
		if bad != nil && bad.rare {
			continue
		}
		if bad != nil {
			return nil, m.locate(bad)
		}
		if finding := f.finding(); finding != nil {
			findings = append(findings, finding)
		}
	}
	if bad := catch(m.checkReferences); bad != nil {
		return nil, m.locate(bad)
	}
	return findings, nil
}

// checkReferences looks up the names in the text that the skim leapt over.
func (m *Module) checkReferences() {
	r := reader{typeMaker: typeMaker{mod: m}}
	check := func(start, end int) {
		for r.lexer = lexAt(m.src[:end], start); r.tok != tokEOF; r.next() {
			if r.text() != `@""` {
				r.checkReference()
			}
		}
	}
	pos := 0
	for _, def := range m.defs {
		check(pos, def.body)
		pos = def.end
	}
	check(pos, len(m.src))
}

// Verify checks the structure of f, the types of its instructions, its phis,
// the dominance of its uses and its exception pads. It also compares the graph
// and the dominator tree, if they exist, with fresh ones.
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
	for _, check := range []func() *fault{
		f.checkOperands,
		f.checkForm,
		func() *fault { return f.checkDominance(fresh) },
		f.checkRules,
		func() *fault { return f.checkAnalyses(fresh) },
	} {
		if bad := check(); bad != nil && !bad.rare {
			return f.mod.locate(faultf(bad.pos, "in %s: %s", excerpt(f.sym.spelling), bad.msg))
		}
	}
	return nil
}

// checkOperands checks that no instruction refers to what is gone or foreign.
func (f *Func) checkOperands() *fault {
	for b := range f.Blocks() {
		for v := range b.Instrs() {
			for i := range v.slots {
				if w := v.slots[i].val; !f.owns(w) {
					return v.faultf("%s uses %s, which is not in the function", v.op, excerpt(w.String()))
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

func (f *Func) checkAnalyses(fresh func() *dom.Tree) *fault {
	if f.graph == nil {
		return nil
	}
	sorted := func(g *cfg.Graph, b *Block) []cfg.Block { return slices.Sorted(slices.Values(g.Succs(b.id))) }
	for b := range f.Blocks() {
		if !f.graph.Has(b.id) || !slices.Equal(sorted(f.graph, b), sorted(fresh().Graph(), b)) {
			return b.label.faultf("the graph does not match the terminator of %s", excerpt(b.String()))
		}
		if f.tree != nil && f.tree.Idom(b.id) != fresh().Idom(b.id) {
			return b.label.faultf("the dominator tree is wrong at %s", excerpt(b.String()))
		}
	}
	return nil
}
