package kkt

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Estimate says how far a point is from a solution.
type Estimate struct {
	// Relative is the largest change that Newton's method would still make to a coordinate, over that coordinate's size.
	Relative float64
	// Backward is the largest residual of an equation, over the size of its terms.
	Backward float64
}

const (
	// A coordinate's size is at least this share of the others', so that one which is 0 at the solution can be judged.
	floorShare = 0.1
	// The step is regularized by these shares of each equation's terms. So where the solution is not unique a point passes
	// if it solves the problem to these shares times the threshold. Rows get more, as data are often rounded.
	variableDamping = 1e-9
	rowDamping      = 1e-6
	// Terms beyond this size, in natural units, earn a row no more leeway: iterates that run off must not hide a violation.
	runaway = 1e5
	// Without Newton's method, the distance is taken to be this many times the backward error.
	assumedCondition = 100
)

// gauge takes Newton steps on x∘Q(x) = 0. Unlike the natural map, that has no units, and needs no guess at the active set.
type gauge struct {
	*system
	w, trial, q, scratch []float64
	size, terms, moved   []float64
	rhs, d, before       []float64
	addTerm              func(row, col int, value float64)
}

func newGauge(s *shape) *gauge {
	g := &gauge{system: newSystem(s, 1e-11)}
	for _, v := range []*[]float64{&g.w, &g.trial, &g.q, &g.scratch, &g.size, &g.terms, &g.moved, &g.rhs, &g.d, &g.before, &g.unit, &g.scaled} {
		*v = make([]float64, s.size)
	}
	g.addTerm = func(row, col int, value float64) { g.terms[g.base+row] += math.Abs(value) * g.size[g.base+col] }
	return g
}

// Query is a point of the sets to be judged, with the start of the run that led to it.
type Query struct {
	W, Start []float64
	// Enough is the relative distance beyond which its exact size is of no interest.
	Enough float64
	// Cheaply leaves out Newton's method, and goes by the backward error alone.
	Cheaply bool
	// Size and Step, if set, receive the size of each coordinate, and how far each was moved.
	Size, Step []float64
}

// Measure estimates how far a point is from a solution. Once ctx has ended, the estimate is infinite.
func Measure(ctx context.Context, p *problem.Problem, query Query) Estimate {
	lifting := p.Lift(ctx)
	s := shapeOf(ctx, lifting.Problem)
	query.W, query.Start = lifting.Up(query.W), lifting.Up(query.Start)
	g, pooled := s.gauges.Get().(*gauge)
	if !pooled {
		g = newGauge(s)
	}
	defer s.gauges.Put(g)
	ctx, refund := fair.Scope(ctx)
	defer refund()
	estimate := g.measure(ctx, query)
	lifting.Down(query.Size, g.size)
	lifting.Down(query.Step, g.moved)
	return estimate
}

func (g *gauge) measure(ctx context.Context, query Query) Estimate {
	p := g.p
	copy(g.w, query.W)
	clear(g.moved)
	if !g.evaluate(g.w) {
		return Estimate{math.Inf(1), math.Inf(1)}
	}
	g.findSizes(ctx, query)
	estimate := Estimate{Relative: math.Inf(1), Backward: g.linearize()}
	for steps := 0; steps < 60 && !query.Cheaply; steps++ {
		if err := g.factorize(ctx, g.w); errors.Is(err, sparse.ErrTooDense) {
			break
		} else if err != nil {
			return estimate
		}
		if left := g.solve(g.d, g.rhs, 1e-4); !(left < 0.5) {
			return estimate
		}
		distance := 0.0
		for i, size := range g.size[:p.N+p.M] {
			g.moved[i] += math.Abs(g.d[i])
			distance = max(distance, g.moved[i]/size)
		}
		if !vec.Finite(distance) {
			return estimate
		}
		if distance > query.Enough || g.settles(steps) {
			estimate.Relative = distance
			return estimate
		}
		if !vec.AllFinite(g.q) || steps == 59 {
			return estimate
		}
		g.findForces(ctx)
		g.addCoupling()
		g.linearize()
	}
	estimate.Relative = assumedCondition * estimate.Backward
	for i, size := range g.size {
		g.moved[i] = estimate.Relative * size
	}
	return estimate
}

