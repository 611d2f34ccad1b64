package kkt

import (
	"cmp"
	"context"
	"errors"
	"math"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// ErrUndefined means that no point was found near the start at which F is defined.
var ErrUndefined = errors.New("the operator is not defined near the start")

// Begin moves from w to a point well inside the sets, with products s·z of a like size.
func (path *Path) Begin(ctx context.Context, w []float64) error {
	p := path.p
	p.Project(path.w[:p.N+p.M], path.lifting.Up(w))
	var err error
	if path.curved {
		err = path.beginInside()
	} else {
		err = path.beginByLeastSquares(ctx)
	}
	copy(path.predicted, path.w)
	path.first = max(path.infeasible/path.Mu, 1)
	return err
}

// beginInside keeps near the start, since F may be defined nowhere else.
func (path *Path) beginInside() error {
	p, x := path.p, path.w[:path.p.N]
	copy(path.before, path.w)
	defined := false
	for _, way := range [][2]float64{{0.5, 0}, {1e-2, 0}, {1e-5, 0}, {0.5, 1}, {1e-2, 1e-2}, {0.5, -1}, {0.5, 100}} {
		for i, start := range path.before[:p.N] {
			margin := way[0] * min(1, (path.upper[i]-path.lower[i])/2)
			x[i] = vec.Clamp(start+way[1], path.lower[i]+margin, path.upper[i]-margin)
		}
		for _, set := range path.rounds {
			set.enter(x[set.lo:set.hi], path.before[set.lo:set.hi], way[0])
		}
		if defined = path.evaluate(); defined {
			break
		}
	}
	if !defined {
		return ErrUndefined
	}
	mu := 0.0
	for k := range path.bounds {
		b := &path.bounds[k]
		b.s = path.value(b)
		mu += min(b.s, 1) / float64(len(path.bounds))
	}
	mu *= cmp.Or(floats.Norm(path.residual[:p.N], math.Inf(1)), 1)
	for k := range path.bounds {
		path.bounds[k].z = mu / path.bounds[k].s
	}
	path.evaluate()
	return nil
}

// enter sets x to a point of the set, this share of the way from start to the middle.
func (r *round) enter(x, start []float64, share float64) {
	for i, value := range start {
		middle := r.sum / float64(len(x))
		if r.ball != nil {
			middle = r.ball.Center[i]
		}
		x[i] = value + share*(middle-value)
	}
}

// beginByLeastSquares solves the problem with a spring to the start in place of each bound, and shifts the slacks and the
// springs' forces until all are positive.
func (path *Path) beginByLeastSquares(ctx context.Context) error {
	p := path.p
	if !path.evaluate() {
		return ErrUndefined
	}
	for i := range path.diagonal {
		if path.diagonal[i] = 1e-6; i < p.N && path.isFixed(i) {
			path.diagonal[i] = stiff
		}
	}
	for _, b := range path.bounds {
		path.diagonal[b.index] = 1
	}
	if err := path.factorize(ctx, path.w); err != nil {
		return err
	}
	path.solve(path.d, floats.ScaleTo(path.rhs, -1, path.residual), 1e-6)
	path.moveTo(path.w, path.w, 1, 1)
	var shiftS, shiftZ float64
	for k := range path.bounds {
		b := &path.bounds[k]
		b.s, b.z = path.value(b), -b.sign*path.d[b.index]
		shiftS, shiftZ = max(shiftS, -1.5*b.s), max(shiftZ, -1.5*b.z)
	}
	// A bound that is very far would make every product huge, so it is left out of the means.
	const remote = 1e3
	reach := remote * max(1, shiftS, floats.Norm(path.w[:p.N], math.Inf(1)))
	var products, sumS, sumZ, count float64
	for _, b := range path.bounds {
		if b.s < reach {
			products, sumS, sumZ, count = products+(b.s+shiftS)*(b.z+shiftZ), sumS+b.s+shiftS, sumZ+b.z+shiftZ, count+1
		}
	}
	shiftS += max(vec.FiniteOrZero(products/sumZ/2), 1e-2)
	shiftZ += max(vec.FiniteOrZero(products/sumS/2), 1e-2)
	for k := range path.bounds {
		b := &path.bounds[k]
		b.z += shiftZ
		if b.s >= reach {
			b.z *= reach / remote / b.s
		}
		b.s += shiftS
	}
	if !path.evaluate() {
		return ErrStalled
	}
	return nil
}
