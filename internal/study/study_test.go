package study

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/test/graphgen"
)

func TestStudy(t *testing.T) {
	g := graphgen.New(3, 100).Graph
	all, _ := Contestants("all")
	table, err := Study{Contestants: all, Seeds: 2}.Run("</text>&\x1b", g, slices.Collect(g.Edges()))
	if err != nil || len(table.Rows) != 8 || table.Rows[7].Seeds != 2 || table.Rows[7].Updates != table.Edges || len(table.Rows[7].Seconds) != 7 {
		t.Fatalf("%+v, %v", table, err)
	}

	var svg strings.Builder
	var plot struct {
		Texts []string `xml:"text"`
	}
	WritePlot(&svg, []Table{table})
	if err := xml.Unmarshal([]byte(svg.String()), &plot); err != nil || !slices.Contains(plot.Texts, table.Title()) {
		t.Errorf("the plot lacks its title: %v, %q", err, plot.Texts)
	}

	// This one is wrong at the first checkpoint only.
	flawed := Contestant{"flawed", func(t *trace.Trace) (float64, []uint32) {
		seconds, hashes := all[0].Run(t)
		hashes[0]++
		return seconds, hashes
	}}
	if _, err := (Study{Contestants: append(all, flawed)}).Run("g", g, slices.Collect(g.Edges())); err == nil || !strings.Contains(err.Error(), "slt and flawed disagree") {
		t.Errorf("got %v", err)
	}
}
