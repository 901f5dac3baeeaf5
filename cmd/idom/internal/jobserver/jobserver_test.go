package jobserver

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
)

func TestTasksKeepToTheTokens(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux opens a descriptor anew")
	}
	for tokens := range 3 {
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		w.WriteString(strings.Repeat("+", tokens))
		s := Open(fmt.Sprintf(" -j9 --jobserver-auth=%d,%d", r.Fd(), w.Fd()))
		if s.workers = 8; s.pipe == nil {
			t.Fatal("the pipe is not found")
		}
		var mu sync.Mutex
		running, most, done := 0, 0, 0
		s.Each(40, func(int) {
			mu.Lock()
			running, most = running+1, max(most, running+1)
			mu.Unlock()
			time.Sleep(time.Millisecond)
			mu.Lock()
			running, done = running-1, done+1
			mu.Unlock()
		})
		s.pipe.Close()
		w.Close()
		if left, _ := io.ReadAll(r); len(left) != tokens || most > tokens+1 || done != 40 {
			t.Errorf("with %d tokens: %d are left, %d tasks ran at once and %d in all", tokens, len(left), most, done)
		}
		r.Close()
	}
	if s := Open("--jobserver-auth=900,901"); s.workers != 1 {
		t.Errorf("a closed pipe allows %d workers", s.workers)
	}
}
