package calls

import (
	"math"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/attr"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// RecursionToLoop turns the calls of itself that a function ends with into jumps to its start.
//
//	                                   top:
//	                                     %n = phi [ %0, %entry ], [ %m, %more ]
//	                                     %acc = phi [ 1, %entry ], [ %r, %more ]
//	more:                              more:
//	  %x = call i32 @f(i32 %m)    ⇒      %r = mul i32 %acc, %n
//	  %r = mul nsw i32 %x, %n            br label %top
//	  ret i32 %r
//	done:                              done:
//	  ret i32 %y                         %s = mul i32 %acc, %y
//	                                     ret i32 %s
//
// The callee cannot reach the frame, so it may as well have that one for its own. What was left to do after the
// call is one associative and commutative operation, so it may come first, without its promises about overflow.
func RecursionToLoop(c *work.Context) {
	t := work.Scratch[tailFinder](c)
	if len(t.find(c, isSelfCall)) == 0 || !mayLoop(c, t.frame) || t.showsFrame(c.F) {
		return
	}
	c.RemoveUnreachable()
	var loop recursion
	canAccumulate := !promisesTailCalls(c.F)
	for _, call := range t.find(c, isSelfCall) {
		site, ok := recursiveSiteAt(call)
		switch {
		case !ok, mayBeInstruction(call):
			continue
		case len(site.steps) == 0:
		case canAccumulate && (loop.operation == nil || loop.operation.Op() == site.steps[0].Op()):
			loop.operation = site.steps[0]
		default:
			continue
		}
		loop.sites = append(loop.sites, site)
	}
	if len(loop.sites) > 0 {
		loop.close(c)
		c.CountMany(work.RecursionRemoved, len(loop.sites))
		c.Start(c.F)
	}
}

// mayLoop reports whether a call of the function is sure to run this body, and only sets its parameters.
func mayLoop(c *work.Context, frame []*llvm.Value) bool {
	sym := c.F.Symbol()
	for i := range c.F.Params() {
		if slices.ContainsFunc(sym.ParamAttrs(i), isPassedSpecially) || !effects.PhiCanHold(c.F.Params()[i].Type()) {
			return false
		}
	}
	for _, address := range frame {
		if _, static := effects.StaticSize(address); !static { // the loop would never give it back
			return false
		}
	}
	if sym.Linkage() == llvm.LinkageAvailableExternally { // a wrapper in a header means the library's function
		return false
	}
	facts := Facts{interposition: effects.ModuleFlag(c.Module, "SemanticInterposition")}
	return !facts.mayBeReplaced(sym) && !c.MustKeepJoins() && !c.F.Attrs().Has(llvm.Instrumented)
}

// showsFrame reports whether a callee may note an address in the frame, and so see that two calls share it.
// A capture does not count, since no call that comes after one is changed.
func (t *tailFinder) showsFrame(f *llvm.Func) bool {
	return !t.trace(f, math.MaxInt, func(user *llvm.Value, i int) bool {
		return user.Op() == llvm.ICmp || usageBy(user, i)&(compared|captured) != compared
	}, t.frame...)
}

// mayBeInstruction is for a math library that defines sqrt as __builtin_sqrt, and counts on the back end.
func mayBeInstruction(call *llvm.Value) bool {
	return call.Block() == call.Func().Entry() && call.Type().Kind() == llvm.FloatKind
}

// isPassedSpecially reports whether an attribute makes a parameter more than a value.
func isPassedSpecially(a llvm.Attribute) bool {
	return !a.IsString && attr.Named(a.Name).ABI && !isAboutRegister(a) && a.Name != "sret"
}

func isAboutRegister(a llvm.Attribute) bool {
	return a.Name == "signext" || a.Name == "zeroext" || a.Name == "inreg"
}

// promisesTailCalls reports whether some call in f may have to stay just before its ret.
func promisesTailCalls(f *llvm.Func) bool {
	if conv := f.Symbol().Properties().CallConv; conv == "tailcc" || conv == "swifttailcc" {
		return true
	}
	for v := range f.Instrs() {
		if v.Op() == llvm.Call && v.Flags()&llvm.MustTail != 0 {
			return true
		}
	}
	return false
}

// A recursiveSite is a call, and the operations that make the function's result of the call's.
type recursiveSite struct {
	call  *llvm.Value
	steps []*llvm.Value
}

// recursiveSiteAt takes a call that tailFinder has found.
func recursiveSiteAt(call *llvm.Value) (site recursiveSite, ok bool) {
	site.call = call
	result, b := call, call.Block()
	for v := call.Next(); v != b.Terminator(); v = v.Next() {
		if v.Op().IsDebug() || !hasOperand(v, result) {
			continue
		}
		isAlike := len(site.steps) == 0 || site.steps[0].Op() == v.Op()
		if identityOf(v) == nil || !isAlike || !effects.HasOneUse(result) {
			return site, false
		}
		result, site.steps = v, append(site.steps, v)
	}
	const maxJumps = 8
	for range maxJumps {
		if end := b.Terminator(); end.Op() == llvm.Ret {
			return site, end.NumOperands() == 0 || end.Operand(0) == result
		}
		result, b = phiTaking(result, b), b.Succ(0)
	}
	return site, false
}

func hasOperand(v, operand *llvm.Value) bool {
	for _, w := range v.Operands() {
		if w == operand {
			return true
		}
	}
	return false
}

// phiTaking returns the phi that v becomes after the block from, which only jumps, or else v.
func phiTaking(v *llvm.Value, from *llvm.Block) *llvm.Value {
	for user, i := range v.Uses() {
		if user.Op() == llvm.Phi && user.Block() == from.Succ(0) {
			if _, pred := user.Incoming(i); pred == from {
				return user
			}
		}
	}
	return v
}

// identityOf returns the identity of an associative and commutative operation, and nil for any other instruction.
func identityOf(v *llvm.Value) *llvm.Value {
	if v.Type().Kind() != llvm.IntKind {
		return nil
	}
	switch v.Op() {
	case llvm.Add, llvm.Or, llvm.Xor:
		return v.Type().Int(0)
	case llvm.Mul:
		return v.Type().Int(1)
	case llvm.And:
		return v.Type().Int(-1)
	}
	return nil
}

// A recursion is the calls that become one loop.
type recursion struct {
	sites     []recursiveSite
	operation *llvm.Value // one of their steps, if they have any
}

func (r *recursion) close(c *work.Context) {
	entry := c.F.Entry()
	top := splitOffAllocas(entry)
	var phis []*llvm.Value
	for _, param := range c.F.Params() {
		phi := top.NewPhi(param.Type())
		param.ReplaceAllUses(phi)
		phi.AddIncoming(param, entry)
		phis = append(phis, phi)
	}
	var accumulator *llvm.Value
	if r.operation != nil {
		accumulator = top.NewPhi(r.operation.Type())
		accumulator.AddIncoming(identityOf(r.operation), entry)
	}
	for _, site := range r.sites {
		site.jumpTo(top, phis, accumulator)
	}
	c.F.RemoveUnreachable()
	for b := range c.F.Blocks() {
		if ret := b.Terminator(); accumulator != nil && ret.Op() == llvm.Ret {
			ret.SetOperand(0, llvm.Before(ret).Binary(r.operation.Op(), accumulator, ret.Operand(0)))
		}
	}
	for i, phi := range phis {
		if param := c.F.Params()[i]; isOnly(phi, param) {
			phi.ReplaceAllUses(param)
			phi.Erase()
		}
	}
}

// splitOffAllocas leaves only its allocas in the entry, and returns a new block with the rest.
func splitOffAllocas(entry *llvm.Block) *llvm.Block {
	top := entry.SplitBefore(entry.First())
	for v := range top.Instrs() {
		if v.Op() == llvm.Alloca {
			v.MoveBefore(entry.Terminator())
		}
	}
	return top
}

func (site recursiveSite) jumpTo(top *llvm.Block, phis []*llvm.Value, accumulator *llvm.Value) {
	call, b := site.call, site.call.Block()
	for v := call.Next(); v != nil; {
		next := v.Next()
		if v.Op().IsDebug() { // it would show the accumulator for the result
			v.Erase()
		}
		v = next
	}
	b.SetBr(top).DropMetadata("llvm.loop")
	for i, phi := range phis {
		phi.AddIncoming(call.Arg(i), b)
	}
	if accumulator != nil {
		next := accumulator
		for _, step := range site.steps {
			step.DropFlags(llvm.Droppable)
			next = step
		}
		call.ReplaceAllUses(accumulator)
		accumulator.AddIncoming(next, b)
	}
	call.Erase()
}

func isOnly(phi, v *llvm.Value) bool {
	for _, input := range phi.Operands() {
		if input != phi && input != v {
			return false
		}
	}
	return true
}
