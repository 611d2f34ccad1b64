package sparse

import (
	"context"
	"math"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// exactNormLimit is the largest short side for which Norm finds eigenvalues instead of a bound.
const exactNormLimit = 200

// Norm returns ‖S‖₂: exactly for a matrix with a short side, else an estimate from above. Once ctx has ended it may be neither.
func (s *Matrix) Norm(ctx context.Context) float64 {
	switch {
	case len(s.value) == 0:
		return 0
	case s.cols > s.rows && s.rows <= exactNormLimit:
		return s.Transposed().Norm(ctx)
	case s.cols > exactNormLimit:
		bound := s.NormBound()
		if estimate := EstimateNorm(ctx, s); estimate < bound {
			return estimate
		}
		return bound
	}
	largest := math.Max(slices.Max(s.value), -slices.Min(s.value))
	gram, row := make([]float64, s.cols*s.cols), make([]float64, s.cols)
	for i := range s.rows {
		if i%64 == 0 && fair.Interrupted(ctx) != nil {
			return largest
		}
		cols, values := s.Row(i)
		for a, j := range cols {
			row[a] = values[a] / largest
			for b, l := range cols[:a+1] {
				gram[int(l)*s.cols+int(j)] += row[a] * row[b]
			}
		}
	}
	// A shift keeps a tiny part from being rescaled, at which gonum panics. The largest eigenvalue is at least 1.
	shift := 0.0
	if slices.ContainsFunc(gram, func(v float64) bool { return v != 0 && math.Abs(v) < 1e-30 }) {
		shift = 1
	}
	for j := range s.cols {
		gram[j*(s.cols+1)] += shift
	}
	var eigen mat.EigenSym
	if !vec.AllFinite(gram) || !eigen.Factorize(mat.NewSymDense(s.cols, gram), false) {
		return s.NormBound()
	}
	return largest * math.Sqrt(slices.Max(eigen.Values(nil))-shift)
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
	// The rows come in order, so each row's mirror images are met in order too.
	next := slices.Clone(s.start)
	at := func(j, i int) float64 {
		for ; next[j] < s.start[j+1] && int(s.col[next[j]]) <= i; next[j]++ {
			if int(s.col[next[j]]) == i {
				return s.value[next[j]]
			}
		}
		return 0
	}
	for i := range s.rows {
		cols, values := s.Row(i)
		for k, col := range cols {
			j := int(col)
			if j == i {
				bounds[i] += values[k]
			} else if mirrored := at(j, i); j > i || mirrored == 0 {
				radius := math.Abs(values[k]+mirrored) / 2
				bounds[i] -= radius
				bounds[j] -= radius
			}
		}
	}
	return slices.Min(bounds)
}

// Linear is a matrix that is known by its products.
type Linear interface {
	Dims() (rows, cols int)
	MulVec(dst, x []float64)
	MulTransposed(dst, y []float64)
}

// EstimateNorm runs power iteration, which approaches ‖S‖₂ from below, and adds a margin.
func EstimateNorm(ctx context.Context, s Linear) float64 {
	rows, cols := s.Dims()
	x, y := make([]float64, cols), make([]float64, rows)
	for j := range x {
		x[j] = math.Sin(float64(j)*float64(j)) + 0.1
	}
	estimate := 0.0
	for k := 0; k < 40 && fair.Interrupted(ctx) == nil; k++ {
		length := vec.Norm(x)
		s.MulVec(y, x)
		estimate = vec.Norm(y) / length
		floats.Scale(1/(length*estimate*estimate), y)
		s.MulTransposed(x, y)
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

// Largest raises each entry of inRow and inCol to the largest size in that row or column of diag(rows)·S·diag(cols).
func (s *Matrix) Largest(inRow, inCol, rows, cols []float64) {
	for i := range s.rows {
		columns, values := s.Row(i)
		for k, j := range columns {
			size := math.Abs(values[k]) * rows[i] * cols[j]
			if size > inRow[i] {
				inRow[i] = size
			}
			if size > inCol[j] {
				inCol[j] = size
			}
		}
	}
}

// IsSemidefinite reports whether a factorization shows that (S + Sᵀ)/2 has no eigenvalue below about −10⁻⁹ of the diagonal.
// It is false if that would take long.
func (s *Matrix) IsSemidefinite(ctx context.Context) bool {
	if len(s.value) > 2_000_000 {
		return false
	}
	ctx, refund := fair.Scope(ctx)
	defer refund()
	system := NewSystem(s.rows, true)
	system.Begin(2 * len(s.value))
	for i := range s.rows {
		system.Shift[i] = max(1e-9*s.At(i, i), 1e-300)
		cols, values := s.Row(i)
		for k, j := range cols {
			system.Add(i, int(j), values[k]/2)
			system.Add(int(j), i, values[k]/2)
		}
	}
	work, err := system.Work(ctx)
	return err == nil && work <= 1e9 && system.Factorize(ctx) == nil && system.Negatives() == 0
}
