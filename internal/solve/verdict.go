package solve

import (
	"errors"
	"fmt"
	"math"

	"fejer/internal/solve/step"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

const (
	// runaway is how many times its first size an iterate must reach, with no gain in the residual, to have diverged.
	runaway = 1e12
	// Infeasibility and a standstill are looked for at this step, and each time that the count of steps has doubled.
	firstCheckpoint = 20
)

// MaybeUnsolvable is the guess that a run makes of itself. Whoever knows a solution can do better.
const MaybeUnsolvable = "there may be no solution"

// judge sets the status if the run ends at the current iterate.
func (r *Run) judge() {
	o, k, residual := &r.options, r.State.K, r.current.Residual.Total
	paperTest := r.usesPapersTest()
	if residual < r.lows[2] || math.IsNaN(r.lows[2]) {
		r.lows[2] = residual
	}
	switch {
	case residual == 0 && (paperTest || o.Tolerance == 0):
		r.end(Converged, "Converged in %s: the residual is 0, within the tolerance %g.", countSteps(k), o.Tolerance)
	case r.passes() && (k >= r.nextLook || k >= o.MaxSteps) && r.confirm(k >= o.MaxSteps):
	// A paper's test can be met far from any solution, say for a huge r, so the residual must roughly agree.
	case paperTest && k > 0 && r.State.Stop <= o.Tolerance && residual <= max(o.Tolerance, math.Sqrt(o.Tolerance)):
		r.end(Converged, "Converged in %s by the paper's test, which is %.2g; the residual is %.2g.", countSteps(k), r.State.Stop, residual)
	case r.size > runaway*r.startSize && !(residual < r.firstResidual/2):
		r.endRunaway()
	case k >= o.MaxSteps:
		r.endUnlessInfeasible(Limit, "Stopped at the limit of %s. %s", countSteps(k), r.trend())
	case k == r.checkpoint:
		r.passCheckpoint()
	case r.Method.Rescales:
		r.watchNewton()
	}
}

func (r *Run) usesPapersTest() bool { return r.options.PaperStop && r.Method.Stop != "" }

// passes is the first test of a point.
func (r *Run) passes() bool {
	return r.current.Residual.Total <= r.options.Tolerance && r.options.Tolerance > 0 && !r.usesPapersTest()
}

func (r *Run) threshold() float64 { return Threshold(r.options.Tolerance) }

// confirm ends the run if a point that has passed the first test passes the second. If not, the next look is put off
// by a share of the steps so far. At the last look, the run is held to no more than any other.
func (r *Run) confirm(last bool) bool {
	k, threshold := r.State.K, r.threshold()
	if r.exacting && !last && k < newtonSteps/2 {
		threshold /= 10
	}
	if r.look(max(threshold, roundingDistance)).Flaw != "" {
		if r.nextLook = k + 1; !r.Method.Rescales {
			r.nextLook += k / 8
		}
		return false
	}
	r.end(Converged, "Converged in %s: the residual is %.2g, within the tolerance %g.", countSteps(k), r.current.Residual.Total, r.options.Tolerance)
	return true
}

func (r *Run) passCheckpoint() {
	r.earlier, r.latest, r.checkpoint = r.latest, r.current.Residual, 2*r.State.K
	r.lows[0], r.lows[1] = r.lows[1], r.lows[2]
	doubted := r.lookedAt >= 0
	if r.latest.Feasibility > r.earlier.Feasibility/2 && (doubted || r.latest.Feasibility > r.options.Tolerance) {
		r.endIfInfeasible()
	}
	if r.result.Status == "" && !(r.latest.Total < r.earlier.Total/2) && !r.endIfKinked() {
		r.endIfStalled()
	}
	copy(r.earlierW, r.current.W)
}

func (r *Run) end(status Status, format string, args ...any) {
	r.result.Status, r.result.Message = status, fmt.Sprintf(format, args...)
}

func (r *Run) endUnlessInfeasible(status Status, format string, args ...any) {
	if r.State.K == 0 && status == Limit || !r.endIfInfeasible() {
		r.end(status, format, args...)
	}
}

func (r *Run) endRunaway() {
	r.endUnlessInfeasible(Diverged, "Diverged: after %s the iterates are running off to infinity instead of settling.", countSteps(r.State.K))
}

func (r *Run) endIfInfeasible() bool {
	p := r.Problem
	if p.M == 0 {
		return false
	}
	drift := r.Outer(r.State.Vector(), floats.SubTo(r.State.Vector(), r.State.W, r.State.Next))[p.N:]
	meanDrift := floats.SubTo(make([]float64, p.M), r.current.W[p.N:], r.earlierW[p.N:]) // smooths out any oscillation
	proof := findCertificate(r.State.Ctx, p, drift, meanDrift)
	if proof == nil {
		return false
	}
	r.result.Certificate = proof.Y
	r.end(Infeasible, "Infeasible: no point of the sets meets the coupling. %s", proof)
	return true
}

func (r *Run) stepFailed(err error) {
	k := r.State.K
	switch proof, infeasible := errors.AsType[*step.Infeasible](err); {
	case infeasible:
		r.result.Certificate = proof.Certificate
		r.end(Infeasible, "Infeasible: %s.", proof.Reason)
	case err != nil && r.endIfAtTheLimit():
	case err == nil, r.size > 1e6*r.startSize && !(r.current.Residual.Total < r.firstResidual/2):
		r.endRunaway()
	case errors.Is(err, step.ErrKink), !errors.Is(err, step.ErrUndefined) && r.isAtAKink(0):
		r.endAtAKink()
	case errors.Is(err, step.ErrUndefined) && k == 0:
		r.endUnlessInfeasible(Failed, "Failed at the start: the operator is not defined there. Start inside the region where its formulas make sense.")
	case errors.Is(err, step.ErrUndefined):
		r.endUnlessInfeasible(Failed, "Failed at step %d: the method reached a point where the operator is not defined. "+
			"The methods that solve subproblems, and the LQP methods, keep away from such points.", k+1)
	default:
		r.endUnlessInfeasible(Failed, "Failed at step %d: %v.", k+1, err)
	}
}

func (r *Run) trend() string {
	now := r.current.Residual.Total
	switch {
	case !vec.Finite(now):
		return "The operator is not defined at the last iterate."
	case r.passes() && r.lookedAt == r.State.K && r.nearness.Flaw != "":
		return fmt.Sprintf("The residual is %.2g, within the tolerance, but %s.", now, r.nearness.Flaw)
	case r.State.K == 0:
		return fmt.Sprintf("The residual is %.2g.", now)
	case now < 0.99*r.earlier.Total && !(r.lows[2] >= 0.99*r.lows[0]): // on a cycle it falls as often as it rises
		return fmt.Sprintf("The residual is %.2g and still falling.", now)
	case r.size > 100*r.startSize && now < 1.5*r.earlier.Total:
		r.result.Unbounded = true
		return fmt.Sprintf("The residual is stuck at %.2g while the iterates have grown to %.2g, so "+MaybeUnsolvable+".", now, vec.Norm(r.current.W))
	case now > 1.5*r.earlier.Total:
		return fmt.Sprintf("The residual is %.2g and growing.", now)
	}
	return fmt.Sprintf("The residual is %.2g and has stopped falling.", now)
}

func countSteps(k int) string {
	if k == 1 {
		return "1 step"
	}
	return fmt.Sprintf("%d steps", k)
}
