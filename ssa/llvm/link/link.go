// Package link joins LLVM modules into one, as llvm-link does, and cuts one into parts.
//
// A front end can [Link] its runtime library to a program, [Internalize] all but main, and optimise the whole.
// A compiler driver can [Split] a module and compile only the parts that changed.
package link

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm"
)

// Options adjusts linking. The zero value is what [Link] uses.
type Options struct {
	_ [0]func() // no unkeyed literals and no ==, so that a field of any type can be added

	// Warn, if not nil, hears of each module flag that asks for a warning when its values differ.
	Warn func(error)
}

// Link returns a new module with the contents of the given ones, which it does not change. Of several
// definitions that are equally strong, the first counts. An input that does not verify is an error.
// So is a clash of definitions, targets, module flags or dialects, and that error names both files.
func Link(modules ...*llvm.Module) (*llvm.Module, error) { return Options{}.Link(modules...) }

// Link is the function [Link], with options.
func (o Options) Link(modules ...*llvm.Module) (*llvm.Module, error) {
	l := &linker{
		Options:   o,
		modules:   modules,
		out:       llvm.NewModule("linked module"),
		importers: map[*llvm.Module]*llvm.Importer{},
		inPlace:   map[*llvm.Module]*llvm.Importer{},
		assembly:  map[*llvm.Module]assemblyNames{},
		discarded: map[*llvm.Symbol]bool{},
		fates:     map[*llvm.Symbol]fate{},
		globals:   map[string]*global{},
		copies:    map[*llvm.Symbol]*llvm.Symbol{},
	}
	// Every choice is made before anything is copied, so nothing has to be replaced.
	steps := []func() error{
		l.open, l.chooseComdats, l.resolve, l.declare, l.mergeFlags, l.copySymbols, l.copyNamedMetadata,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return l.out, nil
}

type linker struct {
	Options
	modules   []*llvm.Module
	symbols   []*llvm.Symbol // of all modules, in order
	out       *llvm.Module
	importers map[*llvm.Module]*llvm.Importer
	// inPlace copies aliases and ifuncs, whose target is a place in their own module, whatever has won its name.
	inPlace  map[*llvm.Module]*llvm.Importer
	assembly map[*llvm.Module]assemblyNames

	discarded map[*llvm.Symbol]bool // as a rule with their comdats
	fates     map[*llvm.Symbol]fate
	globals   map[string]*global
	copies    map[*llvm.Symbol]*llvm.Symbol // in out, of the symbols that stay
}

func (l *linker) importer(s *llvm.Symbol) *llvm.Importer { return l.importers[s.Module()] }

// open checks the inputs, and gives the output what does not depend on symbols.
func (l *linker) open() error {
	if len(l.modules) == 0 {
		return errors.New("there is no module to link")
	}
	for _, m := range l.modules {
		if l.importers[m] != nil {
			return fmt.Errorf("%s: the module is given twice", m.Name())
		}
		var err error
		if l.importers[m], err = llvm.NewImporter(m, l.out); err != nil {
			return err
		}
		if l.inPlace[m], err = llvm.NewImporter(m, l.out); err != nil {
			return err
		}
	}
	if err := verifyAll(l.modules); err != nil {
		return err
	}
	var assembly strings.Builder
	for _, m := range l.modules {
		l.symbols = append(l.symbols, symbolsOf(m)...)
		l.assembly[m] = namesInAssembly(m)
		if code := m.InlineAsm(); code != "" {
			assembly.WriteString(strings.TrimSuffix(code, "\n") + "\n")
		}
	}
	l.out.SetInlineAsm(assembly.String())
	l.out.SetSourceFilename(cmp.Or(l.modules[0].SourceFilename(), l.modules[0].Name()))
	return setTarget(l.out, l.modules...)
}

func verifyAll(modules []*llvm.Module) error {
	errs := make([]error, len(modules))
	var all sync.WaitGroup
	for i, m := range modules {
		all.Go(func() { errs[i] = m.Verify() })
	}
	all.Wait()
	return cmp.Or(errs...)
}

func (l *linker) copySymbols() error {
	// What is salvaged comes first, so that the importer knows where the blocks of such a function are.
	for _, f := range []fate{salvaged, kept} {
		for _, s := range l.symbols {
			if l.fates[s] != f {
				continue
			}
			if err := l.copySymbol(s); err != nil {
				return err
			}
		}
	}
	for _, s := range l.symbols {
		if g := l.globalOf(s); g != nil && g.winner == s && g.out != nil {
			if err := l.finish(g); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *linker) copySymbol(s *llvm.Symbol) error {
	dest := l.copies[s]
	if dest == nil || l.isJoined(s) {
		return nil
	}
	im := l.importer(s)
	if isIndirect(s) {
		im = l.inPlace[s.Module()]
		im.Map(s, dest)
		for _, target := range s.Mentions() {
			im.Map(target, l.placeOf(target))
		}
	}
	if err := im.CopyAs(s, dest); err != nil {
		return err
	}
	switch {
	case l.fates[s] == salvaged:
		p := localProperties(s)
		if s.Module().Comdat(p.Comdat) != noDeduplicate {
			p.Comdat = ""
		}
		dest.SetProperties(p)
	case s.IsUnnamed() && !s.IsDeclaration(): // its new name must not meet that of another module
		dest.SetProperties(localProperties(s))
	}
	return nil
}

// placeOf returns the symbol of the output that has the contents of s.
func (l *linker) placeOf(s *llvm.Symbol) *llvm.Symbol {
	if l.isJoined(s) {
		return l.globalOf(s).out
	}
	return l.copies[s]
}

// finish gives a global what all of its symbols say together.
func (l *linker) finish(g *global) error {
	if l.isJoined(g.winner) {
		return l.concatenate(g)
	}
	g.out.SetProperties(l.mergedProperties(g))
	return nil
}

// copyNamedMetadata joins the lists, without the nodes that an earlier module has brought.
func (l *linker) copyNamedMetadata() error {
	type entry struct {
		list string
		node llvm.MDNode
	}
	source := map[entry]*llvm.Module{}
	for _, m := range l.modules {
		for _, name := range m.MetadataNames() {
			if name == flagsList {
				continue
			}
			nodes, err := importNodes(l.importers[m], m.NamedMetadata(name))
			if err != nil {
				return err
			}
			if name == unitsList { // the importer lists them
				continue
			}
			var fresh []llvm.MDNode
			for _, n := range nodes {
				if from := source[entry{name, n}]; from == nil || from == m {
					source[entry{name, n}] = m
					fresh = append(fresh, n)
				}
			}
			l.out.AddNamedMetadata(name, fresh...)
		}
	}
	return nil
}

func importNodes(im *llvm.Importer, nodes []llvm.MDNode) (copies []llvm.MDNode, err error) {
	for _, n := range nodes {
		if n.IsNil() {
			continue
		}
		if n, err = im.Node(n); err != nil {
			return nil, err
		}
		copies = append(copies, n)
	}
	return copies, nil
}

// errorAt returns an error at the place of a symbol.
func errorAt(s *llvm.Symbol, format string, args ...any) error {
	p := s.Position()
	return &llvm.Error{File: s.Module().Name(), Line: p.Line, Col: p.Col, Msg: fmt.Sprintf(format, args...)}
}
