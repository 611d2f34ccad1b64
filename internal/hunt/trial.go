package hunt

import (
	"context"
	"errors"
	"maps"
	"math"

	"fejer/internal/audit"
	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/solve"
	"fejer/internal/solve/step"
	"fejer/internal/vec"
)

const (
	// A run is looked at after this many steps, and goes on for four times as many whenever its steps are growing.
	firstLook = 32
	// longestRun is the page's limit, within which a divergence must show.
	longestRun = 10_000
)

// trial is what happened in one run.
type trial struct {
	*specimen
	params step.Params
	steps  int
	failed bool

	kind Kind
	// guilty is the first step at fault, or else the one with the least margin.
	guilty audit.Audit
	// margin is the least of progress less promise, over the squared distance. It is infinite if nothing was promised.
	margin float64
	// share is the least of the same over the promise, which short steps do not make small.
	share float64
	// growth is the logarithm of the factor by which a step is longer than the one before, near the end.
	growth float64
	before []float64 // the iterate that the guilty step starts from
}

// params chooses the method's parameters in turn, each within the range that those before it leave.
func (h *hunter) params(ctx context.Context, p *problem.Problem, s *specimen) step.Params {
	if s.params != nil {
		return s.params
	}
	sc, chosen := step.ScaleOf(ctx, p), step.Params{}
	for i, param := range h.Method.Params {
		usual := maps.Clone(chosen)
		for _, later := range h.Method.Params[i:] {
			usual[later.Name] = later.Default(sc, usual)
		}
		if chosen[param.Name] = usual[param.Name]; param.Condition != "" {
			chosen[param.Name] = within(param.Proved(sc, usual), usual[param.Name], s.places[i])
		}
	}
	return chosen
}

func within(proved step.Interval, usual, place float64) float64 {
	lo, hi := proved.Lo, proved.Hi
	switch {
	case place <= -edge && proved.Closed:
		return lo
	case place >= edge && proved.ClosedAbove:
		return hi
	case vec.Finite(hi - lo):
		return lo + (hi-lo)/(1+math.Exp(-place))
	case vec.Finite(lo):
		return lo + max(usual-lo, 0.1*math.Abs(lo), 1e-3)*math.Exp(0.7*place)
	case vec.Finite(hi):
		return hi - max(hi-usual, 0.1*math.Abs(hi), 1e-3)*math.Exp(-0.7*place)
	}
	return usual + place
}

// plan returns nil unless the specimen meets every assumption that the method states.
func (h *hunter) plan(ctx context.Context, s *specimen) (*solve.Plan, []float64) {
	f, solution := s.file()
	if f == nil {
		return nil, nil
	}
	p, err := problemfile.Parse(ctx, f.json())
	if err != nil || h.Method.Refusal(p) != "" {
		return nil, nil
	}
	o := solve.Options{File: h.Method, Printed: h.Printed, Params: h.params(ctx, p, s), Tolerance: solve.DefaultTolerance, MaxSteps: longestRun}
	plan, err := solve.Prepare(ctx, p, o)
	if err != nil || len(plan.OutOfRange()) > 0 || h.Method.Caveat != nil && h.Method.Caveat(ctx, p) != "" {
		return nil, nil
	}
	return plan, solution
}

// clearance is how many times the check's own allowance a fault must be. At extreme parameters a subproblem's small
// error is magnified, and a search for the worst case would find just that.
const clearance = 1e5

// fault says what is wrong with a step, if anything.
func (h *hunter) fault(a audit.Audit) Kind {
	switch a.Allowance *= clearance; {
	case a.Short():
		return Short
	case a.Receded() && h.claims(a):
		return Receded
	}
	return ""
}

// claims is true also of a file that states a distance and no promise: the distance is to fall.
func (h *hunter) claims(a audit.Audit) bool {
	return !math.IsNaN(a.Promised) || h.Method.Text != "" && h.Method.Promise == "" && h.Method.Norm != ""
}

// try runs the method on the specimen, against its planted solution. It returns nil if the method makes no claim there.
func (h *hunter) try(ctx context.Context, s *specimen) *trial {
	ctx, refund := fair.Scope(ctx)
	defer refund()
	plan, solution := h.plan(ctx, s)
	if plan == nil {
		return nil
	}
	t := &trial{specimen: s, params: plan.Params, margin: math.Inf(1), share: math.Inf(1), growth: math.Inf(-1)}
	r := plan.Begin(ctx)
	auditor := audit.NewAuditor(r, &audit.Reference{W: solution, Error: 1e-13 * vec.Norm(solution)})
	look, lengths := firstLook, [2]float64{} // over the last two quarters of the steps up to look
	r.AfterStep = func() error {
		a := auditor.Audit()
		if t.steps++; h.claims(a) && t.note(a, h.fault(a), r.State.W) {
			return solve.ErrEnough
		}
		if quarter := 4 * (t.steps - 1) / look; quarter >= 2 {
			lengths[quarter-2] += vec.Distance(r.State.W, r.State.Next)
		}
		if t.steps < look {
			return nil
		}
		if t.growth = math.Log(lengths[1]/lengths[0]) * 4 / float64(look); !(t.growth*longestRun > 1) {
			return solve.ErrEnough
		}
		look, lengths = 4*look, [2]float64{}
		return nil
	}
	switch result, err := r.Finish(nil); {
	case err != nil && !errors.Is(err, solve.ErrEnough):
		return nil
	// A built-in method that has kept its promises diverges only in what its seminorm does not see, as its theorem allows.
	case err == nil && result.Status == solve.Diverged && (h.Method.Own || math.IsInf(t.margin, 1)):
		t.kind = Diverged
	case err == nil:
		t.failed = result.Status == solve.Failed
	}
	return t
}

// note takes in one step, and reports whether it is at fault.
func (t *trial) note(a audit.Audit, fault Kind, from []float64) bool {
	owed, distance := max(0, vec.FiniteOrZero(a.Promised)), a.Before*a.Before
	if fault == "" && !(a.Allowance < 1e-7*distance) { // so near a solution, a margin is only rounding
		return false
	}
	margin := (a.Progress - owed + a.Allowance) / distance
	if margin < t.margin || fault != "" {
		t.guilty, t.margin, t.kind, t.before = a, margin, fault, append(t.before[:0], from...)
	}
	t.share = min(t.share, (a.Progress-owed+a.Allowance)/(math.Abs(a.Progress)+owed+1e-6*distance))
	return fault != ""
}

// confirm runs the specimen as `viz solve --check` does, with a solution of its own finding, and returns what that shows.
func (h *hunter) confirm(ctx context.Context, t *trial) *trial {
	ctx, refund := fair.Scope(ctx)
	defer refund()
	plan, _ := h.plan(ctx, t.specimen)
	if plan == nil {
		return nil
	}
	seen := *t
	seen.kind = ""
	result, verdict, err := audit.Check(ctx, plan, nil, func(a audit.Audit) error {
		if fault := h.fault(a); fault != "" {
			seen.guilty, seen.kind = a, fault
			return solve.ErrEnough
		}
		return nil
	})
	if err == nil && result.Status == solve.Diverged {
		seen.kind = Diverged
	}
	if seen.kind == "" || len(verdict.Unmet) > 0 || ctx.Err() != nil {
		return nil
	}
	return &seen
}
