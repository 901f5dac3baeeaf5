package flow

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

const (
	minTableCases  = 3 // with fewer targets, the back end's tests of bits are as good
	maxTables      = 4 // for one switch
	maxRowsPerCase = 3
)

// SwitchToLookup replaces a switch that only chooses constants by a load from a table. It first
// makes switches of chains of tests. It comes late, since other passes understand branches better.
//
//	  switch i32 %k, label %other [ 5: %a, 6: %b, 7: %c ]   ⇒     %i = sub i32 %k, 5
//	join:                                                         br (%i < 3), label %lookup, label %other
//	  %x = phi [ 12, %a ], [ 7, %b ], [ 31, %c ], ...           lookup:
//	                                                              %x = load table[%i]
//
// A switch on poison or undef is undefined, so the index is a definite number.
func SwitchToLookup(c *work.Context) {
	if c.IsStraight() {
		return
	}
	c.RemoveUnreachable()
	t := tabler{Context: c, budget: c.NewBudget(baseSteps, stepsPerInstr), searched: c.SearchSteps()}
	var switches []*llvm.Block
	for b := range c.F.Blocks() {
		t.formSwitch(b)
	}
	for b := range c.F.Blocks() {
		s := b.Terminator()
		if s.Op() == llvm.Switch && s.NumCases() >= minTableCases && s.Operand(0).Type().Bits() <= 64 {
			switches = append(switches, b)
		}
	}
	if len(switches) == 0 || c.F.Symbol().IsUnnamed() || c.F.Symbol().FuncAttrs().Has("no-jump-tables") {
		return
	}
	for _, b := range switches {
		if !b.Removed() && !work.HasHint(b) && t.mayEdit() {
			t.replace(b)
		}
	}
}

type tabler struct {
	*work.Context
	budget   work.Budget
	searched int // of the context's SearchSteps, those that have been paid for
	tables   int // that the function may have already
}

// mayEdit pays for what earlier edits have cost the dominator tree. Where many switches
// share a join, each could cost a search of them all.
func (t *tabler) mayEdit() bool {
	t.budget.Spend(t.SearchSteps() - t.searched)
	t.searched = t.SearchSteps()
	return !t.budget.IsSpent()
}

// A lookup is a switch as rows of values, one row for each number from first on.
type lookup struct {
	join    *llvm.Block
	first   int64
	rows    []*llvm.Block // the predecessor of join for whose entries each stands
	clamped bool          // the last row is for all other numbers
	checked bool          // they take the default edge
}

// arrival returns where an edge from b to succ leads, past an empty block, and the last block before that.
func arrival(b, succ *llvm.Block) (at, from *llvm.Block) {
	if !work.HasPhis(succ) && onlyJumps(succ) && !work.HasHint(succ) {
		return succ.Succ(0), succ
	}
	return succ, b
}

// planLookup reports whether the cases of b's switch are dense, and all lead to one join.
func planLookup(b *llvm.Block) (l lookup, ok bool) {
	t := b.Terminator()
	l.join, _ = arrival(b, b.Succ(1))
	keys, targets := make([]int64, t.NumCases()), map[*llvm.Block]bool{b.Succ(0): true}
	for i := range keys {
		key, target := t.Case(i)
		if at, _ := arrival(b, target); at != l.join {
			return l, false
		}
		keys[i], _ = key.Int64()
		targets[target] = true
	}
	first, last, limit := slices.Min(keys), slices.Max(keys), uint64(maxRowsPerCase*len(keys))
	if len(targets) < minTableCases || uint64(last-first) >= limit || l.join.Dominates(b) {
		return l, false
	}

	// The numbers without a case may take any row if they cannot occur.
	at, filler := arrival(b, b.Succ(0))
	rows, width := int(last-first)+1, t.Operand(0).Type().Bits()
	switch {
	case isUnreachable(b.Succ(0).First()):
		_, filler = arrival(b, b.Succ(1))
	case at != l.join && rows > len(keys):
		return l, false
	case width < 32 && rows == 1<<width:
	case at == l.join && givesNumbers(filler, l.join):
		l.clamped = true
		rows++
	default:
		l.checked = true
	}
	l.first, l.rows = first, slices.Repeat([]*llvm.Block{filler}, rows)
	for i, key := range keys {
		_, target := t.Case(i)
		_, l.rows[key-first] = arrival(b, target)
	}
	return l, true
}

// columns returns the rows' values for each phi of the join, or nil unless each
// phi has one value throughout, or only numbers.
func (l *lookup) columns() (columns [][]*llvm.Value) {
	for phi := range l.join.Phis() {
		column := make([]*llvm.Value, len(l.rows))
		for i, from := range l.rows {
			column[i] = phi.IncomingFor(from)
		}
		if len(columns) == maxTables || !isUniform(column) && slices.ContainsFunc(column, isNoNumber) {
			return nil
		}
		columns = append(columns, column)
	}
	return columns
}

