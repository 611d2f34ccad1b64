package formula

import "math"

// Func evaluates a formula. It does not allocate, and is safe for concurrent use.
type Func func(x []float64) float64

// Compile turns the formula into nested closures.
func (n *Node) Compile() Func {
	switch n.op {
	case opNumber:
		value := n.value
		return func([]float64) float64 { return value }
	case opVariable:
		index := n.index
		return func(x []float64) float64 { return x[index] }
	case opSum:
		return compileSum(n.args)
	case opPow:
		return compilePower(n.args[0], n.args[1])
	}
	if n.op == opMul && n.args[0].op == opNumber {
		return compileScaled(n.args[0].value, n.args[1])
	}
	u := n.args[0].Compile()
	if n.op == opNeg {
		return func(x []float64) float64 { return -u(x) }
	}
	if len(n.args) == 1 {
		f := n.fn.unary
		return func(x []float64) float64 { return f(u(x)) }
	}
	v := n.args[1].Compile()
	switch n.op {
	case opMul:
		return func(x []float64) float64 { return u(x) * v(x) }
	case opDiv:
		return func(x []float64) float64 { return u(x) / v(x) }
	}
	f := n.fn.binary
	return func(x []float64) float64 { return f(u(x), v(x)) }
}

func compileScaled(factor float64, n *Node) Func {
	if n.op == opVariable {
		index := n.index
		return func(x []float64) float64 { return factor * x[index] }
	}
	u := n.Compile()
	return func(x []float64) float64 { return factor * u(x) }
}

func compileSum(args []*Node) Func {
	terms := make([]Func, len(args))
	for i, a := range args {
		terms[i] = a.Compile()
	}
	return func(x []float64) float64 {
		total := 0.0
		for _, term := range terms {
			total += term(x)
		}
		return total
	}
}

// Small whole powers are multiplied out: math.Pow is several times slower.
func compilePower(base, exponent *Node) Func {
	u := base.Compile()
	switch {
	case exponent.is(2):
		return func(x []float64) float64 { b := u(x); return b * b }
	case exponent.is(3):
		return func(x []float64) float64 { b := u(x); return b * b * b }
	case exponent.is(4):
		return func(x []float64) float64 { b := u(x); b *= b; return b * b }
	}
	v := exponent.Compile()
	return func(x []float64) float64 { return math.Pow(u(x), v(x)) }
}
