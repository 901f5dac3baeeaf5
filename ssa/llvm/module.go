package llvm

import (
	"math"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// maxSource is the size limit of a module, whose positions are 32 bits wide.
const maxSource = math.MaxInt32

// A Module is a .ll file, parsed or new. One goroutine at a time may change it,
// except that different goroutines may work on different functions.
type Module struct {
	// VerifyOnWrite makes WriteTo refuse a module that does not verify. It also makes
	// RunModule of package pass verify the functions that the caller has built or
	// edited. It is set by NewModule and Open, and not by Parse.
	VerifyOnWrite bool

	name string
	src  string

	// The index of the source, which is read-only once the skim is over.
	parsed            []*Symbol
	defs              []*Symbol // the function definitions among those
	symbols           map[string]*Symbol
	namedTypes        map[string]*Type
	undefinedTypes    map[*Type]int // named types, by their first mention
	groups            map[uint64]*attrGroup
	summary           []span // the entries of a ThinLTO summary
	parsedComdats     []*comdat
	asmLines          []span
	typedPointers     bool
	numberedAddresses bool // a blockaddress names a block by its number
	hasUseLists       bool

	sourceFilename, asm setting
	triple, layoutText  setting
	layout              *DataLayout
	programSpace        uint64
	layoutIsStated      bool // by the source or by SetLayout, so that the triple has no say
	targetWarning       *Error

	types      typeTable
	constants  *Func    // the home of constants that are in no function
	caches     sync.Map // see CacheOf
	nodes      nodeTable
	debugForms sync.Map // by debugShape
	attrSets   sync.Map // by their text

	mu           sync.Mutex // guards what function passes may add, from here to the gap
	added        []*Symbol
	addedSymbols map[string]*Symbol // by spelling
	newNames     map[string]*Symbol // of the renamed ones
	suffixes     suffixes
	comdatTable  map[string]*comdat // see comdats
	typeDefs     []*typeDef
	addedTypes   map[string]*Type

	namedLists      map[string][]*namedList
	metadataNames   []string // the keys of namedLists, in order
	addedLists      []*namedList
	addedGroups     map[string]uint64 // of attributes, by their text
	firstAddedGroup uint64

	pointersFrom  *string     // the name of the module whose kind of pointers this one has taken
	gainedRecords atomic.Bool // of debug info

	hasRenames   atomic.Bool
	typeNames    map[string]string // the new spellings of renamed types, by the key of the old
	renamedTypes map[string]*Type  // by the key of the new name
	unreadable   []*Symbol         // the definitions that stay text, known once a type has been renamed
	users        userIndex

	streaming  bool // in Transform, which writes as it goes
	concurrent bool // functions are in work on several goroutines
	walker     *walker

	lines                   sync.Mutex // guards the line count of locate
	countedTo, countedLines int
}

// NewModule returns an empty module, for LLVM 22. name is for messages.
// Give it a target with [Module.SetTriple] before building anything.
func NewModule(name string) *Module {
	m, _ := Open(name, nil)
	return m
}

// Parse parses a module in LLVM's text form. name is for messages. The module
// refers to src, which the caller must not change afterwards.
//
// A failure is an [*Error]. Every function of the result is well formed, well
// typed and in SSA form; [Module.Verify] checks the rules that remain.
func Parse(name string, src []byte) (*Module, error) {
	m, err := Open(name, src)
	if err != nil {
		return nil, err
	}
	m.VerifyOnWrite = false
	p := newParser(m)
	for _, def := range m.defs {
		if def.load(p) == nil && !def.problem.Unsupported {
			return nil, m.locate(def.problem)
		}
	}
	return m, nil
}

// Open is like [Parse], but leaves each function's body unread until it is asked
// for. A malformed one shows then, in [Module.Err].
func Open(name string, src []byte) (*Module, error) {
	m := &Module{
		VerifyOnWrite:  true,
		name:           name,
		src:            unsafe.String(unsafe.SliceData(src), len(src)),
		symbols:        make(map[string]*Symbol, min(len(src)>>10, 1<<14)),
		namedTypes:     map[string]*Type{},
		undefinedTypes: map[*Type]int{},
		groups:         map[uint64]*attrGroup{},
		types:          typeTable{byText: map[string]*Type{}},
		addedSymbols:   map[string]*Symbol{},
		newNames:       map[string]*Symbol{},
		addedTypes:     map[string]*Type{},
		namedLists:     map[string][]*namedList{},
	}
	m.nodes.init(len(src))
	m.constants = &Func{mod: m}
	m.readLayout()
	if bad := fault.Catch(m.skim); bad != nil {
		return nil, m.locate(bad)
	}
	return m, nil
}

func (m *Module) requireMade() {
	require(m.constants != nil, "the Module is zero; get one from NewModule, Parse or Open")
}

// requireWhole refuses an edit that needs the whole module to stand still.
func (m *Module) requireWhole(edit string) {
	m.requireMade()
	if m.concurrent {
		misusef("%s: a function pass cannot do this; do it in a module pass", edit)
	}
}

// Funcs returns the function definitions in the order of [Module.Symbols], without
// those that [Module.Warnings] or [Module.Err] names.
func (m *Module) Funcs() []*Func {
	m.requireWhole("Funcs")
	funcs, p := make([]*Func, 0, len(m.defs)), newParser(m)
	for _, s := range m.Symbols() {
		if f := s.load(p); f != nil {
			funcs = append(funcs, f)
		}
	}
	return funcs
}

// Warnings has an entry for each function read so far that uses an unknown instruction,
// or a rare form that the model lacks. Such a function is written out as it came in.
func (m *Module) Warnings() (warnings []*Error) {
	for _, def := range m.defs {
		if def.problem != nil && def.problem.Unsupported && !def.removed {
			warnings = append(warnings, m.warning(def.problem))
		}
	}
	return warnings
}

// Err returns the [*Error] of the first malformed body among those read so far, or
// of a malformed symbol that has been edited. Otherwise it returns nil.
func (m *Module) Err() error {
	for _, def := range m.defs {
		if def.problem != nil && !def.problem.Unsupported {
			return m.locate(def.problem)
		}
	}
	for _, s := range m.parsed {
		if err := s.printFault(s.fn); err != nil {
			return err
		}
	}
	return nil
}

// InlineAsm returns the assembly at the top level of the module, which may name any symbol.
func (m *Module) InlineAsm() string { return m.asm.value }

// SetInlineAsm replaces that assembly.
func (m *Module) SetInlineAsm(code string) {
	m.requireWhole("SetInlineAsm")
	if code != "" && !strings.HasSuffix(code, "\n") {
		code += "\n"
	}
	m.asm.value, m.asm.edited = code, true
}

// Name returns the name that the module was given for messages.
func (m *Module) Name() string { return m.name }

// SourceFilename returns the name of the file that the module was compiled from, or "".
func (m *Module) SourceFilename() string { return m.sourceFilename.value }

// SetSourceFilename changes that name, which goes into the object file.
func (m *Module) SetSourceFilename(name string) {
	m.requireWhole("SetSourceFilename")
	m.sourceFilename.value, m.sourceFilename.edited = name, true
}
