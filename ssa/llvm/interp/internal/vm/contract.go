package vm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// A contract is what a function or a call promises of all that happens until it returns. Most have none, which is nil.
type contract struct {
	// What it does not do to the memory of its pointer arguments, to memory that the module cannot name,
	// and to the rest.
	spares [3]accesses
	params []terms

	noReturn, willReturn, noUnwind, noFree, noRecurse bool
}

const (
	argumentMemory = iota
	hiddenMemory
	otherMemory
)

// accesses is a set of access.
type accesses uint8

const (
	reads  accesses = 1 << read
	writes accesses = 1 << write
)

func (a accesses) has(how access) bool { return a>>how&1 != 0 }

// terms is what is promised of one argument.
type terms struct {
	spares      accesses // through it, during the call
	sparesLater accesses // through a copy of it that the call has kept
	noAlias     bool
	isReturned  bool
}

// sparedBy has what each of the words of memory(...), and each older attribute, rules out.
var sparedBy = map[string]accesses{
	"none": reads | writes, "read": writes, "write": reads,
	"readnone": reads | writes, "readonly": writes, "writeonly": reads,
}

func contractOf(attrs llvm.AttrList, params int, paramAttrs func(int) llvm.AttrList) *contract {
	var c contract
	isEmpty := true
	for _, a := range attrs {
		if a.Name == "memory" {
			a, _ = attrs.Get(a.Name) // the last counts
		}
		isEmpty = !c.add(a) && isEmpty
	}
	for i := range params {
		if t := termsOf(paramAttrs(i)); t != (terms{}) {
			c.params, isEmpty = append(append(c.params, make([]terms, i-len(c.params))...), t), false
		}
	}
	if isEmpty {
		return nil
	}
	return &c
}

// add reports whether the attribute is one that a contract holds.
func (c *contract) add(a llvm.Attribute) bool {
	const all = reads | writes
	var spares [3]accesses
	switch a.Name {
	case "memory":
		spares = sparedByMemory(a.Value)
	case "readnone", "readonly", "writeonly":
		spares = [3]accesses{sparedBy[a.Name], sparedBy[a.Name], sparedBy[a.Name]}
	case "argmemonly":
		spares = [3]accesses{hiddenMemory: all, otherMemory: all}
	case "inaccessiblememonly":
		spares = [3]accesses{argumentMemory: all, otherMemory: all}
	case "inaccessiblemem_or_argmemonly":
		spares = [3]accesses{otherMemory: all}
	case "noreturn":
		c.noReturn = true
	case "willreturn":
		c.willReturn = true
	case "nounwind":
		c.noUnwind = true
	case "nofree":
		c.noFree = true
	case "norecurse":
		c.noRecurse = true
	default:
		return false
	}
	for i := range spares {
		c.spares[i] |= spares[i]
	}
	return true
}

func sparedByMemory(list string) [3]accesses {
	spares := [3]accesses{reads | writes, reads | writes, reads | writes}
	for item := range strings.SplitSeq(list, ",") {
		place, kind, hasPlace := strings.Cut(item, ":")
		switch place = strings.TrimSpace(place); {
		case !hasPlace:
			spares = [3]accesses{sparedBy[place], sparedBy[place], sparedBy[place]}
		case place == "argmem":
			spares[argumentMemory] = sparedBy[strings.TrimSpace(kind)]
		case place == "inaccessiblemem":
			spares[hiddenMemory] = sparedBy[strings.TrimSpace(kind)]
		}
	}
	return spares
}

func termsOf(attrs llvm.AttrList) (t terms) {
	if attrs.Has("byval") { // the callee has a copy of its own
		return t
	}
	for _, a := range attrs {
		switch {
		case a.IsString:
		case a.Name == "noalias":
			t.noAlias = true
		case a.Name == "returned":
			t.isReturned = true
		case a.Name == "nocapture", a.Name == "captures" && !strings.Contains(a.Value, "provenance"):
			t.sparesLater = reads | writes
		case a.Name == "captures" && strings.Count(a.Value, "provenance") == strings.Count(a.Value, "read_provenance"):
			t.sparesLater = writes
		default:
			t.spares |= sparedBy[a.Name]
		}
	}
	return t
}

// with returns all that either contract promises.
func (c *contract) with(other *contract) *contract {
	switch {
	case c == nil:
		return other
	case other == nil:
		return c
	}
	both := &contract{
		params:     make([]terms, max(len(c.params), len(other.params))),
		noReturn:   c.noReturn || other.noReturn,
		willReturn: c.willReturn || other.willReturn,
		noUnwind:   c.noUnwind || other.noUnwind,
		noFree:     c.noFree || other.noFree,
		noRecurse:  c.noRecurse || other.noRecurse,
	}
	for i := range both.spares {
		both.spares[i] = c.spares[i] | other.spares[i]
	}
	for i := range both.params {
		a, b := c.termsAt(i), other.termsAt(i)
		both.params[i] = terms{
			spares:      a.spares | b.spares,
			sparesLater: a.sparesLater | b.sparesLater,
			noAlias:     a.noAlias || b.noAlias,
			isReturned:  a.isReturned || b.isReturned,
		}
	}
	return both
}

func (c *contract) termsAt(i int) terms {
	if i < len(c.params) {
		return c.params[i]
	}
	return terms{}
}
