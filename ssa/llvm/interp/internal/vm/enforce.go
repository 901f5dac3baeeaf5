package vm

import "github.com/idom-go/idom/ssa/llvm"

// limits sums up the contracts of all calls under way, so that an access costs the same at any depth.
// A contract does not cover the objects that are born during its call. So of the calls that
// promise something, the innermost covers most, and only that is named here.
type limits struct {
	any bool // an access may break one
	// By the access: the call that spares all memory but that of its arguments, and the one that spares hidden memory.
	onlyArguments, hidden [2]*frame
	noFree, willReturn    *frame
}

var noLimits limits

// A loan is a pointer argument of which something is promised.
// All that is based on the argument has the loan's provenance.
type loan struct {
	provenance
	lender *provenance
	terms  terms
	callee *function
	param  int
	isOver bool

	// These sum up the loans that this one was made from.
	barredBy  [2]*loan  // by the access: the outermost that rules it out, and so lasts longest
	argument  [2]*frame // the limits.onlyArguments that it satisfies
	exclusive *loan     // the nearest that is noalias
	keptBy    [2]*loan  // one that is over, and ruled out the access from then on

	born uint64
	uses map[uint64]uint32 // of a noalias one: how each 8 bytes have been accessed
}

const loanSize, useSize = 200, 32

// impose puts the contract of a new frame in force.
func (m *Machine) impose(f *frame, site *callSite) {
	c, outer := f.contract, f.limits
	if c.noRecurse && f.fn.active > 1 {
		m.Stopf(Undefined, "%s is called within itself despite norecurse", f.fn.name)
	}
	if c.noFree {
		f.limits.noFree = f
	}
	if c.willReturn {
		f.limits.willReturn = f
	}
	for _, how := range [...]access{read, write} {
		if c.spares[otherMemory].has(how) {
			f.limits.onlyArguments[how], f.limits.any = f, true
		}
		if c.spares[hiddenMemory].has(how) {
			f.limits.hidden[how] = f
		}
	}
	if len(c.params) == 0 && c.spares[argumentMemory]|c.spares[otherMemory] == 0 {
		return
	}
	args, cell := site.args, 0
	if f.fn.native == nil {
		args = args[:len(f.fn.typ.Fields())]
	}
	for i, a := range args {
		t := c.termsAt(i)
		if t.spares |= c.spares[argumentMemory]; t.isReturned && a.cells == 1 {
			f.returned, f.mustReturn = f.regs[cell], true
		}
		if a.typ.Scalar().Kind() == llvm.PointerKind && a.byval == nil && (t != terms{} || c.spares[otherMemory] != 0) {
			for j := range a.cells {
				m.lend(f, &f.regs[cell+j], i, t, &outer)
			}
		}
		cell += a.cells
	}
}

func (m *Machine) lend(f *frame, p *Cell, param int, t terms, outer *limits) {
	if p.from == nil {
		return
	}
	m.Hold(loanSize)
	lender, o := m.settle(p.from), p.from.object
	l := &loan{lender: lender, terms: t, callee: f.fn, param: param, born: f.born}
	l.provenance = provenance{o, l}
	if from := lender.loan; from != nil {
		l.barredBy, l.argument, l.exclusive, l.keptBy = from.barredBy, from.argument, from.exclusive, from.keptBy
	}
	for _, how := range [...]access{read, write} {
		if l.barredBy[how] == nil && t.spares.has(how) {
			l.barredBy[how] = l
		}
		if limit := outer.onlyArguments[how]; limit == nil || o.born > limit.born || l.argument[how] == limit {
			l.argument[how] = f.limits.onlyArguments[how]
		}
	}
	if t.noAlias {
		l.exclusive, o.watchers = l, append(o.watchers, l)
		o.isWatched = true
	}
	f.loans, p.from = append(f.loans, l), &l.provenance
}

// endLoans makes each loan of f stand for its lender, but for what a kept copy must not do.
func (m *Machine) endLoans(f *frame) {
	for _, l := range f.loans {
		m.Release(loanSize + useSize*uint64(len(l.uses)))
		if o := l.object; l.terms.noAlias {
			o.watchers[len(o.watchers)-1] = nil
			o.watchers = o.watchers[:len(o.watchers)-1]
			o.isWatched = len(o.watchers) > 0
		}
		l.isOver, l.uses = true, nil
		m.remains.recent += loanSize
		for _, how := range [...]access{read, write} {
			if l.terms.sparesLater.has(how) {
				l.keptBy[how] = l
			}
		}
	}
	clear(f.loans)
	f.loans = f.loans[:0]
}

// settle returns the provenance that p has come to, now that some of its loans may be over.
// It shortens the way, so that a pointer that is handed from call to call keeps no long chain.
func (m *Machine) settle(p *provenance) *provenance {
	l := p.loan
	if l == nil || !l.isOver {
		return p
	}
	for next := l.lender.loan; next != nil && next.isOver; next = l.lender.loan {
		m.Charge(1)
		for how, keeper := range next.keptBy {
			if l.keptBy[how] == nil {
				l.keptBy[how] = keeper
			}
		}
		l.lender = next.lender
	}
	if l.keptBy == [2]*loan{} {
		return l.lender
	}
	l.barredBy, l.argument, l.exclusive = [2]*loan{}, [2]*frame{}, nil
	if from := l.lender.loan; from != nil {
		l.barredBy, l.argument, l.exclusive = from.barredBy, from.argument, from.exclusive
	}
	return p
}

