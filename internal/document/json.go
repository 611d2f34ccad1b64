package document

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// jsonError is where a text stops being JSON.
type jsonError struct {
	place Error
	// YAML allows more here, such as a comment, a bare word or a last comma, so the real slip may come later.
	yamlMayAllow bool
	cutShort     bool // it is JSON as far as it goes, so it is not YAML either
}

func (e *jsonError) Error() string { return e.place.Error() }

// jsonReader is here because encoding/json keeps no lines, and would make a value of every number.
type jsonReader struct {
	*pacer
	*tree
	at       int
	line     int32
	lastLine int32 // of the last token
}

// readJSON returns a *jsonError if the source is not JSON.
func readJSON(p *pacer, source string) (_ *tree, err error) {
	defer catch(&err)
	// Growing a long slice is slow and cannot be interrupted, so room is made for each key, its value and its object.
	room := min(3*strings.Count(source, `":`), len(source)/3)
	r := jsonReader{pacer: p, tree: &tree{source: source, nodes: make([]node, 0, room)}, line: 1}
	r.value(0)
	if r.peek(); r.at < len(source) {
		r.fail(r.line, true, "%s follows the last closing bracket", r.found())
	}
	return r.tree, nil
}

func (r *jsonReader) fail(line int32, yamlMayAllow bool, format string, args ...any) {
	place := Error{Line: int(line), Message: "not valid JSON: " + fmt.Sprintf(format, args...)}
	if rest := r.source[r.at:]; strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*") {
		place, yamlMayAllow = Error{Line: int(r.line), Message: "not valid JSON: remove the comment, since JSON has none"}, false
	}
	panic(halt{&jsonError{place, yamlMayAllow, r.at >= len(r.source)}})
}

func (r *jsonReader) found() string {
	if r.at >= len(r.source) {
		return "the end of the file"
	}
	character, _ := utf8.DecodeRuneInString(r.source[r.at:])
	return fmt.Sprintf("%q", character)
}

func (r *jsonReader) expected(what string) {
	line := r.line
	if r.at >= len(r.source) {
		line = r.lastLine
	}
	r.fail(line, true, "expected %s, found %s", what, r.found())
}

// current returns the byte at hand, which is 0 at the end.
func (r *jsonReader) current() byte {
	if r.at < len(r.source) {
		return r.source[r.at]
	}
	return 0
}

// peek skips white space and returns the next byte.
func (r *jsonReader) peek() byte {
	if r.at > 0 && r.source[r.at-1] > ' ' {
		r.lastLine = r.line
	}
	for ; ; r.at++ {
		switch c := r.current(); c {
		case '\n':
			r.line++
		case ' ', '\t':
		default:
			return c
		}
		r.spend(1)
	}
}

func (r *jsonReader) value(depth int) {
	r.spend(workPerNode / 4)
	c := r.peek()
	if depth > MaxNesting {
		panic(halt{&Error{Line: int(r.line), Message: tooDeep}})
	}
	switch c {
	case '{':
		r.object(depth)
	case '[':
		r.array(depth)
	case '"':
		r.quoted()
	default:
		r.word()
	}
}

// more passes the comma or the closing bracket after an item, and reports whether it was a comma.
func (r *jsonReader) more(closing byte, opened int32) bool {
	switch c := r.peek(); c {
	case ',':
		r.at++
		if r.peek() == closing {
			r.fail(r.lastLine, true, "no comma may stand before %q", closing)
		}
		return true
	case closing:
		r.at++
	case '"', '{', '[', 0:
		r.fail(r.lastLine, false, "expected a comma, or %q to close the bracket of line %d, found %s", closing, opened, r.found())
	default:
		r.fail(r.line, c != ']' && c != '}', "expected a comma, or %q to close the bracket of line %d, found %s", closing, opened, r.found())
	}
	return false
}

// open passes an opening bracket, and reports whether an item follows.
func (r *jsonReader) open(closing byte) bool {
	if r.at++; r.peek() != closing {
		return true
	}
	r.at++
	return false
}

