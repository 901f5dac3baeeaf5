package idom

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const module = "github.com/idom-go/idom"

// A layer says what the packages of one folder may import besides the standard
// library. A pattern is a folder, a folder with all below it ("x/..."), or one
// of the three words below. docs/architecture.md has the same table.
type layer struct {
	pattern   string
	mayImport []string
}

const (
	otherModules = "other modules"
	publicAPI    = "the public API"
	anything     = "anything"
)

const (
	algorithms  = "internal/algo/..."
	testHelpers = "internal/test/..."
	families    = "ssa/llvm/pass/internal/..."
	interpreter = "ssa/llvm/interp/..."
	intrinsics  = "ssa/llvm/internal/intrinsic"
)

// core lists the packages that work on any IR. Each may import those before it.
var core = []string{"cfg", "dom", "dom/loop", "dom/flow", "dom/structure", "dom/cut", "dom/classic", "df", "ssa"}

func coreAnd(others ...string) []string { return slices.Concat(core, others) }

func layers() []layer {
	belowAnalysis := slices.Clip(coreAnd(algorithms, intrinsics, "ssa/llvm", "ssa/llvm/memory",
		"ssa/llvm/internal/addr", "ssa/llvm/internal/libc", "ssa/llvm/internal/order",
		"ssa/llvm/internal/linear", "ssa/llvm/internal/facts"))
	all := []layer{
		{".", nil},
		{algorithms, []string{"cfg", algorithms}},
		{"cfg/graphfile", []string{"cfg", algorithms, "internal/textfile", otherModules}},
		{"internal/why", coreAnd(algorithms)},
		{"ssa/gossa", coreAnd(algorithms, "internal/why", otherModules)},
		{"ssa/llvm/internal/fault", nil},
		{"ssa/llvm/internal/spell", nil},
		{"ssa/llvm/internal/lex", []string{"ssa/llvm/internal/fault", "ssa/llvm/internal/spell"}},
		{"ssa/llvm/internal/mdsyntax", []string{"ssa/llvm/internal/lex", "ssa/llvm/internal/fault", "ssa/llvm/internal/spell"}},
		{"ssa/llvm/internal/words", nil},
		{intrinsics, nil},
		{"ssa/llvm/internal/attr", nil},
		{"ssa/llvm/internal/sched", []string{algorithms}},
		{"ssa/llvm/internal/callorder", []string{"cfg", algorithms}},
		{"ssa/llvm/internal/layout", nil},
		{"ssa/llvm/internal/fp", nil},
		{"ssa/llvm/target", nil},
		{"ssa/llvm", coreAnd(algorithms, intrinsics, "ssa/llvm/internal/lex", "ssa/llvm/internal/fault", "ssa/llvm/internal/spell",
			"ssa/llvm/internal/mdsyntax", "ssa/llvm/internal/attr", "ssa/llvm/internal/sched", "ssa/llvm/internal/callorder",
			"ssa/llvm/internal/words", "ssa/llvm/internal/layout", "ssa/llvm/internal/fp", "ssa/llvm/target", "internal/audit")},
		{"ssa/llvm/link", []string{"ssa/llvm", "ssa/llvm/internal/mdsyntax", "ssa/llvm/internal/words", algorithms}},
		{interpreter, []string{"ssa/llvm", interpreter, "internal/textfile"}},
		{"ssa/llvm/internal/addr", []string{"ssa/llvm"}},
		{"ssa/llvm/internal/libc", []string{"ssa/llvm"}},
		{"ssa/llvm/memory", coreAnd(algorithms, intrinsics, "ssa/llvm", "ssa/llvm/internal/addr", "ssa/llvm/internal/libc", "ssa/llvm/internal/linear")},
		{"ssa/llvm/internal/order", []string{"ssa/llvm"}},
		{"ssa/llvm/internal/facts", []string{"ssa/llvm", "ssa/llvm/internal/order"}},
		{"ssa/llvm/internal/linear", []string{"ssa/llvm", "ssa/llvm/internal/addr"}},
		{"ssa/llvm/analysis", belowAnalysis},
		{families, append(belowAnalysis, "ssa/llvm/analysis", "ssa/llvm/internal/attr", "ssa/llvm/target", families)},
		{"ssa/llvm/pass", coreAnd(algorithms, "ssa/llvm", "ssa/llvm/interp", families, "internal/audit")},
		{"internal/audit", core},
		{"internal/textfile/...", []string{"internal/textfile/..."}},
		{"internal/study/...", coreAnd("internal/study/...", "internal/textfile")},
		{testHelpers, []string{anything}},
		{"cmd/...", []string{anything}},
		{"bench/...", []string{anything}},
		{"examples/...", []string{publicAPI, otherModules}},
	}
	for i, name := range core {
		all = append(all, layer{name, append([]string{algorithms}, core[:i]...)})
	}
	return all
}

