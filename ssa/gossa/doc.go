// Package gossa gives Go functions live dominators, post-dominators, frontiers,
// control dependence and loops, on stock go/ssa and go/cfg.
//
// [New] turns an *ssa.Function into a graph whose analyses answer in
// *ssa.BasicBlocks, and [FromCFG] does the same for go/cfg. The graph is a copy
// of the function's edges. Edit it to ask "what if this branch were gone?": the
// analyses follow, and the function itself never changes. Each analysis is built
// when it is first asked for. Goroutines may share a graph that nobody edits.
//
// # By instruction
//
// A [Func] also answers about instructions, with their places in the source:
//
//   - [Func.Path] and its kin find a shortest way that avoids something, to show to a person;
//   - [Func.Guards] has the outcomes of tests that an instruction is sure of;
//   - [Forward] and [Backward] solve a data-flow [Problem];
//   - [Func.IsLive] says whether a value is still needed, and [Func.Code] opens the function
//     to propagation, live sets and the way out of SSA form.
//
// These follow edits of edges. A block that an edit adds is empty, and blocks must not be merged.
//
// # How Go's control flow is seen
//
//   - The Recover block has no edge into it, so it is unreachable: it has no
//     dominators and dominates nothing. In the post-dominator tree it is an exit.
//   - A block that ends in panic is an exit, unless [Options].IgnorePanics is set.
//     Panics that are not written out, such as that of a nil dereference, are not
//     edges. Nor are deferred calls: they run in the RunDefers instruction.
//   - A call is taken to return, unless [Options].NoReturn says otherwise. SSA from
//     the buildssa analyzer has a panic after each call that never returns
//     already; SSA from ssautil does not. [InferNoReturn] finds such functions in the source.
//   - A closure is a function of its own. So is the body of a range over a
//     function, which go/ssa makes a closure: it is no loop in either function.
//     In go/cfg it is an ordinary loop.
//   - A generic function has one graph, that of its generic body. An instance
//     that go/ssa has built is a function like any other.
//
// # Analyzers
//
// [Analyzer] hands these graphs to other go/analysis analyzers, as buildssa does
// SSA, and [NewAnalyzer] does so with options.
// [IrreducibleAnalyzer] reports irreducible loops; command idomvet runs it.
// [Why] tells an analyzer what must hold for a line to run.
package gossa
