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
}

// A trial run of a candidate stops after this many steps, or inner steps.
const (
	probeSteps      = 300
	probeInnerSteps = 20_000
)

var errEnough = errors.New("seen enough")

// choose picks the method, its parameters and a scaling. Small problems are simply tried.
func choose(ctx context.Context, p *problem.Problem, o Options) (*Plan, error) {
	if len(o.Params) > 0 || o.Printed {
		return chooseForParams(p, o)
	}
	list := candidates(p)
	if len(list) > 1 && p.NotMonotone() != nil && !p.IsGeneral() {
		// Implicit steps can jump to a repelling point. An explicit method shows what the field really does.
		list = list[len(list)-1:]
	}
	var best *Plan
	lowest := math.Inf(1)
	for _, c := range list {
		o.Params = c.params
		plan, err := newPlan(p, c.method, o, c.scaling)
		if err != nil || len(list) == 1 {
			return plan, err
		}
		residual, settled := plan.probe(ctx)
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

func (plan *Plan) probe(ctx context.Context) (residual float64, settled bool) {
	trial := *plan
	trial.options.MaxSteps = probeSteps
	result, err := trial.Run(ctx, func(it *Iterate) error {
		if it.InnerSteps > probeInnerSteps && !it.Last {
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

// candidates lists ways to solve p, the most promising first. Unless p is a general VI, the last is explicit.
func candidates(p *problem.Problem) []candidate {
	if advice := p.Advice; advice != nil {
		if m, err := Find(advice.Method); err == nil {
			return []candidate{{m, advice.Params, nil}}
		}
	}
	if p.IsGeneral() {
		usual := appa.Params[0].fallback(ScaleOf(p), nil)
		if p.N > newtonLimit {
			return []candidate{{appa, nil, nil}}
		}
		return []candidate{{appa, Params{"beta": 30 * usual}, nil}, {appa, nil, nil}, {appa, Params{"beta": 1e4 * usual}, nil}}
	}
	if p.N > newtonLimit {
		if beta := contractingStep(p); beta > 0 {
			return []candidate{{projection, Params{"beta": beta}, nil}}
		}
	}
	scaling, working := p.Equilibrate(), p
	if scaling.IsMild() {
		scaling = nil
	} else {
		working = scaling.Problem
	}
	explicit := candidate{extragradient, nil, scaling}
	separable := !slices.ContainsFunc(p.Blocks, func(b problem.Block) bool { return !b.F.IsSeparable() })
	sc := ScaleOf(working)
	var list []candidate
	switch {
	case p.N > newtonLimit && !separable:
	case p.M == 0:
		// With no coupling and γ = 1, IDM-I is the proximal point method, and a small r makes its steps long.
		for _, share := range []float64{1e-3, 1e-8, 1} {
			list = append(list, candidate{idm1, Params{"gamma": 1, "r": tidy(share * sc.Slope)}, scaling})
		}
	case p.N > newtonLimit:
		list = append(list, candidate{idm1, Params{"gamma": 1.5}, scaling})
	default:
		// A large β takes few steps, but magnifies rounding in λ.
		for _, times := range []float64{1e2, 1e5, 1, 1e8, 1e-3} {
			list = append(list, candidate{odm, Params{"beta": tidy(times * sc.Penalty())}, scaling})
		}
		list = append(list, candidate{idm1, nil, scaling})
	}
	if p.N > newtonLimit && len(list) > 0 && p.NotMonotone() == nil {
		return list[:1]
	}
	return append(list, explicit)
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
