package llvm

import (
	"cmp"
	"fmt"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
	"github.com/idom-go/idom/ssa/llvm/target"
)

// A setting is a string at the top level, such as the target triple.
type setting struct {
	value  string
	span   // of its line in the source
	edited bool
}

// Triple returns the target triple, such as "x86_64-pc-linux-gnu", or "".
func (m *Module) Triple() string { return m.triple.value }

// SetTriple changes the target triple, for example to [target.Host]. Unless the source or
// [Module.SetLayout] has stated a data layout, the module gets that of the triple.
// Do so before building: alignments come from it.
func (m *Module) SetTriple(triple string) {
	m.requireWhole("SetTriple")
	m.triple.value, m.triple.edited = triple, true
	if !m.layoutIsStated {
		// A guess is not written out, for the next reader would take it as certain.
		m.layoutText.value = target.Layout(triple)
		m.layoutText.edited = doubtAbout(triple) == ""
	}
	m.readLayout()
}

// Layout returns the data layout that the module states, or else that of its triple.
// Failing both it is LLVM's default, which suits few targets: see [Module.TargetWarning].
func (m *Module) Layout() *DataLayout {
	m.requireMade()
	return m.layout
}

// SetLayout states the data layout, or with "" leaves it to the triple.
// Do so before building: alignments come from it.
func (m *Module) SetLayout(text string) error {
	m.requireWhole("SetLayout")
	if _, err := parseLayout(text); err != nil {
		return err
	}
	m.layoutText.value, m.layoutText.edited = text, true
	m.layoutIsStated = text != ""
	m.readLayout()
	return nil
}

// TargetWarning says what to set if the module's data layout is only a guess, and otherwise
// returns nil. Sizes and offsets may then differ from those of the code generator.
func (m *Module) TargetWarning() *Error { return m.targetWarning }

// readLayout leaves a malformed layout for the verifier to report.
func (m *Module) readLayout() {
	text := m.layoutText.value
	m.targetWarning = nil
	if !m.layoutIsStated {
		text = target.Layout(m.triple.value)
		if doubt := doubtAbout(m.triple.value); doubt != "" {
			m.targetWarning = m.locate(fault.At(m.triple.start, "warning: %s", doubt))
		}
	}
	m.layout, _ = parseLayout(text)
	m.programSpace = uint64(m.layout.spec.ProgramSpace)
}

// doubtAbout says why a triple does not settle the layout and what to do, or returns "".
func doubtAbout(triple string) string {
	const (
		risk        = "so optimised code may use wrong sizes and offsets"
		stateLayout = `add the line 'target datalayout = "..."' that clang writes for the target, or call SetLayout`
	)
	quoted := fault.Excerpt(spell.Quote(triple))
	switch {
	case triple == "":
		example := cmp.Or(target.Host(), "x86_64-pc-linux-gnu")
		return fmt.Sprintf("the module has no target triple and no data layout, %s; "+
			"add the line 'target triple = %q', or call SetTriple(target.Host())", risk, example)
	case target.Layout(triple) == "":
		return fmt.Sprintf("the data layout of the triple %s is not known, %s; %s", quoted, risk, stateLayout)
	case target.IsAmbiguous(triple):
		return fmt.Sprintf("clang and llc give the triple %s different data layouts, %s; "+
			"spell it in full, as clang --target=TRIPLE -print-target-triple does", quoted, risk)
	}
	return ""
}
