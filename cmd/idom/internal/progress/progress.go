// Package progress tells a person at a terminal that long work is going on.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// Work that ends within one interval shows nothing.
const interval = 300 * time.Millisecond

// Visible reports whether standard error is a terminal that can show progress.
func Visible() bool { return term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" }

// Show keeps status on the last line of standard error, if that is a terminal,
// until stop is called. status runs on another goroutine.
func Show(status func() string) (stop func()) {
	if !Visible() {
		return func() {}
	}
	ticker := time.NewTicker(interval)
	return show(os.Stderr, ticker.C, status)
}

func show(w io.Writer, ticks <-chan time.Time, status func() string) (stop func()) {
	const clearLine = "\r\x1b[K"
	done := make(chan struct{})
	var shown sync.WaitGroup
	shown.Go(func() {
		for tick := 0; ; tick++ {
			select {
			case <-ticks:
				fmt.Fprintf(w, "%s%c %s", clearLine, `|/-\`[tick%4], status())
			case <-done:
				if tick > 0 {
					io.WriteString(w, clearLine)
				}
				return
			}
		}
	})
	return func() {
		close(done)
		shown.Wait()
	}
}
