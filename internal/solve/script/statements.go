package script

import (
	"slices"
	"strconv"
	"strings"

	"fejer/internal/formula"
	"fejer/internal/solve/step"
)

// block compiles lines, and typesets them.
func (c *compiler) block(lines []*line) (typeset []step.Line) {
	for _, l := range lines {
		s := &statement{id: strconv.Itoa(len(c.statements) + 1), comment: l.comment, origin: none, free: none}
		mark := instruction{op: opMark, a: slot(len(c.statements))}
		c.statements = append(c.statements, s)
		switch l.keyword {
		case "":
			typeset = append(typeset, step.Line{ID: s.id, TeX: c.assignment(l, s), Depth: c.depth})
			c.code = append(c.code, mark)
		case "while":
			typeset = append(typeset, c.loop(l, s, mark)...)
		default:
			typeset = append(typeset, c.branch(l, s, mark)...)
		}
	}
	return typeset
}

// begin prepares for the lines of the memory or of the step.
func (c *compiler) begin(lines []*line) {
	c.once, c.storage = map[string]bool{}, map[string]value{}
	for _, name := range assigned(lines) {
		_, again := c.once[name]
		c.once[name] = !again
	}
}

func (c *compiler) assignment(l *line, s *statement) (tex string) {
	sides, signs := c.parse(l.source)
	if len(signs) != 1 || signs[0] != "=" {
		c.fail(sides[0], "a line is NAME = EXPRESSION, or starts with while, if or else")
	}
	left, right := sides[0], sides[1]
	v := c.expression(right)
	s.right = right
	if c.noteMove(s, right); left.Op == formula.IsName {
		c.assign(s, left, v, right)
		return texOf(left) + " = " + texOf(right)
	}
	if left.Name != "[]" || slices.ContainsFunc(left.Args, func(a *formula.Syntax) bool { return a.Op != formula.IsName }) {
		c.fail(left, "on the left stands a name, or the names of a point's parts in [ ]")
	}
	c.needParts(left)
	v = c.fit(v, whole, right)
	for i, part := range c.parts() {
		c.assign(s, left.Args[i], c.view(v, part), right)
	}
	return texOf(left) + " = " + texOf(right)
}

// noteMove finds the point that an expression starts from, and where it ends before any projection.
func (c *compiler) noteMove(s *statement, e *formula.Syntax) {
	if e.Op == formula.IsCall && e.Name == "P" {
		e = e.Args[0]
		s.free = c.plain(c.expression(e)).slot
	}
	if e.Op == formula.IsSum {
		e = e.Args[0]
	}
	if e.Op != formula.IsName {
		return
	}
	if origin := c.expression(e); origin.kind.isVector() {
		s.origin = origin.slot
	}
}

// assign gives a name its value: by standing for it where that is safe, and else by a copy into the name's own slot.
func (c *compiler) assign(s *statement, left *formula.Syntax, v value, right *formula.Syntax) {
	name := left.Name
	point, part := c.pointOf(name)
	old, exists := c.names[name]
	switch next, inStep := c.names["w_next"]; {
	case point == "w_next" && inStep && (part != kindY || c.split):
		v = c.fit(v, part, right)
		c.code = append(c.code, instruction{op: opStore, part: part, dst: next.slot, a: v.slot})
		c.renew("w_next")
		for _, k := range c.parts() {
			c.set[k] = c.set[k] || part == whole || part == k
		}
	case point == "w":
		c.fail(left, "%s is the current point, which a step only reads; set %s_next", name, name)
	case point != "" || slices.Contains(problemNames, name) || slices.Contains(functionNames, name):
		c.fail(left, "%s has a meaning of its own, and cannot be assigned here", name)
	case old.fixed != "":
		c.fail(left, "%s is %s", name, old.fixed)
	case strings.HasSuffix(name, "_next") && !exists:
		c.fail(left, "%s is not in the memory, so it has no next value", strings.TrimSuffix(name, "_next"))
	default:
		v = c.ownValue(name, v, right)
	}
	s.names, s.values, s.tex = append(s.names, name), append(s.values, v), append(s.tex, nameTeX(name))
}

