package calls

import (
	"slices"
	"strings"
)

// A list of target-features is not a set. Its entries apply in order: "+f" turns on f
// and what f builds on, and "-f" turns off f and what builds on f.

// A featureQuery asks whether a caller has all that a body may use.
type featureQuery struct {
	caller, callee string
	x86, forced    bool
}

func (facts *Facts) hasFeatures(q featureQuery) bool {
	known, ok := facts.featureAnswers.Load(q)
	if !ok {
		known, _ = facts.featureAnswers.LoadOrStore(q, q.answer())
	}
	return known.(bool)
}

func (q featureQuery) answer() bool {
	have, need := strings.Split(q.caller, ","), strings.Split(q.callee, ",")
	// A feature that is turned off on one side only may be on by default on the other.
	if !q.forced && !slices.Equal(turnedOff(have), turnedOff(need)) {
		return false
	}
	for i, entry := range need {
		feature, isOn := strings.CutPrefix(entry, "+")
		if !isOn || q.forced && slices.Contains(need[i:], "-"+feature) {
			continue
		}
		last := len(have) - 1
		for last >= 0 && have[last] != entry {
			last--
		}
		if last < 0 {
			return false
		}
		for _, off := range turnedOff(have[last:]) {
			if q.mayBuildOn(feature, off[1:]) && !slices.Contains(need[i:], off) {
				return false
			}
		}
	}
	return true
}

// turnedOff returns the entries that begin with a minus, sorted and each once.
func turnedOff(entries []string) (off []string) {
	for _, entry := range entries {
		if strings.HasPrefix(entry, "-") {
			off = append(off, entry)
		}
	}
	slices.Sort(off)
	return slices.Compact(off)
}

// mayBuildOn reports whether turning off base may turn off feature. Only x86 has a table, since
// rustc lists each feature that the host lacks. Elsewhere only alwaysinline is taken at its word.
func (q featureQuery) mayBuildOn(feature, base string) bool {
	if !q.x86 {
		return feature == base || !q.forced
	}
	family, _, _ := strings.Cut(feature, "-")
	if rung := slices.Index(x86Ladder, base); rung >= 0 {
		return x86Rung(feature) >= rung
	}
	return feature == base || slices.Contains(x86SideBases[base], family) ||
		x86Rung(feature) == len(x86Ladder)-1 && slices.Contains(x86SideBases[base], "avx512")
}

// x86Ladder has the vector extensions, each of which builds on the one before.
var x86Ladder = strings.Fields("sse sse2 sse3 ssse3 sse4.1 sse4.2 avx avx2 avx512f")

// x86Rungs gives the highest rung that some other extensions build on.
var x86Rungs = map[string]string{
	"aes": "sse2", "pclmul": "sse2", "sha": "sse2", "gfni": "sse2", "kl": "sse2", "widekl": "sse2", "sse4a": "sse3",
	"fma": "avx", "f16c": "avx", "fma4": "avx", "xop": "avx", "vpclmulqdq": "avx", "sm3": "avx",
	"vaes": "avx2", "sha512": "avx2", "sm4": "avx2",
}

// x86SideBases gives, for the bases beside the ladder, what may build on them. "avx512" is the top rung.
var x86SideBases = map[string][]string{
	"fma": {"avx512"}, "f16c": {"avx512"}, "avx512bw": {"avx512"}, "avx512dq": {"avx512"}, "avx512vl": {"avx512"},
	"aes": {"vaes"}, "pclmul": {"vpclmulqdq"}, "sse4a": {"fma4", "xop"}, "fma4": {"xop"}, "kl": {"widekl"},
	"xsave": {"xsavec", "xsaves", "xsaveopt"}, "amx-tile": {"amx"}, "cx8": {"cx16"},
}

// x86Rung returns the highest rung of the ladder that a feature builds on, or -1.
func x86Rung(feature string) int {
	switch {
	case strings.HasPrefix(feature, "avx512"), strings.HasPrefix(feature, "avx10"):
		feature = "avx512f"
	case strings.HasPrefix(feature, "avx") && feature != "avx":
		feature = "avx2"
	case x86Rungs[feature] != "":
		feature = x86Rungs[feature]
	}
	return slices.Index(x86Ladder, feature)
}
