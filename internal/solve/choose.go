package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"fejer/internal/problem"
	"fejer/internal/solve/methods"
	"fejer/internal/solve/step"
	"fejer/internal/solve/subproblem"
)

// Candidate is one way to solve a problem unaided.
type Candidate struct {
	method  *step.Method
	params  step.Params
	scaling *problem.Scaling
	// Dense is set if it solves subproblems with dense Newton matrices. It then needs few steps, but each is dear.
	Dense bool
}

// A trial run stops after this many steps, or inner steps.
const (
	DenseProbeSteps = 300
	CheapProbeSteps = 10_000
	probeInnerSteps = 20_000
)

var ErrEnough = errors.New("seen enough")

func (c Candidate) Plan(ctx context.Context, p *problem.Problem, o Options) (*Plan, error) {
	o.Params = c.params
	plan, err := newPlan(ctx, p, c.method, o, c.scaling)
	if err == nil {
		plan.dense = c.Dense
	}
	return plan, err
}

// Exhausted reports whether a trial has spent enough inside subproblems. A Newton step grows with the cube of the size.
func (c Candidate) Exhausted(p *problem.Problem, it *Iterate) bool {
	size := float64(p.N) / subproblem.NewtonLimit
	return c.Dense && float64(it.InnerSteps)*max(1, size*size*size) > probeInnerSteps
}

// choose picks the method, its parameters and a scaling. Where there is more than one way, they are tried.
func choose(ctx context.Context, p *problem.Problem, o Options) (*Plan, error) {
	if len(o.Params) > 0 || o.Printed {
		return chooseForParams(ctx, p, o)
	}
	list := Candidates(ctx, p)
	if len(list) > 1 && !p.IsGeneral() && p.NotMonotone(ctx) != nil {
		// Implicit steps can jump to a repelling point. An explicit method shows what the field really does.
		list = []Candidate{{method: methods.Extragradient, scaling: list[0].scaling}}
	}
	var best *Plan
	lowest := math.Inf(1)
	for _, c := range list {
		plan, err := c.Plan(ctx, p, o)
		if err != nil || len(list) == 1 {
			return plan, err
		}
		residual, settled, err := c.probe(ctx, *plan)
		if err != nil {
			return nil, err
		}
		if settled {
			return plan, nil
		}
		if best == nil || residual < lowest {
			best, lowest = plan, residual
		}
	}
	return best, nil
}

// probe's only error is an Interruption.
func (c Candidate) probe(ctx context.Context, trial Plan) (residual float64, settled bool, _ error) {
	if trial.options.MaxSteps = CheapProbeSteps; c.Dense {
		trial.options.MaxSteps = DenseProbeSteps
	}
	result, err := trial.Run(ctx, func(it *Iterate) error {
		if c.Exhausted(trial.Problem, it) && !it.Last {
			return ErrEnough
		}
		return nil
	})
	if ctx.Err() != nil {
		return 0, false, cmp.Or(err, context.Cause(ctx))
	}
	if err != nil || result.Status == Failed || math.IsNaN(result.Residual) {
		return math.Inf(1), false, nil
	}
	return result.Residual, result.Status == Converged || result.Status == Infeasible, nil
}

// chooseForParams takes the first method that has every parameter set, preferring one for which they are in range.
func chooseForParams(ctx context.Context, p *problem.Problem, o Options) (*Plan, error) {
	names := slices.Sorted(maps.Keys(o.Params))
	var first *Plan
	var refusal error
	for _, m := range slices.Concat([]*step.Method{methods.PPDM}, methods.All) {
		if m.Refusal(p) != "" || o.Printed && m.Misprint == "" || slices.ContainsFunc(names, func(name string) bool { return m.Param(name) == nil }) {
			continue
		}
		if err := o.suit(m, p); err != nil {
			refusal = err
			continue
		}
		plan, err := newPlan(ctx, p, m, o, nil)
		switch {
		case err != nil:
			return nil, err
		case len(plan.OutOfRange()) == 0:
			return plan, nil
		case first == nil:
			first = plan
		}
	}
	switch {
	case first != nil:
		return first, nil
	case refusal != nil:
		return nil, refusal
	case o.Printed:
		names = append(names, "an as-printed variant")
	}
	return nil, fmt.Errorf("no method that applies to this problem has %.200s", strings.Join(names, " and "))
}

