package calls

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/scc"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// Growth is bounded three ways. A call that turns up in an inlined body is looked
// at again only to some depth, unless it is forced. A function takes in only so
// much, counted after folding. And recursion is never unrolled.
const (
	maxDepth        = 4
	maxGrowth       = 20_000 // instructions, beside ten times the caller's own
	maxForcedGrowth = 250_000
	// A frame that is inlined is there on every path, and in every level of a recursion.
	maxFrame, maxFrameInRecursion = 16 << 10, 1 << 10
	// Only an optimising back end lets allocas share space, so a caller takes only so many frames of that size.
	maxFrames = 32
	// maxPassedOn is the largest body that one alwaysinline function takes in from another. See InlineAhead.
	maxPassedOn = 100
)

// Inline replaces calls by the bodies of their callees, where that is cheap or is demanded.
//
//	%y = call i32 @twice(i32 %x)   ⇒   %y = add i32 %x, %x
//
// The copy must do what the call did by itself: copy byval arguments, give its stack back, and
// unwind to the same place. legal.go refuses the calls for which it cannot.
func Inline(c *work.Context) { runInliner(c, mode{onlyForced: c.F.Attrs().Has(llvm.OptNone)}) }

// InlineAhead is Inline where AlwaysInline will follow, on the functions that are still needed then.
// A function that is itself alwaysinline and likely to go leaves its large forced calls to
// its callers. Otherwise each link of a chain would copy all the links before it.
func InlineAhead(c *work.Context) {
	passesOn := c.F.Attrs().Has(llvm.AlwaysInline) && isDiscardable(c.F.Symbol())
	runInliner(c, mode{onlyForced: c.F.Attrs().Has(llvm.OptNone), passesOn: passesOn})
}

// AlwaysInline replaces only the calls that are marked alwaysinline.
func AlwaysInline(c *work.Context) { runInliner(c, mode{onlyForced: true}) }

type mode struct{ onlyForced, passesOn bool }

type inliner struct {
	*work.Context
	mode
	facts     *Facts
	estimator estimator
	pending   []candidate
	path      []*llvm.Func       // the bodies through which the current candidate came, outermost first
	onPath    map[*llvm.Func]int // how often each is in path
	cycles    scc.Finder
	looping   []bool // by block ID
	indirect  indirectCalls
	caller
}

// caller is what an inliner knows of the function in work.
type caller struct {
	target    *target
	size      int
	growth    int
	frame     uint64 // bytes that it has taken in
	recursive bool
	exception *llvm.Type
	exits     localExits           // see exitsOfCaller
	uses      map[*llvm.Symbol]int // how often it names each function that nothing else does
	warm      []bool               // by block ID: it can be reached without unwinding
}

type candidate struct {
	call   *llvm.Value
	depth  int
	cold   bool
	inLoop bool
}

func runInliner(c *work.Context, how mode) {
	in := work.Scratch[inliner](c)
	in.Context, in.facts = c, c.Shared.(*Facts)
	in.mode = how
	if _, overgrown := in.facts.overgrown.Load(c.F); overgrown || c.F.Attrs().Has(llvm.Naked) {
		return
	}
	in.survey()
	in.drain()
}

// drain inlines those of the pending calls that it should, and those that they bring.
func (in *inliner) drain() {
	c := in.Context
	if in.onPath == nil {
		in.onPath = map[*llvm.Func]int{}
	}
	edits := c.F.Edits()
	// The last call goes first, so that splitting a block moves each instruction once.
	for len(in.pending) > 0 {
		next := slice.Pop(&in.pending)
		in.shortenPath(next.depth)
		if callee, body := in.choose(next); callee != nil {
			in.frame += body.frame
			in.path = append(in.path, callee)
			in.onPath[callee]++
			in.inline(next, callee, body)
			in.Count(work.CallInlined)
		}
	}
	in.shortenPath(0)
	in.indirect.numValues = c.F.NumValues()
	if c.F.Edits() != edits {
		c.Start(c.F) // there may now be dead blocks and convergent calls
	}
}

func (in *inliner) shortenPath(depth int) {
	for len(in.path) > depth {
		left := slice.Pop(&in.path)
		if in.onPath[left]--; in.onPath[left] == 0 {
			delete(in.onPath, left)
		}
	}
}

// survey collects the calls of the function.
func (in *inliner) survey() {
	in.pending, in.indirect.calls = in.pending[:0], in.indirect.calls[:0]
	clear(in.uses)
	in.caller = caller{uses: in.uses, warm: in.warm}
	for b := range in.F.Blocks() {
		for v := b.First(); v != nil; v = v.Next() {
			if !v.Op().IsDebug() {
				in.size++
			}
			switch {
			case v.Op() == llvm.LandingPad:
				in.exception = v.Type()
			case v.Op() == llvm.Resume:
				in.exception = v.Operand(0).Type()
			case isCallOfDefinition(v):
				in.pending = append(in.pending, candidate{call: v})
				in.noteCallee(v.Callee().Symbol())
			case isIndirectCall(v):
				in.indirect.calls = append(in.indirect.calls, v)
			}
		}
	}
	if len(in.pending) > 0 && !in.IsStraight() {
		in.weighCalls()
	}
}

