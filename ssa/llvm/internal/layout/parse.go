package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Parse returns as much as it could read, with any error.
func Parse(text string) (*Spec, error) {
	d := &Spec{
		ints:           map[uint64]uint64{1: 1, 8: 1, 16: 2, 32: 4, 64: 4},
		floats:         map[uint64]uint64{16: 2, 32: 4, 64: 8, 128: 16},
		vectors:        map[uint64]uint64{64: 8, 128: 16},
		AggregateAlign: 1,
		pointers:       map[int]Pointer{0: {64, 8, 64}},
		spaceNames:     map[string]int{},
	}
	var first error
	for spec := range strings.SplitSeq(text, "-") {
		if problem := d.read(spec); problem != "" && text != "" && first == nil {
			first = fmt.Errorf("malformed data layout: %q %s", spec, problem)
		}
	}
	return d, first
}

// read takes in one specification, and says what is wrong with it or returns "".
func (d *Spec) read(spec string) (problem string) {
	switch {
	case spec == "":
		return "is empty"
	case spec == "e", spec == "E":
		d.BigEndian = spec == "E"
		return ""
	case spec[0] == 'm':
		return unless(len(spec) == 3 && spec[1] == ':' && strings.Contains("elmoxwa", spec[2:]), "is no mangling")
	case spec[0] == 's': // obsolete
		return ""
	case spec[0] == 'p':
		return d.readPointer(spec[1:])
	case strings.HasPrefix(spec, "ni:"):
		return d.readNumbers("ni", spec[len("ni:"):])
	case strings.HasPrefix(spec, "Fi"), strings.HasPrefix(spec, "Fn"):
		return d.readNumbers("Fn", spec[len("Fn"):])
	}
	return d.readNumbers(spec[:1], spec[1:])
}

// splitNumbers reads numbers with colons between them, or returns nil. With
// optionalFirst, a first one that is missing is zero.
func splitNumbers(text string, optionalFirst bool) (numbers []uint64) {
	if optionalFirst && strings.HasPrefix(text, ":") {
		text = "0" + text
	}
	for field := range strings.SplitSeq(text, ":") {
		n, err := strconv.ParseUint(field, 10, 24)
		if err != nil {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

func isAlignment(bits uint64) bool { return bits >= 8 && bits < 1<<16 && bits&(bits-1) == 0 }

// areAlignments reports whether n begins with an alignment in bits, and then
// perhaps a preferred one that is no smaller.
func areAlignments(n []uint64) bool {
	return len(n) > 0 && isAlignment(n[0]) && (len(n) == 1 || isAlignment(n[1]) && n[1] >= n[0])
}

func (d *Spec) readNumbers(kind, text string) (problem string) {
	n := splitNumbers(text, kind == "a")
	if n == nil {
		return "needs numbers below 2^24"
	}
	switch kind {
	case "S", "Fn":
		return unless(len(n) == 1 && isAlignment(n[0]), "needs an alignment")
	case "P", "A", "G":
		*map[string]*int{"P": &d.ProgramSpace, "A": &d.AllocaSpace, "G": &d.GlobalSpace}[kind] = int(n[0])
		return unless(len(n) == 1, "needs one address space")
	case "n": // the native widths, which nothing asks for
	case "ni":
		d.nonIntegral = append(d.nonIntegral, n...)
	case "a":
		if len(n) > 1 && n[1] == 0 { // only here does 0 stand for one byte
			n[1] = 8
		}
		if n[0] != 0 || len(n) > 3 || !areAlignments(n[1:]) {
			return "needs an alignment"
		}
		d.AggregateAlign = n[1] / 8
		return ""
	case "i", "f", "v":
		if len(n) > 3 || !areAlignments(n[1:]) || kind == "i" && n[0] == 8 && n[1] != 8 {
			return "needs a width and an alignment that suits it"
		}
		map[string]map[uint64]uint64{"i": d.ints, "f": d.floats, "v": d.vectors}[kind][n[0]] = n[1] / 8
	default:
		return "is unknown"
	}
	return unless(!slices.Contains(n, 0), "cannot have a zero")
}

// readPointer takes in [flags][space][(name)]:width:alignment[:preferred[:index]].
func (d *Spec) readPointer(text string) (problem string) {
	rest := strings.TrimLeft(text, "eu")
	nonIntegral := rest != text
	number, afterNumber, named := strings.Cut(rest, "(")
	name, afterName, _ := strings.Cut(afterNumber, "):")
	if named {
		rest = number + ":" + afterName
	}
	n := splitNumbers(rest, true)
	if len(n) < 3 || len(n) > 5 || n[1] == 0 || !areAlignments(n[2:]) || len(n) == 5 && (n[4] == 0 || n[4] > n[1]) {
		return "needs a width, an alignment and an index no wider than the pointer"
	}
	space := int(n[0])
	if nonIntegral && space == 0 {
		return "cannot have flags in address space 0"
	}
	if named {
		_, taken := d.SpaceNamed(name)
		if name == "" || strings.Contains(number, ":") || taken {
			return "needs a name of its own, right after the address space"
		}
		d.spaceNames[name] = space
	}
	if nonIntegral {
		d.nonIntegral = append(d.nonIntegral, n[0])
	}
	p := Pointer{n[1], n[2] / 8, n[1]}
	if len(n) == 5 {
		p.IndexBits = n[4]
	}
	d.pointers[space] = p
	return ""
}

func unless(fine bool, problem string) string {
	if fine {
		return ""
	}
	return problem
}
