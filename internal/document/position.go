package document

import (
	"fmt"
	"strings"
	"unicode"
)

// FailAt ends the Read with an error at one character of a scalar, which is counted from 0 in Raw.
func (v *Value) FailAt(offset int, format string, args ...any) {
	line, column := v.position(offset)
	panic(&Error{Line: line, Column: column, Field: v.Field(), Message: fmt.Sprintf(format, args...)})
}

// position follows the scalar through the source, since folding, quotes and indentation have moved its characters.
func (v *Value) position(offset int) (line, column int) {
	rest := v.tree.source
	for line = 1; line < int(v.line); line++ {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	source, at := []rune(rest), 0
	if key := strings.Index(rest, v.Key); v.Key != "" && key >= 0 {
		at = len([]rune(rest[:key+len(v.Key)]))
		if header, _, _ := strings.Cut(rest[key+len(v.Key):], "\n"); strings.IndexAny(strings.TrimLeft(header, ": \"'"), "|>") == 0 {
			at += len([]rune(header))
		}
	}
	text, found, beyond := []rune(v.Raw()), at, 1
	for i, c := range text {
		if unicode.IsSpace(c) {
			continue
		}
		for at < len(source) && source[at] != c {
			if source[at] == '\\' { // an escape, whose letter is not the text's
				at++
			}
			at++
		}
		if at >= len(source) { // it stands elsewhere, as for an alias
			return int(v.line), 0
		}
		if i > offset {
			break
		}
		found, beyond, at = at, min(offset-i, 1), at+1
	}
	column = 1 + beyond
	for _, c := range source[:found] {
		if column++; c == '\n' {
			line, column = line+1, 1+beyond
		}
	}
	return line, column
}
