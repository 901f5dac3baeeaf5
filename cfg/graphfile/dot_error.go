package graphfile

import (
	"fmt"
	"strings"
)

// dotWords turns the parser's names for tokens into what a user would write.
var dotWords = strings.NewReplacer(
	"graphx", "graph",
	"\u241a", "the end of the file",
	" id,", " a name,",
	" id;", " a name;",
)

// syntaxError rewords an error of the parser, which reads "LINE:COL: error: expected TOKENS; got: TEXT".
func (r *reader) syntaxError(text string, err error) error {
	at, cause := fileStart, err.Error()
	if _, scanErr := fmt.Sscanf(cause, "%d:%d:", &at.line, &at.col); scanErr == nil {
		_, cause, _ = strings.Cut(cause, "error: ")
	}
	expected, got, isUsual := strings.Cut(cause, "; got: ")
	if !isUsual {
		return r.errorf(at, "not valid DOT: %.200s", cause)
	}
	switch got = strings.TrimPrefix(got, "unknown/invalid token "); {
	case got == "end-of-file":
		end := len(strings.TrimRight(text, " \t\n"))
		at, got = placeOf([]byte(text), end), "the end of the file"
	case strings.HasPrefix(got, `"\"`) && !strings.HasSuffix(got, `\""`), got == `"\""`:
		got = "a quote that is never closed"
	}
	return r.errorf(at, "not valid DOT: %s got %.60s", dotWords.Replace(expected+";"), got)
}
