package hugepages

import (
	"syscall"
	"unsafe"
)

// Prefault has the kernel supply the pages of memory in the background, so that an
// idle processor clears them and not the one that first needs them. It keeps no
// hold on memory, and changes none of its contents.
func Prefault(memory []byte) (start func()) {
	const populateWrite = 23 // MADV_POPULATE_WRITE, of Linux 5.14
	address, size := uintptr(unsafe.Pointer(unsafe.SliceData(memory))), uintptr(len(memory))
	return func() {
		go func() {
			for done := uintptr(0); done+hugePage <= size; done += hugePage { // in steps, since each holds a lock of the kernel's
				if _, _, failed := syscall.Syscall(syscall.SYS_MADVISE, address+done, hugePage, populateWrite); failed != 0 {
					return
				}
			}
		}()
	}
}
