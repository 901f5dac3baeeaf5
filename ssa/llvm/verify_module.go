package llvm

import "github.com/idom-go/idom/ssa/llvm/internal/lex"

// topLevelFindings checks what lies outside the bodies of functions.
func (m *Module) topLevelFindings() (findings []*Error) {
	if _, err := parseLayout(m.layoutText.value); err != nil {
		findings = append(findings, m.locate(lex.Faultf(m.layoutText.start, "%v", err)))
	}
	return findings
}
