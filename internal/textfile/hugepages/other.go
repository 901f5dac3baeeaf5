//go:build !linux

package hugepages

// Make returns size zero bytes.
func Make(size int) []byte { return make([]byte, size) }

// Prefault does nothing here.
func Prefault([]byte) (start func()) { return func() {} }
