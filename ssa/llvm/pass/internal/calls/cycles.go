package calls

import (
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// In a cycle of calls, some function has its turn before one that it calls. It then leaves a
// hope: the attributes that it has if those others have them too. Its callers take that over, and
// the last function of the cycle finds that it waits only for itself. That proves its attributes,
// since the first throw or access in a run would have to stand in one of the bodies.

// throughCycles has the attributes that such a proof gives. It cannot show that a function returns.
const throughCycles = llvm.NoUnwind | llvm.NoRead | llvm.NoWrite

// maxAwaited keeps each function of a large cycle from listing all the others.
const maxAwaited = 16

type hope struct {
	attrs   llvm.Attrs
	awaited []*llvm.Symbol
	edits   int // of the function then; after another edit the hope is void
}

func (facts *Facts) hopeOf(f *llvm.Func) *hope {
	if h, ok := facts.hopes.Load(f); ok && h.(*hope).edits == f.Edits() {
		return h.(*hope)
	}
	return nil
}

// add takes in a call, which is known to keep some attributes.
func (h *hope) add(facts *Facts, call *llvm.Value, kept llvm.Attrs) {
	if h.attrs&^kept == 0 {
		return
	}
	var more llvm.Attrs
	if isCallOfDefinition(call) && !call.HasBundles() && !call.Attrs().Has(llvm.ReturnsTwice) {
		if callee := call.FinishedCallee(); callee == nil {
			more = throughCycles
			h.await(call.Func(), call.Callee().Symbol())
		} else if theirs := facts.hopeOf(callee); theirs != nil {
			more = theirs.attrs
			h.await(call.Func(), theirs.awaited...)
		}
	}
	h.attrs &= kept | more&^byValueReads(call)
}

func (h *hope) await(f *llvm.Func, others ...*llvm.Symbol) {
	for _, s := range others {
		if s != f.Symbol() && !slices.Contains(h.awaited, s) {
			h.awaited = append(h.awaited, s)
		}
	}
	if len(h.awaited) > maxAwaited {
		h.attrs = 0
	}
}

// SettleCycles gives the other functions of each cycle their attributes, once all have had their turns.
func SettleCycles(c *work.Context) {
	facts := c.Shared.(*Facts)
	hopes, waiters := map[*llvm.Symbol]*hope{}, map[*llvm.Symbol][]*hope{}
	owners := map[*hope]*llvm.Symbol{}
	var changed []*llvm.Symbol
	facts.hopes.Range(func(key, _ any) bool {
		f := key.(*llvm.Func)
		if h := facts.hopeOf(f); h != nil && !f.Symbol().Removed() {
			hopes[f.Symbol()], owners[h] = h, f.Symbol()
			for _, s := range h.awaited {
				waiters[s], changed = append(waiters[s], h), append(changed, s)
			}
		}
		return true
	})
	facts.hopes.Clear()
	// The greatest solution is the same in any order.
	for len(changed) > 0 {
		s := slice.Pop(&changed)
		has := s.Attrs()
		if h := hopes[s]; h != nil {
			has |= h.attrs
		}
		for _, h := range waiters[s] {
			if h.attrs&^has != 0 {
				h.attrs &= has
				changed = append(changed, owners[h])
			}
		}
	}
	for s, h := range hopes {
		addFuncAttrs(c, s, h.attrs)
	}
}
