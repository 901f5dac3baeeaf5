// Package scalar has the passes that replace values by simpler ones.
package scalar
