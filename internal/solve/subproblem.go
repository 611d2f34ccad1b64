package solve

import (
	"errors"
	"fmt"

	"fejer/internal/problem"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var (
	errNoSolution = errors.New("has no solution")
	errUnsolved   = errors.New("could not be solved")
)

// subproblem solves, on the sets of a span, the VI of
//
//	G(z) = F(z) − Aᵀλ̂ + (βAᵀA + rI)(z − x)
//
// for a centre x and multipliers λ̂. With λ̂ = λ − β(Ax − b) that is L(z) + r(z − x).
type subproblem struct {
	*span
	s       *state
	beta, r float64

	parts []*subproblem // if the blocks do not interact
	inner *innerSolver  // if there is no closed form
	level float64       // if G(z) = level·z + constant, so that one projection solves it

	center, pull []float64 // x and Aᵀλ̂
	shift, image []float64
}

func newSubproblem(s *state, sp *span, beta, r float64) *subproblem {
	sub := &subproblem{span: sp, s: s, beta: beta, r: r}
	diagonal := beta == 0 || sp.gram != nil
	if len(sp.blocks) != 1 && diagonal {
		for _, one := range eachBlock(s.p) {
			if one.lo >= sp.lo && one.hi <= sp.hi {
				sub.parts = append(sub.parts, newSubproblem(s, one, beta, r))
			}
		}
		return sub
	}
	sub.pull = make([]float64, sp.hi-sp.lo)
	if diagonal && sp.blocks[0].F.IsSeparable() {
		_, isBox := sp.blocks[0].Set.(*problem.Box)
		if sub.level = sub.uniformSlope(); isBox || sub.level > 0 {
			return sub
		}
		sub.level = 0
	}
	sub.solveAs(sub)
	return sub
}

// solveAs hands the subproblem, or a variation that embeds it, to the inner solver.
func (sub *subproblem) solveAs(in inclusion) {
	n := sub.hi - sub.lo
	sub.pull, sub.shift, sub.image = make([]float64, n), make([]float64, n), make([]float64, sub.s.m)
	sub.inner = newInnerSolver(sub.s, in, n, sub.isAffine())
}

// weight is entry i of βAᵀA + rI, where that is diagonal.
func (sub *subproblem) weight(i int) float64 {
	if sub.beta == 0 {
		return sub.r
	}
	return sub.beta*sub.gram[i] + sub.r
}

func (sub *subproblem) uniformSlope() float64 {
	f := sub.blocks[0].F
	level := f.Diagonal()[0] + sub.weight(0)
	for i, d := range f.Diagonal() {
		if d+sub.weight(i) != level || !f.IsAffineAt(i) {
			return 0
		}
	}
	return level
}

// solve writes the span's part of out, for the centre in the span's part of state.w.
func (sub *subproblem) solve(out, lambda []float64) error {
	if sub.pull == nil {
		for _, part := range sub.parts {
			if err := part.solve(out, lambda); err != nil {
				return err
			}
		}
		return nil
	}
	sub.center = sub.of(sub.s.w)
	sub.aT.MulVec(sub.pull, lambda)
	var err error
	switch z := sub.of(out); {
	case sub.inner != nil:
		err = sub.inner.solve(z, sub.center)
	case sub.level > 0:
		sub.solveByProjection(z)
	default:
		err = sub.solveByEntries(z)
	}
	if errors.Is(err, errNoSolution) || errors.Is(err, errUnsolved) {
		return fmt.Errorf("the subproblem in %s %w", sub.name(), err)
	}
	return err
}

func (sub *subproblem) solveByProjection(z []float64) {
	b := &sub.blocks[0]
	b.F.Apply(z, sub.center)
	sub.s.evaluated += len(z)
	center, pull, length := sub.center[:len(z)], sub.pull[:len(z)], 1/sub.level
	for i, f := range z {
		z[i] = center[i] - length*(f-pull[i])
	}
	b.Set.Project(z, z)
}

// apply, jacobian, resolve, slope and enter make the subproblem an inclusion.

func (sub *subproblem) apply(g, z []float64) (size float64) {
	for i := range sub.blocks {
		b := &sub.blocks[i]
		b.F.Apply(sub.local(b, g), sub.local(b, z))
		size += vec.Norm(b.F.Offset)
	}
	sub.s.evaluated += len(z)
	size += vec.Norm(g) + vec.Norm(sub.pull)
	floats.Sub(g, sub.pull)
	floats.AddScaled(g, sub.r, floats.SubTo(sub.shift, z, sub.center))
	if sub.beta != 0 {
		sub.a.MulVec(sub.image, sub.shift)
		sub.aT.MulVec(sub.shift, sub.image)
		floats.AddScaled(g, sub.beta, sub.shift)
	}
	return size
}

func (sub *subproblem) jacobian(dst, z []float64) {
	n := len(z)
	for i := range sub.blocks {
		b := &sub.blocks[i]
		b.F.AddJacobian(dst[(b.Lo-sub.lo)*(n+1):], n, sub.local(b, z))
	}
	sub.addGram(dst, sub.beta)
	for i := range n {
		dst[i*(n+1)] += sub.r
	}
}

func (sub *subproblem) resolve(dst, v []float64, _ float64) { sub.project(dst, v) }
func (sub *subproblem) slope(d, v, z []float64, _ float64)  { sub.tangent(d, v, z) }
func (sub *subproblem) enter(z []float64)                   { sub.interior(z) }

// sweep solves the subproblems in turn, each seeing the newest others, and then moves the multipliers.
func (s *state) sweep(out, g []float64, subs []*subproblem, beta float64) error {
	copy(out, s.w)
	s.multiplierStep(out, g, beta)
	for _, sub := range subs {
		if err := sub.solve(out, out[s.n:]); err != nil {
			return err
		}
		s.multiplierStep(out, g, beta)
	}
	return nil
}
