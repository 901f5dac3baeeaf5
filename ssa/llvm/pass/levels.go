package pass

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/pass/internal/calls"
)

// A level is what default<...> stands for.
//
// What nothing needs goes first, and so is never parsed. Each function is then tidied, takes in
// its callees, and is finished before its callers see it. A few functions are visited again.
type level struct {
	tidy, finish string // the passes before and after inline
}

var levels = map[string]*level{
	"O1": {
		tidy: "lower-expect, drop-assumes, sroa, simplifycfg, early-cse",
		finish: `sroa, instcombine, simplifycfg, early-cse,
			loop-unroll-full, sroa, jump-threading, licm, early-cse, instcombine, simplifycfg, function-attrs`,
	},
	"O2": {
		tidy: "lower-expect, drop-assumes, sroa, simplifycfg, early-cse",
		finish: `sroa, instcombine, simplifycfg, early-cse,
			sroa, jump-threading, correlated-propagation, simplifycfg,
			loop-rotate, licm, simple-loop-unswitch, loop-deletion, loop-unroll-full, instcombine, sroa,
			memcpyopt, gvn, dse, sroa, instcombine, jump-threading, licm, switch-to-lookup, simplifycfg, function-attrs`,
	},
}

// A visit says which functions go through some steps.
type visit uint8

const (
	everyFunction visit = iota
	// The others are second visits. A function that their first step leaves as it is skips the rest.
	withForcedCalls // a callee was too large to pass on, came later, or became known only after inline
	withQuestions   // it asks llvm.is.constant or llvm.objectsize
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
		{everyFunction, "globaldce,inferattrs," + l.tidy + ",inline," + l.finish + ",elim-avail-extern,globaldce"},
		{withForcedCalls, "always-inline," + l.finish},
		{withQuestions, "lower-constant-intrinsics,sccp,simplifycfg," + levels["O1"].finish},
		{afterRevisits, "globaldce"},
	} {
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
	for i, s := range p.steps[first:] {
		if s.Name == "inline" && s.own == nil && !ownInliner {
			p.steps[first+i].pass = &inlineAhead
		}
	}
	return nil
}

var inlineAhead = inliner("inline", "", calls.InlineAhead)
