package fold

import (
	"math"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/internal/libc"
)

// maxTextBytes keeps each of many calls from reading all of a huge string.
const maxTextBytes = 512

// Text returns the bytes at an address within a constant: limit of them, or, if
// atZero is set, those before the first zero if that comes sooner.
func Text(address *llvm.Value, limit uint64, atZero bool) (text string, ok bool) {
	m := address.Func().Module()
	base, offset := addr.BaseAndOffset(m.Layout(), address)
	var bytes []byte
	for i := range min(limit, maxTextBytes) {
		c := LoadAt(m, llvm.IntType(8), base, offset+int64(i))
		if c == nil || c.Op() != llvm.ConstInt && c.Op() != llvm.Zero {
			return "", false
		}
		b, _ := c.Uint64()
		if b == 0 && atZero {
			return string(bytes), true
		}
		bytes = append(bytes, byte(b))
	}
	return string(bytes), limit <= maxTextBytes
}

// libraryCall returns the constant that a call of the C library gives, or nil. The result is in no function.
//
// Every byte that the call might read must be known. None of these calls has an effect, so it may go.
func libraryCall(v *llvm.Value) *llvm.Value {
	if n := v.NumArgs(); n == 0 || n > 3 || !v.Arg(0).Op().IsConst() && !v.Arg(n-1).IsInt(0) {
		return nil
	}
	f := libc.Called(v)
	if f == nil || f.Effect != libc.ReadsArgs && f.Effect != libc.SetsErrno {
		return nil
	}
	limit, isKnown := uint64(math.MaxUint64), true
	switch f.Name {
	case "strnlen", "strncmp", "memcmp", "bcmp", "memchr":
		limit, isKnown = v.Arg(v.NumArgs() - 1).Uint64()
	case "sqrt", "sqrtf": // the only one that every library rounds exactly
		if x, ok := ordinary(v.Arg(0)); ok && x >= 0 {
			return floatResult(v.Type(), math.Sqrt(x))
		}
	}
	if !isKnown || f.Effect == libc.SetsErrno {
		return nil
	}
	atZero := strings.HasPrefix(f.Name, "str")
	text, ok := Text(v.Arg(0), limit, atZero)
	if !ok {
		return nil
	}
	switch f.Name {
	case "strlen", "strnlen":
		return v.Type().Int(int64(len(text)))
	case "strcmp", "strncmp", "memcmp", "bcmp":
		if other, ok := Text(v.Arg(1), limit, atZero); ok {
			return v.Type().Int(firstDifference(text+"\x00", other+"\x00"))
		}
	case "strchr", "strrchr", "memchr":
		sought, ok := v.Arg(1).Uint64()
		if atZero {
			text += "\x00"
		}
		if ok && f.Name == "strrchr" {
			return place(v, strings.LastIndexByte(text, byte(sought)))
		} else if ok {
			return place(v, strings.IndexByte(text, byte(sought)))
		}
	}
	return nil
}

// firstDifference compares as most libraries do, though C promises only the sign.
func firstDifference(x, y string) int64 {
	for i := range min(len(x), len(y)) {
		if x[i] != y[i] {
			return int64(x[i]) - int64(y[i])
		}
	}
	return 0
}

// place returns the address of byte i of what a call has searched, or null if i is negative.
func place(call *llvm.Value, i int) *llvm.Value {
	m, start, bytes := call.Func().Module(), call.Arg(0), llvm.IntType(8)
	switch {
	case i < 0:
		return call.Type().Zero()
	case !start.Op().IsConst() || start.Type() != call.Type() || start.Type() != m.PtrType():
		return nil
	}
	return m.ConstGEP(llvm.InBounds, bytes, start, llvm.IntType(32).Int(int64(i)))
}
