package input

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/ssa/ssautil"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/progress"
)

// GoOptions adjusts the loading of Go packages.
type GoOptions struct {
	Tags  string // build tags, with commas between them
	Tests bool
}

func (l *Loader) loadGoFiles(paths []string) error {
	roots, inFile, err := l.typeCheckFiles(paths)
	if err != nil {
		return err
	}
	return l.visitPackages(roots, inFile)
}

// typeCheckFiles reads files of one folder. They form a package by themselves, as for go
// run. If they cannot, they are taken as part of the folder's package, and inFile tells them from its others.
func (l *Loader) typeCheckFiles(paths []string) (roots []*packages.Package, inFile func(string) bool, err error) {
	var queries, absolute []string
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
		}
		path, _ = filepath.Abs(path)
		queries, absolute = append(queries, "file="+path), append(absolute, path)
	}
	tests := l.Go.Tests || slices.ContainsFunc(paths, isTestFile)
	roots, err = l.typeCheck(paths, tests)
	if err == nil && slices.ContainsFunc(roots, isBroken) {
		if whole, err := l.typeCheck(queries, tests); err == nil && len(whole) > 0 && !slices.ContainsFunc(whole, isBroken) {
			return whole, func(file string) bool { return slices.Contains(absolute, file) }, nil
		}
	}
	return roots, nil, err
}

func isTestFile(path string) bool { return strings.HasSuffix(path, "_test.go") }

// PackagesOf returns the packages that the patterns name or, if there are none, the
// package of a Go file. Those that do not compile are reported to Fail, and left out.
func (l *Loader) PackagesOf(file string, patterns []string) ([]*packages.Package, error) {
	if len(patterns) == 0 {
		absolute, _ := filepath.Abs(file)
		patterns = []string{"file=" + absolute}
	}
	roots, err := l.typeCheck(patterns, isTestFile(file))
	if err != nil || len(roots) == 0 || slices.ContainsFunc(roots, isBroken) { // it may be a program by itself
		alone, _, errAlone := l.typeCheckFiles([]string{file})
		switch compiles := errAlone == nil && !slices.ContainsFunc(alone, isBroken); {
		case !compiles && isExcluded(file, l.Go.Tags):
			return nil, fmt.Errorf("%s: the file is not part of this build; -tags, GOOS and GOARCH choose the files", file)
		case compiles, len(roots) == 0, errAlone != nil:
			roots, err = alone, errAlone
		}
	}
	l.reportGoErrors(roots)
	return withoutRepeats(roots), err
}

// Packages returns the packages with some import paths, and those of some files.
// Those that do not compile are reported to Fail, and left out.
func (l *Loader) Packages(importPaths, files []string) []*packages.Package {
	var all []*packages.Package
	add := func(roots []*packages.Package, err error) {
		if err != nil {
			l.Fail(err)
		}
		l.reportGoErrors(roots)
		all = append(all, withoutRepeats(roots)...)
	}
	if len(importPaths) > 0 {
		add(l.typeCheck(importPaths, false))
	}
	byFolder := map[string][]string{}
	for _, file := range files {
		byFolder[filepath.Dir(file)] = append(byFolder[filepath.Dir(file)], file)
	}
	for _, folder := range slices.Sorted(maps.Keys(byFolder)) {
		roots, _, err := l.typeCheckFiles(byFolder[folder])
		add(roots, err)
	}
	return all
}

func isExcluded(file, tags string) bool {
	context := build.Default
	context.BuildTags = strings.Split(tags, ",")
	matches, err := context.MatchFile(filepath.Split(file))
	return err == nil && !matches
}

func (l *Loader) loadGoPackages(patterns []string) error {
	roots, err := l.typeCheck(patterns, l.Go.Tests)
	if err != nil {
		return err
	}
	if len(roots) == 0 {
		return fmt.Errorf("%s: matches no file and no Go package", strings.Join(patterns, " "))
	}
	return l.visitPackages(roots, nil)
}

// typeCheck loads packages from source, so nothing has to be compiled first.
func (l *Loader) typeCheck(patterns []string, tests bool) ([]*packages.Package, error) {
	if l.Graphs.Entry != "" {
		return nil, fmt.Errorf("%s: %w", patterns[0], errEntry)
	}
	var parsed atomic.Int64
	defer progress.Show(func() string { return fmt.Sprintf("loading Go packages: %d files read", parsed.Load()) })()
	config := &packages.Config{
		Mode:  packages.LoadAllSyntax | packages.NeedForTest,
		Tests: tests,
		ParseFile: func(fset *token.FileSet, name string, src []byte) (*ast.File, error) {
			parsed.Add(1)
			return parser.ParseFile(fset, name, src, parser.SkipObjectResolution)
		},
	}
	if l.Go.Tags != "" {
		config.BuildFlags = []string{"-tags=" + l.Go.Tags}
	}
	roots, err := packages.Load(config, patterns...)
	if err != nil {
		return nil, fmt.Errorf("%s: cannot be loaded as Go: %s", strings.Join(patterns, " "), strings.TrimSpace(err.Error()))
	}
	return roots, nil
}

