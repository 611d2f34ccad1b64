package document

import (
	"slices"
	"strconv"
	"strings"
)

func (v *Value) field(key int32) *Value {
	t := v.tree
	return &Value{Key: t.key(key), tree: t, parent: v, node: t.resolve(t.nodes[key+1]), line: t.nodes[key].line}
}

// eachKey visits the keys of a mapping, or none if it is absent.
func (v *Value) eachKey(visit func(at int32, key string)) {
	switch {
	case !v.Exists():
		return
	case !v.IsMap():
		v.Fail("expected keys and values, as in {key: value}")
	case v.node.flags&faulty == 0:
	case v.tree.nodes[v.node.count].kind == mergeKey:
		v.field(v.node.count).Fail("expected a mapping to merge in, or a list of mappings")
	default:
		v.field(v.node.count).Fail("this key appears twice")
	}
	v.tree.eachKey(v.node, func(at int32) bool {
		visit(at, v.tree.key(at))
		return true
	})
}

// Fields returns the fields of a mapping in order, then any that it merges in with <<.
func (v *Value) Fields() []*Value {
	var fields []*Value
	v.eachKey(func(at int32, _ string) { fields = append(fields, v.field(at)) })
	return fields
}

// Get returns the field with this key, in any letter case.
func (v *Value) Get(key string) *Value {
	var found *Value
	v.eachKey(func(at int32, written string) {
		if !strings.EqualFold(written, key) {
			return
		}
		if found != nil {
			v.field(at).Fail("this key appears twice")
		}
		found = v.field(at)
	})
	if found == nil {
		return &Value{Key: key, tree: v.tree, parent: v, line: v.line}
	}
	return found
}

// Only fails on a field whose key is not one of these.
func (v *Value) Only(keys ...string) *Value {
	v.eachKey(func(at int32, written string) {
		if slices.ContainsFunc(keys, func(key string) bool { return strings.EqualFold(key, written) }) {
			return
		}
		field := v.field(at)
		if _, err := strconv.ParseUint(written, 10, 64); err == nil && !field.Exists() {
			field.Fail("a comma splits a number here: write decimals with a point, and no thousands separator")
		}
		if strings.Contains(written, ":") {
			field.Fail("put a space after the colon")
		}
		field.Fail("unknown key %.60q%s", written, Suggest(written, keys))
	})
	return v
}
