package graphfile

import (
	"fmt"
	"strings"
	"testing"
)

// describe gives the edges by name, then any isolated vertices.
func describe(f *File) string {
	var words []string
	for _, g := range f.Graphs {
		for _, e := range g.Edges {
			words = append(words, g.Names[e.From]+">"+g.Names[e.To])
		}
		for b := range g.CFG.Blocks() {
			if len(g.CFG.Succs(b))+len(g.CFG.Preds(b)) == 0 {
				words = append(words, g.Names[b])
			}
		}
	}
	return strings.Join(words, " ")
}

const (
	numbered = "10>2 2>700"
	named    = "a>b b>c"
)

var goodFiles = []struct {
	text, want, note string
	opts             Options
}{
	{text: "# SNAP\n# FromNodeId\tToNodeId\n10\t2\n2\t700\n", want: numbered},
	{text: "% asym posweighted\n% 2 3 3\n10 2  1.5\n2 700  3", want: numbered},
	{text: "10 2\t0.5\n2 700\t1\n", want: numbered},
	{text: "10\t\t2\n2 700\n", want: numbered},
	{text: "10 2 0,5\r\n\r\n2 700 1,5 # remark\r\n", want: numbered},
	{text: "10;2;0,5\r;;\r2;700;1,5\r", want: numbered},
	{text: "\xef\xbb\xbfsource,target\n10,2\n2,700\n", want: numbered},
	{text: "sep=|\n10|2\n2|700\n", want: numbered},
	{text: "\xff\xfe1\x000\x00 \x002\x00\n\x002\x00 \x007\x000\x000\x00", want: numbered},
	{text: "Roads of Rome\nvon nach\n10 2\n2 700\n", want: numbered, note: `1:1: note: the row that starts with "Roads"`},
	{text: "entry 2\n2 700\n", want: "entry>2 2>700", note: `"entry" was read as a vertex`},
	{text: "1,2\n#N/A,3\n2,3\n", want: "1>2 #N/A>3 2>3", note: `"#N/A" was read as a vertex`},
	{text: "a b\nA b\n", want: "a>b A>b", note: `"A" here and "a" on line 1 look alike`},
	{text: "1 2\n2 x\n2 3\n", want: "1>2 2>x 2>3", note: `2:1: note: "x" was read as a vertex`},
	{text: "1 2 3\n2 3\n", want: "1>2 2>3", note: "2:1: note: rows differ in length"},
	{text: "% sym unweighted\n1 2\n", want: "1>2 2>1", note: "undirected"},

	{text: "a b\nb c\n", want: named},
	{text: "a -> b\nb -> c\n", want: named},
	{text: "a , b,,\n\"b\", \"c\"\n", want: named},
	{text: "id,Target,Source Node,remark\n1,b,a,\"two\nlines\"\n2,c,b,\n", want: named},
	{text: "Call graph,,\n,,\nfrom,to,count\na,b,1\nb,c,2\n", want: named, note: "title"},
	{text: "Call graph\na,b\nb,c\n", want: named, note: "title"},
	{text: "x,y\na,b\nb,c\n", want: named, opts: Options{Header: HasHeader}},
	{text: "from,to\na,b\n", want: "from>to a>b", note: "unreachable", opts: Options{Header: NoHeader}},
	{text: "source target\nsource a\n", want: "source>target source>a"},
	{text: "New York\t\"say \"\"hi\"\"\"\nNew York\t東京\n", want: `New York>say "hi" New York>東京`},
	{text: "\"a, b\" c\nc d\n", want: "a, b>c c>d"},
	{text: "caf\xe9,b\nb,c\n", want: "café>b b>c", note: "1:4: note: the file is not UTF-8"},
	{text: "\xe4\xe0,b\nb,c\n", want: "да>b b>c", opts: Options{Encoding: "windows-1251"}},

	{text: "c roads\np sp 4 2\na 3 1 9\na 1 2 9\n", want: "3>1 1>2 4", note: "unreachable"},
	{text: "p edge 2 1\ne 1 2\n", want: "1>2 2>1", note: "undirected"},
	{text: "c p\np c\n", want: "c>p p>c"},

	{text: "/* x */ digraph G { a:n -> \"b\" -> c [color=red]; z } // end", want: named + " z", note: "unreachable"},
	{text: `digraph { a -> {b "q\"" b}; subgraph s { x } subgraph s { y } -> a }`, want: `a>b a>q" x>a y>a`, note: "unreachable"},
	{text: "strict digraph { a -> b; a -> b } digraph { b -> c; b -> c }", want: named + " b>c"},
	{text: "graph { a -- b }", want: "a>b b>a", note: "undirected"},
	{text: `digraph { a -> b -> c; a -> c [style="bold,invis"] }`, want: named, note: "invisible edges"},
	{text: "digraph { { edge [style=invis]; a -> c; a -> b [style=solid] } b -> c }", want: named, note: "invisible edges"},
	{text: `digraph { subgraph s { bb0__0_1 [label=<<b>0</b>>] } } digraph { a [shape=record, label="{<p>x\l}"] }`, want: "bb0__0_1 a"},
	{text: "digraph { a -> b\u00a0 }", want: "a>b\u00a0", note: `unusual space in "b\u00a0"`},
	{text: "digraph { \"\uFFFD\" [label=<\uFFFD>] }", want: "\uFFFD"},
	{text: "digraph { a [label=<" + strings.Repeat("{", maxSubgraphDepth) + ">] }", want: "a"},
	{text: "graph a\na b\n", want: "graph>a a>b"},
}

