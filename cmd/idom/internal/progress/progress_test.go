package progress

import (
	"strings"
	"testing"
	"time"
)

func TestLineIsRewrittenAndCleared(t *testing.T) {
	for count, want := range []string{"", "\r\x1b[K| busy\r\x1b[K", "\r\x1b[K| busy\r\x1b[K/ busy\r\x1b[K"} {
		var out strings.Builder
		ticks := make(chan time.Time)
		stop := show(&out, ticks, func() string { return "busy" })
		for range count {
			ticks <- time.Time{}
		}
		stop()
		if out.String() != want {
			t.Errorf("after %d ticks: %q, want %q", count, &out, want)
		}
	}
}
