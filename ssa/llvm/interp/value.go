package interp

import (
	"fmt"
	"math/big"
	"reflect"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// Poison is LLVM's poison, as an argument or a result.
type Poison struct{}

// Undef is a value with undefined bits. As an argument, all are.
type Undef struct{}

func hasElements(t *llvm.Type) bool {
	return t.Kind() == llvm.StructKind || t.Kind() == llvm.ArrayKind || t.Kind() == llvm.VectorKind
}

func (m *Machine) toGo(t *llvm.Type, cells []vm.Cell) any {
	m.vm.Charge(1)
	if hasElements(t) {
		var elems []any
		for i := 0; len(cells) > 0 && i < int(t.Len()); i++ {
			elems = append(elems, m.toGo(t.Elem(i), cells[m.vm.Part(t, i):][:m.vm.Cells(t.Elem(i))]))
		}
		return elems
	}
	for _, c := range cells {
		if c.IsPoison() {
			return Poison{}
		} else if !c.IsDefined() {
			return Undef{}
		}
	}
	switch width := t.Bits(); {
	case len(cells) == 0:
		return nil
	case t.Kind() == llvm.PointerKind:
		return m.pointer(cells[0])
	case t == llvm.FloatType() || t == llvm.DoubleType():
		return arith.Float(cells[0].Bits, width)
	case t.Kind() == llvm.FloatKind:
		m.vm.Refuse("a value of Go's for %v", t)
	case width == 1:
		return cells[0].Bits != 0
	case width <= 64:
		return vm.Signed(cells[0].Bits, width)
	}
	x := vm.Join(cells, vm.BitsOf)
	if x.Bit(t.Bits()-1) != 0 {
		x.Sub(x, powerOfTwo(t.Bits()))
	}
	return x
}

func powerOfTwo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

func (m *Machine) fromGo(cells []vm.Cell, t *llvm.Type, x any) error {
	if len(cells) == 0 {
		return nil
	}
	fits := t.Kind() == llvm.PointerKind
	switch x := x.(type) {
	case Poison, Undef:
		m.vm.Spoil(cells, t, x == Poison{}, "it comes from Go")
		return nil
	case []any:
		if fits = hasElements(t) && uint64(len(x)) == t.Len(); !fits {
			break
		}
		for i, elem := range x {
			if err := m.fromGo(cells[m.vm.Part(t, i):][:m.vm.Cells(t.Elem(i))], t.Elem(i), elem); err != nil {
				return err
			}
		}
	case nil:
		cells[0] = vm.Cell{}
	case Pointer:
		cells[0] = m.cellOf(x)
	case string:
		cells[0] = m.alloc(append([]byte(x), 0))
	case float32, float64:
		fits = t == llvm.FloatType() || t == llvm.DoubleType()
		cells[0] = vm.Int(arith.FloatBits(reflect.ValueOf(x).Float(), t.Bits()))
	default:
		n := integerOf(x)
		if fits = n != nil && t.Kind() == llvm.IntKind; fits {
			vm.Spread(cells, n.Mod(n, powerOfTwo(t.Bits())))
		}
	}
	if !fits {
		clear(cells)
		return fmt.Errorf("a %T cannot be passed as %v", x, t)
	}
	return nil
}

// integerOf returns a new number, or nil if x is no integer.
func integerOf(x any) *big.Int {
	if n, ok := x.(*big.Int); ok && n != nil {
		return new(big.Int).Set(n)
	}
	switch v := reflect.ValueOf(x); {
	case v.CanInt():
		return big.NewInt(v.Int())
	case v.CanUint():
		return new(big.Int).SetUint64(v.Uint())
	case x == true:
		return big.NewInt(1)
	case x == false:
		return new(big.Int)
	}
	return nil
}

// promotedType returns the type of a variadic argument. As in C, an int is an i32.
func (m *Machine) promotedType(x any) *llvm.Type {
	switch x.(type) {
	case nil, Pointer, string:
		return m.vm.Module.PtrType()
	case float32, float64:
		return llvm.DoubleType()
	case int64, uint64:
		return llvm.IntType(64)
	}
	return llvm.IntType(32)
}
