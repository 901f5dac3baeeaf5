package ssa

// BuilderByFrontiers returns a builder that treats every variable as long-lived.
func BuilderByFrontiers[Value any]() *Builder[Value] { return &Builder[Value]{alwaysByFrontiers: true} }

// ScanSteps returns the work of all scans for frontiers so far.
func (l *Live) ScanSteps() int { return l.frontiers.steps }

// Touched returns the number of blocks whose variables the last edge concerned.
func (l *Live) Touched() int { return len(l.update.touched) }
