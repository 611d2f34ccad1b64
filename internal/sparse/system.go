package sparse

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"fejer/internal/fair"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// System solves square linear systems. The matrix is given entry by entry, anew for each use: the ordering is kept while the
// entries come at the same places, and the factors while they have the same values. It then does not allocate.
type System struct {
	// Shift is added to the diagonal for the factorization alone, which has no pivoting, and refinement takes it out again.
	// It must be small and not zero: positive for a variable, and negative for the multiplier of a row.
	Shift []float64
	// KeepSigns takes a pivot whose sign is not its shift's for a rounding error.
	KeepSigns bool
	// Analyses, if set, shares the ordering among systems that are likely to have the same pattern.
	Analyses *Analyses

	symmetric        bool
	places           []place
	values           []float64
	added            int
	moved, changed   bool // the places, or the values
	factors          *factors
	factoredShift    []float64
	weight, residual []float64
	tried            []attempt
}

// Analyses holds the latest ordering that one of several systems has found.
type Analyses struct{ latest atomic.Pointer[analysis] }

// attempt is a correction, with its weighted image under the matrix. The images are orthonormal.
type attempt struct {
	correction, image []float64
	along             float64 // how much of it the solution takes
}

// NewSystem returns a system in n unknowns. A symmetric one, which is still given both triangles, takes half the time.
func NewSystem(n int, symmetric bool) *System {
	s := &System{Shift: make([]float64, n), symmetric: symmetric, weight: make([]float64, n), residual: make([]float64, n)}
	// Most solves take one or two corrections, and memory that is never touched costs nothing.
	for room := range slices.Chunk(make([]float64, 2*n*maxRefinements), 2*n) {
		s.tried = append(s.tried, attempt{correction: room[:n], image: room[n:]})
	}
	return s
}

// Begin starts the matrix afresh, with room for this many entries. It takes more, too.
func (s *System) Begin(room int) {
	room = max(0, room-len(s.places))
	s.added, s.places, s.values = 0, slices.Grow(s.places, room), slices.Grow(s.values, room)
}

// Add adds to an entry of the matrix.
func (s *System) Add(row, col int, value float64) {
	at, k := place{int32(row), int32(col)}, s.added
	switch s.added++; {
	case k == len(s.places):
		s.places, s.values, s.moved = append(s.places, at), append(s.values, value), true
	case s.places[k] != at:
		s.places[k], s.values[k], s.moved = at, value, true
	case s.values[k] != value:
		s.values[k], s.changed = value, true
	}
}

// Work orders the matrix, and returns the multiplications that a factorization takes.
func (s *System) Work(ctx context.Context) (float64, error) {
	a, err := s.analysis(ctx)
	switch {
	case err != nil:
		return 0, err
	case s.symmetric:
		return float64(a.work), nil
	}
	return 2 * float64(a.work), nil
}

func (s *System) analysis(ctx context.Context) (*analysis, error) {
	if s.added < len(s.places) {
		s.places, s.values, s.moved = s.places[:s.added], s.values[:s.added], true
	}
	if s.factors != nil && !s.moved {
		return s.factors.analysis, nil
	}
	if s.Analyses == nil {
		s.Analyses = new(Analyses)
	}
	if known := s.Analyses.latest.Load(); known != nil && slices.Equal(known.places, s.places) {
		return known, nil
	}
	ctx, refund := fair.Scope(ctx)
	defer refund()
	a, err := analyze(ctx, len(s.Shift), s.places)
	if err == nil {
		s.Analyses.latest.Store(a)
	}
	return a, err
}

// Factorize prepares to solve with the matrix as it has been given. Its errors are ErrTooDense and those of ctx.
func (s *System) Factorize(ctx context.Context) error {
	a, err := s.analysis(ctx)
	if err != nil {
		return err
	}
	if s.moved = false; s.factors == nil || s.factors.analysis != a {
		if err := fair.Charge(ctx, 16*a.stored+28*len(s.places)+400*len(s.Shift)); err != nil {
			s.factors = nil
			return err
		}
		s.factors, s.changed = newFactors(a, s.symmetric), true
	}
	if !s.changed && slices.Equal(s.Shift, s.factoredShift) {
		return nil
	}
	s.factoredShift = append(s.factoredShift[:0], s.Shift...)
	clear(s.weight)
	for k, at := range s.places {
		if at.row == at.col {
			s.weight[at.row] += s.values[k]
		}
	}
	// A row with a huge diagonal has a huge residual, which must not drown the others.
	for i, diagonal := range s.weight {
		s.weight[i] = 1 / math.Sqrt(1+math.Abs(diagonal))
	}
	err = s.factors.compute(ctx, s.values, s.Shift, s.KeepSigns)
	s.changed = err != nil
	return err
}

// Negatives counts the negative pivots of the last factorization. A symmetric matrix has as many negative eigenvalues.
func (s *System) Negatives() int {
	return floats.Count(func(pivot float64) bool { return !(pivot > 0) }, s.factors.pivots)
}

// maxRefinements bounds the corrections of one solve.
const maxRefinements = 16

// Solve sets x to the solution for the right side b, refined until the residual is at most tolerance times b or stops falling.
// It returns that ratio. Each correction is made conjugate to those before, so that a few mend even a poor factorization.
func (s *System) Solve(x, b []float64, tolerance float64) float64 {
	r := floats.MulTo(s.residual, b, s.weight)
	size := vec.Norm(r)
	clear(x)
	left, reached, taken := size, size, 0
	for k := 0; k < maxRefinements && left > tolerance*size; k++ {
		d, image := s.tried[k].correction, s.tried[k].image
		s.factors.solve(d, floats.DivTo(d, r, s.weight))
		clear(image)
		for i, at := range s.places {
			image[at.row] += s.values[i] * d[at.col]
		}
		floats.Mul(image, s.weight)
		for _, earlier := range s.tried[:k] {
			overlap := vec.Dot(image, earlier.image)
			floats.AddScaled(image, -overlap, earlier.image)
			floats.AddScaled(d, -overlap, earlier.correction)
		}
		length := vec.Norm(image)
		if !(length > 0) || !vec.Finite(length) {
			break
		}
		floats.Scale(1/length, image)
		floats.Scale(1/length, d)
		along := vec.Dot(r, image)
		floats.AddScaled(r, -along, image)
		s.tried[k].along, left = along, vec.Norm(r)
		// Corrections that gain nothing may be along a direction that the matrix does not see, and huge. So they count
		// only if one that follows does gain.
		if k == 0 || left < 0.8*reached {
			for ; taken <= k; taken++ {
				floats.AddScaled(x, s.tried[taken].along, s.tried[taken].correction)
			}
			reached = left
		} else if k > taken+1 {
			break
		}
	}
	return reached / max(size, math.SmallestNonzeroFloat64)
}
