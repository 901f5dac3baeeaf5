package cache

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

func TestDamagedEntriesAreMisses(t *testing.T) {
	c, key, other := Cache{t.TempDir(), 1 << 20}, KeyOf("a", "bc"), KeyOf("ab", "c")
	c.Put(key, []byte("object"))
	c.Put(other, []byte("other"))
	if data, ok := c.Get(key); !ok || string(data) != "object" {
		t.Fatalf("Get = %q, %v", data, ok)
	}
	entry, _ := os.ReadFile(c.pathOf(key))
	misplaced, _ := os.ReadFile(c.pathOf(other))
	for _, damaged := range [][]byte{nil, entry[:len(entry)-1], bytes.Replace(entry, []byte("obj"), []byte("abj"), 1), misplaced} {
		if err := os.WriteFile(c.pathOf(key), damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		if data, ok := c.Get(key); ok {
			t.Errorf("%q gives %q", damaged, data)
		}
	}
}

func TestSizeIsBoundedAndDraftsGo(t *testing.T) {
	c := Cache{t.TempDir(), 32_000}
	draft := filepath.Join(filepath.Dir(c.pathOf(KeyOf("0"))), draftPrefix+"killed")
	os.WriteFile(draft, nil, 0o600)
	os.Chtimes(draft, time.Time{}, time.Now().Add(-2*time.Minute))
	if c.Put(KeyOf("0"), nil); os.Remove(draft) == nil {
		t.Error("an old draft stays")
	}
	for i := range 300 {
		c.Put(KeyOf(fmt.Sprint(i)), make([]byte, 500))
	}
	if files, _ := filepath.Glob(filepath.Join(c.Dir, "*", "*")); len(files) < shards || int64(len(files))*500 > c.Limit {
		t.Errorf("%d files are left", len(files))
	}
}

func TestAFolderThatOthersCanReachIsNotUsed(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such modes")
	}
	c, key := Cache{t.TempDir(), 1 << 20}, KeyOf()
	c.Put(key, []byte("object"))
	os.Chmod(filepath.Dir(c.pathOf(key)), 0o777)
	if _, ok := c.Get(key); ok {
		t.Error("it is used")
	}
}
