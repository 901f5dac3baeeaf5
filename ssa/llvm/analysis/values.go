package analysis

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/linear"
)

// Values is the live analysis of a function's integers and addresses. It keeps a cache, so one goroutine at a time may ask it.
//
// Each answer takes a bounded search, from the live dominator tree, the live loop forest and the sums that
// values come to. Only the sums are kept, each until an instruction that it was read from changes.
type Values struct {
	f       *llvm.Func
	sums    map[question]answer
	changed []int32 // by ID: the clock at the latest change
	clock   int32
	stop    func()
}

type question struct {
	value *llvm.Value
	width uint8
	how   linear.Kind
	exact bool
}

type answer struct {
	sum   linear.Sum
	read  []int32 // IDs
	clock int32
}

// Of returns the analysis of f. It is made on the first call and is always current, until [llvm.Func.DropAnalyses] closes it.
func Of(f *llvm.Func) *Values { return llvm.AnalysisOf(f, newValues) }

func newValues(f *llvm.Func) *Values { return &Values{f: f} }

// follow starts with the first answer that is kept, so that a function without loops pays nothing.
func (vs *Values) follow() {
	vs.sums = map[question]answer{}
	vs.stop = vs.f.Follow(func(e llvm.Event) {
		if id := e.Instr.ID(); id < len(vs.changed) && e.Kind != llvm.Moved {
			vs.clock++
			vs.changed[id] = vs.clock
		}
	})
}

// Close is for [llvm.Func.DropAnalyses]. Call that instead, or [Of] will go on returning vs.
func (vs *Values) Close() {
	if vs.stop != nil {
		vs.stop()
	}
	vs.sums, vs.stop = nil, nil
}

func (vs *Values) isCurrent(a answer) bool {
	return !slices.ContainsFunc(a.read, func(id int32) bool { return vs.changed[id] > a.clock })
}

func (vs *Values) sum(q question) linear.Sum {
	if !q.value.Op().IsInstr() || q.value.Op() == llvm.Phi {
		return vs.read(q, nil)
	}
	a, ok := vs.sums[q]
	if ok && vs.isCurrent(a) {
		return a.sum
	}
	if vs.sums == nil {
		vs.follow()
	}
	vs.changed = slice.Extend(vs.changed, vs.f.NumValues())
	a.read, a.clock = a.read[:0], vs.clock
	a.sum = vs.read(q, func(v *llvm.Value) { a.read = append(a.read, int32(v.ID())) })
	vs.sums[q] = a
	return a.sum
}

func (vs *Values) read(q question, note func(*llvm.Value)) linear.Sum {
	return linear.Reader{Func: vs.f, Exact: q.exact, Read: note}.Sum(q.value, int(q.width), q.how)
}

// ask returns the plain question for v, or false if its type has no sums.
func (vs *Values) ask(v *llvm.Value) (question, bool) {
	width := linear.WidthOf(vs.f.Module().Layout(), v.Type())
	if v.Op().IsConst() {
		v = vs.f.Const(v)
	}
	return question{value: v, width: uint8(width), how: linear.Signed}, width > 0
}

// Verify compares what vs has kept with fresh answers. [llvm.Func.Verify] calls it.
func (vs *Values) Verify() error {
	for q, a := range vs.sums {
		if !vs.isCurrent(a) {
			continue
		}
		if q.value.Block() == nil {
			return fmt.Errorf("the live analysis of values has kept an instruction that is erased")
		}
		if fresh := vs.read(q, nil); linear.Compare(a.sum, fresh) != 0 {
			return fmt.Errorf("the live analysis of values has %v for '%s', which is %v", a.sum, q.value.Text(), fresh)
		}
	}
	return nil
}
