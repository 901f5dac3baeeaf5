// Package loops has the passes that work on natural loops.
package loops
