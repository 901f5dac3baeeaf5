package calls

import (
	"slices"
	"strings"
	"unsafe"

	"github.com/idom-go/idom/ssa/llvm"
)

// A target is the attributes that say how a function is compiled. A body may only
// move to where those mean the same.
type target struct {
	features string
	extras   string // the features less those that every such processor has
	others   string // all the rest that must be equal
	gc       string
	mode     string // those that change the processor's mode, which even alwaysinline must respect
	anyMode  bool   // it runs in and out of streaming mode
	strictFP bool
	guarded  bool // it has a stack protector
}

// harmless lists the string attributes in which a caller and a callee may differ.
var harmless = strings.Fields(`target-features tune-cpu frame-pointer stack-protector-buffer-size min-legal-vector-width
	no-trapping-math probe-stack alloc-family alloc-variant-zeroed warn-stack-size`)

// targetOf works a target out once for all the functions that share one group of attributes.
func (facts *Facts) targetOf(s *llvm.Symbol) target {
	type list struct {
		first *llvm.Attribute
		n     int
		gc    string
	}
	attrs := s.FuncAttrs()
	key := list{unsafe.SliceData(attrs), len(attrs), s.Properties().GC}
	known, ok := facts.targets.Load(key)
	if !ok {
		known, _ = facts.targets.LoadOrStore(key, newTarget(attrs, key.gc, s.Module().Triple()))
	}
	return known.(target)
}

func newTarget(attrs llvm.AttrList, gc, triple string) (t target) {
	t.gc = gc
	var others []string
	for _, a := range attrs {
		switch {
		case a.Name == "target-features":
			t.features = a.Value
		case slices.Contains(stackProtection, a.Name):
			t.guarded = true
		case a.Name == "strictfp":
			t.strictFP = true
		case a.Name == "aarch64_pstate_sm_compatible":
			t.anyMode = true
		case strings.HasPrefix(a.Name, "aarch64_"):
			t.mode += " " + a.Name
		case a.IsString && !slices.Contains(harmless, a.Name), strings.HasPrefix(a.Name, "sanitize_"):
			others = append(others, a.Name, a.Value)
		case slices.Contains([]string{"safestack", "shadowcallstack", "speculative_load_hardening", "noimplicitfloat", "noprofile", "vscale_range", "denormal_fpenv"}, a.Name):
			others = append(others, a.Name, a.Value)
		}
	}
	t.others, t.extras = strings.Join(others, "\x00"), t.features
	// Rust's vector intrinsics ask for these two, and their callers do not.
	if features := strings.Split(t.features, ","); strings.HasPrefix(triple, "x86_64") && turnedOff(features) == nil {
		t.extras = strings.Join(slices.DeleteFunc(features, func(name string) bool { return name == "+sse" || name == "+sse2" }), ",")
	}
	return t
}

// hosts reports whether a function of target t may take in a body.
func (facts *Facts) hosts(t target, body *summary, forced bool) bool {
	its := body.target
	switch {
	case t.mode != its.mode && !(forced && its.anyMode), t.gc != its.gc && (!forced || t.gc != "" && its.gc != ""):
		return false
	case !forced && (t.others != its.others || t.strictFP != its.strictFP || t.anyMode != its.anyMode):
		return false
	case its.guarded && !t.guarded && !forced: // the body would lose its protection
		return false
	case t.extras == its.extras:
		return true
	case body.passesVectors && !forced: // more features may pass them in other registers
		return false
	}
	return facts.hasFeatures(featureQuery{caller: t.features, callee: its.features, x86: facts.x86, forced: forced})
}

// stackProtection lists the levels, the strongest first.
var stackProtection = []string{"sspreq", "sspstrong", "ssp"}

// inherit gives a caller what the body of a callee needs, and takes the promises that the body does not make.
func inherit(caller, callee *llvm.Func, body *summary) {
	from, attrs := callee.Symbol().FuncAttrs(), caller.Symbol().FuncAttrs()
	changed := false
	set := func(updated llvm.AttrList) { attrs, changed = updated, true }
	// A caller without a protector gets none: it may be the very function that sets the canary.
	for _, level := range stackProtection {
		if attrs.Has(level) || !body.target.guarded || !slices.ContainsFunc(stackProtection, attrs.Has) {
			break
		}
		if from.Has(level) {
			set(attrs.Without(stackProtection...).With(llvm.Attr(level)))
			break
		}
	}
	for _, name := range []string{"null_pointer_is_valid", "probe-stack", "speculative_load_hardening", "noimplicitfloat"} {
		if a, ok := from.Get(name); ok && !attrs.Has(name) {
			set(attrs.With(a))
		}
	}
	const width = "min-legal-vector-width" // without it, any width is legal
	if own, limited := attrs.Get(width); limited {
		if needed, stated := from.Get(width); !stated {
			set(attrs.Without(width))
		} else if needed.Int() > own.Int() {
			set(attrs.With(needed))
		}
	}
	for _, a := range attrs {
		promise := a.Name == "mustprogress" && !body.straight || a.IsString && strings.HasSuffix(a.Name, "-fp-math") && a.Name != "denormal-fp-math"
		if same, ok := from.Get(a.Name); promise && (!ok || same.Value != a.Value) {
			set(attrs.Without(a.Name))
		}
	}
	if changed {
		caller.Symbol().SetFuncAttrs(attrs)
	}
	if properties := caller.Symbol().Properties(); body.target.gc != "" && properties.GC == "" {
		properties.GC = body.target.gc
		caller.Symbol().SetProperties(properties)
	}
	if personality := callee.Symbol().Personality(); personality != nil && caller.Symbol().Personality() == nil && (body.exception != nil || body.funclets) {
		caller.Symbol().SetPersonality(personality)
	}
}
