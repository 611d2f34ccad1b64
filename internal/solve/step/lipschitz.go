package step

import (
	"context"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/sparse"
	"fejer/internal/vec"
)

type lipschitzKey struct{}

// LipschitzOfQ is exact if F is affine. Otherwise it is the steepest slope met on some way toward a solution.
func LipschitzOfQ(ctx context.Context, p *problem.Problem) float64 {
	return problem.Cached(ctx, p, lipschitzKey{}, func() float64 {
		w := slices.Clone(p.Start)
		p.Interior(w, w)
		steepest := slopeOfQ(ctx, p, w)
		if p.IsAffine() {
			return steepest
		}
		// Extragradient steps, with a length that follows the slopes that they meet.
		s := NewState(ctx, p, w)
		q, ahead, trial, length := s.Vector(), s.Vector(), s.Vector(), ScaleOf(ctx, p).Step()/2
		for steps := 0; steps < 200 && fair.Interrupted(ctx) == nil; steps++ {
			s.EvalQ(q, w)
			p.ProxStep(trial, w, length, q)
			s.EvalQ(ahead, trial)
			moved := vec.Distance(w, trial)
			if !(moved > 1e-7*vec.Norm(w)) {
				break
			}
			slope := vec.Distance(q, ahead) / moved
			if !(slope*length <= 0.9) {
				length /= 2
				continue
			}
			p.ProxStep(trial, w, length, ahead)
			w, trial, steepest, length = trial, w, max(steepest, slope), 1.2*length
		}
		return max(steepest, slopeOfQ(ctx, p, w))
	})
}

func slopeOfQ(ctx context.Context, p *problem.Problem, w []float64) float64 {
	rows, unlisted := sparse.NewBuilder(p.N+p.M, 0), 0.0
	for _, b := range p.Blocks {
		jacobian, listed := b.F.Jacobian(w[b.Lo:b.Hi]).(*sparse.Matrix)
		if !listed {
			unlisted = max(unlisted, b.F.Steepness(ctx, w[b.Lo:b.Hi]))
		}
		for i := range b.Size() {
			if listed {
				rows.AddRow(jacobian, i, b.Lo)
			}
			cols, values := p.AT.Row(b.Lo + i)
			for k, j := range cols {
				rows.Add(p.N+int(j), -values[k])
			}
			rows.EndRow()
		}
	}
	for i := range p.M {
		rows.AddRow(p.A, i, 0)
		rows.EndRow()
	}
	return vec.FiniteOrZero(rows.Matrix().Norm(ctx)) + unlisted
}
