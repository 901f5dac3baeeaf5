package coverage

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A Profile says which blocks of statements ran.
type Profile struct {
	name   string
	files  []*profiledFile // in the order of their first lines
	byName map[string]*profiledFile
}

// A profiledFile has the blocks under one name: an import path with a base name, or else an absolute path.
type profiledFile struct {
	name   string
	line   int // of the profile, where it first appears
	blocks map[extent]*block
}

// An extent identifies a block in its file. Its columns are 0 after a //line directive that has none.
type extent struct{ startLine, startColumn, endLine, endColumn, statements int }

type block struct {
	line    int // of the profile
	ran     bool
	matched bool // with a counter of the source
}

var blockPattern = regexp.MustCompile(`^(.+):(\d+)\.(\d+),(\d+)\.(\d+)[ \t]+(\d+)[ \t]+(\d+)$`)

// Parse reads what go test -coverprofile writes, or several such profiles in a row. A block that is
// repeated ran if any copy did. The reader of x/tools takes one profile only, and gives no positions.
func Parse(name string, text []byte) (*Profile, error) {
	p := &Profile{name: name, byName: map[string]*profiledFile{}}
	hasMode := false
	lineEnds := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	for i, line := range strings.Split(lineEnds.Replace(string(text)), "\n") {
		line = strings.TrimSpace(strings.TrimPrefix(line, "\uFEFF"))
		mode, isMode := strings.CutPrefix(line, "mode:")
		switch mode = strings.TrimSpace(mode); {
		case line == "":
		case isMode && mode != "set" && mode != "count" && mode != "atomic":
			return nil, p.errorAt(i+1, "the mode is %.40q, and not set, count or atomic", mode)
		case isMode:
			hasMode = true
		case !hasMode:
			return nil, p.errorAt(i+1, `not a coverage profile: go test -coverprofile starts one with "mode:"`)
		default:
			if err := p.addBlock(i+1, line); err != nil {
				return nil, err
			}
		}
	}
	if !hasMode {
		return nil, p.errorAt(1, "the file is empty; go test -coverprofile writes a profile")
	}
	return p, nil
}

func (p *Profile) addBlock(line int, text string) error {
	fields := blockPattern.FindStringSubmatch(text)
	if fields == nil {
		return p.errorAt(line, "want FILE:LINE.COLUMN,LINE.COLUMN STATEMENTS COUNT, found %.200q", text)
	}
	var e extent
	for i, number := range []*int{&e.startLine, &e.startColumn, &e.endLine, &e.endColumn, &e.statements} {
		var err error
		if *number, err = strconv.Atoi(fields[2+i]); err != nil {
			return p.errorAt(line, "the number %.40s is too large", fields[2+i])
		}
	}
	name, count := fields[1], fields[7]
	file := p.byName[name]
	if file == nil {
		file = &profiledFile{name: name, line: line, blocks: map[extent]*block{}}
		p.byName[name] = file
		p.files = append(p.files, file)
	}
	if file.blocks[e] == nil {
		file.blocks[e] = &block{line: line}
	}
	if strings.Trim(count, "0") != "" {
		file.blocks[e].ran = true
	}
	return nil
}

func (p *Profile) errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d:1: %s", p.name, line, fmt.Sprintf(format, args...))
}
