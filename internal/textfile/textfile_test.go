package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
)

func TestDecode(t *testing.T) {
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	w.Write([]byte("\xef\xbb\xbfab😀"))
	w.Close()
	for _, input := range []string{
		"ab😀", "\xef\xbb\xbfab😀", zipped.String(),
		"\xff\xfea\x00b\x00\x3d\xd8\x00\xde", "a\x00b\x00\x3d\xd8\x00\xde",
		"\xfe\xff\x00a\x00b\xd8\x3d\xde\x00", "\x00a\x00b\xd8\x3d\xde\x00",
	} {
		if got, err := Decode([]byte(input)); string(got) != "ab😀" || err != nil {
			t.Errorf("Decode(%q) = %q, %v", input, got, err)
		}
	}
	for input, want := range map[string]string{
		"\xff\xfea":              "middle of a character",
		"\xff\xfe\n\x00\x3d\xd8": "line 2 is not valid UTF-16",
		"\xff\xfe\x00\x00":       "UTF-32",
		zipped.String()[:20]:     "cannot decompress",
	} {
		if _, err := Decode([]byte(input)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Decode(%q) gave %v, want %q", input, err, want)
		}
	}
}

func TestReadAll(t *testing.T) {
	want := bytes.Repeat([]byte("0123456"), 50_000)
	if got, err := readAll(iotest.HalfReader(bytes.NewReader(want)), 0); err != nil || !bytes.Equal(got, want) {
		t.Errorf("read %d bytes, %v", len(got), err)
	}
	if _, err := readAll(nil, MaxSize+1); err != errTooLarge {
		t.Errorf("an oversized file gave %v", err)
	}
}

func TestReadLargeFile(t *testing.T) {
	want, path := bytes.Repeat([]byte("0123456"), largeFile/7+2), filepath.Join(t.TempDir(), "large")
	os.WriteFile(path, want, 0o600)
	if got, err := Read(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("read %d bytes, %v", len(got), err)
	}
	file, _ := os.Open(path)
	defer file.Close()
	for _, size := range []int{len(want) - 1, len(want) + 1} {
		if _, whole := readHalves(file, size); whole {
			t.Errorf("a file of %d bytes passed for one of %d", len(want), size)
		}
	}
}

func TestReplace(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "out"), filepath.Join(dir, "link")
	os.WriteFile(path, []byte("old"), 0o600)
	if err := os.Symlink("out", link); err != nil {
		t.Skip("no symbolic links here")
	}
	for _, c := range []struct {
		failure error
		want    string
	}{{errors.New("half-way"), "old"}, {nil, "new"}} {
		err := Replace(link, func(w io.Writer) error { io.WriteString(w, "new"); return c.failure })
		got, _ := os.ReadFile(path)
		info, _ := os.Stat(path)
		files, _ := os.ReadDir(dir)
		if err != c.failure || string(got) != c.want || len(files) != 2 || info.Mode().Perm() != 0o600 {
			t.Errorf("error %v, contents %q, mode %v, files %v", err, got, info.Mode(), files)
		}
	}
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("é\x1b[2J\xff\u202e\n\\"), `é\x1b[2J\xff\u202e\n\`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
