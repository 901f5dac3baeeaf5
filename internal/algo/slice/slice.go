// Package slice has the operations on stacks and side tables that package slices lacks.
package slice

import "slices"

// Pop removes the last element of a stack and returns it.
func Pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

// Zeroed returns n zero elements, in the space of old if they fit.
func Zeroed[T any](old []T, n int) []T { return append(old[:0], make([]T, n)...) }

// Resize returns list with the length n. Elements past its old length hold
// whatever was there, so the caller must write them before it reads them.
func Resize[T any](list []T, n int) []T { return slices.Grow(list, max(0, n-len(list)))[:n] }

// Extend pads list with zero elements until it has n.
func Extend[T any](list []T, n int) []T {
	if missing := n - len(list); missing > 0 {
		list = slices.Grow(list, missing)[:n]
		clear(list[n-missing:])
	}
	return list
}
