package idom

import (
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/idom-go/idom/internal/algo/slice"
)

// A user must be able to copy an Example function, with the helpers that it
// calls, into a module of their own.
func TestExamplesUseNothingPrivate(t *testing.T) {
	var folders []string
	for path, text := range sourceFiles(t) {
		if strings.HasSuffix(path, "_test.go") && strings.Contains(text, "\nfunc Example") {
			folders = append(folders, "./"+filepath.Dir(path))
		}
	}
	slices.Sort(folders)
	config := &packages.Config{Mode: packages.LoadSyntax, Tests: true}
	for _, p := range load(t, config, slices.Compact(folders)...) {
		for _, name := range p.Types.Scope().Names() {
			example, isFunc := p.Types.Scope().Lookup(name).(*types.Func)
			if !isFunc || !strings.HasPrefix(name, "Example") {
				continue
			}
			if !strings.HasSuffix(p.Name, "_test") && p.Name != "main" {
				t.Errorf("%s: %s belongs in package %s_test", p.Fset.Position(example.Pos()), name, p.Name)
				continue
			}
			for _, use := range privateUses(p, example) {
				t.Errorf("%s: %s needs %s, which is private", p.Fset.Position(use.Pos()), name, use.Name)
			}
		}
	}
}

// privateUses returns the names, in example and in the declarations of p that it
// needs, that come from an internal package or from a file like export_test.go.
func privateUses(p *packages.Package, example types.Object) (private []*ast.Ident) {
	declared := declarations(p)
	seen := map[types.Object]bool{example: true}
	for work := []types.Object{example}; len(work) > 0; {
		for _, declaration := range declared[slice.Pop(&work)] {
			for node := range ast.Preorder(declaration) {
				name, _ := node.(*ast.Ident)
				used := p.TypesInfo.Uses[name]
				switch {
				case used == nil || used.Pkg() == nil || seen[used]:
				case used.Pkg() == p.Types:
					seen[used] = true
					work = append(work, used)
				case strings.HasPrefix(used.Pkg().Path(), module) && isInternal(used.Pkg().Path()),
					strings.HasSuffix(p.Fset.Position(used.Pos()).Filename, "_test.go"):
					private = append(private, name)
				}
			}
		}
	}
	return private
}

// declarations returns the syntax of each top-level name of p. A type's includes
// its methods, because they may be called through an interface.
func declarations(p *packages.Package) map[types.Object][]ast.Node {
	declared := map[types.Object][]ast.Node{}
	add := func(object types.Object, node ast.Node) { declared[object] = append(declared[object], node) }
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.FuncDecl:
				name := node.Name
				if node.Recv != nil {
					name = firstName(node.Recv.List[0].Type)
				}
				add(p.TypesInfo.ObjectOf(name), node)
			case *ast.TypeSpec:
				add(p.TypesInfo.ObjectOf(node.Name), node)
			case *ast.ValueSpec:
				for _, name := range node.Names {
					add(p.TypesInfo.ObjectOf(name), node)
				}
			}
		}
	}
	return declared
}

// firstName returns the T of a receiver such as *T[E].
func firstName(receiver ast.Expr) *ast.Ident {
	for node := range ast.Preorder(receiver) {
		if name, ok := node.(*ast.Ident); ok {
			return name
		}
	}
	return nil
}