// evaluate sets q to Q(w), less what the round sets' own multipliers balance. Those follow w's in it.
func (g *gauge) evaluate(w []float64) (defined bool) {
	p := g.p
	p.Q(g.q[:p.N+p.M], w[:p.N+p.M], g.scratch[:p.N])
	for k := range g.rounds {
		r, row, multiplier := &g.rounds[k], p.N+p.M+k, 0.0
		for i := r.lo; i < r.hi; i++ {
			if r.ball == nil {
				multiplier += g.q[i] * w[i] / r.sum
			} else {
				multiplier += g.q[i] * r.normal(w, i)
			}
		}
		if r.ball != nil {
			multiplier = min(multiplier, 0)
		}
		for i := r.lo; i < r.hi; i++ {
			g.q[i] -= multiplier * r.normal(w, i)
		}
		w[row], g.q[row] = multiplier, -r.room(w)
	}
	return vec.AllFinite(g.q)
}

// findSizes measures each coordinate by its value, or by the way that it has travelled.
func (g *gauge) findSizes(ctx context.Context, query Query) {
	p, largest := g.p, 0.0
	for i, value := range query.W {
		g.size[i] = max(math.Abs(value), math.Abs(value-query.Start[i]))
	}
	for _, size := range g.size[:p.Stated()] {
		largest = max(largest, size)
	}
	if largest > 1 { // the data are about 1, so a far larger entry says less about the rest
		largest = math.Sqrt(largest)
	}
	floor := floorShare * cmp.Or(largest, 1)
	for i, size := range g.size[:p.N] {
		g.size[i] = max(size, floor)
	}
	g.findForces(ctx)
	g.findMultiplierSizes()
	g.addCoupling()
}

// findMultiplierSizes gives a multiplier at least the size at which it would matter beside F, in some equation.
func (g *gauge) findMultiplierSizes() {
	p, floors := g.p, g.scratch
	strongest := cmp.Or(slices.Max(g.terms[:p.N]), 1)
	for i := p.N; i < len(floors); i++ {
		floors[i] = strongest
	}
	g.eachCoupling(func(row, col int, value float64) {
		if floor := g.terms[col] / math.Abs(value); floor > 0 && floor < floors[row] {
			floors[row] = floor
		}
	})
	clear(g.size[p.N+p.M:])
	for i := p.N; i < len(floors); i++ {
		g.size[i] = max(g.size[i], math.Abs(g.w[i]), floorShare*max(floors[i], 1e-2*min(strongest, 1)))
	}
}

// findForces adds up the sizes of the terms of each entry of F, with each variable at its size.
func (g *gauge) findForces(ctx context.Context) {
	p := g.p
	p.F(g.terms, g.w)
	for i, value := range g.terms[:p.N] {
		g.terms[i] = math.Abs(value)
	}
	for k := range p.Blocks {
		b := &p.Blocks[k]
		if g.base = b.Lo; !b.F.IsDense() {
			b.F.Slopes(g.w[b.Lo:b.Hi], g.addTerm)
			continue
		}
		steepness := b.F.Steepness(ctx, g.w[b.Lo:b.Hi])
		floats.AddScaled(g.terms[b.Lo:b.Hi], steepness, g.size[b.Lo:b.Hi])
	}
}

// addCoupling makes the forces into the terms of every equation.
func (g *gauge) addCoupling() {
	clear(g.terms[g.p.N:])
	g.eachCoupling(func(row, col int, value float64) {
		g.terms[row] += math.Abs(value) * g.size[col]
		g.terms[col] += math.Abs(value) * g.size[row]
	})
}

