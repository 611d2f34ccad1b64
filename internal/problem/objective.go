package problem

import "fejer/internal/vec"

// QuadraticPotential returns ½xᵀMx + offsetᵀx, whose gradient an affine operator is if M is symmetric.
func (o *Operator) QuadraticPotential(x []float64) float64 {
	image := make([]float64, len(x))
	o.Matrix.MulVec(image, x)
	return vec.Dot(image, x)/2 + vec.Dot(o.Offset, x)
}

// Objective returns what the problem minimizes, at x, or what it maximizes if that is all that its file states.
// It is false unless every F is known to be a gradient, and there is something to minimize.
func (p *Problem) Objective(x []float64) (value float64, minimizes bool) {
	maximized, minimized := false, false
	for _, b := range p.Blocks {
		switch own := x[b.Lo:b.Hi]; {
		case b.T != nil || b.IsGame():
			return 0, false
		case b.F.Potential != nil:
			value, maximized, minimized = value+b.F.Potential(own), maximized || b.F.Maximizes, minimized || !b.F.Maximizes
		case b.F.IsAffine() && b.F.IsSymmetric():
			value, minimized = value+b.F.QuadraticPotential(own), minimized || !b.F.IsZero()
		default:
			return 0, false
		}
		if b.Term != nil {
			value += b.Term.Value(x[b.Lo:b.Hi])
		}
	}
	if maximized && !minimized {
		value = -value
	}
	return value, maximized || minimized || p.hasTerm
}
