package problem

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Entry is one element of a matrix, counted from 0.
type Entry struct {
	Row, Col int
	Value    float64
}

// Sparse is an immutable matrix in compressed rows. Dense input is stored the same way, so there is one code path.
type Sparse struct {
	rows, cols int
	start      []int32
	col        []int32
	value      []float64
}

// NewSparse builds a matrix, adding up repeated entries and dropping zeros. It reorders entries.
func NewSparse(rows, cols int, entries []Entry) *Sparse {
	slices.SortStableFunc(entries, func(a, b Entry) int {
		if a.Row != b.Row {
			return a.Row - b.Row
		}
		return a.Col - b.Col
	})
	s := &Sparse{rows: rows, cols: cols, start: make([]int32, rows+1)}
	s.col, s.value = make([]int32, 0, len(entries)), make([]float64, 0, len(entries))
	for i := 0; i < len(entries); {
		e := entries[i]
		for i++; i < len(entries) && entries[i].Row == e.Row && entries[i].Col == e.Col; i++ {
			e.Value += entries[i].Value
		}
		if e.Value != 0 {
			s.col, s.value = append(s.col, int32(e.Col)), append(s.value, e.Value)
			s.start[e.Row+1]++
		}
	}
	for i := range rows {
		s.start[i+1] += s.start[i]
	}
	return s
}

// Dims returns the numbers of rows and columns.
func (s *Sparse) Dims() (rows, cols int) { return s.rows, s.cols }

// At returns one element.
func (s *Sparse) At(i, j int) float64 {
	cols, values := s.Row(i)
	if k, ok := slices.BinarySearch(cols, int32(j)); ok {
		return values[k]
	}
	return 0
}

// T returns the transpose as a view, for gonum. Transposed makes a copy that multiplies quickly.
func (s *Sparse) T() mat.Matrix { return mat.Transpose{Matrix: s} }

// Row returns the columns and values of the nonzeros in row i. They must not be changed.
func (s *Sparse) Row(i int) (cols []int32, values []float64) {
	from, to := s.start[i], s.start[i+1]
	return s.col[from:to], s.value[from:to]
}

// Nonzeros counts the stored elements.
func (s *Sparse) Nonzeros() int { return len(s.value) }

// Entries lists the nonzeros row by row.
func (s *Sparse) Entries() []Entry {
	entries := make([]Entry, 0, len(s.value))
	for i := range s.rows {
		cols, values := s.Row(i)
		for k, j := range cols {
			entries = append(entries, Entry{i, int(j), values[k]})
		}
	}
	return entries
}

// Transposed returns a transposed copy.
func (s *Sparse) Transposed() *Sparse {
	entries := s.Entries()
	for i, e := range entries {
		entries[i].Row, entries[i].Col = e.Col, e.Row
	}
	return NewSparse(s.cols, s.rows, entries)
}

// RowRange returns rows lo to hi−1, sharing storage.
func (s *Sparse) RowRange(lo, hi int) *Sparse {
	start := slices.Clone(s.start[lo : hi+1])
	first, last := start[0], start[hi-lo]
	for i := range start {
		start[i] -= first
	}
	return &Sparse{hi - lo, s.cols, start, s.col[first:last], s.value[first:last]}
}

// MulVec sets dst = Sx.
func (s *Sparse) MulVec(dst, x []float64) {
	col, value := s.col, s.value[:len(s.col)]
	k := 0
	dst = dst[:s.rows]
	for i, end := range s.start[1:][:len(dst)] {
		sum := 0.0
		for ; k < int(end); k++ {
			sum += value[k] * x[col[k]]
		}
		dst[i] = sum
	}
}

// exactNormLimit is the largest short side for which Norm finds eigenvalues instead of a bound.
const exactNormLimit = 200

// Norm returns ‖S‖₂: exactly for a matrix with a short side, else an estimate from above.
func (s *Sparse) Norm() float64 {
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
func (s *Sparse) NormBound() float64 {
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
func (s *Sparse) LeastCurvatureBound() float64 {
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
func (s *Sparse) estimateNorm() float64 {
	x, y := make([]float64, s.cols), make([]float64, s.rows)
	for j := range x {
		x[j] = math.Sin(float64(j)*float64(j)) + 0.1
	}
	estimate := 0.0
	for range 40 {
		length := Norm(x)
		s.MulVec(y, x)
		estimate = Norm(y) / length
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
