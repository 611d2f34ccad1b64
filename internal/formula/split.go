package formula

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

	opened map[*Node]bool // if a long sum is to be opened only once
}

// Split separates the affine part of a simplified formula with no sliders, which can go into a matrix, from the rest.
func (n *Node) Split() Parts {
	var parts Parts
	parts.add(1, n)
	return parts
}

// SplitAll splits each of a list of formulas in as many variables, and passes on parts that are good until the next.
// The gradient of (x1 + … + xn)² has n² coefficients for its n operations. So if there would be more than most,
// or finding them would take long, a sum that formulas share counts as nonlinear in all but the first.
func SplitAll(formulas []*Node, most int, use func(i int, parts Parts) error) error {
	work, coefficients := 0, 0
	for _, n := range formulas {
		work, coefficients = work+int(n.terms), coefficients+min(int(n.terms), len(formulas))
	}
	var parts Parts
	if coefficients > most || work > 30*most {
		parts.opened = map[*Node]bool{}
	}
	for i, n := range formulas {
		parts.Constant, parts.Linear, parts.Nonlinear = 0, parts.Linear[:0], parts.Nonlinear[:0]
		parts.add(1, n)
		if err := use(i, parts); err != nil {
			return err
		}
	}
	return nil
}

func (p *Parts) add(factor float64, n *Node) {
	switch {
	case n.op == opNumber:
		p.Constant += factor * n.value
	case n.op == opVariable:
		p.Linear = append(p.Linear, Coefficient{n.index, factor})
	case n.op == opSum && !p.opened[n]:
		if p.opened != nil && n.terms >= worthNoting {
			p.opened[n] = true
		}
		for _, a := range n.args {
			p.add(factor, a)
		}
	case n.isScaled():
		p.add(factor*n.args[0].value, n.args[1])
	default:
		p.Nonlinear = append(p.Nonlinear, Mul(Number(factor), n))
	}
}
