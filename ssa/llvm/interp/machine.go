package interp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// Options sets up a machine. The zero value is a good default.
type Options struct {
	_ struct{} // literals must name their fields, so that more can be added

	// The standard streams. Without them there is no input, and output is dropped.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Steps bounds the work of each call of Main or Call. An instruction is about one step
	// for each of its lanes, and so are 32 bytes that are copied. Zero is no bound.
	Steps int64
	// Memory bounds the bytes that the machine holds, which are two to three for each of the program's
	// and some hundreds for each object. Zero is 2 GiB.
	Memory int64
	// Externals has functions that the module only declares, by name. They come before the C library's.
	Externals map[string]External
}

// An External is a function that the caller supplies. Its error ends the run, which returns it.
type External func(m *Machine, args []any) (result any, err error)

// A Machine is a program with its memory, which lasts from call to call.
// It belongs to one goroutine at a time, and its module must not change.
type Machine struct {
	vm      *vm.Machine
	library *libc.Library
	ctx     context.Context // of the call under way
}

// New returns a machine for a module. It is an error if that does not verify.
// Like [Record], it first resolves the variables of any function that is still being built.
func New(m *llvm.Module, opts Options) (*Machine, error) {
	if err := prepare(m); err != nil {
		return nil, err
	}
	return newMachine(m, opts, opts.config()), nil
}

func prepare(m *llvm.Module) error {
	for _, f := range m.Funcs() {
		f.ResolveVariables()
	}
	return m.Verify()
}

func (o *Options) config() vm.Config {
	const defaultMemory = 2<<30 - 1
	return vm.Config{Steps: o.Steps, Memory: cmp.Or(max(o.Memory, 0), defaultMemory)}
}

func newMachine(module *llvm.Module, opts Options, config vm.Config) *Machine {
	m := &Machine{library: libc.New(opts.Stdin, opts.Stdout, opts.Stderr), ctx: context.Background()}
	config.Variable = m.library.Variable
	config.Function = func(s *llvm.Symbol) vm.Native {
		if external := opts.Externals[s.Name()]; external != nil {
			return func(c *vm.Invocation) { m.callExternal(c, external) }
		}
		return m.library.Function(s)
	}
	m.vm = vm.New(module, config)
	m.library.Attach(m.vm)
	return m
}

func (m *Machine) callExternal(c *vm.Invocation, external External) {
	args := make([]any, c.NumArgs())
	for i, arg := range c.Args() {
		args[i] = m.toGo(arg.Type, arg.Cells)
	}
	if err := m.library.Flush(); err != nil { // it may print too
		c.Fail(err)
	}
	result, err := external(m, args)
	if err != nil {
		c.Fail(err)
	}
	if err := m.fromGo(c.Result.Cells, c.Result.Type, result); err != nil {
		c.Fail(fmt.Errorf("the result of %s: %w", c.Name(), err))
	}
}

// guard runs some work of the machine, and returns what stopped it.
func (m *Machine) guard(ctx context.Context, run func()) *vm.Stop {
	outer := m.ctx
	defer func() { m.ctx = outer }()
	m.ctx = ctx
	stop := m.vm.Guard(ctx, run)
	if err := m.library.Flush(); err != nil && (stop == nil || stop.Reason == vm.Exited) {
		return &vm.Stop{Reason: vm.Failed, Err: err}
	}
	return stop
}

// Main runs the constructors, main and what is to run at exit. args is main's argv, and so starts with
// the program's name. The status is that of main or exit, and 134 after abort or a trap. An error is
// an [*Error], or that of the context, a stream or an [External].
func (m *Machine) Main(ctx context.Context, args ...string) (status int, err error) {
	main := m.vm.Module.Lookup("main")
	if !libc.IsMain(main) {
		return 0, fmt.Errorf("%s: there is no function @main of a type that C allows", m.vm.Module.Name())
	}
	err = errorOf(m.guard(ctx, func() { m.library.Run(main, args) }))
	if exit, ok := errors.AsType[*Exit](err); ok {
		return exit.Status, nil
	}
	return 0, err
}

// Call calls a function of the module by its name without the @, after the constructors if they have not run.
// Its errors are those of [Machine.Main], and an [*Exit]. An [External] may call it too.
func (m *Machine) Call(ctx context.Context, name string, args ...any) (result any, err error) {
	s := m.vm.Module.Lookup(name)
	if s == nil || s.Type().Kind() != llvm.FuncKind {
		return nil, fmt.Errorf("%s: there is no function @%s", m.vm.Module.Name(), name)
	}
	return m.call(ctx, func() vm.Cell { return m.vm.Address(s) }, args)
}

// CallPointer is [Machine.Call] for a function that the program has passed, such as a callback.
func (m *Machine) CallPointer(ctx context.Context, function Pointer, args ...any) (result any, err error) {
	return m.call(ctx, func() vm.Cell { return m.cellOf(function) }, args)
}

func (m *Machine) call(ctx context.Context, callee func() vm.Cell, args []any) (result any, err error) {
	stop := m.guard(ctx, func() {
		m.library.Start()
		t := m.vm.TypeOf(callee())
		result = m.toGo(t.Result(), m.vm.Call(callee(), t.Result(), m.arguments(t, args)...))
	})
	return result, errorOf(stop)
}

func (m *Machine) arguments(t *llvm.Type, args []any) (passed []vm.Typed) {
	params := t.Fields()
	if len(args) < len(params) || len(args) > len(params) && !t.Variadic() {
		m.vm.Fail(fmt.Errorf("%d arguments for a function of type %v", len(args), t))
	}
	for i, arg := range args {
		t := m.promotedType(arg)
		if i < len(params) {
			t = params[i]
		}
		cells := make([]vm.Cell, m.vm.Cells(t))
		if err := m.fromGo(cells, t, arg); err != nil {
			m.vm.Fail(fmt.Errorf("argument %d: %w", i+1, err))
		}
		passed = append(passed, vm.Typed{Type: t, Cells: cells})
	}
	return passed
}
