package llvm

import (
	"math"
	"slices"
	"sync"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// IsPromotable reports whether v is an alloca of the entry block that is only
// loaded and stored, whole, apart from lifetime markers and debug info.
func (v *Value) IsPromotable() bool {
	if v.op != Alloca || v.block != v.fn.first || v.flags != 0 || v.operands > 0 && !v.Operand(0).IsInt(1) {
		return false
	}
	if v.elem.kind == TokenKind || v.elem.kind == TargetKind { // no phi may hold it
		return false
	}
	for u := v.firstUse; u != nil; u = u.next {
		user := u.user
		plain := user.flags&(Volatile|Atomic|UnknownFlag) == 0
		switch {
		case user.op == Load && plain && user.typ == v.elem:
		case user.op == Store && plain && u.index == 1 && user.Operand(0).typ == v.elem:
		case user.isPlainMarker(), user.onlyMarks():
		default:
			return false
		}
	}
	return true
}

func (v *Value) isPlainMarker() bool {
	return v.op == Call && intrinsic.IsLifetimeMarker(v.Intrinsic()) && !v.HasBundles()
}

// onlyMarks reports whether v merely recasts an address for lifetime markers, as typed pointers require.
func (v *Value) onlyMarks() bool {
	if v.op != BitCast && v.op != AddrSpaceCast && v.op != GetElementPtr {
		return false
	}
	for u := v.firstUse; u != nil; u = u.next {
		if !u.user.isPlainMarker() {
			return false
		}
	}
	return true
}

// Promote replaces promotable allocas by SSA values, with a phi wherever two
// stores meet on the way to a load. Their lifetime markers go, and a dbg_declare
// becomes a dbg_value at each store and phi. It appends the new phis to dst.
func (f *Func) Promote(dst []*Value, allocas ...*Value) (phis []*Value) {
	return f.promote(dst, allocas, nil)
}

// PromoteWithin is [Func.Promote] on the terms of [ssa.Builder.BuildWithin]: an
// alloca whose phis the budget cannot pay for stays as it is.
func (f *Func) PromoteWithin(dst []*Value, budget int, allocas ...*Value) (phis []*Value, left int) {
	return f.promoteWithin(dst, allocas, nil, budget)
}

// promote is Promote. names, unless it is nil, has a name for the phis of each alloca.
func (f *Func) promote(dst, allocas []*Value, names []string) (phis []*Value) {
	phis, _ = f.promoteWithin(dst, allocas, names, math.MaxInt)
	return phis
}

func (f *Func) promoteWithin(dst, allocas []*Value, names []string, budget int) (phis []*Value, left int) {
	if len(allocas) == 0 {
		return dst, budget
	}
	defer f.holdEvents()()
	p := promoters.Get().(*promoter)
	p.f, p.phis = f, dst
	p.promoted, p.declares = p.promoted[:0], p.declares[:0]
	p.variableOf, p.names = slice.Zeroed(p.variableOf, f.NumValues()), names
	for _, alloca := range allocas {
		isNew := alloca.fn == f && alloca.IsPromotable() && p.variableOf[alloca.id] == 0
		require(isNew, "Promote: not a promotable alloca of the function, or listed twice")
		p.variableOf[alloca.id] = 1
	}
	for _, alloca := range allocas {
		p.addVariable(alloca)
	}
	if f.first == f.last && f.first.NumSuccs() == 0 { // as most functions of C++ are; it needs no tree
		p.straight = straightScope{p, slice.Zeroed(p.straight.values, len(p.promoted))}
		p.rename(f.first, true, &p.straight)
	} else {
		budget = p.builder.BuildWithin(f.Dom(), len(p.promoted), p, budget, p.leaveInMemory)
		p.describePhis()
	}
	for _, s := range p.promoted {
		if p.variableOf[s.alloca.id] != 0 {
			p.eraseAlloca(s)
		}
	}
	phis, p.phis = p.phis, nil
	promoters.Put(p)
	return phis, budget
}

var promoters = sync.Pool{New: func() any { return new(promoter) }}

// A promoter shows a function to package ssa, with the allocas as its variables.
type promoter struct {
	f           *Func
	builder     ssa.Builder[*Value]
	straight    straightScope
	promoted    []promoted
	variableOf  []int32 // by value ID: 1 + the index in promoted
	declares    []declaration
	phis        []*Value
	undescribed []variablePhi
	names       []string // of the phis, by variable; or nil
}

// A declaration ties an alloca to a variable of the source.
type declaration struct {
	instr *Value
	model *Value // a dbg_value that shows a value, and is quicker to copy than to make
}

// A promoted is an alloca that is a variable.
type promoted struct {
	alloca                   *Value
	firstDeclare, endDeclare int // in promoter.declares
}

// addVariable makes an alloca a variable, and collects its declarations.
func (p *promoter) addVariable(alloca *Value) {
	first := len(p.declares)
	for u := alloca.firstDebugUse; u != nil; u = u.next {
		if u.user.op == DbgDeclare && u.user.operands == 1 {
			p.declares = append(p.declares, declaration{instr: u.user})
		}
	}
	p.promoted = append(p.promoted, promoted{alloca, first, len(p.declares)})
	p.variableOf[alloca.id] = int32(len(p.promoted))
}

func (p *promoter) leaveInMemory(variable ssa.Var) { p.variableOf[p.promoted[variable].alloca.id] = 0 }

// eraseAlloca erases a promoted alloca with its markers and declarations. In other
// debug info the address becomes poison: the variable is optimised out.
func (p *promoter) eraseAlloca(s promoted) {
	for s.alloca.firstUse != nil {
		user := s.alloca.firstUse.user
		for user.firstUse != nil { // it recasts the address
			user.firstUse.user.Erase()
		}
		user.Erase()
	}
	for _, d := range p.declares[s.firstDeclare:s.endDeclare] {
		d.instr.Erase()
	}
	s.alloca.Erase()
}

func (p *promoter) SetPhiInputs(b cfg.Block, phi *Value, inputs []*Value) {
	for i, pred := range p.f.graph.Preds(b) {
		phi.AddIncoming(inputs[i], p.f.Block(pred))
	}
}

// isLoadOrStore lets a loop pass over most instructions without a call.
func isLoadOrStore(v *Value) bool { return v.op == Load || v.op == Store }

// accessed returns the variable that a load or a store accesses, if it is one.
func (p *promoter) accessed(access *Value) (variable ssa.Var, ok bool) {
	address := access.Operand(access.NumOperands() - 1)
	if address.Op() != Alloca {
		return 0, false
	}
	variable = ssa.Var(p.variableOf[address.ID()] - 1)
	return variable, variable >= 0
}

func (p *promoter) AppendAccesses(dst []ssa.Access, b cfg.Block) []ssa.Access {
	for v := p.f.Block(b).First(); v != nil; v = v.Next() {
		if !isLoadOrStore(v) {
			continue
		}
		if variable, ok := p.accessed(v); ok {
			dst = append(dst, ssa.Access{Var: variable, Write: v.Op() == Store})
		}
	}
	return dst
}

func (p *promoter) Rename(b cfg.Block, scope *ssa.Scope[*Value]) {
	p.rename(p.f.Block(b), p.f.Dom().Reachable(b), scope)
}

// A variableScope knows the current value of each variable.
type variableScope interface {
	Get(ssa.Var) *Value
	Set(ssa.Var, *Value)
}

// A straightScope is the scope of a function without branches.
type straightScope struct {
	promoter *promoter
	values   []*Value
}

func (s *straightScope) Set(variable ssa.Var, v *Value) { s.values[variable] = v }

func (s *straightScope) Get(variable ssa.Var) *Value {
	if v := s.values[variable]; v != nil {
		return v
	}
	return s.promoter.Undefined(variable)
}

// rename ignores the stores of dead code, where one may precede the load of its value.
func (p *promoter) rename(b *Block, reachable bool, scope variableScope) {
	var next *Value
	for v := b.First(); v != nil; v = next {
		next = v.Next()
		if !isLoadOrStore(v) {
			continue
		}
		variable, ok := p.accessed(v)
		switch {
		case !ok:
			continue
		case v.Op() == Load:
			v.ReplaceAllUses(scope.Get(variable))
		case reachable:
			scope.Set(variable, v.Operand(0))
			p.describe(variable, v.Operand(0), v)
		}
		v.Erase()
	}
}

func (p *promoter) NewPhi(b cfg.Block, variable ssa.Var) *Value {
	block := p.f.Block(b)
	phi := block.NewPhi(p.promoted[variable].alloca.ElemType())
	if p.names != nil {
		phi.SetName(p.names[variable])
	}
	p.phis = append(p.phis, phi)
	if s := p.promoted[variable]; s.firstDeclare < s.endDeclare {
		p.undescribed = append(p.undescribed, variablePhi{variable, phi})
	}
	return phi
}

type variablePhi struct {
	variable ssa.Var
	phi      *Value
}

// describePhis waits until all phis are placed, so that each block's are passed over only once.
func (p *promoter) describePhis() {
	byBlock := func(a, b variablePhi) int { return int(a.phi.Block().ID() - b.phi.Block().ID()) }
	slices.SortStableFunc(p.undescribed, byBlock)
	var block *Block
	var at *Value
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

func (p *promoter) Undefined(variable ssa.Var) *Value {
	return p.f.Undef(p.promoted[variable].alloca.ElemType())
}

// maxDescribed is the most variables of one alloca that keep their values; the others are
// optimised out. Rust puts n nested variables in one alloca, and stores to it n times.
const maxDescribed = 8

// describe tells debuggers that the variable has the given value from at on.
func (p *promoter) describe(variable ssa.Var, value, at *Value) {
	s := p.promoted[variable]
	for i := s.firstDeclare; i < min(s.endDeclare, s.firstDeclare+maxDescribed); i++ {
		if d := &p.declares[i]; d.model != nil {
			Before(at).Clone(d.model).SetOperand(0, value)
		} else if made := Before(at).DbgValue(d.instr, value); made.Operand(0).Op() != Poison {
			d.model = made
		}
	}
}
