package vm

import (
	"encoding/binary"
	"slices"
)

var (
	le = binary.LittleEndian
	be = binary.BigEndian
)

// bytes are bits that each may be undefined or poison. A bit is defined where its shadow is clear.
// Where that is set, a clear bit is undefined and a set one is poison.
type bytes struct{ data, shadow []byte }

func newBytes(n uint64) bytes {
	both := make([]byte, 2*n)
	return bytes{both[:n:n], both[n:]}
}

func (b bytes) slice(offset, n uint64) bytes {
	return bytes{b.data[offset : offset+n], b.shadow[offset : offset+n]}
}

func (b bytes) copyFrom(other bytes) {
	copy(b.data, other.data)
	copy(b.shadow, other.shadow)
}

func (b bytes) undefine() { b.fill(0, 0xff) }

func (b bytes) fill(data, shadow byte) {
	repeat(b.data, data)
	repeat(b.shadow, shadow)
}

func repeat(all []byte, x byte) {
	if x == 0 {
		clear(all)
		return
	}
	n := min(len(all), 16)
	for i := range n {
		all[i] = x
	}
	for ; n < len(all); n *= 2 {
		copy(all[n:], all[:n])
	}
}

func (b bytes) reverse() {
	slices.Reverse(b.data)
	slices.Reverse(b.shadow)
}

// firstFlaw returns the offset of the first byte that is not defined, or -1.
func (b bytes) firstFlaw() int {
	return slices.IndexFunc(b.shadow, func(s byte) bool { return s != 0 })
}

// firstPoison returns the offset of the first byte that has poison, or -1.
func (b bytes) firstPoison() int {
	for i, s := range b.shadow {
		if s&b.data[i] != 0 {
			return i
		}
	}
	return -1
}

// bitsAt reads up to 64 bits of a little-endian number.
func bitsAt(number []byte, start, n int) (x uint64) {
	for got := 0; got < n; {
		at := start + got
		x |= uint64(number[at/8]>>(at%8)) << got
		got += 8 - at%8
	}
	return x & maskOf(n)
}

// addBits sets up to 64 bits that were clear.
func addBits(number []byte, start, n int, x uint64) {
	x &= maskOf(n)
	for put := 0; put < n; {
		at := start + put
		number[at/8] |= byte(x>>put) << (at % 8)
		put += 8 - at%8
	}
}

// laneStart returns the lowest bit of a lane in the integer that its vector would be cast to.
func (m *Machine) laneStart(lane, lanes, width int) int {
	if m.bigEndian {
		lane = lanes - 1 - lane
	}
	return lane * width
}

// pack writes lanes of some width as one little-endian number, over bytes that are zero.
func (m *Machine) pack(b bytes, cells []Cell, width int) {
	each := cellsFor(width)
	for i, c := range cells {
		data, shadow := c.Bits, c.Undef()
		if c.IsPoison() {
			data, shadow = maskOf(64), maskOf(64)
		}
		low := 64 * (i % each)
		start, n := m.laneStart(i/each, len(cells)/each, width)+low, min(width-low, 64)
		addBits(b.data, start, n, data)
		addBits(b.shadow, start, n, shadow)
	}
}

// unpack is the reverse of pack. One bit of poison spoils its lane. why gives the origins of any flaws.
func (m *Machine) unpack(cells []Cell, b bytes, width int, why func(isPoison bool) flaw) {
	each := cellsFor(width)
	for lane := range len(cells) / each {
		digits := cells[lane*each:][:each]
		for i := range digits {
			start, n := m.laneStart(lane, len(cells)/each, width)+64*i, min(width-64*i, 64)
			data, shadow := bitsAt(b.data, start, n), bitsAt(b.shadow, start, n)
			if data&shadow != 0 {
				fill(digits, Cell{flaw: why(true) &^ 1})
				break
			}
			if digits[i] = Int(data); shadow != 0 {
				digits[i] = blurred(data, shadow, why(false))
			}
		}
	}
}
