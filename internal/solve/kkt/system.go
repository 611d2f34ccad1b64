// Package kkt holds Newton's method for a whole problem: its linear system, the interior-point iteration on it, and the
// estimate of how near a point is to a solution. All of it expects a problem in its natural units.
package kkt

import (
	"context"
	"math"
	"slices"
	"sync"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// far is where a bound counts as infinite in natural units.
const far = 1e15

// round is a ball or a simplex. Its one constraint is a further row of the system.
type round struct {
	lo, hi int
	ball   *problem.Ball
	sum    float64
}

// shape is what every system of a problem has in common.
type shape struct {
	p            *problem.Problem
	size         int // the variables, the rows of the coupling, and the round sets
	lower, upper []float64
	rounds       []round
	symmetric    bool
	entries      int // at least, in the matrix
	analyses     sparse.Analyses
	gauges       sync.Pool
}

type shapeKey struct{}

func shapeOf(ctx context.Context, p *problem.Problem) *shape {
	return problem.Cached(ctx, p, shapeKey{}, func() *shape {
		s := &shape{p: p, symmetric: true, lower: slices.Repeat([]float64{math.Inf(-1)}, p.N), upper: slices.Repeat([]float64{math.Inf(1)}, p.N)}
		for _, b := range p.Blocks {
			s.symmetric = s.symmetric && b.F.IsSymmetric()
			s.entries += b.F.Matrix.Nonzeros()
		}
		for _, part := range p.Parts {
			s.addSet(part)
		}
		s.size = p.N + p.M + len(s.rounds)
		s.entries += s.size + 2*p.A.Nonzeros() + 2*p.N*min(1, len(s.rounds))
		return s
	})
}

func (s *shape) addSet(b problem.Block) {
	lower, upper := s.lower[b.Lo:b.Hi], s.upper[b.Lo:b.Hi]
	switch set := b.Set.(type) {
	case *problem.Box:
		for i := range lower {
			if set.Lower[i] > -far || set.Lower[i] == set.Upper[i] {
				lower[i] = set.Lower[i]
			}
			if set.Upper[i] < far || set.Lower[i] == set.Upper[i] {
				upper[i] = set.Upper[i]
			}
		}
	case *problem.Ball:
		if set.Radius == 0 {
			copy(lower, set.Center)
			copy(upper, set.Center)
		} else if set.Radius < far {
			s.rounds = append(s.rounds, round{lo: b.Lo, hi: b.Hi, ball: set})
		}
	case *problem.Simplex:
		if clear(lower); set.Sum == 0 {
			clear(upper)
		} else {
			s.rounds = append(s.rounds, round{lo: b.Lo, hi: b.Hi, sum: set.Sum})
		}
	}
}

func (s *shape) isFixed(i int) bool { return s.lower[i] == s.upper[i] }

// normal is entry i of the gradient of a round set's constraint.
func (r *round) normal(x []float64, i int) float64 {
	if r.ball == nil {
		return 1
	}
	return (x[i] - r.ball.Center[i-r.lo]) / r.ball.Radius
}

// room is how far x is inside the ball, to first order, or how far the simplex's entries are short of their sum.
func (r *round) room(x []float64) float64 {
	if r.ball == nil {
		return r.sum - floats.Sum(x[r.lo:r.hi])
	}
	distance := vec.Distance(x[r.lo:r.hi], r.ball.Center)
	return (r.ball.Radius - distance) * (r.ball.Radius + distance) / (2 * r.ball.Radius)
}

// stiff is the diagonal that holds a variable still.
const stiff = 1e40

// system is the matrix [∇F + diag, Cᵀ; C, −diag], where C is A above the normals of the round sets.
// Its unknowns are the change of x, and minus that of the multipliers.
type system struct {
	*shape
	linear   *sparse.System
	diagonal []float64
	// unit scales each row and column, so that the shift and the tolerance mean the same in all. It may be nil.
	unit, scaled []float64
	base         int
	addSlope     func(row, col int, value float64)
}

func newSystem(s *shape, shift float64) *system {
	sys := &system{shape: s, linear: sparse.NewSystem(s.size, s.symmetric), diagonal: make([]float64, s.size)}
	sys.linear.Analyses = &s.analyses
	sys.setShift(shift)
	sys.addSlope = func(row, col int, value float64) { sys.add(sys.base+row, sys.base+col, value) }
	return sys
}

func (s *system) setShift(shift float64) {
	for i := range s.linear.Shift {
		if s.linear.Shift[i] = shift; i >= s.p.N {
			s.linear.Shift[i] = -shift
		}
	}
}

func (s *system) add(row, col int, value float64) {
	if s.unit != nil {
		value = value * s.unit[row] * s.unit[col]
	}
	s.linear.Add(row, col, min(value, stiff))
}

func (s *system) assemble(x []float64) {
	p := s.p
	s.linear.Begin(s.entries)
	for i, d := range s.diagonal {
		if i >= p.N {
			d = -d
		}
		s.add(i, i, d)
	}
	for k := range p.Blocks {
		b := &p.Blocks[k]
		s.base = b.Lo
		b.F.Slopes(x[b.Lo:b.Hi], s.addSlope)
	}
	for i := range p.M {
		cols, values := p.A.Row(i)
		for k, j := range cols {
			s.add(p.N+i, int(j), values[k])
			s.add(int(j), p.N+i, values[k])
		}
	}
	for k := range s.rounds {
		for r, i := &s.rounds[k], s.rounds[k].lo; i < r.hi; i++ {
			s.add(p.N+p.M+k, i, r.normal(x, i))
			s.add(i, p.N+p.M+k, r.normal(x, i))
		}
	}
}

// listable is the most variables for which a Jacobian is listed although its formulas are far smaller.
const listable = 1500

func (s *system) factorize(ctx context.Context, x []float64) error {
	for k := range s.p.Blocks {
		if b := &s.p.Blocks[k]; b.Size() > listable && b.F.IsDense() {
			return sparse.ErrTooDense
		}
	}
	s.assemble(x)
	return s.linear.Factorize(ctx)
}

// solve returns the relative residual that it reached.
func (s *system) solve(d, rhs []float64, tolerance float64) float64 {
	if s.unit == nil {
		return s.linear.Solve(d, rhs, tolerance)
	}
	// The right side is brought to size 1 too, or its squares could underflow.
	size := max(floats.Norm(floats.MulTo(s.scaled, rhs, s.unit), math.Inf(1)), 1e-300)
	floats.Scale(1/size, s.scaled)
	left := s.linear.Solve(d, s.scaled, tolerance)
	floats.Mul(d, s.unit)
	floats.Scale(size, d)
	return left
}

type workKey struct{}

// Work returns about how many multiplications one Newton step on p takes. It is infinite if the step is out of reach.
func Work(ctx context.Context, p *problem.Problem) float64 {
	p = p.Lift(ctx).Problem
	if size := p.N + p.M; size <= 200 {
		return float64(size * size * size / 3)
	}
	return problem.Cached(ctx, p, workKey{}, func() float64 {
		dense := 0.0
		for _, b := range p.Blocks {
			if n := float64(b.Size()); b.F.IsDense() && n > listable || b.F.Matrix.Nonzeros() > 5_000_000 {
				return math.Inf(1)
			} else if b.F.IsDense() {
				dense += n * n * (2*n/3 + 500) // listing an entry costs as much as hundreds of multiplications
			}
		}
		if dense > 0 {
			return dense
		}
		ctx, refund := fair.Scope(ctx)
		defer refund()
		s := newSystem(shapeOf(ctx, p), 1)
		s.assemble(p.Start)
		work, err := s.linear.Work(ctx)
		if err != nil {
			return math.Inf(1)
		}
		return work + 50*float64(s.size)
	})
}

// IsNearlyMonotone reports whether ∇F at x is monotone along the equality constraints, or would be after a change that is
// small beside its entries. Then, and only then, the system's symmetric part has one positive pivot for each variable.
func IsNearlyMonotone(ctx context.Context, p *problem.Problem, x []float64) bool {
	ctx, refund := fair.Scope(ctx)
	defer refund()
	lifting := p.Lift(ctx)
	p, x = lifting.Problem, lifting.Up(append(slices.Clip(x), make([]float64, p.M)...))
	symmetric := &shape{p: p, symmetric: true}
	whole := shapeOf(ctx, p)
	symmetric.size, symmetric.rounds = whole.size, whole.rounds
	s := newSystem(symmetric, 1e-12)
	for i := range s.diagonal {
		switch {
		case i >= p.N+p.M && s.rounds[i-p.N-p.M].ball != nil, i < p.N && whole.isFixed(i):
			s.diagonal[i] = stiff
		case i >= p.N:
			s.diagonal[i] = 1e-8
		default:
			s.diagonal[i] = 1e-4
		}
	}
	s.addSlope = func(row, col int, value float64) {
		s.add(s.base+row, s.base+col, value/2)
		s.add(s.base+col, s.base+row, value/2)
	}
	return s.factorize(ctx, x) == nil && s.linear.Negatives() == s.size-p.N
}
