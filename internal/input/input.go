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
	"github.com/idom-go/idom/internal/textfile"
)

// A Func is one function, or the graph of a graph file.
type Func struct {
	Name  string
	Graph *cfg.Graph
	Source
}

// A Source knows what a graph's blocks stand for. Positions have the form
// file:line:col, with as much of it as is known.
type Source interface {
	BlockName(b cfg.Block) string
	Code(b cfg.Block) []string
	Position() string
	BlockPosition(b cfg.Block) string
	BranchPosition(e cfg.Edge) string
}

// A Loader reads inputs.
type Loader struct {
	Filter *regexp.Regexp // of function names; nil for all
	Graphs graphfile.Options
	Go     GoOptions

	// Visit is called with each function in turn, and must keep nothing of it.
	// Its error ends the load.
	Visit func(*Func) error
	// Fail hears of each input that cannot be read, and Note of what was assumed.
	Fail, Note func(error)
}

// stopped carries an error of Visit's past the readers.
type stopped struct{ error }

// Load reads every input, whatever became of those before it. Go packages come
// last, together, so that each is loaded once.
func (l *Loader) Load(inputs []string) error {
	var jobs []func() error
	var patterns []string
	goFiles := map[string][]string{} // by folder
	for _, path := range inputs {
		switch dir := filepath.Dir(path); {
		case isPattern(path):
			patterns = append(patterns, asPattern(path))
		case filepath.Ext(path) != ".go":
			jobs = append(jobs, func() error { return l.loadFile(path) })
		case !slices.Contains(goFiles[dir], path):
			if goFiles[dir] = append(goFiles[dir], path); len(goFiles[dir]) == 1 {
				jobs = append(jobs, func() error { return l.loadGoFiles(goFiles[dir]) })
			}
		}
	}
	if patterns != nil {
		jobs = append(jobs, func() error { return l.loadGoPackages(patterns) })
	}
	for _, job := range jobs {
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

var fileExtensions = []string{".go", ".ll", ".bc", ".dot", ".gv", ".gr", ".dimacs", ".txt", ".csv", ".tsv", ".edges", ".konect"}

// isPattern reports whether an input names Go packages: it is a folder, or is
// neither there nor named like a file.
func isPattern(path string) bool {
	info, err := os.Stat(path)
	if err == nil {
		return info.IsDir()
	}
	return path != "-" && !slices.Contains(fileExtensions, extension(path))
}

// asPattern keeps the go command from taking a folder for an import path.
func asPattern(path string) string {
	if _, err := os.Stat(path); err != nil || !filepath.IsLocal(path) || strings.HasPrefix(path, ".") || slices.Contains([]string{"std", "cmd", "all", "tool", "work"}, path) {
		return path
	}
	return "./" + path
}

var errEntry = errors.New("-entry is for graph files; a function starts at its first block")

func (l *Loader) wants(name string) bool { return l.Filter == nil || l.Filter.MatchString(name) }

func (l *Loader) visit(f *Func) error {
	if err := l.Visit(f); err != nil {
		return stopped{err}
	}
	return nil
}

func (l *Loader) loadFile(path string) error {
	text, err := textfile.Read(path)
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

var startsOfLLVM = []string{"; ModuleID", "source_filename ", "target datalayout", "target triple", "BC\xC0\xDE", "\xDE\xC0\x17\x0B"}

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
