package main

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

// Each module must get its warning, and no longer once the warning's advice has been taken.
func TestWarnsOfPassesThatAreStillNeeded(t *testing.T) {
	const (
		plain    = "int f(int *p) { return *p; }"
		realtime = "int f(int *p) [[clang::nonblocking]] { return *p; }"
		matrix   = "typedef float m __attribute__((matrix_type(2, 2))); m f(m a, m b) { return a * b; }"
		coRE     = "struct s { int a, b; } __attribute__((preserve_access_index)); int f(struct s *p) { return p->b; }"
	)
	for _, c := range []struct{ flags, source, need string }{
		{"-fsanitize=address", plain, "AddressSanitizer"},
		{"-fsanitize=kernel-address", plain, "AddressSanitizer"},
		{"-fsanitize=hwaddress", plain, "HWAddressSanitizer"},
		{"-fsanitize=memory", plain, "MemorySanitizer"},
		{"-fsanitize=thread", plain, "ThreadSanitizer"},
		{"-fsanitize=type", plain, "TypeSanitizer"},
		{"-fsanitize=numerical", plain, "NumericalStabilitySanitizer"},
		{"-fsanitize=realtime -std=c23", realtime, "RealtimeSanitizer"},
		{"--coverage", plain, "--coverage"},
		{"-fprofile-instr-generate", plain, "profile counters"},
		{"-finstrument-functions", plain, "-finstrument-functions"},
		{"-fenable-matrix", matrix, "matrices"},
		{"--target=bpf -g", coRE, "BPF relocations"},
		{"-fsanitize=undefined -pg", plain, ""},
	} {
		t.Run(c.flags, func(t *testing.T) {
			t.Parallel()
			flags := strings.Fields("--target=x86_64-linux-gnu -S -emit-llvm -o - " + c.flags)
			if c.need == "--coverage" {
				flags = append(flags, "-Xclang", "-coverage-notes-file="+t.TempDir()+"/notes")
			}
			clang := func(input []byte, more ...string) []byte {
				module, _ := testenv.Run(t, input, "clang-22", slices.Concat(flags, more, []string{"-"})...)
				return module
			}
			module := clang([]byte(c.source), "-O2", "-Xclang", "-disable-llvm-passes", "-xc")
			for _, passes := range []string{"-O2", "-passes=mem2reg"} {
				optimised, warnings := testenv.Run(t, module, "idom", "opt", passes)
				named := bytes.Count(warnings, []byte("pass for "+c.need+","))
				if want := min(len(c.need), 1); named != want || bytes.Count(warnings, []byte("\n")) != want {
					t.Errorf("%s warns %q, want a word of %q", passes, warnings, c.need)
				}
				_, warnings = testenv.Run(t, clang(optimised, "-O0", "-xir"), "idom", "opt", passes)
				if bytes.Contains(warnings, []byte("warning")) {
					t.Errorf("after LLVM's passes, %s warns %q", passes, warnings)
				}
			}
		})
	}
}
