package scene

import (
	"context"
	"fmt"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/report"
)

// MaxFieldPoints is the most arrows that one request may ask for.
const MaxFieldPoints = 2500

// fieldBudget bounds points × variables, since each arrow costs a whole evaluation.
const fieldBudget = 5_000_000

// Field returns −F at points of the picture, or −Q if an axis is a multiplier. Points and arrows are laid end to end.
// An arrow is NaN where the operator is not defined. A problem too large for arrows gets none.
func Field(ctx context.Context, p *problem.Problem, axes []string, points []float64) (report.Numbers, error) {
	v, err := newView(ctx, p, axes)
	if err != nil {
		return nil, err
	}
	d := len(v.axes)
	if len(points)%d != 0 || len(points) > d*MaxFieldPoints {
		return nil, fmt.Errorf("a field takes up to %d points of %d numbers each", MaxFieldPoints, d)
	}
	if len(points)/d*p.N > fieldBudget {
		return nil, nil
	}
	w, value, scratch := slices.Clone(v.anchor), make([]float64, p.N+p.M), make([]float64, p.N)
	arrows := make([]float64, 0, len(points))
	for point := range slices.Chunk(points, d) {
		for a, i := range v.axes {
			w[i] = point[a]
		}
		if !v.showsMultiplier() {
			p.F(value, w)
		} else if p.Q(value, w, scratch); p.IsGeneral() {
			p.T(scratch, w)
			p.Violation(value[p.N:], scratch)
		}
		for _, i := range v.axes {
			arrows = append(arrows, -value[i])
		}
		if err := fair.Interrupted(ctx); err != nil {
			return nil, err
		}
	}
	return arrows, nil
}
