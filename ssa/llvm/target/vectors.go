package target

import (
	"slices"
	"strings"
)

// A VectorUnit is a family of vector instructions. Later releases may add more.
type VectorUnit uint8

// The vector units. Of those of x86, each has all that the one before it has.
const (
	NoVectors VectorUnit = iota
	SSE2
	SSE42
	AVX2
	NEON
	SIMD128
)

// Bits returns the width of the unit's registers.
func (u VectorUnit) Bits() int {
	switch u {
	case NoVectors:
		return 0
	case AVX2:
		return 256
	}
	return 128
}

// Vectors returns the best unit that a function is sure to have, by its module's triple and its
// attributes target-cpu and target-features. It knows x86, AArch64 and WebAssembly.
func Vectors(triple, cpu, features string) VectorUnit {
	entries := strings.Split(features, ",")
	switch arch, _, _ := strings.Cut(triple, "-"); arch {
	case "x86_64", "x86_64h", "amd64":
		return x86Vectors(max(SSE2, x86Processors[cpu]), entries)
	case "i386", "i486", "i586", "i686":
		return x86Vectors(x86Processors[cpu], entries)
	case "aarch64", "aarch64_be", "aarch64_32", "arm64", "arm64e", "arm64_32":
		if !slices.Contains(entries, "-neon") && !slices.Contains(entries, "-fp-armv8") {
			return NEON
		}
	case "wasm32", "wasm64":
		if slices.Contains(entries, "+simd128") && !slices.Contains(entries, "-simd128") {
			return SIMD128
		}
	}
	return NoVectors
}

// x86Processors is for front ends that name a processor and list no features, as rustc does.
var x86Processors = map[string]VectorUnit{
	"pentium4": SSE2, "x86-64-v2": SSE42, "nehalem": SSE42, "sandybridge": SSE42, "ivybridge": SSE42,
	"x86-64-v3": AVX2, "x86-64-v4": AVX2, "haswell": AVX2, "broadwell": AVX2, "skylake": AVX2, "alderlake": AVX2,
	"znver1": AVX2, "znver2": AVX2, "znver3": AVX2, "znver4": AVX2, "znver5": AVX2,
}

// x86Entries gives the unit that an entry brings, or for one with a minus the best that it leaves.
var x86Entries = map[string]VectorUnit{
	"+sse2": SSE2, "+sse3": SSE2, "+ssse3": SSE2, "+sse4.1": SSE2, "+sse4.2": SSE42, "+avx": SSE42, "+avx2": AVX2, "+avx512f": AVX2,
	"-sse": NoVectors, "-sse2": NoVectors, "-sse3": SSE2, "-ssse3": SSE2, "-sse4.1": SSE2, "-sse4.2": SSE2, "-avx": SSE42, "-avx2": SSE42,
}

func x86Vectors(unit VectorUnit, entries []string) VectorUnit {
	for _, entry := range entries {
		switch named, ok := x86Entries[entry]; {
		case entry == "+soft-float":
			return NoVectors
		case ok && entry[0] == '+':
			unit = max(unit, named)
		case ok:
			unit = min(unit, named)
		}
	}
	return unit
}
