// Package target knows the data layouts of common targets by their triples, and
// the triple of the host. The layouts are those of LLVM 22.
//
// A front end needs one line of it:
//
//	m.SetTriple(target.Host())
package target

import (
	"regexp"
	"runtime"
)

// Layout returns the data layout that clang gives a triple, or "" if the
// architecture is not known here. The triple may be short, as "aarch64-linux" is.
func Layout(triple string) string { return parseLoosely(triple).layout() }

// IsAmbiguous reports whether LLVM's tools disagree on where a triple puts values in memory.
// Clang finds the system and the environment wherever they stand, but llc and opt
// go by position, and so miss the 32-bit pointers of "x86_64-linux-gnux32".
func IsAmbiguous(triple string) bool {
	loose, strict := parseLoosely(triple).layout(), parseStrictly(triple).layout()
	return loose != strict && placement(loose) != placement(strict)
}

// noPlacement matches what moves no value: mangling, the alignment of the stack and of
// functions, preferred alignments, and what only repeats a default.
var noPlacement = regexp.MustCompile(
	`-(m:.|S\d+|F[in]\d+|i8:8:32|i16:16:32|p:64:64|i32:32|v256:256:256|v512:512:512)\b`)

func placement(layout string) string { return noPlacement.ReplaceAllString(layout, "") }

// Host returns the triple of the system that this program was built for, or "" if
// LLVM has none. On Linux it names the GNU environment, and on Windows Microsoft's.
func Host() string { return tripleOf(runtime.GOOS, runtime.GOARCH) }

func tripleOf(goos, goarch string) string {
	arch, system := goArchs[goarch], goSystems[goos]
	switch {
	case arch == "" || system == "":
		return ""
	case goarch == "arm64" && (goos == "darwin" || goos == "ios"):
		arch = "arm64"
	case goarch == "arm" && goos == "android":
		system += "eabi"
	case goarch == "arm" && goos == "linux":
		system += "eabihf"
	case goarch == "arm" && goos != "windows":
		system += "-eabihf"
	case goos == "linux" && (goarch == "mips64" || goarch == "mips64le"):
		system += "abi64"
	case goos == "linux" && (goarch == "amd64" || goarch == "386"):
		system = "pc-linux-gnu"
	}
	return arch + "-" + system
}

var goArchs = map[string]string{
	"386": "i686", "amd64": "x86_64", "arm": "armv7", "arm64": "aarch64", "loong64": "loongarch64",
	"mips": "mips", "mipsle": "mipsel", "mips64": "mips64", "mips64le": "mips64el",
	"ppc64": "powerpc64", "ppc64le": "powerpc64le", "riscv64": "riscv64", "s390x": "s390x", "wasm": "wasm32",
}

var goSystems = map[string]string{
	"linux": "unknown-linux-gnu", "android": "unknown-linux-android", "windows": "pc-windows-msvc",
	"darwin": "apple-macosx", "ios": "apple-ios", "aix": "ibm-aix", "solaris": "pc-solaris", "illumos": "pc-solaris",
	"freebsd": "unknown-freebsd", "netbsd": "unknown-netbsd", "openbsd": "unknown-openbsd",
	"dragonfly": "unknown-dragonfly", "js": "unknown-unknown", "wasip1": "unknown-wasip1",
}
