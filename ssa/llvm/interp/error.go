package interp

import (
	"fmt"
	"strings"

	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// A Kind says why a program has been stopped. Later releases may add more.
type Kind uint8

// The kinds of errors.
const (
	Undefined     Kind = iota // it has undefined behaviour
	Indeterminate             // what it prints or decides depends on bits that are undefined
	Unsupported               // it needs something that the interpreter lacks
	OutOfSteps
	OutOfMemory // or its calls nest too deeply
)

var kinds = map[vm.Reason]Kind{
	vm.Undefined: Undefined, vm.Indeterminate: Indeterminate, vm.Unsupported: Unsupported, vm.Unwound: Unsupported,
	vm.OutOfSteps: OutOfSteps, vm.OutOfMemory: OutOfMemory,
}

// An Error says why a program has been stopped, and where.
type Error struct {
	Kind Kind
	Msg  string
	// Calls has the instruction that was at work, and then the calls that led there.
	// Of a deep stack it has only the two ends.
	Calls []*llvm.Value
	// Origin is the instruction that made the poison or the undefined value that was relied on, or nil.
	Origin *llvm.Value

	stop *vm.Stop
}

// An Exit is the error of a call that has ended the program, by exit or abort.
type Exit struct {
	Status int
	_      struct{}
}

func (e *Exit) Error() string { return fmt.Sprint("the program has exited with status ", e.Status) }

func errorOf(stop *vm.Stop) error {
	switch {
	case stop == nil:
		return nil
	case stop.Reason == vm.Failed:
		return stop.Err
	case stop.Reason == vm.Exited:
		return &Exit{Status: stop.Status}
	}
	return &Error{Kind: kinds[stop.Reason], Msg: stop.Msg, Calls: stop.Calls, Origin: stop.Origin.Instr, stop: stop}
}

// Error returns the cause on the first line, and on the others the instruction, the calls and the origin.
// Control characters in what it quotes from the module are escaped.
func (e *Error) Error() string {
	var text strings.Builder
	if len(e.Calls) > 0 {
		fmt.Fprintf(&text, "%s: ", positionOf(e.Calls[0]))
	}
	switch e.Kind {
	case Undefined:
		text.WriteString("undefined behaviour: ")
	case Indeterminate:
		text.WriteString("the program may do as it likes after ")
	}
	text.WriteString(textfile.Printable(e.Msg))
	for i, v := range e.Calls {
		if e.stop != nil && e.stop.Omitted > 0 && i == vm.KeptCalls {
			fmt.Fprintf(&text, "\n  ... %d more calls", e.stop.Omitted)
		}
		if i == 0 {
			fmt.Fprintf(&text, "\n  in %s: %s", functionOf(v), brief(v))
		} else {
			fmt.Fprintf(&text, "\n  called from %s at %s", functionOf(v), positionOf(v))
		}
	}
	if e.stop != nil && e.stop.Origin.Why != "" {
		text.WriteString("\n  " + describeOrigin(e.stop))
	}
	return text.String()
}

func describeOrigin(stop *vm.Stop) string {
	what, v := "the undefined value", stop.Origin.Instr
	if stop.Poison {
		what = "the poison"
	}
	if v == nil {
		return fmt.Sprintf("%s is from no instruction: %s", what, stop.Origin.Why)
	}
	why := textfile.Printable(stop.Origin.Why)
	return fmt.Sprintf("%s is from %s at %s: %s\n    %s", what, functionOf(v), positionOf(v), brief(v), why)
}

// positionOf prefers the place in the program's source.
func positionOf(v *llvm.Value) string {
	p, ok := v.SourcePosition()
	if !ok {
		p = v.Position()
	}
	return textfile.Printable(p.String())
}

func functionOf(v *llvm.Value) string { return textfile.Printable(v.Func().Symbol().String()) }

func brief(v *llvm.Value) string {
	first, _, _ := strings.Cut(v.Text(), "\n")
	return textfile.Printable(fmt.Sprintf("%.300s", strings.TrimSpace(first)))
}
