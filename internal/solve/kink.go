package solve

import (
	"math"

	"fejer/internal/problem"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// kinkAdvice is for a run that a jump of F has stopped.
func (r *Run) kinkAdvice() string {
	if r.Problem.Exact != nil {
		return "This method takes no term with kinks, so choose another, such as PPDM."
	}
	return `Write the kink as a term of a second block: for abs(x1 - x2), add the block {name: u, term: {type: l1, weight: 1}} ` +
		`and the constraint u = x1 - x2. For max(0, …) the type is hinge, and for a Euclidean length l2.`
}

// isAtAKink reports whether F jumps within reach of the current point, along the field or across it.
func (r *Run) isAtAKink(reach float64) bool {
	p := r.Problem
	if p.IsAffine() || p.IsGeneral() || p.About.IsNetwork() {
		return false
	}
	x, q := r.meter.Point[:p.N], r.meter.Q[:p.N]
	reach = max(reach, 1e-7*vec.Norm(x), 1e-12)
	skew := make([]float64, p.N)
	for i := range skew {
		skew[i] = math.Sin(float64(i*i+1) * 2.3)
	}
	for _, way := range [][]float64{q, skew} {
		length := reach / vec.Norm(way)
		a, b := floats.AddScaledTo(make([]float64, p.N), x, length, way), floats.AddScaledTo(make([]float64, p.N), x, -length, way)
		p.Project(a, a)
		if p.Project(b, b); problem.JumpsBetween(p.F, a, b) {
			return true
		}
	}
	return false
}

// endIfKinked is asked at a checkpoint with no gain. It ends a run that has only crept along a kink or gone to and fro across it, twice running.
func (r *Run) endIfKinked() bool {
	n, before := r.Problem.N, r.kinked
	if r.Problem.IsAffine() || r.options.Tolerance == 0 {
		return false
	}
	w := r.current.W[:n]
	stride := vec.Distance(w, r.Outer(r.State.Vector(), r.State.Next)[:n])
	size := max(vec.Norm(w), vec.Distance(w, r.options.Start[:n]))
	stuck := stride <= 1e-9*size || vec.Distance(w, r.earlierW[:n]) <= max(5*stride, 1e-3*size)
	r.kinked = stuck && r.isAtAKink(max(3*stride, 1e-7*size))
	// At the tip of a cone F is so steep that Newton's method can tell that the point is near.
	if !r.kinked || !before || r.estimate(r.threshold()).Relative <= r.threshold() {
		return false
	}
	r.endAtAKink()
	return true
}

func (r *Run) endAtAKink() {
	r.endUnlessInfeasible(Failed, "Failed after %s: the run has stalled at a kink, where F jumps. %s", countSteps(r.State.K), r.kinkAdvice())
}
