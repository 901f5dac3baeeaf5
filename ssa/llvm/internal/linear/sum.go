// Package linear writes integers and addresses as sums, so that two can be subtracted and compared.
package linear

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// A Sum is Base + Const + each term's multiple, in arithmetic that wraps at its width of at most 64 bits.
// It never changes. Two sums of the same terms are equal, in whatever order they were added.
type Sum struct {
	Width int
	Base  *llvm.Value // of an address, and otherwise nil
	Const int64       // sign-extended, as each Times is
	Terms []Term      // in order, and none with a Times of zero
}

// A Term is a multiple of a value, or of an operation that is not linear.
type Term struct {
	Kind  Kind
	Value *llvm.Value
	X, Y  *Sum
	Times int64
}

// A Kind says what a term is a multiple of.
type Kind uint8

// The kinds. The first three have a Value.
const (
	Plain    Kind = iota // an integer, cut to the width; or the bits of an address
	Signed               // a narrower integer, with its sign extended
	Unsigned             // one with zeros
	Widened              // X, which is narrower, with zeros
	Product
	Quotient // unsigned, by a constant Y
	SignedMax
	UnsignedMax
)

// Number returns a constant.
func Number(width int, n int64) Sum { return Sum{Width: width, Const: wrap(n, width)} }

func wrap(n int64, width int) int64 { return n << (64 - width) >> (64 - width) }

func single(width int, t Term) Sum {
	t.Times = 1
	return Sum{Width: width, Terms: []Term{t}}
}

// Leaf returns a value as a sum of one term.
func Leaf(width int, kind Kind, v *llvm.Value) Sum { return single(width, Term{Kind: kind, Value: v}) }

// Constant returns the value of a sum that has no other part.
func (s Sum) Constant() (n int64, ok bool) { return s.Const, s.Base == nil && len(s.Terms) == 0 }

func (s Sum) unsigned() uint64 { return uint64(s.Const) << (64 - s.Width) >> (64 - s.Width) }

// AsNumber makes the base of an address one more term.
func (s Sum) AsNumber() Sum {
	if base := s.Base; base != nil {
		s.Base = nil
		return s.Plus(Leaf(s.Width, Plain, base))
	}
	return s
}

// Plus returns s + t, which keeps the base of s if it has one.
func (s Sum) Plus(t Sum) Sum {
	if s.Base != nil {
		t = t.AsNumber()
	}
	sum := Sum{Width: s.Width, Base: cmp.Or(s.Base, t.Base), Const: wrap(s.Const+t.Const, s.Width)}
	a, b := s.Terms, t.Terms
	if len(a) == 0 || len(b) == 0 {
		if sum.Terms = a; len(a) == 0 {
			sum.Terms = b
		}
		return sum
	}
	sum.Terms = make([]Term, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch order := compareFactors(a[0], b[0]); {
		case order < 0:
			sum.Terms, a = append(sum.Terms, a[0]), a[1:]
		case order > 0:
			sum.Terms, b = append(sum.Terms, b[0]), b[1:]
		default:
			both := a[0]
			if both.Times = wrap(both.Times+b[0].Times, s.Width); both.Times != 0 {
				sum.Terms = append(sum.Terms, both)
			}
			a, b = a[1:], b[1:]
		}
	}
	sum.Terms = append(append(sum.Terms, a...), b...)
	return sum
}

// Minus returns s - t. The difference of two addresses is a number.
func (s Sum) Minus(t Sum) Sum {
	if s.Base == t.Base {
		s.Base, t.Base = nil, nil
	} else if t.Base != nil {
		s = s.AsNumber()
	}
	return s.Plus(t.Scaled(-1))
}

// Offset returns s + n.
func (s Sum) Offset(n int64) Sum {
	s.Const = wrap(s.Const+n, s.Width)
	return s
}

// Scaled returns s * n.
func (s Sum) Scaled(n int64) Sum {
	if n == 1 {
		return s
	}
	s = s.AsNumber()
	scaled := Number(s.Width, s.Const*n)
	for _, t := range s.Terms {
		if t.Times = wrap(t.Times*n, s.Width); t.Times != 0 {
			scaled.Terms = append(scaled.Terms, t)
		}
	}
	return scaled
}

