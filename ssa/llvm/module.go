package llvm

import (
	"math"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// maxSource is the size limit of a module, whose positions are 32 bits wide.
const maxSource = math.MaxInt32

// A Module is a parsed .ll file. Its function definitions are open to change;
// the rest stays text. Different goroutines may work on different functions.
type Module struct {
	name string
	src  string

	// The index, which is read-only once the skim is over.
	defs              []*symbol // the function definitions, in order
	symbols           map[string]*symbol
	namedTypes        map[string]*Type
	undefinedTypes    map[*Type]int // named types, by their first mention
	groups            map[uint64]Attrs
	nodes             nodeIndex
	layout            string
	programSpace      uint64
	typedPointers     bool
	numberedAddresses bool // a blockaddress names a block by its number
	hasUseLists       bool

	types        typeTable
	needDbgValue atomic.Bool // a call of llvm.dbg.value was made

	mu                      sync.Mutex // guards the line count of locate
	countedTo, countedLines int

	funcs    []*Func // parallel to defs; nil for a function that passes through
	warnings []*Error
}

// A symbol is a global variable, an alias or a function.
type symbol struct {
	spelling string // with the @
	serial   uint64 // from 1
	attrs    Attrs
	groups   []uint64 // attribute groups, which the skim folds into attrs at its end

	// Of a variable that is sure to exist: its type, and its alignment as Value.align has it.
	holds *Type
	align uint8

	// Of a definition: the positions of "define", of "{" and past "}".
	start, body, end int
	hasPersonality   bool
	taken            []blockAddress // the mentions of its blocks
}

// Parse parses a module in LLVM's text form. name is for messages. The module
// refers to src, which the caller must not change afterwards.
//
// A failure is an [*Error]. Every function of the result is well formed, well
// typed and in SSA form; [Func.Verify] checks the rules that remain.
func Parse(name string, src []byte) (*Module, error) {
	m, err := open(name, src)
	if err != nil {
		return nil, err
	}
	p := newParser(m)
	m.funcs = make([]*Func, len(m.defs))
	for i, def := range m.defs {
		f, bad := p.load(def, new(arena))
		switch {
		case bad == nil:
			m.funcs[i] = f
		case bad.Unsupported:
			m.warnings = append(m.warnings, m.warning(bad))
		default:
			return nil, m.locate(bad)
		}
	}
	return m, nil
}

// open indexes the top level of a module and leaves function bodies unread.
func open(name string, src []byte) (*Module, error) {
	m := &Module{
		name:           name,
		src:            unsafe.String(unsafe.SliceData(src), len(src)),
		symbols:        make(map[string]*symbol, min(len(src)>>10, 1<<14)),
		namedTypes:     map[string]*Type{},
		undefinedTypes: map[*Type]int{},
		groups:         map[uint64]Attrs{},
		types:          typeTable{byText: map[string]*Type{}},
	}
	if bad := lex.Catch(m.skim); bad != nil {
		return nil, m.locate(bad)
	}
	return m, nil
}

// Funcs returns the function definitions in the order of the source, without
// those that [Module.Warnings] names.
func (m *Module) Funcs() []*Func {
	funcs := make([]*Func, 0, len(m.funcs))
	for _, f := range m.funcs {
		if f != nil {
			funcs = append(funcs, f)
		}
	}
	return funcs
}

// Warnings has an entry for each function that uses an unknown instruction, or
// a rare form that the model lacks. Such a function is written out as it came in.
func (m *Module) Warnings() []*Error { return m.warnings }

// layoutNumber returns the number that follows prefix in the data layout.
func (m *Module) layoutNumber(prefix string, missing uint64) uint64 {
	for spec := range strings.SplitSeq(m.layout, "-") {
		if rest, ok := strings.CutPrefix(spec, prefix); ok {
			digits, _, _ := strings.Cut(rest, ":")
			if n, err := strconv.ParseUint(digits, 10, 24); err == nil {
				return n
			}
		}
	}
	return missing
}

// spaceNamed returns the address space that the data layout gives this name.
func (m *Module) spaceNamed(name string) (space uint64, known bool) {
	if name == "A" || name == "G" || name == "P" {
		return m.layoutNumber(name, 0), true
	}
	before, _, known := strings.Cut(m.layout, "("+name+")")
	space, _ = strconv.ParseUint(before[strings.LastIndexAny(before, "peu")+1:], 10, 24)
	return space, known
}

// A nodeIndex maps the number of a metadata node to the position of its body.
type nodeIndex struct {
	dense  []int32
	sparse map[uint64]int32 // numbers far beyond the count of nodes
	count  uint64
}

// find returns the position of node id, or 0.
func (x *nodeIndex) find(id uint64) int {
	if id < uint64(len(x.dense)) && x.dense[id] != 0 {
		return int(x.dense[id])
	}
	return int(x.sparse[id])
}

func (x *nodeIndex) add(id uint64, pos int) {
	x.count++
	if id > 4*x.count+1024 {
		if x.sparse == nil {
			x.sparse = map[uint64]int32{}
		}
		x.sparse[id] = int32(pos)
		return
	}
	if have := uint64(len(x.dense)); id >= have {
		x.dense = append(x.dense, make([]int32, 2*id+1-have)...)
	}
	x.dense[id] = int32(pos)
}
