package vm

import (
	"context"
	"fmt"

	"github.com/idom-go/idom/ssa/llvm"
)

// A Reason says why a program has stopped.
type Reason uint8

// The reasons.
const (
	Undefined     Reason = iota // behaviour
	Indeterminate               // what it shows depends on undefined bits
	Unsupported
	OutOfSteps
	OutOfMemory
	Exited  // by exit or abort
	Unwound // an exception has left the outermost call
	Failed  // Go has: see Stop.Err
)

// A Stop is the end of a run that has not returned.
type Stop struct {
	Reason Reason
	Msg    string
	Status int   // if it has exited
	Err    error // if it has failed
	// Calls has the instruction at work, and then the calls that led there. A deep stack lacks its middle.
	Calls   []*llvm.Value
	Omitted int
	Origin  Origin // of the flaw that was relied on, if there was one
	Poison  bool   // that flaw is poison
}

func (s *Stop) Error() string { return s.Msg }

// Stopf stops the program.
func (m *Machine) Stopf(reason Reason, format string, args ...any) {
	panic(&Stop{Reason: reason, Msg: fmt.Sprintf(format, args...)})
}

// Refuse stops a program that needs what the machine lacks.
func (m *Machine) Refuse(format string, args ...any) {
	m.Stopf(Unsupported, "the interpreter lacks "+format, args...)
}

// Fail stops the program with an error of Go's.
func (m *Machine) Fail(err error) { panic(&Stop{Reason: Failed, Msg: err.Error(), Err: err}) }

// Exit ends the program. how is the name of the function that does.
func (m *Machine) Exit(status int, how string) {
	m.checkLeaving(0, how)
	panic(&Stop{Reason: Exited, Msg: how, Status: status})
}

func (m *Machine) stopAtFlaw(reason Reason, f flaw, use string) {
	what := "an undefined value"
	if f.isPoison() {
		what = "poison"
	}
	panic(&Stop{Reason: reason, Msg: use + " " + what, Origin: m.origins[f/2], Poison: f.isPoison()})
}

// KeptCalls is how many calls a Stop has from each end of the stack.
const KeptCalls = 8

// noteCalls walks the whole stack, and so is left for the stops that end a run.
func (m *Machine) noteCalls(s *Stop) {
	for f := m.top; f != nil; f = f.caller {
		switch v := f.current(); {
		case v == nil:
		case len(s.Calls) < KeptCalls || f.depth <= KeptCalls:
			s.Calls = append(s.Calls, v)
		default:
			s.Omitted++
		}
	}
}

// current returns the instruction at work. In a native function, that is its call.
func (m *Machine) current() *llvm.Value {
	for f := m.top; f != nil; f = f.caller {
		if v := f.current(); v != nil {
			return v
		}
	}
	return nil
}

// Guard calls run, and returns what stopped it, or nil. The calls that were under way are then
// gone, and the machine can be used again. The outermost Guard starts the count of steps.
func (m *Machine) Guard(ctx context.Context, run func()) (stop *Stop) {
	if m.top.depth == 0 {
		m.spent, m.fuel = 0, 0
	}
	base, nesting, outer := m.top, m.nesting, m.ctx
	m.ctx = ctx
	defer func() {
		m.ctx = outer
		thrown := recover()
		if stop, _ = thrown.(*Stop); stop != nil {
			m.noteCalls(stop)
		}
		if _, isJump := thrown.(jump); !isJump {
			m.popTo(base)
			m.nesting = nesting
		}
		if stop == nil && thrown != nil {
			panic(thrown)
		}
	}()
	run()
	return nil
}

// refusal calls lower, and returns why that cannot be run, or nil. So a part that is never reached does no harm.
func (m *Machine) refusal(lower func()) (stop *Stop) {
	base, nesting := m.top, m.nesting
	defer func() {
		thrown := recover()
		if stop, _ = thrown.(*Stop); stop != nil && (stop.Reason == Unsupported || stop.Reason == Undefined) {
			m.popTo(base)
			m.nesting = nesting
		} else if thrown != nil {
			panic(thrown)
		}
	}()
	lower()
	return nil
}
