// Package cache keeps data on the disk by key, for any number of processes at once.
//
// Nothing here can fail: an entry that is absent, damaged or cannot be written is a miss. So the folder
// may be deleted at any time.
package cache

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A Key stands for all that an entry was made from.
type Key [sha256.Size]byte

// KeyOf tells apart lists that differ only in where their items end.
func KeyOf(items ...string) Key {
	h := sha256.New()
	for _, item := range items {
		fmt.Fprint(h, len(item), ":", item)
	}
	return Key(h.Sum(nil))
}

// A Cache holds about Limit bytes at most, and drops what has not been used for longest. One without a Dir holds nothing.
type Cache struct {
	Dir   string
	Limit int64
}

// Each shard keeps to its share of the limit, so that a write reads only a small folder.
const shards = 16

// pathOf returns "" unless the entry's shard is there, and closed to other users.
func (c Cache) pathOf(key Key) string {
	shard := filepath.Join(c.Dir, fmt.Sprintf("parts-%x", key[0]%shards))
	if c.Dir == "" || os.MkdirAll(shard, 0o700) != nil {
		return ""
	}
	if info, err := os.Lstat(shard); err != nil || !info.IsDir() || runtime.GOOS != "windows" && info.Mode().Perm()&0o077 != 0 {
		return ""
	}
	return filepath.Join(shard, fmt.Sprintf("%x", key[:]))
}

// seal ends an entry, and shows that it is whole and in its right place.
func seal(key Key, data []byte) []byte {
	sum := KeyOf(string(key[:]), string(data))
	return sum[:]
}

// Get returns what was put under a key, if that is still there.
func (c Cache) Get(key Key) (data []byte, ok bool) {
	path := c.pathOf(key)
	entry, err := os.ReadFile(path)
	n := len(entry) - len(key)
	if err != nil || n < 0 || !bytes.Equal(entry[n:], seal(key, entry[:n])) {
		return nil, false
	}
	os.Chtimes(path, time.Time{}, time.Now())
	return entry[:n], true
}

const draftPrefix = "draft-"

// Put keeps data if it can.
func (c Cache) Put(key Key, data []byte) {
	path := c.pathOf(key)
	if path == "" {
		return
	}
	draft, err := os.CreateTemp(filepath.Dir(path), draftPrefix)
	if err != nil {
		return
	}
	_, err = draft.Write(slices.Concat(data, seal(key, data)))
	if draft.Close() != nil || err != nil || os.Rename(draft.Name(), path) != nil {
		os.Remove(draft.Name())
	}
	c.trim(filepath.Dir(path))
}

// trim also removes the drafts of processes that were killed.
func (c Cache) trim(shard string) {
	entries, _ := os.ReadDir(shard)
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	room := c.Limit / shards
	for _, file := range files {
		isAbandoned := strings.HasPrefix(file.Name(), draftPrefix) && time.Since(file.ModTime()) > time.Minute
		if room -= file.Size(); room < 0 || isAbandoned {
			os.Remove(filepath.Join(shard, file.Name()))
		}
	}
}
