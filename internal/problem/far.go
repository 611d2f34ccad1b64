package problem

import (
	"context"
	"math"
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Far is the size from which a bound stands for none, as it does in many files. It still holds if the answer reaches it.
const Far = 1e20

// Recentred is a problem whose far inequalities have their slack measured from the right side, as in a·x + s′ = 0 with
// s′ ≥ −10³⁰. That is the same problem, but a method no longer has to travel 10³⁰ to meet the row.
type Recentred struct {
	Problem *Problem
	// Shift is what to add to a point to get one of the problem as given. It is nil if the two are the same.
	Shift []float64
}

type recentredKey struct{}

// Recentre moves the far right sides into the slacks' bounds.
func (p *Problem) Recentre(ctx context.Context) Recentred {
	if !slices.ContainsFunc(p.B, func(b float64) bool { return math.Abs(b) >= Far }) {
		return Recentred{Problem: p}
	}
	return Cached(ctx, p, recentredKey{}, func() Recentred {
		blocks, b, shift := slices.Clone(p.Blocks), slices.Clone(p.B), make([]float64, p.N+p.M)
		slack := &blocks[len(blocks)-1]
		for i, sign := range p.Signs {
			if cols, values := p.A.Row(i); sign != "=" && b[i]/values[len(cols)-1] >= Far {
				shift[cols[len(cols)-1]], b[i] = b[i]/values[len(cols)-1], 0
			}
		}
		if slices.Max(shift) == 0 {
			return Recentred{Problem: p}
		}
		moved := func(v []float64) []float64 { return floats.SubTo(make([]float64, len(v)), v, shift[slack.Lo:slack.Hi]) }
		slack.Set = NewBox(moved(slack.Set.(*Box).Lower), moved(slack.Set.(*Box).Upper))
		return Recentred{p.restated(blocks, b), shift}
	})
}

// Given returns a point as one of the problem as given, in dst if it has to be moved.
func (r Recentred) Given(dst, w []float64) []float64 {
	if r.Shift == nil || w == nil {
		return w
	}
	return floats.AddTo(append(dst[:0], w...), w, r.Shift)
}

// HasFarBound reports whether some box has a finite bound that is far.
func (p *Problem) HasFarBound() bool {
	isFar := func(bound float64) bool { return math.Abs(bound) >= Far && vec.Finite(bound) }
	return slices.ContainsFunc(p.Parts, func(b Block) bool {
		box, isBox := b.Set.(*Box)
		return isBox && (slices.ContainsFunc(box.Lower, isFar) || slices.ContainsFunc(box.Upper, isFar))
	})
}
