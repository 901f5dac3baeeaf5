package pass

import (
	"strings"
	"testing"
)

func stepNames(p *Pipeline) string {
	var names []string
	for _, s := range p.steps {
		names = append(names, s.Name)
	}
	return strings.Join(names, " ")
}

func TestParse(t *testing.T) {
	for list, want := range map[string]string{
		"":                                    "",
		"sccp, mem2reg,sccp":                  "sccp mem2reg sccp",
		"module(function(mem2reg,sccp)),sccp": "mem2reg sccp sccp",
		"function(mem2reg),function( sccp ) ": "mem2reg sccp",
		"cgscc(devirt<4>(inline,function<eager-inv>(sroa)))": "inline sroa",
		"loop-mssa(licm<allowspeculation>),verify":           "licm verify",
		"require<aa>,sccp,invalidate<all>":                   "sccp",
		"default<O0>,adce":                                   "always-inline adce",
		"default<O4>":                                        `unknown pipeline "default<O4>"`,
		"O1":                                                 `unknown pipeline "O1"`,
		"lto<O2>":                                            `unknown pipeline "lto<O2>"`,
		"repeat<2>(sccp)":                                    `unknown wrapper "repeat<2>"`,
		"sroa<":                                              "the angle brackets",
		"dce":                                                `unknown pass "dce"; the nearest is adce`,
		"sora":                                               `unknown pass "sora"; the passes are mem2reg, `,
		"coro-split":                                         `unknown pass "coro-split"; LLVM's opt -O0`,
		"print<loops>":                                       `unknown pass "print<loops>"; the commands`,
		"mem2reg,newgvn":                                     `unknown pass "newgvn"; the nearest is gvn`,
		"mem2reg,":                                           `unknown pass ""`,
		"function(mem2reg":                                   "the parentheses",
		"mem2reg),function(sccp":                             "the parentheses",
	} {
		p, err := Parse(list)
		if err != nil {
			if want == "" || !strings.HasPrefix(err.Error(), want) {
				t.Errorf("Parse(%q): %v", list, err)
			}
			continue
		}
		if stepNames(p) != want {
			t.Errorf("Parse(%q) = %s, want %s", list, stepNames(p), want)
		}
	}
}

func TestParseNotesWhatItReplaces(t *testing.T) {
	for _, c := range []struct{ list, sameAs, note string }{
		{"module(default<O1>)", "default<O1>", ""},
		{"default<O3>", "default<O2>", "there is no O3, so O2 runs"},
		{"default<Oz>", "default<O1>", "there is no Oz, so O1 runs"},
		{"sroa<modify-cfg>", "sroa", "sroa has no options, so <modify-cfg> is ignored"},
	} {
		p, err := Parse(c.list)
		if err != nil {
			t.Fatal(err)
		}
		plain, _ := Parse(c.sameAs)
		if stepNames(p) != stepNames(plain) || strings.Join(p.Notes(), "\n") != c.note {
			t.Errorf("Parse(%q) = %s, with the notes %q", c.list, stepNames(p), p.Notes())
		}
	}
}
