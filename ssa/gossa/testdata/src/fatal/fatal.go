// Package fatal has wrappers of functions that never return.
package fatal

func Fail[T any](v T) { panic(v) }

func Recovers() {
	defer func() { recover() }()
	panic(0)
}

func Named() {}
