package libc

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

func formatting() map[string]function {
	all := map[string]function{}
	// Each has its format at some argument, and where it is checked, at some other.
	for name, f := range map[string]struct {
		format, checked int
		deliver         func(c call, text []byte)
	}{
		"printf":  {0, 1, func(c call, text []byte) { c.write(stdout, text) }},
		"fprintf": {1, 2, func(c call, text []byte) { c.write(c.streamArg(0), text) }},
		"dprintf": {1, 2, func(c call, text []byte) { c.write(c.descriptor(0), text) }},
		"sprintf": {1, 3, func(c call, text []byte) { c.writeText(c.Pointer(0), text) }},
		"snprintf": {2, 4, func(c call, text []byte) {
			if room := c.Uint(1); room > 0 {
				c.writeText(c.Pointer(0), text[:min(uint64(len(text)), room-1)])
			}
		}},
	} {
		printer := func(format int, hasList bool) function {
			return func(c call) {
				text := c.format(c.text(format), c.argumentsAfter(format, hasList))
				f.deliver(c, text)
				c.ReturnInt(int64(len(text)))
			}
		}
		all[name], all["__"+name+"_chk"] = printer(f.format, false), printer(f.checked, false)
		all["v"+name], all["__v"+name+"_chk"] = printer(f.format, true), printer(f.checked, true)
	}
	return all
}

// A source gives the next variadic argument, which should be of the given type.
type source = func(*llvm.Type) vm.Cell

func (c call) argumentsAfter(format int, hasList bool) source {
	if hasList {
		return c.Arguments(c.Pointer(format + 1))
	}
	args := c.Args()[format+1:]
	return func(want *llvm.Type) vm.Cell {
		if len(args) == 0 {
			c.Stopf(vm.Undefined, "a call of %s with too few arguments for its format", c.Name())
		}
		arg := args[0]
		args = args[1:]
		// An integer may stand for a pointer or for another integer, as in much old C.
		if len(arg.Cells) != 1 || (arg.Type == llvm.DoubleType()) != (want == llvm.DoubleType()) {
			c.Stopf(vm.Undefined, "a call of %s with %.80v where its format needs %v", c.Name(), arg.Type, want)
		}
		return arg.Cells[0]
	}
}

// A directive is what stands between a % and its verb.
type directive struct {
	flags            string
	width, precision int // the precision is negative if there is none
	bits             int // of an integer
	isLong           bool
	verb             byte
}

func (d *directive) has(flag string) bool { return strings.Contains(d.flags, flag) }

// readLength takes a modifier such as "ll" and the verb from the start of format.
func (c call) readLength(d *directive, format []byte) []byte {
	n := span(format, []byte("hlLqjzt"), true)
	switch length := string(format[:n]); length {
	case "":
		d.bits = 32
	case "h", "hh":
		d.bits = 32 >> n
	case "l":
		d.bits, d.isLong = c.longBits(), true
	case "z", "t":
		d.bits = int(8 * c.PointerSize())
	case "L":
		c.Refuse("long double")
	default:
		d.bits = 64
	}
	if n == len(format) {
		c.Stopf(vm.Undefined, "a format that ends within a %%")
	}
	d.verb = format[n]
	return format[n+1:]
}

func readNumber(format []byte) (x int, rest []byte) {
	for ; len(format) > 0 && isDigit(format[0]); format = format[1:] {
		x = min(10*x+int(format[0]-'0'), math.MaxInt32/16)
	}
	return x, format
}

func (c call) readDirective(format []byte, next source) (directive, []byte) {
	number := func() (x int) {
		if !bytes.HasPrefix(format, []byte("*")) {
			x, format = readNumber(format)
			return x
		}
		format = format[1:]
		return max(int(int32(c.Observed(next(intType), "a width that is"))), -math.MaxInt32)
	}
	n := span(format, []byte("-+ #0'"), true)
	d := directive{flags: string(format[:n]), precision: -1}
	format = format[n:]
	if d.width = number(); d.width < 0 {
		d.flags, d.width = d.flags+"-", -d.width
	}
	if bytes.HasPrefix(format, []byte(".")) {
		format = format[1:]
		d.precision = number()
	}
	format = c.readLength(&d, format)
	return d, format
}

func (c call) format(format []byte, next source) (out []byte) {
	format = bytes.Clone(format) // %n may write to it
	held := uint64(0)
	defer func() { c.Release(held) }()
	reserve := func(n int) {
		const copies = 4
		c.Hold(copies * uint64(n))
		held += copies * uint64(n)
		c.Charge(uint64(n) / 4)
	}
	for {
		plain, rest, found := bytes.Cut(format, []byte("%"))
		if out = append(out, plain...); !found {
			return out
		}
		var d directive
		d, format = c.readDirective(rest, next)
		reserve(d.width)
		if d.verb != 's' {
			reserve(max(d.precision, 0))
		}
		prefix, body, zerosFill := c.convert(&d, next, len(out))
		reserve(len(body))
		out = pad(out, &d, prefix, body, zerosFill)
	}
}

