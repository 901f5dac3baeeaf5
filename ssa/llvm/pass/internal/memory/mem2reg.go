package memory

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// Mem2Reg turns the entry block's allocas that are only loaded and stored, whole,
// into SSA values. Promoting a slot that held the address of another may free
// that one too, so it goes on for more rounds.
func Mem2Reg(c *work.Context) {
	p := work.Scratch[promoter](c)
	p.Context = c
	p.candidates = p.candidates[:0]
	for v := range c.F.Entry().Instrs() {
		if v.Op() == llvm.Alloca {
			p.candidates = append(p.candidates, v)
		}
	}
	for round := 0; round < maxRounds && p.findSlots(); round++ {
		p.phis = p.phis[:0]
		if entry := c.F.Entry(); c.F.NumBlocks() == 1 { // as most functions of C++ are; it needs no tree
			p.straight = straightScope{p, slice.Zeroed(p.straight.values, len(p.slots))}
			p.rename(entry, true, &p.straight)
		} else {
			p.builder.Build(c.F.Dom(), len(p.slots), p)
			p.describePhis()
		}
		for _, s := range p.slots {
			for _, declare := range p.declares[s.firstDeclare:s.endDeclare] {
				declare.instr.Erase()
			}
			s.alloca.Erase()
			c.Count(work.SlotPromoted)
		}
		c.FoldPhis(p.phis, nil)
	}
}

// maxRounds is the longest chain of slots that point to slots which one run
// promotes. Each round reads the whole function.
const maxRounds = 16

// A promoter shows a function to package ssa, with the slots as its variables.
type promoter struct {
	*work.Context
	builder     ssa.Builder[*llvm.Value]
	straight    straightScope
	candidates  []*llvm.Value
	slots       []slot
	slotOf      []int32 // by value ID: 1 + the index in slots
	declares    []declaration
	phis        []*llvm.Value
	undescribed []variablePhi
	markers     []*llvm.Value // of the slot under inspection, users before what they use
}

// A declaration ties a slot to a variable of the source.
type declaration struct {
	instr *llvm.Value
	model *llvm.Value // a dbg_value that shows a value, and is quicker to copy than to make
}

type slot struct {
	alloca                   *llvm.Value
	firstDeclare, endDeclare int // in promoter.declares
}

func (p *promoter) findSlots() bool {
	p.slots, p.declares = p.slots[:0], p.declares[:0]
	for _, v := range p.candidates {
		if v.Block() == nil {
			continue
		}
		first := len(p.declares)
		if !p.inspect(v) {
			p.declares = p.declares[:first]
			continue
		}
		for _, marker := range p.markers {
			marker.Erase()
		}
		p.slots = append(p.slots, slot{v, first, len(p.declares)})
	}
	if len(p.slots) == 0 {
		return false
	}
	p.slotOf = slice.Zeroed(p.slotOf, p.F.NumValues())
	for i, s := range p.slots {
		p.slotOf[s.alloca.ID()] = int32(i + 1)
	}
	return true
}

// inspect reports whether alloca can be promoted, and collects its debug
// declarations and lifetime markers.
func (p *promoter) inspect(alloca *llvm.Value) bool {
	if alloca.Flags() != 0 || !effects.PhiCanHold(alloca.ElemType()) || alloca.NumOperands() > 0 && !alloca.Operand(0).IsInt(1) {
		return false
	}
	p.markers = p.markers[:0]
	for user, i := range alloca.Uses() {
		switch op := user.Op(); {
		case op == llvm.Load && effects.IsPlainAccess(user) && user.Type() == alloca.ElemType():
		case op == llvm.Store && effects.IsPlainAccess(user) && i == 1 && user.Operand(0).Type() == alloca.ElemType():
		case op == llvm.DbgDeclare && user.NumOperands() == 1:
			p.declares = append(p.declares, declaration{instr: user})
		case op.IsDebug(): // the address becomes poison: the variable is optimised out
		case effects.IsLifetimeMarker(user) && !user.HasBundles(), p.onlyMarks(user):
			p.markers = append(p.markers, user)
		default:
			return false
		}
	}
	return true
}

