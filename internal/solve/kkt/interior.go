package kkt

import (
	"context"
	"errors"
	"math"
	"slices"

	"fejer/internal/problem"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// ErrStalled means that the interior-point iteration can get no further.
var ErrStalled = errors.New("the steps have stopped making progress")

// bound is an inequality with its slack s and its multiplier z. It is sign·(x[index] − at) ≥ 0, or a ball if sign is 0.
type bound struct {
	index    int // of the variable, or of the ball's row
	sign, at float64
	s, z     float64
	ds, dz   float64
	missed   float64 // the inequality's value, less s
	aim      float64 // the change wanted in s·z
}

// Path is a primal-dual interior-point iteration, after Mehrotra, "On the implementation of a primal-dual interior point
// method". It follows the points where every s·z is μ, as μ falls to 0.
type Path struct {
	*system
	lifting *problem.Lifting
	// w holds the lifted problem's variables and multipliers, and then those of the round sets.
	w []float64
	// predicted is where the step for μ = 0 would have ended.
	predicted []float64
	// Mu is the mean of s·z, Centring the share of it that the last step aimed to keep, and Length that step's share of Newton's.
	Mu, Centring, Length float64
	// Evaluations counts those of F.
	Evaluations int

	bounds, saved         []bound
	residual, rhs, d      []float64
	before, scratch       []float64
	curved, separate      bool
	infeasible, first     float64 // the size of the residuals; and its ratio to μ at the start
	lowest                struct{ infeasible, mu float64 }
	lean                  float64 // what the shift is multiplied by, when it is next changed
	rowPull               float64
	rest, short, restarts int
	idle                  int
}

// NewPath returns the iteration for p. Begin comes before its first Step.
func NewPath(ctx context.Context, p *problem.Problem) *Path {
	lifting := p.Lift(ctx)
	p = lifting.Problem
	s := shapeOf(ctx, p)
	path := &Path{lifting: lifting, system: newSystem(s, firstShift), lean: 1e-2, rowPull: 1e-20, curved: !p.IsAffine(), separate: true}
	path.lowest.infeasible, path.lowest.mu = math.Inf(1), math.Inf(1)
	for _, v := range []*[]float64{&path.w, &path.predicted, &path.residual, &path.rhs, &path.d, &path.before, &path.scratch} {
		*v = make([]float64, s.size)
	}
	for i := range p.N {
		if vec.Finite(s.lower[i]) && !s.isFixed(i) {
			path.bounds = append(path.bounds, bound{index: i, sign: 1, at: s.lower[i]})
		}
		if vec.Finite(s.upper[i]) && !s.isFixed(i) {
			path.bounds = append(path.bounds, bound{index: i, sign: -1, at: s.upper[i]})
		}
	}
	for k, r := range s.rounds {
		if r.ball != nil {
			path.bounds, path.curved = append(path.bounds, bound{index: p.N + p.M + k}), true
		}
	}
	path.saved = slices.Clone(path.bounds)
	path.separate = !path.curved && !slices.ContainsFunc(p.Blocks, func(b problem.Block) bool { return b.F.Matrix.Nonzeros() > 0 })
	return path
}

// Point copies the iterate, or its first entries, to dst.
func (path *Path) Point(dst []float64) { path.lifting.Down(dst, path.w) }

// Prediction copies to dst where the last step would have ended had it aimed at μ = 0.
func (path *Path) Prediction(dst []float64) { path.lifting.Down(dst, path.predicted) }

func (path *Path) ballOf(b *bound) *round { return &path.rounds[b.index-path.p.N-path.p.M] }

// value is the left side of the inequality at w.
func (path *Path) value(b *bound) float64 {
	if b.sign == 0 {
		return path.ballOf(b).room(path.w)
	}
	return b.sign * (path.w[b.index] - b.at)
}

// evaluate finds the residuals and μ. It reports whether F is defined at w.
func (path *Path) evaluate() bool {
	p, w, r := path.p, path.w, path.residual
	path.Evaluations++
	p.Q(r[:p.N+p.M], w[:p.N+p.M], path.scratch[:p.N])
	missed, gap := 0.0, 0.0
	for k := range path.bounds {
		b := &path.bounds[k]
		if b.sign == 0 {
			w[b.index] = -b.z
		} else {
			r[b.index] -= b.sign * b.z
		}
		if b.missed = path.value(b) - b.s; math.Abs(b.missed) <= 4*vec.Epsilon*math.Abs(b.at) {
			b.missed = 0 // s can be far smaller than the rounding of x
		}
		missed, gap = missed+b.missed*b.missed, gap+b.s*b.z
	}
	for k := range path.rounds {
		set, row := &path.rounds[k], p.N+p.M+k
		for i := set.lo; i < set.hi; i++ {
			r[i] -= w[row] * set.normal(w, i)
		}
		if r[row] = 0; set.ball == nil {
			r[row] = -set.room(w)
		}
	}
	for i := range p.N {
		if path.isFixed(i) && vec.Finite(r[i]) {
			r[i] = 0
		}
	}
	path.Mu, path.infeasible = gap/float64(max(1, len(path.bounds))), math.Sqrt(vec.Norm2(r)+missed)
	return vec.Finite(path.infeasible)
}

func (path *Path) prepare(ctx context.Context) error {
	for i := range path.diagonal {
		switch { // a slight pull to where it stands keeps a coordinate that nothing determines from wandering
		case i >= path.p.N:
			path.diagonal[i] = path.rowPull
		case path.isFixed(i):
			path.diagonal[i] = stiff
		default:
			path.diagonal[i] = 1e-13
		}
	}
	for k := range path.bounds {
		if b := &path.bounds[k]; b.sign != 0 {
			path.diagonal[b.index] += b.z / b.s
		} else {
			set := path.ballOf(b)
			path.diagonal[b.index] += min(b.s/b.z, stiff)
			floats.AddConst(b.z/set.ball.Radius, path.diagonal[set.lo:set.hi])
		}
	}
	return path.factorize(ctx, path.w)
}

// direct solves for the step that meets the equations and changes each s·z by its aim.
func (path *Path) direct(tolerance float64) (left float64) {
	floats.ScaleTo(path.rhs, -1, path.residual)
	for k := range path.bounds {
		if b := &path.bounds[k]; b.sign != 0 {
			path.rhs[b.index] += b.sign * (b.aim - b.z*b.missed) / b.s
		} else {
			path.rhs[b.index] = b.missed - b.aim/b.z
		}
	}
	left = path.solve(path.d, path.rhs, tolerance)
	for k := range path.bounds {
		if b := &path.bounds[k]; b.sign != 0 {
			b.ds = b.sign*path.d[b.index] + b.missed
			b.dz = (b.aim - b.z*b.ds) / b.s
		} else {
			b.dz = path.d[b.index]
			b.ds = (b.aim - b.s*b.dz) / b.z
		}
	}
	return left
}

// reach returns the lengths of step, up to 1, that take this share of the way to the first s or z that would reach 0.
func (path *Path) reach(share float64) (primal, dual float64) {
	var fallS, fallZ float64
	for k := range path.bounds {
		b := &path.bounds[k]
		if -b.ds > fallS*b.s {
			fallS = -b.ds / b.s
		}
		if -b.dz > fallZ*b.z {
			fallZ = -b.dz / b.z
		}
	}
	primal, dual = min(1, share/fallS), min(1, share/fallZ)
	if !path.separate {
		return min(primal, dual), min(primal, dual)
	}
	return primal, dual
}

func (path *Path) moveTo(dst, from []float64, primal, dual float64) {
	n := path.p.N
	floats.AddScaledTo(dst[:n], from[:n], primal, path.d[:n])
	floats.AddScaledTo(dst[n:], from[n:], -dual, path.d[n:])
}

// move goes from the saved point along the step, and reports whether F is defined there.
func (path *Path) move(primal, dual float64) bool {
	path.moveTo(path.w, path.before, primal, dual)
	for k := range path.bounds {
		b, from := &path.bounds[k], &path.saved[k]
		b.s, b.z = from.s+primal*b.ds, from.z+dual*b.dz
	}
	defined := path.evaluate()
	if defined && path.curved {
		path.absorb()
	}
	return defined
}

func (path *Path) merit() float64 {
	return path.infeasible + path.Mu*math.Sqrt(float64(len(path.bounds)))
}

// Step moves w. After an error w is as it was.
func (path *Path) Step(ctx context.Context) error {
	if err := path.prepare(ctx); err != nil {
		return err
	}
	copy(path.before, path.w)
	copy(path.saved, path.bounds)
	mu, merit := path.Mu, path.merit()

	// The step for μ = 0 shows how far μ can fall, and what the linear model leaves out.
	for k := range path.bounds {
		path.bounds[k].aim = -path.bounds[k].s * path.bounds[k].z
	}
	if err := path.predict(ctx); err != nil {
		return err
	}
	primal, dual := path.reach(1)
	path.moveTo(path.predicted, path.w, primal, dual)
	reachable := 0.0
	for k := range path.bounds {
		b := &path.bounds[k]
		reachable += (b.s + primal*b.ds) * (b.z + dual*b.dz) / float64(len(path.bounds))
	}
	if path.Centring = 0; mu > 0 {
		share := reachable / mu
		path.Centring = min(1, share*share*share)
	}
	if path.curved && mu > 0 { // μ must not run ahead of the equations, or the steps jam against the boundary
		path.Centring = max(path.Centring, min(0.5, 0.01*path.infeasible/path.first/mu))
	}
	for k := range path.bounds {
		b := &path.bounds[k]
		b.aim += path.Centring*mu - b.ds*b.dz
	}
	path.direct(1e-11)
	path.recentre(mu)

	if !path.search(merit) {
		copy(path.w, path.before)
		copy(path.bounds, path.saved)
		path.evaluate()
		// Rows that repeat each other disagree by rounding, which the multipliers then magnify unless they are held harder.
		if !path.curved && path.rowPull < 1e-9 {
			path.rowPull = max(100*path.rowPull, 1e-16)
			return path.Step(ctx)
		}
		// Without the second-order term the step is sure to go downhill.
		path.Centring = 0.3
		for k := range path.bounds {
			path.bounds[k].aim = path.Centring*mu - path.bounds[k].s*path.bounds[k].z
		}
		if path.direct(1e-11); !path.backtrack(merit, 1e-12) {
			return path.stall()
		}
	}
	if path.idle++; path.infeasible < 0.9*path.lowest.infeasible {
		path.lowest.infeasible, path.idle = path.infeasible, 0
	}
	if path.Mu < 0.9*path.lowest.mu && path.Mu > 1e-40 {
		path.lowest.mu, path.idle = path.Mu, 0
	}
	if path.idle > patience {
		return path.stall()
	}
	path.restartIfCramped(mu)
	return nil
}

// patience is how many steps may pass without a gain.
const patience = 20

func (path *Path) stall() error {
	copy(path.w, path.before)
	return ErrStalled
}

// toBoundary is how much of the way to the boundary a step may go.
const toBoundary = 0.995

func (path *Path) search(merit float64) bool {
	if path.curved {
		return path.backtrack(merit, 0.1)
	}
	primal, dual := path.reach(toBoundary)
	path.Length = min(primal, dual)
	return path.move(primal, dual) && path.merit() < 1e3*merit
}

func (path *Path) backtrack(merit, shortest float64) bool {
	primal, dual := path.reach(toBoundary)
	longest := min(primal, dual)
	for path.Length = longest; path.Length > shortest*longest; path.Length /= 2 {
		if path.move(path.Length, path.Length) && path.merit() <= (1-1e-3*path.Length)*merit {
			return true
		}
	}
	return false
}
