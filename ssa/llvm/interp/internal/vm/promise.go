package vm

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
)

// A promise is what an attribute or a piece of metadata says of one value. Most make poison of a value that
// breaks them. Those that demand a defined value make that undefined behaviour, and so are checked last.
type promise struct {
	name   string // as the attribute is called
	n      uint64 // an alignment, a size, or classes of floats
	ranges [][2]*big.Int
}

func (p promise) demandsDefined() bool {
	return p.name == "noundef" || strings.HasPrefix(p.name, "dereferenceable")
}

func promisesOfAttrs(attrs llvm.AttrList) (promises []promise) {
	for _, a := range attrs {
		switch a.Name {
		case "noundef", "nonnull", "dereferenceable", "dereferenceable_or_null":
			promises = append(promises, promise{name: a.Name, n: a.Int()})
		case "align":
			if !attrs.Has("byval") { // which makes it that of the copy
				promises = append(promises, promise{name: a.Name, n: a.Int()})
			}
		case "nofpclass":
			promises = append(promises, promise{name: a.Name, n: floatClasses(a.Value)})
		case "range": // i8 0, 10
			if words := strings.Fields(strings.ReplaceAll(a.Value, ",", " ")); len(words) == 3 {
				low, isLow := new(big.Int).SetString(words[1], 10)
				high, isHigh := new(big.Int).SetString(words[2], 10)
				if isLow && isHigh {
					promises = append(promises, promise{name: a.Name, ranges: [][2]*big.Int{{low, high}}})
				}
			}
		}
	}
	return promises
}

var classesByName = map[string]uint64{
	"snan": 0x1, "qnan": 0x2, "nan": 0x3, "ninf": 0x4, "nnorm": 0x8, "nsub": 0x10, "nzero": 0x20, "pzero": 0x40,
	"psub": 0x80, "pnorm": 0x100, "pinf": 0x200, "inf": 0x204, "norm": 0x108, "sub": 0x90, "zero": 0x60, "all": 0x3ff,
}

func floatClasses(list string) (classes uint64) {
	for word := range strings.FieldsSeq(list) {
		n, _ := strconv.ParseUint(word, 10, 64)
		classes |= n | classesByName[word]
	}
	return classes
}

var promisingMetadata = []string{
	"noundef", "nonnull", "align", "dereferenceable", "dereferenceable_or_null", "nofpclass", "range",
}

func promisesOfMetadata(v *llvm.Value) (promises []promise) {
	for _, kind := range promisingMetadata {
		if !v.HasMetadata(kind) {
			continue
		}
		var numbers []*big.Int
		for _, field := range v.Metadata(kind).Fields() {
			if c, ok := field.Value.(*llvm.Value); ok && c.BigInt() != nil {
				numbers = append(numbers, c.BigInt())
			}
		}
		p := promise{name: kind}
		if len(numbers) == 1 {
			p.n = numbers[0].Uint64()
		}
		for ; len(numbers) >= 2; numbers = numbers[2:] {
			p.ranges = append(p.ranges, [2]*big.Int{numbers[0], numbers[1]})
		}
		promises = append(promises, p)
	}
	return promises
}

// subjectOf names an argument, or for -1 the result.
func subjectOf(arg int, function string) string {
	if arg < 0 {
		return "the result of " + function
	}
	return "argument " + strconv.Itoa(arg+1) + " of " + function
}

// promised returns registers that hold v as it is after some promises, and leaves v itself alone.
func (l *lowerer) promised(v *llvm.Value, promises []promise, subject string) reg {
	at := l.reg(v)
	if slices.ContainsFunc(promises, func(p promise) bool { return !p.demandsDefined() }) {
		cells := l.Cells(v.Type())
		at = l.fresh(cells)
		l.move(at, l.reg(v), cells)
	}
	l.checkPromises(at, v.Type(), promises, subject)
	return at
}

func (l *lowerer) checkPromises(first reg, t *llvm.Type, promises []promise, subject string) {
	for _, isLast := range []bool{false, true} {
		for _, p := range promises {
			if p.demandsDefined() == isLast {
				l.EachScalar(t, func(t *llvm.Type, cell int) { l.checkPromise(first+reg(cell), t, p, subject) })
			}
		}
	}
}

func (l *lowerer) checkPromise(at reg, t *llvm.Type, p promise, subject string) {
	cells, width := l.Cells(t), l.Width(t)
	if p.demandsDefined() {
		for i := range reg(cells) {
			l.emit(step{op: opDefined, a: at + i, careful: func(m *Machine, s *step, r []Cell) {
				m.Defined(r[s.a], fmt.Sprintf("despite %s, %s is", p.name, subject))
			}})
		}
	}
	var holds func(x []Cell) bool
	switch {
	case p.name == "nonnull":
		holds = func(x []Cell) bool { return x[0].Bits != 0 }
	case p.name == "align":
		holds = func(x []Cell) bool { return p.n == 0 || x[0].Bits%p.n == 0 }
	case p.name == "nofpclass" && (t == llvm.FloatType() || t == llvm.DoubleType()):
		holds = func(x []Cell) bool { return arith.Class(x[0].Bits, width)&p.n == 0 }
	case p.name == "range" && len(p.ranges) > 0:
		l.Charge(uint64(len(p.ranges) * cells))
		holds = inRanges(p.ranges, width)
	case p.n > 0 && p.demandsDefined() && t.Kind() == llvm.PointerKind:
		l.rare(func(m *Machine, r []Cell) { m.checkDereferenceable(r[at], p, subject) })
		return
	default:
		return
	}
	l.rare(func(m *Machine, r []Cell) {
		m.Charge(uint64(len(p.ranges)*(cells-1)) + uint64(len(p.ranges)/4))
		if x := r[at:][:cells]; worst(0, x) == 0 && !holds(x) {
			fill(x, m.Poison(subject+" breaks its "+p.name))
		}
	})
}

// inRanges tests for ranges that include their start, leave out their end, and may wrap.
func inRanges(ranges [][2]*big.Int, width int) func([]Cell) bool {
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(width))
	distance := func(from, to *big.Int) *big.Int { return new(big.Int).Mod(new(big.Int).Sub(to, from), modulus) }
	if width > 64 || len(ranges) > 1 {
		return func(x []Cell) bool {
			n := Join(x, BitsOf)
			return slices.ContainsFunc(ranges, func(r [2]*big.Int) bool {
				return distance(r[0], n).Cmp(distance(r[0], r[1])) < 0
			})
		}
	}
	low, size := distance(new(big.Int), ranges[0][0]).Uint64(), distance(ranges[0][0], ranges[0][1]).Uint64()
	return func(x []Cell) bool { return (x[0].Bits-low)&maskOf(width) < size }
}

func (m *Machine) checkDereferenceable(address Cell, p promise, subject string) {
	if address.Bits == 0 && p.name == "dereferenceable_or_null" {
		return
	}
	if problem := m.ObjectOf(address).problem(address.Bits, p.n, read); problem != "" {
		m.Stopf(Undefined, "%s is not %s(%d): a read would be %s", subject, p.name, p.n, problem)
	}
}
