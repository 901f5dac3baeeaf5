package vm

// The remains are the freed objects, ended loans and calls of setjmp that pointers still name. Each takes far more
// memory than its pointer does. Nothing tells when the last such pointer goes, so they are counted now and then.
type remains struct {
	held   uint64 // bytes, at the latest count
	recent uint64 // bytes that may have been added since
}

// countRemains runs once for each quarter of the bound on memory that is freed, which pays for its walk.
func (m *Machine) countRemains() {
	var size uint64
	isCounted := map[*provenance]bool{}
	count := func(p *provenance, bytes uint64) (isNew bool) {
		if isNew = !isCounted[p]; isNew {
			isCounted[p] = true
			size += bytes
		}
		return isNew
	}
	follow := func(p *provenance) {
		if p == nil {
			return
		}
		if o := p.object; o.state == freed || o.jump != nil {
			count(&o.own, objectOverhead)
		}
		for p.loan != nil && p.loan.isOver && count(p, loanSize) {
			p = p.loan.lender
		}
	}
	for _, r := range []*region{&m.globals, &m.heap, &m.stack} {
		for _, o := range r.objects {
			for _, p := range o.pointers {
				follow(p)
			}
		}
	}
	for f := m.top; f != nil; f = f.caller {
		for i := range f.regs {
			follow(f.regs[i].from)
		}
	}
	m.Release(m.remains.held)
	m.remains = remains{}
	m.Hold(size)
	m.remains.held = size
}
