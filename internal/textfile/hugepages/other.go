//go:build !linux

package hugepages

// Make returns size zero bytes.
func Make(size int) []byte { return make([]byte, size) }
