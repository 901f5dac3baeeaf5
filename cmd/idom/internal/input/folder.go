package input

import (
	"errors"
	"fmt"
	"go/build"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg/graphfile"
)

var (
	// A file of these kinds is meant for us, so it is an error if it cannot be read, except beside Go files.
	graphExtensions = []string{".ll", ".dot", ".gv", ".gr", ".dimacs", ".edges", ".konect"}
	// A file of these kinds may be an edge list or anything else.
	tableExtensions = []string{".csv", ".tsv", ".txt"}
)

// addFolder adds the files of a folder that can be read, and its Go package.
// Hidden files count, because opt -passes=dot-cfg writes no others.
func (p *plan) addFolder(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return fmt.Errorf("%s: %w", dir, errors.Unwrap(err))
	}
	var goFiles, others, bitcode []string
	for _, entry := range entries {
		switch path := filepath.Join(dir, entry.Name()); {
		case !p.isCandidate(path):
		case filepath.Ext(path) == ".go":
			goFiles = append(goFiles, path)
		case slices.Contains(graphExtensions, extension(path)), slices.Contains(tableExtensions, extension(path)):
			others = append(others, path)
		case extension(path) == ".bc":
			bitcode = append(bitcode, path)
		}
	}
	if len(goFiles)+len(others) == 0 { // beside text, bitcode is mostly a copy of that
		others = bitcode
	}
	inModule := isInModule(dir)
	if !inModule {
		goFiles = slices.DeleteFunc(goFiles, p.isOutsideBuild)
	}
	if len(goFiles)+len(others) == 0 {
		return fmt.Errorf("%s: the folder has no LLVM, graph or Go files; folders inside it are not searched", dir)
	}
	for _, path := range others {
		load := p.loadFile
		if len(goFiles) > 0 {
			load = p.loadIfReadable
		} else if slices.Contains(tableExtensions, extension(path)) {
			load = p.loadIfEdgeList
		}
		p.jobs = append(p.jobs, func() error { return load(path) })
	}
	if len(goFiles) > 0 && inModule {
		p.patterns = append(p.patterns, asPattern(dir))
		return nil
	}
	// Outside a module the go command takes files, but no folder.
	for _, path := range goFiles {
		p.addFile(path)
	}
	return nil
}

// isCandidate reports whether path is an ordinary file, other than the command's
// own output and the "._" companions that macOS leaves in archives.
func (l *Loader) isCandidate(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return true // reading it will report the cause
	}
	if output, err := os.Stat(l.Output); err == nil && os.SameFile(info, output) {
		return false
	}
	return info.Mode().IsRegular() && !strings.HasPrefix(info.Name(), "._")
}

// loadIfReadable loads a file that lies beside a Go package. Whoever names such a
// folder means the package, so a failure here is only worth a note.
func (l *Loader) loadIfReadable(path string) error {
	lenient := *l
	lenient.Fail = func(err error) { l.Note(fmt.Errorf("%w (note: skipped, as the folder is a Go package)", err)) }
	err := lenient.loadFile(path)
	if _, isStop := errors.AsType[stopped](err); err == nil || isStop {
		return err
	}
	lenient.Fail(err)
	return nil
}

func (l *Loader) loadIfEdgeList(path string) error {
	err := l.loadFile(path)
	if e, ok := errors.AsType[*graphfile.Error](err); ok {
		l.Note(&graphfile.Error{File: e.File, Line: e.Line, Col: e.Col, Msg: "note: skipped, as it cannot be read as a graph: " + e.Msg})
		return nil
	}
	return err
}

func isInModule(dir string) bool {
	dir, _ = filepath.Abs(dir)
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return true
		}
		if dir == filepath.Dir(dir) {
			return false
		}
		dir = filepath.Dir(dir)
	}
}

// isOutsideBuild reports whether the go command would leave a file out of its folder's package.
func (l *Loader) isOutsideBuild(path string) bool {
	context := build.Default
	context.BuildTags = strings.Split(l.Go.Tags, ",")
	matches, err := context.MatchFile(filepath.Split(path))
	return err == nil && !matches || strings.HasSuffix(path, "_test.go") && !l.Go.Tests
}
