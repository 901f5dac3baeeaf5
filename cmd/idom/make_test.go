package main

import (
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

// overflow writes past the end of its block.
const overflow = `#include "size.h"
void *malloc(__SIZE_TYPE__);
int main(int argc, char **argv) {
  volatile int *p = malloc(SIZE * sizeof(int));
  p[SIZE - 1 + argc] = 7;
  return p[SIZE - 1 + argc] - 7;
}
`

// A project is a folder with one C file, and the make rule as docs/optimising.md prints it.
type project struct {
	*testing.T
	dir string
}

func newProject(t *testing.T) project {
	t.Parallel()
	testenv.Tool(t, "clang-22")
	page, err := os.ReadFile("../../docs/optimising.md")
	rule := regexp.MustCompile("(?s)```make\r?\n(.*?)```").FindSubmatch(page)
	if rule == nil {
		t.Fatal("the page has no rule:", err)
	}
	p := project{t, t.TempDir()}
	p.write("Makefile", string(rule[1]))
	p.write("prog.c", overflow)
	p.write("size.h", "#define SIZE 4\n")
	return p
}

func (p project) path(name string) string { return filepath.Join(p.dir, name) }

func (p project) write(name, text string) {
	if err := os.WriteFile(p.path(name), []byte(text), 0o666); err != nil {
		p.Fatal(err)
	}
}

// make builds prog.o, which must go without a warning, and returns the commands that ran.
func (p project) make(flags string) string {
	commands, warnings := testenv.Run(p, nil, "make", "-C", p.dir, "CFLAGS=-Werror "+flags, "prog.o")
	if len(warnings) > 0 {
		p.Errorf("make warns: %s", warnings)
	}
	return string(commands)
}

// describeObject lists the class, the machine, the sections and the symbols of prog.o.
func (p project) describeObject() string {
	object, err := elf.Open(p.path("prog.o"))
	if err != nil {
		p.Fatal(err)
	}
	defer object.Close()
	words := []string{object.Class.String(), object.Machine.String()}
	for _, section := range object.Sections {
		words = append(words, section.Name)
	}
	symbols, _ := object.Symbols()
	for _, symbol := range symbols {
		words = append(words, symbol.Name)
	}
	return strings.Join(words, " ")
}

func TestMakeRuleKeepsTheFlags(t *testing.T) {
	for _, c := range []struct {
		flags, want string
		usesIdom    bool
	}{
		{"", "main", true},
		{"--target=aarch64-linux-gnu", "EM_AARCH64", true},
		{"-m32", "ELFCLASS32", true},
		{"-ffunction-sections", ".text.main", true},
		{"-g -std=c11 -I. -DX -include size.h", ".debug_info", true},
		{"-pg", "mcount", true},
		{"-finstrument-functions-after-inlining", "__cyg_profile_func_enter", true},
		{"-fstack-protector-all", "__stack_chk_fail", true},
		{"-fsanitize=address", "__asan_report_store4", false},
		{"-fsanitize=thread", "__tsan_write4", false},
		{"-fsanitize=memory", "__msan_init", false},
		{"-fsanitize-coverage=trace-pc", "__sanitizer_cov_trace_pc", false},
		{"--coverage", "llvm_gcda_emit_arcs", false},
		{"-fprofile-generate", "__llvm_prf_cnts", false},
		{"-fprofile-instr-generate", "__llvm_prf_cnts", false},
		{"-finstrument-functions", "__cyg_profile_func_enter", false},
	} {
		t.Run(c.flags, func(t *testing.T) {
			p := newProject(t)
			commands := p.make("--target=x86_64-linux-gnu " + c.flags)
			if strings.Contains(commands, "idom opt") != c.usesIdom {
				t.Errorf("make ran\n%s", commands)
			}
			if got := p.describeObject(); !strings.Contains(got, c.want) {
				t.Errorf("the object lacks %s: %s", c.want, got)
			}
		})
	}
}

func TestMakeRuleWritesDependencies(t *testing.T) {
	for flags, want := range map[string]string{
		"":                       "",
		"-MMD":                   "prog.o: prog.c size.h",
		"-MMD -fsanitize=thread": "prog.o: prog.c size.h",
	} {
		t.Run(flags, func(t *testing.T) {
			p := newProject(t)
			p.make(flags + " -fno-sanitize-ignorelist")
			got, _ := os.ReadFile(p.path("prog.d"))
			if _, err := os.Stat(p.path("-.d")); err == nil || strings.TrimSpace(string(got)) != want {
				t.Errorf("prog.d holds %q, want %q; -.d: %v", got, want, err)
			}
		})
	}
}

func TestMakeRuleLeavesNoObjectOfABadFile(t *testing.T) {
	p := newProject(t)
	p.write("prog.c", "int main(")
	err := exec.Command(testenv.Tool(t, "make"), "-C", p.dir, "prog.o").Run()
	if _, absent := os.Stat(p.path("prog.o")); err == nil || absent == nil {
		t.Errorf("make: %v; prog.o: %v", err, absent)
	}
}

func TestMakeRuleLetsASanReport(t *testing.T) {
	p := newProject(t)
	p.make("-fsanitize=address")
	link := exec.Command("clang-22", "-fsanitize=address", p.path("prog.o"), "-o", p.path("prog"))
	if out, err := link.CombinedOutput(); err != nil {
		testenv.Missing(t, "cannot link with ASan's runtime: "+string(out))
	}
	report, err := exec.Command(p.path("prog")).CombinedOutput()
	if err == nil || !strings.Contains(string(report), "heap-buffer-overflow") {
		t.Errorf("the program ends with %v, and prints\n%s", err, report)
	}
}
