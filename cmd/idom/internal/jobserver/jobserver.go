// Package jobserver runs tasks side by side, as far as make allows.
//
// Under make -j, a process may run one task. For each more it must take a byte from make's pipe, and put it back.
package jobserver

import (
	"errors"
	"os"
	"regexp"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A Server hands out the right to run tasks.
type Server struct {
	workers int
	pipe    *os.File // or nil, if there is nobody to ask
}

var authority = regexp.MustCompile(`--jobserver-(?:auth|fds)=(?:fifo:(\S+)|(\d+),\d+|\S+)`)

// Open finds make's pipe by the value of MAKEFLAGS. Call it before opening any pipe: make
// may have closed the descriptor that it names, and then there is one task at a time.
func Open(makeFlags string) Server {
	all := authority.FindAllStringSubmatch(makeFlags, -1)
	if all == nil {
		return Server{workers: runtime.GOMAXPROCS(0)}
	}
	path, descriptor := all[len(all)-1][1], all[len(all)-1][2]
	if descriptor != "" {
		path = "/proc/self/fd/" + descriptor // opened anew, a read can have a deadline without make's being affected
	}
	if info, err := os.Stat(path); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		if pipe, err := os.OpenFile(path, os.O_RDWR, 0); err == nil {
			return Server{runtime.GOMAXPROCS(0), pipe}
		}
	}
	return Server{workers: 1}
}

// Each calls task with each number below n, and waits for them all.
func (s Server) Each(n int, task func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
			task(int(i))
		}
	}
	var others sync.WaitGroup
	for range min(s.workers, n) - 1 {
		others.Go(func() {
			if s.pipe == nil {
				work()
			} else if token := s.take(func() bool { return next.Load() < int64(n) }); token != nil {
				defer s.pipe.Write(token)
				work()
			}
		})
	}
	work()
	others.Wait()
}

// take waits for a token, for as long as one is of use.
func (s Server) take(isWanted func() bool) (token []byte) {
	const patience = 10 * time.Millisecond
	token = make([]byte, 1)
	for isWanted() && s.pipe.SetReadDeadline(time.Now().Add(patience)) == nil {
		if n, err := s.pipe.Read(token); n == 1 {
			return token
		} else if !errors.Is(err, os.ErrDeadlineExceeded) {
			break
		}
	}
	return nil
}
