package calls

import (
	"slices"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// Facts is what the passes of this package know of a module while they go through its functions.
type Facts struct {
	soleUser       map[*llvm.Symbol]*llvm.Symbol // of the local functions that only one symbol mentions
	interposition  bool                          // a definition that is not dso_local may be replaced at load time
	oldMemory      bool                          // the module is for an LLVM without memory(...)
	hasCaptures    bool                          // and for one with captures(...)
	x86            bool
	hasSSE2        bool     // as every x86-64 does
	featureAnswers sync.Map // by featureQuery
	summaries      sync.Map // of finished functions
	overgrown      sync.Map // the functions that have reached the limit of growth
	hopes          sync.Map // of the functions that wait for others in a cycle

	mu     sync.Mutex
	extras map[string]string // see extrasOf
}

// Prepare returns the Facts of a module.
func Prepare(m *llvm.Module) any {
	arch, _, _ := strings.Cut(m.Triple(), "-")
	facts := &Facts{
		soleUser:      map[*llvm.Symbol]*llvm.Symbol{},
		interposition: effects.ModuleFlag(m, "SemanticInterposition"),
		oldMemory:     m.Dialect() < llvm.DialectLLVM16,
		x86:           strings.Contains(arch, "86") || arch == "amd64",
		hasSSE2:       strings.HasPrefix(arch, "x86_64"),
		extras:        map[string]string{},
	}
	symbols := m.Symbols()
	facts.hasCaptures = slices.ContainsFunc(symbols, showsCaptures)
	for _, user := range symbols {
		for _, s := range user.Needs() {
			if !s.Linkage().IsLocal() || s.Kind() != llvm.Function {
				continue
			}
			if _, known := facts.soleUser[s]; known {
				facts.soleUser[s] = nil
			} else {
				facts.soleUser[s] = user
			}
		}
	}
	return facts
}

// mayBeReplaced reports whether a call of s may run something that behaves otherwise than its body.
func (facts *Facts) mayBeReplaced(s *llvm.Symbol) bool {
	return effects.IsInterposable(s) || facts.interposition && !s.Linkage().IsLocal() && !s.Properties().DSOLocal
}

// isExact reports whether the body of f is the very one that will run. Another
// copy of an inline function means the same, but may have been optimised less.
// A call of a nobuiltin function, such as a program's own operator new, may become one of the library's.
func (facts *Facts) isExact(f *llvm.Func) bool {
	s := f.Symbol()
	isSole := s.Linkage().IsLocal() || s.Linkage() == llvm.LinkageExternal
	return isSole && !facts.mayBeReplaced(s) && !f.Attrs().Has(llvm.NoBuiltin)
}

// A summary is what the inliner needs to know of a body.
type summary struct {
	barred        string // why it can never be inlined, or ""
	onlyForced    bool   // it is inlined only where alwaysinline asks for that
	edits         int    // of the function when it was read, since it may have a second turn
	cost          int
	instrs        int
	records       int    // of debug info, which instrs leaves out so that -g does not change the code
	frame         uint64 // bytes of static allocas and of byval parameters
	dynamicFrame  bool
	recursive     bool
	straight      bool       // it is one block, which returns
	exception     *llvm.Type // of its landing pads, if it has any
	funclets      bool
	catches       bool                       // some funclet is a handler
	throwsInPlace bool                       // by assembly or an intrinsic
	tailCalls     bool                       // it has a marked call just before a ret
	cases         map[*llvm.Block]fold.Cases // of its large switches
	passesVectors bool
	target        target
}

func (facts *Facts) summaryOf(f *llvm.Func) *summary {
	if known, ok := facts.summaries.Load(f); ok && known.(*summary).edits == f.Edits() {
		return known.(*summary)
	}
	s := facts.summarise(f)
	facts.summaries.Store(f, s)
	return s
}

func (facts *Facts) summarise(f *llvm.Func) *summary {
	sym := f.Symbol()
	s := &summary{edits: f.Edits(), target: facts.targetOf(sym), straight: f.Entry().Terminator().Op() == llvm.Ret}
	switch _, overgrown := facts.overgrown.Load(f); {
	case overgrown:
		s.barred = "it has grown too large"
	case f.Attrs()&(llvm.Naked|llvm.PresplitCoroutine|llvm.ReturnsTwice) != 0:
		s.barred = "it is naked, returns_twice or a coroutine"
	case facts.mayBeReplaced(sym), f.Attrs().Has(llvm.OptNone), sym.HasPrefixData():
		s.onlyForced = true
	}
	for i := range f.Params() {
		for _, a := range sym.ParamAttrs(i) {
			switch {
			case a.Name == "byval" && a.Type != nil && a.Type.Sized():
				s.frame += f.Module().Layout().Size(a.Type)
			case a.Name == "byval", a.Name == "preallocated":
				s.barred = "it has a parameter that is " + a.Name
			case a.Name == "inalloca", a.Name == "swifterror":
				s.onlyForced = true
			}
		}
	}
	for b := range f.Blocks() {
		if b.AddressTaken() {
			s.barred = "the address of a block is taken"
		}
		for v := b.First(); v != nil; v = v.Next() {
			s.add(v)
		}
	}
	return s
}

func (s *summary) add(v *llvm.Value) {
	s.cost += analysis.Cost(v)
	if v.Op().IsDebug() {
		s.records++
	} else {
		s.instrs++
	}
	switch v.Op() {
	case llvm.Alloca:
		size, static := effects.StaticSize(v)
		s.frame, s.dynamicFrame = s.frame+size, s.dynamicFrame || !static && !isScalableAlloca(v)
	case llvm.IndirectBr:
		s.barred = "it has an indirectbr"
	case llvm.CallBr:
		s.onlyForced = true
	case llvm.LandingPad:
		s.exception = v.Type()
	case llvm.Resume:
		s.exception = v.Operand(0).Type()
	case llvm.CatchSwitch, llvm.CleanupPad:
		s.funclets, s.onlyForced = true, true
		s.catches = s.catches || v.Op() == llvm.CatchSwitch
	case llvm.Switch:
		s.addSwitch(v.Block())
	case llvm.Call, llvm.Invoke:
		s.addCall(v)
	}
}

func (s *summary) addSwitch(b *llvm.Block) {
	cases := fold.CasesOf(b)
	if cases == nil {
		return
	}
	if s.cases == nil {
		s.cases = map[*llvm.Block]fold.Cases{}
	}
	s.cases[b] = cases
}

func (s *summary) succFor(b *llvm.Block, c *llvm.Value) *llvm.Block { return s.cases[b].SuccFor(b, c) }

func isScalableAlloca(v *llvm.Value) bool {
	return effects.IsEntryAlloca(v) && v.NumOperands() == 0
}

func (s *summary) addCall(v *llvm.Value) {
	attrs := v.Attrs()
	name := v.CalleeName()
	mustTail := v.Flags()&llvm.MustTail != 0
	s.tailCalls = s.tailCalls || mustTail || retAfter(v) != nil
	switch frameUse := intrinsic.FrameUseOf(name); {
	case mustTail && v.Func().Symbol().Type().Variadic():
		s.barred = "it passes on its variable arguments"
	case attrs.Has(llvm.ReturnsTwice):
		s.barred = "it has a call that returns twice"
	case intrinsic.IsPlaceless(name, v.Intrinsic()):
	case frameUse == intrinsic.BoundToFrame:
		s.barred = "it calls " + name
	case mustTail, attrs.Has(llvm.NoDuplicate), frameUse == intrinsic.QueriesFrame:
		s.onlyForced = true
	case v.Op() == llvm.Call && (intrinsic.Is(name) || v.Callee().Op() == llvm.InlineAsm):
		s.throwsInPlace = s.throwsInPlace || mayThrow(v)
	}
	s.recursive = s.recursive || v.Callee().Symbol() == v.Func().Symbol()
	if !intrinsic.Is(name) {
		s.passesVectors = s.passesVectors || !isScalar(v.Type())
		for i := range v.NumArgs() {
			s.passesVectors = s.passesVectors || !isScalar(v.Arg(i).Type())
		}
	}
}

func isScalar(t *llvm.Type) bool {
	return t.Kind() != llvm.VectorKind && t.Kind() != llvm.StructKind && t.Kind() != llvm.ArrayKind
}
