package libc

import (
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

func isUpper(b byte) bool { return 'A' <= b && b <= 'Z' }
func isLower(b byte) bool { return 'a' <= b && b <= 'z' }
func isAlpha(b byte) bool { return isUpper(b) || isLower(b) }
func isDigit(b byte) bool { return '0' <= b && b <= '9' }
func isSpace(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }
func isGraph(b byte) bool { return '!' <= b && b <= '~' }

func lower(b byte) byte {
	if isUpper(b) {
		return b - 'A' + 'a'
	}
	return b
}

func upper(b byte) byte {
	if isLower(b) {
		return b - 'a' + 'A'
	}
	return b
}

// digitValue returns 36 for a byte that is a digit in no base.
func digitValue(b byte) int {
	switch {
	case isDigit(b):
		return int(b - '0')
	case isAlpha(b):
		return int(lower(b)-'a') + 10
	}
	return 36
}

// classes is in the order of the bits that glibc's macros test.
var classes = []struct {
	name string
	has  func(byte) bool
}{
	{"upper", isUpper}, {"lower", isLower}, {"alpha", isAlpha}, {"digit", isDigit},
	{"xdigit", func(b byte) bool { return digitValue(b) < 16 }},
	{"space", isSpace},
	{"print", func(b byte) bool { return isGraph(b) || b == ' ' }},
	{"graph", isGraph},
	{"blank", func(b byte) bool { return b == ' ' || b == '\t' }},
	{"cntrl", func(b byte) bool { return b < ' ' || b == 0x7f }},
	{"punct", func(b byte) bool { return isGraph(b) && digitValue(b) == 36 }},
	{"alnum", func(b byte) bool { return digitValue(b) < 36 }},
}

func characters() map[string]function {
	all := map[string]function{
		"__ctype_b_loc": table(16, func(c call, char int64) (mask int64) {
			for i, class := range classes {
				mask |= truth(char >= 0 && class.has(byte(char))) << i
			}
			if c.Layout.BigEndian() {
				return mask
			}
			return int64(bits.ReverseBytes16(uint16(mask)))
		}),
	}
	for name, convert := range map[string]func(byte) byte{"tolower": lower, "toupper": upper} {
		converted := func(_ call, char int64) int64 {
			if char < 0 || char > 0x7f {
				return char
			}
			return int64(convert(byte(char)))
		}
		all[name] = func(c call) { c.ReturnInt(converted(c, c.Int(0))) }
		all["__ctype_"+name+"_loc"] = table(32, converted)
	}
	for _, class := range classes {
		all["is"+class.name] = func(c call) { c.ReturnInt(truth(c.Uint(0) <= 0x7f && class.has(byte(c.Uint(0))))) }
	}
	return all
}

// table returns a function that gives the address of a pointer into a table,
// which has an entry for each signed or unsigned char.
func table(width int, entry func(c call, char int64) int64) function {
	const first, last = -128, 255
	each := uint64(width / 8)
	return func(c call) {
		p, isNew := c.static(c.Name(), 16+(last-first+1)*each)
		if isNew {
			zeroth := c.Advance(p, 16+(-first)*each)
			c.Store(c.Module.PtrType(), p, zeroth)
			for char := int64(first); char <= last; char++ {
				c.Store(llvm.IntType(width), c.Advance(zeroth, uint64(char)*each), vm.Int(uint64(entry(c, char))))
			}
		}
		c.Return(p)
	}
}
