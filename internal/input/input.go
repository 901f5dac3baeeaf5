// Package input turns whatever the analysis commands are given into graphs with
// names, code and positions.
package input

import (
	"bytes"
	"errors"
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

	// Visit is called with each function in turn, and must keep nothing of it.
	// Its error ends the load.
	Visit func(*Func) error
	// Fail hears of each input that cannot be read, and Note of what was assumed.
	Fail, Note func(error)
}

// stopped carries an error of Visit's past the readers.
type stopped struct{ error }

// Load reads every input, whatever became of those before it.
func (l *Loader) Load(inputs []string) error {
	for _, path := range inputs {
		err := l.loadFile(path)
		if stop, ok := errors.AsType[stopped](err); ok {
			return stop.error
		}
		if err != nil {
			l.Fail(err)
		}
	}
	return nil
}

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