func isNoNumber(v *llvm.Value) bool {
	_, isFloat := v.Float64()
	_, isInt := v.Uint64()
	return !isFloat && !isInt
}

// givesNumbers reports whether the edge from a block gives each phi of join a number.
func givesNumbers(from, join *llvm.Block) bool {
	for phi := range join.Phis() {
		if isNoNumber(phi.IncomingFor(from)) {
			return false
		}
	}
	return true
}

func isUniform(column []*llvm.Value) bool {
	return !slices.ContainsFunc(column, func(v *llvm.Value) bool { return v != column[0] })
}

func (t *tabler) replace(b *llvm.Block) {
	l, ok := planLookup(b)
	if !ok {
		return
	}
	columns := l.columns()
	if columns == nil {
		return
	}
	t.SetLoopsAsideIfLarge()
	branch, index := b.Terminator(), b.Terminator().Operand(0)
	if l.first != 0 {
		index = llvm.Before(branch).Binary(llvm.Sub, index, t.F.Int(index.Type(), uint64(l.first)))
	}
	lastRow := t.F.Int(index.Type(), uint64(len(l.rows)-1))
	var inRange *llvm.Value
	if l.clamped || l.checked {
		inRange = llvm.Before(branch).ICmp(llvm.ULE, index, lastRow)
	}
	if l.clamped { // this form folds once a caller shows that the number is small
		index = llvm.Before(branch).Select(inRange, index, lastRow)
	}
	block := t.F.NewBlock(b)
	block.SetBr(l.join).CopyDebugLoc(branch)
	for i, phi := range slices.Collect(l.join.Phis()) {
		phi.AddIncoming(t.read(llvm.AtEnd(block), columns[i], index), block)
	}
	var lost []*llvm.Block
	for _, succ := range b.Succs() {
		lost = append(lost, succ)
	}
	t.Seen.Clear(t.F.NumBlocks())
	for _, from := range l.rows {
		if from != b && t.Seen.Add(from.ID()) {
			t.ForgetVariables(from, l.join)
		}
	}
	if l.checked {
		b.SetCondBr(inRange, block, b.Succ(0))
	} else {
		b.SetBr(block)
	}
	t.RemoveCutOff(lost)
	t.Count(work.BranchFolded)
}

// read returns the value of a column in the row with an index.
func (t *tabler) read(at llvm.Builder, column []*llvm.Value, index *llvm.Value) *llvm.Value {
	if isUniform(column) {
		return column[0]
	}
	elem := column[0].Type()
	if step, ok := commonStep(column); ok {
		scaled := at.Binary(llvm.Mul, resize(at, index, elem), t.F.Int(elem, step))
		return at.Binary(llvm.Add, scaled, column[0])
	}
	array := t.Module.ArrayType(elem, len(column))
	table := t.Module.NewGlobal(t.freeName(), array, array.Aggregate(column...))
	p := table.Properties()
	p.Linkage, p.Constant, p.UnnamedAddr = llvm.LinkagePrivate, true, "unnamed_addr"
	table.SetProperties(p)
	base := t.F.Const(table.Addr())
	offset := llvm.IntType(t.Module.Layout().IndexBits(base.Type()))
	return at.Load(elem, at.GEP(array, base, t.F.Int(offset, 0), resize(at, index, offset)).AddFlags(llvm.InBounds))
}

// freeName returns a name that no other function can come to want.
func (t *tabler) freeName() string {
	for ; ; t.tables++ {
		if name := fmt.Sprintf("switch.table.%d.%s", t.tables, t.F.Name()); t.Module.Lookup(name) == nil {
			return name
		}
	}
}

// commonStep returns the difference between each integer of a column and the next, if it is always the same.
func commonStep(column []*llvm.Value) (step uint64, ok bool) {
	first, ok := column[0].Uint64()
	second, _ := column[1].Uint64()
	step, mask := second-first, uint64(1)<<column[0].Type().Bits()-1
	for i, c := range column {
		n, _ := c.Uint64()
		ok = ok && n == (first+uint64(i)*step)&mask
	}
	return step, ok
}

func resize(at llvm.Builder, x *llvm.Value, to *llvm.Type) *llvm.Value {
	switch {
	case x.Type() == to:
		return x
	case x.Type().Bits() < to.Bits():
		return at.Cast(llvm.ZExt, x, to)
	}
	return at.Cast(llvm.Trunc, x, to)
}
