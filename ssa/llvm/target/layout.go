package target

import (
	"encoding/binary"
	"regexp"
	"strings"
)

func (t triple) layout() string {
	switch t.arch {
	case "x86_64", "x86_64h", "amd64":
		return t.amd64()
	case "i386", "i486", "i586", "i686", "i786", "i886", "i986":
		return t.i386()
	case "aarch64", "aarch64_be", "aarch64_32", "arm64", "arm64e", "arm64ec", "arm64_32":
		return t.aarch64()
	case "powerpc", "ppc", "ppc32", "powerpcspe", "powerpcle", "ppcle", "ppc32le":
		return t.powerPC32()
	case "powerpc64", "ppc64", "powerpc64le", "ppc64le":
		return t.powerPC64()
	case "mips", "mipseb", "mipsel", "mipsr6", "mipsr6el", "mipsisa32r6", "mipsisa32r6el":
		return t.endian("el") + "-m:m-p:32:32-i8:8:32-i16:16:32-i64:64-n32-S64"
	case "mips64", "mips64eb", "mips64el", "mips64r6", "mips64r6el", "mipsisa64r6", "mipsisa64r6el":
		pointers := when(strings.HasSuffix(t.env, "abin32"), "-p:32:32")
		return t.endian("el") + "-m:e" + pointers + "-i8:8:32-i16:16:32-i64:64-i128:128-n32:64-S128"
	case "s390x", "systemz":
		mangling := either(t.system == "zos", "-m:l-p1:32:32", "-m:e")
		return "E" + mangling + "-i1:8:16-i8:8:16-i64:64-f128:64-v128:64-a:8:16-n32:64"
	case "wasm32", "wasm64":
		pointers := either(t.arch == "wasm32", "-p:32:32", "-p:64:64") + "-p10:8:8-p20:8:8"
		quads := when(t.system == "emscripten", "-f128:64")
		return "e-m:e" + pointers + "-i64:64-i128:128" + quads + "-n32:64-S128-ni:1:10:20"
	case "bpf": // in the byte order of the host
		return fixedLayouts[either(binary.NativeEndian.Uint16([]byte{1, 0}) == 1, "bpfel", "bpfeb")]
	}
	if armName.MatchString(t.arch) {
		return t.arm()
	}
	return fixedLayouts[t.arch]
}

// fixedLayouts has the architectures whose layout is the same on every system.
var fixedLayouts = map[string]string{
	"riscv32":     "e-m:e-p:32:32-i64:64-n32-S128",
	"riscv64":     "e-m:e-p:64:64-i64:64-i128:128-n32:64-S128",
	"loongarch32": "e-m:e-p:32:32-i64:64-n32-S128",
	"loongarch64": "e-m:e-p:64:64-i64:64-i128:128-n32:64-S128",
	"bpfel":       "e-m:e-p:64:64-i64:64-i128:128-n32:64-S128",
	"bpfeb":       "E-m:e-p:64:64-i64:64-i128:128-n32:64-S128",
	"sparc":       "E-m:e-p:32:32-i64:64-i128:128-f128:64-n32-S64",
	"sparcv9":     "E-m:e-i64:64-i128:128-n32:64-S128",
	"sparc64":     "E-m:e-i64:64-i128:128-n32:64-S128",
	"avr":         "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8",
	"msp430":      "e-m:e-p:16:16-i32:16-i64:16-f32:16-f64:16-a:8-n8:16-S16",
	"nvptx":       "e-p:32:32-p6:32:32-p7:32:32-i64:64-i128:128-i256:256-v16:16-v32:32-n16:32:64",
	"nvptx64":     "e-p6:32:32-i64:64-i128:128-i256:256-v16:16-v32:32-n16:32:64",
	"amdgcn": "e-m:e-p:64:64-p1:64:64-p2:32:32-p3:32:32-p4:64:64-p5:32:32-p6:32:32" +
		"-p7:160:256:256:32-p8:128:128:128:48-p9:192:256:256:32-i64:64" +
		"-v16:16-v24:32-v32:32-v48:64-v96:128-v192:256-v256:256-v512:512-v1024:1024-v2048:2048" +
		"-n32:64-S32-A5-G1-ni:7:8:9",
}

// mixedPointers are the address spaces of Microsoft's __ptr32 and __ptr64.
const mixedPointers = "-p270:32:32-p271:32:32-p272:64:64"

