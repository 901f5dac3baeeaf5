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

	"github.com/idom-go/idom/ssa/llvm/pass/internal/flow"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/loops"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/scalar"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// An Info describes a pass.
type Info struct {
	Name    string // as in LLVM
	Summary string
}

type pass struct {
	Info
	scope    scope
	required bool                // it runs on optnone functions too
	run      func(*work.Context) // of a pass of this package
	own      *Pass               // or else of the user's
}

// A scope is what a pass may look at.
type scope uint8

const (
	oneFunction scope = iota
	calleesFirst
	wholeModule
)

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

var passes = []pass{
	{Info: Info{"mem2reg", "promote stack slots to SSA values"}, run: memory.Mem2Reg},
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
func Parse(list string) (*Pipeline, error) { return ParseWith(list) }

// ParseWith is [Parse], but the list may also name passes of the caller's own. One
// with the name of a pass of this package takes its place.
func ParseWith(list string, own ...Pass) (*Pipeline, error) {
	passes, err := tableWith(own)
	if err != nil {
		return nil, err
	}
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
			return nil, fmt.Errorf("unknown pass %q; the passes are %s", bare, passNames(passes))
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

func passNames(passes []pass) string {
	var names []string
	for _, p := range passes {
		names = append(names, p.Name)
	}
	return strings.Join(names, ", ")
}
