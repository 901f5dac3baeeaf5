package main

import (
	"errors"

	"github.com/idom-go/idom/ssa/llvm"
)

// runAtExit adds fn to the module's destructors. They run in falling order of
// priority, so with priority 0 it comes after the program's own.
func runAtExit(m *llvm.Module, fn *llvm.Symbol) error {
	const name = "llvm.global_dtors"
	// An entry is a priority, a function, and a symbol without which it is dropped.
	entry := m.StructType(i32, fn.Addr().Type(), m.PtrType())
	var entries []*llvm.Value
	// The length of the list is part of its type, so a longer list is a new variable.
	if old := m.Lookup(name); old != nil {
		if old.Type().Kind() != llvm.ArrayKind || old.Type().Elem(0).Len() != entry.Len() {
			return errors.New("@" + name + " is not a list of destructors")
		}
		entry = old.Type().Elem(0) // it may be a named struct
		if !old.IsDeclaration() {
			for i := range int(old.Type().Len()) {
				entries = append(entries, old.Initializer().Elem(i))
			}
		}
		if err := m.Remove(old); err != nil {
			return err
		}
	}
	entries = append(entries, entry.Aggregate(i32.Zero(), fn.Addr(), entry.Elem(2).Zero()))
	list := m.ArrayType(entry, len(entries))
	m.NewGlobal(name, list, list.Aggregate(entries...)).SetLinkage(llvm.LinkageAppending)
	return nil
}
