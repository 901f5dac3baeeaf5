// Package pass transforms LLVM functions on live analyses.
//
// [Parse] turns a list of pass names into a [Pipeline], whose Run method fits
// [llvm.Transform]. The passes edit branches through the function, so its
// trees and its loop forest are built once however many of them run. Each pass
// establishes any form that it needs, so they may come in any order. Functions
// marked optnone or naked are left alone.
package pass

import (
	"fmt"
	"slices"
	"strings"
)

// An Info describes a pass.
type Info struct {
	Name    string // as in LLVM
	Summary string
}

type pass struct {
	Info
	run func(*context)
}

var passes = []pass{
	{Info{"mem2reg", "promote stack slots to SSA values"}, mem2reg},
	{Info{"sccp", "propagate constants, along the branches that can be taken"}, sccp},
	{Info{"simplifycfg", "fold branches, merge and bypass blocks, remove dead code"}, simplifyCFG},
	{Info{"early-cse", "reuse dominating values and loads, and apply simple identities"}, earlyCSE},
	{Info{"jump-threading", "send edges past branches whose outcome they decide"}, jumpThreading},
	{Info{"adce", "remove the instructions and branches that nothing observable needs"}, adce},
	{Info{"fix-irreducible", "give each irreducible loop a single header that dispatches"}, fixIrreducible},
	{Info{"loop-simplify", "give each loop a preheader, one latch and exits of its own"}, loopSimplify},
	{Info{"lcssa", "pass the values that leave a loop through phis at its exits"}, lcssa},
	{Info{"licm", "hoist invariant computations and loads out of loops"}, licm},
	{Info{"break-crit-edges", "split the edges that run from a branch to a join"}, breakCriticalEdges},
}

// List describes the passes that Parse knows.
func List() []Info {
	infos := make([]Info, len(passes))
	for i, p := range passes {
		infos[i] = p.Info
	}
	return infos
}

// Parse makes a pipeline from pass names with commas between them. As in LLVM's
// opt, names may be wrapped in function(...) or module(...).
func Parse(list string) (*Pipeline, error) {
	p := &Pipeline{}
	if strings.TrimSpace(list) == "" {
		return p, nil
	}
	depth := 0
	for item := range strings.SplitSeq(list, ",") {
		name, opened := unwrap(item)
		bare := strings.TrimRight(name, ") \t")
		depth += opened - strings.Count(name[len(bare):], ")")
		if depth < 0 {
			break
		}
		i := slices.IndexFunc(passes, func(p pass) bool { return p.Name == bare })
		if i < 0 {
			return nil, fmt.Errorf("unknown pass %q; the passes are %s", bare, passNames())
		}
		p.steps = append(p.steps, step{pass: &passes[i]})
	}
	if depth != 0 {
		return nil, fmt.Errorf("the parentheses in %q do not match", list)
	}
	return p, nil
}

// unwrap strips the wrappers that open at the start of item, and counts them.
func unwrap(item string) (rest string, opened int) {
	for {
		wrapper, inner, found := strings.Cut(item, "(")
		if !found || !slices.Contains([]string{"module", "function", "loop", "loop-mssa"}, strings.TrimSpace(wrapper)) {
			return strings.TrimSpace(item), opened
		}
		item, opened = inner, opened+1
	}
}

func passNames() string {
	var names []string
	for _, p := range passes {
		names = append(names, p.Name)
	}
	return strings.Join(names, ", ")
}
