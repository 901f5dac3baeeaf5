// Package misuse holds what a graph and its analyses panic with in common.
package misuse

import "fmt"

// MissingBlock is the error for a block that is not in the graph. It formats
// lazily, which keeps the checks that raise it small enough to inline.
type MissingBlock int32

func (b MissingBlock) Error() string {
	return fmt.Sprintf("cfg: block %d is not in the graph: it was removed or never added", int32(b))
}
