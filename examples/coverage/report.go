package main

import (
	"errors"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// defineReport adds a function that prints each counter beside its label:
//
//	i = 0;
//	do dprintf(2, "%llu %s\n", counters[i], &text[starts[i]]); while (++i < n);
func defineReport(m *llvm.Module, counters *llvm.Symbol, labels []string) (*llvm.Symbol, error) {
	dprintf, err := libraryCall(m, "dprintf", m.VariadicFuncType(i32, i32, m.PtrType()))
	if err != nil {
		return nil, err
	}
	format := addConstant(m, "coverage.format", m.Bytes("%llu %s\n\x00"))
	text, starts := addLabels(m, labels)

	f := m.NewFunc(m.UniqueName("coverage.report"), m.FuncType(llvm.VoidType()))
	f.Symbol().SetLinkage(llvm.LinkageInternal)
	loop, done := f.AddBlock("loop"), f.AddBlock("done")
	index := f.NewVariable(i64, "i")

	b := llvm.AtEnd(f.Entry())
	b.Assign(index, i64.Zero())
	b.Br(loop)

	b = llvm.AtEnd(loop)
	i, stderr := b.Read(index), i32.Int(2)
	count := b.Load(i64, element(b, counters, i))
	label := element(b, text, b.Load(i64, element(b, starts, i)))
	dprintf.Args = []*llvm.Value{stderr, element(b, format, i64.Zero()), count, label}
	b.CallWith(dprintf)
	next := b.Binary(llvm.Add, i, i64.Int(1))
	b.Assign(index, next)
	b.CondBr(b.ICmp(llvm.ULT, next, i64.Int(int64(len(labels)))), loop, done)

	llvm.AtEnd(done).Ret(nil)
	return f.Symbol(), nil
}

// addLabels adds the labels as one run of C strings, and a table of where each
// starts. Unlike addresses, offsets leave the loader nothing to relocate.
func addLabels(m *llvm.Module, labels []string) (text, starts *llvm.Symbol) {
	var all strings.Builder
	var offsets []*llvm.Value
	for _, label := range labels {
		offsets = append(offsets, i64.Int(int64(all.Len())))
		all.WriteString(label + "\x00")
	}
	text = addConstant(m, "coverage.text", m.Bytes(all.String()))
	starts = addConstant(m, "coverage.starts", m.ArrayType(i64, len(offsets)).Aggregate(offsets...))
	return text, starts
}

func addConstant(m *llvm.Module, name string, init *llvm.Value) *llvm.Symbol {
	global := addGlobal(m, name, init)
	global.SetProperties(llvm.Properties{Linkage: llvm.LinkagePrivate, Constant: true})
	return global
}

// element returns the address of element i of a global array.
func element(b llvm.Builder, array *llvm.Symbol, i *llvm.Value) *llvm.Value {
	return b.GEP(array.Type(), array.Addr(), i64.Zero(), i)
}

// libraryCall returns a call, without its arguments, of a function of the C
// library. The module may already use the name, and for something else.
func libraryCall(m *llvm.Module, name string, t *llvm.Type) (llvm.CallSite, error) {
	s := m.Lookup(name)
	switch {
	case s == nil:
		s = m.Declare(name, t)
	case s.Linkage().IsLocal(): // no other module knows it by that name
		s.SetName(m.UniqueName(name))
		s = m.Declare(name, t)
	case !s.IsDeclaration() && s.Linkage() != llvm.LinkageAvailableExternally:
		return llvm.CallSite{}, errors.New("the module defines its own " + name + ", and the report needs the C library's")
	}
	callee := s.Addr()
	if want := m.PointerType(t, callee.Type().AddrSpace()); callee.Type() != want { // only with typed pointers
		callee = m.ConstCast(llvm.BitCast, callee, want)
	}
	return llvm.CallSite{Callee: callee, Type: t}, nil
}
