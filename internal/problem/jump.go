package problem

import (
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// JumpsBetween reports whether a function jumps on the way from a to b, as a gradient does at a kink.
// It halves the way toward the larger change, which for a continuous function dies away and at a pole grows.
func JumpsBetween(apply func(dst, x []float64), a, b []float64) bool {
	n := len(a)
	a, b = slices.Clone(a), slices.Clone(b)
	atA, atB, middle, atMiddle := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	apply(atA, a)
	apply(atB, b)
	first, size := vec.Distance(atA, atB), vec.Norm(atA)+vec.Norm(atB)
	for range 50 {
		floats.Scale(0.5, floats.AddTo(middle, a, b))
		if apply(atMiddle, middle); vec.Distance(atA, atMiddle) > vec.Distance(atMiddle, atB) {
			copy(b, middle)
			copy(atB, atMiddle)
		} else {
			copy(a, middle)
			copy(atA, atMiddle)
		}
	}
	last := vec.Distance(atA, atB)
	return last > 0.1*first && last < 3*first && last > 1e-7*size
}
