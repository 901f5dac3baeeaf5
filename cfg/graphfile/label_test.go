package graphfile

import (
	"strings"
	"testing"
)

func TestLabels(t *testing.T) {
	for body, want := range map[string]string{
		`a -> b`:                                             "",
		`a [label="x\ly"]; b; c [label=""]`:                  "x,b,c",
		`a [label="{x|y} \"é\" \\"]`:                         `{x|y} "é" \`,
		`a [label="node \N"]`:                                "node a",
		`node [shape=record]; a [label="{<in> x\ \|y|z}"]`:   "x |y",
		`a [label=<<b>x</b> &lt; y<br/>z>]`:                  "x < y",
		`a [label=x]; b [label=x]; c [label=a]`:              "x (a),x (b),a (c)",
		`Node0x1 [shape=record,label="{%1:\l  ret void\l}"]`: "1",
		`Node0x1 [shape=record,label="{\"a b\":\l|  ret}"]`:  "a b",
	} {
		f, err := Parse("g", []byte("digraph {"+body+"}"), Options{})
		if err != nil {
			t.Errorf("%s: %v", body, err)
		} else if got := strings.Join(f.Graphs[0].Labels, ","); got != want {
			t.Errorf("%s: labels %q, want %q", body, got, want)
		}
	}
}

func TestAmbiguousLabelIsNoEntry(t *testing.T) {
	_, err := Parse("g", []byte("digraph { a [label=x]; b [label=x] }"), Options{Entry: "x"})
	if err == nil || !strings.Contains(err.Error(), `the label "x" is ambiguous`) {
		t.Errorf("got %v", err)
	}
}

func TestRustFunctionName(t *testing.T) {
	for signature, want := range map[string]string{
		"f() -> fn() -> u8":                  "f",
		"S::m::{closure#0}(_1: u8) -> ()":    "S::m::{closure#0}",
		"<fn() -> (u8, u8) as T>::f(_1: u8)": "<fn() -> (u8, u8) as T>::f",
	} {
		if got := rustFunctionName(signature); got != want {
			t.Errorf("%s: got %q, want %q", signature, got, want)
		}
	}
}
