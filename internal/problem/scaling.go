package problem

import (
	"context"
	"math"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Scaling is a problem in other units: w = Factor·w̃, entry by entry. The factors are powers of two, so nothing is rounded.
type Scaling struct {
	Problem *Problem
	Factor  []float64
}

// Scale turns a point of the original problem into one of the scaled problem.
func (s *Scaling) Scale(dst, w []float64) { floats.DivTo(dst, w, s.Factor) }

// Unscale is the inverse of Scale.
func (s *Scaling) Unscale(dst, w []float64) { floats.MulTo(dst, w, s.Factor) }

// IsMild reports whether the scaling changes too little to be worth having.
func (s *Scaling) IsMild() bool { return slices.Min(s.Factor) >= 0.25 && slices.Max(s.Factor) <= 4 }

// Spread is the ratio of the largest factor to the smallest, and to 1.
func (s *Scaling) Spread() float64 {
	return max(1, slices.Max(s.Factor)) / min(1, slices.Min(s.Factor))
}

type scalingKey struct{}

// Equilibrate scales variables and rows by Ruiz's iteration, until each row and column of ∇Q has its largest entry near 1.
// It is not for general VIs.
func (p *Problem) Equilibrate(ctx context.Context) *Scaling {
	return Cached(ctx, p, scalingKey{}, func() *Scaling {
		x := make([]float64, p.N)
		p.Interior(x, p.Start[:p.N])
		// The parts of ∇Q, each with its first row and column.
		type part struct {
			*sparse.Matrix
			row, col int
		}
		parts := []part{{p.A, p.N, 0}}
		factor, largest := slices.Repeat([]float64{1}, p.N+p.M), make([]float64, p.N+p.M)
		for _, b := range p.Blocks {
			if fair.Interrupted(ctx) != nil {
				return &Scaling{p, factor}
			}
			jacobian, listed := b.F.Jacobian(x[b.Lo:b.Hi]).(*sparse.Matrix)
			if !listed {
				jacobian = b.F.Matrix
			}
			parts = append(parts, part{jacobian, b.Lo, b.Lo})
		}
		for range 12 {
			clear(largest)
			for _, m := range parts {
				if fair.Interrupted(ctx) != nil {
					return &Scaling{p, factor}
				}
				m.Largest(largest[m.row:], largest[m.col:], factor[m.row:], factor[m.col:])
			}
			p.shareWithinRoundSets(largest)
			for i, size := range largest {
				if size > 0 {
					factor[i] /= math.Sqrt(size)
				}
			}
		}
		for i, f := range factor {
			factor[i] = math.Exp2(vec.Clamp(math.Round(math.Log2(f)), -40, 40))
		}
		return p.rescale(factor)
	})
}

// A ball or a simplex keeps its shape only if its variables share one factor.
func (p *Problem) shareWithinRoundSets(largest []float64) {
	for _, b := range p.Blocks {
		if _, isBox := b.Set.(*Box); !isBox {
			shared := slices.Max(largest[b.Lo:b.Hi])
			for i := b.Lo; i < b.Hi; i++ {
				largest[i] = shared
			}
		}
	}
}

// rescale returns the problem with F̃(x̃) = D·F(Dx̃), Ã = RAD and b̃ = Rb, for factor = (D, R).
func (p *Problem) rescale(factor []float64) *Scaling {
	blocks := slices.Clone(p.Blocks)
	for i := range blocks {
		b := &blocks[i]
		b.Set, b.F = scaleSet(b.Set, factor[b.Lo:b.Hi]), b.F.scaled(factor[b.Lo:b.Hi])
	}
	s := &Scaling{Coupled(blocks, p.A.Scaled(factor[p.N:], factor), floats.MulTo(make([]float64, p.M), p.B, factor[p.N:])), factor}
	s.Scale(s.Problem.Start, p.Start)
	return s
}

func scaleSet(set Set, d []float64) Set {
	divided := func(v []float64) []float64 { return floats.DivTo(make([]float64, len(v)), v, d) }
	switch set := set.(type) {
	case *Box:
		return NewBox(divided(set.Lower), divided(set.Upper))
	case *Ball:
		return &Ball{divided(set.Center), set.Radius / d[0]}
	}
	return &Simplex{set.(*Simplex).Sum / d[0]}
}
