package vector

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// maxInstrs and maxBlocks bound the work on one loop.
const maxInstrs, maxBlocks = 1000, 32

// checkInstrs refuses what has no vector form. All that it lets pass, but for loads and stores, may run
// in a lane whose iteration would not have run it.
func (p *plan) checkInstrs() (why string) {
	size := 0
	for _, b := range p.Blocks {
		for v := b.First(); v != nil; v = v.Next() {
			if leavesNoCode(v) {
				continue
			}
			if size++; size > maxInstrs || len(p.Blocks) > maxBlocks {
				return "it is too large"
			}
			if why := checkInstr(v); why != "" {
				return why
			}
		}
		if b.AddressTaken() {
			return "the address of one of its blocks is taken"
		}
	}
	return ""
}

func leavesNoCode(v *llvm.Value) bool {
	return v.Op().IsDebug() || v.Op() == llvm.Call && (v.Intrinsic() == intrinsic.ScopeDecl || v.Intrinsic() == intrinsic.Assume)
}

func checkInstr(v *llvm.Value) (why string) {
	for _, operand := range v.Operands() {
		if operand.CanTrap() {
			return "it has a constant that may trap"
		}
	}
	switch op := v.Op(); {
	case op == llvm.Br, op == llvm.Phi, op == llvm.Load, op == llvm.Store:
	case op == llvm.Switch:
		return "it has a switch"
	case op == llvm.Call && (intrinsicCosts[v.Intrinsic()] == nil || v.HasBundles() || v.Flags()&llvm.UnknownFlag != 0):
		return "it has a call that has no vector form"
	case op == llvm.Call:
	case !analysis.IsPure(v):
		return "it has an instruction that has no vector form"
	case !analysis.IsSpeculatable(v):
		return "it divides integers by a variable"
	}
	return ""
}

// isLaneType reports whether vectors of t are of use. Each but i1 fills its bytes, in an array as in a vector.
func (p *plan) isLaneType(t *llvm.Type) bool {
	switch t.Kind() {
	case llvm.IntKind:
		return slices.Contains([]int{1, 8, 16, 32, 64}, t.Bits())
	case llvm.PointerKind:
		width := p.Module.Layout().Bits(t)
		return t.AddrSpace() == 0 && (width == 32 || width == 64) && p.Module.Layout().IsIntegral(t)
	}
	return t == llvm.FloatType() || t == llvm.DoubleType()
}

// sortPhis finds the reductions. Any other phi of the header must prove to be a counter, or to hold a value
// of the iteration before.
func (p *plan) sortPhis() (why string) {
	p.orderBlocks()
	for phi := range p.Blocks[0].Phis() {
		if _, isCounter := p.Recurrence(p.Loop, phi); isCounter {
			continue
		}
		r, why := p.reductionOf(phi)
		if why != "" {
			return why
		}
		if r != nil {
			p.reductions = append(p.reductions, r)
		}
	}
	for _, b := range p.Blocks {
		for v := b.First(); v != nil; v = v.Next() {
			isTotal := slices.ContainsFunc(p.reductions, func(r *reduction) bool { return r.next == v })
			p.keepsLast = p.keepsLast || !isTotal && p.isUsedAfter(v)
		}
	}
	return ""
}

func (p *plan) isUsedAfter(v *llvm.Value) bool {
	for user := range v.Uses() {
		if !user.Op().IsDebug() && analysis.IsInvariant(p.Loop, user) {
			return true
		}
	}
	return false
}

// orderBlocks puts each block after all that lead to it within an iteration.
func (p *plan) orderBlocks() {
	header, entered := p.Blocks[0], map[*llvm.Block]int{}
	p.Blocks = []*llvm.Block{header}
	for i := 0; i < len(p.Blocks) && p.Blocks[i] != p.Exiting; i++ {
		for _, succ := range p.Blocks[i].Succs() {
			if entered[succ]++; entered[succ] == succ.NumPreds() {
				p.Blocks = append(p.Blocks, succ)
			}
		}
	}
}

// isOnEveryPath reports whether each iteration passes some block that is accepted.
func (p *plan) isOnEveryPath(accept func(*llvm.Block) bool) bool {
	mayAvoid := map[*llvm.Block]bool{p.Blocks[0]: true} // up to its start
	for _, b := range p.Blocks {
		switch {
		case !mayAvoid[b] || accept(b):
		case b == p.Exiting:
			return false
		default:
			for _, succ := range b.Succs() {
				mayAvoid[succ] = true
			}
		}
	}
	return true
}