// eachCoupling visits the entries of A and of the round sets' normals.
func (g *gauge) eachCoupling(visit func(row, col int, value float64)) {
	p := g.p
	for i := range p.M {
		cols, values := p.A.Row(i)
		for k, j := range cols {
			visit(p.N+i, int(j), values[k])
		}
	}
	for k := range g.rounds {
		for r, i := &g.rounds[k], g.rounds[k].lo; i < r.hi; i++ {
			visit(p.N+p.M+k, i, r.normal(g.w, i))
		}
	}
}

// gap is the way from variable i to the bound that the field pushes it toward.
func (g *gauge) gap(i int) float64 {
	switch {
	case g.isFixed(i):
		return 0
	case g.q[i] > 0:
		return g.w[i] - g.lower[i]
	case g.q[i] < 0:
		return g.upper[i] - g.w[i]
	}
	return math.Inf(1)
}

// linearize sets up the step from w, and returns the backward error there.
func (g *gauge) linearize() (backward float64) {
	p := g.p
	for i, q := range g.q {
		terms := cmp.Or(g.terms[i], math.Abs(q), 1)
		stiffness, residual := terms/g.size[i], math.Abs(q)/terms
		g.unit[i], g.rhs[i], g.diagonal[i] = 1/math.Sqrt(stiffness), -q, rowDamping*min(terms, runaway)/g.size[i]
		if i < p.N {
			gap := max(g.gap(i), 0)
			residual = min(residual, gap/g.size[i])
			if g.diagonal[i] = variableDamping*stiffness + math.Abs(q)/gap; !(g.diagonal[i] < stiff*stiffness) {
				g.diagonal[i], g.rhs[i] = stiff*stiffness, 0
			}
		}
		if i < p.N+p.M {
			backward = max(backward, residual)
		}
	}
	for k := range g.rounds {
		if r, row := &g.rounds[k], p.N+p.M+k; r.ball != nil {
			push, room := -g.w[row], max(-g.q[row], 0)
			backward = max(backward, min(push/g.size[row], room/r.ball.Radius))
			floats.AddConst(push/r.ball.Radius, g.diagonal[r.lo:r.hi])
			if g.diagonal[row] += room / push; !(g.diagonal[row]*g.unit[row]*g.unit[row] < stiff) {
				g.diagonal[row], g.rhs[row] = stiff/(g.unit[row]*g.unit[row]), 0
			}
		}
	}
	return backward
}

// settles takes the step d, and reports whether a further one would add little. It would not if a variable that was held at
// its bound now wants to leave, or if F has changed far less than its slope foretold, as log x does near 0.
func (g *gauge) settles(steps int) bool {
	p := g.p
	leaves := false
	for i, q := range g.q[:p.N] {
		leaves = leaves || q*g.d[i] > 0 && g.gap(i) < 1e-2*g.size[i] && !g.isFixed(i)
	}
	if leaves = leaves && steps < 2; !leaves && p.IsAffine() {
		return true
	}
	copy(g.before, g.q)
	for share := 1.0; ; share *= 0.7 {
		floats.AddScaledTo(g.trial[:p.N], g.w[:p.N], 1, g.d[:p.N])
		p.Project(g.trial[:p.N], g.trial[:p.N])
		for i, value := range g.w[:p.N] {
			g.trial[i] = value + share*(g.trial[i]-value)
		}
		floats.AddScaledTo(g.trial[p.N:], g.w[p.N:], -1, g.d[p.N:])
		if g.evaluate(g.trial) {
			break
		} else if share < 1e-3 {
			return false
		}
	}
	g.w, g.trial = g.trial, g.w
	for i, q := range g.q[:p.N] {
		if moves := g.w[i] != g.trial[i]; moves && q/g.before[i] > 0.6 && math.Abs(q) > 1e-12*g.terms[i] && g.gap(i) > 2*math.Abs(g.w[i]-g.trial[i])+1e-6*g.size[i] {
			return false
		}
	}
	return !leaves
}
