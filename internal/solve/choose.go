package solve

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"fejer/internal/problem"
)

// candidate is one way to solve a problem unaided.
type candidate struct {
	method  *Method
	params  Params
	scaling *problem.Scaling
	// dense is set if it solves subproblems with dense Newton matrices. It then needs few steps, but each is dear.
	dense bool
}

// A trial run stops after this many steps, or inner steps.
const (
	denseProbeSteps = 300
	cheapProbeSteps = 10_000
	probeInnerSteps = 20_000
)

var errEnough = errors.New("seen enough")

func (c candidate) plan(p *problem.Problem, o Options) (*Plan, error) {
	o.Params = c.params
	plan, err := newPlan(p, c.method, o, c.scaling)
	if err == nil {
		plan.dense = c.dense
	}
	return plan, err
}

// exhausted reports whether a trial has spent enough inside subproblems. A Newton step grows with the cube of the size.
func (c candidate) exhausted(p *problem.Problem, it *Iterate) bool {
	size := float64(p.N) / newtonLimit
	return c.dense && float64(it.InnerSteps)*max(1, size*size*size) > probeInnerSteps
}

// choose picks the method, its parameters and a scaling. Where there is more than one way, they are tried.
func choose(ctx context.Context, p *problem.Problem, o Options) (*Plan, error) {
	if len(o.Params) > 0 || o.Printed {
		return chooseForParams(p, o)
	}
	list := candidates(p)
	if len(list) > 1 && !p.IsGeneral() && p.NotMonotone() != nil {
		// Implicit steps can jump to a repelling point. An explicit method shows what the field really does.
		list = []candidate{{method: extragradient, scaling: list[0].scaling}}
	}
	var best *Plan
	lowest := math.Inf(1)
	for _, c := range list {
		plan, err := c.plan(p, o)
		if err != nil || len(list) == 1 {
			return plan, err
		}
		residual, settled := c.probe(ctx, *plan)
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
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

func (c candidate) probe(ctx context.Context, trial Plan) (residual float64, settled bool) {
	if trial.options.MaxSteps = cheapProbeSteps; c.dense {
		trial.options.MaxSteps = denseProbeSteps
	}
	result, err := trial.Run(ctx, func(it *Iterate) error {
		if c.exhausted(trial.Problem, it) && !it.Last {
			return errEnough
		}
		return nil
	})
	if err != nil || result.Status == Failed || math.IsNaN(result.Residual) {
		return math.Inf(1), false
	}
	return result.Residual, result.Status == Converged || result.Status == Infeasible
}

// chooseForParams takes the first method that has every parameter set, preferring one for which they are in range.
func chooseForParams(p *problem.Problem, o Options) (*Plan, error) {
	names := slices.Sorted(maps.Keys(o.Params))
	var first *Plan
	var refusal error
	for _, m := range slices.Concat([]*Method{ppdm}, Methods) {
		if m.Refusal(p) != "" || o.Printed && m.Misprint == "" || slices.ContainsFunc(names, func(name string) bool { return m.Param(name) == nil }) {
			continue
		}
		plan, err := newPlan(p, m, o, nil)
		switch {
		case err != nil:
			refusal = err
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

// candidates lists ways to solve p, the most promising first.
func candidates(p *problem.Problem) []candidate {
	if advice := p.Advice; advice != nil {
		if m, err := Find(advice.Method); err == nil {
			return []candidate{{method: m, params: advice.Params}}
		}
	}
	small := p.N <= newtonLimit
	if p.IsGeneral() {
		return generalCandidates(p, small)
	}
	if !small {
		if beta := contractingStep(p); beta > 0 {
			return []candidate{{method: projection, params: Params{"beta": beta}}}
		}
	}
	scaling, working := p.Equilibrate(), p
	if scaling.IsMild() {
		scaling = nil
	} else {
		working = scaling.Problem
	}
	sc := ScaleOf(working)
	cheap := candidate{method: extragradient, scaling: scaling}
	if !slices.ContainsFunc(p.Blocks, func(b problem.Block) bool { return !b.F.IsSeparable() }) && p.NotMonotone() == nil {
		if cheap.method, cheap.params = idm1, (Params{"gamma": 1.5}); p.M == 0 {
			cheap.params = proximalPoint(1e-3 * sc.Slope)
		}
	}
	switch {
	case small && !isAffine(p):
		// A curved F may be far steeper at the start than at the solution, which misleads both the scaling and the sizes.
		plain := denseCandidates(p, &Scale{Slope: 1, Coupling: ScaleOf(p).Coupling}, nil)
		return append(slices.Concat(denseCandidates(p, sc, scaling), plain), cheap)
	case small:
		return append(denseCandidates(p, sc, scaling), cheap)
	case p.N <= denseLimit:
		return append([]candidate{cheap}, denseCandidates(p, sc, scaling)[:2]...)
	}
	return []candidate{cheap}
}

func generalCandidates(p *problem.Problem, small bool) []candidate {
	if !small {
		return []candidate{{method: appa}}
	}
	var list []candidate
	for _, times := range []float64{30, 1, 1e4} {
		list = append(list, candidate{method: appa, params: Params{"beta": times * appa.Params[0].fallback(ScaleOf(p), nil)}, dense: true})
	}
	return list
}

// With no coupling and γ = 1, IDM-I is the proximal point method, and a small r makes its steps long.
func proximalPoint(r float64) Params { return Params{"gamma": 1, "r": tidy(r)} }

func denseCandidates(p *problem.Problem, sc *Scale, scaling *problem.Scaling) (list []candidate) {
	if p.M == 0 {
		for _, share := range []float64{1e-3, 1e-8, 1} {
			if share != 1e-3 || p.N <= newtonLimit { // a larger problem comes here only if it is ill-conditioned
				list = append(list, candidate{idm1, proximalPoint(share * sc.Slope), scaling, true})
			}
		}
		return list
	}
	// A large β takes few steps, but magnifies rounding in λ.
	for _, times := range []float64{1e2, 1e5, 1, 1e8, 1e-3} {
		list = append(list, candidate{odm, Params{"beta": tidy(times * sc.Penalty())}, scaling, true})
	}
	return append(list, candidate{idm1, nil, scaling, true})
}

// contractingStep returns a β at which plain projection is proved to contract quickly, or else 0.
// With M = D + E and D its diagonal, ‖I − βM‖ ≤ 1 − β(min D − ‖E‖) for every β up to 1/max D.
func contractingStep(p *problem.Problem) float64 {
	if p.M > 0 || !isAffine(p) {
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
	return tidy(largest / (largest*largest + rest*rest))
}
