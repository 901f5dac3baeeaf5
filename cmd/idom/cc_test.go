package main

import (
	"bytes"
	"debug/elf"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/idom-go/idom/internal/test/testenv"
)

var sourcesForCC = map[string]string{
	"sum.h":       "int sum(const int *, int);\n",
	"sum.c":       "#include \"sum.h\"\nint sum(const int *p, int n) { int s = 0; while (n--) s += *p++; return s; }\n",
	"main.c":      "#include \"sum.h\"\nint printf(const char *, ...);\nint a[99] = {3, 4};\nint main(void) { printf(\"%d\\n\", sum(a, 99)); }\n",
	"o $\"d\\d.c": "int odd(void) { return 1; }\n",
	"warns.c":     "int f(int x) { int unused; return x; }\n",
	"wrong.c":     "int f(void) { return missing; }\n",
	"badasm.c":    "void f(void) { __asm__(\"no such instruction\"); }\n",
	"frame.c":     "void use(char *);\nvoid f(void) { char a[900]; use(a); }\n",
	"data.S":      ".data\n.globl x\nx: .long __LINE__\n",
	"throws.cpp":  "#include <stdio.h>\nstruct A { ~A() { puts(\"gone\"); } };\nint main() { try { A a; throw 7; } catch (int x) { printf(\"%d\\n\", x); } }\n",
	"waits.cpp": `#include <coroutine>
struct T { struct promise_type { T get_return_object() { return {}; } std::suspend_never initial_suspend() { return {}; }
  std::suspend_never final_suspend() noexcept { return {}; } void return_void() {} void unhandled_exception() {} }; };
T f() { co_return; }
int main() { f(); }
`,
	"flags.rsp":    "-O2 -c\n\"sum.c\"\n",
	"database.rsp": "-O2 -c sum.c -MJ sum.json\n",
}

// An outcome is all that a user sees of a command, but for the code that it has made.
type outcome struct {
	Status         int
	Stdout, Stderr string
	Files          map[string]string
}

