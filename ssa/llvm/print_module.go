package llvm

import (
	"bufio"
	"io"
	"slices"
	"unsafe"
)

// A rendering is the output for one definition. The zero value stands for the
// definition's source.
type rendering struct {
	text   []byte
	labels map[string]string // see newLabels
}

// render prints f, if it has changed, after what p.buf holds.
func (p *printer) render(f *Func) rendering {
	if f == nil || !f.changed {
		return rendering{}
	}
	start := len(p.buf)
	p.buf = slices.Grow(p.buf, f.sym.end-f.sym.start)
	p.function(f)
	return rendering{p.buf[start:], p.newLabels(f)}
}

// An emitter writes a module: the renderings of its definitions, which it is
// given in order, and the source between them.
type emitter struct {
	mod     *Module
	out     *bufio.Writer
	written int64
	err     error
	copied  int // the source is done up to here

	held   []string                      // the pieces of a module that has late edits
	labels map[*symbol]map[string]string // has each function that changed
}

func newEmitter(m *Module, w io.Writer) *emitter {
	return &emitter{mod: m, out: bufio.NewWriterSize(w, 128<<10), labels: map[*symbol]map[string]string{}}
}

// emit takes the next definition. It does not keep r.text.
func (e *emitter) emit(def *symbol, r rendering) error {
	if r.text == nil {
		return e.err
	}
	before := e.mod.src[e.copied:def.start]
	e.copied = def.end
	if e.mod.hasLateEdits() {
		e.held, e.labels[def] = append(e.held, before, string(r.text)), r.labels
	} else {
		e.writeString(before)
		e.write(r.text)
	}
	return e.err
}

func (e *emitter) finish() error {
	rest := e.mod.src[e.copied:]
	if len(e.held) == 0 {
		e.writeString(rest)
	} else {
		for _, piece := range append(e.held, rest) {
			e.writeString(e.mod.applyLateEdits(piece, e.labels))
		}
	}
	if e.mod.needDbgValue.Load() && e.mod.symbols["llvm.dbg.value"] == nil {
		e.writeString("\ndeclare void @llvm.dbg.value(metadata, metadata, metadata)\n")
	}
	if e.err == nil {
		e.err = e.out.Flush()
	}
	return e.err
}

func (e *emitter) write(b []byte) {
	if e.err == nil {
		var n int
		n, e.err = e.out.Write(b)
		e.written += int64(n)
	}
}

// writeString spares megabytes of metadata a copy through the buffer. A Writer
// may not change what it is given.
func (e *emitter) writeString(s string) { e.write(unsafe.Slice(unsafe.StringData(s), len(s))) }

// WriteTo writes the module as text. All but the functions that were edited
// comes out as it went in.
func (m *Module) WriteTo(w io.Writer) (int64, error) {
	var p printer
	e := newEmitter(m, w)
	for i, def := range m.defs {
		p.buf = p.buf[:0]
		if e.emit(def, p.render(m.funcs[i])) != nil {
			break
		}
	}
	err := e.finish()
	return e.written - int64(e.out.Buffered()), err
}
