package document

// unpack yields the items of a packed list or a run, and reports whether it got to the end.
// The text has been checked: it holds JSON scalars, numbers and lists of these, between commas or after dashes.
func unpack(source string, n node, yield func(node) bool) bool {
	c := cursor{source: source, at: n.start, line: n.line}
	for range n.count {
		c.skipSeparators()
		if !yield(c.item()) {
			return false
		}
	}
	return true
}

type cursor struct {
	source   string
	at, line int32
}

var endsWord = [256]bool{' ': true, '\t': true, '\n': true, ',': true, ']': true}

func (c *cursor) skipSeparators() {
	for ; ; c.at++ {
		switch c.source[c.at] {
		case ' ', '\t', ',':
		case '\n':
			c.line++
		case '-':
			if c.source[c.at+1] != ' ' {
				return
			}
		default:
			return
		}
	}
}

func (c *cursor) item() node {
	switch c.source[c.at] {
	case '[':
		return c.list()
	case '"':
		return c.quoted()
	}
	n := node{kind: scalar, line: c.line, start: c.at}
	if c.source[c.at] == 'n' {
		n.kind = null
	}
	c.skipWord()
	n.end = c.at
	return n
}

func (c *cursor) skipWord() {
	for int(c.at) < len(c.source) && !endsWord[c.source[c.at]] {
		c.at++
	}
}

func (c *cursor) list() node {
	c.at++
	n := node{kind: packed, line: c.line, start: c.at}
	for c.skipSeparators(); c.source[c.at] != ']'; c.skipSeparators() {
		switch c.source[c.at] {
		case '[', '"':
			c.item()
		default:
			c.skipWord()
		}
		n.count++
	}
	c.at++
	return n
}

func (c *cursor) quoted() node {
	c.at++
	n := node{kind: scalar, flags: doubleQuoted, line: c.line, start: c.at}
	for ; c.source[c.at] != '"'; c.at++ {
		if c.source[c.at] == '\\' {
			n.flags |= escaped
			c.at++
		}
	}
	n.end = c.at
	c.at++
	return n
}
