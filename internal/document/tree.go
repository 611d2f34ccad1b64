package document

import (
	"encoding/json"
	"iter"
	"strings"
)

type kind uint8

const (
	absent kind = iota
	null
	scalar   // its text is at start:end
	mergeKey // the scalar << as a key
	list     // its children are the nodes start:end
	mapping  // its keys and values are the nodes start:end, in turn
	alias    // it stands for the node at start
	packed   // a list whose items have no nodes, and are read from the source at start when they are asked for
	run      // some items of a list, kept as those of a packed list are
)

type flags uint8

const (
	spelledOut flags = 1 << iota // the text is in tree.spelled, not in the source
	escaped                      // the text is the inside of a JSON string with escapes
	singleQuoted
	doubleQuoted
	literal
	flow
	merges // a mapping whose count is an index of tree.merged
	faulty // a mapping whose count is the index of the key at fault
)

// node holds no pointer, so that the collector need not walk a large file.
type node struct {
	kind       kind
	flags      flags
	line       int32
	start, end int32
	count      int32 // of items or fields
}

type comments struct{ head, line string }

// tree holds a document's nodes, each followed by its descendants. The first is the root.
type tree struct {
	nodes    []node
	source   string
	spelled  string
	merged   [][]int32 // the keys of each mapping that merges others in
	comments map[int32]comments
}

func (t *tree) add(n node) int32 {
	t.nodes = append(t.nodes, n)
	return t.size() - 1
}

func (t *tree) size() int32 { return int32(len(t.nodes)) }

// children yields the indices of the nodes right below a list or a mapping.
func (t *tree) children(parent node) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for at := parent.start; at < parent.end && yield(at); {
			at = t.after(at)
		}
	}
}

// after skips a node and its descendants.
func (t *tree) after(at int32) int32 {
	if n := &t.nodes[at]; n.kind == list || n.kind == mapping {
		return n.end
	}
	return at + 1
}

func (t *tree) resolve(n node) node {
	if n.kind == alias {
		return t.nodes[n.start]
	}
	return n
}

func (t *tree) text(n node) string {
	switch {
	case n.flags&spelledOut != 0:
		return t.spelled[n.start:n.end]
	case n.flags&escaped != 0:
		var text string
		_ = json.Unmarshal([]byte(t.source[n.start-1:n.end+1]), &text) // the reader has checked it
		return text
	}
	return t.source[n.start:n.end]
}

func (t *tree) key(at int32) string { return strings.Trim(t.text(t.nodes[at]), " “”") }

// eachItem yields the items of a list or a packed list.
func (t *tree) eachItem(parent node, yield func(node) bool) {
	if parent.kind == packed {
		unpack(t.source, parent, yield)
		return
	}
	for at := range t.children(parent) {
		if n := t.nodes[at]; n.kind == run && !unpack(t.source, n, yield) || n.kind != run && !yield(n) {
			return
		}
	}
}
