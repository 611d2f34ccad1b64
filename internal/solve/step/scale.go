package step

import (
	"context"
	"math"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/vec"
)

// Scale holds the sizes of a problem from which defaults and proved ranges are worked out.
// It is taken at the file's own start, so dragging the start changes no parameter.
type Scale struct {
	// Slope is how fast F changes. For a constant F it is ‖F‖ over the size of the region.
	Slope float64
	// Lipschitz is ‖∇F‖ at the start, which may be 0.
	Lipschitz float64
	// Coupling is ‖A‖₂, or 0 with no coupling.
	Coupling float64

	// P and Ctx are for a default that needs to measure more.
	P   *problem.Problem
	Ctx context.Context
}

type scaleKey struct{}

// ScaleOf measures a problem once.
func ScaleOf(ctx context.Context, p *problem.Problem) *Scale {
	sc := problem.Cached(ctx, p, scaleKey{}, func() Scale {
		sc := Scale{P: p, Coupling: p.A.Norm(ctx)}
		x, f := make([]float64, p.N), make([]float64, p.N)
		p.Interior(x, p.Start[:p.N])
		for i := 0; i < len(p.Blocks) && fair.Interrupted(ctx) == nil; i++ {
			b := &p.Blocks[i]
			sc.Lipschitz = max(sc.Lipschitz, b.F.Steepness(ctx, x[b.Lo:b.Hi]))
		}
		p.F(f, x)
		sc.Slope = sc.Lipschitz
		force := vec.Norm(f)
		for _, b := range p.Parts {
			if b.Term != nil {
				force = math.Hypot(force, b.Term.Steepest())
			}
		}
		if flat := force / regionSize(p, sc.Coupling); sc.Slope == 0 || !p.IsAffine() && sc.Slope < 1e-3*flat {
			sc.Slope = flat // a nonlinear F may be flat just at the start, as x³ is at 0
		}
		if sc.Slope == 0 || !vec.Finite(sc.Slope) {
			sc.Slope = 1
		}
		if p.About.IsNetwork() {
			sc.Slope = min(sc.Slope, 1) // its units make the typical slope less, so anything more comes from an odd link
		}
		return sc
	})
	sc.Ctx = ctx
	return &sc
}

// regionSize guesses how far the iterates will have to travel.
func regionSize(p *problem.Problem, coupling float64) float64 {
	size := 0.0
	if coupling > 0 {
		size = vec.Norm(p.B) / coupling
	}
	for _, b := range p.Parts {
		_, isBox := b.Set.(*problem.Box)
		if extent := b.Set.Extent(); extent < problem.Far/2 && (!isBox || coupling == 0) {
			size = max(size, extent)
		}
	}
	if size == 0 {
		return max(1, vec.Norm(p.Start))
	}
	return size
}

// Penalty is the β at which βAᵀA is about as steep as F.
func (sc *Scale) Penalty() float64 {
	if sc.Coupling == 0 {
		return 1
	}
	return 2 * sc.Slope / (sc.Coupling * sc.Coupling)
}

// Step is 1/L for a rough Lipschitz constant L of Q.
func (sc *Scale) Step() float64 { return 1 / math.Hypot(sc.Slope, sc.Coupling) }
