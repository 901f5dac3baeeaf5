package textfile

import (
	"os"
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// preferHugePages asks the kernel to back fresh memory with huge pages. Taking a
// fault for every 4 KB costs several times as much as reading a cached file.
func preferHugePages(memory []byte) {
	if len(memory) >= hugePage {
		skip := int(-uintptr(unsafe.Pointer(&memory[0]))) & (os.Getpagesize() - 1)
		_ = syscall.Madvise(memory[skip:], syscall.MADV_HUGEPAGE) // only a hint
	}
}
