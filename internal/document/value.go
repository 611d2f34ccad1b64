package document

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Value is a place in a document, which may be absent. Use it only inside Read.
type Value struct {
	Key string // as written, if the value is a field of a mapping

	node   *yaml.Node
	parent *Value
	index  int // counted from 1, if the value is an item of a list
	line   int
}

func (v *Value) child(n *yaml.Node, key string, index int) *Value {
	line := n.Line
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	return &Value{node: n, parent: v, Key: key, index: index, line: line}
}

// Field names the place, as in blocks[1].set.radius. Lists count from 1.
func (v *Value) Field() string {
	switch {
	case v.parent == nil:
		return ""
	case v.index > 0:
		return v.parent.Field() + "[" + strconv.Itoa(v.index) + "]"
	}
	return strings.TrimPrefix(v.parent.Field()+"."+fmt.Sprintf("%.60s", v.Key), ".")
}

// Place returns an Error without a message, for a mistake that is found after the Read.
func (v *Value) Place() Error { return Error{Line: v.line, Field: v.Field()} }

// Fail ends the Read with an error at this place.
func (v *Value) Fail(format string, args ...any) {
	panic(&Error{Line: v.line, Field: v.Field(), Message: fmt.Sprintf(format, args...)})
}

// YAML returns the value as a document of its own.
func (v *Value) YAML() string {
	text, err := yaml.Marshal(v.node)
	if err != nil {
		v.Fail("%v", err)
	}
	return string(text)
}

// Exists reports whether the value is there and not null.
func (v *Value) Exists() bool { return v.node != nil && v.node.Tag != "!!null" }

// IsList reports whether the value is a list.
func (v *Value) IsList() bool { return v.node != nil && v.node.Kind == yaml.SequenceNode }

// IsMap reports whether the value is a mapping.
func (v *Value) IsMap() bool { return v.node != nil && v.node.Kind == yaml.MappingNode }

// IsQuoted reports whether the value is a scalar in quotes.
func (v *Value) IsQuoted() bool {
	return v.node != nil && v.node.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0
}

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
	if v.node.Kind != yaml.ScalarNode {
		v.Fail("expected a single value, not a list or a mapping")
	}
	return v.node.Value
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

// Items returns the items of a list, or none if it is absent.
func (v *Value) Items() []*Value {
	if !v.Exists() {
		return nil
	}
	if !v.IsList() {
		v.Fail("expected a list")
	}
	items := make([]*Value, len(v.node.Content))
	for i, n := range v.node.Content {
		items[i] = v.child(n, "", i+1)
	}
	return items
}

// Fields returns the fields of a mapping in order, then any that it merges in with <<.
func (v *Value) Fields() []*Value {
	if !v.Exists() {
		return nil
	}
	if !v.IsMap() {
		v.Fail("expected keys and values, as in {key: value}")
	}
	var fields, merged []*Value
	seen := map[string]bool{}
	for pair := range slices.Chunk(v.node.Content, 2) {
		field := v.child(pair[1], strings.Trim(pair[0].Value, " “”"), 0)
		field.line = pair[0].Line
		switch {
		case pair[0].Tag == "!!merge":
			merged = append(merged, field.Fields()...)
		case seen[field.Key]:
			field.Fail("this key appears twice")
		default:
			seen[field.Key] = true
			fields = append(fields, field)
		}
	}
	return append(fields, slices.DeleteFunc(merged, func(f *Value) bool { return seen[f.Key] })...)
}

// Get returns the field with this key, in any letter case.
func (v *Value) Get(key string) *Value {
	found := &Value{parent: v, Key: key, line: v.line}
	for _, field := range v.Fields() {
		if !strings.EqualFold(field.Key, key) {
			continue
		}
		if found.node != nil {
			field.Fail("this key appears twice")
		}
		found = field
	}
	return found
}

// Only fails on a field whose key is not one of these.
func (v *Value) Only(keys ...string) *Value {
	for _, field := range v.Fields() {
		if slices.ContainsFunc(keys, func(key string) bool { return strings.EqualFold(key, field.Key) }) {
			continue
		}
		if _, err := strconv.ParseUint(field.Key, 10, 64); err == nil && !field.Exists() {
			field.Fail("a comma splits a number here: write decimals with a point, and no thousands separator")
		}
		if strings.Contains(field.Key, ":") {
			field.Fail("put a space after the colon")
		}
		field.Fail("unknown key %.60q%s", field.Key, Suggest(field.Key, keys))
	}
	return v
}