// weighCalls tells the calls that run often from those that run seldom. It does
// without the loop forest, which would then have to follow all that is inlined.
func (in *inliner) weighCalls() {
	in.findWarmBlocks()
	graph := in.F.Graph()
	warmSuccs := func(b cfg.Block) []cfg.Block {
		if !in.warm[b] {
			return nil
		}
		return graph.Succs(b)
	}
	cycles := in.cycles.Leaders(in.F.NumBlocks(), warmSuccs)
	in.looping = slice.Zeroed(in.looping, in.F.NumBlocks())
	for b := range in.F.Blocks() {
		staysInCycle := func(succ cfg.Block) bool { return cycles[succ] == cycles[b.ID()] }
		in.looping[b.ID()] = slices.ContainsFunc(warmSuccs(b.ID()), staysInCycle)
	}
	for i := range in.pending {
		c := &in.pending[i]
		c.cold, c.inLoop = !in.warm[c.call.Block().ID()], in.looping[c.call.Block().ID()]
	}
}

func isCallOfDefinition(v *llvm.Value) bool {
	if v.Op() != llvm.Call && v.Op() != llvm.Invoke {
		return false
	}
	s := v.Callee().Symbol()
	return s != nil && s.Kind() == llvm.Function && !s.IsDeclaration()
}

func (in *inliner) noteCallee(callee *llvm.Symbol) {
	in.recursive = in.recursive || callee == in.F.Symbol()
	if in.facts.soleUser[callee] == in.F.Symbol() {
		if in.uses == nil {
			in.uses = map[*llvm.Symbol]int{}
		}
		in.uses[callee]++
	}
}

func (in *inliner) findWarmBlocks() {
	in.warm = slice.Zeroed(in.warm, in.F.NumBlocks())
	in.warm[in.F.Entry().ID()] = true
	for pending := []*llvm.Block{in.F.Entry()}; len(pending) > 0; {
		b := slice.Pop(&pending)
		for i, succ := range b.Succs() {
			if !in.warm[succ.ID()] && (i == 0 || b.Terminator().Op() != llvm.Invoke) {
				in.warm[succ.ID()], pending = true, append(pending, succ)
			}
		}
	}
}

// choose returns the body to put in the place of a call, or nil.
func (in *inliner) choose(c candidate) (*llvm.Func, *summary) {
	forced := isForced(c.call)
	if !forced && in.onlyForced {
		return nil, nil
	}
	callee, body, why := in.judge(c, forced)
	switch {
	case !in.WantsRemarks():
	case why == "":
		in.Remarkf(c.call, "%s is inlined into %s", c.call.Callee().Symbol(), in.F.Symbol())
	case why != comesLater:
		in.Missedf(c.call, "%s is not inlined into %s, because %s", c.call.Callee().Symbol(), in.F.Symbol(), why)
	}
	if why == tooLarge { // or else each caller up the chain would grow as large
		in.facts.overgrown.Store(in.F, true)
	}
	if why != "" {
		return nil, nil
	}
	return callee, body
}

// judge says why a call stays, in words that follow "because", or else returns the body for its place.
func (in *inliner) judge(c candidate, forced bool) (callee *llvm.Func, body *summary, why string) {
	call := c.call
	if !forced && call.Attrs().Has(llvm.NoInline) {
		return nil, nil, "it is noinline"
	}
	if call.Callee().Symbol() == in.F.Symbol() {
		return nil, nil, isRecursive
	}
	if callee = call.FinishedCallee(); callee == nil {
		return nil, nil, "its body comes later, as in a cycle of calls, or cannot be read"
	}
	body = in.facts.summaryOf(callee)
	switch {
	case !forced:
		why = in.drawback(c, callee, body)
	case in.onPath[callee] >= maxDepth:
		why = isRecursive
	case in.passesOn && body.instrs > maxPassedOn:
		why = comesLater
	}
	if why == "" {
		why = in.obstacle(call, callee, body, forced)
	}
	return callee, body, why
}

// drawback says why a call is not worth inlining, or returns "".
func (in *inliner) drawback(c candidate, callee *llvm.Func, body *summary) string {
	call := c.call
	frameLimit := uint64(maxFrame)
	if in.recursive {
		frameLimit = maxFrameInRecursion
	}
	switch {
	case body.recursive:
		return isRecursive
	case body.onlyForced:
		return "only alwaysinline moves such a body"
	case body.dynamicFrame, body.frame > frameLimit, in.frame+body.frame > maxFrames*frameLimit:
		return "the caller's frame would grow too large"
	case in.growth+body.instrs > maxGrowth+10*in.size:
		return "the caller has grown enough"
	case call.NumArgs() < len(callee.Params()):
		return "the call has too few arguments"
	}
	limit := ordinaryThreshold
	switch attrs := call.Attrs(); {
	case c.depth == 0 && in.uses[callee.Symbol()] == 1 && !attrs.Has(llvm.Cold):
		limit = soleCallThreshold
		if c.inLoop {
			limit = soleCallInLoopThreshold
		}
	case call.Block().Terminator().Op() == llvm.Unreachable, attrs.Has(llvm.NoReturn):
		limit = 0
	case c.cold, attrs.Has(llvm.Cold), in.F.Attrs().Has(llvm.OptSize):
		limit = smallThreshold
	case attrs.Has(llvm.InlineHint) && c.inLoop:
		limit = hintedInLoopThreshold
	case attrs.Has(llvm.InlineHint):
		limit = hintedThreshold
	}
	limit += analysis.Cost(call)
	fitsAnywhere := body.cost <= limit && body.instrs <= max(maxEstimated, 2*limit)
	switch {
	case fitsAnywhere || in.estimator.fits(call, callee, body, limit):
		return ""
	case in.WantsRemarks():
		return fmt.Sprintf("it costs %d, and the limit here is %d", body.cost, limit)
	}
	return "it costs too much"
}
