package analysis

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/linear"
)

// A Sum is an integer of up to 64 bits or an address, in symbols, such as %p + 4*sext(%n) + 8. It wraps at its width,
// which for an address is that of an index. Equal terms cancel. It holds for as long as the values that it names do.
//
// Both sides of an operation must have one width.
type Sum struct{ sum linear.Sum }

// Sum returns what an integer or an address comes to.
func (vs *Values) Sum(v *llvm.Value) (s Sum, ok bool) {
	q, ok := vs.ask(v)
	if !ok {
		return s, false
	}
	return Sum{vs.sum(q)}, true
}

// Width returns the bits of s.
func (s Sum) Width() int { return s.sum.Width }

// Constant returns s with its sign extended, if it has no symbols.
func (s Sum) Constant() (n int64, ok bool) { return s.sum.Constant() }

// Plus returns s + t. If s is an address, so is that.
func (s Sum) Plus(t Sum) Sum { return Sum{s.sum.Plus(t.sum)} }

// Minus returns s - t. The difference of two addresses is an integer.
func (s Sum) Minus(t Sum) Sum { return Sum{s.sum.Minus(t.sum)} }

// Times returns s * t.
func (s Sum) Times(t Sum) Sum { return Sum{s.sum.Times(t.sum)} }

// Offset returns s + n.
func (s Sum) Offset(n int64) Sum { return Sum{s.sum.Offset(n)} }

// Scaled returns s * n.
func (s Sum) Scaled(n int64) Sum { return Sum{s.sum.Scaled(n)} }

// Resized returns s cut to a width, or extended with zeros.
func (s Sum) Resized(width int) Sum { return Sum{s.sum.Resized(width)} }

// Build inserts the code for s, where its symbols must be available. The code cannot trap, and is
// poison only if a symbol is. For an address, the module must have opaque pointers.
func (s Sum) Build(b llvm.Builder) *llvm.Value { return s.sum.Build(b) }

// String returns s for people to read.
func (s Sum) String() string { return s.sum.String() }
