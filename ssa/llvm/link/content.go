package link

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"github.com/idom-go/idom/ssa/llvm"
)

// A digest stands for a text, and is the same on every run.
type digest [sha256.Size]byte

func digestOf(text string) digest { return sha256.Sum256([]byte(text)) }

func (d digest) number() uint64 { return binary.BigEndian.Uint64(d[:]) }

// contentOf sums up the initializer of a variable. A symbol in it counts by its digest in
// known, and by its name if it has none. The names of types do not count.
func contentOf(variable *llvm.Symbol, known map[*llvm.Symbol]digest) digest {
	sum := sha256.New()
	fmt.Fprintln(sum, sizeOf(variable))
	for c := range constantsIn(variable) {
		d, isKnown := known[c.Symbol()]
		switch {
		case isKnown:
			sum.Write(d[:])
		case c.Op().IsInstr():
			fmt.Fprintln(sum, c.Op())
		case !isOpened(c):
			fmt.Fprintln(sum, c.Type().Bits(), c)
		}
	}
	return digest(sum.Sum(nil))
}
