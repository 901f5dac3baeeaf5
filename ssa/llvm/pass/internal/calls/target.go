package calls

import (
	"slices"
	"strings"
	"unique"

	"github.com/idom-go/idom/ssa/llvm"
)

// A target is the attributes that say how a function is compiled. A body may only
// move to where those mean the same.
type target struct {
	features string
	extras   string                // the features less those that every such processor has
	others   unique.Handle[string] // all the rest that must be equal
	gc       string
	mode     string // those that change the processor's mode, which even alwaysinline must respect
	anyMode  bool   // it runs in and out of streaming mode
	strictFP bool
	guarded  bool // it has a stack protector
}

// isHarmless reports whether a caller and a callee may differ in a string attribute.
func isHarmless(name string) bool {
	switch name {
	case "tune-cpu", "frame-pointer", "stack-protector-buffer-size", "min-legal-vector-width",
		"no-trapping-math", "probe-stack", "alloc-family", "alloc-variant-zeroed", "warn-stack-size":
		return true
	}
	return false
}

// mustAgree reports whether a body may only move to a function that has the same attribute.
func mustAgree(a *llvm.Attribute) bool {
	switch a.Name {
	case "safestack", "shadowcallstack", "speculative_load_hardening", "noimplicitfloat", "noprofile",
		"vscale_range", "denormal_fpenv":
		return true
	}
	return a.IsString && !isHarmless(a.Name) || strings.HasPrefix(a.Name, "sanitize_")
}

func (facts *Facts) targetOf(s *llvm.Symbol) (t target) {
	t.gc = s.Properties().GC
	others := make([]byte, 0, 256)
	attrs := s.FuncAttrs()
	for i := range attrs {
		switch a := &attrs[i]; {
		case a.Name == "target-features":
			t.features = a.Value
		case isStackProtection(a.Name):
			t.guarded = true
		case a.Name == "strictfp":
			t.strictFP = true
		case a.Name == "aarch64_pstate_sm_compatible":
			t.anyMode = true
		case strings.HasPrefix(a.Name, "aarch64_"):
			t.mode += " " + a.Name
		case mustAgree(a):
			others = append(append(others, a.Name...), 0)
			others = append(append(others, a.Value...), 0)
		}
	}
	t.others = unique.Make(string(others))
	t.extras = facts.extrasOf(t.features)
	return t
}

// extrasOf drops the two features that every x86-64 has, since Rust's vector intrinsics ask for them
// and their callers do not. A list that turns a feature off stays as it is.
func (facts *Facts) extrasOf(features string) string {
	if !facts.hasSSE2 {
		return features
	}
	facts.mu.Lock()
	defer facts.mu.Unlock()
	extras, known := facts.extras[features]
	if known {
		return extras
	}
	extras = features
	if entries := strings.Split(features, ","); turnedOff(entries) == nil {
		entries = slices.DeleteFunc(entries, func(entry string) bool { return entry == "+sse" || entry == "+sse2" })
		extras = strings.Join(entries, ",")
	}
	facts.extras[features] = extras
	return extras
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

func isStackProtection(name string) bool {
	return strings.HasPrefix(name, "ssp") && slices.Contains(stackProtection, name)
}

// contagious lists the attributes that a caller takes from any body that has them.
var contagious = []string{"null_pointer_is_valid", "probe-stack", "speculative_load_hardening", "noimplicitfloat"}

// inherit gives a caller what the body of a callee needs, and takes the promises that the body does not make.
func inherit(caller, callee *llvm.Func, body *summary) {
	from, attrs := callee.Symbol().FuncAttrs(), caller.Symbol().FuncAttrs()
	changed := false
	set := func(updated llvm.AttrList) { attrs, changed = updated, true }
	// A caller without a protector gets none: it may be the very function that sets the canary.
	for _, level := range stackProtection {
		if !body.target.guarded || attrs.Has(level) || !slices.ContainsFunc(stackProtection, attrs.Has) {
			break
		}
		if from.Has(level) {
			set(attrs.Without(stackProtection...).With(llvm.Attr(level)))
			break
		}
	}
	for _, name := range contagious {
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
		isOfMath := a.IsString && strings.HasSuffix(a.Name, "-fp-math") && a.Name != "denormal-fp-math"
		if isPromise := isOfMath || a.Name == "mustprogress" && !body.straight; !isPromise {
			continue
		}
		if same, ok := from.Get(a.Name); !ok || same.Value != a.Value {
			set(attrs.Without(a.Name))
		}
	}
	if changed {
		caller.Symbol().SetFuncAttrs(attrs)
	}
	if body.target.gc != "" && caller.Symbol().Properties().GC == "" {
		properties := caller.Symbol().Properties()
		properties.GC = body.target.gc
		caller.Symbol().SetProperties(properties)
	}
	hasPads := body.exception != nil || body.funclets
	if hasPads && callee.Symbol().Personality() != nil && caller.Symbol().Personality() == nil {
		caller.Symbol().SetPersonality(callee.Symbol().Personality())
	}
}
