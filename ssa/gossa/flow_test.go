package gossa_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/flow"
	idomssa "github.com/idom-go/idom/ssa"
	"github.com/idom-go/idom/ssa/gossa"
)

func TestPathsAreShortest(t *testing.T) {
	eachRandom(t, func(r *rand.Rand, f *gossa.Func, n *naive) error {
		some := func() ssa.Instruction { return n.instrs[r.IntN(len(n.instrs))] }
		for range 30 {
			from, to, shunned, closed := some(), some(), some(), some().Block()
			first := n.steps[from]
			if r.IntN(5) == 0 {
				from, first = nil, n.start()
			}
			allows := func(s step) bool { return s.to != shunned && (s.edge.from != closed || s.edge.outcome) }
			avoid := gossa.Avoid{
				Instr: func(instr ssa.Instruction) bool { return instr == shunned },
				Edge:  func(e gossa.Edge) bool { return e.From == closed && !e.Outcome },
			}
			path, isGoal := f.Path(from, to, avoid), func(instr ssa.Instruction) bool { return instr == to }
			if r.IntN(2) == 0 {
				path, isGoal = f.PathToExit(from, avoid), n.isExit
			}
			want := n.distances(first, allows)
			maps.DeleteFunc(want, func(instr ssa.Instruction, _ int) bool { return !isGoal(instr) })
			if (path != nil) != (len(want) > 0) {
				return fmt.Errorf("from %v: the path is %v, but the goals in reach are %v", from, path, want)
			}
			if path == nil {
				continue
			}
			isShortest := len(path.Edges) == slices.Min(slices.Collect(maps.Values(want)))
			if !isShortest || !isGoal(path.To) || !n.canWalk(first, path, allows) {
				return fmt.Errorf("from %v: %v is no shortest way to one of %v", from, path.Edges, want)
			}
		}
		return nil
	})
}

func (n *naive) canWalk(steps []step, path *gossa.Path, allows func(step) bool) bool {
	for edges := path.Edges; ; {
		i := slices.IndexFunc(steps, func(s step) bool {
			return s.edge.from == nil || len(edges) > 0 && s.edge == plain(edges[0])
		})
		if i < 0 || !allows(steps[i]) {
			return false
		}
		if steps[i].edge.from != nil {
			edges = edges[1:]
		}
		if steps[i].to == path.To && len(edges) == 0 {
			return true
		}
		steps = n.steps[steps[i].to]
	}
}

func TestGuardsAreOnEveryPath(t *testing.T) {
	eachRandom(t, func(_ *rand.Rand, f *gossa.Func, n *naive) error {
		want, reached := map[ssa.Instruction][]edge{}, n.reached()
		// The farther from the entry a guard is, the nearer it is to what it guards.
		farthestFirst := func(a, b ssa.Instruction) int { return reached[b] - reached[a] }
		for _, branch := range slices.SortedFunc(maps.Keys(reached), farthestFirst) {
			for _, closed := range n.steps[branch] {
				if len(n.steps[branch]) < 2 {
					continue
				}
				without := n.distances(n.start(), func(s step) bool { return s != closed })
				for instr := range reached {
					if _, ok := without[instr]; !ok {
						want[instr] = append(want[instr], closed.edge)
					}
				}
			}
		}
		for _, instr := range n.instrs {
			got := f.Guards(instr)
			if !slices.EqualFunc(got, want[instr], func(a gossa.Edge, b edge) bool { return plain(a) == b }) {
				return fmt.Errorf("Guards(%v) = %v, want %v", instr, got, want[instr])
			}
		}
		return nil
	})
}

func TestSolutionsAreLeast(t *testing.T) {
	eachRandom(t, func(r *rand.Rand, f *gossa.Func, n *naive) error {
		gen, kill := map[ssa.Instruction]uint64{}, map[ssa.Instruction]uint64{}
		for _, instr := range n.instrs {
			gen[instr], kill[instr] = 1<<r.IntN(16), 1<<r.IntN(16)
		}
		along := func(e edge, fact uint64) (uint64, bool) {
			if e.outcome {
				return fact | 1<<(16+e.from.Index%32), e.from.Index%4 != 3 || fact&1 != 0
			}
			return fact, true
		}
		p := gossa.Problem[uint64]{
			Lattice: flow.Lattice[uint64]{
				Join:  func(a, b uint64) uint64 { return a | b },
				Equal: func(a, b uint64) bool { return a == b },
			},
			Start: 1 << 63,
			Instr: func(instr ssa.Instruction, fact uint64) uint64 { return fact&^kill[instr] | gen[instr] },
			Edge:  func(e gossa.Edge, fact uint64) (uint64, bool) { return along(plain(e), fact) },
		}
		before, after := map[ssa.Instruction]uint64{n.instrs[0]: p.Start}, map[ssa.Instruction]uint64{}
		for instr := range n.reached() {
			after[instr] = 0
			if n.isExit(instr) {
				after[instr] = p.Start
			}
		}
		for changed := true; changed; {
			oldBefore, oldAfter := maps.Clone(before), maps.Clone(after)
			for _, instr := range n.instrs {
				for _, s := range n.steps[instr] {
					if _, runs := before[instr]; runs {
						if fact, ok := along(s.edge, p.Instr(instr, before[instr])); ok {
							before[s.to] |= fact
						}
					}
					if _, runs := after[instr]; runs {
						if fact, ok := along(s.edge, p.Instr(s.to, after[s.to])); ok {
							after[instr] |= fact
						}
					}
				}
			}
			changed = !maps.Equal(before, oldBefore) || !maps.Equal(after, oldAfter)
		}
		forward, backward := gossa.Forward(f, p), gossa.Backward(f, p)
		for _, instr := range n.instrs {
			want, runs := before[instr]
			if forward.Reached(instr) != runs || forward.Before(instr) != want ||
				runs && forward.After(instr) != p.Instr(instr, want) {
				return fmt.Errorf("forward, before %v: got %x, want %x", instr, forward.Before(instr), want)
			}
			want, runs = after[instr]
			if backward.Reached(instr) != runs || backward.After(instr) != want ||
				runs && backward.Before(instr) != p.Instr(instr, want) {
				return fmt.Errorf("backward, after %v: got %x, want %x", instr, backward.After(instr), want)
			}
		}
		return nil
	})
}

