package scene

import (
	"context"
	"errors"
	"math"
	"slices"

	"fejer/internal/audit"
	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/report"
	"fejer/internal/solve"
	"fejer/internal/solve/step"
)

// Heights are a function's values at points of the picture, and at the solution. One is NaN where it has none.
type Heights struct {
	Values     report.Numbers `json:"values" ts:"(number | null)[]"`
	AtSolution report.Number  `json:"atSolution"`
}

func (v *view) hasLevels() bool {
	p := v.p
	if p.About.Show.NoLevels || p.N > smallProblem || len(v.axes) < 2 || v.showsMultiplier() || p.About.Roads != nil {
		return false
	}
	_, minimizes := p.Objective(v.anchor)
	return minimizes
}

// ObjectiveHeights evaluates what the problem minimizes. A second block that mirrors the first goes along with it.
func ObjectiveHeights(ctx context.Context, p *problem.Problem, axes []string, points []float64) (*Heights, error) {
	return heights(ctx, p, axes, points, func(w []float64) float64 {
		if value, minimizes := p.Objective(w); minimizes {
			return value
		}
		return math.NaN()
	})
}

// DistanceHeights evaluates a method's divergence from the solution.
func DistanceHeights(ctx context.Context, p *problem.Problem, o solve.Options, axes []string, points []float64) (*Heights, error) {
	plan, err := solve.Prepare(ctx, p, o)
	if err != nil {
		return nil, err
	}
	ref, err := audit.ReferenceOf(ctx, plan.Problem)
	if err != nil {
		return nil, err
	}
	run := plan.Begin(ctx)
	metric, ok := run.Stepper.(step.Metric)
	if !ok || !plan.Method.Divergence {
		return nil, errors.New("this method's distance has no level curves of its own")
	}
	return heights(ctx, plan.Problem, axes, points, func(w []float64) float64 { return metric.Distance(w, ref.W, false) })
}

func heights(ctx context.Context, p *problem.Problem, axes []string, points []float64, height func([]float64) float64) (*Heights, error) {
	v, err := newView(ctx, p, axes)
	if err == nil {
		err = v.checkPoints(points)
	}
	if err != nil {
		return nil, err
	}
	h := &Heights{AtSolution: report.Number(math.NaN())}
	if len(points)/len(v.axes)*p.N > fieldBudget {
		return h, nil
	}
	if v.solved {
		h.AtSolution = report.Number(height(v.anchor))
	}
	w, simplices := slices.Clone(v.anchor), v.simplices()
	m, mirrored := v.mirror()
	for point := range slices.Chunk(points, len(v.axes)) {
		for a, i := range v.axes {
			w[i] = point[a]
		}
		for _, s := range simplices {
			s.complete(w)
		}
		for i := 0; mirrored && i < p.M; i++ {
			w[p.M+i] = (w[i] - m.shift[i]) / m.scale
		}
		if h.Values = append(h.Values, height(w)); fair.Interrupted(ctx) != nil {
			return nil, context.Cause(ctx)
		}
	}
	return h, nil
}
