package formula

import "slices"

// Kink is a function of one variable that is 0 At a point, with the slope Left before it and Right after it.
type Kink struct {
	Entry           int
	At, Left, Right float64
}

// HasCorner reports whether abs, max or min stands anywhere in a formula as it was read.
func (n *Node) HasCorner() bool {
	return n.varies && (n.isCorner() || slices.ContainsFunc(n.args, (*Node).HasCorner))
}

func (n *Node) isCorner() bool { return n.op == opCall && (n.fn.name == "abs" || n.fn.binary != nil) }

// TakeKinks splits off the convex summands c·abs(ℓ), c·max(ℓ, m) and c·min(ℓ, m), where ℓ and m are affine in one variable
// for which takes holds. The formula is simplified and has no sliders. It equals the rest plus the kinks.
func (n *Node) TakeKinks(takes func(entry int) bool) (rest *Node, kinks []Kink) {
	var kept []*Node
	var visit func(factor float64, n *Node)
	visit = func(factor float64, n *Node) {
		switch {
		case n.op == opSum:
			for _, a := range n.args {
				visit(factor, a)
			}
		case n.isScaled():
			visit(factor*n.args[0].value, n.args[1])
		default:
			if kink, level, ok := n.asKink(factor); ok && takes(kink.Entry) {
				kinks, kept = append(kinks, kink), append(kept, Number(level))
			} else {
				kept = append(kept, Mul(Number(factor), n))
			}
		}
	}
	if visit(1, n); kinks == nil {
		return n, nil
	}
	return Sum(kept...), kinks
}

// asKink returns factor·n as a kink plus its level there.
func (n *Node) asKink(factor float64) (_ Kink, level float64, ok bool) {
	if !n.isCorner() || (factor > 0) == (n.fn.name == "min") {
		return Kink{}, 0, false
	}
	other := neg(n.args[0])
	if len(n.args) == 2 {
		other = n.args[1]
	}
	entry := -1
	var slopes, levels [2]float64
	for side, line := range []Parts{n.args[0].Split(), other.Split()} {
		for _, c := range line.Linear {
			if entry >= 0 && c.Index != entry {
				return Kink{}, 0, false
			}
			entry, slopes[side] = c.Index, slopes[side]+factor*c.Value
		}
		if levels[side] = factor * line.Constant; len(line.Nonlinear) > 0 {
			return Kink{}, 0, false
		}
	}
	at := (levels[1]-levels[0])/(slopes[0]-slopes[1]) + 0
	return Kink{entry, at, min(slopes[0], slopes[1]), max(slopes[0], slopes[1])}, levels[0] + slopes[0]*at, Number(at).Finite()
}