// outcomeOf returns apart the lines in which idom explains itself.
func outcomeOf(t *testing.T, command []string) (o outcome, explanation string) {
	dir, scratch := t.TempDir(), t.TempDir()
	for name, text := range sourcesForCC {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var stdout, stderr strings.Builder
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, strings.NewReader(sourcesForCC["warns.c"]), &stdout, &stderr
	cmd.Env = append(os.Environ(), "IDOM_CC=clang-22", "IDOM_CXX=clang++-22", "TMPDIR="+scratch)
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	o = outcome{Status: cmd.ProcessState.ExitCode(), Stdout: summary(stdout.String()), Files: map[string]string{}}
	for line := range strings.Lines(strings.ReplaceAll(stderr.String(), dir, "")) {
		if strings.HasPrefix(line, "idom c") {
			explanation += line
		} else if !strings.Contains(line, scratch) { // such names are random
			o.Stderr += line
		}
	}
	if litter, _ := os.ReadDir(scratch); len(litter) > 0 {
		t.Errorf("%s leaves %v", command[0], litter)
	}
	if program := filepath.Join(dir, "a.out"); o.Status == 0 && exists(program) {
		run := exec.Command(program)
		run.Dir = scratch
		printed, err := run.Output()
		o.Stdout += fmt.Sprint(string(printed), err)
	}
	files, _ := fs.Glob(os.DirFS(dir), "*")
	for _, name := range files {
		data, _ := os.ReadFile(filepath.Join(dir, name))
		o.Files[name] = summary(strings.ReplaceAll(string(data), dir, strings.Repeat("x", len(dir))))
	}
	return o, explanation
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// summary gives of code only its kind, and of an object what a linker looks at.
func summary(data string) string {
	object, err := elf.NewFile(bytes.NewReader([]byte(data)))
	switch {
	case err == nil:
	case strings.Contains(data, "source_filename"):
		return "IR"
	case strings.Contains(data, "\t.text\n"):
		return "assembly"
	case strings.Contains(data, "\x00"):
		return fmt.Sprintf("binary %q", data[:2])
	default:
		return data
	}
	words := []string{object.Class.String(), object.Machine.String(), object.Type.String()}
	for _, section := range object.Sections {
		if strings.HasPrefix(section.Name, ".text") || strings.HasPrefix(section.Name, ".debug_info") {
			words = append(words, section.Name)
		}
	}
	symbols, _ := object.Symbols()
	for _, s := range symbols {
		if object.Type == elf.ET_REL && elf.ST_BIND(s.Info) != elf.STB_LOCAL {
			words = append(words, fmt.Sprint(s.Name, s.Info, s.Other, s.Section == elf.SHN_UNDEF))
		}
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}

func TestCCGivesWhatClangGives(t *testing.T) {
	testenv.Tool(t, "clang-22")
	const ours, whole, alone = "idom optimises it", "clang takes the whole command", "clang compiles it"
	for _, c := range []struct{ args, route string }{
		{"-O2 -c sum.c", ours},
		{"-O1 -c sum.c -o other.o", ours},
		{"-O2 -c sum.c main.c", ours},
		{"-O2 sum.c main.c -lm", ours},
		{"-O2 -g sum.c main.c data.S -Wl,-z,noexecstack", ours},
		{"-O2 -shared -fPIC -fvisibility=hidden sum.c -o sum.so", ours},
		{"-O2 -S sum.c", ours},
		{"-O2 -S sum.c -o -", ours},
		{"-O2 -S -emit-llvm sum.c", ours},
		{"-O2 -c -emit-llvm sum.c", ours},
		{"-O2 -c -x c - -Wall -o in.o", ours},
		{"@flags.rsp", ours},
		{"-O2 -c o*$\"d\\d.c -MD", ours},
		{"-O2 -c sum.c -MMD -MP -MF deps -MT goal", ours},
		{"-O2 -c sum.c -H -include sum.h -std=c99", ours},
		{"-O2 -c sum.c --target=aarch64-linux-gnu", ours},
		{"-O2 -c sum.c --target=wasm32", ours},
		{"-O2 -c sum.c --target=x86_64-pc-windows-msvc", ours},
		{"-O2 -c sum.c -m32 -ffunction-sections", ours},
		{"-O2 -c sum.c -g -gsplit-dwarf", ours},
		{"-O2 -c sum.c -fno-integrated-as", ours},
		{"-O2 -c sum.c -lm", ours},
		{"-O2 -c warns.c -Wall -fcolor-diagnostics", ours},
		{"-O2 -c sum.c -o /dev/null", ours},
		{"c++ -O2 throws.cpp", ours},
		{"c++ -O2 -std=c++20 waits.cpp", "it has coroutines"},
		{"-O2 -c frame.c -Wframe-larger-than=100", alone},
		{"-O2 -c badasm.c", whole},
		{"-O2 -c warns.c -Wall -Werror", whole},
		{"-O2 -c -x c - -Wall -Werror", whole},
		{"-O2 -c wrong.c sum.c", whole},
		{"-O2 sum.c -nostartfiles -Wl,--no-such-flag", whole},
		{"-O2 -c absent.c", whole},
		{"-O2 -c sum.c --no-such-flag", whole},
		{"-O2 -c sum.c -o absent/sum.o", whole},
		{"-O2 -E sum.c", whole},
		{"-O2 -M sum.c", whole},
		{"-O2 -fsyntax-only warns.c -Wall", whole},
		{"-O2 -c data.S", whole},
		{"-c sum.c", whole},
		{"-O2 -Os -c sum.c", whole},
		{"-O3 -c sum.c", whole},
		{"-O2 -c sum.c -fno-vectorize", whole},
		{"-O2 -c sum.c -fsanitize=address", whole},
		{"-O2 -c sum.c --coverage", whole},
		{"-O2 -c sum.c -fprofile-generate", whole},
		{"-O2 -c sum.c -flto", whole},
		{"-O2 -c sum.c -Rpass=loop-vectorize", whole},
		{"-O2 -c sum.c -save-temps", whole},
		{"@database.rsp", whole},
		{"--version", whole},
		{"", whole},
	} {
		t.Run(c.args, func(t *testing.T) {
			t.Parallel()
			args, verb, clang := strings.Fields(c.args), "cc", "clang-22"
			if strings.HasPrefix(c.args, "c++") {
				args, verb, clang = args[1:], "c++", "clang++-22"
			}
			for i := range args {
				args[i] = strings.ReplaceAll(args[i], "*", " ")
			}
			want, _ := outcomeOf(t, append([]string{clang}, args...))
			got, explanation := outcomeOf(t, append([]string{"idom", verb, "--idom-explain"}, args...))
			if difference := cmp.Diff(want, got); difference != "" {
				t.Errorf("-clang +idom:\n%s", difference)
			}
			isMixed := c.route == ours && strings.Contains(explanation, whole)
			if !strings.Contains(explanation, c.route) || isMixed || strings.Contains(explanation, "report") {
				t.Errorf("want the route %q:\n%s", c.route, explanation)
			}
		})
	}
}

// A clang that is too new writes what idom cannot read.
func TestCCFallsBackOnClang(t *testing.T) {
	testenv.Tool(t, "sh")
	dir := t.TempDir()
	clang := filepath.Join(dir, "clang")
	script := `#!/bin/sh
case "$*" in
-###*) echo ' "'"$0"'" "-cc1" "-O1" "-emit-obj" "-o" "out.o" "-x" "c" "in.c"' >&2 ;;
*-emit-llvm*) while [ "$1" != -o ]; do shift; done; echo 'define news' >"$2" ;;
*) echo compiled ;;
esac
`
	if err := os.WriteFile(clang, []byte(script), 0o777); err != nil {
		t.Fatal(err)
	}
	self, err := exec.LookPath("idom")
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(self, "cc", "-O1", "-c", "in.c")
	cmd.Env = append(os.Environ(), "IDOM_CC="+clang)
	out, err := cmd.CombinedOutput()
	if err != nil || !bytes.Contains(out, []byte("please report")) || !bytes.HasSuffix(out, []byte("compiled\n")) {
		t.Errorf("%v:\n%s", err, out)
	}
}

// largeProgram has enough code to be cut, with statics, strings and constructors that the parts share.
func largeProgram(edited int) []byte {
	const functions = 400
	src := []byte("int printf(const char *, ...);\nstatic unsigned state = 1;\nstatic unsigned f0(unsigned x) { return x; }\n")
	for i := 1; i <= functions; i++ {
		text := fmt.Sprint("in ", i%7)
		if i == edited {
			text = "edited"
		}
		src = fmt.Appendf(src, `__attribute__((noinline)) static unsigned f%[1]d(unsigned x) {
  if (x %% 50 == %[1]d %% 50) printf("%[3]s: %%u\n", state);
  state = (state ^ x >> 3) * %[1]d + (x << 5 | state >> 7) - (x & 77) * (state | 9) + (state > x ? x / 3 : state / 5);
  return f%[2]d(x + state) + 1;
}
`, i, i-1, text)
		if i%100 == 0 {
			src = fmt.Appendf(src, "__attribute__((constructor)) static void c%d(void) { printf(\"%%d\\n\", %[1]d); }\n", i)
		}
	}
	return fmt.Appendf(src, "int main(int n, char **v) { printf(\"%%u\\n\", f%d(n)); }\n", functions)
}

func TestCCCompilesOnlyThePartsThatChange(t *testing.T) {
	testenv.Tool(t, "clang-22")
	testenv.Tool(t, "llvm-objcopy-22")
	t.Parallel()
	dir := t.TempDir()
	run := func(cache string, command ...string) string {
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "IDOM_CC=clang-22", "IDOM_CACHE="+cache)
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", command, err, out)
		}
		return string(out)
	}
	build := func(cache string, edited int) (object string, anew, parts int) {
		if err := os.WriteFile(filepath.Join(dir, "large.c"), largeProgram(edited), 0o666); err != nil {
			t.Fatal(err)
		}
		explanation := run(cache, "idom", "cc", "--idom-explain", "-O2", "-c", "large.c")
		if _, err := fmt.Sscanf(explanation, "idom cc: %d of %d parts", &anew, &parts); err != nil {
			t.Fatalf("it is not cut: %s", explanation)
		}
		data, _ := os.ReadFile(filepath.Join(dir, "large.o"))
		return string(data), anew, parts
	}
	cache := t.TempDir()
	if _, anew, parts := build(cache, 0); anew != parts {
		t.Errorf("an empty cache has %d parts", parts-anew)
	}
	object, anew, parts := build(cache, 123)
	if anew == 0 || anew > parts/2 {
		t.Errorf("an edit changes %d of %d parts", anew, parts)
	}
	if fresh, _, _ := build("off", 123); fresh != object {
		t.Error("the object depends on the cache")
	}
	run("", "clang-22", "-O2", "-c", "large.c", "-o", "clang.o")
	theirs, _ := os.ReadFile(filepath.Join(dir, "clang.o"))
	if difference := cmp.Diff(summary(string(theirs)), summary(object)); difference != "" {
		t.Errorf("the symbols differ:\n%s", difference)
	}
	printedBy := func(object string) string {
		run("", "clang-22", object, "-o", "large")
		return run("", filepath.Join(dir, "large"))
	}
	if got, want := printedBy("large.o"), printedBy("clang.o"); got != want {
		t.Errorf("it prints\n%s\nwant\n%s", got, want)
	}
}

func TestCCTakesTheJobsOfClang14(t *testing.T) {
	cmd := exec.Command("idom", "cc", "--idom-explain", "-O2", "-S", "-x", "c", "-", "-o", "-")
	cmd.Env, cmd.Stdin = append(os.Environ(), "IDOM_CC="+testenv.Tool(t, "clang-14")), strings.NewReader(sourcesForCC["warns.c"])
	if out, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(out, []byte("idom optimises it")) || !bytes.Contains(out, []byte("f:")) {
		t.Errorf("%v:\n%s", err, out)
	}
}