// isLive searches for a use of v from at, which is the first of its block or no phi.
func (n *naive) isLive(v ssa.Value, at ssa.Instruction, seen map[ssa.Instruction]bool) bool {
	if seen[at] {
		return false
	}
	seen[at] = true
	_, isPhi := at.(*ssa.Phi)
	if !isPhi && slices.ContainsFunc(at.Operands(nil), func(operand *ssa.Value) bool { return *operand == v }) {
		return true
	}
	return at.(ssa.Node) != v.(ssa.Node) && slices.ContainsFunc(n.steps[at], func(s step) bool {
		return s.edge.to != nil && slices.ContainsFunc(s.edge.to.Instrs, func(instr ssa.Instruction) bool {
			phi, ok := instr.(*ssa.Phi)
			return ok && phi.Edges[slices.Index(s.edge.to.Preds, s.edge.from)] == v
		}) || n.isLive(v, s.to, seen)
	})
}

func TestLivenessFindsEachUse(t *testing.T) {
	eachRandom(t, func(r *rand.Rand, f *gossa.Func, n *naive) error {
		values := []ssa.Value{n.fn.Params[0], n.fn.Params[2]}
		for _, instr := range n.instrs {
			if v, ok := instr.(ssa.Value); ok && r.IntN(4) == 0 {
				values = append(values, v)
			}
		}
		sets, reached := idomssa.FindLiveSets(f.DomTree(), f.Code()), n.reached()
		for _, v := range values {
			for _, at := range n.instrs {
				from, b := at, at.Block()
				if _, isPhi := at.(*ssa.Phi); isPhi {
					from = b.Instrs[0]
				}
				_, runs := reached[at]
				want := runs && n.isLive(v, from, map[ssa.Instruction]bool{})
				if f.IsLive(v, at) != want {
					return fmt.Errorf("IsLive(%s, %v in %v) is not %v", v.Name(), at, b, want)
				}
				if at == b.Instrs[0] && b.Index > 0 && slices.Contains(sets.In(f.ID(b)), v.(ssa.Node)) != want {
					return fmt.Errorf("that %s is live into %v should be %v", v.Name(), b, want)
				}
			}
		}
		return nil
	})
}

// A random walk notes which value each variable holds. Every operand must be found in its own.
func TestDestructKeepsEachOperand(t *testing.T) {
	eachRandom(t, func(r *rand.Rand, f *gossa.Func, n *naive) error {
		plan := idomssa.Destruct(f.LoopForest(), f.Code())
		stamps, held, clock := map[ssa.Node]int{}, map[idomssa.Var]int{}, 0 // each run of a definition has a stamp
		b := f.CFG().Entry()
		for range 200 {
			for _, instr := range f.Code().AppendInstrs(nil, b) {
				if f.Code().IsPhi(instr) {
					continue
				}
				for _, operand := range f.Code().AppendOperands(nil, instr) {
					if v := plan.Var(operand); v != idomssa.NoVar && held[v] != stamps[operand] {
						return fmt.Errorf("%v does not find %v", instr, operand)
					}
				}
				clock++
				stamps[instr], held[plan.Var(instr)] = clock, clock
			}
			if len(f.CFG().Succs(b)) == 0 {
				break
			}
			a := cfg.Arc{From: b, Index: r.IntN(len(f.CFG().Succs(b)))}
			for _, c := range plan.Copies(a) {
				held[c.To] = held[c.From]
				if c.From == idomssa.NoVar {
					held[c.To] = 0 // the stamp of every constant
				}
			}
			old, to := maps.Clone(stamps), f.Edge(a).To
			for _, instr := range to.Instrs {
				if phi, ok := instr.(*ssa.Phi); ok {
					stamps[phi] = old[phi.Edges[slices.Index(to.Preds, f.Block(b))].(ssa.Node)]
				}
			}
			b = f.ID(to)
		}
		return nil
	})
}

func TestEdgesOutliveEdits(t *testing.T) {
	fn := withBody(`x := 1; if c { x = 2; a() }; print(x)`)
	f, entry := gossa.New(fn, nil), fn.Blocks[0]
	then, done := entry.Succs[0], entry.Succs[1]
	operands := func() string { return fmt.Sprint(f.Code().AppendOperands(nil, done.Instrs[0].(*ssa.Phi))) }
	ifTrue, ifFalse := cfg.Arc{From: f.ID(entry)}, cfg.Arc{From: f.ID(entry), Index: 1}
	if got := f.Edge(ifFalse).Input(done.Instrs[0].(*ssa.Phi)).String(); got != "1:int" {
		t.Errorf("the input of the false edge is %s", got)
	}
	f.CFG().SplitArc(ifFalse)
	if got := fmt.Sprint(f.Edge(ifFalse), operands()); got != "c: false[1:int 2:int]" {
		t.Errorf("after a split: %s", got)
	}
	f.RedirectEdge(entry, then, done)
	if f.Edge(ifTrue).Cond != nil || f.Edge(ifFalse).Cond != nil {
		t.Error("two edges to one block should have no outcome")
	}
}
