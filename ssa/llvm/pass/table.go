package pass

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/calls"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/flow"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/loops"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/scalar"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

type pass struct {
	Info
	scope    scope
	required bool                   // it runs on optnone functions too
	inlines  bool                   // it is to leave no alwaysinline call
	prepare  func(*llvm.Module) any // what it needs to know before it goes through the functions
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
	{Info: Info{"mem2reg", "promote allocas to SSA values"}, run: memory.Mem2Reg},
	{Info: Info{"sccp", "propagate constants, along the branches that can be taken"}, run: scalar.SCCP},
	{Info: Info{"simplifycfg", "fold branches, merge and bypass blocks, remove dead code"}, run: flow.SimplifyCFG},
	{Info: Info{"early-cse", "reuse dominating values and loads, and apply simple identities"}, run: scalar.EarlyCSE},
	{Info: Info{"jump-threading", "send edges past branches whose outcome they decide"}, run: flow.JumpThreading},
	{Info: Info{"adce", "remove the instructions and branches that nothing observable needs"}, run: flow.ADCE},
	{Info: Info{"fix-irreducible", "give each irreducible loop a single header that dispatches"}, run: flow.FixIrreducible},
	{Info: Info{"loop-simplify", "give each loop a preheader, one latch and exits of its own"}, run: loops.LoopSimplify},
	{Info: Info{"lcssa", "pass the values that leave a loop through phis at its exits"}, run: loops.LCSSA},
	{Info: Info{"licm", "hoist invariant computations and loads out of loops"}, run: loops.LICM},
	{Info: Info{"break-crit-edges", "split the edges that run from a branch to a join"}, run: flow.BreakCriticalEdges},
	{Info: Info{"sroa", "split allocas into their fields, and promote those"}, run: memory.SROA},
	{Info: Info{"instcombine", "replace instructions by simpler ones"}, run: scalar.InstCombine},
	{Info: Info{"lower-expect", "turn llvm.expect into branch weights"}, run: scalar.LowerExpect},
	{Info: Info{"drop-assumes", "remove llvm.assume and what only it needs"}, run: scalar.DropAssumes},
	{Info: Info{"gvn", "reuse values, and loads whose writers are known, across joins too"}, run: gvn},
	{Info: Info{"dse", "remove the stores that nothing can read"}, run: memory.DSE},
	{Info: Info{"memcpyopt", "make copies skip temporaries"}, run: memory.MemCpyOpt},
	{Info: Info{"loop-rotate", "move the test of a loop to its bottom"}, run: loops.Rotate},
	{Info: Info{"simple-loop-unswitch", "move invariant tests out of small loops"}, run: loops.Unswitch},
	{Info: Info{"loop-unroll-full", "unroll the small loops that have constant trip counts"}, run: loops.UnrollFull},
	{Info: Info{"loop-deletion", "remove the loops that must end and leave no trace"}, run: loops.Delete},
	{Info: Info{"correlated-propagation", "fold the checks that the ranges of integers decide"}, run: scalar.CorrelatedPropagation},
	{Info: Info{"lower-constant-intrinsics", "answer llvm.is.constant and llvm.objectsize for good"}, run: scalar.LowerConstantIntrinsics},
	{Info: Info{"inline", "replace cheap calls by the bodies of their callees"}, scope: calleesFirst, required: true, inlines: true, prepare: calls.Prepare, run: calls.Inline},
	{Info: Info{"always-inline", "inline only the calls that are marked alwaysinline"}, scope: calleesFirst, required: true, inlines: true, prepare: calls.Prepare, run: calls.AlwaysInline},
	{Info: Info{"function-attrs", "infer nounwind, willreturn and the memory that a function touches"}, scope: calleesFirst, prepare: calls.Prepare, run: calls.FunctionAttrs},
	{Info: Info{"globaldce", "remove the functions and variables that nothing needs"}, scope: wholeModule, run: calls.GlobalDCE},
	{Info: Info{"elim-avail-extern", "turn available_externally definitions into declarations"}, scope: wholeModule, run: calls.EliminateAvailableExternally},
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
