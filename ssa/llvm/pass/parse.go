package pass

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// Parse makes a pipeline from pass names with commas between them. default<O0> to
// default<O2> stand for whole pipelines. As in LLVM's opt, names may be wrapped in
// function(...), cgscc(...) and the like, and "verify" checks what has been done so far.
func Parse(list string) (*Pipeline, error) { return ParseWith(list) }

// ParseWith is [Parse], but the list may also name passes of the caller's own. One
// with the name of a pass of this package takes its place.
func ParseWith(list string, own ...Pass) (*Pipeline, error) {
	table, err := tableWith(own)
	if err != nil {
		return nil, err
	}
	p := &Pipeline{}
	if strings.TrimSpace(list) == "" {
		return p, nil
	}
	if err := p.add(list, table, false); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Pipeline) add(list string, table []pass, ofLevel bool) error {
	depth := 0
	for item := range strings.SplitSeq(list, ",") {
		name, opened := unwrap(item)
		if wrapper, _, found := strings.Cut(name, "("); found {
			return fmt.Errorf("unknown wrapper %q; the wrappers are %s", wrapper, strings.Join(wrappers, ", "))
		}
		bare := strings.TrimRight(name, ") \t")
		depth += opened - strings.Count(name[len(bare):], ")")
		if depth < 0 {
			break
		}
		if err := p.addOne(bare, table, ofLevel); err != nil {
			return err
		}
	}
	if depth != 0 {
		return fmt.Errorf("the parentheses in %q do not match", list)
	}
	return nil
}

func (p *Pipeline) addOne(text string, table []pass, ofLevel bool) error {
	name, options, hasOptions := strings.Cut(strings.TrimSuffix(text, ">"), "<")
	i := slices.IndexFunc(table, func(p pass) bool { return p.Name == name })
	switch {
	case hasOptions != strings.HasSuffix(text, ">"):
		return fmt.Errorf("the angle brackets in %q do not match", text)
	case i >= 0:
		if hasOptions {
			p.notes = append(p.notes, fmt.Sprintf("%s has no options, so <%s> is ignored", name, options))
		}
		skipsIdle := ofLevel && table[i].own == nil
		p.steps = append(p.steps, step{pass: &table[i], total: new(work.Effort), skipsIdle: skipsIdle})
	case name == "verify":
		p.steps = append(p.steps, step{pass: &verify, total: new(work.Effort)})
	case name == "default" && isLevel(options):
		return p.addLevel(options, table)
	case name == "default" && nearestLevels[options] != "":
		p.notes = append(p.notes, fmt.Sprintf("there is no %s, so %s runs", options, nearestLevels[options]))
		return p.addLevel(nearestLevels[options], table)
	case name == "require", name == "invalidate": // the analyses look after themselves
	case slices.Contains(pipelineNames, name) || isLevel(name) || nearestLevels[name] != "":
		return fmt.Errorf("unknown pipeline %q; the pipelines are default<O0>, default<O1> and default<O2>", text)
	case name == "print":
		return fmt.Errorf("unknown pass %q; the commands dom, postdom, df and loops of idom print the analyses", text)
	case strings.HasPrefix(name, "coro-"):
		return fmt.Errorf("unknown pass %q; LLVM's opt -O0 splits the coroutines in the output", text)
	case standIns[name] != "":
		return fmt.Errorf("unknown pass %q; the nearest is %s", name, standIns[name])
	default:
		return fmt.Errorf("unknown pass %q; the passes are %s", text, passNames(table))
	}
	return nil
}

// These are LLVM's names.
var (
	wrappers      = []string{"module", "cgscc", "devirt", "function", "loop", "loop-mssa"}
	nearestLevels = map[string]string{"O3": "O2", "Os": "O1", "Oz": "O1"}
	pipelineNames = []string{"default", "lto", "lto-pre-link", "thinlto", "thinlto-pre-link"}
)

// standIns has, for some passes of LLVM's that are not here, the one that does their job.
var standIns = map[string]string{
	"instsimplify": "instcombine", "aggressive-instcombine": "instcombine", "dce": "adce", "bdce": "adce",
	"always-inliner": "always-inline", "inliner-wrapper": "inline", "rpo-function-attrs": "function-attrs",
	"strip-dead-prototypes": "globaldce", "deadargelim": "ipsccp",
	"newgvn": "gvn", "loop-unroll": "loop-unroll-full", "constraint-elimination": "correlated-propagation",
}

var verify = pass{
	Info:     Info{Name: "verify"},
	required: true,
	own:      &Pass{Func: func(f *llvm.Func, _ *Report) error { return f.Verify() }},
}

// Notes returns what Parse has had to ignore or replace in the list of passes.
func (p *Pipeline) Notes() []string { return slices.Clone(p.notes) }

// unwrap strips the wrappers that open at the start of item, and counts them.
func unwrap(item string) (rest string, opened int) {
	for {
		wrapper, inner, found := strings.Cut(item, "(")
		wrapper, _, _ = strings.Cut(wrapper, "<")
		if !found || !slices.Contains(wrappers, strings.TrimSpace(wrapper)) {
			return strings.TrimSpace(item), opened
		}
		item, opened = inner, opened+1
	}
}

func passNames(table []pass) string {
	var names []string
	for _, p := range table {
		names = append(names, p.Name)
	}
	return strings.Join(names, ", ")
}
