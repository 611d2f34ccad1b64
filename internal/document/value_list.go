package document

import (
	"iter"
	"math"
	"slices"
	"strconv"
)

// Len returns the number of items of a list, and 0 for anything else.
func (v *Value) Len() int {
	if !v.IsList() {
		return 0
	}
	return int(v.node.count)
}

// All yields the items of a list with their indices from 0, or none if it is absent. An item may be kept.
func (v *Value) All() iter.Seq2[int, *Value] {
	if v.Exists() && !v.IsList() {
		v.Fail("expected a list")
	}
	return func(yield func(int, *Value) bool) {
		if !v.Exists() {
			return
		}
		var index int32
		v.tree.eachItem(v.node, func(n node) bool {
			index++
			return yield(int(index)-1, &Value{tree: v.tree, parent: v, node: v.tree.resolve(n), index: index, line: n.line})
		})
	}
}

// Items returns the items of a list, or none if it is absent.
func (v *Value) Items() []*Value {
	if !v.Exists() {
		return nil
	}
	items := make([]*Value, 0, v.Len())
	for _, item := range v.All() {
		items = append(items, item)
	}
	return items
}

// AppendNumbers appends the items of a list of finite numbers without quotes.
// For any other value it returns dst at the length it had, and false.
func (v *Value) AppendNumbers(dst []float64) ([]float64, bool) {
	if !v.IsList() {
		return dst, false
	}
	before, ok := len(dst), true
	v.tree.eachItem(v.node, func(n node) bool {
		var number float64
		if number, ok = v.tree.number(v.tree.resolve(n)); !ok {
			return false
		}
		if len(dst) == before {
			dst = slices.Grow(dst, v.Len())
		}
		dst = append(dst, number)
		return true
	})
	if !ok {
		return dst[:before], false
	}
	return dst, true
}

func (t *tree) number(n node) (float64, bool) {
	if n.kind != scalar || n.flags&^spelledOut != 0 {
		return 0, false
	}
	text := t.text(n)
	if len(text) == 1 && isDigit(text[0]) { // most of a large matrix is often zeros
		return float64(text[0] - '0'), true
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil && !math.IsInf(number, 0) && !math.IsNaN(number)
}

// ItemsOrOne is like Items, but takes a lone value for a list of one.
func (v *Value) ItemsOrOne() []*Value {
	if v.Exists() && !v.IsList() {
		return []*Value{v}
	}
	return v.Items()
}