// Candidates lists ways to solve p, the most promising first.
func Candidates(ctx context.Context, p *problem.Problem) []Candidate {
	if advice := p.Advice; advice != nil {
		if m, err := methods.Find(advice.Method); err == nil {
			return []Candidate{{method: m, params: advice.Params}}
		}
	}
	small := p.N <= subproblem.NewtonLimit
	if p.IsGeneral() {
		return generalCandidates(ctx, p, small)
	}
	if !small {
		if beta := contractingStep(p); beta > 0 {
			return []Candidate{{method: methods.Projection, params: step.Params{"beta": beta}}}
		}
	}
	scaling, working := p.Equilibrate(ctx), p
	if scaling.IsMild() {
		scaling = nil
	} else {
		working = scaling.Problem
	}
	sc := step.ScaleOf(ctx, working)
	cheap := Candidate{method: methods.Extragradient, scaling: scaling}
	if !slices.ContainsFunc(p.Blocks, func(b problem.Block) bool { return !b.F.IsSeparable() }) && p.NotMonotone(ctx) == nil {
		if cheap.method, cheap.params = methods.IDM1, (step.Params{"gamma": 1.5}); p.M == 0 {
			cheap.params = proximalPoint(1e-3 * sc.Slope)
		}
	}
	switch {
	case small && !step.IsAffine(p):
		// A curved F may be far steeper at the start than at the solution, which misleads both the scaling and the sizes.
		plain := denseCandidates(p, &step.Scale{Slope: 1, Coupling: step.ScaleOf(ctx, p).Coupling}, nil)
		return append(slices.Concat(denseCandidates(p, sc, scaling), plain), cheap)
	case small:
		return append(denseCandidates(p, sc, scaling), cheap)
	case p.N <= subproblem.DenseLimit:
		return append([]Candidate{cheap}, denseCandidates(p, sc, scaling)[:2]...)
	}
	return []Candidate{cheap}
}

func generalCandidates(ctx context.Context, p *problem.Problem, small bool) []Candidate {
	if !small {
		return []Candidate{{method: methods.APPA}}
	}
	var list []Candidate
	for _, times := range []float64{30, 1, 1e4} {
		list = append(list, Candidate{method: methods.APPA, params: step.Params{"beta": times * methods.APPA.Params[0].Default(step.ScaleOf(ctx, p), nil)}, Dense: true})
	}
	return list
}

// With no coupling and γ = 1, IDM-I is the proximal point method, and a small r makes its steps long.
func proximalPoint(r float64) step.Params { return step.Params{"gamma": 1, "r": step.Tidy(r)} }

func denseCandidates(p *problem.Problem, sc *step.Scale, scaling *problem.Scaling) (list []Candidate) {
	if p.M == 0 {
		for _, share := range []float64{1e-3, 1e-8, 1} {
			if share != 1e-3 || p.N <= subproblem.NewtonLimit { // a larger problem comes here only if it is ill-conditioned
				list = append(list, Candidate{methods.IDM1, proximalPoint(share * sc.Slope), scaling, true})
			}
		}
		return list
	}
	// A large β takes few steps, but magnifies rounding in λ.
	for _, times := range []float64{1e2, 1e5, 1, 1e8, 1e-3} {
		list = append(list, Candidate{methods.ODM, step.Params{"beta": step.Tidy(times * sc.Penalty())}, scaling, true})
	}
	return append(list, Candidate{methods.IDM1, nil, scaling, true})
}

// contractingStep returns a β at which plain projection is proved to contract quickly, or else 0.
// With M = D + E and D its diagonal, ‖I − βM‖ ≤ 1 − β(min D − ‖E‖) for every β up to 1/max D.
func contractingStep(p *problem.Problem) float64 {
	if p.M > 0 || !step.IsAffine(p) {
		return 0
	}
	least, largest, rest := math.Inf(1), 0.0, 0.0
	for _, b := range p.Blocks {
		lo, hi, off := b.F.Matrix.Dominance()
		least, largest, rest = min(least, lo), max(largest, hi), max(rest, off)
	}
	if !(least-rest > largest/10) {
		return 0
	}
	// This is the best β if E is skew, the case that contracts slowest.
	return step.Tidy(largest / (largest*largest + rest*rest))
}