// onlyMarks reports whether v merely recasts an address for lifetime markers,
// as typed pointers require, and collects those.
func (p *promoter) onlyMarks(v *llvm.Value) bool {
	if op := v.Op(); op != llvm.BitCast && op != llvm.AddrSpaceCast && op != llvm.GetElementPtr {
		return false
	}
	for user := range v.Uses() {
		if effects.IsLifetimeMarker(user) && !user.HasBundles() {
			p.markers = append(p.markers, user)
		} else if !user.Op().IsDebug() {
			return false
		}
	}
	return true
}

// accessed returns the variable that v loads or stores, if it is one.
func (p *promoter) accessed(v *llvm.Value) (variable ssa.Var, ok bool) {
	var address *llvm.Value
	switch v.Op() {
	case llvm.Load:
		address = v.Operand(0)
	case llvm.Store:
		address = v.Operand(1)
	default:
		return 0, false
	}
	if address.Op() != llvm.Alloca {
		return 0, false
	}
	variable = ssa.Var(p.slotOf[address.ID()] - 1)
	return variable, variable >= 0
}

func (p *promoter) AppendAccesses(dst []ssa.Access, b cfg.Block) []ssa.Access {
	for v := p.F.Block(b).First(); v != nil; v = v.Next() {
		if variable, ok := p.accessed(v); ok {
			dst = append(dst, ssa.Access{Var: variable, Write: v.Op() == llvm.Store})
		}
	}
	return dst
}

func (p *promoter) Rename(b cfg.Block, scope *ssa.Scope[*llvm.Value]) {
	p.rename(p.F.Block(b), p.F.Dom().Reachable(b), scope)
}

// A variableScope knows the current value of each variable.
type variableScope interface {
	Get(ssa.Var) *llvm.Value
	Set(ssa.Var, *llvm.Value)
}

// A straightScope is the scope of a function without branches.
type straightScope struct {
	promoter *promoter
	values   []*llvm.Value
}

func (s *straightScope) Set(variable ssa.Var, v *llvm.Value) { s.values[variable] = v }

func (s *straightScope) Get(variable ssa.Var) *llvm.Value {
	if v := s.values[variable]; v != nil {
		return v
	}
	return s.promoter.Undefined(variable)
}

// rename ignores the stores of dead code, where one may precede the load of its value.
func (p *promoter) rename(b *llvm.Block, reachable bool, scope variableScope) {
	for v := range b.Instrs() {
		variable, ok := p.accessed(v)
		switch {
		case !ok:
			continue
		case v.Op() == llvm.Load:
			v.ReplaceAllUses(scope.Get(variable))
		case reachable:
			scope.Set(variable, v.Operand(0))
			p.describe(variable, v.Operand(0), v)
		}
		v.Erase()
	}
}

func (p *promoter) NewPhi(b cfg.Block, variable ssa.Var) *llvm.Value {
	block := p.F.Block(b)
	phi := block.NewPhi(p.slots[variable].alloca.ElemType())
	p.phis = append(p.phis, phi)
	p.Count(work.PhiPlaced)
	if s := p.slots[variable]; s.firstDeclare < s.endDeclare {
		p.undescribed = append(p.undescribed, variablePhi{variable, phi})
	}
	return phi
}

type variablePhi struct {
	variable ssa.Var
	phi      *llvm.Value
}

// describePhis waits until all phis are placed, so that each block's are passed over only once.
func (p *promoter) describePhis() {
	slices.SortStableFunc(p.undescribed, func(a, b variablePhi) int { return int(a.phi.Block().ID() - b.phi.Block().ID()) })
	var block *llvm.Block
	var at *llvm.Value
	for _, u := range slices.Backward(p.undescribed) {
		if u.phi.Block() != block {
			block, at = u.phi.Block(), u.phi.Block().InsertionPoint()
		}
		if at != nil {
			p.describe(u.variable, u.phi, at)
		}
	}
	p.undescribed = p.undescribed[:0]
}

func (p *promoter) Undefined(variable ssa.Var) *llvm.Value {
	return p.F.Undef(p.slots[variable].alloca.ElemType())
}

// describe tells debuggers that the variable has the given value from at on.
func (p *promoter) describe(variable ssa.Var, value, at *llvm.Value) {
	s := p.slots[variable]
	for i := s.firstDeclare; i < s.endDeclare; i++ {
		if d := &p.declares[i]; d.model != nil {
			llvm.Before(at).Clone(d.model).SetOperand(0, value)
		} else if made := llvm.Before(at).DbgValue(d.instr, value); made.Operand(0).Op() != llvm.Poison {
			d.model = made
		}
	}
}
