package libc

import (
	"errors"
	"fmt"
	"io"
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

const (
	stdin = iota
	stdout
	stderr
)

const eof = -1

var streamNames = map[string]int{
	"stdin": stdin, "stdout": stdout, "stderr": stderr,
	"__stdinp": stdin, "__stdoutp": stdout, "__stderrp": stderr,
}

func streams() map[string]function {
	putc := func(c call) { c.putByte(c.streamArg(1)) }
	getc := func(c call) { c.ReturnInt(int64(c.readFrom(c.streamArg(0)))) }
	succeed := func(c call) { c.streamArg(0); c.ReturnInt(0) }
	return map[string]function{
		"putchar": func(c call) { c.putByte(stdout) },
		"putc":    putc, "fputc": putc,
		"puts": func(c call) {
			c.write(stdout, c.text(0))
			c.write(stdout, []byte("\n"))
			c.ReturnInt(int64(len(c.text(0))) + 1)
		},
		"fputs": func(c call) { c.write(c.streamArg(1), c.text(0)); c.ReturnInt(1) },
		"fwrite": func(c call) {
			c.write(c.streamArg(3), c.Read(c.Pointer(0), c.totalSize()))
			c.Return(vm.Int(c.Uint(2) * min(c.Uint(1), 1)))
		},
		"write": func(c call) {
			c.write(c.descriptor(0), c.Read(c.Pointer(1), c.Uint(2)))
			c.Return(vm.Int(c.Uint(2)))
		},
		"fflush": func(c call) { c.flush(); c.ReturnInt(0) },
		"ferror": succeed, "setvbuf": succeed, "setbuf": succeed, "clearerr": succeed,

		"getchar": func(c call) { c.ReturnInt(int64(c.readFrom(stdin))) },
		"getc":    getc, "fgetc": getc,
		"ungetc": func(c call) {
			if c.ReturnInt(eof); c.streamArg(1) == stdin && c.Int(0) != eof {
				c.unread(byte(c.Uint(0)))
				c.ReturnInt(int64(byte(c.Uint(0))))
			}
		},
		"feof":  func(c call) { c.ReturnInt(truth(c.streamArg(0) == stdin && c.atEOF)) },
		"fgets": fgets,
		"fread": func(c call) {
			c.Return(vm.Int(c.readInto(c.Pointer(0), c.totalSize(), c.streamArg(3), eof) / max(c.Uint(1), 1)))
		},
		"read": func(c call) {
			c.Return(vm.Int(c.readInto(c.Pointer(1), c.Uint(2), c.descriptor(0), '\n')))
		},
		"__acrt_iob_func": func(c call) { c.Return(c.stream(int(min(c.Uint(0), stderr)))) },
	}
}

func (l *Library) stream(n int) vm.Cell {
	p, _ := l.static(fmt.Sprint("stream ", n), 0)
	return p
}

func (c call) streamArg(i int) int {
	address := c.Observed(c.Pointer(i), "a stream that is")
	for n := range stderr + 1 {
		if address == c.stream(n).Bits {
			return n
		}
	}
	c.Stopf(vm.Undefined, "%s of what is not a stream", c.Name())
	return 0
}

func (c call) descriptor(i int) int { return int(min(c.Uint(i), stderr+1)) }

func (c call) totalSize() uint64 {
	high, size := bits.Mul64(c.Uint(1), c.Uint(2))
	return size | min(high, 1)<<63
}

func (c call) putByte(stream int) {
	c.write(stream, []byte{byte(c.Uint(0))})
	c.ReturnInt(int64(byte(c.Uint(0))))
}

func (c call) write(stream int, data []byte) {
	if stream != stdout && stream != stderr {
		c.Refuse("output to any stream but stdout and stderr")
	}
	c.CheckEffect("output")
	c.Charge(uint64(len(data))) // so that the bound on steps is one on output too
	if w := c.outputs[stream]; w != c.latest {
		c.flush()
		c.latest = w
	}
	if _, err := c.latest.Write(data); err != nil {
		c.Fail(err)
	}
}

// Flush writes what the program has printed and the library still holds.
func (l *Library) Flush() error {
	if l.latest == nil {
		return nil
	}
	return l.latest.Flush()
}

func (c call) flush() {
	if err := c.Flush(); err != nil {
		c.Fail(err)
	}
}

// readFrom returns the next byte, or eof.
func (c call) readFrom(stream int) int {
	if stream != stdin {
		c.Refuse("input from any stream but stdin")
	}
	c.CheckEffect("input")
	c.Charge(1)
	if n := len(c.pushed); n > 0 {
		b := c.pushed[n-1]
		c.pushed = c.pushed[:n-1]
		c.Release(1)
		return int(b)
	}
	if c.stdin.Buffered() == 0 {
		c.flush() // a prompt
	}
	b, err := c.stdin.ReadByte()
	if c.atEOF = errors.Is(err, io.EOF); c.atEOF {
		return eof
	} else if err != nil {
		c.Fail(err)
	}
	return int(b)
}

func (c call) unread(b byte) {
	c.Hold(1)
	c.pushed, c.atEOF = append(c.pushed, b), false
}

// readInto stores up to limit bytes, or up to and with the byte last, and returns how many.
func (c call) readInto(p vm.Cell, limit uint64, stream, last int) (n uint64) {
	for n < limit {
		b := c.readFrom(stream)
		if b == eof {
			break
		}
		c.Write(c.Advance(p, n), []byte{byte(b)})
		if n++; b == last {
			break
		}
	}
	return n
}

func fgets(c call) {
	p, room := c.Pointer(0), c.Int(1)
	n := c.readInto(p, uint64(max(room-1, 0)), c.streamArg(2), '\n')
	if c.Return(vm.Cell{}); n > 0 || room == 1 {
		c.writeText(c.Advance(p, n), nil)
		c.Return(p)
	}
}
