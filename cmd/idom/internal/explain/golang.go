package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/gossa"
)

// InGo explains a line of one of the packages.
func InGo(line Line, loaded []*packages.Package) (Finding, error) {
	options := &gossa.Options{NoReturn: NoReturn(loaded)}
	for _, pkg := range loaded {
		for _, file := range pkg.Syntax {
			pos, isFile := find(pkg.Fset, file, line)
			if !isFile {
				continue
			}
			if !pos.IsValid() {
				return NoCode, nil
			}
			e := gossa.Why(pkg.Fset, file, pkg.TypesInfo, pos, options)
			if e.Func == nil {
				return NoCode, nil
			}
			f := newFinding(nameOf(pkg, file, e.Func), e.Reachable, fromGo(pkg.Fset, e.Conditions), e.Partial)
			switch e.Func.(type) {
			case *ast.ValueSpec:
				f.occasion = "package " + pkg.PkgPath + " is initialised"
			case *ast.FuncLit:
				f.occasion = fmt.Sprintf("the function literal on line %d is called", pkg.Fset.Position(e.Func.Pos()).Line)
			}
			return f, nil
		}
	}
	return Finding{}, fmt.Errorf("%s: the file is in none of the packages that were loaded", line.File)
}

// Holds reports whether a file is in one of the packages.
func Holds(loaded []*packages.Package, file string) bool {
	return slices.ContainsFunc(loaded, func(pkg *packages.Package) bool {
		return slices.ContainsFunc(pkg.GoFiles, func(own string) bool { return textfile.Same(own, file) })
	})
}

// NoReturn knows which functions of some packages, and of all that they import, never return.
func NoReturn(loaded []*packages.Package) func(*types.Func) bool {
	return gossa.InferNoReturn(gossa.NeverReturns, declarationsIn(loaded))
}

// declarationsIn finds the functions of some packages, and of all that they import.
func declarationsIn(loaded []*packages.Package) func(*types.Func) (*ast.FuncDecl, *types.Info) {
	packageOf := map[*types.Package]*packages.Package{}
	for pkg := range packages.Postorder(loaded) {
		packageOf[pkg.Types] = pkg
	}
	declarations := map[types.Object]*ast.FuncDecl{}
	index := func(pkg *packages.Package) {
		for _, file := range pkg.Syntax {
			for _, decl := range file.Decls {
				if decl, ok := decl.(*ast.FuncDecl); ok {
					declarations[pkg.TypesInfo.Defs[decl.Name]] = decl
				}
			}
		}
	}
	indexed := map[*packages.Package]bool{}
	return func(fn *types.Func) (*ast.FuncDecl, *types.Info) {
		pkg := packageOf[fn.Pkg()]
		if pkg == nil {
			return nil, nil
		}
		if !indexed[pkg] {
			index(pkg)
			indexed[pkg] = true
		}
		return declarations[fn], pkg.TypesInfo
	}
}

// find returns the start of a line, if file is the user's or is what cgo made of it.
func find(fset *token.FileSet, file *ast.File, line Line) (pos token.Pos, isFile bool) {
	text := fset.File(file.Package)
	isOriginal, claimed := textfile.Same(text.Name(), line.File), fset.Position(file.Package).Filename
	if !isOriginal && !textfile.Same(claimed, line.File) {
		return token.NoPos, false
	}
	for n := 1; n <= text.LineCount(); n++ {
		if p := text.Position(text.LineStart(n)); isOriginal && n == line.Number || !isOriginal && p.Filename == claimed && p.Line == line.Number {
			return text.LineStart(n), true
		}
	}
	return token.NoPos, true
}

// nameOf names a function much as go/ssa does: a literal is numbered within the function around it.
func nameOf(pkg *packages.Package, file *ast.File, fn ast.Node) string {
	name, scope := pkg.PkgPath+".init", ast.Node(file)
	for inner := scope; inner != nil && scope != fn; {
		inner = nil
		literals := 0
		ast.Inspect(scope, func(n ast.Node) bool {
			if n == nil || inner != nil {
				return false
			}
			holds := n.Pos() <= fn.Pos() && fn.End() <= n.End()
			switch n := n.(type) {
			case *ast.FuncDecl:
				if n != scope && holds {
					name, inner = pkg.TypesInfo.Defs[n.Name].(*types.Func).FullName(), n
				}
				return n == scope
			case *ast.FuncLit:
				if n == scope {
					return true
				}
				literals++
				if holds {
					name, inner = fmt.Sprint(name, "$", literals), n
				}
				return false
			}
			return true
		})
		scope = inner
	}
	return name
}

func fromGo(fset *token.FileSet, all []gossa.Condition) (conditions []Condition) {
	for _, c := range all {
		if c.Node == nil {
			var ways [][]Condition
			for _, way := range c.Alternatives {
				ways = append(ways, fromGo(fset, way))
			}
			conditions = append(conditions, either(ways))
			continue
		}
		p := fset.Position(c.Node.Pos())
		made := Condition{File: input.Relative(p.Filename), Line: p.Line, Column: p.Column, Text: c.Text, Outcome: c.Outcome}
		made.Unmatched = c.Unmatched
		if d := c.Definition; d != nil {
			made.Definition = fmt.Sprint(briefly(d.Lhs), " ", d.Tok, " ", briefly(d.Rhs))
		}
		switch c.Node.(type) {
		case *ast.RangeStmt:
			made.sentence = rangeSentence(c.Text, c.Outcome)
		case *ast.FuncLit:
			made.sentence, made.isAside = "the function literal is called, and is made only if:", true
		}
		conditions = append(conditions, made)
	}
	return conditions
}

// briefly writes a list of expressions on one line, without the bodies of literals.
func briefly(list []ast.Expr) string {
	var texts []string
	for _, e := range list {
		texts = append(texts, types.ExprString(e))
	}
	return strings.Join(texts, ", ")
}
