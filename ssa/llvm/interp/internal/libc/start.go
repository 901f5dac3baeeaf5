package libc

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// IsMain reports whether s is a function that C's runtime could call.
func IsMain(s *llvm.Symbol) bool {
	if s == nil || s.Kind() != llvm.Function || s.IsDeclaration() {
		return false
	}
	kinds := []llvm.TypeKind{llvm.IntKind, llvm.PointerKind, llvm.PointerKind}
	for i, t := range s.Type().Fields() {
		if i >= len(kinds) || t.Kind() != kinds[i] || i == 0 && !slices.Contains([]int{16, 32, 64}, t.Bits()) {
			return false
		}
	}
	result := s.Type().Result().Kind()
	return result == llvm.IntKind || result == llvm.VoidKind
}

// Run starts the program, calls main, for which IsMain holds, and ends the program.
func (l *Library) Run(main *llvm.Symbol, args []string) {
	m, each := l.m, l.m.PointerSize()
	// The environment is the empty list at the end of the arguments.
	argv := m.Allocate(vm.Library, uint64(len(args)+1)*each, mallocAlign).Pointer()
	envp := m.Advance(argv, uint64(len(args))*each)
	m.Store(m.Module.PtrType(), envp, vm.Cell{})
	for i, arg := range args {
		text := m.Allocate(vm.Library, uint64(len(arg))+1, mallocAlign).Pointer()
		m.Write(text, append([]byte(arg), 0))
		m.Store(m.Module.PtrType(), m.Advance(argv, uint64(i)*each), text)
	}
	var passed []vm.Typed
	for i, t := range main.Type().Fields() {
		argc := min(uint64(len(args)), noLimit>>(65-m.Width(t)))
		passed = append(passed, vm.Typed{Type: t, Cells: []vm.Cell{vm.Int(argc), argv, envp}[i:][:1]})
	}
	l.Start()
	status := uint64(0)
	if result := m.Call(m.Address(main), main.Type().Result(), passed...); len(result) > 0 {
		status = m.Observed(result[0], "an exit status that is")
	}
	l.End(int(int32(status)), "main")
}

// Start runs the module's constructors, unless it has, and notes its destructors for End.
func (l *Library) Start() {
	if l.hasStarted {
		return
	}
	l.hasStarted = true
	for _, function := range l.listed("llvm.global_dtors") {
		l.atExit = append(l.atExit, handler{function: function})
	}
	for _, function := range l.listed("llvm.global_ctors") {
		l.m.Call(function, llvm.VoidType())
	}
}

// listed returns the functions of a list of constructors or destructors, by priority.
func (l *Library) listed(name string) (functions []vm.Cell) {
	s := l.m.Module.Lookup(name)
	if s == nil || s.Kind() != llvm.GlobalVar || s.IsDeclaration() || s.Type().Kind() != llvm.ArrayKind {
		return nil
	}
	t := s.Type().Elem(0)
	if t.Kind() != llvm.StructKind || t.Len() < 2 || t.Elem(0) != intType || t.Elem(1).Kind() != llvm.PointerKind {
		l.m.Refuse("this form of @%s", name)
	}
	entries := slices.Collect(slices.Chunk(l.m.Load(s.Type(), l.m.Address(s)), l.m.Cells(t)))
	slices.SortStableFunc(entries, func(a, b []vm.Cell) int { return cmp.Compare(a[0].Bits, b[0].Bits) })
	for _, entry := range entries {
		if entry[1].Bits != 0 {
			functions = append(functions, entry[1])
		}
	}
	return functions
}

// End is exit: it calls what atexit has been given and the destructors, and stops the machine.
func (l *Library) End(status int, how string) {
	for len(l.atExit) > 0 {
		h := l.atExit[len(l.atExit)-1]
		l.atExit = l.atExit[:len(l.atExit)-1]
		l.m.Call(h.function, llvm.VoidType(), h.args...)
	}
	l.m.Exit(status, how)
}
