package solve

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"fejer/internal/problem"
	"fejer/internal/vec"
)

// Status is how a run ended.
type Status string

// The statuses. Converged is said only of a finite point whose residual was computed.
const (
	Converged  Status = "converged"
	Limit      Status = "limit"
	Diverged   Status = "diverged"
	Infeasible Status = "infeasible"
	Failed     Status = "failed"
)

// Work counts what a run has cost so far, subproblems included.
type Work struct {
	// Evaluations of F. A block, or one entry, counts for its share of the variables.
	Evaluations int
	InnerSteps  int
	// Seconds of solving, without the time that an observer took.
	Seconds float64
}

// Iterate is a point of a run. Its slices are reused, so an observer copies what it keeps.
type Iterate struct {
	K         int
	W         []float64
	Predictor []float64 // of the step that led here, if the method has one
	Image     []float64 // T(x) in a general VI
	// Residual is NaN if the operator is not defined at this point.
	Residual problem.Residual
	Promised float64 // by the step that led here; NaN where the theorem says nothing
	Event    bool    // Method.Event happened in that step
	Last     bool
	Work
}

// Result is the end of a run.
type Result struct {
	Status     Status
	Message    string
	Iterations int
	// W is the last finite iterate, and Solution its projection, at which Residual was taken.
	W, Solution []float64
	Residual    float64
	Notes       []string
	// Certificate is y with yᵀ(b − Ax) > 0 for every x in the sets, if the status is Infeasible.
	Certificate []float64
	Work
}

// Observer sees every iterate from the start. An error from it ends the run.
type Observer func(*Iterate) error

// Run solves the problem. Its only errors are those of ctx and of observe, which may be nil.
func (plan *Plan) Run(ctx context.Context, observe Observer) (*Result, error) {
	return plan.begin(ctx).finish(observe)
}

// run is the driver: it owns stopping, statuses and counting.
type run struct {
	*Plan
	s       *state
	method  stepper
	meter   *problem.Meter
	current Iterate
	result  Result

	// beforeStep and afterStep let the guarantee and the anatomy look at a step while both its ends are at hand.
	beforeStep func()
	afterStep  func() error

	began     time.Time
	observing time.Duration

	size, startSize        float64 // ‖w‖ now, and at the start if that is above 1
	firstResidual          float64
	defined                []float64 // the last iterate with a residual, while later ones have none
	checkpoint             int
	earlier, latest        problem.Residual // at the last two checkpoints
	earlierLambda          []float64        // at the last one
	unscaled, unscaledPred []float64
}

func (plan *Plan) begin(ctx context.Context) *run {
	r := &run{Plan: plan, began: time.Now().Add(-plan.choosing), meter: problem.NewMeter(plan.Problem), checkpoint: firstCheckpoint}
	r.s = newState(ctx, plan.working(), plan.options.Start)
	r.s.printed, r.s.dense = plan.options.Printed, plan.dense
	if plan.Scaling == nil {
		r.s.meter = r.meter
	} else {
		plan.Scaling.Scale(r.s.w, r.s.w)
		r.s.vectors(&r.unscaled, &r.unscaledPred)
	}
	r.method = plan.Method.start(r.s, plan.Params)
	r.current.Promised = math.NaN()
	r.measure()
	r.startSize, r.firstResidual = max(1, vec.Norm(r.current.W)), r.current.Residual.Total
	r.earlier, r.latest, r.earlierLambda = r.current.Residual, r.current.Residual, slices.Clone(r.current.W[r.s.n:])
	return r
}

// outer returns a point of the working problem as a point of the problem as given.
func (r *run) outer(dst, w []float64) []float64 {
	if r.Scaling == nil || w == nil {
		return w
	}
	r.Scaling.Unscale(dst, w)
	return dst
}

func (r *run) measure() {
	it := &r.current
	it.K, it.W = r.s.k, r.outer(r.unscaled, r.s.w)
	if r.s.inside && r.Scaling == nil {
		it.Residual = r.meter.MeasureInside(it.W)
	} else {
		it.Residual = r.meter.Measure(it.W)
	}
	it.Image = r.meter.Image
}

func (r *run) finish(observe Observer) (*Result, error) {
	for {
		r.judge()
		if err := r.report(observe); err != nil {
			return nil, err
		}
		if r.result.Status == "" {
			if err := r.advance(); err != nil {
				return nil, err
			}
		}
		if r.result.Status != "" {
			return r.conclude(), nil
		}
	}
}

func (r *run) work() Work {
	return Work{(r.s.evaluated + r.s.n - 1) / r.s.n, r.s.innerSteps, (time.Since(r.began) - r.observing).Seconds()}
}

func (r *run) report(observe Observer) error {
	if observe == nil {
		return nil
	}
	r.current.Last, r.current.Work = r.result.Status != "", r.work()
	defer r.offTheClock()()
	return observe(&r.current)
}

// offTheClock stops the count of seconds until the function that it returns is called.
func (r *run) offTheClock() func() {
	before := time.Now()
	return func() { r.observing += time.Since(before) }
}

// advance takes one step. If the step cannot be taken, it sets the status and leaves the iterate as it was.
func (r *run) advance() error {
	s := r.s
	if r.beforeStep != nil {
		r.beforeStep()
	}
	s.event, s.inside = false, false
	err := r.method.step()
	if s.interrupted() != nil {
		return context.Cause(s.ctx)
	}
	size := vec.Norm(s.next)
	if err == nil && math.IsNaN(size) {
		err = errNotANumber
	}
	if err != nil || size > 1e150 {
		r.stepFailed(err)
		return nil
	}
	if r.afterStep != nil {
		if err := r.afterStep(); err != nil {
			return err
		}
	}
	s.w, s.next = s.next, s.w
	s.k++
	wasDefined := vec.Finite(r.current.Residual.Total)
	r.measure()
	if vec.Finite(r.current.Residual.Total) {
		r.defined = nil
	} else if wasDefined {
		r.defined = slices.Clone(r.outer(s.vector(), s.next))
	}
	r.current.Predictor, r.current.Promised, r.current.Event = r.outer(r.unscaledPred, s.pred), s.promised, s.event
	if r.Scaling != nil {
		size = vec.Norm(r.current.W)
	}
	r.size = size
	return nil
}

var errNotANumber = errors.New("the step gave a value that is not a number")

func (r *run) conclude() *Result {
	result := &r.result
	result.Iterations, result.W, result.Residual = r.s.k, r.current.W, r.current.Residual.Total
	if r.defined != nil {
		result.W, result.Residual = r.defined, r.meter.Measure(r.defined).Total
	}
	result.Solution, result.Notes, result.Work = r.meter.Point, r.s.notes, r.work()
	return result
}
