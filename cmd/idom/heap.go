package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/idom-go/idom/cmd/idom/internal/bitcode"
	"github.com/idom-go/idom/internal/textfile/hugepages"
)

const mib = 1 << 20

// Below this size a module is done before any tuning would pay.
const smallModule = 1 * mib

// heapFor returns what the heap usually grows to for a module of so many bytes, and how much of
// that is needed at once. Passes over the whole module hold every body; the others, one for each worker.
func heapFor(size int, whole bool) (room, soonNeeded int) {
	size = min(size, 32*mib) // or the products would overflow in 32 bits
	if whole {
		// What is needed at once is fetched ahead, and so must not be more than any module needs.
		// One that is mostly debug info needs least, a little over four bytes for each of its own.
		const roomPerByte, soonPerByte = 48, 4
		return min(roomPerByte*size+32*mib, 512*mib), soonPerByte*size + 4*mib
	}
	const roomPerByte = 16
	return min(roomPerByte*size, 256*mib), min(size, 8*mib)
}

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
	room, soonNeeded := heapFor(len(src), whole)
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
