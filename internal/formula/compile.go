package formula

import (
	"context"
	"slices"

	"fejer/internal/fair"
)

// Compile turns a formula with no sliders into a program with one result.
func (n *Node) Compile() *Program {
	return NewCompiler(context.Background()).Compile([]*Node{n})
}

// Compiler makes programs. Once its context has ended, what it makes is not to be used.
type Compiler struct {
	ctx     context.Context
	code    []instruction
	known   map[instruction]int32
	noted   map[*Node]int32
	reads   []int32 // by instruction: the one variable that it depends on, none or several
	steps   int
	stopped bool
}

const (
	none    = -1
	several = -2
)

// NewCompiler returns a compiler for one goroutine.
func NewCompiler(ctx context.Context) *Compiler { return &Compiler{ctx: ctx} }

// Compile returns the program whose result i is formulas[i], which may be nil. Equal subexpressions are computed once.
func (c *Compiler) Compile(formulas []*Node) *Program {
	c.code, c.reads = c.code[:0], c.reads[:0]
	if c.known == nil || len(c.known) > 64 { // clearing takes as long as the map has ever been large
		c.known, c.noted = map[instruction]int32{}, map[*Node]int32{}
	}
	clear(c.known)
	clear(c.noted)
	p := &Program{separable: true}
	for row, n := range formulas {
		if n != nil {
			at := c.node(n)
			p.results = append(p.results, result{int32(row), at, 1})
			p.separable = p.separable && (c.reads[at] == none || c.reads[at] == int32(row))
		}
	}
	p.code = slices.Clone(c.code)
	p.chain = p.isChain()
	return p
}

func (c *Compiler) emit(in instruction) int32 {
	if at, ok := c.known[in]; ok {
		return at
	}
	reads := int32(none)
	switch {
	case in.code == loadVariable:
		reads = in.a
	case in.code == loadConstant:
	case !in.code.isBinary() || c.reads[in.b] == none || c.reads[in.b] == c.reads[in.a]:
		reads = c.reads[in.a]
	case c.reads[in.a] == none:
		reads = c.reads[in.b]
	default:
		reads = several
	}
	at := int32(len(c.code))
	c.code, c.reads, c.known[in] = append(c.code, in), append(c.reads, reads), at
	return at
}

func (c *Compiler) node(n *Node) int32 {
	if c.steps++; c.steps%4096 == 0 {
		c.stopped = fair.Interrupted(c.ctx) != nil
	}
	if c.stopped {
		return c.emit(instruction{code: loadConstant})
	}
	if n.size < worthNoting {
		return c.translate(n)
	}
	at, ok := c.noted[n]
	if !ok {
		at = c.translate(n)
		c.noted[n] = at
	}
	return at
}

func (c *Compiler) translate(n *Node) int32 {
	switch {
	case n.op == opNumber:
		return c.emit(instruction{code: loadConstant, c: n.value})
	case n.op == opSlider:
		panic("formula: the slider " + n.name + " has not been bound")
	case n.op == opVariable:
		return c.emit(instruction{code: loadVariable, a: int32(n.index), c: 1})
	case n.op == opSum:
		return c.sum(n.args)
	case n.isScaled() && n.args[1].op == opVariable:
		return c.emit(instruction{code: loadVariable, a: int32(n.args[1].index), c: n.args[0].value})
	case n.isScaled():
		return c.emit(instruction{code: scale, a: c.node(n.args[1]), c: n.args[0].value})
	}
	a := c.node(n.args[0])
	switch {
	case n.op == opNeg:
		return c.emit(instruction{code: scale, a: a, c: -1})
	case len(n.args) == 1:
		return c.emit(instruction{code: call, fn: n.fn.number, a: a})
	case n.op == opPow && n.args[1].op == opNumber:
		return c.emit(instruction{code: fixedPower, a: a, c: n.args[1].value})
	}
	code := minimum
	switch {
	case n.op == opMul:
		code = multiply
	case n.op == opDiv:
		code = divide
	case n.op == opPow:
		code = power
	case n.fn.name == "max":
		code = maximum
	}
	return c.emit(instruction{code: code, a: a, b: c.node(n.args[1])})
}

func (c *Compiler) sum(terms []*Node) int32 {
	total := c.node(terms[0])
	for _, t := range terms[1:] {
		switch {
		case t.op == opNumber:
			total = c.emit(instruction{code: shift, a: total, c: t.value})
		case t.isScaled():
			total = c.emit(instruction{code: addScaled, a: total, b: c.node(t.args[1]), c: t.args[0].value})
		default:
			total = c.emit(instruction{code: addScaled, a: total, b: c.node(t), c: 1})
		}
	}
	return total
}
