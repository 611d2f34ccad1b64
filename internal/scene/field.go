package scene

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/report"
	"fejer/internal/vec"
)

// MaxFieldPoints is the most arrows that one request may ask for.
const MaxFieldPoints = 2500

// fieldBudget bounds points × variables, since each arrow costs a whole evaluation.
const fieldBudget = 5_000_000

// Field returns −F at points of the picture, or −Q if an axis is a multiplier. Points and arrows are laid end to end.
// An arrow is NaN where the operator is not defined. A problem too large for arrows gets none.
func Field(ctx context.Context, p *problem.Problem, axes []string, points []float64) (report.Numbers, error) {
	return field(ctx, p, axes, points, plain)
}

// FieldOnSets is like Field, but on a simplex it keeps the points to their sum, and gives the part of each arrow that moves them.
func FieldOnSets(ctx context.Context, p *problem.Problem, axes []string, points []float64) (report.Numbers, error) {
	return field(ctx, p, axes, points, onSets)
}

type fieldKind int

const (
	plain fieldKind = iota
	onSets
	signpost
)

// Signposts is like Field, but every arrow has the solutions ahead of it if F is monotone. So it is −Q, with the coordinates
// that are not shown at a solution, and NaN outside the sets.
func Signposts(ctx context.Context, p *problem.Problem, axes []string, points []float64) (report.Numbers, error) {
	if p.IsGeneral() {
		return nil, errors.New("a general VI has no signposts")
	}
	return field(ctx, p, axes, points, signpost)
}

func field(ctx context.Context, p *problem.Problem, axes []string, points []float64, kind fieldKind) (report.Numbers, error) {
	v, err := newView(ctx, p, axes)
	if err != nil {
		return nil, err
	}
	d, signposts := len(v.axes), kind == signpost
	if err := v.checkPoints(points); err != nil {
		return nil, err
	}
	var simplices []simplexInView
	if kind != plain && !p.IsGeneral() {
		simplices = v.simplices()
	}
	if len(points)/d*p.N > fieldBudget || signposts && !v.solved && d < p.N+p.M {
		return nil, nil
	}
	w, value, scratch := slices.Clone(v.anchor), make([]float64, p.N+p.M), make([]float64, p.N)
	arrows := make([]float64, 0, len(points))
	for point := range slices.Chunk(points, d) {
		for a, i := range v.axes {
			w[i] = point[a]
		}
		for _, s := range simplices {
			s.complete(w)
		}
		if !v.showsMultiplier() && !signposts {
			p.F(value, w)
		} else if p.Q(value, w, scratch); p.IsGeneral() {
			p.T(scratch, w)
			p.Violation(value[p.N:], scratch)
		}
		for _, s := range simplices {
			s.reduce(value)
		}
		outside := signposts && !isInside(p, w[:p.N], scratch)
		for _, i := range v.axes {
			if outside {
				value[i] = math.NaN()
			}
			arrows = append(arrows, -value[i])
		}
		if err := fair.Interrupted(ctx); err != nil {
			return nil, err
		}
	}
	return arrows, nil
}

func (v *view) checkPoints(points []float64) error {
	if d := len(v.axes); len(points)%d != 0 || len(points) > d*MaxFieldPoints {
		return fmt.Errorf("a field takes up to %d points of %d numbers each", MaxFieldPoints, d)
	}
	return nil
}

func isInside(p *problem.Problem, x, scratch []float64) bool {
	p.Project(scratch, x)
	return vec.Distance(scratch, x) <= 1e-9*vec.Norm(x)
}
