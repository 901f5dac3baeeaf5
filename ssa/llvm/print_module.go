package llvm

import (
	"cmp"
	"io"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A patch replaces a stretch of the source. What is new replaces an empty one.
type patch struct {
	span
	text   []byte
	gaps   []gap
	sym    *Symbol           // of a function that has been printed anew
	labels map[string]string // see newLabels
}

// render prints a symbol after what p.buf holds, if it differs from its source. f is its body or nil.
func (p *printer) render(s *Symbol, f *Func) (r patch, differs bool) {
	printBody := f != nil && (f.changed || p.filtering())
	switch {
	case s.removed:
		return patch{span: span{s.skimmed.lead, s.end}}, true
	case !printBody && !s.isEdited() && !(p.filtering() && s.IsDeclaration()):
		return r, false
	}
	p.begin()
	old := span{s.start, s.end}
	if s.end == 0 {
		p.write("\n")
	}
	switch {
	case s.kind != Function:
		p.global(s)
	case printBody:
		p.buf = slices.Grow(p.buf, s.end-s.start)
		p.function(f)
	case s.IsDeclaration():
		p.functionHeader(s, nil)
	default:
		p.functionHeader(s, nil)
		p.text(s.mod.src[s.body:s.end])
	}
	if s.end == 0 {
		p.write("\n")
		old = span{len(s.mod.src), len(s.mod.src)}
	}
	if r = p.patch(old); printBody {
		r.sym, r.labels = s, p.newLabels(f)
	}
	return r, true
}

// WriteTo writes the module as text. All that was not edited comes out as it went
// in. It writes nothing if a body has turned out to be malformed, or if
// VerifyOnWrite is set and the module does not verify.
func (m *Module) WriteTo(w io.Writer) (int64, error) {
	m.requireWhole("WriteTo")
	for _, s := range m.Symbols() {
		if s.fn != nil {
			s.fn.ResolveVariables()
		}
	}
	err := m.Err()
	if err == nil && m.VerifyOnWrite {
		err = m.Verify()
	}
	if err != nil {
		return 0, err
	}
	return m.write(w, nil)
}

// String returns the module as text, whether or not it verifies. Unlike
// [Module.WriteTo], it leaves an unresolved [Variable] as an alloca.
func (m *Module) String() string {
	var b strings.Builder
	m.write(&b, nil)
	return b.String()
}

// write tells seeType, unless it is nil, of each named type that is mentioned.
func (m *Module) write(w io.Writer, seeType func(key string)) (int64, error) {
	e := newEmitter(m, w)
	e.printer.seeType, e.symbolNumbers = seeType, m.renumberSymbols()
	p := e.printer // the emitter prints into its own
	patches := slices.Concat(m.preamblePatches(&p), m.symbolPatches(p), m.nodePatches(&p), m.summaryPatches())
	slices.SortStableFunc(patches, func(a, b patch) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	for _, r := range patches {
		if e.emit(r) != nil {
			break
		}
	}
	err := e.finish(nil)
	return e.written - int64(e.out.Buffered()), err
}

// symbolPatches prints the symbols that have changed, on all processors.
func (m *Module) symbolPatches(model printer) []patch {
	if model.filtering() {
		m.Funcs() // in the source of a body, a type cannot be told from a value
	}
	added := slices.DeleteFunc(slices.Clone(m.added), (*Symbol).Removed)
	functionsLast := func(a, b *Symbol) int { return int(min(b.kind, GlobalVar)) - int(min(a.kind, GlobalVar)) }
	slices.SortStableFunc(added, functionsLast)
	symbols := slices.Concat(m.parsed, added)
	patches := make([]patch, len(symbols))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), 1+len(symbols)/16) {
		workers.Go(func() {
			p := printer{mod: m, seeType: model.seeType, leavesGaps: true}
			for i := next.Add(1) - 1; i < int64(len(symbols)); i = next.Add(1) - 1 {
				if cap(p.buf)-len(p.buf) < 16<<10 { // earlier patches keep the old buffer, so it is not copied
					p.buf = make([]byte, 0, min(256<<10, 16<<10+2*len(m.src)))
				}
				p.buf = p.buf[len(p.buf):]
				if r, differs := p.render(symbols[i], symbols[i].fn); differs {
					patches[i] = r
				}
			}
		})
	}
	workers.Wait()
	return slices.DeleteFunc(patches, func(r patch) bool { return r.end == 0 && r.text == nil })
}

