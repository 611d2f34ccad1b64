package solve

import (
	"cmp"
	"math"
	"slices"

	"fejer/internal/problem"
	"fejer/internal/solve/kkt"
	"fejer/internal/solve/step"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

const (
	// A point that a run cannot improve is as accurate as floating point allows if it is this near a solution,
	// or if it meets each equation to this share of its terms.
	roundingDistance = 1e-11
	roundingResidual = 2e-14
	// A run whose coordinates have moved less than these shares of their sizes may be at the limit of rounding, or has stopped.
	slowed  = 1e-8
	stopped = 1e-13
)

// endIfStalled is asked at a checkpoint, where the residual has not halved since the last.
func (r *Run) endIfStalled() {
	if r.gaugesItself() {
		r.endIfAtTheLimit()
		return
	}
	w := r.current.W
	if r.options.Tolerance == 0 || !(floats.Distance(w, r.earlierW, math.Inf(1)) <= slowed*floats.Norm(w, math.Inf(1))) {
		return
	}
	e := r.estimate(r.threshold())
	if r.endIfRounding(e) || r.State.Adapting || e.Size[0] == 0 && !slices.Equal(w, r.earlierW) {
		return
	}
	before := r.Outer(r.State.Vector(), r.State.Next)
	for i, size := range e.Size {
		if max(math.Abs(w[i]-r.earlierW[i]), math.Abs(w[i]-before[i])) > stopped*size {
			return
		}
	}
	if r.passes() && r.confirm(true) {
		return
	}
	if r.isAtAKink(0) {
		r.endAtAKink()
		return
	}
	r.endUnlessInfeasible(Failed, "Failed after %s: the iterates have stopped moving at a residual of %.2g, and %s.",
		countSteps(r.State.K), r.current.Residual.Total, r.flaw(e))
}

func (r *Run) flaw(e Estimate) string {
	if r.Problem.Judge != nil {
		return cmp.Or(r.look(0).Flaw, "that is above the tolerance")
	}
	r.lookedAt, r.nearness = r.State.K, problem.Nearness{Distance: e.Relative}
	return distanceText(e.Relative)
}

// endIfRounding is asked of a point that the run cannot improve.
func (r *Run) endIfRounding(e Estimate) bool {
	residual, tolerance := r.current.Residual.Total, r.options.Tolerance
	atFloor := e.Relative <= roundingDistance || e.Backward <= roundingResidual
	if !(residual > tolerance && e.Relative <= max(r.threshold(), 1e-7) && atFloor) {
		return false
	}
	if r.Problem.Judge != nil && r.Problem.Judge(r.State.Ctx, r.meter.Point, max(tolerance, 1e-13)).Flaw != "" {
		return false
	}
	r.lookedAt, r.nearness = r.State.K, problem.Nearness{Distance: e.Relative}
	r.result.Rounding = true
	r.end(Converged, "Converged in %s, as far as floating point allows: rounding sets the limit, and keeps the residual at %.2g, above the tolerance %g.",
		countSteps(r.State.K), residual, tolerance)
	return true
}

// endIfAtTheLimit is asked when a run can go no further. A point that passes is then not held to more than the usual test.
func (r *Run) endIfAtTheLimit() bool {
	if r.options.Tolerance == 0 || !vec.Finite(r.current.Residual.Total) {
		return false
	}
	if r.passes() {
		return r.confirm(true)
	}
	if own := r.current.Residual.Total; r.gaugesItself() { // its residual is relative already
		return own <= roundingDistance/100 && r.endIfRounding(Estimate{Estimate: kkt.Estimate{Relative: own, Backward: own}})
	}
	return r.endIfRounding(r.estimate(max(r.threshold(), 1e-7)))
}

// watchNewton stands in for the checkpoints with a method that should gain at every step.
func (r *Run) watchNewton() {
	residual := r.current.Residual.Total
	if r.idle++; residual < r.lowest/2 || r.State.K <= 1 {
		r.lowest, r.idle = residual, 0
	}
	if r.idle >= 2 && r.options.Tolerance > 0 && r.Estimate(r.State.Ctx, r.meter.Point, 0, -1).Backward <= roundingResidual {
		r.endIfAtTheLimit()
	}
}

func (r *Run) gaugesItself() bool {
	_, own := r.Stepper.(step.Gauge)
	return own
}
