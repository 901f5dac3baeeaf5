package llvm

import (
	"path"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// A Position is a place in a file.
type Position struct {
	File      string
	Line, Col int // from 1; Col is 0 if it is unknown
}

// String returns "file:line:col", or "file:line" if there is no column.
func (p Position) String() string {
	s := p.File + ":" + strconv.Itoa(p.Line)
	if p.Col > 0 {
		s += ":" + strconv.Itoa(p.Col)
	}
	return s
}

func (m *Module) position(offset int) Position {
	e := m.locate(&fault.Fault{Pos: offset})
	return Position{e.File, e.Line, e.Col}
}

// Position returns where the definition of f starts in its module.
func (f *Func) Position() Position { return f.mod.position(f.sym.start) }

// Position returns where s is in its module. For a new symbol, that is the start.
func (s *Symbol) Position() Position { return s.mod.position(s.start) }

// Position returns where an instruction is in its module or, for a new one,
// where a neighbour is.
func (v *Value) Position() Position {
	require(v.block != nil, "Position: the value is not an instruction, or has been erased")
	return v.block.fn.mod.position(int(v.pos))
}

// SourcePosition returns the place in the program's source that an instruction
// came from, if the debug info gives one with a line.
func (v *Value) SourcePosition() (p Position, ok bool) {
	if v.block == nil || v.location == 0 {
		return p, false
	}
	m := v.fn.mod
	location := m.node(v.location)
	scope := m.node(fieldOf[nodeID](location, "scope"))
	file := m.node(fieldOf[nodeID](scope, "file"))
	p.File = fieldOf[string](file, "filename")
	if p.File != "" && !path.IsAbs(p.File) && !strings.Contains(p.File, ":") {
		p.File = path.Join(fieldOf[string](file, "directory"), p.File)
	}
	p.Line, p.Col = int(fieldOf[int64](location, "line")), int(fieldOf[int64](location, "column"))
	return p, p.File != "" && p.Line > 0
}

// Text returns an instruction for people to read, with its operands named as
// [Value.String] names them and without its attachments.
func (v *Value) Text() string {
	if !v.op.IsInstr() || v.block == nil {
		return v.String()
	}
	p := printer{mod: v.fn.mod, asParsed: true}
	p.instruction(v)
	return v.fn.mod.withSymbolNames(string(p.buf), nil)
}