func (r *jsonReader) object(depth int) {
	n := node{kind: mapping, line: r.line, start: r.size() + 1}
	at := r.add(n)
	for more := r.open('}'); more; more = r.more('}', n.line) {
		if r.peek() != '"' {
			r.expected("a key in double quotes")
		}
		r.quoted()
		if r.peek() != ':' {
			r.fail(r.lastLine, false, "expected a colon after the key, found %s", r.found())
		}
		r.at++
		r.value(depth + 1)
		n.count++
	}
	n.end = r.size()
	r.nodes[at] = n
	r.settle(r.pacer, at)
}

// array keeps nodes only for items that hold an object. The others are gathered in runs.
func (r *jsonReader) array(depth int) {
	n := node{kind: list, line: r.line, start: r.size() + 1}
	at, inside, inRun := r.add(n), int32(r.at+1), false
	for more := r.open(']'); more; more = r.more(']', n.line) {
		item, start, line := r.size(), int32(r.at), r.line
		n.count++
		if inRun && isDigit(r.current()) { // the bulk of a large file
			r.spend(workPerNode / 4)
			r.number()
			r.nodes[item-1].count++
			continue
		}
		r.value(depth + 1)
		switch k := r.nodes[item].kind; {
		case k == mapping || k == list:
			inRun = false
		case inRun:
			r.nodes = r.nodes[:item]
			r.nodes[item-1].count++
		default:
			r.nodes[item], inRun = node{kind: run, line: line, start: start, count: 1}, true
		}
	}
	if n.end = r.size(); n.count == 0 || inRun && n.end == n.start+1 {
		r.nodes = r.nodes[:n.start]
		n.kind, n.start, n.end = packed, inside, 0
	}
	r.nodes[at] = n
}

func (r *jsonReader) quoted() {
	r.at++
	n := node{kind: scalar, flags: doubleQuoted, line: r.line, start: int32(r.at)}
	for c := r.current(); c != '"'; c = r.current() {
		r.spend(1)
		switch {
		case c == '\n' || c == 0:
			r.fail(r.line, false, "a quote is not closed on this line")
		case c < ' ':
			r.fail(r.line, true, "write %s inside quotes as an escape", r.found())
		case c == '\\':
			n.flags |= escaped
			r.escape()
		}
		r.at++
	}
	n.end = int32(r.at)
	r.at++
	r.add(n)
}

// escape moves from a backslash to the letter after it.
func (r *jsonReader) escape() {
	r.at++
	rest := r.source[r.at:]
	isUnicode := len(rest) >= 5 && rest[0] == 'u' && strings.Trim(rest[1:5], "0123456789abcdefABCDEF") == ""
	if !isUnicode && strings.IndexByte(`"\/bfnrt`, r.current()) < 0 {
		r.fail(r.line, true, `a backslash before %s is not an escape; write \\ for a backslash`, r.found())
	}
}

// word reads a number, true, false or null.
func (r *jsonReader) word() {
	n := node{kind: scalar, line: r.line, start: int32(r.at)}
	switch c, rest := r.current(), r.source[r.at:]; {
	case c == '-' || isDigit(c):
		r.number()
	case strings.HasPrefix(rest, "null"):
		n.kind = null
		r.at += len("null")
	case strings.HasPrefix(rest, "true"):
		r.at += len("true")
	case strings.HasPrefix(rest, "false"):
		r.at += len("false")
	default:
		r.expected("a value")
	}
	n.end = int32(r.at)
	r.add(n)
}

func (r *jsonReader) number() {
	if r.skip('-'); !r.skip('0') {
		r.digits()
	}
	if r.skip('.') {
		r.digits()
	}
	if r.skip('e') || r.skip('E') {
		_ = r.skip('+') || r.skip('-')
		r.digits()
	}
}

func (r *jsonReader) skip(c byte) bool {
	if r.current() != c {
		return false
	}
	r.at++
	return true
}

func (r *jsonReader) digits() {
	if !isDigit(r.current()) {
		r.expected("a digit")
	}
	start := r.at
	for isDigit(r.current()) {
		r.at++
	}
	r.spend(r.at - start)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
