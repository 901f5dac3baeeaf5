package main

import (
	"strings"
	"testing"
)

func TestSamplesRunWithGoAlone(t *testing.T) {
	for _, path := range samples(t) {
		m, err := load(path)
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		status, err := execute(m, &got, &got)
		if want := read(t, strings.TrimSuffix(path, "tiny")+"out"); status != 0 || err != nil || got.String() != want {
			t.Errorf("%s gives %d, %v, and prints\n%swant\n%s", path, status, err, &got, want)
		}
	}
}

func TestFailureIsReportedWithGoAlone(t *testing.T) {
	m, err := compile("p.tiny", "func main() {\nvar a [3]int; a[3] = 1;\n}")
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	if status, err := execute(m, nil, &got); status != 1 || err != nil || got.String() != "p.tiny:2:16: index out of range\n" {
		t.Errorf("it gives %d, %v, and prints %q", status, err, &got)
	}
}
