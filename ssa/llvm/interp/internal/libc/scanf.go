package libc

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

func scanning() map[string]function {
	fromStream := func(c call, stream int) *scanner {
		return &scanner{call: c, read: func() int { return c.readFrom(stream) }, unread: c.unread}
	}
	return map[string]function{
		"scanf":  func(c call) { fromStream(c, stdin).scan(0) },
		"fscanf": func(c call) { fromStream(c, c.streamArg(0)).scan(1) },
		"sscanf": func(c call) {
			text, at := bytes.Clone(c.text(0)), 0
			read := func() int {
				if at == len(text) {
					return eof
				}
				at++
				return int(text[at-1])
			}
			(&scanner{call: c, read: read, unread: func(byte) { at-- }}).scan(1)
		},
	}
}

// A scanner is one call of scanf.
type scanner struct {
	call
	read     func() int
	unread   func(byte)
	taken    int
	hasEnded bool
}

// take reads up to limit bytes that are wanted.
func (s *scanner) take(limit int, wants func(byte) bool) (got []byte) {
	defer func() { s.Release(uint64(len(got))) }()
	for len(got) < limit {
		s.Charge(1)
		b := s.read()
		if s.hasEnded = b == eof; s.hasEnded {
			break
		}
		if !wants(byte(b)) {
			s.unread(byte(b))
			break
		}
		s.Hold(1)
		got = append(got, byte(b))
	}
	s.taken += len(got)
	return got
}

// takeNumber reads what may be a number, and gives back what parse does not use.
func (s *scanner) takeNumber(limit int, parse func([]byte) int) bool {
	const longest = 400
	mayBelong := func(b byte) bool { return digitValue(b) < 36 || b == '.' || b == '+' || b == '-' }
	text := s.take(min(limit, longest), mayBelong)
	n := parse(text)
	for _, b := range slices.Backward(text[n:]) {
		s.unread(b)
		s.taken, s.hasEnded = s.taken-1, false
	}
	return n > 0
}

func (s *scanner) scan(formatArg int) {
	format, next, stored := bytes.Clone(s.text(formatArg)), s.argumentsAfter(formatArg, false), int64(0)
	for matches := true; matches && len(format) > 0; {
		first := format[0]
		format = format[1:]
		switch {
		case isSpace(first):
			s.take(math.MaxInt, isSpace)
		case first != '%':
			matches = len(s.take(1, func(b byte) bool { return b == first })) == 1
		default:
			var d directive
			var isSkipped bool
			format, isSkipped = bytes.CutPrefix(format, []byte("*"))
			d.width, format = readNumber(format)
			format = s.readLength(&d, format)
			var store func(vm.Cell)
			if store, matches = s.convert(&d, &format); matches && store != nil && !isSkipped {
				store(next(s.Module.PtrType()))
				stored += truth(d.verb != 'n')
			}
		}
		if !matches && s.hasEnded && stored == 0 {
			stored = eof
		}
	}
	s.ReturnInt(stored)
}

var bases = map[byte]int{'d': 10, 'u': 10, 'i': 0, 'o': 8, 'x': 16, 'X': 16}

// convert reads one item, and returns what stores it.
func (s *scanner) convert(d *directive, format *[]byte) (store func(vm.Cell), matches bool) {
	limit := cmp.Or(d.width, math.MaxInt)
	if d.verb != 'c' && d.verb != '[' && d.verb != 'n' {
		s.take(math.MaxInt, isSpace)
	}
	var t *llvm.Type
	var bits uint64
	switch base, isInteger := bases[d.verb]; {
	case isInteger:
		t, matches = llvm.IntType(d.bits), s.takeNumber(limit, func(text []byte) int {
			x, n := parseInt(text, base)
			bits = x.And(x, new(big.Int).SetUint64(noLimit)).Uint64()
			return n
		})
	case bytes.IndexByte([]byte("aefg"), lower(d.verb)) >= 0:
		if t = llvm.FloatType(); d.isLong {
			t = llvm.DoubleType()
		}
		matches = s.takeNumber(limit, func(text []byte) int {
			x, n := parseFloat(text, t.Bits())
			bits = arith.FloatBits(x, t.Bits())
			return n
		})
	case d.verb == 'n':
		t, bits, matches = llvm.IntType(d.bits), uint64(s.taken), true
	case d.verb == '%':
		return nil, len(s.take(1, func(b byte) bool { return b == '%' })) == 1
	case d.verb == 'c' && !d.isLong:
		text := s.take(max(d.width, 1), func(byte) bool { return true })
		return func(p vm.Cell) { s.Write(p, text) }, len(text) > 0
	case (d.verb == 's' || d.verb == '[') && !d.isLong:
		wants := func(b byte) bool { return !isSpace(b) }
		if d.verb == '[' {
			wants, *format = readSet(*format)
		}
		text := s.take(limit, wants)
		return func(p vm.Cell) { s.writeText(p, text) }, len(text) > 0
	default:
		s.Refuse("the conversion %q in a format", d.verb)
	}
	return func(p vm.Cell) { s.Store(t, p, vm.Int(bits)) }, matches
}

// readSet reads what follows "%[".
func readSet(format []byte) (has func(byte) bool, rest []byte) {
	var members [256]bool
	format, isNegated := bytes.CutPrefix(format, []byte("^"))
	i := 0
	for ; i < len(format) && (i == 0 || format[i] != ']'); i++ {
		first, last := int(format[i]), int(format[i])
		if i+2 < len(format) && format[i+1] == '-' && format[i+2] != ']' {
			last, i = int(format[i+2]), i+2
		}
		for b := first; b <= last; b++ {
			members[b] = true
		}
	}
	return func(b byte) bool { return members[b] != isNegated }, format[min(i+1, len(format)):]
}
