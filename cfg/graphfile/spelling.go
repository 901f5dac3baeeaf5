package graphfile

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// checkSpellings looks for one vertex under two names, which would silently cut
// the graph in two. It refuses names that are surely the same, and points out
// those that may be.
func (r *reader) checkSpellings() error {
	names := r.graph.Names
	at := func(b int) place { return place{r.graph.Lines[b], 1} }
	var words []int
	for b, name := range names {
		if !isNumber(name) {
			words = append(words, b)
		}
	}
	if len(words) > 0 && len(words) <= 2 && len(names) > 2*len(words) {
		r.notef(at(words[0]), "%.40q was read as a vertex, although most vertices are numbers", names[words[0]])
	}

	canonical := norm.NFC.String
	if len(words) == 0 {
		canonical = plainInteger
	}
	if b, other, found := r.findSameSpelling(canonical); found {
		return r.errorf(at(b), "%+.40q here and %+.40q on line %d may be one vertex or two; spell them alike or apart",
			names[b], names[other], at(other).line)
	}
	if b, other, found := r.findSameSpelling(func(name string) string { return strings.ToLower(norm.NFKC.String(name)) }); found {
		r.notef(at(b), "%.40q here and %.40q on line %d look alike, but are two vertices", names[b], names[other], at(other).line)
	}
	return nil
}

// findSameSpelling returns two blocks whose names have the same canonical form, the later one first.
func (r *reader) findSameSpelling(canonical func(string) string) (later, earlier int, found bool) {
	respelled := map[string]int{} // most names are canonical, and are in r.numbers
	for b, name := range r.graph.Names {
		form := canonical(name)
		if form == name {
			continue
		}
		other, known := respelled[form]
		if block, plain := r.numbers[form]; plain {
			other, known = int(block), true
		}
		if known {
			return max(b, other), min(b, other), true
		}
		respelled[form] = b
	}
	return 0, 0, false
}

// plainInteger respells 007, 7.0 and 7E+00 as 7.
func plainInteger(name string) string {
	if name[0] != '0' && !strings.ContainsAny(name, "+.eE") {
		return name
	}
	x, err := strconv.ParseFloat(name, 64)
	if err != nil || x != math.Trunc(x) || math.Abs(x) >= 1<<53 {
		return name
	}
	return strconv.FormatInt(int64(x), 10)
}
