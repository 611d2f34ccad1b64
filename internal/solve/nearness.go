package solve

import (
	"context"
	"fmt"
	"math"

	"fejer/internal/problem"
	"fejer/internal/solve/kkt"
)

// Threshold is the relative distance from a solution that a point may have at this tolerance: 10⁻⁴ at the default.
func Threshold(tolerance float64) float64 { return min(0.1, math.Sqrt(tolerance)/10) }

// Estimate is how far a point is from a solution, with the size of each coordinate and its distance, in the point's own units.
type Estimate struct {
	kkt.Estimate
	Size, Step []float64
}

// affordable is the multiplications that may be spent on an estimate, however quick the run was.
const affordable = 3e8

// Estimate measures a point of the sets, as far as the relative distance enough. Newton's method is used if one step of
// it costs no more than the budget of multiplications, or is affordable anyway.
func (plan *Plan) Estimate(ctx context.Context, w []float64, enough, budget float64) Estimate {
	if plan.Problem.IsGeneral() {
		return estimateGeneral(ctx, plan.Problem, w, plan.options.Start, enough)
	}
	natural := plan.Scaling
	if natural == nil {
		natural = plan.Problem.Equilibrate(ctx)
	}
	cheaply := budget < 0 || kkt.Work(ctx, natural.Problem) > max(affordable, budget)
	return estimateIn(ctx, natural, w, plan.options.Start, enough, cheaply)
}

func estimateIn(ctx context.Context, natural *problem.Scaling, w, start []float64, enough float64, cheaply bool) Estimate {
	n := len(w)
	all := make([]float64, 4*n)
	query := kkt.Query{W: all[:n], Start: all[n : 2*n], Size: all[2*n : 3*n], Step: all[3*n:], Enough: enough, Cheaply: cheaply}
	natural.Scale(query.W, w)
	natural.Scale(query.Start, start)
	e := Estimate{kkt.Measure(ctx, natural.Problem, query), query.Size, query.Step}
	natural.Unscale(e.Size, e.Size)
	natural.Unscale(e.Step, e.Step)
	return e
}

// contractionBound is the proved distance, relative to the largest entry, where F is strongly monotone with this modulus
// and Lipschitz constant. The entries of such a problem are all in like units.
func contractionBound(w, start []float64, residual, modulus, lipschitz float64) float64 {
	// The residual is for a step of 1, and bounds that for a step of 1/L.
	distance, size := 2*residual*max(1, lipschitz)/modulus, 0.0
	for i := 0; i < len(w); i += 1 + len(w)/64 { // a sample is enough for a lower bound
		size = max(size, math.Abs(w[i]), math.Abs(w[i]-start[i]))
	}
	return distance / (size * math.Sqrt(float64(min(len(w), 64))))
}

// look is the second test of a point, which has no units. It notes the distance in the result.
func (r *Run) look(threshold float64) problem.Nearness {
	ctx, point := r.State.Ctx, r.meter.Point
	near := problem.Nearness{Distance: math.Inf(1)}
	if r.Problem.Judge != nil {
		near = r.Problem.Judge(ctx, point, r.options.Tolerance)
	} else {
		if r.modulus > 0 {
			near.Distance = contractionBound(point, r.options.Start, r.current.Residual.Total, r.modulus, r.lipschitz)
		}
		if !(near.Distance <= threshold) {
			near.Distance = r.estimate(threshold).Relative
		}
		if !(near.Distance <= threshold) {
			near.Flaw = distanceText(near.Distance)
		}
	}
	r.lookedAt, r.nearness = r.State.K, near
	return near
}

// estimate may cost about as much as the run has so far.
func (r *Run) estimate(enough float64) Estimate {
	budget := float64(r.State.K+r.State.InnerSteps) * float64(20*len(r.State.W)+r.Problem.A.Nonzeros())
	if r.Method.Rescales {
		budget = math.Inf(1)
	}
	return r.Estimate(r.State.Ctx, r.meter.Point, enough, budget)
}

func distanceText(relative float64) string {
	if !(relative < 1) {
		return "no solution is near the point"
	}
	return fmt.Sprintf("the point is still about %.2g of its size from a solution", relative)
}
