package sparse

import (
	"math"
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/mat"
)

// exactNormLimit is the largest short side for which Norm finds eigenvalues instead of a bound.
const exactNormLimit = 200

// Norm returns ‖S‖₂: exactly for a matrix with a short side, else an estimate from above.
func (s *Matrix) Norm() float64 {
	switch {
	case len(s.value) == 0:
		return 0
	case s.cols > s.rows && s.rows <= exactNormLimit:
		return s.Transposed().Norm()
	case s.cols > exactNormLimit:
		return s.estimateNorm()
	}
	largest := math.Max(slices.Max(s.value), -slices.Min(s.value))
	gram := mat.NewSymDense(s.cols, nil)
	for i := range s.rows {
		cols, values := s.Row(i)
		for a, j := range cols {
			for b, l := range cols[:a+1] {
				gram.SetSym(int(j), int(l), gram.At(int(j), int(l))+values[a]/largest*(values[b]/largest))
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(gram, false) {
		return s.NormBound()
	}
	return largest * math.Sqrt(slices.Max(eigen.Values(nil)))
}

// NormBound returns √(‖S‖₁‖S‖∞), which is at least ‖S‖₂ and takes one pass.
func (s *Matrix) NormBound() float64 {
	colSums := make([]float64, s.cols+1)
	largestRow := 0.0
	for i := range s.rows {
		cols, values := s.Row(i)
		sum := 0.0
		for k, j := range cols {
			sum += math.Abs(values[k])
			colSums[j] += math.Abs(values[k])
		}
		largestRow = max(largestRow, sum)
	}
	return math.Sqrt(largestRow) * math.Sqrt(slices.Max(colSums))
}

// LeastCurvatureBound returns Gershgorin's lower bound on the eigenvalues of (S + Sᵀ)/2, for a square S.
func (s *Matrix) LeastCurvatureBound() float64 {
	bounds := make([]float64, s.rows)
	for i := range s.rows {
		cols, values := s.Row(i)
		for k, col := range cols {
			j := int(col)
			if j == i {
				bounds[i] += values[k]
			} else if mirrored := s.At(j, i); j > i || mirrored == 0 {
				radius := math.Abs(values[k]+mirrored) / 2
				bounds[i] -= radius
				bounds[j] -= radius
			}
		}
	}
	return slices.Min(bounds)
}

// estimateNorm runs power iteration, which approaches from below, and adds a margin.
func (s *Matrix) estimateNorm() float64 {
	x, y := make([]float64, s.cols), make([]float64, s.rows)
	for j := range x {
		x[j] = math.Sin(float64(j)*float64(j)) + 0.1
	}
	estimate := 0.0
	for range 40 {
		length := vec.Norm(x)
		s.MulVec(y, x)
		estimate = vec.Norm(y) / length
		clear(x)
		for i, yi := range y {
			cols, values := s.Row(i)
			for k, j := range cols {
				x[j] += values[k] * yi / (length * estimate * estimate)
			}
		}
	}
	if bound := s.NormBound(); !(1.05*estimate < bound) {
		return bound
	}
	return 1.05 * estimate
}

// Dominance returns the least and the largest entry on the diagonal of a square S, and a bound on ‖S − its diagonal‖₂.
func (s *Matrix) Dominance() (least, largest, rest float64) {
	colSums := make([]float64, s.cols)
	least, largest = math.Inf(1), math.Inf(-1)
	var largestRow, largestCol float64
	for i := range s.rows {
		cols, values := s.Row(i)
		var diagonal, sum float64
		for k, j := range cols {
			if size := math.Abs(values[k]); int(j) == i {
				diagonal = values[k]
			} else {
				sum, colSums[j] = sum+size, colSums[j]+size
			}
		}
		// The builtin min and max are several times slower, for the sake of NaN.
		if diagonal < least {
			least = diagonal
		}
		if diagonal > largest {
			largest = diagonal
		}
		if sum > largestRow {
			largestRow = sum
		}
	}
	for _, sum := range colSums {
		if sum > largestCol {
			largestCol = sum
		}
	}
	return least, largest, math.Sqrt(largestRow * largestCol)
}
