package document

import (
	"crypto/rand"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// YAML returns the value as a document of its own, with its aliases written out. It fails beyond MaxBytes.
func (v *Value) YAML() string {
	w := writer{tree: v.tree, marker: "run" + rand.Text()}
	var outline cappedText
	encoder := yaml.NewEncoder(&outline)
	err := encoder.Encode(w.outline(v.node, false))
	if err == nil {
		err = encoder.Close()
	}
	var text cappedText
	for i, part := range strings.Split(outline.String(), w.marker) {
		if text.add(part); i < len(w.runs) {
			w.writeItems(&text, w.runs[i])
		}
	}
	if outline.full || text.full {
		v.Fail("written out, this is larger than the limit of %d MB", MaxBytes>>20)
	} else if err != nil {
		v.Fail("%v", err)
	}
	return text.String()
}

type cappedText struct {
	strings.Builder
	full bool
}

func (c *cappedText) add(s string) {
	if c.full = c.full || c.Len()+len(s) > MaxBytes; !c.full {
		c.WriteString(s)
	}
}

func (c *cappedText) Write(data []byte) (int, error) {
	if c.add(string(data)); c.full {
		return 0, ErrTooLarge
	}
	return len(data), nil
}

// writer has the library write all but the runs, which would cost it a node for each number.
type writer struct {
	*tree
	marker string // stands for the next of the runs
	runs   []node
}

func (w *writer) outline(n node, inFlow bool) *yaml.Node {
	out := &yaml.Node{Kind: yaml.ScalarNode}
	switch n = w.resolve(n); n.kind {
	case absent, null:
		out.Value = "null"
	case scalar, mergeKey:
		out.Value, out.Style = w.text(n), scalarStyle(n)
		if n.kind == scalar && slices.Contains([]string{"", "~", "null", "Null", "NULL", "<<"}, out.Value) {
			out.Style = yaml.DoubleQuotedStyle
		}
	case run:
		out.Value, w.runs = w.marker, append(w.runs, n)
	case packed:
		n.kind = run
		out = &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle, Content: []*yaml.Node{w.outline(n, true)}}
	case list, mapping:
		out = w.collection(n, inFlow)
	}
	return out
}

func scalarStyle(n node) yaml.Style {
	switch {
	case n.flags&singleQuoted != 0:
		return yaml.SingleQuotedStyle
	case n.flags&doubleQuoted != 0:
		return yaml.DoubleQuotedStyle
	case n.flags&literal != 0:
		return yaml.LiteralStyle
	}
	return 0
}

func (w *writer) collection(n node, inFlow bool) *yaml.Node {
	out := &yaml.Node{Kind: yaml.SequenceNode}
	if n.kind == mapping {
		out.Kind = yaml.MappingNode
	}
	inFlow = inFlow || n.flags&flow != 0
	for at := range w.children(n) {
		inFlow = inFlow || w.nodes[at].kind == run
	}
	if inFlow {
		out.Style = yaml.FlowStyle
	}
	for at := range w.children(n) {
		child := w.outline(w.nodes[at], inFlow)
		// The library misplaces comments inside brackets, and those after a key.
		if c := w.comments[at]; !inFlow {
			child.HeadComment = c.head
			if isKey := n.kind == mapping && len(out.Content)%2 == 0; !isKey && (child.Kind == yaml.ScalarNode || child.Style == yaml.FlowStyle) {
				child.LineComment = c.line
			}
		}
		out.Content = append(out.Content, child)
	}
	return out
}

func (w *writer) writeItems(text *cappedText, items node) {
	separator := ""
	unpack(w.source, items, func(n node) bool {
		text.add(separator)
		separator = ","
		if len(w.source) < MaxBytes/2 {
			separator = ", " // a space after each number might take a large file past the limit
		}
		switch {
		case n.kind == packed:
			text.add("[")
			w.writeItems(text, n)
			text.add("]")
		case n.flags&doubleQuoted != 0:
			text.add(strconv.Quote(w.text(n)))
		default:
			text.add(w.text(n))
		}
		return !text.full
	})
}
