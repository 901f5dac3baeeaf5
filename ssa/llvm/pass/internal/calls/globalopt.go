package calls

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// GlobalOpt makes a local variable constant if nothing writes it, so that its loads fold.
//
//	@debug = internal global i32 0   ⇒   @debug = internal constant i32 0
//
// It also tells alias analysis of the variables whose addresses are never passed on.
// Both need every use to be seen: only code that can be read may name the variable.
func GlobalOpt(c *work.Context) {
	variables := localSymbols(c.Module, isPlainVariable)
	usages := make(map[*llvm.Symbol]usage, len(variables.members))
	var t tracer
	for f := range variables.users() {
		variables.eachUse(f, func(s *llvm.Symbol, user *llvm.Value, i int) {
			if derivesAddress(user) {
				usages[s] |= t.usageOf(f, user)
			} else {
				usages[s] |= usageBy(user, i)
			}
			if usages[s]&(written|lent) == written|lent { // there is no more to learn
				delete(variables.members, s)
			}
		})
	}
	hidden := map[*llvm.Symbol]bool{}
	for s := range variables.members {
		if usages[s]&written == 0 && !isLargeAndEmpty(s) {
			p := s.Properties()
			p.Constant = true
			s.SetProperties(p)
			c.Count(work.VariableMadeConstant)
		} else if usages[s]&lent == 0 {
			hidden[s] = true
		}
	}
	addr.SetHidden(c.Module, hidden)
}

// ForgetHiddenVariables takes back what GlobalOpt has told alias analysis, before code that may make it false.
func ForgetHiddenVariables(m *llvm.Module) { addr.SetHidden(m, nil) }

func isPlainVariable(s *llvm.Symbol) bool {
	if s.Kind() != llvm.GlobalVar {
		return false
	}
	p := s.Properties()
	isShared := p.Section != "" || p.ExternallyInitialized || p.AddrSpace != 0 || len(s.FuncAttrs()) > 0
	return !p.Constant && !isShared && p.ThreadLocal == "" && !s.IsDeclaration() && s.Type().Sized()
}

// isLargeAndEmpty reports whether a variable takes no room in the object file, and as a constant would take much.
func isLargeAndEmpty(s *llvm.Symbol) bool {
	const large = 4096
	op := s.Initializer().Op()
	return s.Module().Layout().Size(s.Type()) > large && (op == llvm.Zero || op == llvm.Undef || op == llvm.Poison)
}
