package llvm

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unsafe"
)

// An emitter writes a module: the patches, which it is given in order, and the source between them.
type emitter struct {
	mod     *Module
	printer printer // for the types in the source
	out     *bufio.Writer
	written int64
	err     error
	copied  int // the source is done up to here
	patched bool

	held   []string                      // the pieces of a module that has late edits
	labels map[*Symbol]map[string]string // has each function that changed

	symbolNumbers map[*Symbol]string // where unnamed symbols close up
	nodeNumbers   map[uint64]uint64  // of the new nodes, by their stand-ins
	pendingNodes  []uint64           // those nodes, in the order of their numbers
}

func newEmitter(m *Module, w io.Writer) *emitter {
	return &emitter{
		mod: m, printer: printer{mod: m}, out: bufio.NewWriterSize(w, 128<<10),
		labels: map[*Symbol]map[string]string{}, nodeNumbers: map[uint64]uint64{},
	}
}

// emit takes the next patch. It does not keep its text.
func (e *emitter) emit(r patch) error {
	e.patched = true
	e.source(r.start)
	e.copied = r.end
	text := unsafe.String(unsafe.SliceData(r.text), len(r.text))
	if e.mod.hasLateEdits() {
		text, e.labels[r.sym] = strings.Clone(text), r.labels
	}
	e.piece(text)
	return e.err
}

// source copies the source up to end.
func (e *emitter) source(end int) {
	text := e.mod.src[e.copied:end]
	if e.printer.filtering() {
		text = string(e.mod.appendWithTypeNames(nil, text, e.printer.seeType))
	}
	e.piece(text)
	e.copied = end
}

func (e *emitter) piece(text string) {
	if e.mod.hasLateEdits() {
		e.held = append(e.held, text)
	} else {
		e.write(text)
	}
}

// finish writes the rest of the source, the new symbols that it is given, and the new metadata.
func (e *emitter) finish(added []*Symbol) error {
	for _, s := range added {
		e.printer.buf = e.printer.buf[:0]
		if r, _ := e.printer.render(s, nil); !s.removed {
			e.emit(r)
		}
	}
	e.source(len(e.mod.src))
	for _, piece := range e.held {
		if e.patched {
			piece = e.mod.applyLateEdits(piece, e.labels)
		}
		e.write(piece)
	}
	if len(e.mod.addedNamed)+len(e.pendingNodes) > 0 {
		e.write("\n")
	}
	for _, line := range e.mod.addedNamed {
		e.write(line + "\n")
	}
	for i := 0; i < len(e.pendingNodes); i++ { // a node may name more of them
		node := e.mod.newNodes.find(e.pendingNodes[i])
		e.printer.buf = fmt.Appendf(e.printer.buf[:0], "!%d = ", e.nodeNumbers[e.pendingNodes[i]])
		e.printer.wordIf(node.distinct, "distinct")
		e.printer.text(node.text + "\n")
		e.write(string(e.printer.buf))
	}
	if e.err == nil {
		e.err = e.out.Flush()
	}
	return e.err
}

// write puts in the names of symbols and the numbers of new nodes.
func (e *emitter) write(text string) {
	text = e.mod.withSymbolNames(text, e.symbolNumbers)
	for e.mod.newNodes.any.Load() {
		marker := e.mod.newNodes.marker
		at := strings.Index(text, marker)
		if at < 0 {
			break
		}
		end := at + len(marker) + standInDigits
		id, _ := strconv.ParseUint(text[at+1:end], 10, 64)
		number, known := e.nodeNumbers[id]
		if !known {
			number = e.mod.nodes.limit + uint64(len(e.pendingNodes))
			e.nodeNumbers[id], e.pendingNodes = number, append(e.pendingNodes, id)
		}
		e.writeRaw(text[:at+1])
		e.writeRaw(strconv.FormatUint(number, 10))
		text = text[end:]
	}
	e.writeRaw(text)
}

// writeRaw spares megabytes of metadata a copy through the buffer. A Writer may
// not change what it is given.
func (e *emitter) writeRaw(s string) {
	if e.err == nil {
		var n int
		n, e.err = e.out.Write(unsafe.Slice(unsafe.StringData(s), len(s)))
		e.written += int64(n)
	}
}
