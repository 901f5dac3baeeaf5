package input

import (
	"go/ast"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/cfg"
)

type goSource struct {
	fn            *ssa.Function
	packageClause token.Pos
	labels        map[string]token.Pos // found on first use
}

var workingDir = sync.OnceValue(func() string {
	dir, _ := os.Getwd()
	return dir + string(filepath.Separator)
})

// Relative shortens a position in or below the working folder.
func Relative(position string) string {
	if len(workingDir()) <= 2 {
		return position
	}
	return strings.TrimPrefix(position, workingDir())
}

func (s *goSource) format(pos token.Pos) string {
	if !pos.IsValid() {
		pos = s.fn.Pos()
	}
	if !pos.IsValid() { // the initialiser is not written anywhere
		pos = s.packageClause
	}
	return Relative(s.fn.Prog.Fset.Position(pos).String())
}

func (s *goSource) BlockName(b cfg.Block) string { return strconv.Itoa(int(b)) }
func (s *goSource) Position() string             { return s.format(token.NoPos) }

func (s *goSource) Code(b cfg.Block) []string {
	block := s.fn.Blocks[b]
	lines := []string{"// " + block.Comment}
	for _, instr := range block.Instrs {
		line := instr.String()
		if value, ok := instr.(ssa.Value); ok && value.Referrers() != nil && len(*value.Referrers()) > 0 {
			line = value.Name() + " = " + line
		}
		lines = append(lines, line)
	}
	return lines
}

// BlockPosition returns the block's label, or else its first code. Jumps have
// no position, so a block of nothing else borrows that of its dominator.
func (s *goSource) BlockPosition(b cfg.Block) string {
	block := s.fn.Blocks[b]
	if pos := s.label(block.Comment); pos.IsValid() {
		return s.format(pos)
	}
	if i := slices.IndexFunc(block.Instrs, isPlaced); i >= 0 {
		return s.format(block.Instrs[i].Pos())
	}
	return s.format(lastPosition(block))
}

func (s *goSource) BranchPosition(e cfg.Edge) string {
	return s.format(lastPosition(s.fn.Blocks[e.From]))
}

func (s *goSource) EdgeLabel(b cfg.Block, i int) string {
	if len(s.fn.Blocks[b].Succs) != 2 {
		return ""
	}
	return strconv.FormatBool(i == 0)
}

// isPlaced reports whether instr has a position of its own. A phi has its variable's.
func isPlaced(instr ssa.Instruction) bool {
	_, isPhi := instr.(*ssa.Phi)
	return !isPhi && instr.Pos().IsValid()
}

func lastPosition(b *ssa.BasicBlock) token.Pos {
	for ; b != nil; b = b.Idom() {
		for _, instr := range slices.Backward(b.Instrs) {
			if isPlaced(instr) {
				return instr.Pos()
			}
		}
	}
	return token.NoPos
}

func (s *goSource) label(name string) token.Pos {
	if root := s.fn.Syntax(); s.labels == nil && root != nil {
		s.labels = map[string]token.Pos{}
		ast.Inspect(root, func(n ast.Node) bool {
			if stmt, ok := n.(*ast.LabeledStmt); ok {
				s.labels[stmt.Label.Name] = stmt.Pos()
			}
			_, isClosure := n.(*ast.FuncLit)
			return !isClosure || n == root
		})
	}
	return s.labels[name]
}
