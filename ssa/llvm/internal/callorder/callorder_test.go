package callorder

import (
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
)

func TestCalleesFirst(t *testing.T) {
	type edges = [][]cfg.Block
	for _, c := range []struct {
		name            string
		mentions, calls edges
		large, forced   cfg.Block
		want            []cfg.Block
	}{
		{"a chain", edges{{1}, {2}, nil}, edges{{1}, {2}, nil}, cfg.None, cfg.None, []cfg.Block{2, 1, 0}},
		{"a mention", edges{{1}, nil}, edges{nil, nil}, cfg.None, cfg.None, []cfg.Block{1, 0}},
		{"a large callee goes last", edges{{1}, {0}}, edges{{1}, {0}}, 0, cfg.None, []cfg.Block{1, 0}},
		{"a forced callee goes first", edges{{1}, {0}}, edges{{1}, {0}}, cfg.None, 1, []cfg.Block{1, 0}},
		{"even if it is large", edges{{1}, {0}}, edges{{1}, {0}}, 1, 1, []cfg.Block{1, 0}},
	} {
		g := Graph{Mentions: c.mentions, Calls: c.calls, IsForced: func(b cfg.Block) bool { return b == c.forced }}
		g.Lines = func(b cfg.Block) int {
			if b == c.large {
				return 2 * smallCallee
			}
			return 1
		}
		if got := g.CalleesFirst([]cfg.Block{0, 1}); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
