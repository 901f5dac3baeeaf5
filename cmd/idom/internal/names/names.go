// Package names spells the symbols of C++ and Rust as their source does.
package names

import (
	"regexp"
	"strings"

	"github.com/ianlancetaylor/demangle"
)

// A short symbol can stand for a name of any length, so names are cut at 2^10 bytes.
var limit = demangle.MaxLength(10)

// Readable returns the name that a symbol stands for, or else the symbol.
func Readable(symbol string) string { return spell(symbol, limit) }

// Short is Readable without parameters and template arguments.
func Short(symbol string) string {
	return spell(symbol, limit, demangle.NoParams, demangle.NoTemplateParams)
}

func spell(symbol string, options ...demangle.Option) string {
	if !strings.HasPrefix(symbol, "_Z") && !strings.HasPrefix(symbol, "_R") {
		return symbol
	}
	name, err := demangle.ToString(symbol, options...)
	if err != nil {
		return symbol
	}
	return name
}

// Match reports whether a pattern matches either spelling of a symbol.
func Match(pattern *regexp.Regexp, symbol string) bool {
	return pattern.MatchString(symbol) || pattern.MatchString(Readable(symbol))
}

var mangled = regexp.MustCompile(`@(?:_[ZR][\w.$]+|"_[ZR][\w.$]+")`)

// Brief respells the symbols in a text of LLVM IR as Short does.
func Brief(text string) string {
	if !strings.Contains(text, "_Z") && !strings.Contains(text, "_R") {
		return text
	}
	return mangled.ReplaceAllStringFunc(text, func(operand string) string {
		symbol := strings.Trim(operand, `@"`)
		if name := Short(symbol); name != symbol {
			return `@"` + name + `"`
		}
		return operand
	})
}