func TestGoodFiles(t *testing.T) {
	for _, c := range goodFiles {
		f, err := Parse("g", []byte(c.text), c.opts)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		notes := strings.Join(f.Notes, "\n")
		if describe(f) != c.want || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%q gave %q with notes %q; want %q, %q", c.text, describe(f), notes, c.want, c.note)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "g:1:1: the file has no edges",
		"1 2\n3\n":                    "g:2:1: an edge needs two vertices",
		"5\n1 2\n":                    "g:1:1: an edge needs two vertices",
		"a,b\n,a\n":                   "g:2:1: a vertex has no name",
		"a -- b\nb -- c\na -- c\n":    `g:1:3: "--" is not a vertex`,
		"a,b\nb,\"c\n":                "g:2:3: this quote is never closed",
		"a,b\nb,\"c\"d\n":             "g:2:6: text follows a closing quote",
		"x,y\na,b\nb,c\n":             `g:1:1: "x" and "y" appear nowhere else`,
		"1,2\n2.0,3\n":                `g:2:1: "2.0" here and "2" on line 1`,
		"1,2\n1E+00,3\n":              `g:2:1: "1E+00" here and "1" on line 1`,
		"caf\u00e9 b\ncafe\u0301 b\n": `g:2:1: "cafe\u0301" here and "caf\u00e9" on line 1`,
		"é é\né \xe9\n":               "g:2:4: this byte is not UTF-8",
		"% bip unweighted\n1 1\n":     "g:1:1: this KONECT graph is bipartite",
		"graph 2 0\ne 0 1\n":          "g:1:1: this is an update trace",
		"1 2\n\x00":                   "g:2:1: this is not a text file",
		"a\x81,b\n":                   "g:1:2: the file is neither UTF-8 nor windows-1252",
		"p sp 2000000000 1\n":         `g:1:1: "2000000000" is not a vertex count from 1 to 10000000`,
		"p sp 2 2\na 1 2 1\n":         "g:1:1: the file declares 2 arcs but has 1",
		"p sp 2 1\na 1 3 1\n":         `g:2:1: "3" is not a vertex from 1 to 2`,
		"p sp 2 1\n a 1\n":            "g:2:2: an arc needs two vertices",
		"p sp 2 0\np sp 2 0\n":        "g:2:1: a second p line",
		"digraph {\n a -> ;\n}":       "g:2:7: not valid DOT",
		"digraph {}":                  "g:1:1: the graph has no vertices",
		"digraph {" + strings.Repeat("{", 2000) + strings.Repeat("}", 2001): "g:1:1009: subgraphs nest deeper",
		"digraph {\n" + strings.Repeat("a\n->", maxChain+1) + "a}":          "g:1000003:1: one statement chains more",
	} {
		if _, err := Parse("g", []byte(text), Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q gave %v, want %s", text, err, want)
		}
	}
}

func TestDOTErrorsSpeakOfDOT(t *testing.T) {
	for text, want := range map[string]string{
		"strict {":  `1:8: not valid DOT: expected either graph or digraph; got "{"`,
		"graphx {}": `1:1: not valid DOT: expected one of strict, graph or digraph; got "graphx"`,
		"graph {} id": `1:10: not valid DOT: expected one of the end of the file, strict, graph, ` +
			`or digraph; got "id"`,
		"graph { a [x=] }":   `1:14: not valid DOT: expected a name; got "]"`,
		"graph { a:@ }":      `1:11: not valid DOT: expected a name; got "@"`,
		"graph { a:\"b }\n":  `1:11: not valid DOT: expected a name; got a quote that is never closed`,
		"graph {\n a:\n\n\n": `2:4: not valid DOT: expected a name; got the end of the file`,
	} {
		if _, err := Parse("g.dot", []byte(text), Options{}); fmt.Sprint(err) != "g.dot:"+want {
			t.Errorf("%q gave %v, want %s", text, err, want)
		}
	}
}

// emptyRows are the ways in which a file with commas may have a row without cells.
var emptyRows = []string{"\n", "\r\n", " \t\n", ",,\n"}

func TestEmptyRowsCountAsLines(t *testing.T) {
	for _, row := range emptyRows {
		text := "1,2\n2,3\n3,4\n" + strings.Repeat(row, 3) + " ,5\n"
		if _, err := Parse("g", []byte(text), Options{}); fmt.Sprint(err) != "g:7:2: a vertex has no name" {
			t.Errorf("%q gave %v", text, err)
		}
	}
}

func BenchmarkEmptyRows(b *testing.B) {
	for _, row := range emptyRows {
		data := []byte("source,target\na,b\n" + strings.Repeat(row, 1<<20))
		b.Run(fmt.Sprintf("%q", row), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				if _, err := Parse("g", data, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestEmptyDOTFile(t *testing.T) {
	if _, err := Parse("g.dot", nil, Options{}); fmt.Sprint(err) != "g.dot:1:1: the file is empty" {
		t.Errorf("got %v", err)
	}
}

func TestEntry(t *testing.T) {
	for _, text := range []string{"1 2\n", "p sp 2 1\na 1 2\n", "digraph { 1 -> 2 }"} {
		f, err := Parse("g", []byte(text), Options{Entry: "2"})
		if err != nil || f.Graphs[0].CFG.Entry() != 1 {
			t.Errorf("%q: %v", text, err)
		}
		if _, err := Parse("g", []byte(text), Options{Entry: "3"}); err == nil {
			t.Errorf("%q has no vertex 3", text)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range goodFiles {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse("g", data, Options{})
		if e, ok := err.(*Error); err != nil && (!ok || e.Line < 1 || e.Col < 1) {
			t.Fatalf("an error without a place: %v", err)
		}
		if err == nil && (len(file.Graphs) == 0 || file.Graphs[0].CFG.Len() != len(file.Graphs[0].Names)) {
			t.Fatal("a file without a whole graph")
		}
	})
}
