package document

import (
	"fmt"
	"strconv"
	"strings"
)

// Value is a place in a document, which may be absent. Use it only inside Read.
type Value struct {
	Key string // as written, if the value is a field of a mapping

	tree   *tree
	parent *Value
	node   node
	index  int32 // counted from 1, if the value is an item of a list
	line   int32
}

// Field names the place, as in blocks[1].set.radius. Lists count from 1.
func (v *Value) Field() string {
	switch {
	case v.parent == nil:
		return ""
	case v.index > 0:
		return v.parent.Field() + "[" + strconv.Itoa(int(v.index)) + "]"
	}
	return strings.TrimPrefix(v.parent.Field()+"."+fmt.Sprintf("%.60s", v.Key), ".")
}

// Place returns an Error without a message, for a mistake that is found after the Read.
func (v *Value) Place() Error { return Error{Line: int(v.line), Field: v.Field()} }

// Fail ends the Read with an error at this place.
func (v *Value) Fail(format string, args ...any) {
	panic(&Error{Line: int(v.line), Field: v.Field(), Message: fmt.Sprintf(format, args...)})
}

// Exists reports whether the value is there and not null.
func (v *Value) Exists() bool { return v.node.kind != absent && v.node.kind != null }

// IsList reports whether the value is a list.
func (v *Value) IsList() bool { return v.node.kind == list || v.node.kind == packed }

// IsMap reports whether the value is a mapping.
func (v *Value) IsMap() bool { return v.node.kind == mapping }

// IsQuoted reports whether the value is a scalar in quotes.
func (v *Value) IsQuoted() bool { return v.node.flags&(singleQuoted|doubleQuoted) != 0 }

// Required fails if the value is absent.
func (v *Value) Required() *Value {
	if !v.Exists() {
		v.Fail("a value is needed here")
	}
	return v
}

// Text returns a scalar as written, or "" if it is absent.
func (v *Value) Text() string { return strings.TrimSpace(v.Raw()) }

// Raw is Text with the space around it.
func (v *Value) Raw() string {
	if !v.Exists() {
		return ""
	}
	if v.node.kind != scalar {
		v.Fail("expected a single value, not a list or a mapping")
	}
	return v.tree.text(v.node)
}

// Word returns a scalar in lower case, without the curly quotes that a word processor puts around it.
func (v *Value) Word() string { return strings.ToLower(v.Unquoted()) }

// Unquoted returns a scalar without curly quotes around it.
func (v *Value) Unquoted() string { return strings.Trim(v.Text(), "“”„‘’") }

// Bool returns a yes or no, which is no if absent.
func (v *Value) Bool() bool {
	switch v.Word() {
	case "true", "yes":
		return true
	case "false", "no", "":
	default:
		v.Fail("expected true or false")
	}
	return false
}
