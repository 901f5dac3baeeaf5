// Package input turns whatever the analysis commands are given into graphs with
// names, code and positions.
package input

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cfg/graphfile"
	"github.com/idom-go/idom/cmd/idom/internal/bitcode"
	"github.com/idom-go/idom/cmd/idom/internal/names"
	"github.com/idom-go/idom/internal/textfile"
)

// A Func is one function, or the graph of a graph file.
type Func struct {
	Name  string // as scripts see it
	Graph *cfg.Graph
	Source
}

// Title returns the function's name as people should see it.
func (f *Func) Title() string { return names.Readable(f.Name) }

// BlockLabel returns what people should see for a block. That is its name, which
// scripts see, unless a graph file gives it a label.
func (f *Func) BlockLabel(b cfg.Block) string {
	if file, ok := f.Source.(GraphSource); ok && file.Labels != nil {
		return file.Labels[b]
	}
	return f.BlockName(b)
}

// A Way is all the edges from one block to one other.
type Way struct {
	To     cfg.Block
	Labels []string
}

// Ways returns the distinct successors of b, in the order of their first edges.
func (f *Func) Ways(b cfg.Block) (ways []Way) {
	index := map[cfg.Block]int{}
	for i, succ := range f.Graph.Succs(b) {
		if _, known := index[succ]; !known {
			index[succ], ways = len(ways), append(ways, Way{To: succ})
		}
		if label := f.EdgeLabel(b, i); label != "" {
			ways[index[succ]].Labels = append(ways[index[succ]].Labels, label)
		}
	}
	return ways
}

// A Source knows what a graph's blocks stand for. Positions have the form
// file:line:col, with as much of it as is known.
type Source interface {
	BlockName(b cfg.Block) string
	Code(b cfg.Block) []string
	Position() string
	BlockPosition(b cfg.Block) string
	BranchPosition(e cfg.Edge) string
	// EdgeLabel says when edge i of b is taken: "true", "false", "default", "unwind", the value of a case, or "".
	EdgeLabel(b cfg.Block, i int) string
}

// A Loader reads inputs.
type Loader struct {
	Filter *regexp.Regexp // of function names; nil for all
	Graphs graphfile.Options
	Go     GoOptions
	Output string // a file that the command writes, and so is no input when found in a folder
	Memory bool   // annotate the code of LLVM functions with their Memory SSA

	// Visit is called with each function in turn, and must keep nothing of it but an *llvm.Func.
	// Its error ends the load.
	Visit func(*Func) error
	// Fail is called for each input that cannot be read, and Note for each
	// assumption that a reader made.
	Fail, Note func(error)
}

// stopped wraps an error from Visit. Such an error ends the load, whereas a
// reader's error only fails one input.
type stopped struct{ error }

// Load reads every input, whatever became of those before it. Go packages come
// last, together, so that each is loaded once.
func (l *Loader) Load(inputs []string) error {
	p := &plan{Loader: l, goFiles: map[string][]string{}}
	for _, path := range inputs {
		p.add(path)
	}
	if p.patterns != nil {
		p.jobs = append(p.jobs, func() error { return l.loadGoPackages(p.patterns) })
	}
	for _, job := range p.jobs {
		err := job()
		if stop, ok := errors.AsType[stopped](err); ok {
			return stop.error
		}
		if err != nil {
			l.Fail(err)
		}
	}
	return nil
}

// A plan sorts inputs into the jobs that read them.
type plan struct {
	*Loader
	jobs     []func() error
	patterns []string            // of Go packages
	goFiles  map[string][]string // by folder
}

func (p *plan) add(path string) {
	switch info, err := os.Stat(path); {
	case err == nil && info.IsDir():
		err := p.addFolder(path)
		if err != nil && slices.Contains(reservedPatterns, path) {
			p.patterns = append(p.patterns, path)
		} else if err != nil {
			p.Fail(err)
		}
	case err == nil || isNamedLikeFile(path):
		p.addFile(path)
	default:
		p.patterns = append(p.patterns, path)
	}
}

func (p *plan) addFile(path string) {
	if filepath.Ext(path) != ".go" {
		p.jobs = append(p.jobs, func() error { return p.loadFile(path) })
		return
	}
	dir := filepath.Dir(path)
	if p.goFiles[dir] == nil {
		p.jobs = append(p.jobs, func() error { return p.loadGoFiles(p.goFiles[dir]) })
	}
	if !slices.Contains(p.goFiles[dir], path) {
		p.goFiles[dir] = append(p.goFiles[dir], path)
	}
}

func isNamedLikeFile(path string) bool {
	return path == "-" || slices.Contains(slices.Concat(graphExtensions, tableExtensions, []string{".go", ".bc"}), extension(path))
}

// reservedPatterns keep their meaning to the go command if a folder of the same
// name has nothing to read.
var reservedPatterns = []string{"std", "cmd", "all", "tool", "work"}

// asPattern keeps the go command from taking a folder for an import path.
func asPattern(dir string) string {
	if !filepath.IsLocal(dir) || strings.HasPrefix(dir, ".") {
		return dir
	}
	return "./" + dir
}

var errEntry = errors.New("-entry is for graph files; a function starts at its first block")

func (l *Loader) wants(name string) bool { return l.Filter == nil || names.Match(l.Filter, name) }

func (l *Loader) visit(f *Func) error {
	if err := l.Visit(f); err != nil {
		return stopped{err}
	}
	return nil
}

func (l *Loader) loadFile(path string) error {
	text, err := bitcode.Read(path)
	if err != nil {
		return err
	}
	if isLLVM(path, text) {
		return l.loadLLVM(textfile.Name(path), text)
	}
	return l.loadGraphs(textfile.Name(path), text)
}

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

var startsOfLLVM = []string{"; ModuleID", "source_filename ", "target datalayout", "target triple"}

// isLLVM goes by the extension, or else by how the text starts.
func isLLVM(path string, text []byte) bool {
	if e := extension(path); e == ".ll" || e == ".bc" {
		return true
	}
	for line := range bytes.Lines(text[:min(len(text), 1<<16)]) {
		start := strings.TrimSpace(string(line))
		if slices.ContainsFunc(startsOfLLVM, func(s string) bool { return strings.HasPrefix(start, s) }) {
			return true
		}
		if start != "" && start[0] != ';' {
			isFunc := strings.HasPrefix(start, "define ") || strings.HasPrefix(start, "declare ")
			return isFunc && strings.Contains(start, "@") || strings.ContainsAny(start[:1], "@%$") && strings.Contains(start, " = ")
		}
	}
	return false
}
