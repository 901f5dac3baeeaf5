package llvm

import (
	"slices"
	"strings"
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
		if bad := check(); bad != nil {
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
	switch {
	case v.op == Param:
		return int(v.id) < len(f.params) && f.params[v.id] == v // parameters get the first IDs
	case v.op.isLocal():
		return v.block != nil && v.block.fn == f && !v.block.removed
	}
	return true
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

// checkRules checks the rules of LLVM that no pass needs in order to run.
func (f *Func) checkRules() *fault {
	for b := range f.Blocks() {
		for v := range b.Instrs() {
			for _, rule := range instructionRules {
				if problem := rule(v); problem != "" {
					return v.faultf("%s", problem)
				}
			}
		}
	}
	return f.checkLandingPadTypes()
}

var instructionRules = []func(*Value) string{
	(*Value).flagProblem,
	(*Value).atomicProblem,
	(*Value).pointeeProblem,
	(*Value).mustTailProblem,
	(*Value).weightProblem,
	(*Value).padProblem,
	(*Value).unwindProblem,
}

func (v *Value) flagProblem() string {
	allowed := UnknownFlag
	switch v.op {
	case Add, Sub, Mul, Shl, Trunc:
		allowed |= NUW | NSW
	case UDiv, SDiv, LShr, AShr:
		allowed |= Exact
	case Or:
		allowed |= Disjoint
	case ZExt, UIToFP:
		allowed |= NNeg
	case ICmp:
		allowed |= SameSign
	case GetElementPtr:
		allowed |= InBounds | NUSW | NUW
	case FAdd, FSub, FMul, FDiv, FRem, FNeg, FCmp, FPTrunc, FPExt:
		allowed |= FastMath
	case Phi, Select, Call:
		if kind := v.typ.scalar().kind; kind == FloatKind || kind == ArrayKind || kind == StructKind {
			allowed |= FastMath
		}
	case Load, Store, Fence, AtomicRMW:
		allowed |= Atomic | Volatile
	case CmpXchg:
		allowed |= Atomic | Volatile | Weak
	case Alloca:
		allowed |= InAlloca | SwiftError
	}
	if v.op == Call || v.op.IsDebug() {
		allowed |= Tail | MustTail | NoTail
	}
	if extra := v.flags &^ allowed; extra != 0 {
		return "this " + v.op.String() + " cannot be '" + extra.String() + "'"
	}
	return ""
}

// lastOrdering returns the ordering that ends the operation of an atomic instruction.
func (v *Value) lastOrdering() (ordering string) {
	for l := lexAt(v.text, 0); l.tok != tokEOF; l.next() {
		if isOrdering(l.text()) {
			ordering = l.text()
		}
	}
	return ordering
}

func (v *Value) atomicProblem() string {
	if v.flags&Atomic == 0 {
		return ""
	}
	ordering, content, forbidden := v.lastOrdering(), v.typ, "unordered"
	switch v.op {
	case Load:
		forbidden = "release acq_rel"
	case Store:
		content, forbidden = v.operandType(0), "acquire acq_rel"
	case Fence:
		content, forbidden = nil, "unordered monotonic"
	case CmpXchg: // the last ordering is that of a failure
		content, forbidden = v.operandType(1), "unordered release acq_rel"
	}
	switch {
	case slices.Contains(strings.Fields(forbidden), ordering):
		return "this " + v.op.String() + " cannot be '" + ordering + "'"
	case (v.op == Load || v.op == Store) && v.align == 0:
		return "an atomic " + v.op.String() + " must state its alignment"
	case content == nil || content.scalar().kind == PointerKind:
		return ""
	case v.op == CmpXchg && content.kind != IntKind:
		return v.needs("integers or pointers", content)
	case content.Bits() < 8 || content.Bits()&(content.Bits()-1) != 0:
		return v.needs("a size of a power of two bytes to be atomic", content)
	}
	return ""
}

// pointeeProblem checks that a typed pointer points to what is accessed through it.
func (v *Value) pointeeProblem() string {
	address, content := 0, v.typ
	switch v.op {
	case Load, AtomicRMW:
	case Store:
		address, content = 1, v.operandType(0)
	case CmpXchg:
		content = v.operandType(1)
	case GetElementPtr:
		content = v.elem
	default:
		return ""
	}
	if pointer := v.operandType(address).scalar(); pointer.elem != nil && !agree(pointer.elem, content) {
		return v.needs("a pointer to "+excerpt(content.text), pointer)
	}
	return ""
}

func (v *Value) mustTailProblem() string {
	if v.op != Call || v.flags&MustTail == 0 {
		return ""
	}
	after := func(v *Value) *Value {
		for v = v.next; v.isRecord(); {
			v = v.next
		}
		return v
	}
	result, next := v, after(v)
	if next.op == BitCast && next.Operand(0) == v {
		result, next = next, after(next)
	}
	if next.op != Ret || next.operands > 0 && next.Operand(0) != result && next.Operand(0).op != Undef && next.Operand(0).op != Poison {
		return "a musttail call must be followed by a ret of its result"
	}
	return ""
}

func (v *Value) weightProblem() string {
	if v.op != Br && v.op != Switch && v.op != IndirectBr {
		return ""
	}
	if fields, first := v.branchWeights(); fields != nil && len(fields)-first != v.numSuccs() {
		return "!prof must have one weight for each successor"
	}
	return ""
}