func isBroken(p *packages.Package) bool { return p.IllTyped || len(p.Errors) > 0 }

// visitPackages visits the functions of the packages that compile. If inFile is
// not nil, it takes only those of the files that it accepts.
func (l *Loader) visitPackages(roots []*packages.Package, inFile func(string) bool) error {
	l.reportGoErrors(roots)
	roots = withoutRepeats(roots)
	if len(roots) == 0 {
		return nil
	}
	prog, created := ssautil.Packages(roots, 0)
	// Nothing below keeps the packages, so their type information is freed as they are built.
	var declared []goSource
	for i, pkg := range roots {
		declared = appendDeclared(declared, pkg, created[i])
	}
	stop := progress.Show(func() string { return fmt.Sprintf("building SSA for %d packages", len(created)) })
	prog.Build()
	stop()
	for _, source := range declared {
		if err := l.visitWithClosures(source, inFile); err != nil {
			return err
		}
	}
	return nil
}

func (l *Loader) visitWithClosures(source goSource, inFile func(string) bool) error {
	fn := source.fn
	if fn == nil || len(fn.Blocks) == 0 {
		return nil
	}
	if name := fn.String(); l.wants(name) && (inFile == nil || inFile(fn.Prog.Fset.Position(fn.Pos()).Filename)) {
		graph := graphOf(fn)
		if err := l.visit(&Func{name, graph, &source}); err != nil {
			return err
		}
		graph.Close()
	}
	for _, closure := range fn.AnonFuncs {
		if err := l.visitWithClosures(goSource{fn: closure, packageClause: source.packageClause}, inFile); err != nil {
			return err
		}
	}
	return nil
}

// graphOf is gossa.New without the way back to blocks, which go by their index here.
func graphOf(fn *ssa.Function) *cfg.Graph {
	edges := make([]cfg.Edge, 0, 64)
	for _, b := range fn.Blocks {
		for _, succ := range b.Succs {
			edges = append(edges, cfg.Edge{From: cfg.Block(b.Index), To: cfg.Block(succ.Index)})
		}
	}
	return cfg.New(len(fn.Blocks), 0, edges...)
}

func (l *Loader) reportGoErrors(roots []*packages.Package) {
	seen := map[string]bool{} // a package and its test variant share their errors
	fail := func(message string) {
		if !seen[message] {
			seen[message] = true
			l.Fail(errors.New(message))
		}
	}
	for pkg := range packages.Postorder(roots) {
		for _, e := range pkg.Errors {
			place := strings.TrimPrefix(e.Pos, "-")
			if place == "" && len(pkg.GoFiles) == 0 && slices.Contains(roots, pkg) {
				e.Msg = "there is no such file or Go package: " + e.Msg
			}
			fail(Relative(cmp.Or(place, pkg.ID)) + ": " + e.Msg)
		}
		if pkg.IllTyped && len(pkg.Errors) == 0 && slices.Contains(roots, pkg) && !isTestMain(pkg) {
			fail(pkg.PkgPath + ": not analysed, because a package that it imports does not compile")
		}
	}
}

func isTestMain(p *packages.Package) bool {
	return p.Name == "main" && strings.HasSuffix(p.ID, ".test")
}

// withoutRepeats keeps the packages that compile, each once: with its tests if
// that variant compiles too.
func withoutRepeats(roots []*packages.Package) []*packages.Package {
	roots = slices.DeleteFunc(slices.Clone(roots), func(p *packages.Package) bool { return isBroken(p) || isTestMain(p) })
	slices.SortFunc(roots, func(a, b *packages.Package) int {
		return cmp.Or(cmp.Compare(a.PkgPath, b.PkgPath), cmp.Compare(b.ForTest, a.ForTest))
	})
	return slices.CompactFunc(roots, func(a, b *packages.Package) bool { return a.PkgPath == b.PkgPath })
}

// appendDeclared appends a package's initialiser and the functions that its source declares.
func appendDeclared(list []goSource, pkg *packages.Package, created *ssa.Package) []goSource {
	if len(pkg.Syntax) == 0 {
		return list
	}
	add := func(fn *ssa.Function) { list = append(list, goSource{fn: fn, packageClause: pkg.Syntax[0].Package}) }
	add(created.Func("init"))
	for _, file := range pkg.Syntax {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				add(created.Prog.FuncValue(pkg.TypesInfo.Defs[decl.Name].(*types.Func)))
			}
		}
	}
	return list
}
