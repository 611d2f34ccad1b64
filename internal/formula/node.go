// Package formula parses, differentiates, compiles and typesets the formulas of a problem file.
package formula

import (
	"math"
	"slices"
)

type op uint8

const (
	opNumber op = iota
	opVariable
	opSum
	opNeg
	opMul
	opDiv
	opPow
	opCall
)

// Node is an immutable expression tree. Subtrees may be shared.
type Node struct {
	op    op
	value float64
	index int
	name  string // of a variable or a named constant, for typesetting
	fn    *function
	args  []*Node
	depth int
	size  int
}

// Number returns a constant.
func Number(value float64) *Node { return &Node{op: opNumber, value: value, size: 1} }

// Constant returns a constant that is typeset by name, such as a slider.
func Constant(name string, value float64) *Node {
	return &Node{op: opNumber, value: value, name: name, size: 1}
}

// Variable returns entry index of the vector that a compiled formula reads.
func Variable(name string, index int) *Node {
	return &Node{op: opVariable, index: index, name: name, size: 1}
}

func branch(o op, fn *function, args ...*Node) *Node {
	n := &Node{op: o, fn: fn, args: args, size: 1}
	for _, a := range args {
		n.depth = max(n.depth, a.depth+1)
		n.size = min(n.size+a.size, math.MaxInt32/2)
	}
	return n
}

// Size is the number of operations in one evaluation, with shared subtrees counted each time.
func (n *Node) Size() int { return n.size }

// Value returns the value of a formula that has no variables.
func (n *Node) Value() (value float64, constant bool) {
	s := n.Simplify()
	return s.value, s.op == opNumber
}

// Variables returns the indices that the formula reads, in increasing order.
func (n *Node) Variables() []int {
	var found []int
	var visit func(*Node)
	visit = func(n *Node) {
		if n.op == opVariable {
			found = append(found, n.index)
		}
		for _, a := range n.args {
			visit(a)
		}
	}
	visit(n)
	slices.Sort(found)
	return slices.Compact(found)
}

func (n *Node) is(value float64) bool { return n.op == opNumber && n.value == value }
