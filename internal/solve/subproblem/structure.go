package subproblem

import (
	"math"
	"slices"

	"fejer/internal/problem"
	"fejer/internal/sparse"

	"gonum.org/v1/gonum/floats"
)

// Rounds counts the span's parts that do not treat each variable on its own, such as balls and simplices.
func (sp *Span) Rounds() (count int) {
	for i := range sp.parts {
		if !sp.parts[i].IsSeparable() {
			count++
		}
	}
	return count
}

// IsSymmetric reports whether ∇F is known to be symmetric on the span.
func (sp *Span) IsSymmetric() bool {
	return !slices.ContainsFunc(sp.blocks, func(b problem.Block) bool { return !b.F.IsSymmetric() })
}

// IsListable reports whether the span has no map, no Jacobian that is far larger than its formulas, and simple faces.
func (sp *Span) IsListable() bool {
	return !slices.ContainsFunc(sp.blocks, func(b problem.Block) bool { return b.T != nil || b.F.IsDense() }) &&
		!slices.ContainsFunc(sp.parts, func(b problem.Block) bool { return !b.HasFace() })
}

// Rows counts the rows of A in which the span has an entry.
func (sp *Span) Rows() int { return len(sp.rows) }

// FaceOfSets is Structure.Face for Prox. The unknowns of the round sets come right after the variables.
func (sp *Span) FaceOfSets(keep, normal, v, z []float64, t float64, round func(lo, hi, unknown int)) {
	unknown := len(keep)
	for i := range sp.parts {
		b := &sp.parts[i]
		if b.ProxFace(sp.local(b, keep), sp.local(b, normal), sp.local(b, v), sp.local(b, z), t) {
			round(b.Lo-sp.Lo, b.Hi-sp.Lo, unknown)
			unknown++
		}
	}
}

// Slopes adds to systems without allocating.
type Slopes struct {
	*Span
	to           *sparse.System
	base         int
	factor       float64
	sums         []float64
	add, measure func(row, col int, value float64)
}

// NewSlopes returns the adder of a span's slopes.
func NewSlopes(sp *Span) *Slopes {
	s := &Slopes{Span: sp, sums: make([]float64, sp.Hi-sp.Lo)}
	s.add = func(row, col int, value float64) { s.to.Add(s.base+row, s.base+col, s.factor*value) }
	s.measure = func(row, _ int, value float64) { s.sums[s.base+row] += math.Abs(value) }
	return s
}

func (s *Slopes) each(z []float64, visit func(row, col int, value float64)) {
	for i := range s.blocks {
		b := &s.blocks[i]
		s.base = b.Lo - s.Lo
		b.F.Slopes(s.local(b, z), visit)
	}
}

// Augment adds factor·∇F(z) + weight·AᵀA. The rows of A take the unknowns after those of the round sets.
func (s *Slopes) Augment(to *sparse.System, z []float64, factor, weight float64) {
	s.to, s.factor = to, factor
	s.each(z, s.add)
	unknown, root := len(z)+s.Rounds(), math.Sqrt(weight)
	for k := 0; k < len(s.rows) && weight != 0; k++ {
		cols, values := s.A.Row(int(s.rows[k]))
		for e, j := range cols {
			to.Add(unknown+k, int(j), root*values[e])
			to.Add(int(j), unknown+k, root*values[e])
		}
		to.Add(unknown+k, unknown+k, -1)
	}
}

// Steepest bounds the sums of the rows of factor·∇F(z) + weight·AᵀA.
func (s *Slopes) Steepest(z []float64, factor, weight float64) float64 {
	clear(s.sums)
	s.each(z, s.measure)
	floats.Scale(factor, s.sums)
	for k := 0; k < len(s.rows) && weight != 0; k++ {
		cols, values := s.A.Row(int(s.rows[k]))
		sum := floats.Norm(values, 1)
		for e, j := range cols {
			s.sums[j] += weight * sum * math.Abs(values[e])
		}
	}
	return slices.Max(s.sums)
}

// Shape, Augment, Face and Steepest give the subproblem its Structure.

func (sub *VI) Shape() (extra int, symmetric bool) {
	if sub.slopes, extra = NewSlopes(sub.Span), sub.Rounds(); sub.beta != 0 {
		extra += sub.Rows()
	}
	return extra, sub.IsSymmetric()
}

func (sub *VI) Augment(to *sparse.System, z []float64, t float64) {
	sub.slopes.Augment(to, z, t, t*sub.beta)
	for i := 0; i < len(z) && sub.R != 0; i++ {
		to.Add(i, i, t*sub.R)
	}
}

func (sub *VI) Face(keep, normal, v, z []float64, t float64, round func(lo, hi, unknown int)) {
	sub.FaceOfSets(keep, normal, v, z, t, round)
}

func (sub *VI) Steepest(z []float64) float64 { return sub.slopes.Steepest(z, 1, sub.beta) + sub.R }
