package llvm

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unsafe"

	"github.com/idom-go/idom/internal/algo/slice"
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
	newNodes      []nodeID           // those that have been given numbers, in that order
	nodeRanks     []int32            // by the negative of an ID: 1 + the index in newNodes, or 0
	filled        []byte             // see fill
}

func newEmitter(m *Module, w io.Writer) *emitter {
	return &emitter{
		mod: m, printer: printer{mod: m, leavesGaps: true}, out: bufio.NewWriterSize(w, 128<<10),
		labels: map[*Symbol]map[string]string{},
	}
}

// emit takes the next patch. It does not keep its text.
func (e *emitter) emit(r patch) error {
	e.patched = true
	e.source(r.start)
	e.copied = r.end
	text := e.fill(r)
	if e.mod.hasLateEdits() {
		text, e.labels[r.sym] = strings.Clone(text), r.labels
	}
	e.piece(text)
	return e.err
}

// fill returns the text of a patch with the numbers of its new nodes. It lasts until the next call.
func (e *emitter) fill(r patch) string {
	text := r.text
	if len(r.gaps) > 0 {
		filled, copied := e.filled[:0], int32(0)
		for _, g := range r.gaps {
			filled = strconv.AppendUint(append(filled, text[copied:g.at]...), e.numberOf(g.node), 10)
			copied = g.at
		}
		e.filled = append(filled, text[copied:]...)
		text = e.filled
	}
	return unsafe.String(unsafe.SliceData(text), len(text))
}

// numberOf numbers the new nodes in the order in which they are first named.
func (e *emitter) numberOf(id nodeID) uint64 {
	e.nodeRanks = slice.Extend(e.nodeRanks, int(-id)+1)
	if e.nodeRanks[-id] == 0 {
		e.newNodes = append(e.newNodes, id)
		e.nodeRanks[-id] = int32(len(e.newNodes))
	}
	return e.mod.nodes.limit + uint64(e.nodeRanks[-id]-1)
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
	e.writeGroups()
	e.writeMetadata()
	if e.err == nil {
		e.err = e.out.Flush()
	}
	return e.err
}

// line writes what print prints.
func (e *emitter) line(print func(*printer)) {
	p := &e.printer
	p.buf, p.gaps = p.buf[:0], p.gaps[:0]
	p.start = 0
	print(p)
	e.write(e.fill(p.patch(span{})))
}

func (e *emitter) writeGroups() {
	for i := range len(e.mod.addedGroups) {
		id := e.mod.firstAddedGroup + uint64(i)
		e.line(func(p *printer) {
			p.writeIf(i == 0, "\n")
			p.text(fmt.Sprintf("attributes #%d = {%s }\n", id, e.mod.group(id).groupText()))
		})
	}
}

func (e *emitter) writeMetadata() {
	if len(e.mod.addedLists)+len(e.newNodes) > 0 {
		e.write("\n")
	}
	for _, list := range e.mod.addedLists {
		e.line(func(p *printer) { p.namedList(list) })
	}
	for i := 0; i < len(e.newNodes); i++ { // a node may name more of them
		n := e.mod.node(e.newNodes[i])
		e.line(func(p *printer) {
			p.write("!")
			p.number(e.numberOf(e.newNodes[i]))
			p.write(" = ")
			p.wordIf(n.distinct, "distinct")
			p.nodeBody(n)
			p.write("\n")
		})
	}
}

// write puts in the names of symbols.
func (e *emitter) write(text string) { e.writeRaw(e.mod.withSymbolNames(text, e.symbolNumbers)) }

// writeRaw spares megabytes of metadata a copy through the buffer. A Writer may
// not change what it is given.
func (e *emitter) writeRaw(s string) {
	if e.err == nil {
		var n int
		n, e.err = e.out.Write(unsafe.Slice(unsafe.StringData(s), len(s)))
		e.written += int64(n)
	}
}
