// Package subproblem solves the VIs inside a step: in closed form, entry by entry, or by Newton's method.
package subproblem

import (
	"errors"
	"fmt"

	"fejer/internal/problem"
	"fejer/internal/solve/step"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var (
	ErrNoSolution = errors.New("has no solution")
	ErrUnsolved   = errors.New("could not be solved")
)

// VI solves, on the sets of a span, the VI of
//
//	G(z) = F(z) − Aᵀλ̂ + (βAᵀA + rI)(z − x)
//
// for a centre x and multipliers λ̂. With λ̂ = λ − β(Ax − b) that is L(z) + r(z − x).
type VI struct {
	*Span
	s       *step.State
	beta, R float64

	parts []*VI   // if the blocks do not interact
	inner *Inner  // if there is no closed form
	level float64 // if G(z) = level·z + constant, so that one projection solves it

	Center, pull []float64 // x and Aᵀλ̂
	shift, image []float64
	slopes       *Slopes
}

func New(s *step.State, sp *Span, beta, r float64) *VI {
	sub := &VI{Span: sp, s: s, beta: beta, R: r}
	diagonal := beta == 0 || sp.gram != nil
	if len(sp.blocks) != 1 && diagonal {
		for _, one := range EachBlock(s.Ctx, s.P) {
			if one.Lo >= sp.Lo && one.Hi <= sp.Hi {
				sub.parts = append(sub.parts, New(s, one, beta, r))
			}
		}
		return sub
	}
	sub.pull = make([]float64, sp.Hi-sp.Lo)
	if diagonal && sp.blocks[0].F.IsSeparable() {
		_, isBox := sp.blocks[0].Set.(*problem.Box)
		if sub.level = sub.uniformSlope(); isBox || sub.level > 0 {
			return sub
		}
		sub.level = 0
	}
	if sub.SolveAs(sub); !sub.inner.dense {
		sub.inner.approach = sub.approach
	}
	return sub
}

// NewOpen returns a subproblem that does not yet know how it is solved. solveAs tells it.
func NewOpen(s *step.State, sp *Span, beta float64) *VI {
	return &VI{Span: sp, s: s, beta: beta}
}

// SolveAs hands the subproblem, or a variation that embeds it, to the inner solver.
func (sub *VI) SolveAs(in inclusion) {
	n := sub.Hi - sub.Lo
	sub.pull, sub.shift, sub.image = make([]float64, n), make([]float64, n), make([]float64, sub.s.M)
	sub.inner = NewInner(sub.s, in, sub.Span, sub.isAffine())
}

// weight is entry i of βAᵀA + rI, where that is diagonal.
func (sub *VI) weight(i int) float64 {
	if sub.beta == 0 {
		return sub.R
	}
	return sub.beta*sub.gram[i] + sub.R
}

func (sub *VI) uniformSlope() float64 {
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
func (sub *VI) solve(out, lambda []float64) error {
	if sub.pull == nil {
		for _, part := range sub.parts {
			if err := part.solve(out, lambda); err != nil {
				return err
			}
		}
		return nil
	}
	if err := sub.s.Interrupted(); err != nil {
		return err
	}
	sub.Center = sub.Of(sub.s.W)
	sub.aT.MulVec(sub.pull, lambda)
	var err error
	switch z := sub.Of(out); {
	case sub.inner != nil:
		err = sub.inner.Solve(z, sub.Center)
	case sub.level > 0:
		sub.solveByProjection(z)
	default:
		err = sub.solveByEntries(z)
	}
	if errors.Is(err, ErrNoSolution) || errors.Is(err, ErrUnsolved) {
		return fmt.Errorf("the subproblem in %s %w", sub.Name(), err)
	}
	return err
}

func (sub *VI) solveByProjection(z []float64) {
	b := &sub.blocks[0]
	b.F.Apply(z, sub.Center)
	sub.s.Evaluated += len(z)
	center, pull, length := sub.Center[:len(z)], sub.pull[:len(z)], 1/sub.level
	for i, f := range z {
		z[i] = center[i] - length*(f-pull[i])
	}
	b.Set.Project(z, z)
}

// apply, jacobian, resolve, slope and enter make the subproblem an inclusion.

func (sub *VI) Apply(g, z []float64) (size float64) {
	for i := range sub.blocks {
		b := &sub.blocks[i]
		b.F.Apply(sub.local(b, g), sub.local(b, z))
		size += vec.Norm(b.F.Offset)
	}
	sub.s.Evaluated += len(z)
	size += vec.Norm(g) + vec.Norm(sub.pull)
	floats.Sub(g, sub.pull)
	floats.AddScaled(g, sub.R, floats.SubTo(sub.shift, z, sub.Center))
	if sub.beta != 0 {
		sub.A.MulVec(sub.image, sub.shift)
		sub.aT.MulVec(sub.shift, sub.image)
		floats.AddScaled(g, sub.beta, sub.shift)
	}
	return size
}

func (sub *VI) Jacobian(dst, z []float64) {
	n := len(z)
	for i := range sub.blocks {
		b := &sub.blocks[i]
		b.F.AddJacobian(dst[(b.Lo-sub.Lo)*(n+1):], n, sub.local(b, z))
	}
	sub.AddGram(sub.s, dst, sub.beta)
	for i := range n {
		dst[i*(n+1)] += sub.R
	}
}

func (sub *VI) Resolve(dst, v []float64, _ float64) { sub.Project(dst, v) }
func (sub *VI) Slope(d, v, z []float64, _ float64)  { sub.Tangent(d, v, z) }
func (sub *VI) Enter(z []float64)                   { sub.Interior(z) }