// checkContracts stops at an access that some call under way has promised not to make.
// A pointer without a provenance might be based on any argument, and is let pass.
// A call that may only write may still read, and isUnwritten says that it gets poison.
func (m *Machine) checkContracts(p Cell, o *Object, size uint64, how access) (isUnwritten bool) {
	if o.Kind == Library {
		return false
	}
	if m.Suspicion != Trusting {
		m.checkAliasing(o, p.Bits-o.Base, size, how)
	}
	if how == write {
		o.written = m.clock
	}
	if o.frame != nil && o.frame.isInTail {
		m.Stopf(Undefined, "a call marked tail makes a %s in %v, which is its caller's", accessNames[how], o)
	}
	if p.from == nil || o.state == readOnly {
		return false
	}
	l := m.settle(p.from).loan
	limitOn := func(how access) *frame {
		if limit := m.top.limits.onlyArguments[how]; limit != nil && o.born < limit.born && (l == nil || l.argument[how] != limit) {
			return limit
		}
		return nil
	}
	if limit := limitOn(how); limit != nil && (how == write || o.written < limit.born) {
		if isUnwritten = limitOn(write) == nil; !isUnwritten {
			m.Stopf(Undefined, "a %s in %v, which the memory attribute of %s or of a caller rules out",
				accessNames[how], o, limit.fn.name)
		}
	}
	if l != nil {
		if by := l.barredBy[how]; by != nil && (how == write || o.written < by.born) {
			if isUnwritten = l.barredBy[write] == nil; !isUnwritten {
				m.Stopf(Undefined, "a %s in %v through argument %d of %s, which its attributes rule out",
					accessNames[how], o, by.param+1, by.callee.name)
			}
		}
		if by := l.keptBy[how]; by != nil {
			m.Stopf(Undefined, "a %s in %v through a copy of argument %d of %s, which was not to be captured",
				accessNames[how], o, by.param+1, by.callee.name)
		}
	}
	if o.isWatched {
		m.checkNoAlias(o, l, p.Bits-o.Base, size, how)
	}
	return isUnwritten
}

// maxWatchers is how many noalias arguments that point to one object are checked: those of the innermost calls.
const maxWatchers = 4

func (m *Machine) checkNoAlias(o *Object, through *loan, offset, size uint64, how access) {
	var basedOn [maxWatchers]*loan
	for i := 0; i < maxWatchers && through != nil && through.exclusive != nil; i++ {
		basedOn[i] = through.exclusive
		through = basedOn[i].lender.loan
	}
	for _, w := range o.watchers[max(len(o.watchers)-maxWatchers, 0):] {
		side := 0
		for _, l := range basedOn {
			if l == w {
				side = 1
			}
		}
		m.noteUse(w, side, offset, size, how)
	}
}

// noteUse keeps four masks for each 8 bytes: those read and those written, by other pointers and by the argument.
func (m *Machine) noteUse(w *loan, side int, offset, size uint64, how access) {
	if w.uses == nil {
		w.uses = map[uint64]uint32{}
	}
	m.Charge(size / 4)
	for end := offset + size; offset < end; offset = offset&^7 + 8 {
		mask := uint32(maskOf(int(min(end-offset, 8)))<<(offset%8)) & 0xff
		uses, isKnown := w.uses[offset/8]
		if !isKnown {
			m.Hold(useSize)
		}
		others := uses >> (16 * (1 - side))
		if others>>8&mask != 0 || how == write && others&mask != 0 {
			m.Stopf(Undefined,
				"%v is written, and is reached both through argument %d of %s and another pointer, despite noalias",
				w.object, w.param+1, w.callee.name)
		}
		w.uses[offset/8] = uses | mask<<(16*side+8*int(how))
	}
}

func (m *Machine) checkReturn(f *frame, result []Cell) {
	if f.contract.noReturn {
		m.Stopf(Undefined, "%s returns despite noreturn", f.fn.name)
	}
	if f.mustReturn && len(result) == 1 && f.returned.flaw|result[0].flaw == 0 && f.returned.Bits != result[0].Bits {
		m.Stopf(Undefined, "%s returns another value than its argument that is marked returned", f.fn.name)
	}
}

func (m *Machine) checkFreeing(p Cell, o *Object) {
	if limit := m.top.limits.noFree; limit != nil && o.born < limit.born {
		m.Stopf(Undefined, "%v is freed during %s, despite nofree", o, limit.fn.name)
	}
	m.checkContracts(p, o, 0, write)
}

// checkLeaving is for the calls above a depth, which will never return.
func (m *Machine) checkLeaving(depth int, how string) {
	if limit := m.top.limits.willReturn; limit != nil && limit.depth > depth {
		m.Stopf(Undefined, "%s leaves %s despite willreturn", how, limit.fn.name)
	}
}

// CheckEffect stops if a call under way has promised to leave no trace outside the module's memory, as output does.
func (m *Machine) CheckEffect(what string) {
	if limit := m.top.limits.hidden[write]; limit != nil {
		m.Stopf(Undefined, "%s, which the memory attribute of %s rules out", what, limit.fn.name)
	}
}
