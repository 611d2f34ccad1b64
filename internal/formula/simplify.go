package formula

import "math"

// Simplify folds constants and drops neutral elements.
func (n *Node) Simplify() *Node { return n.Substitute(func(v *Node) *Node { return v }) }

// Substitute replaces each variable and simplifies the result.
func (n *Node) Substitute(replace func(variable *Node) *Node) *Node {
	if n.op == opVariable {
		return replace(n)
	}
	return n.rebuilt(func(a *Node) *Node { return a.Substitute(replace) })
}

// Binder gives sliders their values. What simplified formulas share, they still share afterwards.
type Binder struct {
	Values []float64 // by slider
	bound  map[*Node]*Node
}

// Bind returns a simplified formula with numbers for its sliders, simplified again.
func (b *Binder) Bind(n *Node) *Node {
	switch {
	case !n.slides:
		return n
	case n.op == opSlider:
		return Number(b.Values[n.index])
	case n.size < worthNoting:
		return n.rebuilt(b.Bind)
	case b.bound == nil:
		b.bound = map[*Node]*Node{}
	}
	if b.bound[n] == nil {
		b.bound[n] = n.rebuilt(b.Bind)
	}
	return b.bound[n]
}

// rebuilt returns the simplified node with each argument changed.
func (n *Node) rebuilt(change func(*Node) *Node) *Node {
	switch n.op {
	case opNumber, opSlider, opVariable:
		return n
	case opNeg:
		return neg(change(n.args[0]))
	case opMul:
		return Mul(change(n.args[0]), change(n.args[1]))
	case opDiv:
		return div(change(n.args[0]), change(n.args[1]))
	case opPow:
		return Pow(change(n.args[0]), change(n.args[1]))
	}
	args := make([]*Node, len(n.args))
	for i, a := range n.args {
		args[i] = change(a)
	}
	if n.op == opSum {
		return Sum(args...)
	}
	return apply(n.fn, args...)
}

// Sum returns the simplified sum of the terms.
func Sum(terms ...*Node) *Node {
	kept := make([]*Node, 0, len(terms))
	constant := 0.0
	for _, t := range terms {
		if t.op == opNumber {
			constant += t.value
		} else {
			kept = append(kept, t)
		}
	}
	if constant != 0 || len(kept) == 0 {
		kept = append(kept, Number(constant))
	}
	if len(kept) == 1 {
		return kept[0]
	}
	return branch(opSum, nil, kept...)
}

func neg(a *Node) *Node { return Mul(Number(-1), a) }

// Mul returns the simplified product, with any constant factor first.
func Mul(a, b *Node) *Node {
	if b.op == opNumber {
		a, b = b, a
	}
	switch {
	case b.op == opNumber:
		return Number(a.value * b.value)
	case a.is(0):
		return a
	case a.is(1):
		return b
	case a.op == opNumber && b.op == opMul && b.args[0].op == opNumber:
		return Mul(Number(a.value*b.args[0].value), b.args[1])
	}
	return branch(opMul, nil, a, b)
}

func div(a, b *Node) *Node {
	switch {
	case a.op == opNumber && b.op == opNumber:
		return Number(a.value / b.value)
	case b.op == opNumber:
		return Mul(Number(1/b.value), a)
	case a.is(0):
		return a
	}
	return branch(opDiv, nil, a, b)
}

// Pow returns the simplified power.
func Pow(base, exponent *Node) *Node {
	switch {
	case base.op == opNumber && exponent.op == opNumber:
		return Number(math.Pow(base.value, exponent.value))
	case exponent.is(0):
		return Number(1)
	case exponent.is(1):
		return base
	}
	return branch(opPow, nil, base, exponent)
}

// Call applies a built-in function by name. It panics on a name that is not built in.
func Call(name string, args ...*Node) *Node { return apply(functions[name], args...) }

func apply(fn *function, args ...*Node) *Node {
	switch {
	case fn.unary != nil && args[0].op == opNumber:
		return Number(fn.unary(args[0].value))
	case fn.binary != nil && args[0].op == opNumber && args[1].op == opNumber:
		return Number(fn.binary(args[0].value, args[1].value))
	}
	return branch(opCall, fn, args...)
}

// Finite reports whether every constant in a simplified formula is finite.
func (n *Node) Finite() bool {
	for _, a := range n.args {
		if !a.Finite() {
			return false
		}
	}
	return !math.IsNaN(n.value) && !math.IsInf(n.value, 0)
}
