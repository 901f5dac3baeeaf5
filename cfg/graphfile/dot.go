package graphfile

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/idom-go/idom/cfg"
)

// Both are walked by recursion, in the parser as well as here.
const (
	maxSubgraphDepth = 1000
	maxChain         = 1_000_000
)

// The parser refuses U+FFFD, which compilers copy from string literals. It is given
// a noncharacter of the same length instead, and unquoteID changes that back.
const (
	replacementCharacter = "\uFFFD"
	standIn              = "\uFDD0"
)

// looksLikeDOT reports whether the text starts with "graph", "digraph" or
// "strict", and a brace follows within a few words.
func looksLikeDOT(text string) bool {
	for {
		text = strings.TrimSpace(text)
		if strings.HasPrefix(text, "/*") {
			_, text, _ = strings.Cut(text, "*/")
		} else if isComment(text) {
			_, text, _ = strings.Cut(text, "\n")
		} else {
			break
		}
	}
	head, _, braced := strings.Cut(text[:min(len(text), 4096)], "{")
	head, _, _ = strings.Cut(head, `"`)
	words := strings.Fields(strings.ToLower(head))
	return braced && len(words) > 0 && len(words) <= 3 && slices.Contains([]string{"graph", "digraph", "strict"}, words[0])
}

func (r *reader) readDOT(text string) error {
	if strings.TrimSpace(text) == "" {
		return r.errorf(fileStart, "the file is empty")
	}
	if err := r.checkNesting(text); err != nil {
		return err
	}
	// The parser needs a comment to end with its line.
	file, err := dot.ParseString(strings.ReplaceAll(text, replacementCharacter, standIn) + "\n")
	if err != nil {
		return r.syntaxError(text, err)
	}
	for _, g := range file.Graphs {
		if !g.Directed {
			r.noteUndirected(fileStart)
		}
		for _, f := range functionsOf(g) {
			if err := r.readFunction(g, f); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) readFunction(g *ast.Graph, f function) error {
	d := &dotGraph{reader: r, dialect: dialectOf(f.stmts), undirected: !g.Directed,
		subgraphs: map[string][]cfg.Block{}, firstLines: map[cfg.Block]string{}}
	if g.Strict {
		d.seen = map[cfg.Edge]bool{}
	}
	r.graph.Name = f.name
	if _, err := d.statements(f.stmts, defaults{}); err != nil {
		return err
	}
	// gcc draws one in every function, which is not worth a note.
	if d.hasInvisibleEdges && d.dialect != gccDialect {
		r.notef(fileStart, "the invisible edges of %s are left out, as they are there for layout only", r.graph.title())
	}
	if d.spacedID != "" {
		r.notef(fileStart, "the unusual space in %+.40q is part of the vertex's name, as it is for Graphviz", d.spacedID)
	}
	r.graph.Labels = d.labels()
	return r.finish(d.dialect.entry(&r.graph))
}

// startsWithArrow looks only a short way ahead, as it is asked at the end of each line.
func startsWithArrow(text string) bool {
	return strings.HasPrefix(strings.TrimLeft(text[:min(len(text), 80)], " \t\n"), "-")
}

// checkNesting refuses what would overflow the parser's stack. It takes a chain of
// edges to end where a line does with anything but an arrow, or at a semicolon.
func (r *reader) checkNesting(text string) error {
	depth, chain, afterArrow := 0, 0, false
	for i := 0; i < len(text); i++ {
		switch c, rest := text[i], text[i:]; {
		case c == '"':
			for i++; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
			afterArrow = false
		case c == '<':
			i += htmlLength(rest) - 1
			afterArrow = false
		case c == '#', strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			i += len(comment) - 1
		case strings.HasPrefix(rest, "/*"):
			comment, _, _ := strings.Cut(rest, "*/")
			i += len(comment) + 1
		case strings.HasPrefix(rest, "->"), strings.HasPrefix(rest, "--"):
			i, chain, afterArrow = i+1, chain+1, true
			if chain > maxChain {
				return r.errorf(placeOf([]byte(text[:i]), i-1), "one statement chains more than the limit of %d edges", maxChain)
			}
		case c == '{':
			depth++
			if depth > maxSubgraphDepth {
				return r.errorf(placeOf([]byte(text[:i]), i), "subgraphs nest deeper than the limit of %d", maxSubgraphDepth)
			}
		case c == '}':
			depth = max(0, depth-1)
		case c == ';', c == '\n' && chain > 0 && !afterArrow && !startsWithArrow(rest):
			chain = 0
		case c > ' ':
			afterArrow = false
		}
	}
	return nil
}

// htmlLength returns the length of the HTML string, in angle brackets, that starts text.
func htmlLength(text string) int {
	depth := 0
	for i, c := range text {
		switch c {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			return i + 1
		}
	}
	return len(text)
}

// A dotGraph turns one graph's syntax tree, which has no positions, into edges.
type dotGraph struct {
	*reader
	dialect    *dialect // nil unless a known compiler wrote the graph
	undirected bool
	seen       map[cfg.Edge]bool      // in a strict graph
	subgraphs  map[string][]cfg.Block // a named subgraph may be continued later
	firstLines map[cfg.Block]string   // of the nodes' labels

	hasInvisibleEdges bool
	spacedID          string // an unquoted ID that holds a no-break space, as pasted text may
}

// defaults are what "node […]" and "edge […]" have set. They last to the end of
// the subgraph.
type defaults struct{ nodeShape, edgeStyle string }

// statements adds the vertices and edges, and returns the vertices named.
func (d *dotGraph) statements(stmts []ast.Stmt, inForce defaults) (named []cfg.Block, err error) {
	for _, stmt := range stmts {
		var vertices []cfg.Block
		switch s := stmt.(type) {
		case *ast.AttrStmt:
			switch s.Kind {
			case ast.NodeKind:
				inForce.nodeShape = cmp.Or(attribute(s.Attrs, "shape"), inForce.nodeShape)
			case ast.EdgeKind:
				inForce.edgeStyle = cmp.Or(attribute(s.Attrs, "style"), inForce.edgeStyle)
			}
		case *ast.NodeStmt:
			vertices, err = d.node(s, inForce)
		case *ast.Subgraph:
			vertices, err = d.endpoint(s, inForce)
		case *ast.EdgeStmt:
			vertices, err = d.chain(s, inForce)
		}
		if err != nil {
			return nil, err
		}
		named = append(named, vertices...)
	}
	return named, nil
}

func (d *dotGraph) node(s *ast.NodeStmt, inForce defaults) ([]cfg.Block, error) {
	named, err := d.endpoint(s.Node, inForce)
	if label := attribute(s.Attrs, "label"); label != "" && err == nil {
		shape := unquoteID(cmp.Or(attribute(s.Attrs, "shape"), inForce.nodeShape))
		d.firstLines[named[0]] = firstLine(label, shape == "record" || shape == "Mrecord")
	}
	return named, err
}

// chain adds the edges of "a -> b -> c", and returns the vertices named.
func (d *dotGraph) chain(s *ast.EdgeStmt, inForce defaults) ([]cfg.Block, error) {
	invisible := strings.Contains(cmp.Or(attribute(s.Attrs, "style"), inForce.edgeStyle), "invis")
	d.hasInvisibleEdges = d.hasInvisibleEdges || invisible
	sources, err := d.endpoint(s.From, inForce)
	named := slices.Clone(sources)
	for next := s.To; next != nil && err == nil; next = next.To {
		var targets []cfg.Block
		targets, err = d.endpoint(next.Vertex, inForce)
		if err == nil && !invisible {
			err = d.connect(sources, targets)
		}
		sources, named = targets, append(named, targets...)
	}
	return named, err
}

// endpoint returns the vertices that one end of an edge stands for.
func (d *dotGraph) endpoint(end ast.Vertex, inForce defaults) ([]cfg.Block, error) {
	subgraph, ok := end.(*ast.Subgraph)
	if !ok {
		id := end.(*ast.Node).ID
		if id == unquoteID(id) && strings.ContainsFunc(id, unicode.IsSpace) {
			d.spacedID = id
		}
		b, err := d.vertex(unquoteID(id), place{})
		return []cfg.Block{b}, err
	}
	members, err := d.statements(subgraph.Stmts, inForce)
	name := unquoteID(subgraph.ID)
	members = append(members, d.subgraphs[name]...)
	slices.Sort(members)
	members = slices.Compact(members)
	if name != "" {
		d.subgraphs[name] = members
	}
	return members, err
}

func (d *dotGraph) connect(sources, targets []cfg.Block) error {
	if len(sources) > 0 && len(targets) > maxEdges/len(sources) {
		return d.errorf(fileStart, "an edge between subgraphs stands for more than the limit of %d edges", maxEdges)
	}
	for _, u := range sources {
		for _, v := range targets {
			if d.seen != nil {
				if d.seen[cfg.Edge{From: u, To: v}] || d.undirected && d.seen[cfg.Edge{From: v, To: u}] {
					continue
				}
				d.seen[cfg.Edge{From: u, To: v}] = true
			}
			if err := d.link(u, v, d.undirected, fileStart); err != nil {
				return err
			}
		}
	}
	return nil
}

// attribute returns the last value given to key, still quoted, or "" if there is none.
func attribute(attrs []*ast.Attr, key string) string {
	for _, a := range slices.Backward(attrs) {
		if unquoteID(a.Key) == key {
			return a.Val
		}
	}
	return ""
}

// unquoteID returns the name that a DOT identifier spells. Only a quote is ever
// escaped; other backslashes are part of the name.
func unquoteID(id string) string {
	id = strings.ReplaceAll(id, standIn, replacementCharacter)
	switch {
	case strings.HasPrefix(id, `"`):
		return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
	case strings.HasPrefix(id, "<"):
		return id[1 : len(id)-1]
	}
	return id
}
