package libc

import (
	"bytes"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"sync"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

func conversions() map[string]function {
	all := map[string]function{
		"strtod": strtod, "strtof": strtod,
		"atof": func(c call) { x, _ := parseFloat(c.text(0), 64); c.returnFloat(x) },
	}
	for _, name := range []string{"strtol", "strtoll", "strtoimax"} {
		all[name] = func(c call) { c.strtol(true) }
	}
	for _, name := range []string{"strtoul", "strtoull", "strtoumax"} {
		all[name] = func(c call) { c.strtol(false) }
	}
	for _, name := range []string{"atoi", "atol", "atoll"} {
		all[name] = func(c call) { n, _ := parseInt(c.text(0), 10); c.ReturnInt(n.Int64()) }
	}
	for _, name := range []string{"abs", "labs", "llabs", "imaxabs"} {
		all[name] = func(c call) { c.ReturnInt(max(c.Int(0), -c.Int(0))) }
	}
	return all
}

func skipSpace(text []byte) (n int) {
	for n < len(text) && isSpace(text[n]) {
		n++
	}
	return n
}

// parseInt returns the number that text begins with and the bytes that it takes, which are none if there is no number.
// A number beyond 128 bits comes out as some other number beyond 128 bits.
func parseInt(text []byte, base int) (*big.Int, int) {
	at, x := skipSpace(text), new(big.Int)
	isNegative := bytes.HasPrefix(text[at:], []byte("-"))
	if isNegative || bytes.HasPrefix(text[at:], []byte("+")) {
		at++
	}
	rest := text[at:]
	isHex := len(rest) > 2 && rest[0] == '0' && lower(rest[1]) == 'x' && digitValue(rest[2]) < 16
	switch {
	case (base == 0 || base == 16) && isHex:
		base, at = 16, at+2
	case base == 0 && bytes.HasPrefix(rest, []byte("0")):
		base = 8
	case base == 0:
		base = 10
	}
	start := at
	for ; at < len(text) && digitValue(text[at]) < min(base, 36); at++ {
		if x.BitLen() <= 128 {
			x.Mul(x, big.NewInt(int64(base))).Add(x, big.NewInt(int64(digitValue(text[at]))))
		}
	}
	if at == start {
		return x, 0
	}
	if isNegative {
		x.Neg(x)
	}
	return x, at
}

func (c call) strtol(isSigned bool) {
	x, n := parseInt(c.text(0), int(c.Int(2)))
	c.noteEnd(n)
	if c.Result.Type.Kind() != llvm.IntKind {
		return
	}
	most := ^uint64(0) >> (64 - min(c.Result.Type.Bits(), 64))
	size, isNegative := new(big.Int).Abs(x), x.Sign() < 0
	if isSigned {
		most = most/2 + uint64(truth(isNegative))
	}
	result := size.Uint64()
	if !size.IsUint64() || result > most {
		c.setErrno(outOfRange)
		result, isNegative = most, isNegative && isSigned
	}
	if isNegative {
		result = -result
	}
	c.Return(vm.Int(result))
}

// noteEnd tells the caller, if it has asked, where the number has ended.
func (c call) noteEnd(n int) {
	if end := c.Pointer(1); !c.isNull(end) {
		c.Store(c.Module.PtrType(), end, c.Advance(c.Pointer(0), uint64(n)))
	}
}

var floatSyntax = sync.OnceValue(func() *regexp.Regexp {
	const (
		hex     = `0x([0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)(p[-+]?\d+)?`
		decimal = `(\d+\.?\d*|\.\d+)(e[-+]?\d+)?`
	)
	return regexp.MustCompile(`^(?i)[-+]?(` + hex + `|` + decimal + `|infinity|inf|nan)`)
})

func parseFloat(text []byte, width int) (float64, int) {
	start := skipSpace(text)
	number := bytes.ToLower(floatSyntax().Find(text[start:]))
	end := start + len(number)
	switch {
	case len(number) == 0:
		return 0, 0
	case bytes.HasSuffix(number, []byte("nan")):
		return math.Copysign(math.Float64frombits(0x7ff8<<48), float64(1-2*truth(number[0] == '-'))), end
	case bytes.Contains(number, []byte("x")) && !bytes.Contains(number, []byte("p")):
		number = append(number, "p0"...)
	}
	x, _ := strconv.ParseFloat(string(number), width) // one that is too large gives an infinity, as in C
	return x, end
}

func strtod(c call) {
	text := c.text(0)
	x, n := parseFloat(text, c.floatWidth(c.Result.Type))
	if math.IsInf(x, 0) && !bytes.ContainsAny(text[:n], "iI") {
		c.setErrno(outOfRange)
	}
	c.noteEnd(n)
	c.returnFloat(x)
}

func (c call) floatWidth(t *llvm.Type) int {
	if t != llvm.FloatType() && t != llvm.DoubleType() {
		c.Refuse("%s on %.80v", c.Name(), t)
	}
	return t.Bits()
}

func (c call) float(i int) float64 {
	bits := c.Observed(c.Arg(i, llvm.FloatKind), "an argument that is")
	return arith.Float(bits, c.floatWidth(c.ArgType(i)))
}

func (c call) returnFloat(x float64) {
	if c.Result.Type.Kind() != llvm.VoidKind {
		c.Return(vm.Int(arith.FloatBits(x, c.floatWidth(c.Result.Type))))
	}
}
