package solve

import (
	"errors"

	"fejer/internal/problem"

	"gonum.org/v1/gonum/floats"
)

// newLinearSystem returns a subproblem with no operator and no set, so that it solves (βAᵀA + rI)z = v.
func newLinearSystem(s *state, sp *span, beta, r float64) *subproblem {
	n, bare := sp.hi-sp.lo, *sp
	bare.blocks = []problem.Block{{Name: sp.name(), Lo: sp.lo, Hi: sp.hi, Set: problem.Free(n), F: problem.Affine(nil, make([]float64, n))}}
	// Its own state keeps these solves out of the count of operator evaluations.
	sub := &subproblem{span: &bare, s: &state{ctx: s.ctx, turn: s.turn, m: s.m}, beta: beta, r: r, center: make([]float64, n)}
	sub.solveAs(sub)
	return sub
}

func (sub *subproblem) solveLinear(z, v []float64) error {
	copy(sub.pull, v)
	err := sub.inner.solve(z, sub.center)
	if errors.Is(err, errUnsolved) || errors.Is(err, errNoSolution) {
		return errors.New("the matrix G has no inverse")
	}
	return err
}

// nullNoise is what rounding alone can make of ‖Av‖² when v lies in the null space of A.
func (sp *span) nullNoise(v []float64) float64 {
	a := 1e-13 * sp.norm()
	return a * a * floats.Dot(v, v)
}
