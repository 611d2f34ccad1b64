package problem

import "fejer/internal/vec"

// QuadraticPotential returns ½xᵀMx + offsetᵀx, whose gradient an affine operator is if M is symmetric.
func (o *Operator) QuadraticPotential(x []float64) float64 {
	image := make([]float64, len(x))
	o.Matrix.MulVec(image, x)
	return vec.Dot(image, x)/2 + vec.Dot(o.Offset, x)
}

// Objective returns what the problem minimizes, at x. It is false unless every F is known to be a gradient, and one is not zero.
func (p *Problem) Objective(x []float64) (value float64, minimizes bool) {
	for _, b := range p.Blocks {
		switch own := x[b.Lo:b.Hi]; {
		case b.T != nil:
			return 0, false
		case b.F.Potential != nil:
			value, minimizes = value+b.F.Potential(own), true
		case b.F.IsAffine() && b.F.IsSymmetric():
			value, minimizes = value+b.F.QuadraticPotential(own), minimizes || !b.F.IsZero()
		default:
			return 0, false
		}
	}
	return value, minimizes
}
