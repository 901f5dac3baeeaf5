package calls

func mark() {}

func straight() { // want "1 of 1 calls always run"
	mark()
}

type T struct{}

func (T) method(c bool) { // want "1 of 2 calls always run"
	if c {
		mark()
	}
	mark()
}

var hook = func(c bool) { // want "0 of 1 calls always run"
	for c {
		mark()
	}
}

func generic[E any](xs []E) { // want "1 of 1 calls always run"
	mark()
}