func (c *compiler) ownValue(name string, v value, right *formula.Syntax) value {
	stored, again := c.storage[name]
	hint, hinted := c.hints[name]
	switch {
	case again && stored.guess != "" && v.kind.isVector():
		c.fit(stored, v.kind, right)
	case again:
		v = c.fit(v, stored.kind, right)
	case v.zero && hinted:
		v = c.fit(v, hint, right)
	case v.zero:
		v.guess = name
	case v.kind == matrix:
		c.fail(right, "a name stands for a number or a vector, not for a matrix")
	}
	if v = c.plain(v); again || !c.once[name] || c.depth > 0 || v.changes {
		if !again {
			stored = c.fresh(v.kind, true)
			stored.changes, stored.guess = true, v.guess
			c.storage[name] = stored
		}
		c.copyInto(stored, v)
		stored.id = v.id
		v = stored
	}
	v.zero = false
	c.names[name] = variable{value: v}
	return v
}

func (c *compiler) copyInto(dst, v value) {
	op := opStore
	if v.kind == number {
		op = opCopy
	}
	c.code = append(c.code, instruction{op: op, part: whole, dst: dst.slot, a: v.slot})
}

// renew forgets what the names were equal to.
func (c *compiler) renew(names ...string) {
	for _, name := range names {
		if point, _ := c.pointOf(name); point != "" {
			name = point
		}
		if v, ok := c.names[name]; ok {
			c.ids++
			v.id = c.ids
			c.names[name] = v
		}
	}
}

// condition emits a comparison, and returns the place of the jump that is taken if it fails.
func (c *compiler) condition(l *line, s *statement, mark instruction, also slot) (jump int, tex string) {
	sides, signs := c.parse(l.source)
	if len(signs) != 1 {
		c.fail(sides[0], "a condition is one comparison, such as a > b")
	}
	for _, side := range sides {
		s.values, s.tex = append(s.values, c.fit(c.expression(side), number, side)), append(s.tex, texOf(side))
	}
	s.sign = signs[0]
	c.code = append(c.code, mark, instruction{op: opUnless, a: s.values[0].slot, b: s.values[1].slot, c: outcomes[s.sign] | also})
	return len(c.code) - 1, s.tex[0] + signTeX(s.sign) + s.tex[1]
}

// body compiles lines that may not run, and returns what holds at their end.
func (c *compiler) body(lines []*line) (end scope, typeset []step.Line) {
	before := c.scope
	c.scope, c.depth = before.clone(), c.depth+1
	typeset = c.block(lines)
	end, c.scope, c.depth = c.scope, before, c.depth-1
	return end, typeset
}

// A trial at which the operator is not defined counts as rejected.
func (c *compiler) loop(l *line, s *statement, mark instruction) []step.Line {
	s.isLoop, s.reassigned = true, assigned(l.body)
	c.renew(s.reassigned...)
	top := len(c.code)
	jump, tex := c.condition(l, s, mark, undefined)
	end, body := c.body(l.body)
	c.code = append(c.code, instruction{op: opAgain, dst: slot(top)})
	c.code[jump].dst = slot(len(c.code))
	c.merge(end, c.scope)
	return append([]step.Line{{ID: s.id, TeX: `\text{while } ` + tex + ":", Depth: c.depth}}, body...)
}

func (c *compiler) branch(l *line, s *statement, mark instruction) []step.Line {
	s.isBranch = true
	jump, tex := c.condition(l, s, mark, 0)
	then, body := c.body(l.body)
	typeset := append([]step.Line{{ID: s.id, TeX: `\text{if } ` + tex + ":", Depth: c.depth}}, body...)
	over := len(c.code)
	c.code = append(c.code, instruction{op: opJump})
	c.code[jump].dst = slot(len(c.code))
	otherwise, body := c.body(l.otherwise)
	c.code[over].dst = slot(len(c.code))
	c.merge(then, otherwise)
	c.renew(assigned([]*line{l})...)
	if len(body) > 0 {
		typeset = append(typeset, step.Line{ID: s.id + "else", TeX: `\text{else:}`, Depth: c.depth})
	}
	return append(typeset, body...)
}

// merge takes on the names that two ways through the lines have set.
func (c *compiler) merge(one, other scope) {
	isSet := func(way scope, name string) bool {
		v, ok := way.names[name]
		return ok && !v.unset
	}
	for _, way := range []scope{one, other} {
		for name, v := range way.names {
			if !isSet(c.scope, name) {
				v.unset = !isSet(one, name) || !isSet(other, name)
				c.names[name] = v
			}
		}
	}
	for k := range c.set {
		c.set[k] = one.set[k] && other.set[k]
	}
}
