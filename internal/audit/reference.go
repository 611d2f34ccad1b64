package audit

import (
	"context"
	"errors"
	"math"
	"slices"

	"fejer/internal/problem"
	"fejer/internal/solve"
	"fejer/internal/solve/subproblem"
	"fejer/internal/vec"
)

// ErrNoReference means that no solution was found to measure distances from.
var ErrNoReference = errors.New("a separate high-accuracy solve found no solution to measure from")

// Reference is a solution from a separate solve, taken as far as rounding allows.
type Reference struct {
	W        []float64
	Residual float64
	// Error estimates, generously, the Euclidean distance from W to a true solution.
	Error float64
}

type referenceKey struct{}

// ReferenceOf solves p once, however many runs ask.
func ReferenceOf(ctx context.Context, p *problem.Problem) (*Reference, error) {
	best := problem.Cached(ctx, p, referenceKey{}, func() *Reference {
		best := &Reference{Residual: math.Inf(1)}
		for _, c := range solve.Candidates(ctx, p) {
			ref, exact := solveExactly(ctx, c, p)
			if ref != nil && ref.Residual < best.Residual {
				best = ref
			}
			if exact {
				break
			}
		}
		return best
	})
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if best.W != nil {
		return best, nil
	}
	return nil, ErrNoReference
}

type snapshot struct {
	w        []float64
	residual float64
}

// solveExactly runs until the residual stops falling. It also reports whether another candidate could not do better.
func solveExactly(ctx context.Context, c solve.Candidate, p *problem.Problem) (ref *Reference, final bool) {
	o := solve.Options{Start: p.Start, MaxSteps: solve.DenseProbeSteps}
	usable := 1e-9
	if !c.Dense && p.N <= subproblem.NewtonLimit && p.Advice == nil {
		o.MaxSteps = solve.CheapProbeSteps
	} else if !c.Dense {
		// First-order steps get a budget of work. What they reach is used, with an Error to match.
		o.MaxSteps, usable = min(200_000, max(1000, 2_000_000_000/(10+p.N+p.A.Nonzeros()))), 1e-4
	}
	plan, err := c.Plan(ctx, p, o)
	if err != nil {
		return nil, false
	}
	var decades []snapshot
	best, bestAt, size := snapshot{residual: math.Inf(1)}, 0, 0.0
	result, _ := plan.Run(ctx, func(it *solve.Iterate) error {
		residual := it.Residual.Total
		if residual < 0.9*best.residual {
			best, bestAt = snapshot{append(best.w[:0], it.W...), residual}, it.K
			if len(decades) == 0 || residual < decades[len(decades)-1].residual/10 {
				decades = append(decades, snapshot{slices.Clone(it.W), residual})
			}
			size = max(decades[0].residual, 1e-3*(1+vec.Norm(best.w)))
		}
		if best.residual <= 1e-9*size && it.K > bestAt+3+bestAt/4 || c.Exhausted(p, it) {
			return solve.ErrEnough
		}
		return nil
	})
	if !(best.residual <= usable*size) || best.residual > 1e-3*decades[0].residual && vec.Norm(best.w) > 1e3*(1+vec.Norm(p.Start)) {
		return nil, result != nil && result.Status == solve.Infeasible
	}
	// The way here shows how much distance a unit of residual stands for.
	distancePerResidual := 0.0
	for _, earlier := range decades {
		if earlier.residual > best.residual {
			distancePerResidual = max(distancePerResidual, vec.Distance(earlier.w, best.w)/earlier.residual)
		}
	}
	meter := problem.NewMeter(p)
	meter.Measure(best.w)
	return &Reference{meter.Point, best.residual, 10 * distancePerResidual * best.residual}, best.residual <= 1e-12*size
}
