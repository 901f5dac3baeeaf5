package memory

import (
	"fmt"
	"iter"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/ssa"
	"github.com/idom-go/idom/ssa/llvm"
)

// A State is a version of all memory: the one that a definition leaves, the one
// that a phi makes at the start of a block or, if both are nil, that at the entry.
type State struct {
	Def *llvm.Value
	Phi *llvm.Block
}

// IsDef reports whether an instruction defines a state. That depends only on its
// kind, and so every call does: [Aliases] says whether it really writes.
func IsDef(v *llvm.Value) bool {
	switch op := v.Op(); op {
	case llvm.Load:
		return !IsPlainAccess(v)
	case llvm.Store, llvm.Fence, llvm.CmpXchg, llvm.AtomicRMW, llvm.VAArg, llvm.Resume,
		llvm.CatchSwitch, llvm.CatchPad, llvm.CleanupPad, llvm.CatchRet, llvm.CleanupRet:
		return true
	default:
		return op.IsCall()
	}
}

// SSA is the live Memory SSA of a function.
type SSA struct {
	f       *llvm.Func
	order   *defOrder
	blocks  *ssa.Live     // of one variable, which each block with a definition defines; nil until it is needed
	changed []*llvm.Value // instructions that have come, moved or gone since the last query
	paused  bool
	stop    func()

	aliases      *Aliases
	aliasesEdits int
	walk         walk
}

const allMemory ssa.Var = 0

// Of returns the Memory SSA of f. It is built on the first call and is always current,
// until [llvm.Func.DropAnalyses] closes it.
func Of(f *llvm.Func) *SSA { return llvm.AnalysisOf(f, build) }

func build(f *llvm.Func) *SSA {
	s := &SSA{f: f, order: spareOrders.Get().(*defOrder)}
	s.resume()
	s.stop = f.Follow(func(e llvm.Event) {
		// A change of volatile comes as Moved too.
		if s.paused || e.Kind == llvm.OperandChanged || e.Kind == llvm.FlagsChanged {
			return
		}
		if s.order.has(e.Instr) || e.Instr.Op() == llvm.Load || IsDef(e.Instr) { // a new load may yet be made volatile
			s.changed = append(s.changed, e.Instr)
		}
	})
	return s
}

// resume works everything out from the function as it is.
func (s *SSA) resume() {
	s.changed, s.paused = s.changed[:0], false
	s.order.reset(s.f)
	for b := range s.f.Blocks() {
		for v := b.First(); v != nil; v = v.Next() {
			if IsDef(v) {
				s.order.insert(v)
			}
		}
	}
}

// live places the phis on first need. Most small functions never ask beyond their entry block.
func (s *SSA) live() *ssa.Live {
	if s.blocks == nil {
		var defining []cfg.Block
		for b := range s.f.Blocks() {
			if s.order.root(b.ID()) != 0 {
				defining = append(defining, b.ID())
			}
		}
		s.blocks = ssa.NewLive(s.f.Dom())
		s.blocks.AddVar(defining...)
	}
	return s.blocks
}

// Pause spares the edits that follow the work of keeping the phis current, which
// for one edge may be as much as for all. The next query works everything out afresh.
func (s *SSA) Pause() {
	s.paused = true
	if s.blocks != nil {
		s.blocks.Close()
		s.blocks = nil
	}
}

// Close is for [llvm.Func.DropAnalyses]. Call that instead, or [Of] will go on returning s.
func (s *SSA) Close() {
	s.stop()
	s.Pause()
	if s.order != nil {
		spareOrders.Put(s.order)
		s.order = nil
	}
}

// catchUp files the instructions that have changed.
func (s *SSA) catchUp() {
	if s.paused || len(s.changed) > 0 {
		s.refile()
	}
}

// refile takes the changed instructions all out first, since only those that have stayed in place can be compared.
func (s *SSA) refile() {
	if s.paused {
		s.resume()
	}
	var touched []cfg.Block
	for _, v := range s.changed {
		if !s.order.has(v) {
			continue
		}
		if from := s.order.remove(v); s.blocks != nil {
			touched = append(touched, s.f.Graph().Heir(from))
		}
	}
	for _, v := range s.changed {
		if v.Block() == nil || !IsDef(v) || s.order.has(v) {
			continue
		}
		s.order.insert(v)
		if s.blocks != nil {
			s.blocks.AddDef(allMemory, v.Block().ID())
		}
	}
	for _, b := range touched {
		if b != cfg.None && s.order.root(b) == 0 {
			s.blocks.RemoveDef(allMemory, b)
		}
	}
	s.changed = s.changed[:0]
}

// HasPhi reports whether different states meet at the start of b.
func (s *SSA) HasPhi(b *llvm.Block) bool {
	s.catchUp()
	return s.live().HasPhi(allMemory, b.ID())
}

// AtStart returns the state at the start of b. In a block that cannot be reached it is that of the entry.
func (s *SSA) AtStart(b *llvm.Block) State {
	s.catchUp()
	if b == s.f.Entry() && b.NumPreds() == 0 {
		return State{}
	}
	switch from, isPhi := s.live().Reaching(allMemory, b.ID()); {
	case isPhi:
		return State{Phi: s.f.Block(from)}
	case from == cfg.None:
		return State{}
	default:
		return s.AtEnd(s.f.Block(from))
	}
}

// AtEnd returns the state at the end of b, which is the input from b of a successor's phi.
func (s *SSA) AtEnd(b *llvm.Block) State {
	s.catchUp()
	if last := s.order.last(s.order.root(b.ID())); last != nil {
		return State{Def: last}
	}
	return s.AtStart(b)
}

// Before returns the state that an instruction sees.
func (s *SSA) Before(v *llvm.Value) State {
	s.catchUp()
	if def := s.order.before(v); def != nil {
		return State{Def: def}
	}
	return s.AtStart(v.Block())
}

// Defs yields the definitions of b in order. The loop must not edit the function.
func (s *SSA) Defs(b *llvm.Block) iter.Seq[*llvm.Value] {
	return func(yield func(*llvm.Value) bool) {
		s.catchUp()
		s.order.each(s.order.root(b.ID()), yield)
	}
}

// Verify compares s with the definition of Memory SSA, worked out afresh. [llvm.Func.Verify] calls it.
func (s *SSA) Verify() error {
	tree := s.f.Dom()
	var defining []cfg.Block
	for v := range s.f.Instrs() {
		if IsDef(v) {
			defining = append(defining, v.Block().ID())
		}
	}
	joins, atEnd := df.Iterated(tree, defining...), make([]State, s.f.NumBlocks())
	for id := range tree.Preorder(s.f.Entry().ID()) {
		b, state := s.f.Block(id), State{}
		if _, isJoin := slices.BinarySearch(joins, id); isJoin {
			state.Phi = b
		} else if b != s.f.Entry() {
			state = atEnd[tree.Idom(id)]
		}
		for v := range b.Instrs() {
			if s.Before(v) != state {
				return fmt.Errorf("the live Memory SSA is wrong before '%s'", v.Text())
			}
			if IsDef(v) {
				state = State{Def: v}
			}
		}
		if s.AtEnd(b) != state {
			return fmt.Errorf("the live Memory SSA is wrong at the end of %s", b)
		}
		atEnd[id] = state
	}
	return nil
}