func (t triple) amd64() string {
	pointers := when(strings.HasSuffix(t.env, "x32"), "-p:32:32")
	return "e" + t.mangling() + pointers + mixedPointers + "-i64:64-i128:128-f80:128-n8:16:32:64-S128"
}

func (t triple) i386() string {
	start := "e" + either(t.mangling() == "-m:w", "-m:x", t.mangling()) + "-p:32:32" + mixedPointers
	switch {
	case t.system == "elfiamcu":
		return start + "-i64:32-f64:32-f128:32-n8:16:32-a:0:32-S32"
	case t.isWindows():
		isMicrosofts := t.env == "" || t.env == "msvc"
		return start + "-i64:64-i128:128" + either(isMicrosofts, "-f80:128", "-f80:32") + "-n8:16:32-a:0:32-S32"
	}
	return start + "-i128:128-f64:32:64" + either(t.isApple(), "-f80:128", "-f80:32") + "-n8:16:32-S128"
}

func (t triple) aarch64() string {
	const end = "-i64:64-i128:128-n32:64-S128-Fn32"
	switch t.objectFormat() {
	case "macho":
		return "e-m:o" + when(strings.HasSuffix(t.arch, "_32"), "-p:32:32") + mixedPointers + end
	case "coff":
		return "e-m:w" + mixedPointers + "-p:64:64-i32:32" + end
	}
	order := either(t.arch == "aarch64_be", "E", "e")
	return order + "-m:e" + when(t.env == "gnu_ilp32", "-p:32:32") + mixedPointers + "-i8:8:32-i16:16:32" + end
}

var (
	armName         = regexp.MustCompile(`^(arm|thumb)(eb)?(v[4-9][a-z0-9.]*)?$`)
	microcontroller = regexp.MustCompile(`v[6-8][.1es]*m`)
)

// arm chooses among three calling standards, which align 64-bit values and vectors differently.
func (t triple) arm() string {
	const (
		old     = "-f64:32:64-v64:32:64-v128:32:128-a:0:32-n32-S32"
		current = "-i64:64-v128:64:128-a:0:32-n32-S64"
		watch   = "-i64:64-a:0:32-n32-S128"
	)
	standard := current
	switch isMachO := t.objectFormat() == "macho"; {
	case isMachO && (t.env == "eabi" || !t.isApple() || microcontroller.MatchString(t.arch)):
	case isMachO:
		standard = either(strings.HasSuffix(t.arch, "v7k"), watch, old)
	case t.system == "netbsd" && !strings.HasSuffix(t.env, "eabi") && t.env != "android":
		standard = old
	}
	return either(strings.Contains(t.arch, "eb"), "E", "e") + t.mangling() + "-p:32:32-Fi8" + standard
}

func (t triple) powerPC32() string {
	if t.system == "aix" {
		return "E-m:a-p:32:32-Fi32-i64:64-n32-f64:32:64"
	}
	return t.endian("le") + "-m:e-p:32:32-Fn32-i64:64-n32"
}

func (t triple) powerPC64() string {
	const integers, wideVectors = "-i64:64-i128:128-n32:64", "-S128-v256:256:256-v512:512:512"
	switch t.system {
	case "aix":
		return "E-m:a-Fi64" + integers + "-f64:32:64" + wideVectors
	case "lv2":
		return "E-m:e-p:32:32-Fi64" + integers
	}
	// In the first version of the ELF ABI, a function's address is that of a descriptor.
	isNewFreeBSD := t.system == "freebsd" && (t.major == 0 || t.major >= 13)
	isVersion2 := t.endian("le") == "e" || isNewFreeBSD || t.system == "openbsd" || t.env == "musl"
	functions := either(isVersion2, "-Fn32", "-Fi64")
	return t.endian("le") + "-m:e" + functions + integers + when(t.system == "linux", wideVectors)
}

func (t triple) mangling() string {
	switch format := t.objectFormat(); {
	case format == "macho":
		return "-m:o"
	case format == "coff" && (t.isWindows() || t.system == "uefi"):
		return "-m:w"
	}
	return "-m:e"
}

// endian returns the byte order of an architecture that is big-endian unless its name has this suffix.
func (t triple) endian(little string) string {
	return either(strings.HasSuffix(t.arch, little), "e", "E")
}

func when(condition bool, text string) string { return either(condition, text, "") }

func either(condition bool, ifTrue, ifFalse string) string {
	if condition {
		return ifTrue
	}
	return ifFalse
}
