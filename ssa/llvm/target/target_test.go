package target

import (
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

// spellings lists architectures, and what may follow each of them in a triple.
var spellings = []struct{ archs, rests string }{
	{"x86_64 i686 aarch64 armv7", `. linux linux-gnu pc-linux-musl linux-android24 darwin apple-macosx14.0.0 apple-ios9
		apple-ios9-simulator windows win32 pc-windows-msvc19.40 w64-mingw32 w64-windows-gnu pc-windows-itanium
		freebsd14 unknown-netbsd openbsd elf none-elf unknown-none`},
	{"x86_64 i386", "pc-cygwin pc-solaris2.11 pc-windows-elf unknown-haiku"},
	{"x86_64", "linux-gnux32 pc-linux-gnux32 pc-linux-muslx32 unknown-dragonfly unknown-fuchsia scei-ps4 unknown-uefi"},
	{"amd64 i586", "unknown-freebsd"},
	{"i386", "pc-elfiamcu"},
	{"x86_64h arm64 arm64e armv7s", "apple-darwin apple-tvos"},
	{"arm64_32 armv7k", "apple-watchos"},
	{"arm64ec", "pc-windows-msvc"},
	{"aarch64_be aarch64", "unknown-linux-gnu none-elf"},
	{"aarch64", "unknown-linux-gnu_ilp32"},
	{"arm armeb armv5te armv7l armv7eb thumbv7", "linux-gnueabihf none-eabi unknown-netbsd-eabihf"},
	{"thumbv6m thumbv7em thumbv8m.main thumbv8.1m.main", "none-eabi none-eabihf"},
	{"riscv32 riscv64 loongarch32 loongarch64", ". linux-gnu unknown-elf"},
	{"powerpc ppc64 powerpc64le", `linux-gnu unknown-linux-musl unknown-freebsd unknown-openbsd
		unknown-netbsd none-elf`},
	{"powerpc powerpc64", "ibm-aix7.2"},
	{"powerpc64", "unknown-freebsd12.4 unknown-freebsd14 scei-lv2"},
	{"ppcle ppc64le mips mipsel mipsisa32r6el s390x systemz sparc sparcv9 sparc64", ". unknown-linux-gnu"},
	{"mips64 mips64el mipsisa64r6", "linux-gnuabi64 linux-gnuabin32 unknown-linux-muslabin32 unknown-openbsd"},
	{"s390x", "ibm-zos"},
	{"wasm32 wasm64", ". wasi unknown-wasip1 emscripten unknown-emscripten"},
	{"bpf bpfel bpfeb avr msp430", ". unknown-none"},
	{"nvptx nvptx64", "nvidia-cuda"},
	{"amdgcn", "amd-amdhsa"},
}

// triples returns a sample of the spellings, or all of them in a long run.
func triples() (all []string) {
	for _, s := range spellings {
		for arch := range strings.FieldsSeq(s.archs) {
			for rest := range strings.FieldsSeq(s.rests) {
				all = append(all, strings.TrimSuffix(arch+"-"+rest, "-."))
			}
		}
	}
	var sample []string
	for run := range slices.Chunk(all, testenv.Sample(11, 1)) {
		sample = append(sample, run[0])
	}
	return sample
}

var layoutLine = regexp.MustCompile(`target datalayout = "(.*)"`)

func layoutFrom(t *testing.T, input, tool string, args ...string) string {
	t.Helper()
	module, _ := testenv.Run(t, []byte(input), tool, args...)
	match := layoutLine.FindSubmatch(module)
	if match == nil {
		t.Fatalf("%s gives no layout:\n%s", tool, module)
	}
	return string(match[1])
}

func clangLayout(t *testing.T, triple string) string {
	return layoutFrom(t, "", "clang-22", "--target="+triple, "-nogpulib", "-w",
		"-S", "-emit-llvm", "-xc", "-", "-o", "-")
}

func optLayout(t *testing.T, triple string) string {
	return layoutFrom(t, `target triple = "`+triple+`"`, "opt-22", "-S")
}

func TestLayoutsAreThoseOfLLVM(t *testing.T) {
	for _, triple := range triples() {
		t.Run(triple, func(t *testing.T) {
			t.Parallel()
			clangs := clangLayout(t, triple)
			if got := Layout(triple); got != clangs {
				t.Errorf("got  %s\nwant %s", got, clangs)
			}
			opts := optLayout(t, triple)
			if want := placement(opts) != placement(clangs); IsAmbiguous(triple) != want {
				t.Errorf("IsAmbiguous is %v, though clang has\n%s, and opt\n%s", !want, clangs, opts)
			}
		})
	}
}

// Clang's driver takes these only with more flags.
func TestLayoutsOfMachOMicrocontrollers(t *testing.T) {
	for _, triple := range []string{"thumbv7em-apple-darwin", "thumbv6m-apple-none-macho", "armv7-apple-none-macho"} {
		if got, want := Layout(triple), optLayout(t, triple); got != want {
			t.Errorf("%s: got %s, want %s", triple, got, want)
		}
	}
}

func TestUnknownTriples(t *testing.T) {
	for _, triple := range []string{"", "-", "z80-none-elf", "linux-gnu", "armada-pc-linux", "X86_64-pc-linux"} {
		if got := Layout(triple); got != "" || IsAmbiguous(triple) {
			t.Errorf("%q has the layout %q, or is ambiguous", triple, got)
		}
	}
}

func TestAmbiguousTriples(t *testing.T) {
	for triple, want := range map[string]bool{
		"x86_64-linux-gnux32": true, "x86_64-pc-linux-gnux32": false, "i686-w64-mingw32": true,
		"x86_64-w64-mingw32": false, "aarch64-darwin": false, "powerpc64le-linux-gnu": false,
	} {
		if IsAmbiguous(triple) != want {
			t.Errorf("IsAmbiguous(%q) is %v", triple, !want)
		}
	}
}

func TestEveryHostHasALayout(t *testing.T) {
	for goos := range goSystems {
		for goarch := range goArchs {
			if triple := tripleOf(goos, goarch); Layout(triple) == "" || IsAmbiguous(triple) {
				t.Errorf("%s/%s is %q, which settles no layout", goos, goarch, triple)
			}
		}
	}
	if triple := tripleOf("plan9", "amd64"); triple != "" {
		t.Errorf("Plan 9 is %q", triple)
	}
}

func TestHostIsClangs(t *testing.T) {
	native, _ := testenv.Run(t, nil, "clang-22", "-dumpmachine")
	if runtime.GOARCH == "386" || runtime.GOARCH == "arm" {
		t.Skip("a 32-bit test may run beside a 64-bit clang")
	}
	if got, want := Layout(Host()), clangLayout(t, strings.TrimSpace(string(native))); got != want {
		t.Errorf("%s has the layout\n%s, but clang's own target has\n%s", Host(), got, want)
	}
}
