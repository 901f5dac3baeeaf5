package view

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/internal/test/testenv"
)

// awkward pairs text that means something to DOT, XML, HTML or JSON with how it must be shown.
var awkward = []struct{ text, shown string }{
	{text: `"quoted" 'too'`},
	{text: `ends in \`},
	{text: `\N \G \l \n \\ \"`},
	{text: `</script><script>document.body.remove()</script>`},
	{text: `<!--<script> --> ]]> </svg> </title>`},
	{text: `<img src=x onerror="document.body.remove()">`},
	{text: `{a|<p> b} &amp; &#65; & <b>`},
	{text: `<g id="x" font-size="10.00"> %s é 世界`},
	{"nul\x00 escape\x1b line\n", `nul\x00 escape\x1b line\n`},
	{"bad\xff\xc3 \uFFFE \u202e", `bad\xff\xc3 \ufffe \u202e`},
}

// awkwardFunctions returns functions that each have one such text as their name,
// as a block's name and as its code. The other block has no name.
func awkwardFunctions() (funcs []*input.Func, shown []string) {
	for _, a := range awkward {
		f := function(a.text, "a>b")
		f.Source = namedBlocks{[]string{a.text, ""}, []string{"(" + a.text + ")"}}
		if a.shown == "" {
			a.shown = a.text
		}
		funcs, shown = append(funcs, f), append(shown, a.shown)
	}
	return funcs, shown
}

func layOut(t *testing.T, options Options, funcs ...*input.Func) (pictures []*Picture) {
	t.Helper()
	for _, f := range funcs {
		pictures = append(pictures, Draw(f, options))
	}
	Graphviz{Path: testenv.Tool(t, "dot"), Workers: 2}.Layout(t.Context(), pictures)
	return pictures
}

// textsOf returns the character data of an SVG document, which must be well formed.
func textsOf(t *testing.T, svg string) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok && strings.TrimSpace(string(data)) != "" {
			texts = append(texts, string(data))
		}
	}
}

func TestTextSurvivesDOTAndSVG(t *testing.T) {
	funcs, shown := awkwardFunctions()
	var want []string
	for _, s := range shown {
		want = append(want, s, "control-flow graph", s, "("+s+")", "("+s+")")
	}
	got := textsOf(t, text(t, WriteSVG, layOut(t, options("cfg", SVG), funcs...)...))
	if !slices.Equal(got, want) {
		t.Errorf("texts\n%q, want\n%q", got, want)
	}
}

func TestBatchesKeepPicturesApart(t *testing.T) {
	var funcs []*input.Func
	for i := range batchWeight {
		funcs = append(funcs, function("f", fmt.Sprintf("only%d%s", i, strings.Repeat(">b", i%3))))
	}
	for i, p := range layOut(t, options("cfg", HTML), funcs...) {
		if !strings.Contains(p.svg.Markup, fmt.Sprintf(">only%d<", i)) {
			t.Fatalf("picture %d (%v) is\n%s", i, p.Omitted, p.svg.Markup)
		}
	}
}

// fakeDot stands in for dot. It runs action at the graph named "bad".
func fakeDot(t *testing.T, action string) Graphviz {
	path := filepath.Join(t.TempDir(), "dot")
	script := fmt.Sprintf(`#!%s
while read -r line; do
	case $line in
	'digraph "bad"'*) %s ;;
	digraph*) echo '<svg width="1pt" height="1pt"></svg>' ;;
	esac
done
`, testenv.Tool(t, "sh"), action)
	if err := os.WriteFile(path, []byte(script), 0o755); err != nil {
		t.Fatal(err)
	}
	return Graphviz{Path: path, Workers: 2}
}

func TestFailureSparesTheRestOfItsBatch(t *testing.T) {
	var pictures []*Picture
	for _, name := range []string{"before", "bad", "after"} {
		pictures = append(pictures, Draw(function(name, "a>b"), options("cfg", SVG)))
	}
	fakeDot(t, "echo trouble >&2; exit 1").Layout(t.Context(), pictures)
	for i, want := range []string{"<nil>", "dot failed: trouble", "<nil>"} {
		if got := fmt.Sprint(pictures[i].Omitted); got != want {
			t.Errorf("%s: omitted for %s, want %s", pictures[i].Name, got, want)
		}
	}
}

func TestEndlessLayoutIsKilled(t *testing.T) {
	endless := nest(batchWeight)
	endless.Name = "bad"
	hard, easy := Draw(endless, options("cfg", SVG)), Draw(function("easy", "a>b"), options("cfg", SVG))

	tooSlow := errors.New("too slow")
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	graphviz := fakeDot(t, "exec sleep 3600")
	graphviz.Progress = func(int, int) { cancel(tooSlow) }
	graphviz.Layout(ctx, []*Picture{hard, easy})
	if hard.Omitted != tooSlow || easy.Omitted != nil {
		t.Errorf("omitted for %v and %v, want only the first, as too slow", hard.Omitted, easy.Omitted)
	}
}
