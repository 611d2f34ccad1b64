package subproblem

import (
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Structure is what an inclusion tells of itself so that a large one can take Newton steps too.
type Structure interface {
	// Shape is asked first. It returns how many unknowns Augment and Face add, and whether the matrix is symmetric.
	Shape() (extra int, symmetric bool)
	// Augment adds t·∇G(z) to a system. A term weight·aaᵀ, which could fill it, comes as a further row (√weight·a, −1).
	Augment(to *sparse.System, z []float64, t float64)
	// Face gives the derivative of Resolve at v, where z is its value, as diag(keep)·(I − nnᵀ), with an n for each ball or
	// simplex. It calls round with the variables of each, and with the unknown that is left for it.
	Face(keep, normal, v, z []float64, t float64, round func(lo, hi, unknown int))
	// Steepest bounds the sums of the rows of ∇G(z).
	Steepest(z []float64) float64
}

const (
	// shut is the share of a step that a variable at its bound keeps. It is 0 but for the sake of dividing by it.
	shut = 1e-24
	// dearest is the most multiplications that a factorization may take. Beyond it first-order steps are the better hope.
	dearest = 2e9
)

// sparseSteps finds Newton's directions by solving for the change of z, which keeps the matrix monotone.
type sparseSteps struct {
	*newton
	structure            Structure
	system               *sparse.System
	keep, normal, rhs, d []float64
	addRound, liftRound  func(lo, hi, unknown int)
	hopeless             bool
}

func newSparseSteps(nt *newton, structure Structure) *sparseSteps {
	extra, symmetric := structure.Shape()
	n := nt.n
	s := &sparseSteps{newton: nt, structure: structure, system: sparse.NewSystem(n+extra, symmetric)}
	s.keep, s.normal, s.rhs, s.d = make([]float64, n), make([]float64, n), make([]float64, n+extra), make([]float64, n+extra)
	for i := range s.system.Shift {
		if s.system.Shift[i] = 1e-13; i >= n {
			s.system.Shift[i] = -1e-10
		}
	}
	s.addRound = func(lo, hi, unknown int) {
		for i := lo; i < hi; i++ {
			s.system.Add(unknown, i, s.normal[i])
			s.system.Add(i, unknown, s.normal[i])
		}
		s.system.Add(unknown, unknown, vec.Norm2(s.normal[lo:hi])-1) // 0 on the boundary, where n has length 1
	}
	s.liftRound = func(lo, hi, unknown int) { floats.AddScaled(s.direction[lo:hi], s.d[unknown], s.normal[lo:hi]) }
	return s
}

func (s *sparseSteps) steepest(z []float64) float64 { return s.structure.Steepest(z) }
func (s *sparseSteps) usable() bool                 { return !s.hopeless }

// find solves (t∇G + pull·I + P′⁻¹ − I)·dz = E on the face. The direction is then P′⁻¹dz, plus a part along each normal.
func (s *sparseSteps) find() bool {
	at, ctx := &s.at, s.s.Ctx
	s.system.Begin(6 * len(s.rhs))
	s.structure.Face(s.keep, s.normal, at.u, at.z, s.t, s.addRound)
	for i, keep := range s.keep {
		s.system.Add(i, i, s.pull+1/max(keep, shut)-1)
	}
	s.structure.Augment(s.system, at.z, s.t)
	if work, err := s.system.Work(ctx); err != nil || work > dearest || s.system.Factorize(ctx) != nil {
		s.hopeless = true
		return false
	}
	copy(s.rhs, at.e)
	if left := s.system.Solve(s.d, s.rhs, 1e-11); !(left < 1e-3) {
		return false
	}
	for i, keep := range s.keep {
		s.direction[i] = s.d[i] / max(keep, shut)
	}
	s.structure.Face(s.keep, s.normal, at.u, at.z, s.t, s.liftRound)
	return vec.AllFinite(s.direction)
}
