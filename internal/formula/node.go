// Package formula parses, differentiates, compiles and typesets the formulas of a problem file.
package formula

import "math"

type op uint8

const (
	opNumber op = iota
	opSlider
	opVariable
	opSum
	opNeg
	opMul
	opDiv
	opPow
	opCall
)

// Node is an immutable expression. Subexpressions may be shared, as they are throughout a gradient.
type Node struct {
	op             op
	varies, slides bool  // it reads a variable; a slider
	depth          int32 // of nesting
	size           int32
	terms          int32 // that Split would meet
	index          int
	value          float64
	name           string // of a variable, a slider or a named constant, for typesetting
	fn             *function
	args           []*Node
}

// NodeBytes is about what one operation of a formula takes in memory.
const NodeBytes = 100

// Number returns a constant.
func Number(value float64) *Node { return Constant("", value) }

// Constant returns a constant that is typeset by name.
func Constant(name string, value float64) *Node {
	return &Node{op: opNumber, value: value, name: name, size: 1, terms: 1}
}

// Slider returns a number that is given later, by Bind.
func Slider(name string, index int) *Node {
	return &Node{op: opSlider, slides: true, index: index, name: name, size: 1, terms: 1}
}

// Variable returns entry index of the vector that a compiled formula reads.
func Variable(name string, index int) *Node {
	return &Node{op: opVariable, varies: true, index: index, name: name, size: 1, terms: 1}
}

func branch(o op, fn *function, args ...*Node) *Node {
	const most = math.MaxInt32 / 2
	n := &Node{op: o, fn: fn, args: args, size: 1, terms: 1}
	for _, a := range args {
		n.varies, n.slides = n.varies || a.varies, n.slides || a.slides
		n.depth, n.size = max(n.depth, a.depth+1), min(n.size+a.size, most)
		if o == opSum || n.isScaled() {
			n.terms = min(n.terms+a.terms, most)
		}
	}
	return n
}

// isScaled reports whether the node is a constant times something.
func (n *Node) isScaled() bool { return n.op == opMul && n.args[0].op == opNumber }

// Size is the number of operations as written, with shared subexpressions counted each time.
func (n *Node) Size() int { return int(n.size) }

// Index returns a variable's place in the vector.
func (n *Node) Index() int { return n.index }

// Slides reports whether the formula reads a slider.
func (n *Node) Slides() bool { return n.slides }

// Value returns the value of a formula that has no variables and no sliders.
func (n *Node) Value() (value float64, constant bool) {
	s := n.Simplify()
	return s.value, s.op == opNumber
}

func (n *Node) is(value float64) bool { return n.op == opNumber && n.value == value }

// worthNoting is the size from which a walk remembers a node, so as not to go through it again. Smaller ones are quicker redone.
const worthNoting = 12
