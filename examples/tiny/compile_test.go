package main

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestMistakes(t *testing.T) {
	inMain := func(body string) string { return "func main() {\n" + body + "\n} func f(n int) {} func g(a [2]int) {}" }
	for _, test := range []struct{ src, want string }{
		{"", "1:1: the program has no function main"},
		{"\xff\xfef\x00", "1:1: the file is UTF-16 or binary; save it as UTF-8"},
		{"func main() {", "1:13: this { is never closed"},
		{"func main() int { return 0; }", "1:6: main can have no parameters and no result"},
		{"func main() {} func main() {}", "1:21: main is declared twice"},
		{"func main() {}\nfunc f() int { if true { return 1; } }", "2:38: f can end without a return"},
		{inMain("print 1 @ 2;"), "2:9: unexpected character '@'"},
		{inMain(`print "a;`), "2:7: the string does not end on its line"},
		{inMain(`print "\q";`), "2:7: the string has a bad escape, or is not UTF-8"},
		{inMain("print 9223372036854775808;"), "2:7: the number is too large"},
		{inMain("print 1"), "3:1: expected ; but found }"},
		{inMain("print 1 +;"), "2:10: expected an expression but found ;"},
		{inMain("print 1 + 2.0;"), "2:9: + cannot mix int and float"},
		{inMain("print 1.0 % 2.0;"), "2:11: % does not apply to float"},
		{inMain("print -true;"), "2:7: - does not apply to bool"},
		{inMain("print true && 1;"), "2:12: expected bool but found int"},
		{inMain("if 1 {}"), "2:4: expected bool but found int"},
		{inMain("if true { var x = 1; } x = 2;"), "2:24: there is no variable x"},
		{inMain("var x = 1; var x = 2;"), "2:16: x is declared twice"},
		{inMain("var x = 1; x[0] = 2;"), "2:12: x is not an array"},
		{inMain("var a [0]int;"), "2:8: an array has from 1 to 100000 elements"},
		{inMain("var a [2]int; print a;"), "2:21: a is an array, and needs an index"},
		{inMain("var a [3]int; g(a);"), "2:17: expected [2]int but found [3]int"},
		{inMain("h();"), "2:1: there is no function h"},
		{inMain("f();"), "2:1: too few arguments for f"},
		{inMain("f(1, 2);"), "2:6: too many arguments for f"},
		{inMain("print f(1);"), "2:7: f returns no value"},
		{inMain("print " + strings.Repeat("(", 2000)), "2:1006: the program is nested too deeply"},
	} {
		if _, err := compile("p.tiny", test.src); err == nil || err.Error() != "p.tiny:"+test.want {
			t.Errorf("%.80q: got %v, want p.tiny:%s", test.src, err, test.want)
		}
	}
}

func TestModuleHasATarget(t *testing.T) {
	m, err := compile("p.tiny", "func main() {}")
	if err != nil {
		t.Fatal(err)
	}
	if warning := m.TargetWarning(); warning != nil {
		t.Error(warning)
	}
}

func TestEditorsMakeNoDifference(t *testing.T) {
	src := read(t, "testdata/gcd.tiny")
	want := mustCompile(t, "p.tiny", src)
	for name, variant := range map[string]string{
		"byte-order mark":  "\ufeff" + src,
		"CRLF":             strings.ReplaceAll(src, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(src, "\n", "\r"),
		"no final newline": strings.TrimSpace(src),
	} {
		if !bytes.Equal(mustCompile(t, "p.tiny", variant), want) {
			t.Errorf("%s changes the module", name)
		}
	}
}

var positioned = regexp.MustCompile(`^p\.tiny:\d+:\d+: `)

// checkAnyProgram requires a module that verifies, or an error with a position.
func checkAnyProgram(t *testing.T, src string) {
	m, err := compile("p.tiny", src)
	if err == nil {
		if _, err := m.WriteTo(io.Discard); err != nil {
			t.Fatalf("%v, from\n%s", err, src)
		}
	} else if !positioned.MatchString(err.Error()) {
		t.Fatalf("%q has no position", err)
	}
}

func TestSamplesWithATokenMissing(t *testing.T) {
	for _, path := range samples(t) {
		var words []string
		for _, token := range scan(path, read(t, path)) {
			words = append(words, token.text)
		}
		for i := range words {
			checkAnyProgram(t, strings.Join(slices.Concat(words[:i], words[i+1:]), " "))
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, path := range samples(f) {
		f.Add(read(f, path))
	}
	f.Fuzz(checkAnyProgram)
}

func TestPageQuotesTheCode(t *testing.T) {
	sources := map[string]string{
		"tiny": read(t, "testdata/gcd.tiny"),
		"llvm": string(mustCompile(t, "gcd.tiny", read(t, "testdata/gcd.tiny"))),
	}
	// The page leaves debug info out of the IR.
	sources["llvm"] = regexp.MustCompile(`(?m)^ *#dbg_.*\n|,? !dbg !\d+| *; preds.*`).ReplaceAllString(sources["llvm"], "")
	for _, file := range []string{"compile.go", "runtime.go", "scope.go", "stmt.go"} {
		sources["go"] += read(t, file)
	}
	blocks := regexp.MustCompile("(?ms)^```(go|tiny|llvm)\n(.*?)^```$").FindAllStringSubmatch(read(t, "../../docs/front-end.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("the page quotes nothing")
	}
	for _, block := range blocks {
		if language, snippet := block[1], block[2]; !strings.Contains(sources[language], snippet) {
			t.Errorf("this snippet is out of date:\n%s", snippet)
		}
	}
}
