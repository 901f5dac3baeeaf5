package view

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/internal/test/testenv"
)

func TestPageInChromium(t *testing.T) {
	chromium := testenv.Tool(t, "chromium")
	loops := function("loops", "entry>outer>inner>then>join>inner inner>else>join>latch>outer>end dead>end")
	awkwardFuncs, shown := awkwardFunctions()
	pictures := layOut(t, options("cfg", HTML), append([]*input.Func{loops, nest(maxLayoutBlocks)}, awkwardFuncs...)...)
	seen := browse(t, chromium, text(t, WriteHTML, pictures...), "testdata/user.js")

	want := map[string]string{
		// The block, its dominators, its frontier and its loop.
		"click then":  "then | entry inner outer | join | else inner join then",
		"click latch": "latch | entry inner join outer | outer | else inner join latch outer then",
		"click end":   "end | entry outer |  | ",
		"click dead":  "dead |  |  | ",
		"escape":      " |  |  | ",
		"drag":        "40  |  |  | ",

		"colours":         "5",
		"follow frontier": "join",
		"go to block":     "inner",
		"wheel enlarges":  "true",
		"search":          `"quoted" 'too'`,
		"left out":        "true 1 function not drawn, struck through below. Choose one to see why.",
		"omitted":         fmt.Sprintf("0 Not drawn: %v.", pictures[1].Omitted),
	}
	for i, name := range shown {
		code := "(" + name + ")"
		want[fmt.Sprint("text ", i)] = strings.Join([]string{name, name, name, code, name, code}, "\n")
	}
	for step := range want {
		if seen[step] != want[step] {
			t.Errorf("%s: saw %q, want %q", step, seen[step], want[step])
		}
	}
}

// browse runs a script in the page, and returns what it saw.
func browse(t *testing.T, chromium, page, script string) (seen map[string]string) {
	t.Helper()
	user, err := os.ReadFile(script)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "page.html")
	if err := os.WriteFile(path, fmt.Appendf(nil, `%s<script type="module">%s</script>`, page, user), 0o644); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --enable-logging=stderr --window-size=1200,800 --dump-dom`)
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium will not start as root otherwise
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(path)}
	browser := exec.CommandContext(t.Context(), chromium, append(args, "--user-data-dir="+filepath.Join(dir, "profile"), address.String())...)
	var log strings.Builder
	browser.Stderr = &log
	dump, err := browser.Output()
	_, escaped, finished := strings.Cut(string(dump), `<body><pre id="seen">`)
	if err != nil || !finished {
		t.Fatalf("the script did not finish (%v):\n%s", err, &log)
	}
	escaped, _, _ = strings.Cut(escaped, "</pre>")
	report, err := url.PathUnescape(escaped)
	if err == nil {
		err = json.Unmarshal([]byte(report), &seen)
	}
	if err != nil {
		t.Fatal(err)
	}
	return seen
}
