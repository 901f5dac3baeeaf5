package pass

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/pass/internal/calls"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A level is what default<...> stands for.
//
// What nothing needs goes first, and so is never parsed. Each function is then tidied, takes in
// its callees, and is finished before its callers see it. A few functions are visited again.
type level struct {
	tidy, finish string // the passes before and after inline
	onLoops      string // those that wait until nothing more is inlined
}

var levels = map[string]*level{
	"O1": {
		tidy: "lower-expect, drop-assumes, sroa, simplifycfg, early-cse",
		finish: `sroa, instcombine, simplifycfg, early-cse, tailcallelim,
			loop-unroll-full, sroa, jump-threading, licm, early-cse, instcombine, simplifycfg,
			tailcallelim, function-attrs`,
	},
	"O2": {
		tidy: "lower-expect, drop-assumes, sroa, simplifycfg, early-cse",
		finish: `sroa, instcombine, simplifycfg, early-cse, tailcallelim,
			sroa, jump-threading, correlated-propagation, simplifycfg,
			loop-deletion, loop-rotate, licm, simple-loop-unswitch, loop-unroll-full, simplifycfg, instcombine, sroa,
			memcpyopt, gvn, dse, sroa, instcombine, jump-threading, licm, switch-to-lookup, simplifycfg,
			indvars, loop-idiom, loop-load-elim, simplifycfg, tailcallelim, function-attrs`,
		onLoops: "loop-vectorize, instcombine, early-cse, dse, simplifycfg, licm",
	},
}

// A visit says which functions go through some steps.
type visit uint8

const (
	everyFunction visit = iota
	// The others are second visits. A function that their first step leaves as it is skips the rest.
	withConstants   // ipsccp has put some into it; this one skips nothing
	withForcedCalls // a callee was too large to pass on, came later, or became known only after inline
	withQuestions   // it asks llvm.is.constant or llvm.objectsize
	withLoops       // it has one that might be vectorised
	afterRevisits   // for a module pass, which runs only if a second visit has changed something
)

func isLevel(name string) bool { return name == "O0" || levels[name] != nil }

func (p *Pipeline) addLevel(name string, table []pass) error {
	l := levels[name]
	if l == nil { // O0
		return p.add("always-inline", table, true)
	}
	first := len(p.steps)
	for _, part := range []struct {
		visit visit
		list  string
	}{
		{everyFunction, "globaldce,inferattrs,globalopt," + l.tidy + ",inline," + l.finish},
		{everyFunction, "elim-avail-extern,globaldce,ipsccp"},
		{withConstants, "instcombine,simplifycfg,inline," + l.finish},
		{withForcedCalls, "always-inline," + l.finish},
		{withQuestions, "lower-constant-intrinsics,sccp,simplifycfg," + levels["O1"].finish},
		{afterRevisits, "globaldce"},
		{withLoops, l.onLoops},
	} {
		if part.list == "" {
			continue
		}
		start := len(p.steps)
		if err := p.add(part.list, table, true); err != nil {
			return err
		}
		for i := range p.steps[start:] {
			p.steps[start+i].visit = part.visit
		}
	}
	// A pass of the user's own may stand for either inliner, and then the two cannot share the work.
	isOwnInliner := func(s step) bool { return s.own != nil && s.Name == "always-inline" }
	ownInliner := slices.ContainsFunc(p.steps[first:], isOwnInliner)
	p.steps = append(p.steps[:first:first], refine(p.steps[first:], ownInliner)...)
	return nil
}

// refine gives some passes of a level the forms that suit their places.
func refine(steps []step, ownInliner bool) (refined []step) {
	inlinedAt := -1 // in refined, while the inliner may look again
	for i, s := range steps {
		isEarlyTail := s.Name == "tailcallelim" && steps[i+1].Name != "function-attrs"
		if s.Name == "tailcallelim" && inlinedAt >= 0 {
			late := step{pass: &inlineLate, total: new(work.Effort), visit: s.visit, goesBack: len(refined) - inlinedAt}
			refined = append(refined, late)
		}
		switch {
		case s.Name == "function-attrs":
			inlinedAt = -1
		case s.own != nil:
		case isEarlyTail:
			s.pass = &recursionToLoop
		case s.Name == "inline" && s.visit == everyFunction && !ownInliner:
			s.pass, inlinedAt = &inlineAhead, len(refined)
		case s.Name == "inline":
			inlinedAt = len(refined)
		}
		refined = append(refined, s)
	}
	return refined
}

var (
	inlineAhead = inliner("inline", "", calls.InlineAhead)
	inlineLate  = afterCallees("inline", "", calls.InlineLate)
	// The marks wait for the end: they would only make the passes in between run again.
	recursionToLoop = onFunc("tailcallelim", "", calls.RecursionToLoop)
)