// folderOf returns where a package of this module lies, or false for any other.
func folderOf(path string) (string, bool) {
	if path == module {
		return ".", true
	}
	return strings.CutPrefix(path, module+"/")
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

func matches(pattern, path string) bool {
	folder, isOwn := folderOf(path)
	switch pattern {
	case anything:
		return true
	case otherModules:
		return !isOwn
	case publicAPI:
		return isOwn && !isInternal(path)
	}
	top, isTree := strings.CutSuffix(pattern, "/...")
	return isOwn && (folder == top || isTree && strings.HasPrefix(folder, top+"/"))
}

// mayImport reports whether the code of one package, its tests aside, may
// import another. A package that has no layer may import nothing.
func mayImport(from, to string) bool {
	if to == "testing" || matches(testHelpers, to) {
		return matches(testHelpers, from) || matches("bench/...", from)
	}
	l, found := layerOf(from)
	host, _, _ := strings.Cut(to, "/")
	isStandard := !strings.Contains(host, ".")
	return found && (isStandard || slices.ContainsFunc(l.mayImport, func(pattern string) bool { return matches(pattern, to) }))
}

func layerOf(path string) (layer, bool) {
	for _, l := range layers() {
		if matches(l.pattern, path) {
			return l, true
		}
	}
	return layer{}, false
}

// Direct imports are enough: no layer that must do without other modules may
// import one that has them.
func TestImportsFollowTheLayers(t *testing.T) {
	for _, p := range load(t, &packages.Config{Mode: packages.NeedName | packages.NeedImports}, "./...") {
		if _, found := layerOf(p.PkgPath); !found {
			t.Errorf("%s has no layer", p.PkgPath)
			continue
		}
		for path := range p.Imports {
			if !mayImport(p.PkgPath, path) {
				t.Errorf("%s may not import %s", p.PkgPath, path)
			}
		}
	}
}

// In ssa/llvm the names of the files show where the model ends.
func TestOnlyTheReaderAndTheWriterLex(t *testing.T) {
	const most = 20
	var lexing []string
	for path, text := range sourceFiles(t) {
		folder, name := filepath.Split(filepath.ToSlash(path))
		if folder != "ssa/llvm/" || strings.HasSuffix(name, "_test.go") || !strings.Contains(text, `/internal/lex"`) {
			continue
		}
		lexing = append(lexing, name)
		if job, _, _ := strings.Cut(strings.TrimSuffix(name, ".go"), "_"); !slices.Contains([]string{"skim", "parse", "print"}, job) {
			t.Errorf("%s is no part of reading or writing, and may not import the lexer", path)
		}
	}
	if len(lexing) == 0 || len(lexing) > most {
		t.Errorf("%d files import the lexer, and %d may: %v", len(lexing), most, lexing)
	}
}

func TestLayersRefuse(t *testing.T) {
	for _, c := range [][2]string{
		{"internal/algo/scc", "dom"},
		{"dom", "df"},
		{"df", "internal/audit"},
		{"ssa/llvm", "ssa/llvm/pass"},
		{"ssa/llvm/target", "ssa/llvm"},
		{"ssa/llvm/internal/lexer", "cfg"},
		{"ssa/llvm/pass/internal/flow", "ssa/llvm/internal/lexer"},
		{"ssa/llvm/pass/internal/flow", "internal/audit"},
		{"internal/study", "ssa/llvm"},
		{"cmd/idom", "internal/test/oracle"},
		{"examples/tutorial", "internal/algo/slice"},
		{"unheard/of", "cfg"},
	} {
		if mayImport(module+"/"+c[0], module+"/"+c[1]) {
			t.Errorf("%s may import %s", c[0], c[1])
		}
	}
	if mayImport(module+"/dom", "golang.org/x/term") {
		t.Error("the core may import another module")
	}
}

func load(t *testing.T, config *packages.Config, patterns ...string) []*packages.Package {
	t.Helper()
	sourceFiles(t)
	loaded, err := packages.Load(config, patterns...)
	if err != nil || len(loaded) == 0 || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("cannot load %v: %v", patterns, err)
	}
	return loaded
}

// sourceFiles returns the text of the module's Go files, by path. The go command
// caches a test's result by the files that the test's own process reads, so
// reading them here also makes the tests run again when any of them changes.
func sourceFiles(t *testing.T) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return filepath.SkipDir
		case filepath.Ext(path) != ".go":
			return nil
		}
		text, err := os.ReadFile(path)
		files[path] = string(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
