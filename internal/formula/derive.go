package formula

// Gradient returns the n partial derivatives of a simplified formula. It works from the top down, so that they share
// their subexpressions and together cost a constant times the formula. At a kink it takes the mean of the two slopes.
func (n *Node) Gradient(variables int) []*Node {
	g := make(gradient, variables)
	g.spread(n, Number(1))
	slopes := make([]*Node, variables)
	for i, terms := range g {
		slopes[i] = Sum(terms...)
	}
	return slopes
}

// gradient holds the terms of each partial derivative.
type gradient [][]*Node

// spread adds weight·∇n.
func (g gradient) spread(n, weight *Node) {
	switch {
	case !n.varies || weight.is(0):
	case n.op == opVariable:
		g[n.index] = append(g[n.index], weight)
	default:
		for i, a := range n.args {
			if a.varies {
				g.spread(a, n.chain(i, weight))
			}
		}
	}
}

// chain returns weight times the derivative of n by its argument i.
func (n *Node) chain(i int, weight *Node) *Node {
	switch u := n.args[0]; {
	case n.op == opSum:
		return weight
	case n.op == opNeg:
		return neg(weight)
	case len(n.args) == 1:
		return Mul(weight, n.fn.slope(u))
	}
	u, v := n.args[0], n.args[1]
	switch {
	case n.op == opMul:
		return Mul(weight, n.args[1-i])
	case n.op == opDiv && i == 0:
		return div(weight, v)
	case n.op == opDiv:
		return neg(div(Mul(u, weight), Pow(v, Number(2))))
	case n.op == opPow && i == 0:
		return Mul(weight, Mul(v, Pow(u, Sum(v, Number(-1)))))
	case n.op == opPow:
		return Mul(weight, Mul(n, Call("log", u)))
	}
	// max(u, v) = (u + v + |u − v|)/2, and min has the other sign.
	kink := Call("sign", Sum(u, neg(v)))
	if (n.fn.name == "min") == (i == 0) {
		kink = neg(kink)
	}
	return Mul(weight, Mul(Number(0.5), Sum(Number(1), kink)))
}
