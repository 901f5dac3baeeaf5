// Package textfile reads text as people save it, and writes files whole or not at all.
package textfile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/idom-go/idom/internal/textfile/hugepages"
)

// MaxSize is the most text that is read, after decompression.
const MaxSize = 1 << 30

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", MaxSize>>20)

// Name returns how messages refer to path.
func Name(path string) string {
	if path == "-" {
		return "<stdin>"
	}
	return path
}

// Read returns the decoded contents of a file, or of standard input for "-".
// Its errors start with the file's name.
func Read(path string) ([]byte, error) {
	data, err := readRaw(path)
	if err == nil {
		data, err = Decode(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", Name(path), cause(err))
	}
	return data, nil
}

// cause strips the operation and path from an error of package os.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}

func readRaw(path string) ([]byte, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		file, err = os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
	}
	var size int64
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	if path != "-" && largeFile <= size && size <= MaxSize {
		if data, whole := readHalves(file, int(size)); whole {
			return data, nil
		}
	}
	return readAll(file, size)
}

// largeFile is the size from which a file is read in two halves at once.
const largeFile = 2 << 20

// readHalves reads a file on two cores, since nothing else can start before it is
// in memory. It reports false if the file fails, or is not of the given size after all.
func readHalves(file *os.File, size int) (data []byte, whole bool) {
	data = hugepages.Make(size + 1) // the extra byte shows whether the file has grown
	first := make(chan int)
	go func() {
		n, _ := file.ReadAt(data[:size/2], 0)
		first <- n
	}()
	n, err := file.ReadAt(data[size/2:], int64(size/2))
	n += <-first
	return data[:size], n == size && err == io.EOF
}

// readAll reads r, which is expected to hold size bytes. When it holds more,
// the rest goes in pieces, so that an endless stream is refused without ever
// copying what came before.
func readAll(r io.Reader, size int64) ([]byte, error) {
	if size > MaxSize {
		return nil, errTooLarge
	}
	var pieces [][]byte
	for total, next := 0, int(size)+512; total <= MaxSize; next = min(max(total, 1<<16), 1<<26) {
		piece, n := hugepages.Make(next), 0
		for n < len(piece) {
			read, err := r.Read(piece[n:])
			n += read
			switch {
			case err == io.EOF && total+n > MaxSize:
				return nil, errTooLarge
			case err == io.EOF && pieces == nil:
				return piece[:n], nil
			case err == io.EOF:
				return bytes.Join(append(pieces, piece[:n]), nil), nil
			case err != nil:
				return nil, err
			}
		}
		pieces = append(pieces, piece)
		total += n
	}
	return nil, errTooLarge
}

// Decode undoes gzip, turns UTF-16 into UTF-8 and drops a byte-order mark.
// Anything else is returned as it is.
func Decode(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		r, err := gzip.NewReader(bytes.NewReader(data))
		if err == nil {
			data, err = readAll(r, int64(len(data)))
		}
		if err != nil {
			return nil, fmt.Errorf("cannot decompress: %w", err)
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return nil, errors.New("the file is UTF-32; save it as UTF-8")
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return fromUTF16(data[2:], binary.LittleEndian)
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return fromUTF16(data[2:], binary.BigEndian)

	// No text starts with two characters that are each half NUL, unless it is UTF-16.
	case len(data) >= 4 && data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return fromUTF16(data, binary.LittleEndian)
	case len(data) >= 4 && data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return fromUTF16(data, binary.BigEndian)
	}
	return bytes.TrimPrefix(data, []byte("\xef\xbb\xbf")), nil
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	if len(data)%2 != 0 {
		return nil, errors.New("the UTF-16 text ends in the middle of a character")
	}
	text := make([]byte, 0, len(data)/2)
	for ; len(data) > 0; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			var low rune
			if len(data) >= 4 {
				data = data[2:]
				low = rune(order.Uint16(data))
			}
			r = utf16.DecodeRune(r, low)
			if r == utf8.RuneError {
				return nil, fmt.Errorf("line %d is not valid UTF-16", 1+bytes.Count(text, []byte("\n")))
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text, nil
}
