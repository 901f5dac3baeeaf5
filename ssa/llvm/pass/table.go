package pass

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/calls"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/flow"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/loops"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/scalar"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/vector"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

type pass struct {
	Info
	scope    scope
	required bool                   // it runs on optnone functions too
	inlines  bool                   // it is to leave no alwaysinline call
	prepare  func(*llvm.Module) any // what it needs to know before it goes through the functions
	settle   func(*work.Context)    // what is left to do on the module after that
	run      func(*work.Context)    // of a pass of this package
	own      *Pass                  // or else of the user's
}

// A scope is what a pass may look at.
type scope uint8

const (
	oneFunction scope = iota
	calleesFirst
	wholeModule
)

var passes = []pass{
	onFunc("mem2reg", "promote allocas to SSA values", memory.Mem2Reg),
	onFunc("sccp", "propagate constants, along the branches that can be taken", scalar.SCCP),
	onFunc("simplifycfg", "fold branches, merge and bypass blocks, remove dead code", flow.SimplifyCFG),
	onFunc("early-cse", "reuse dominating values and loads, and apply simple identities", scalar.EarlyCSE),
	onFunc("jump-threading", "send edges past branches whose outcome they decide", flow.JumpThreading),
	onFunc("switch-to-lookup", "turn the switches that choose constants into tables", flow.SwitchToLookup),
	onFunc("adce", "remove the instructions and branches that nothing observable needs", flow.ADCE),
	onFunc("fix-irreducible", "give each irreducible loop a single header that dispatches", flow.FixIrreducible),
	onFunc("loop-simplify", "give each loop a preheader, one latch and exits of its own", loops.LoopSimplify),
	onFunc("lcssa", "pass the values that leave a loop through phis at its exits", loops.LCSSA),
	onFunc("licm", "hoist invariant computations and loads out of loops", loops.LICM),
	onFunc("break-crit-edges", "split the edges that run from a branch to a join", flow.BreakCriticalEdges),
	onFunc("sroa", "split allocas into their fields, and promote those", memory.SROA),
	onFunc("instcombine", "replace instructions by simpler ones", scalar.InstCombine),
	onFunc("lower-expect", "turn llvm.expect into branch weights", scalar.LowerExpect),
	onFunc("drop-assumes", "remove llvm.assume and what only it needs", scalar.DropAssumes),
	onFunc("gvn", "reuse values, and loads whose writers are known, across joins too", gvn),
	onFunc("dse", "remove the stores that nothing can read", memory.DSE),
	onFunc("memcpyopt", "make copies skip temporaries", memory.MemCpyOpt),
	onFunc("loop-rotate", "move the test of a loop to its bottom", loops.Rotate),
	onFunc("simple-loop-unswitch", "move invariant tests out of small loops", loops.Unswitch),
	onFunc("loop-unroll-full", "unroll the small loops that have constant trip counts", loops.UnrollFull),
	onFunc("loop-deletion", "remove the loops that must end and leave only values with a closed form", loops.Delete),
	onFunc("indvars", "widen counters, and compute the values after a loop in closed form", loops.IndVars),
	onFunc("loop-idiom", "turn loops that fill or copy arrays into memset, memcpy and memmove", loops.Idiom),
	onFunc("loop-load-elim", "keep in a register what one iteration stores and the next loads", loops.LoadElim),
	onFunc("loop-vectorize", "run several iterations of a loop at once, on vectors", vector.Vectorize),
	onFunc("correlated-propagation", "fold the checks that the ranges of integers decide",
		scalar.CorrelatedPropagation),
	onFunc("lower-constant-intrinsics", "answer llvm.is.constant and llvm.objectsize for good",
		scalar.LowerConstantIntrinsics),
	onFunc("tailcallelim", "mark the calls that end a function, and turn recursion into loops", calls.TailCallElim),
	inliner("inline", "replace cheap calls by the bodies of their callees", calls.Inline),
	inliner("always-inline", "inline only the calls that are marked alwaysinline", calls.AlwaysInline),
	settling(calls.SettleCycles, afterCallees("function-attrs",
		"infer nounwind, willreturn and the memory that a function touches", calls.FunctionAttrs)),
	onModule("globalopt", "make constants of the local variables that nothing writes", calls.GlobalOpt),
	onModule("ipsccp", "put the constants that all its calls pass into a local function", calls.IPSCCP),
	onModule("inferattrs", "give the declarations of the C library their attributes", scalar.InferAttrs),
	onModule("globaldce", "remove the functions and variables that nothing needs", calls.GlobalDCE),
	onModule("elim-avail-extern", "turn available_externally definitions into declarations",
		calls.EliminateAvailableExternally),
}

func onFunc(name, summary string, run func(*work.Context)) pass {
	return pass{Info: Info{name, summary}, run: run}
}

func onModule(name, summary string, run func(*work.Context)) pass {
	return pass{Info: Info{name, summary}, run: run, scope: wholeModule}
}

func afterCallees(name, summary string, run func(*work.Context)) pass {
	return pass{Info: Info{name, summary}, run: run, scope: calleesFirst, prepare: calls.Prepare}
}

func settling(settle func(*work.Context), p pass) pass {
	p.settle = settle
	return p
}

func inliner(name, summary string, run func(*work.Context)) pass {
	p := afterCallees(name, summary, run)
	p.required, p.inlines = true, true
	return p
}

// gvn numbers the addresses first, since loads are compared by them.
func gvn(c *work.Context) {
	scalar.EarlyCSE(c)
	memory.EliminateLoads(c)
}

func (p *pass) runOn(c *work.Context) error {
	switch {
	case p.own == nil:
		p.run(c)
		return nil
	case p.scope == wholeModule:
		return p.own.Module(c.Module, &Report{c})
	}
	defer c.Start(c.F) // what the context knew may no longer hold
	return p.own.Func(c.F, &Report{c})
}
