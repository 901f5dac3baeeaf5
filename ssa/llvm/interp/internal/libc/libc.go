// Package libc is enough of C's library for test programs. It reaches nothing outside the machine but three streams.
package libc

import (
	"bufio"
	"cmp"
	"io"
	"maps"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// A Library is the state of the C library in one machine.
type Library struct {
	m       *vm.Machine
	stdin   *bufio.Reader
	pushed  []byte // by ungetc
	atEOF   bool
	outputs [3]*bufio.Writer
	latest  *bufio.Writer // the only one that may hold bytes, so that the two keep their order

	statics    map[string]vm.Cell // by name, such as errno
	hasStarted bool
	atExit     []handler
	random     *generator
	token      vm.Cell // where strtok goes on
}

// New returns a library for the machine that [Library.Attach] will name. A nil stream is empty, or takes anything.
func New(stdin io.Reader, stdout, stderr io.Writer) *Library {
	l := &Library{statics: map[string]vm.Cell{}}
	l.stdin = bufio.NewReaderSize(cmp.Or[io.Reader](stdin, strings.NewReader("")), 1024)
	for i, w := range []io.Writer{stdout, stderr} {
		l.outputs[i+1] = bufio.NewWriter(cmp.Or(w, io.Discard))
	}
	return l
}

// Attach names the machine.
func (l *Library) Attach(m *vm.Machine) { l.m = m }

// A call is a call of a function of the library.
type call struct {
	*vm.Invocation
	*Library
}

type function = func(c call)

var functions = sync.OnceValue(func() map[string]function {
	all := map[string]function{}
	for _, group := range []map[string]function{
		allocation(), characters(), conversions(), formatting(), mathematics(),
		process(), scanning(), streams(), stringFunctions(),
	} {
		maps.Copy(all, group)
	}
	return all
})

// Function returns the code of a function of the library, or nil.
func (l *Library) Function(s *llvm.Symbol) vm.Native {
	name := s.Name()
	for _, version := range []string{"\x01_", "\x01", "__isoc99_", "__isoc23_"} {
		name = strings.TrimPrefix(name, version)
	}
	f := functions()[name]
	if f == nil {
		return nil
	}
	return func(c *vm.Invocation) { f(call{c, l}) }
}

// Variable gives contents to a variable of the library, and reports whether s is one.
func (l *Library) Variable(s *llvm.Symbol, address vm.Cell) bool {
	n, isStream := streamNames[s.Name()]
	if !isStream || s.Type().Kind() != llvm.PointerKind {
		return false
	}
	l.m.Store(s.Type(), address, l.stream(n))
	return true
}

// static returns the address of some bytes of the library's own, which start as zeros.
func (l *Library) static(name string, size uint64) (p vm.Cell, isNew bool) {
	p, ok := l.statics[name]
	if !ok {
		p = l.m.Allocate(vm.Library, size, 16).Pointer()
		l.m.Fill(p, vm.Int(0), size)
		l.statics[name] = p
	}
	return p, !ok
}

const noLimit = ^uint64(0)

// text returns an argument that is a string. The bytes are valid until the next write.
func (c call) text(i int) []byte { return c.ReadUntil(c.Pointer(i), 0, noLimit) }

func (c call) isNull(p vm.Cell) bool { return c.Observed(p, "a pointer that is") == 0 }

// writeText stores a string and its final zero.
func (c call) writeText(p vm.Cell, text []byte) {
	c.Write(p, text)
	c.Write(c.Advance(p, uint64(len(text))), []byte{0})
}

var intType = llvm.IntType(32)

func (c call) longBits() int {
	if c.IsWindows() {
		return 32
	}
	return int(8 * c.PointerSize())
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
