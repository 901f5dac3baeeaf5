// Package spell turns names and strings into the form in which LLVM writes them, and back.
package spell

import (
	"strconv"
	"strings"
)

// Unquote returns the name that a spelling without its sigil stands for.
func Unquote(spelling string) string {
	if spelling == "" || spelling[0] != '"' {
		return spelling
	}
	s := spelling[1 : len(spelling)-1]
	if strings.IndexByte(s, '\\') < 0 {
		return s
	}
	name := make([]byte, 0, len(s))
	for i := 0; i < len(s); i++ {
		c := s[i]
		if strings.HasPrefix(s[i:], `\\`) {
			i++
		} else if c == '\\' && i+2 < len(s) {
			if code, err := strconv.ParseUint(s[i+1:i+3], 16, 8); err == nil {
				c = byte(code)
				i += 2
			}
		}
		name = append(name, c)
	}
	return string(name)
}

// Key maps every spelling of a name to one string, and keeps the name "7"
// apart from the number 7.
func Key(spelling string) string {
	switch spelling[0] {
	case '"':
		name := Unquote(spelling)
		if IsNumber(name) || strings.HasPrefix(name, `"`) {
			return `"` + name
		}
		return name
	case '0':
		if IsNumber(spelling) {
			last := len(spelling) - 1
			return spelling[last-len(strings.TrimLeft(spelling[:last], "0")):]
		}
	}
	return spelling
}

// FromKey returns a spelling whose key is the given one.
func FromKey(key string) string {
	if IsNumber(key) {
		return key
	}
	return Name(strings.TrimPrefix(key, `"`))
}

// IsMetadataName reports whether s can follow a "!". Such a name has no quotes, and keeps its escapes.
func IsMetadataName(s string) bool {
	plain := strings.ReplaceAll(s, `\`, "_")
	return Name(plain) == plain
}

// IsNumber reports whether s is one or more digits.
func IsNumber(s string) bool {
	for i := range len(s) {
		if !IsDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// Quote returns s as a string of LLVM's, with its quotes.
func Quote(s string) string {
	const hex = "0123456789ABCDEF"
	out := append(make([]byte, 0, len(s)+2), '"')
	for i := range len(s) {
		c := s[i]
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			out = append(out, '\\', hex[c>>4], hex[c&15])
		} else {
			out = append(out, c)
		}
	}
	return string(append(out, '"'))
}

// Name returns a name as it is written after its sigil, in quotes if it needs them.
func Name(name string) string {
	if name != "" && !IsDigit(name[0]) && EndOfName(name, 0) == len(name) {
		return name
	}
	return Quote(name)
}

// IsNameByte says which bytes a name may have without quotes.
var IsNameByte = func() (table [256]bool) {
	for c := range table {
		table[c] = 'a' <= c|0x20 && c|0x20 <= 'z' || IsDigit(byte(c)) || strings.ContainsRune("-$._", rune(c))
	}
	return table
}()

// IsDigit reports whether c is a decimal digit.
func IsDigit(c byte) bool { return c-'0' < 10 }

// EndOfName returns the end of the name bytes that start at i.
func EndOfName(src string, i int) int {
	for uint(i) < uint(len(src)) && IsNameByte[src[i]] {
		i++
	}
	return i
}
