package arith

import "math/big"

// These say which bits of a result depend on undefined bits. They may name too many, and never too few.
// C needs them for bit-fields, which are written by reading, masking and storing the bytes around them.

// most returns n with every undefined bit set. Bits has them all clear.
func (n Number) most() *big.Int { return new(big.Int).Or(n.Bits, n.Undef) }

func blurXor(_ *Op, x, y, _ Number) *big.Int { return new(big.Int).Or(x.Undef, y.Undef) }

func blurAnd(_ *Op, x, y, _ Number) *big.Int {
	undef := blurXor(nil, x, y, Number{})
	return undef.And(undef, x.most()).And(undef, y.most())
}

func blurOr(_ *Op, x, y, _ Number) *big.Int {
	undef := blurXor(nil, x, y, Number{})
	return undef.AndNot(undef, x.Bits).AndNot(undef, y.Bits)
}

// A carry is in doubt where the least and the greatest sum disagree on it.
func blurSum(_ *Op, x, y, _ Number) *big.Int {
	return blurBetween(x, y, new(big.Int).Add(x.Bits, y.Bits), new(big.Int).Add(x.most(), y.most()))
}

func blurDifference(_ *Op, x, y, _ Number) *big.Int {
	return blurBetween(x, y, new(big.Int).Sub(x.Bits, y.most()), new(big.Int).Sub(x.most(), y.Bits))
}

func blurBetween(x, y Number, least, most *big.Int) *big.Int {
	return least.Xor(least, most).Or(least, x.Undef).Or(least, y.Undef)
}

// An undefined bit of one factor reaches up from the lowest possible one of the other, as far as the greatest product.
func blurProduct(o *Op, x, y, _ Number) *big.Int {
	lowest := uint(o.From)
	for _, pair := range [2][2]*big.Int{{x.Undef, y.most()}, {y.Undef, x.most()}} {
		if pair[0].Sign() != 0 && pair[1].Sign() != 0 {
			lowest = min(lowest, pair[0].TrailingZeroBits()+pair[1].TrailingZeroBits())
		}
	}
	undef := ones(new(big.Int).Mul(x.most(), y.most()).BitLen())
	return undef.AndNot(undef, ones(int(lowest)))
}

// blurAlike is for an operation that only moves the bits of one operand about.
func blurAlike(o *Op, x, _, _ Number) *big.Int {
	undef, _ := o.exact(o, x.Undef, nil, nil)
	return undef
}

func blurShift(o *Op, x, by, _ Number) *big.Int {
	if !by.isDefined() {
		return ones(o.To)
	}
	undef, _ := o.exact(o, x.Undef, by.Bits, nil)
	return undef
}

func blurFunnel(o *Op, x, y, by Number) *big.Int {
	if !by.isDefined() {
		return ones(o.To)
	}
	undef, _ := o.exact(o, x.Undef, y.Undef, by.Bits)
	return undef
}

func possibleOutcomes(o *Op, isSigned bool, x, y Number) (possible outcome) {
	differing := new(big.Int).Xor(x.Bits, y.Bits)
	if differing.AndNot(differing, blurXor(nil, x, y, Number{})).Sign() == 0 {
		possible |= equal
	}
	leastX, mostX := x.bounds(o.From, isSigned)
	leastY, mostY := y.bounds(o.From, isSigned)
	if leastX.Cmp(mostY) < 0 {
		possible |= less
	}
	if mostX.Cmp(leastY) > 0 {
		possible |= greater
	}
	return possible
}

func (n Number) bounds(width int, isSigned bool) (least, most *big.Int) {
	least, most = n.Bits, n.most()
	if !isSigned {
		return least, most
	}
	if n.Undef.Bit(width-1) != 0 {
		least = new(big.Int).SetBit(least, width-1, 1)
		most.SetBit(most, width-1, 0)
	}
	return signed(least, width), signed(most, width)
}
