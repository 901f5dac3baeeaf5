package tangle

import "os"

func jumpIn(n int) {
	if n%2 == 0 {
		goto middle // want `goto middle makes an irreducible loop: it can be entered at top and at middle`
	}
top:
	n--
middle:
	if n--; n > 0 {
		goto top
	}
}

// Both ways in come from below, so there is no jump over the top to blame.
func fromBelow(n int) {
	goto choose
first:
	n--
second: // want `irreducible loop: it can be entered at first and at second`
	if n > 0 {
		goto first
	}
	return
choose:
	if n > 9 {
		goto first
	}
	goto second
}

var closure = func(n int) {
	if n > 0 {
		goto b // want `goto b makes an irreducible loop`
	}
a:
	for range n {
	}
b:
	goto a
}

// A jump to the test at the bottom is the only way in.
func rotated(n int) {
	goto test
body:
	n--
test:
	if n > 0 {
		goto body
	}
}

// The second way in comes after a call that never returns.
func exits(n int) {
	if n > 0 {
		os.Exit(1)
		goto middle
	}
top:
	n--
middle:
	goto top
}

// Blank labels are places of their own, at any depth.
func blanks(n int, c chan int, x any) {
	if n > 0 {
		goto skip
	}
_:
	n++
skip:
	if n > 1 {
	_:
		n++
	} else {
	_:
		n--
	}
	for n > 2 {
	_:
		n--
	}
	for range n {
	_:
		n--
	}
	switch n {
	case 1:
	_:
		n++
	}
	switch x.(type) {
	case int:
	_:
		n++
	}
	select {
	case <-c:
	_:
		n++
	}
}

// They neither hide a loop nor bring back what follows os.Exit.
func blanksAndLoops(n int) {
	if n > 0 {
		goto b // want `goto b makes an irreducible loop: it can be entered at a and at b$`
	}
a:
_:
	n++
b:
	if n > 1 {
		goto a
	}
	if n > 2 {
		os.Exit(1)
		goto d
	}
c:
_:
	n++
d:
	goto c
}
