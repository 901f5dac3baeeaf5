package llvm

import (
	"strconv"
	"strings"
)

// unquote returns the name that a spelling without its sigil stands for.
func unquote(spelling string) string {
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

// nameKey maps every spelling of a name to one string, and keeps the name "7"
// apart from the number 7.
func nameKey(spelling string) string {
	switch spelling[0] {
	case '"':
		name := unquote(spelling)
		if isNumber(name) || strings.HasPrefix(name, `"`) {
			return `"` + name
		}
		return name
	case '0':
		if isNumber(spelling) {
			last := len(spelling) - 1
			return spelling[last-len(strings.TrimLeft(spelling[:last], "0")):]
		}
	}
	return spelling
}

func isNumber(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}