func pad(out []byte, d *directive, prefix, body string, zerosFill bool) []byte {
	missing := max(d.width-len(prefix)-len(body), 0)
	switch {
	case d.has("-"):
		return append(out, prefix+body+strings.Repeat(" ", missing)...)
	case d.has("0") && zerosFill:
		return append(out, prefix+strings.Repeat("0", missing)+body...)
	}
	return append(out, strings.Repeat(" ", missing)+prefix+body...)
}

// convert returns the sign and the like, the rest, and whether zeros may go between them.
func (c call) convert(d *directive, next source, printed int) (prefix, body string, zerosFill bool) {
	const use = "the printing of"
	pointer := c.Module.PtrType()
	switch d.verb {
	case '%':
		return "", "%", false
	case 'd', 'i', 'u', 'o', 'x', 'X':
		prefix, body = formatInteger(d, c.Observed(next(llvm.IntType(max(d.bits, 32))), use))
		return prefix, body, d.precision < 0
	case 'f', 'F', 'e', 'E', 'g', 'G', 'a', 'A':
		x := math.Float64frombits(c.Observed(next(llvm.DoubleType()), use))
		prefix, body = formatFloat(d, x)
		return prefix, body, !math.IsNaN(x) && !math.IsInf(x, 0)
	case 'p':
		if address := c.Observed(next(pointer), use); address != 0 {
			return "0x", strconv.FormatUint(address, 16), true
		}
		return "", "(nil)", false
	case 'n':
		c.Store(llvm.IntType(d.bits), next(pointer), vm.Int(uint64(printed)))
		return "", "", false
	}
	switch {
	case d.verb == 'c' && !d.isLong:
		return "", string([]byte{byte(c.Observed(next(intType), use))}), false
	case d.verb == 's' && !d.isLong:
		return "", string(c.ReadUntil(next(pointer), 0, uint64(max(d.precision, -1)))), false
	}
	c.Refuse("the conversion %q in a format", d.verb)
	return "", "", false
}

func signOf(d *directive, isNegative bool) string {
	switch {
	case isNegative:
		return "-"
	case d.has("+"):
		return "+"
	case d.has(" "):
		return " "
	}
	return ""
}

func formatInteger(d *directive, x uint64) (prefix, digits string) {
	x &= noLimit >> (64 - d.bits)
	base := 10
	switch d.verb {
	case 'd', 'i':
		n := vm.Signed(x, d.bits)
		if prefix = signOf(d, n < 0); n < 0 {
			x = uint64(-n)
		}
	case 'o':
		base = 8
	case 'x', 'X':
		if base = 16; d.has("#") && x != 0 {
			prefix = "0" + string(d.verb)
		}
	}
	if x != 0 || d.precision != 0 {
		digits = strconv.FormatUint(x, base)
	}
	digits = strings.Repeat("0", max(d.precision-len(digits), 0)) + digits
	if d.verb == 'o' && d.has("#") && !strings.HasPrefix(digits, "0") {
		digits = "0" + digits
	}
	if d.verb == 'X' {
		digits = strings.ToUpper(digits)
	}
	return prefix, digits
}

func formatFloat(d *directive, x float64) (prefix, body string) {
	prefix, x = signOf(d, math.Signbit(x)), math.Abs(x)
	verb, precision := lower(d.verb), d.precision
	if precision < 0 && verb != 'a' {
		precision = 6
	}
	switch {
	case math.IsNaN(x):
		body = "nan"
	case math.IsInf(x, 0):
		body = "inf"
	case verb == 'a':
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'x', precision, 64)[2:], "p")
		n, _ := strconv.Atoi(exponent)
		prefix, body = prefix+"0x", withPoint(d, digits)+"p"+exponent[:1]+strconv.Itoa(max(n, -n))
	case verb == 'g':
		body = formatShortest(d, x, max(precision, 1))
	default:
		body = withPoint(d, strconv.FormatFloat(x, verb, precision, 64))
	}
	if isUpper(d.verb) {
		return strings.ToUpper(prefix), strings.ToUpper(body)
	}
	return prefix, body
}

// formatShortest is %g.
func formatShortest(d *directive, x float64, significant int) string {
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', significant-1, 64), "e")
	if n, _ := strconv.Atoi(exponent); -4 <= n && n < significant {
		digits, exponent = strconv.FormatFloat(x, 'f', significant-1-n, 64), ""
	} else {
		exponent = "e" + exponent
	}
	if !d.has("#") && strings.Contains(digits, ".") {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	return withPoint(d, digits) + exponent
}

// withPoint adds the decimal point that the flag # asks for.
func withPoint(d *directive, number string) string {
	if !d.has("#") || strings.Contains(number, ".") {
		return number
	}
	if digits, exponent, found := strings.Cut(number, "e"); found && lower(d.verb) == 'e' {
		return digits + ".e" + exponent
	}
	return number + "."
}
