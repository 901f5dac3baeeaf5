package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

// The tests in this file link programs and run them.

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func samples(t testing.TB) []string {
	paths, err := filepath.Glob("testdata/*.tiny")
	if len(paths) == 0 {
		t.Fatal("there are no samples:", err)
	}
	return paths
}

func mustCompile(t *testing.T, path, src string) []byte {
	t.Helper()
	m, err := compile(path, src)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if _, err := m.WriteTo(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func link(t *testing.T, module []byte) (program string) {
	t.Helper()
	program = filepath.Join(t.TempDir(), "program")
	// Of debug info that is invalid, clang only warns.
	if _, warnings := testenv.Run(t, module, "clang-22", "-Wno-override-module", "-x", "ir", "-", "-o", program); len(warnings) > 0 {
		t.Fatalf("clang warned: %s", warnings)
	}
	return program
}

func TestSamplesPrintTheirAnswers(t *testing.T) {
	for _, path := range samples(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			plain, want := mustCompile(t, path, read(t, path)), read(t, strings.TrimSuffix(path, "tiny")+"out")
			if scalar := regexp.MustCompile(`alloca [^[].*`).Find(plain); scalar != nil {
				t.Errorf("a scalar is in memory: %s", scalar)
			}
			optimised, _ := testenv.Run(t, plain, "opt-22", "-O2", "-S")
			for name, module := range map[string][]byte{"plain": plain, "optimised": optimised} {
				if got, _ := testenv.Run(t, nil, link(t, module)); string(got) != want {
					t.Errorf("the %s program printed\n%swant\n%s", name, got, want)
				}
			}
		})
	}
}

func TestFailuresAtRunTime(t *testing.T) {
	for body, want := range map[string]string{
		"var a [3]int; a[3] = 1;":                "p.tiny:2:16: index out of range\n",
		"var a [3]int; print a[-1];":             "p.tiny:2:22: index out of range\n",
		"print 1 % 0;":                           "p.tiny:2:9: division by zero\n",
		"print (-9223372036854775807 - 1) / -1;": "p.tiny:2:34: division overflows\n",
	} {
		cmd := exec.Command(link(t, mustCompile(t, "p.tiny", "func main() {\n"+body+"\n}")))
		if got, _ := cmd.CombinedOutput(); string(got) != want || cmd.ProcessState.ExitCode() != 1 {
			t.Errorf("%s printed %q and ended with %v, want %q and status 1", body, got, cmd.ProcessState, want)
		}
	}
}

func TestDebugger(t *testing.T) {
	for _, test := range []struct{ path, commands, want string }{
		{"testdata/gcd.tiny", "break gcd.tiny:4; run; print b; continue; print b", `(?s)gcd \(.*gcd.tiny:4\n4\s+var rest = a % b;\n\$1 = 462\n.*\$2 = 147\n`},
		{"testdata/sort.tiny", "break sort.tiny:10; run; print a", `\$1 = \{1, -1, 4, 2, 0, -2\}`},
		{"testdata/newton.tiny", "break root; run; print x", `\$1 = 2\n`},
	} {
		args := []string{"-batch", "-nx", "-iex", "set debuginfod enabled off", link(t, mustCompile(t, test.path, read(t, test.path)))}
		for command := range strings.SplitSeq(test.commands, "; ") {
			args = append(args, "-ex", command)
		}
		if got, _ := testenv.Run(t, nil, "gdb", args...); !regexp.MustCompile(test.want).Match(got) {
			t.Errorf("after %q gdb printed\n%s\nwhich lacks %s", test.commands, got, test.want)
		}
	}
}
