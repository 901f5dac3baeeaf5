package vector

import (
	"math"
	"slices"
)

const (
	maxLanes = 64
	maxParts = 4
	// overhead is the cost of counting and branching, in each iteration.
	overhead = 2
	// A small body is repeated until it costs about this much, so that the overhead counts for little.
	enoughWork = 28
)

// chooseWidth takes the lanes at which an iteration of the old loop costs least, if that is clearly less than it does now.
func (p *plan) chooseWidth() (why string) {
	widest, narrowest := 0, math.MaxInt
	for _, s := range p.steps {
		if !s.isFixed() {
			widest, narrowest = max(widest, s.bits), min(narrowest, s.bits)
		}
	}
	iterations := p.mostIterations()
	if iterations < 2 {
		return "it has too few iterations"
	}
	if n := p.hints.lanes; n > 1 && n&(n-1) == 0 && n <= p.safeLanes {
		p.lanes = n
	} else {
		// At most four registers hold one value, and at least half of one does.
		p.lanes = p.cheapestOf(max(2, p.unit.Bits()/2/widest), min(p.unit.Bits()/narrowest, 4*p.unit.Bits()/widest, p.safeLanes, iterations))
	}
	if p.lanes == 0 {
		return "vectors would not make it faster"
	}
	p.parts = min(p.hints.parts, 2*maxParts)
	if p.parts == 0 {
		for p.parts = maxParts; p.parts > 1 && !p.paysToRepeat(iterations); {
			p.parts /= 2
		}
	}
	return ""
}

// mostIterations returns how many the vector loop could take over, as far as that is known.
func (p *plan) mostIterations() int {
	backedges, isKnown := p.Backedges.Resized(64).Constant()
	switch {
	case !isKnown || backedges < 0 || backedges >= math.MaxInt32:
		return math.MaxInt32
	case p.keepsLast:
		return int(backedges)
	}
	return int(backedges) + 1
}

func (p *plan) cheapestOf(fewest, most int) (best int) {
	least := float64(p.scalarCost()) / 2 * 0.8
	if p.hints.isForced {
		least = math.Inf(1)
	}
	for lanes := 2; lanes <= most; lanes *= 2 {
		isWorthTrying := (lanes >= fewest || 2*lanes > most) && (p.hints.isForced || !p.stalls(lanes))
		// More lanes leave a longer remainder, so they must earn that.
		if cost := float64(p.vectorCost(lanes)+overhead/2) / float64(lanes); isWorthTrying && cost < least {
			best, least = lanes, cost*0.8
		}
	}
	return best
}

// stalls reports whether a load would straddle two recent stores. The processor then waits until both have reached its cache.
func (p *plan) stalls(lanes int) bool {
	const recent = 8
	return slices.ContainsFunc(p.accesses, func(a *access) bool {
		return a.forwardedAt%int64(lanes) != 0 && a.forwardedAt < recent*int64(lanes)
	})
}

func (p *plan) paysToRepeat(iterations int) bool {
	const registersToSpare = 8
	accumulators := 0
	for _, s := range p.steps {
		if s.kind == gathered {
			accumulators += p.registers(s.bits, p.lanes)
		}
	}
	return p.parts*p.vectorCost(p.lanes) <= enoughWork &&
		p.parts*accumulators <= registersToSpare && p.parts*p.lanes <= iterations
}

// fewestIterations returns how many it takes to pay for the way into the vector loop and out of it.
func (p *plan) fewestIterations() int {
	if p.hints.isForced {
		return p.lanes
	}
	once := 4 + 4*len(p.checks) + 6*len(p.reductions)
	for _, s := range p.steps {
		if s.kind == counter || s.isFixed() && !s.from.Op().IsConst() {
			once += 2
		}
	}
	saved := max(1, p.scalarCost()*p.lanes/2-p.vectorCost(p.lanes)-overhead) // by each vector
	return p.lanes * ((once + saved - 1) / saved)
}
