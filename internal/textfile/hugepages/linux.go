//go:build linux

package hugepages

import "syscall"

const hugePage = 2 << 20

// Make returns size zero bytes, and asks the kernel to back them with huge pages.
// Pages that are never touched cost nothing.
func Make(size int) []byte {
	memory := make([]byte, size)
	if size >= hugePage {
		_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // only a hint
	}
	return memory
}
