// Package calls has the passes that look beyond one function.
package calls
