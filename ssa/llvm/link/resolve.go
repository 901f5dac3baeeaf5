package link

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// A fate is what becomes of a symbol of an input.
type fate uint8

const (
	kept     fate = iota
	lost          // to another of its name, or with its comdat
	orphaned      // a local that was there only for symbols that go
	salvaged      // it has lost, but something needs its contents, which stay under a local name
)

func (f fate) stays() bool { return f == kept || f == salvaged }

// A global is the symbols of all modules that share a name.
type global struct {
	symbols  []*llvm.Symbol
	winner   *llvm.Symbol
	out      *llvm.Symbol
	isNeeded bool // by a symbol that stays
}

// globalOf returns nil for a local.
func (l *linker) globalOf(s *llvm.Symbol) *global {
	if isLocal(s) {
		return nil
	}
	return l.globals[s.Name()]
}

// A strength decides between two symbols of one name.
type strength int

const (
	absent strength = iota // discarded
	weakReference
	reference
	inlineOnly
	linkOnce
	weak
	common
	strong
)

func (l *linker) strengthOf(s *llvm.Symbol) strength {
	if l.discarded[s] {
		return absent
	}
	switch s.Linkage() {
	case llvm.LinkageExternWeak:
		return weakReference
	case llvm.LinkageAvailableExternally:
		return inlineOnly
	case llvm.LinkageLinkOnce, llvm.LinkageLinkOnceODR:
		return linkOnce
	case llvm.LinkageWeak, llvm.LinkageWeakODR:
		return weak
	case llvm.LinkageCommon:
		return common
	}
	if s.IsDeclaration() {
		return reference
	}
	return strong
}

// resolve gives each name its winner, and each symbol its fate.
func (l *linker) resolve() error {
	for _, s := range l.symbols {
		if isLocal(s) {
			continue
		}
		if s.Kind() == llvm.Alias && s.Linkage() == llvm.LinkageAvailableExternally {
			l.discard(s) // a declaration will do, and its target may lose
		}
		g := l.globals[s.Name()]
		if g == nil {
			l.globals[s.Name()] = &global{symbols: []*llvm.Symbol{s}, winner: s}
			continue
		}
		if err := l.clash(g.winner, s); err != nil {
			return err
		}
		g.symbols = append(g.symbols, s)
		loser := s
		if l.beats(s, g.winner) {
			loser, g.winner = g.winner, s
		}
		if loser.Linkage() != llvm.LinkageAppending {
			l.fates[loser] = lost
		}
	}
	l.markOrphans()
	l.salvage()
	return l.checkBlockAddresses()
}

// checkBlockAddresses refuses the address of a block whose function has lost.
func (l *linker) checkBlockAddresses() error {
	isLostFunction := func(s *llvm.Symbol) bool { return s != nil && l.fates[s] == lost && s.Func() != nil }
	for _, s := range l.symbols {
		if !l.fates[s].stays() || !slices.ContainsFunc(s.Needs(), isLostFunction) {
			continue
		}
		for c := range constantsIn(s) {
			if f, _ := c.BlockAddress(); isLostFunction(f) {
				return errorAt(s, "%s has the address of a block of %s, but that function gives way to the one at %s",
					s, f, l.globalOf(f).winner.Position())
			}
		}
	}
	return nil
}

func (l *linker) beats(s, held *llvm.Symbol) bool {
	a, b := l.strengthOf(s), l.strengthOf(held)
	return a > b || a == common && b == common && sizeOf(s) > sizeOf(held)
}

// clash returns an error if two symbols cannot share their name.
func (l *linker) clash(held, s *llvm.Symbol) error {
	appends := func(s *llvm.Symbol) bool { return s.Linkage() == llvm.LinkageAppending }
	isPerThread := func(s *llvm.Symbol) bool { return s.Properties().ThreadLocal != "" }
	switch {
	case isPerThread(s) != isPerThread(held):
		return errorAt(s, "%s is thread-local either here or at %s, but not in both", s, held.Position())
	case s.IsDeclaration() || held.IsDeclaration():
		return nil
	case appends(s) != appends(held):
		return errorAt(s, "%s is appending either here or at %s, but not in both", s, held.Position())
	case !appends(s) && l.strengthOf(s) == strong && l.strengthOf(held) == strong:
		return errorAt(s, "%s is defined twice: here and at %s", s, held.Position())
	}
	return nil
}

// markOrphans marks the locals that losers use. Those that others use too come back in salvage.
func (l *linker) markOrphans() {
	var pending []*llvm.Symbol
	for _, s := range l.symbols {
		if !l.fates[s].stays() {
			pending = append(pending, s)
		}
	}
	for len(pending) > 0 {
		for _, used := range slice.Pop(&pending).Needs() {
			if isLocal(used) && l.fates[used] == kept && used.Comdat() == "" {
				l.fates[used] = orphaned
				pending = append(pending, used)
			}
		}
	}
}

// salvage brings back what the symbols that stay cannot do without.
func (l *linker) salvage() {
	var pending []*llvm.Symbol
	need := func(s *llvm.Symbol, contents bool) {
		switch was := l.fates[s]; {
		case was == kept, was == salvaged:
		case was == orphaned:
			l.fates[s] = kept
			pending = append(pending, s)
		case contents || isLocal(s):
			l.fates[s] = salvaged
			pending = append(pending, s)
		}
		if g := l.globalOf(s); g != nil {
			g.isNeeded = true
		}
	}
	for _, s := range l.symbols {
		switch {
		case l.fates[s] == kept:
			pending = append(pending, s)
		case l.fates[s] == lost && s.Module().Comdat(s.Comdat()) == noDeduplicate:
			need(s, true) // the other members may count on its place among them
		case l.fates[s] == orphaned && l.assembly[s.Module()].mayName(s.Name()):
			need(s, false)
		}
	}
	for _, m := range l.modules {
		for _, s := range m.MetadataMentions() {
			need(s, false)
		}
	}
	for len(pending) > 0 {
		s := slice.Pop(&pending)
		for _, used := range s.Needs() {
			if !isList(s) || !l.isGone(used) {
				need(used, isIndirect(s))
			}
		}
	}
}

// isGone reports whether s has gone with its comdat, and nothing has taken its name.
func (l *linker) isGone(s *llvm.Symbol) bool {
	if g := l.globalOf(s); g != nil {
		s = g.winner
	}
	return l.discarded[s]
}

func isIntrinsic(s *llvm.Symbol) bool {
	return s.Kind() == llvm.Function && strings.HasPrefix(s.Name(), "llvm.")
}
