package document

import (
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// builder makes a tree of the library's nodes, and holds it to the limits.
type builder struct {
	*pacer
	*tree
	texts         strings.Builder
	slashesHidden bool

	stretches []stretch
	inList    []bool // for each stretch, whether its marker was an item of a list

	anchors  map[*yaml.Node]anchored
	repeated weight // by aliases
}

// anchored is a node that aliases may stand for. Its weight is zero until it is finished.
type anchored struct {
	at int32
	weight
}

func newBuilder(p *pacer, source string, stretches []stretch, slashesHidden bool) *builder {
	return &builder{
		pacer: p, tree: &tree{source: source, comments: map[int32]comments{}}, slashesHidden: slashesHidden,
		stretches: stretches, inList: make([]bool, len(stretches)), anchors: map[*yaml.Node]anchored{},
	}
}

func (b *builder) finish() *tree {
	b.spelled = b.texts.String()
	return b.tree
}

// stretchesInLists returns the stretches that were rightly cut out. Any past the document's last line count as such.
func (b *builder) stretchesInLists(end int) []stretch {
	var right []stretch
	for i, s := range b.stretches {
		if b.inList[i] || end > 0 && s.line >= end {
			right = append(right, s)
		}
	}
	return right
}

func refuse(n *yaml.Node, message string) { panic(halt{&Error{Line: n.Line, Message: message}}) }

func (b *builder) value(n *yaml.Node, depth int) (w weight) {
	if depth > MaxNesting {
		refuse(n, tooDeep)
	}
	at := b.size()
	if n.Anchor != "" {
		b.anchors[n] = anchored{at: at}
	}
	switch n.Kind {
	case yaml.AliasNode:
		w = b.alias(n, depth)
	case yaml.SequenceNode:
		w = b.list(n, depth)
	case yaml.MappingNode:
		w = b.mapping(n, depth)
	default:
		w = b.scalar(n)
	}
	if n.Anchor != "" {
		b.anchors[n] = anchored{at, w}
	}
	return w
}

func (b *builder) place(from *yaml.Node, n node) int32 {
	b.spend(workPerNode)
	n.line = int32(from.Line)
	switch {
	case from.Style&yaml.SingleQuotedStyle != 0:
		n.flags |= singleQuoted
	case from.Style&yaml.DoubleQuotedStyle != 0:
		n.flags |= doubleQuoted
	case from.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		n.flags |= literal
	case from.Style&yaml.FlowStyle != 0:
		n.flags |= flow
	}
	if c := (comments{from.HeadComment, from.LineComment}); c != (comments{}) {
		b.comments[b.size()] = c
	}
	return b.add(n)
}

func (b *builder) scalar(n *yaml.Node) weight {
	text, start, k := n.Value, b.texts.Len(), scalar
	if b.slashesHidden && n.Style&yaml.DoubleQuotedStyle == 0 {
		text = strings.ReplaceAll(text, hiddenSlash, escapedSlash)
	}
	if n.Tag == "!!null" {
		k = null
	}
	b.texts.WriteString(text)
	b.place(n, node{kind: k, flags: spelledOut, start: int32(start), end: int32(b.texts.Len())})
	return weight{values: 1, bytes: len(text)}
}

func (b *builder) alias(n *yaml.Node, depth int) weight {
	target, known := b.anchors[n.Alias]
	switch {
	case !known: // its anchor is in a key
		target.weight = b.value(n.Alias, depth)
	case target.values == 0 || depth+target.height > MaxNesting:
		refuse(n, tooDeepAliased)
	default:
		b.place(n, node{kind: alias, start: target.at})
	}
	switch b.repeated = b.repeated.beside(target.weight); {
	case b.repeated.values > MaxAliased:
		refuse(n, tooManyAliased)
	case b.repeated.bytes > MaxAliasedBytes:
		refuse(n, tooMuchAliased)
	}
	return target.weight
}

func (b *builder) list(n *yaml.Node, depth int) weight {
	at := b.place(n, node{kind: list, start: b.size() + 1})
	var w weight
	for _, item := range n.Content {
		s, isMarker := b.claimStretch(item)
		if !isMarker {
			w = w.beside(b.value(item, depth+1))
			b.nodes[at].count++
			continue
		}
		if depth+1+s.height > MaxNesting {
			refuse(item, tooDeep)
		}
		b.add(node{kind: run, line: int32(item.Line), start: int32(s.start), count: int32(s.count)})
		w = w.beside(s.weight)
		b.nodes[at].count += int32(s.count)
	}
	b.nodes[at].end = b.size()
	return w.enclosed()
}

// claimStretch returns the stretch that an item of a list stands for, if the item is a marker and nothing else.
func (b *builder) claimStretch(item *yaml.Node) (s stretch, isMarker bool) {
	number, isMarker := strings.CutPrefix(item.Value, marker)
	if !isMarker || item.Kind != yaml.ScalarNode || item.Style != 0 || item.Anchor != "" {
		return s, false
	}
	i, err := strconv.Atoi(number)
	if err != nil || i < 0 || i >= len(b.stretches) {
		return s, false
	}
	b.inList[i] = true
	return b.stretches[i], true
}

func (b *builder) mapping(n *yaml.Node, depth int) weight {
	at := b.place(n, node{kind: mapping, start: b.size() + 1, count: int32(len(n.Content) / 2)})
	var w weight
	for i := 0; i < len(n.Content); i += 2 {
		key := n.Content[i]
		w = w.beside(b.scalar(key))
		b.nodes[b.size()-1].kind = scalar // even the key null is a name
		if key.Tag == "!!merge" {
			b.nodes[b.size()-1].kind = mergeKey
		}
		w = w.beside(b.value(n.Content[i+1], depth+1))
	}
	b.nodes[at].end = b.size()
	b.spelled = b.texts.String()
	b.settle(b.pacer, at)
	return w.enclosed()
}
