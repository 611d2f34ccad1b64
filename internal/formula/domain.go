package formula

// A gradient can be defined where its formula is not, as 1/x is where log x is not, and beyond a pole it belongs to another
// problem. A guard is 0 where the formula is defined and NaN elsewhere, so adding it to the gradient restores the domain.

// Guard is one condition of a domain.
type Guard struct {
	Node      *Node
	Variables []int // that it reads, some perhaps more than once
}

// Guards returns the conditions of the domain of a simplified formula with no sliders. Of the two sides of a pole it keeps
// that of the point which anchor returns, or else the positive one.
func (n *Node) Guards(anchor func() []float64) []Guard {
	d := domain{anchor: anchor}
	d.visit(n)
	return d.guards
}

type domain struct {
	anchor func() []float64
	guards []Guard
}

func (d *domain) visit(n *Node) {
	if !n.varies {
		return
	}
	switch {
	case n.op == opDiv:
		d.pole(n.args[1])
	case n.op == opPow && n.args[1].op == opNumber && n.args[1].value < 0:
		d.pole(n.args[0])
	case n.op == opCall:
		switch u := n.args[0]; n.fn.name {
		case "log", "log2", "log10":
			d.notNegative(u)
		case "log1p":
			d.notNegative(Sum(u, Number(1)))
		case "atanh":
			d.notNegative(Sum(neg(Pow(u, Number(2))), Number(1)))
		case "tan":
			d.pole(Call("cos", u))
		}
	}
	for _, a := range n.args {
		d.visit(a)
	}
}

// pole keeps each factor of a denominator to one sign, since that of a square never changes.
func (d *domain) pole(n *Node) {
	switch {
	case !n.varies:
	case n.op == opMul:
		d.pole(n.args[0])
		d.pole(n.args[1])
	case n.op == opPow && n.args[1].op == opNumber, n.op == opCall && n.fn.name == "abs":
		d.pole(n.args[0])
	case n.isNeverNegative():
	case n.Compile().Value(d.anchor()) < 0:
		d.notNegative(neg(n))
	default:
		d.notNegative(n)
	}
}

func (d *domain) notNegative(n *Node) {
	if n.varies && !n.isNeverNegative() {
		d.guards = append(d.guards, Guard{apply(guard, n), n.variables(nil)})
	}
}

// isNeverNegative recognizes the usual cases, such as 1 + exp(x) and x² + y².
func (n *Node) isNeverNegative() bool {
	switch n.op {
	case opNumber:
		return n.value >= 0
	case opPow:
		return n.args[1].is(2) || n.args[1].is(4) || n.args[0].isNeverNegative()
	case opCall:
		return n.fn.name == "exp" || n.fn.name == "cosh" || n.fn.name == "sqrt" || n.fn.name == "abs"
	case opSum, opMul, opDiv:
		for _, a := range n.args {
			if !a.isNeverNegative() {
				return false
			}
		}
		return true
	}
	return false
}

func (n *Node) variables(found []int) []int {
	if n.op == opVariable {
		return append(found, n.index)
	}
	for _, a := range n.args {
		found = a.variables(found)
	}
	return found
}
