package main

func goSuite(w *workspace) {
	output("go", "build", "-o", w.path("loadssa"), "./bench/loadssa")
	// The standard library has an irreducible loop, so the check exits with 1.
	check := []string{"sh", "-c", `"$0" reducible std; [ $? = 1 ]`, w.idom}
	load := []string{w.path("loadssa"), "std"}
	seconds := bestTimes(5, check, load)
	header("Command", "Seconds", "MiB")
	row("`idom reducible std`", figure(seconds[0]), figure(w.peakMiB(check)))
	row("Loading `std` and building its SSA", figure(seconds[1]), figure(w.peakMiB(load)))
}
