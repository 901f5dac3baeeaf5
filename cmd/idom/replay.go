package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/classic"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/audit"
	"github.com/idom-go/idom/internal/study"
	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa"
)

var replayCommand = command{
	name:     "replay",
	summary:  "time a dominator algorithm on traces of edge updates",
	operands: "TRACE...",
	example:  "idom replay -with all -verify testdata/diamond.trace",
	setup: func(flags *flag.FlagSet) func([]string) error {
		var r replayer
		flags.StringVar(&r.algo, "algo", "local", "the `algorithm`: "+study.Names())
		flags.Func("with", "keep further `analyses` live and read each after every update: postdom, loops, idf or all", r.addAnalyses)
		flags.Func("vars", "keep the phis of `K` variables live and read what changed after every update", r.setVars)
		flags.BoolVar(&r.verify, "verify", false, "compare with a fresh build after every update")
		flags.BoolVar(&r.slowest, "slowest", false, "time each update too, which slows them all, and report the slowest")
		return r.run
	},
}

type replayer struct {
	algo            string
	with            []string
	vars            *int // nil without -vars
	verify, slowest bool

	algorithm      study.Algorithm
	live           *ssa.Live
	slowestSeconds float64
}

// A companion attaches a further analysis to a tree. It returns how to read the
// analysis after a step, and how to check it.
type companion func(*dom.Tree) (read func(trace.Step), check func() error)

const trackedBlocks = 16

var companions = map[string]companion{
	"postdom": func(tree *dom.Tree) (func(trace.Step), func() error) {
		post := dom.NewPost(tree.Graph())
		return func(s trace.Step) { post.Ipdom(s.U) }, func() error { return audit.PostDominators(tree.Graph(), post) }
	},
	"loops": func(tree *dom.Tree) (func(trace.Step), func() error) {
		loops := loop.New(tree)
		return func(s trace.Step) { loops.Depth(s.V); loops.Reducible() }, func() error { return audit.Loops(tree, loops) }
	},
	"idf": func(tree *dom.Tree) (func(trace.Step), func() error) {
		rng, defs := rand.New(rand.NewPCG(1, 0)), make([]cfg.Block, trackedBlocks)
		for i := range defs {
			defs[i] = cfg.Block(rng.IntN(tree.Graph().Len()))
		}
		tracked := df.Track(tree, defs...)
		return func(trace.Step) { tracked.Changes() }, func() error { return audit.Phis(tree, tracked) }
	},
}

func (r *replayer) addAnalyses(list string) error {
	for name := range strings.SplitSeq(strings.ReplaceAll(list, "all", "postdom,loops,idf"), ",") {
		if companions[name] == nil {
			return fmt.Errorf("unknown analysis %q; there are postdom, loops, idf and all", name)
		}
		if !slices.Contains(r.with, name) {
			r.with = append(r.with, name)
		}
	}
	return nil
}

// maxVars is as many as a trace may have vertices.
const maxVars = 10_000_000

func (r *replayer) setVars(text string) error {
	vars, err := strconv.Atoi(text)
	if err != nil || vars < 0 || vars > maxVars {
		return fmt.Errorf("give a number from 0 to %d", maxVars)
	}
	r.vars = &vars
	return nil
}

func (r *replayer) run(operands []string) (err error) {
	r.algorithm, err = study.Find(r.algo)
	switch {
	case len(operands) == 0:
		return usagef("give a trace file, or - for standard input")
	case err != nil:
		return usageError(err.Error())
	case r.algo != "local" && r.with != nil:
		return usagef("-with needs -algo local: the other analyses follow its tree")
	case r.algo != "local" && r.vars != nil:
		return usagef("-vars needs -algo local: the variables follow its tree")
	}
	traces := make([]*trace.Trace, len(operands))
	for i, path := range operands {
		text, err := textfile.Read(path)
		if err == nil {
			traces[i], err = trace.Parse(textfile.Name(path), text)
		}
		if err != nil {
			return err
		}
		if note := input.SizeNote(textfile.Name(path), traces[i].Vertices, len(traces[i].Edges)); note != nil {
			complain(note)
		}
	}
	runtime.GC()                                 // so that the garbage of reading is not billed to the algorithm
	results := make([]trace.Result, len(traces)) // and neither is printing
	for i, t := range traces {
		results[i], err = r.replay(t)
		if err != nil {
			complain(fmt.Errorf("%s: %w", textfile.Name(operands[i]), err))
			return errFinding
		}
	}
	for _, result := range results {
		if err := json.NewEncoder(os.Stdout).Encode(result); err != nil {
			return err
		}
	}
	return nil
}

func (r *replayer) replay(t *trace.Trace) (trace.Result, error) {
	g := t.Graph()
	defer g.Close() // as a compiler would, before it turns to the next function
	var tree classic.Tree
	r.slowestSeconds = 0
	result, err := t.Replay(g, func() (trace.Dominators, []trace.Hook) {
		tree = r.algorithm.New(g)
		return tree, r.attach(g, tree)
	})
	if r.slowest {
		result.SlowestSeconds = new(r.slowestSeconds)
	}
	if r.vars != nil {
		result.Phis = new(int)
		for v := range ssa.Var(*r.vars) {
			*result.Phis += len(r.live.Phis(v))
		}
	}
	tree.Close()
	return result, err
}

// attach adds to a tree what the flags ask for, and returns what must run after each update.
func (r *replayer) attach(g *cfg.Graph, tree trace.Dominators) (hooks []trace.Hook) {
	verify := func(check func() error) {
		if r.verify {
			hooks = append(hooks, func(trace.Step) error { return check() })
		}
	}
	verify(func() error { return audit.Dominators(g, tree.Idom) })
	for _, name := range r.with {
		read, check := companions[name](tree.(*dom.Tree))
		hooks = append(hooks, func(s trace.Step) error { read(s); return nil })
		verify(check)
	}
	if r.vars != nil {
		verify(r.addVars(tree.(*dom.Tree)))
		hooks = append(hooks, func(trace.Step) error { r.live.Changes(); return nil })
	}
	if r.slowest {
		hooks = append(hooks, trace.TimeSlowest(&r.slowestSeconds))
	}
	return hooks
}

// addVars attaches the variables of -vars to a tree, and returns how to check them.
func (r *replayer) addVars(tree *dom.Tree) (check func() error) {
	r.live = ssa.NewLive(tree)
	vertices := tree.Graph().Len()
	for v := range *r.vars {
		defs := trace.Defs(v, vertices)
		r.live.AddVar(defs[:]...)
	}
	return func() error {
		for v := range *r.vars {
			defs := trace.Defs(v, vertices)
			if err := audit.Variable(tree, r.live, ssa.Var(v), defs[:]); err != nil {
				return err
			}
		}
		return nil
	}
}