// preamblePatches returns the changes to the target, the types and the comdats.
// What is new goes early, since LLVM needs a layout and a struct's size before their uses.
func (m *Module) preamblePatches(p *printer) (patches []patch) {
	afterTarget := max(m.sourceFilename.end, m.layoutText.end, m.triple.end)
	afterTypes := afterTarget
	if len(m.parsed) > 0 {
		afterTypes = max(afterTarget, m.parsed[0].skimmed.lead)
	}
	put := func(old span, place int, text string) {
		if old.end == 0 {
			old, text = span{place, place}, "\n"+text+"\n"
		}
		if len(m.src) == 0 {
			text = text[1:]
		}
		p.buf = nil
		p.text(text)
		patches = append(patches, patch{span: old, text: p.buf})
	}
	if m.sourceFilename.edited {
		put(m.sourceFilename.span, 0, "source_filename = "+spell.Quote(m.sourceFilename.value))
	}
	if m.layoutText.edited {
		put(m.layoutText.span, 0, "target datalayout = "+spell.Quote(m.layoutText.value))
	}
	if m.triple.edited {
		put(m.triple.span, m.layoutText.end, "target triple = "+spell.Quote(m.triple.value))
	}
	if m.asm.edited {
		for _, line := range m.asmLines {
			patches = append(patches, patch{span: line})
		}
		for line := range strings.Lines(m.asm.value) {
			put(span{}, afterTarget, "module asm "+spell.Quote(strings.TrimSuffix(line, "\n")))
		}
	}
	for _, d := range m.typeDefs {
		switch {
		case d.removed && d.end != 0:
			patches = append(patches, patch{span: span{d.lead, d.end}})
		case d.edited && !d.removed:
			put(d.span, afterTypes, d.text())
		}
	}
	var comdats []*comdat
	for _, c := range m.comdatTable { // without the table, none has changed
		switch {
		case c.removed && c.end != 0:
			patches = append(patches, patch{span: span{c.lead, c.end}})
		case c.edited && !c.removed:
			comdats = append(comdats, c)
		}
	}
	slices.SortFunc(comdats, func(a, b *comdat) int { return cmp.Compare(a.name, b.name) })
	if m.streaming {
		afterTypes = len(m.src)
	}
	for _, c := range comdats {
		put(c.span, afterTypes, c.text())
	}
	return patches
}

// renumberSymbols closes the gaps among unnamed symbols, which LLVM allows only since version 19.
func (m *Module) renumberSymbols() (numbers map[*Symbol]string) {
	next, gap := 0, false
	for _, s := range m.parsed {
		switch {
		case !spell.IsDigit(s.spelling[1]):
		case s.removed || s.renamed != "":
			gap = true
		case gap:
			if numbers == nil {
				numbers = map[*Symbol]string{}
			}
			numbers[s] = "@" + strconv.Itoa(next)
			next++
		default: // the source may have gaps of its own
			number, _ := strconv.Atoi(s.spelling[1:])
			next = number + 1
		}
	}
	return numbers
}

// summaryPatches drops a ThinLTO summary once a symbol is gone. It describes the
// module as it was, and LLVM refuses one that names a symbol which is not there.
func (m *Module) summaryPatches() (patches []patch) {
	if len(m.summary) > 0 && slices.ContainsFunc(m.parsed, (*Symbol).Removed) {
		for _, entry := range m.summary {
			patches = append(patches, patch{span: entry})
		}
	}
	return patches
}
