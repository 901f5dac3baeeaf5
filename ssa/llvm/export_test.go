package llvm

// Reprint makes f go through the printer although it has not changed.
func Reprint(f *Func) error {
	f.changed = true
	return nil
}

// Skim indexes a module without parsing its functions.
func Skim(src []byte) error {
	_, err := Open("", src)
	return err
}
