package formula

// Derivative returns ∂n/∂x[index] of a simplified formula. At a kink it takes the mean of the two slopes.
func (n *Node) Derivative(index int) *Node {
	switch n.op {
	case opNumber:
		return Number(0)
	case opVariable:
		if n.index == index {
			return Number(1)
		}
		return Number(0)
	case opSum:
		var slopes []*Node
		for _, a := range n.args {
			if a.op == opVariable && a.index != index {
				continue
			}
			slopes = append(slopes, a.Derivative(index))
		}
		return Sum(slopes...)
	}
	u := n.args[0]
	du := u.Derivative(index)
	if n.op == opNeg {
		return neg(du)
	}
	if len(n.args) == 1 {
		return Mul(du, n.fn.slope(u))
	}
	v := n.args[1]
	dv := v.Derivative(index)
	switch n.op {
	case opMul:
		return Sum(Mul(du, v), Mul(u, dv))
	case opDiv:
		return Sum(div(du, v), neg(div(Mul(u, dv), Pow(v, Number(2)))))
	case opPow:
		return Sum(Mul(du, Mul(v, Pow(u, Sum(v, Number(-1))))), Mul(dv, Mul(n, Call("log", u))))
	}
	// max(u, v) = (u + v + |u − v|)/2, and min has the other sign.
	kink := Mul(Call("sign", Sum(u, neg(v))), Sum(du, neg(dv)))
	if n.fn.name == "min" {
		kink = neg(kink)
	}
	return Mul(Number(0.5), Sum(du, dv, kink))
}
