package libc

// A generator gives the numbers that glibc's rand does, so that a program prints what it would natively.
// Each is the sum of those 3 and 31 before it, without its lowest bit.
type generator struct {
	past [31]uint32
	at   int
}

func newGenerator(seed uint32) *generator {
	const multiplier, modulus, warmUp = 16807, 1<<31 - 1, 310
	g := &generator{at: 3}
	x := int64(int32(max(seed, 1)))
	for i := range g.past {
		g.past[i], x = uint32(x), (x*multiplier%modulus+modulus)%modulus
	}
	for range warmUp {
		g.next()
	}
	return g
}

func (g *generator) next() uint32 {
	n := len(g.past)
	g.past[g.at] += g.past[(g.at+n-3)%n]
	x := g.past[g.at]
	g.at = (g.at + 1) % n
	return x >> 1
}
