package loops

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A Counted is an innermost loop that only the test at its bottom leaves, and whose every instruction goes on to the next.
// So once it is entered, a block that dominates its latch runs just as often as the trip count says.
type Counted struct {
	*work.Context
	*analysis.Values
	analysis.TripCount
	Loop     *loop.Loop
	Blocks   []*llvm.Block // dominators first
	Accesses []*llvm.Value // the instructions that may touch memory, in that order
	aliases  *memory.Aliases
	isScoped bool // it declares an alias scope
}

// maxAccesses bounds the pairs that a pass compares in one loop.
const maxAccesses = 64

// NewCounted returns the loop as a Counted, or why it is none.
func NewCounted(c *work.Context, l *loop.Loop) (k *Counted, why string) {
	if !l.Exists() || len(l.Children()) > 0 {
		return nil, "it holds another loop"
	}
	k = &Counted{Context: c, Values: analysis.Of(c.F), Loop: l, Blocks: blocksInOrder(c, l)}
	for _, b := range k.Blocks {
		for v := b.First(); v != nil; v = v.Next() {
			if analysis.MayNotContinue(v) || v.Op() == llvm.Alloca {
				return nil, "it has a call or a volatile access"
			}
			if v.Op() == llvm.Load || memory.IsDef(v) {
				k.Accesses = append(k.Accesses, v)
			}
		}
	}
	if len(k.Accesses) > maxAccesses {
		return nil, "it has too many accesses of memory"
	}
	if exits := l.ExitEdges(); len(exits) != 1 || !slices.Equal(l.Latches(), []cfg.Block{exits[0].From}) {
		return nil, "it can be left from the middle"
	}
	count, ok := k.Values.TripCount(l)
	if !ok {
		return nil, "the number of its iterations is not known when it starts"
	}
	k.TripCount = count
	k.isScoped = slices.ContainsFunc(k.Accesses, isScopeDecl)
	return k, ""
}

func blocksInOrder(c *work.Context, l *loop.Loop) []*llvm.Block {
	ids := l.Blocks()
	slices.SortFunc(ids, c.F.Dom().Compare)
	return c.BlocksOf(ids)
}

// AlwaysRuns reports whether each iteration runs v.
func (k *Counted) AlwaysRuns(v *llvm.Value) bool { return v.Block().Dominates(k.Exiting) }

// A Stream is a plain load or store whose address moves by a constant number of bytes in each iteration.
type Stream struct {
	analysis.Recurrence
	Stride, Size int64
}

// StreamOf returns the stream of an access, if it is one.
func (k *Counted) StreamOf(v *llvm.Value) (s Stream, ok bool) {
	if v.Op() != llvm.Load && v.Op() != llvm.Store || !memory.IsPlainAccess(v) {
		return s, false
	}
	if s.Recurrence, ok = k.Recurrence(k.Loop, v.Operand(v.NumOperands()-1)); ok {
		s.Stride, ok = s.Step.Constant()
	}
	s.Size = memory.Accessed(v).Size
	return s, ok && s.Size > 0
}

// Lowest returns the lowest address of a stream.
func (k *Counted) Lowest(s Stream) analysis.Sum {
	if s.Stride < 0 {
		return s.At(k.Backedges)
	}
	return s.Start
}

// Ever returns all that an access touches, in any iteration.
func (k *Counted) Ever(v *llvm.Value) memory.Location {
	l := memory.Accessed(v)
	if k.isScoped { // its scopes hold within one iteration only
		l = memory.At(k.F, v.Operand(v.NumOperands()-1), l.Size)
	}
	l.Size = memory.UnknownSize
	return l
}

// Aliases returns the alias analysis.
func (k *Counted) Aliases() *memory.Aliases {
	if k.aliases == nil {
		k.aliases = memory.NewAliases(k.F)
	}
	return k.aliases
}

// IsUndisturbed reports whether the loop writes nothing that an access ever touches, but by the given instructions.
// With evenByReads, it must read none of that either.
func (k *Counted) IsUndisturbed(access *llvm.Value, evenByReads bool, but ...*llvm.Value) bool {
	l := k.Ever(access)
	return !slices.ContainsFunc(k.Accesses, func(v *llvm.Value) bool {
		isOther := v.Block() != nil && !slices.Contains(but, v)
		return isOther && (k.Aliases().MayWrite(v, l) || evenByReads && k.Aliases().MayRead(v, l))
	})
}

// Preheader returns the block before the loop, which it makes if it must, or nil if there can be none.
func (k *Counted) Preheader() *llvm.Block { return preheaderOf(k.Context, k.Loop) }
