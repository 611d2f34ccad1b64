package audit

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"fejer/internal/problem"
	"fejer/internal/solve"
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

// The relative distances from a solution at which a reference is of use, and at which no other way is tried.
const (
	usable = 1e-5
	exact  = 1e-9
)

// ReferenceOf solves p once, however many runs ask.
func ReferenceOf(ctx context.Context, p *problem.Problem) (*Reference, error) {
	recentred := cmp.Or(p.Exact, p).Recentre(ctx)
	best := problem.Cached(ctx, recentred.Problem, referenceKey{}, func() *Reference { return solveExactly(ctx, recentred.Problem) })
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case best == nil:
		return nil, ErrNoReference
	}
	return &Reference{recentred.Given(nil, best.W), best.Residual, best.Error}, nil
}

// solveExactly asks for a residual that cannot be reached, so that each run goes on until rounding stops it.
func solveExactly(ctx context.Context, p *problem.Problem) (best *Reference) {
	if p.Expansion() != nil { // its w leaves out each origin's flows, so no distance can be measured in it
		return nil
	}
	nearest := usable
	for c := range solve.Candidates(ctx, p) {
		plan, err := c.Plan(ctx, p, solve.Options{Tolerance: 1e-300, MaxSteps: solve.MaxSteps})
		if err != nil {
			break
		}
		last := slices.Clone(p.Start)
		result, _ := plan.Run(ctx, func(it *solve.Iterate) error {
			if !c.Exhausted(it) {
				return nil
			}
			copy(last, it.W)
			return solve.ErrEnough
		})
		if result != nil && result.Status == solve.Infeasible {
			break
		} else if result != nil {
			last = result.W
		}
		meter := problem.NewMeter(p)
		residual := meter.Measure(last).Total
		if e := plan.Estimate(ctx, meter.Point, usable, 1e10); e.Relative <= nearest {
			best, nearest = &Reference{meter.Point, residual, 10 * vec.Norm(e.Step)}, e.Relative
			// So near a solution at 0, Newton's step is lost in rounding, though the residual shows that there is one.
			if best.Error == 0 && residual > 0 {
				best.Error = 1e-20 * vec.Distance(p.Start, best.W)
			}
		}
		if nearest <= exact {
			break
		}
	}
	return best
}

// Blame rewords a result that guesses that the problem has no solution, if it has one.
func Blame(ctx context.Context, plan *solve.Plan, result *solve.Result) {
	if !result.Unbounded {
		return
	}
	if _, err := ReferenceOf(ctx, plan.Problem); !errors.Is(err, ErrNoReference) {
		verdict := "the run is getting nowhere" // there was no time to find out more
		if err == nil {
			verdict = "this method fails with these parameters, although the problem has a solution"
		}
		result.Message, result.Unbounded = strings.Replace(result.Message, solve.MaybeUnsolvable, verdict, 1), false
	}
}
