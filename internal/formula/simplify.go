package formula

import "math"

// Simplify folds constants and drops neutral elements.
func (n *Node) Simplify() *Node { return n.Substitute(func(v *Node, _ int) *Node { return v }) }

// Substitute replaces each variable and simplifies the result.
func (n *Node) Substitute(replace func(variable *Node, index int) *Node) *Node {
	switch n.op {
	case opNumber:
		return n
	case opVariable:
		return replace(n, n.index)
	}
	args := make([]*Node, len(n.args))
	for i, a := range n.args {
		args[i] = a.Substitute(replace)
	}
	switch n.op {
	case opSum:
		return Sum(args...)
	case opNeg:
		return neg(args[0])
	case opMul:
		return Mul(args[0], args[1])
	case opDiv:
		return div(args[0], args[1])
	case opPow:
		return Pow(args[0], args[1])
	default:
		return apply(n.fn, args...)
	}
}

// Sum returns the simplified sum of the terms.
func Sum(terms ...*Node) *Node {
	var kept []*Node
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

// Coefficient is one linear term, Value·x[Index]. An index may occur more than once in a list.
type Coefficient struct {
	Index int
	Value float64
}

// Parts is a formula as Constant + Σ Linear + Σ Nonlinear.
type Parts struct {
	Constant  float64
	Linear    []Coefficient
	Nonlinear []*Node
}

// Split separates the affine part of a formula, which can go into a matrix, from the rest.
func (n *Node) Split() Parts {
	var parts Parts
	parts.add(1, n.Simplify())
	return parts
}

func (p *Parts) add(factor float64, n *Node) {
	switch {
	case n.op == opNumber:
		p.Constant += factor * n.value
	case n.op == opVariable:
		p.Linear = append(p.Linear, Coefficient{n.index, factor})
	case n.op == opSum:
		for _, a := range n.args {
			p.add(factor, a)
		}
	case n.op == opMul && n.args[0].op == opNumber:
		p.add(factor*n.args[0].value, n.args[1])
	default:
		p.Nonlinear = append(p.Nonlinear, Mul(Number(factor), n))
	}
}

// Finite reports whether every constant in the simplified formula is finite.
func (n *Node) Finite() bool { return n.Simplify().finite() }

func (n *Node) finite() bool {
	for _, a := range n.args {
		if !a.finite() {
			return false
		}
	}
	return !math.IsNaN(n.value) && !math.IsInf(n.value, 0)
}
