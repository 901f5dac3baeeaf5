package gossa_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/gossa"
)

// randomSource returns a package whose function f has loops, gotos, selects and calls of die.
func randomSource(r *rand.Rand) string {
	pick := func(from ...string) string { return from[r.IntN(len(from))] }
	cond := func() string { return pick("c", "!d", "x < y", "c && x > 1", "y == 2 || d") }
	var statements func(depth int) string
	statement := func(depth int) string {
		if depth == 0 || r.IntN(3) == 0 {
			return pick("x++", "y += x", "x, y = y, x", "use(x)", "use(y)", "c = x > y", "y = 1")
		}
		body := statements(depth - 1)
		return pick(
			"if "+cond()+" {\n"+body+pick("return x", "panic(y)", "die()", "goto A", "goto B", "goto C")+"\n}",
			"if "+cond()+" { goto "+pick("A", "B", "C")+" }",
			"if "+cond()+" {\n"+body+"} else {\n"+statements(depth-1)+"}",
			"for "+cond()+" {\n"+body+"}",
			"select {\ncase <-ch:\n"+body+"case ch <- x:\n}",
		)
	}
	statements = func(depth int) string {
		var b strings.Builder
		for range 1 + r.IntN(2) {
			b.WriteString(statement(depth) + "\n")
		}
		return b.String()
	}
	return fmt.Sprintf(`package p; func use(int) {}; func die() {}
		func f(c, d bool, x, y int, ch chan int) int {
			switch x { case 1: goto A; case 2: goto B; case 3: goto C }
			A: %s B: %s C: %s return y
		}`, statements(2), statements(2), statements(1))
}

// A naive is a function as a graph of single instructions, made without gossa.
type naive struct {
	fn      *ssa.Function
	options gossa.Options
	instrs  []ssa.Instruction
	steps   map[ssa.Instruction][]step
}

// A step leads to the next instruction. Its edge is zero within a block.
type step struct {
	to   ssa.Instruction
	edge edge
}

type edge struct {
	from, to *ssa.BasicBlock
	cond     ssa.Value
	outcome  bool
}

func plain(e gossa.Edge) edge { return edge{e.From, e.To, e.Cond, e.Outcome} }

func (n *naive) dies(instr ssa.Instruction) bool {
	call, ok := instr.(*ssa.Call)
	return ok && n.options.NoReturn != nil && call.Call.Value.Name() == "die"
}

func isMadeUp(b *ssa.BasicBlock) bool {
	return strings.Contains(b.Instrs[0].String(), "blocking select")
}

func (n *naive) isExit(instr ssa.Instruction) bool {
	_, returns := instr.(*ssa.Return)
	_, panics := instr.(*ssa.Panic)
	if n.options.IgnoreSyntheticPanics && isMadeUp(instr.Block()) {
		return false
	}
	return returns || !n.options.IgnorePanics && (panics || n.dies(instr))
}

func (n *naive) addBlock(b *ssa.BasicBlock) {
	for i, instr := range b.Instrs {
		n.instrs = append(n.instrs, instr)
		if slices.ContainsFunc(b.Instrs[:i+1], n.dies) {
			continue
		}
		if i+1 < len(b.Instrs) {
			n.steps[instr] = []step{{to: b.Instrs[i+1]}}
			continue
		}
		for k, succ := range b.Succs {
			e := edge{from: b, to: succ}
			if branch, ok := instr.(*ssa.If); ok {
				e.cond, e.outcome = branch.Cond, k == 0
			}
			if !n.options.IgnoreSyntheticPanics || !isMadeUp(succ) {
				n.steps[instr] = append(n.steps[instr], step{succ.Instrs[0], e})
			}
		}
	}
}

func (n *naive) start() []step { return []step{{to: n.instrs[0]}} }

// distances returns the fewest edges to each instruction that can be reached by the allowed steps.
func (n *naive) distances(first []step, allows func(step) bool) map[ssa.Instruction]int {
	distance := map[ssa.Instruction]int{}
	var visit func(steps []step, soFar int)
	visit = func(steps []step, soFar int) {
		for _, s := range steps {
			d := soFar
			if s.edge.from != nil {
				d++
			}
			if old, seen := distance[s.to]; allows(s) && (!seen || d < old) {
				distance[s.to] = d
				visit(n.steps[s.to], d)
			}
		}
	}
	visit(first, 0)
	return distance
}

func (n *naive) reached() map[ssa.Instruction]int {
	return n.distances(n.start(), func(step) bool { return true })
}

// eachRandom checks seeded functions under random options, as they are and after each of two removals of an edge.
func eachRandom(t *testing.T, check func(r *rand.Rand, f *gossa.Func, n *naive) error) {
	for seed := range testenv.Sample(25, 400) {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		src := randomSource(r)
		n := &naive{fn: build(src).Func("f"), steps: map[ssa.Instruction][]step{}}
		n.options = gossa.Options{IgnorePanics: r.IntN(2) == 0, IgnoreSyntheticPanics: r.IntN(2) == 0}
		if r.IntN(2) == 0 {
			n.options.NoReturn = isDie
		}
		for _, b := range n.fn.Blocks {
			n.addBlock(b)
		}
		f := gossa.New(n.fn, &n.options)
		for edits := range 3 {
			if err := check(r, f, n); err != nil {
				t.Fatalf("seed %d, %d edits, %+v: %v\n%s", seed, edits, n.options, err, src)
			}
			b := n.fn.Blocks[r.IntN(len(n.fn.Blocks))]
			if last := b.Instrs[len(b.Instrs)-1]; len(n.steps[last]) > 0 {
				i := r.IntN(len(n.steps[last]))
				f.CFG().RemoveArc(cfg.Arc{From: f.ID(b), Index: i})
				n.steps[last] = slices.Delete(n.steps[last], i, i+1)
			}
		}
	}
}
