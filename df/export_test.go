package df

// Steps returns the allowances that searches for reasons have been given so far.
func (t *Tracked) Steps() int { return t.steps }
