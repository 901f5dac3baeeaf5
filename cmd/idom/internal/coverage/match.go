package coverage

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/idom-go/idom/cmd/idom/internal/input"
)

// Sources returns the import paths of the profile's packages, and the files that it names by their own
// paths, as it does those that were given to go test one by one.
func (p *Profile) Sources() (importPaths, files []string) {
	for _, file := range p.files {
		switch dir := path.Dir(file.name); {
		case filepath.IsAbs(file.name):
			files = append(files, file.name)
		case dir == "command-line-arguments":
			files = append(files, path.Base(file.name))
		case !strings.Contains(dir, "...") && !strings.Contains(dir, "="): // those would be patterns
			importPaths = append(importPaths, dir)
		}
	}
	slices.Sort(importPaths)
	return slices.Compact(importPaths), files
}

// Gates explains the profile from the source of its packages.
func (p *Profile) Gates(loaded []*packages.Package, neverReturns func(*types.Func) bool) *Report {
	r := &Report{}
	graphs := map[string][]*graph{} // by the name of their file in the profile
	isLoaded := map[string]bool{}
	for _, pkg := range loaded {
		isLoaded[pkg.PkgPath] = true
		if err := p.addGraphs(graphs, pkg, neverReturns, r); err != nil {
			r.Problems = append(r.Problems, err)
		}
	}
	isMissing := map[string]bool{}
	for _, file := range p.files {
		switch dir := path.Dir(file.name); {
		case len(graphs[file.name]) > 0:
			p.explain(file, graphs[file.name], r)
		case isLoaded[dir]:
			r.Problems = append(r.Problems, p.errorAt(file.line, "%s has no code in this build: the source has changed "+
				"since the profile was written, or -tags, GOOS or GOARCH differ from the test's", file.name))
		case !isMissing[dir]:
			isMissing[dir] = true
			r.Problems = append(r.Problems, p.errorAt(file.line, "cannot load the package of %s; "+
				"run idom in the module where go test ran, with the same -tags", file.name))
		}
	}
	slices.SortStableFunc(r.Gates, func(a, b *Gate) int {
		return cmp.Or(b.Statements-a.Statements, strings.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column)
	})
	return r
}

// addGraphs makes a graph of each function of a package whose file the profile names.
func (p *Profile) addGraphs(
	graphs map[string][]*graph, pkg *packages.Package, neverReturns func(*types.Func) bool, r *Report,
) error {
	compiled := map[string]*ast.File{}
	for _, file := range pkg.Syntax {
		compiled[pkg.Fset.File(file.Package).Name()] = file
	}
	nextColumn := map[span]int{}
	for _, name := range pkg.GoFiles {
		text, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		s := &source{pkg.Fset, text, pkg.TypesInfo, neverReturns, nextColumn}
		file := compiled[name]
		if file == nil { // cgo has rewritten it, but the counters went in before that
			if file, err = parser.ParseFile(pkg.Fset, name, text, parser.SkipObjectResolution); err != nil {
				return err
			}
		}
		for _, g := range s.graphsOf(pkg.PkgPath, file) {
			listed := name
			if p.byName[listed] == nil {
				listed = pkg.PkgPath + "/" + filepath.Base(pkg.Fset.Position(g.entry.fn.syntax.Pos()).Filename)
			}
			graphs[listed] = append(graphs[listed], g)
		}
		if info, err := os.Stat(name); err == nil && info.ModTime().After(r.Modified) {
			r.Newest, r.Modified = input.Relative(name), info.ModTime()
		}
	}
	return nil
}

// graphsOf names functions as idom why does.
func (s *source) graphsOf(importPath string, file *ast.File) (graphs []*graph) {
	literals := 0
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.GenDecl:
			for _, literal := range literalsIn(decl) {
				literals++
				fn := &function{name: fmt.Sprint(importPath, ".init$", literals), syntax: literal}
				graphs = append(graphs, s.graphOf(fn, literal.Body))
			}
		case *ast.FuncDecl:
			if decl.Body != nil && decl.Name.Name != "_" {
				graphs = append(graphs, s.graphOf(&function{name: s.nameOf(importPath, decl), syntax: decl}, decl.Body))
			}
		}
	}
	return graphs
}

func (s *source) nameOf(importPath string, decl *ast.FuncDecl) string {
	if fn, ok := s.info.Defs[decl.Name].(*types.Func); ok {
		return fn.FullName()
	}
	if decl.Recv.NumFields() == 0 {
		return importPath + "." + decl.Name.Name
	}
	receiver := types.ExprString(decl.Recv.List[0].Type)
	if base, isPointer := strings.CutPrefix(receiver, "*"); isPointer {
		return fmt.Sprintf("(*%s.%s).%s", importPath, base, decl.Name.Name)
	}
	return fmt.Sprintf("(%s.%s).%s", importPath, receiver, decl.Name.Name)
}

// explain adds the gates of a file to the report, if the file has just the blocks that the profile gives it.
func (p *Profile) explain(file *profiledFile, graphs []*graph, r *Report) {
	statements, fits := 0, true
	for _, g := range graphs {
		for _, c := range g.counters {
			b := file.blocks[c.extent]
			if b == nil {
				fits = false
				continue
			}
			if !b.matched {
				c.weight = c.statements
			}
			c.ran, b.matched = b.ran, true
			statements += c.weight
		}
	}
	stray := 0 // the first line of the profile whose block is not in the source
	for _, b := range file.blocks {
		if !b.matched && (stray == 0 || b.line < stray) {
			stray = b.line
		}
	}
	switch {
	case stray != 0:
		r.Problems = append(r.Problems, p.errorAt(stray, "%s has changed since the profile was written: "+
			"it has no such block, so it is left out; run the tests again", file.name))
	case !fits:
		r.Problems = append(r.Problems, p.errorAt(file.line, "%s has changed since the profile was written, or "+
			"the profile is cut short: some blocks are not listed, so it is left out; run the tests again", file.name))
	default:
		r.Statements += statements
		for _, g := range graphs {
			r.Gates = append(r.Gates, g.gates()...)
		}
	}
}
