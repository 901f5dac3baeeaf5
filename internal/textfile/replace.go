package textfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
)

// Replace gives path the contents that write produces. If write fails, or the
// disk is full, or the process is interrupted, the file stays as it was.
// An error of write's own is returned unchanged.
func Replace(path string, write func(io.Writer) error) error {
	err := replace(path, write)
	if c := cause(err); c != err {
		return fmt.Errorf("%s: cannot write: %w", path, c)
	}
	return err
}

func replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case err == nil && !old.Mode().IsRegular(): // a device or a pipe cannot be renamed over
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return writeAndClose(file, write)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	}

	path = followLinks(path)
	draft := filepath.Join(filepath.Dir(path), fmt.Sprintf(".idom-%016x.tmp", rand.Uint64()))
	defer removeOnSignal(draft)()
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(draft)
	if old != nil {
		// Some file systems have no modes to set, which is no reason to fail.
		_ = file.Chmod(old.Mode().Perm())
	}
	if err := writeAndClose(file, write); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

func writeAndClose(file *os.File, write func(io.Writer) error) error {
	defer file.Close()
	if err := write(file); err != nil {
		return err
	}
	return file.Close()
}

// followLinks returns the file that path stands for, which need not exist yet.
func followLinks(path string) string {
	for {
		target, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if !filepath.IsAbs(target) {
			dir, err := filepath.EvalSymlinks(filepath.Dir(path))
			if err != nil {
				return path
			}
			target = filepath.Join(dir, target)
		}
		path = target
	}
}

// removeOnSignal makes an interrupt remove the draft before the process ends.
func removeOnSignal(draft string) (stop func()) {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	go func() {
		if s, ok := <-signals; ok {
			os.Remove(draft)
			os.Exit(128 + int(s.(syscall.Signal))) // as shells report a signal
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

// Same reports whether two paths name one file that exists.
func Same(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
