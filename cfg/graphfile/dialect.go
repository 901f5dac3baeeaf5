package graphfile

import (
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/idom-go/idom/cfg"
)

// A dialect is the way in which one compiler writes control flow as DOT.
type dialect struct {
	// blockID matches the compiler's node IDs. Its group is the block's number.
	blockID *regexp.Regexp
	// blockLabel returns what the compiler calls a block, given its number and the
	// first line of its node's label.
	blockLabel func(number, firstLine string) string
	// functionName is nil unless the compiler puts each function in a subgraph.
	functionName func(subgraph *ast.Subgraph) string
}

var dialects = []*dialect{gccDialect, rustcDialect, llvmDialect}

// gcc -fdump-tree-PASS-graph and -fdump-rtl-PASS-graph:
//
//	subgraph "cluster_main" { fn_0_basic_block_0 [label="ENTRY"]; … }
var gccDialect = &dialect{
	blockID: regexp.MustCompile(`^fn_\d+_basic_block_(\d+)$`),
	blockLabel: func(number, _ string) string {
		switch number {
		case "0":
			return "ENTRY"
		case "1":
			return "EXIT"
		}
		return "bb " + number
	},
	functionName: func(s *ast.Subgraph) string { return strings.TrimPrefix(unquoteID(s.ID), "cluster_") },
}

// rustc -Zunpretty=mir-cfg and -Zdump-mir-graphviz:
//
//	subgraph cluster_Mir_0_3 { label=<fn main() -&gt; ()>; bb0__0_3 […]; … }
var rustcDialect = &dialect{
	blockID:    regexp.MustCompile(`^bb(\d+)__\d+_\d+$`),
	blockLabel: func(number, _ string) string { return "bb" + number },
	functionName: func(s *ast.Subgraph) string {
		if signature, ok := strings.CutPrefix(firstLine(graphLabel(s.Stmts), false), "fn "); ok {
			return rustFunctionName(signature)
		}
		return strings.TrimPrefix(unquoteID(s.ID), "cluster_")
	},
}

// rustFunctionName returns what stands before a signature's parameters. The name
// may have brackets of its own, as in "<(u8, u8) as T>::f".
func rustFunctionName(signature string) string {
	depth := 0
	for i, c := range signature {
		switch {
		case c == '<':
			depth++
		case c == '>' && !strings.HasSuffix(signature[:i], "-"):
			depth--
		case c == '(' && depth == 0:
			return signature[:i]
		}
	}
	return signature
}

// opt -passes=dot-cfg and dot-cfg-only, whose IDs are addresses:
//
//	digraph "CFG for 'main' function" { Node0x5584cc03a6b0 [label="{entry:\l…}"]; … }
var llvmDialect = &dialect{
	blockID: regexp.MustCompile(`^Node(0x[0-9a-fA-F]+)$`),
	blockLabel: func(_, firstLine string) string {
		return strings.Trim(strings.TrimPrefix(strings.TrimSuffix(firstLine, ":"), "%"), `"`)
	},
}

// dialectOf returns the dialect of the first node in the statements, or nil.
func dialectOf(stmts []ast.Stmt) *dialect {
	if node := firstNode(stmts); node != nil {
		for _, d := range dialects {
			if d.blockID.MatchString(unquoteID(node.ID)) {
				return d
			}
		}
	}
	return nil
}

// firstNode returns the first node that has a statement of its own, or nil.
func firstNode(stmts []ast.Stmt) *ast.Node {
	for _, stmt := range stmts {
		switch s := stmt.(type) {
		case *ast.NodeStmt:
			return s.Node
		case *ast.Subgraph:
			if node := firstNode(s.Stmts); node != nil {
				return node
			}
		}
	}
	return nil
}

// A function is the part of a DOT graph that is analysed as one graph.
type function struct {
	name  string
	stmts []ast.Stmt
}

// functionsOf returns the subgraphs of g if a compiler wrote one for each function
// and nothing beside them. Otherwise it returns the whole of g.
func functionsOf(g *ast.Graph) []function {
	whole := []function{{unquoteID(g.ID), g.Stmts}}
	var functions []function
	for _, stmt := range g.Stmts {
		switch s := stmt.(type) {
		case *ast.NodeStmt, *ast.EdgeStmt:
			return whole
		case *ast.Subgraph:
			d := dialectOf(s.Stmts)
			if d == nil || d.functionName == nil {
				return whole
			}
			functions = append(functions, function{d.functionName(s), s.Stmts})
		}
	}
	if functions == nil {
		return whole
	}
	return functions
}

// number returns the number in a node's ID, or "" if the ID is not of this dialect.
func (d *dialect) number(id string) string {
	if d != nil {
		if match := d.blockID.FindStringSubmatch(id); match != nil {
			return match[1]
		}
	}
	return ""
}

// entry returns the block at which the compiler starts g, or None if that is not known.
func (d *dialect) entry(g *Graph) cfg.Block {
	if d == llvmDialect {
		// LLVM draws its call graphs and trees with the same IDs.
		if strings.Contains(g.Name, "CFG for '") {
			return 0
		}
		return cfg.None
	}
	isEntry := func(id string) bool { return d.number(id) == "0" }
	if i := slices.IndexFunc(g.Names, isEntry); i >= 0 && !slices.ContainsFunc(g.Names[i+1:], isEntry) {
		return cfg.Block(i)
	}
	return cfg.None
}
