package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/idom-go/idom/cmd/idom/internal/bitcode"
	"github.com/idom-go/idom/internal/textfile/hugepages"
)

// Below this size a module is done before any tuning would pay.
const smallModule = 1 << 20

// readTuned reads a module and, unless the user has tuned the collector,
// prepares the heap for transforming it.
//
// A run allocates little but its input and memory that workers reuse, which a
// collection cannot shrink. So the first is put off until the heap has outgrown
// what a module of that size usually needs, and that much gets huge pages.
func readTuned(path string, whole bool) ([]byte, error) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return bitcode.Read(path)
	}
	usual := debug.SetGCPercent(-1)
	src, err := bitcode.Read(path)
	if len(src) < smallModule && !whole || err != nil {
		debug.SetGCPercent(4 * usual)
		return src, err
	}
	size := min(len(src), 32<<20) // or the products would overflow in 32 bits
	room, soonNeeded := min(16*size, 256<<20), min(size, 8<<20)
	if whole {
		room, soonNeeded = min(48*size+32<<20, 512<<20), 7*size+4<<20
	}
	prefault := func() {}
	if runtime.GOOS == "linux" {
		// The slice is dropped at once. Its huge pages stay in the heap for the workers.
		memory := hugepages.Make(room)
		if runtime.GOMAXPROCS(0) > 1 {
			prefault = hugepages.Prefault(memory[:min(room, soonNeeded)])
		}
	}
	runtime.GC() // Go reuses freed memory before it maps more
	prefault()
	debug.SetGCPercent(room / (max(len(src), smallModule) / 100))
	// The cleanup of an unreachable object runs after the next collection.
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	return src, nil
}
