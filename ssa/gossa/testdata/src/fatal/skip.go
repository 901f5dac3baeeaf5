package fatal

import "testing"

// Skip calls through an interface, so buildssa takes it to return.
func Skip(t testing.TB) { t.Skip() }
