package gossa

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/ctrlflow"
	"golang.org/x/tools/go/analysis/passes/inspect"
	"golang.org/x/tools/go/ast/inspector"
	gocfg "golang.org/x/tools/go/cfg"
)

// IrreducibleAnalyzer reports each loop that can be entered in more than one
// place. It works on go/cfg, which keeps the labels that go/ssa optimises away.
var IrreducibleAnalyzer = &analysis.Analyzer{
	Name: "irreducible",
	Doc: `report loops that can be entered in more than one place

A goto into the middle of a loop that other gotos have built makes the loop
irreducible. Such a loop is hard to follow, and compilers leave it out of their
loop optimisations. The report is at the goto, or else at the label.`,
	URL:      "https://pkg.go.dev/github.com/idom-go/idom/ssa/gossa",
	Requires: []*analysis.Analyzer{inspect.Analyzer, ctrlflow.Analyzer},
	Run:      reportIrreducible,
}

func reportIrreducible(pass *analysis.Pass) (any, error) {
	graphs := pass.ResultOf[ctrlflow.Analyzer].(*ctrlflow.CFGs)
	for node := range pass.ResultOf[inspect.Analyzer].(*inspector.Inspector).PreorderSeq((*ast.FuncDecl)(nil), (*ast.FuncLit)(nil)) {
		var graph *gocfg.CFG
		var body *ast.BlockStmt
		switch fn := node.(type) {
		case *ast.FuncDecl:
			graph, body = graphs.FuncDecl(fn), fn.Body
		case *ast.FuncLit:
			graph, body = graphs.FuncLit(fn), fn.Body
		}
		// An irreducible loop has two entries, and each entry is a label.
		if graph == nil || len(labelsOf(graph.Blocks)) < 2 {
			continue
		}
		graph = withoutBlankLabels(graph, body)
		for _, l := range FromCFG(graph, nil).Loops() {
			if !l.Natural() {
				pass.Report(diagnose(graph, l))
			}
		}
	}
	return nil, nil
}

// labelsOf returns the labels that start any of the blocks, in source order.
func labelsOf(blocks []*gocfg.Block) []*ast.Ident {
	var labels []*ast.Ident
	for _, b := range blocks {
		if stmt, ok := b.Stmt.(*ast.LabeledStmt); ok && b.Kind == gocfg.KindLabel {
			labels = append(labels, stmt.Label)
		}
	}
	slices.SortFunc(labels, func(a, b *ast.Ident) int { return cmp.Compare(a.Pos(), b.Pos()) })
	return labels
}

// diagnose describes an irreducible loop. A goto cannot jump into a block, so
// each of its entries is a label.
func diagnose(graph *gocfg.CFG, l Loop[*gocfg.Block]) analysis.Diagnostic {
	var d analysis.Diagnostic
	var names []string
	entries := labelsOf(l.Entries())
	for _, label := range entries {
		names = append(names, label.Name)
		d.Related = append(d.Related, analysis.RelatedInformation{Pos: label.Pos(), End: label.End(), Message: "the loop can be entered here"})
	}
	var culprit ast.Node = entries[len(entries)-1]
	d.Message = "irreducible loop: it can be entered at " + strings.Join(names, " and at ")
	if jump := jumpOver(graph, labelsOf(l.Blocks())[0], names); jump != nil {
		culprit = jump
		d.Message = fmt.Sprintf("goto %s makes an %s", jump.Label.Name, d.Message)
	}
	d.Pos, d.End = culprit.Pos(), culprit.End()
	return d
}

// jumpOver returns the last goto above top that leads past it to one of entries, or nil.
func jumpOver(graph *gocfg.CFG, top *ast.Ident, entries []string) (last *ast.BranchStmt) {
	for _, b := range graph.Blocks { // each goto starts an unreachable block
		jump, ok := b.Stmt.(*ast.BranchStmt)
		if ok && jump.Tok == token.GOTO && jump.Pos() < top.Pos() && jump.Label.Name != top.Name && slices.Contains(entries, jump.Label.Name) {
			last = jump
		}
	}
	return last
}
