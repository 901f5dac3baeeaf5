// Package collatz is the example of idom why, whose help and README name line 9.
package collatz

// Steps returns how many steps take n to 1.
func Steps(n int) (steps int) {
	for ; n > 1; steps++ {
		next := n / 2
		if n%2 == 1 {
			next = 3*n + 1
		}
		n = next
	}
	return steps
}