// Times returns s * t.
func (s Sum) Times(t Sum) Sum {
	if n, ok := t.Constant(); ok {
		return s.Scaled(n)
	}
	if n, ok := s.Constant(); ok {
		return t.Scaled(n)
	}
	if Compare(s, t) > 0 {
		s, t = t, s
	}
	return operation(Product, s, t)
}

func operation(kind Kind, x, y Sum) Sum {
	x, y = x.AsNumber(), y.AsNumber()
	return single(x.Width, Term{Kind: kind, X: &x, Y: &y})
}

// Over returns s / n, as unsigned numbers.
func (s Sum) Over(n uint64) Sum {
	if _, ok := s.Constant(); ok {
		return Number(s.Width, int64(s.unsigned()/n))
	} else if n == 1 {
		return s
	}
	return operation(Quotient, s, Number(s.Width, int64(n)))
}

// Max returns the greater of two sums.
func Max(s, t Sum, isSigned bool) Sum {
	_, isFirstKnown := s.Constant()
	_, isSecondKnown := t.Constant()
	switch {
	case isFirstKnown && isSecondKnown && (isSigned && s.Const < t.Const || !isSigned && s.unsigned() < t.unsigned()):
		return t
	case isFirstKnown && isSecondKnown:
		return s
	case isSigned:
		return operation(SignedMax, s, t)
	}
	return operation(UnsignedMax, s, t)
}

// Resized returns an unsigned number at another width.
func (s Sum) Resized(width int) Sum {
	if _, ok := s.Constant(); ok {
		return Number(width, int64(s.unsigned()))
	} else if width == s.Width {
		return s
	}
	s = s.AsNumber()
	return single(width, Term{Kind: Widened, X: &s})
}

// Compare orders sums, and gives 0 for equal ones.
func Compare(s, t Sum) int {
	return cmp.Or(s.Width-t.Width, idOf(s.Base)-idOf(t.Base), cmp.Compare(s.Const, t.Const),
		slices.CompareFunc(s.Terms, t.Terms, func(a, b Term) int {
			return cmp.Or(compareFactors(a, b), cmp.Compare(a.Times, b.Times))
		}))
}

func idOf(v *llvm.Value) int {
	if v == nil {
		return -1
	}
	return v.ID()
}

func compareFactors(a, b Term) int {
	switch {
	case a.Kind != b.Kind:
		return int(a.Kind) - int(b.Kind)
	case a.Value != nil:
		return a.Value.ID() - b.Value.ID()
	case a.Y == nil:
		return Compare(*a.X, *b.X)
	}
	return cmp.Or(Compare(*a.X, *b.X), Compare(*a.Y, *b.Y))
}

// All reports whether each value in s is accepted.
func (s Sum) All(accept func(*llvm.Value) bool) bool {
	return (s.Base == nil || accept(s.Base)) && !slices.ContainsFunc(s.Terms, func(t Term) bool { return !t.All(accept) })
}

// All reports whether each value in t is accepted.
func (t Term) All(accept func(*llvm.Value) bool) bool {
	if t.Value != nil {
		return accept(t.Value)
	}
	return t.X.All(accept) && (t.Y == nil || t.Y.All(accept))
}

var formats = [...]string{
	Plain: "%v", Signed: "sext(%v)", Unsigned: "zext(%v)", Widened: "zext(%v)",
	Product: "(%v)*(%v)", Quotient: "(%v)/%v", SignedMax: "smax(%v, %v)", UnsignedMax: "umax(%v, %v)",
}

func (s Sum) String() string {
	var parts []string
	if s.Base != nil {
		parts = append(parts, s.Base.String())
	}
	for _, t := range s.Terms {
		operands := []any{t.Value}
		if t.Value == nil {
			operands = []any{t.X, t.Y}[:strings.Count(formats[t.Kind], "%v")]
		}
		if parts = append(parts, fmt.Sprintf(formats[t.Kind], operands...)); t.Times != 1 {
			parts[len(parts)-1] = fmt.Sprint(t.Times, "*", parts[len(parts)-1])
		}
	}
	if s.Const != 0 || parts == nil {
		parts = append(parts, fmt.Sprint(s.Const))
	}
	return strings.Join(parts, " + ")
}
