package solve

import (
	"context"
	"slices"
	"sync/atomic"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/solve/step"
	"fejer/internal/solve/subproblem"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

type leastViolationKey struct{}

// findCertificate tries each guess at a certificate of infeasibility, and returns the first that checks.
// On a small problem it goes on to the least violation itself, so the verdict does not depend on the method.
func findCertificate(ctx context.Context, p *problem.Problem, guesses ...[]float64) *problem.Certificate {
	if p.N <= smallProblem {
		known := problem.Cached(ctx, p, leastViolationKey{}, func() *atomic.Pointer[[1]*problem.Certificate] { return new(atomic.Pointer[[1]*problem.Certificate]) })
		if known.Load() == nil {
			y, feasible := leastViolation(ctx, p)
			if ctx.Err() != nil {
				return nil
			}
			if proof := p.Certify(y); proof != nil || feasible {
				known.Store(&[1]*problem.Certificate{proof})
			}
		}
		if verdict := known.Load(); verdict != nil {
			return verdict[0]
		}
	}
	for _, y := range guesses {
		if proof := p.Certify(y); proof != nil {
			return proof
		}
	}
	return nil
}

// leastViolation minimizes ‖R(Ax − b)‖ over the sets, for a row scaling R. It returns R²(b − Ax), which is what the
// multipliers would drift along, and whether the violation is mere rounding.
func leastViolation(ctx context.Context, p *problem.Problem) (y []float64, feasible bool) {
	blocks := slices.Clone(p.Blocks)
	for i := range blocks {
		blocks[i] = blocks[i].WithoutTerm()
		blocks[i].F, blocks[i].T = problem.Affine(nil, make([]float64, blocks[i].Size())), nil
	}
	scaling := problem.Coupled(blocks, p.A, p.B).Equilibrate(ctx)
	ctx, refund := fair.Scope(ctx)
	defer refund()
	bare := scaling.Problem
	s := step.NewState(ctx, bare, bare.Start)
	g := make([]float64, p.M)
	all := []*subproblem.VI{subproblem.New(s, subproblem.SpanOf(ctx, bare, 0, len(blocks)), 1, 0)}
	if err := subproblem.Sweep(s, s.Next, g, all, 1); err != nil {
		return g, false
	}
	feasible = floats.Norm(g, 2) <= 1e-11*(vec.Norm(bare.B)+vec.Norm(s.Next))
	scaling.Unscale(s.Next, s.Next)
	return s.Next[p.N:], feasible
}
