package pass

import (
	"bytes"
	"slices"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

// Targets differ in how they unwind, pass aggregates and order bytes.
func TestOtherTargetsStayValid(t *testing.T) {
	type target struct {
		triple, pad string
		flags       []string
	}
	targets := []target{
		{"x86_64-pc-windows-msvc", "cleanuppad", nil},
		{"i686-pc-windows-msvc", "inalloca", nil},
		{"aarch64-linux-gnu", "landingpad", nil},
		{"wasm32-unknown-unknown", "catchswitch", []string{"-fwasm-exceptions"}},
		{"powerpc64-linux-gnu", "landingpad", nil},
		{"mips-linux-gnu", "landingpad", nil},
	}
	for i, target := range targets[:testenv.Sample(1, len(targets))] {
		for j, debug := range []string{"-g0", "-g"} {
			t.Run(target.triple+debug, func(t *testing.T) {
				t.Parallel()
				module := mustRunTool(t, nil, "clang++-22", slices.Concat(target.flags, []string{"--target=" + target.triple, debug,
					"-std=c++17", "-w", "-O2", "-Xclang", "-disable-llvm-passes", "-S", "-emit-llvm", "testdata/targets.cpp", "-o", "-"})...)
				if !bytes.Contains(module, []byte(target.pad)) {
					t.Fatalf("clang wrote no %s", target.pad)
				}
				path := writeTemp(t, "target.ll", module)
				for _, trial := range slices.Concat(levelTrials, sample(otherTrials(2*i+j), 4, 2*i+j)) {
					if v, why := judge(t, "llvm-as-22", transform(t, trial.list, path)); v != accepted {
						t.Errorf("after %s: %.1000s", trial.list, why)
					}
				}
				// The back ends ask more of funclets than the verifier does.
				mustRunTool(t, transform(t, "default<O2>", path), "clang++-22", slices.Concat(target.flags,
					[]string{"--target=" + target.triple, "-w", "-c", "-x", "ir", "-", "-o", writeTemp(t, "target.o", nil)})...)
			})
		}
	}
}
