package kkt

import (
	"context"
	"math"

	"fejer/internal/vec"
)

// The shift must be small beside the matrix's least eigenvalue, and large beside what rounding does to a pivot.
const (
	firstShift = 1e-9
	leastShift = 1e-15
	mostShift  = 1e-5
)

// predict solves for μ = 0. If refinement cannot make that accurate, it tries another shift, and keeps the better.
func (path *Path) predict(ctx context.Context) error {
	const wanted, poor = 1e-8, 1e-6
	left := path.direct(wanted)
	if path.rest--; left <= poor || path.rest > 0 {
		return nil
	}
	shift := path.linear.Shift[0]
	for range 2 {
		if other := shift * path.lean; other >= leastShift/2 && other <= 2*mostShift {
			path.setShift(other)
			if err := path.linear.Factorize(ctx); err != nil || path.direct(wanted) < left/2 {
				return err
			}
		}
		path.lean = 1 / path.lean
	}
	path.rest = 4
	path.setShift(shift)
	err := path.linear.Factorize(ctx)
	path.direct(wanted)
	return err
}

// restartIfCramped goes back to the middle, on a larger scale, after several short steps in which μ has not fallen.
// The solution is then far larger than the start allowed for, and each step could grow toward it by only a small share.
func (path *Path) restartIfCramped(before float64) {
	if path.short++; path.Length > 0.3 || path.Mu < 0.9*before {
		path.short = 0
	}
	if path.curved || path.short < 3 || path.restarts >= 3 || path.infeasible < 1e-9 {
		return
	}
	var largest, slack float64
	for _, b := range path.bounds {
		largest, slack = max(largest, b.z), slack+math.Log(b.s)/float64(len(path.bounds))
	}
	slack = max(math.Exp(slack), 100*path.infeasible)
	for k := range path.bounds {
		b := &path.bounds[k]
		b.s = max(b.s, slack)
		b.z = max(b.z, 1e4*largest*slack/b.s)
	}
	path.evaluate()
	path.short, path.restarts, path.idle = 0, path.restarts+1, 0
	path.lowest.infeasible, path.lowest.mu = math.Inf(1), math.Inf(1)
}

// absorb lets each bound's multiplier take up what the curvature of F has left in its equation, if that changes it little.
// Near a bound where F is as steep as log x, that remainder would else make every good step look like a bad one.
func (path *Path) absorb() {
	r, missed, gap := path.residual, 0.0, 0.0
	for k := range path.bounds {
		b := &path.bounds[k]
		if b.sign != 0 && b.s < b.z {
			z := vec.Clamp(b.z+b.sign*r[b.index], b.z/10, 2*b.z)
			r[b.index], b.z = r[b.index]-b.sign*(z-b.z), z
		}
		missed, gap = missed+b.missed*b.missed, gap+b.s*b.z
	}
	path.Mu, path.infeasible = gap/float64(max(1, len(path.bounds))), math.Sqrt(vec.Norm2(r)+missed)
}

// recentre is Gondzio's correction, from "Multiple centrality corrections in a primal-dual method for linear programming":
// it draws the products that would stop a longer step back toward the rest.
func (path *Path) recentre(mu float64) {
	target := path.Centring * mu
	for range 2 {
		primal, dual := path.reach(1)
		if min(primal, dual) > 0.7 || target == 0 {
			return
		}
		copy(path.saved, path.bounds)
		copy(path.scratch, path.d)
		for k := range path.bounds {
			b := &path.bounds[k]
			product := (b.s + min(1, primal+0.25)*b.ds) * (b.z + min(1, dual+0.25)*b.dz)
			b.aim += max(vec.Clamp(product, 0.1*target, 10*target)-product, -10*target)
		}
		path.direct(1e-11)
		if longerPrimal, longerDual := path.reach(1); longerPrimal+longerDual < primal+dual+0.01 {
			copy(path.bounds, path.saved)
			copy(path.d, path.scratch)
			return
		}
	}
}
