// Package trial records what a run of a module shows, and compares two such records.
// It also calls a function that has no main, on seeded arguments and in a world that it makes up.
package trial

import (
	"fmt"
	"hash/crc32"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// A Behaviour is all that can be seen of one run from outside.
type Behaviour struct {
	Call     string // as in "@f(1, null)"
	Stop     *vm.Stop
	Steps    int64
	Size     uint64 // about the bytes that a call's record takes
	Output   Output
	Volatile [2]uint64
	events   []event
}

// An Output is what a run has printed. Of a long one it has the start and a checksum.
type Output struct {
	start []byte
	sum   uint32
}

func (o *Output) Write(data []byte) (int, error) {
	const kept = 1 << 20
	o.start = append(o.start, data[:min(len(data), kept-len(o.start))]...)
	o.sum = crc32.Update(o.sum, crc32.IEEETable, data)
	return len(data), nil
}

// An event is a call of an unknown function, or the end.
type event struct {
	what  string // as in "calls @g"
	views []view
}

// A view is a value, or the contents of an object.
type view struct {
	what   string // as in "argument 1"
	values []seen
}

// A seen is a cell, without the address that it happens to have.
type seen struct {
	bits, undef uint64
	object      string // that a pointer is in, and then bits is the offset
	kind        seenKind
}

type seenKind uint8

const (
	number seenKind = iota
	nan
	poison
	// A pointer to what a pass may move or replace, such as an alloca.
	private
	// One of the bytes of a pointer after the first.
	continued
)

func (s seen) String() string {
	switch {
	case s.kind == poison:
		return "poison"
	case s.kind == nan:
		return "a NaN"
	case s.kind == private || s.kind == continued:
		return "a pointer"
	case s.undef != 0:
		return "undef"
	case s.object != "":
		return fmt.Sprintf("%s%+d", s.object, int64(s.bits))
	}
	return fmt.Sprintf("%#x", s.bits)
}

// allows reports whether other may stand in for s. Undefined bits are tracked with some slack, so those of
// other are let pass where s has any. So are the bytes of a pointer that has lost its provenance on one side.
func (s seen) allows(other seen) bool {
	switch {
	case s.kind == poison:
		return true
	case other.kind == poison:
		return false
	case s.undef != 0:
		return other.kind != number || other.object != "" || (s.bits^other.bits)&^(s.undef|other.undef) == 0
	case other.undef != 0:
		return false
	case s.kind == continued || other.kind == continued:
		return true
	}
	return s == other
}

// IsDefined reports whether the run has come to an end that another must match.
func (b *Behaviour) IsDefined() bool {
	return b.Stop == nil || b.Stop.Reason == vm.Exited || b.Stop.Reason == vm.Unwound
}

func (b *Behaviour) ending() string {
	switch {
	case b.Stop == nil:
		return "returns"
	case b.Stop.Reason == vm.Unwound:
		return "unwinds"
	}
	return fmt.Sprint("exits with status ", b.Stop.Status)
}

// Difference says how other fails to refine b, or returns "". Both are defined.
func (b *Behaviour) Difference(other *Behaviour) string {
	for i := range min(len(b.events), len(other.events)) {
		if difference := b.events[i].difference(other.events[i]); difference != "" {
			return difference
		}
	}
	switch {
	case b.ending() != other.ending():
		return fmt.Sprintf("it %s, where the input %s", other.ending(), b.ending())
	case len(b.events) != len(other.events):
		return fmt.Sprintf("it makes %d calls of unknown functions, where the input makes %d",
			len(other.events), len(b.events))
	case b.Output.sum != other.Output.sum || string(b.Output.start) != string(other.Output.start):
		return differenceOfText(string(b.Output.start), string(other.Output.start))
	case b.Volatile != other.Volatile:
		return fmt.Sprintf("it reads and writes %d volatile bytes, where the input has %d",
			other.Volatile, b.Volatile)
	}
	return ""
}

func (e event) difference(other event) string {
	if e.what != other.what || len(e.views) != len(other.views) {
		return fmt.Sprintf("it %s, where the input %s", other.what, e.what)
	}
	for i, v := range e.views {
		got := other.views[i].values
		for j, want := range v.values[:min(len(v.values), len(got))] {
			if want.allows(got[j]) {
				continue
			}
			what := v.what
			if len(v.values) > 1 {
				what = fmt.Sprintf("part %d of %s", j, what)
			}
			return fmt.Sprintf("when it %s, %s is %v, where the input has %v", e.what, what, got[j], want)
		}
	}
	return ""
}

func differenceOfText(want, got string) string {
	for line := 1; want != "" || got != ""; line++ {
		var wantLine, gotLine string
		wantLine, want, _ = strings.Cut(want, "\n")
		gotLine, got, _ = strings.Cut(got, "\n")
		if wantLine != gotLine {
			return fmt.Sprintf("line %d of what it prints is %.200q, where the input prints %.200q",
				line, gotLine, wantLine)
		}
	}
	return "what it prints ends otherwise than what the input prints"
}
