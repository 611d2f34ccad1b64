package subproblem

import (
	"context"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/solve/step"
	"fejer/internal/sparse"
)

// Span is a run of consecutive blocks that a method treats as one. It may be empty.
type Span struct {
	blocks []problem.Block
	parts  []problem.Block // as in Problem.Parts
	Lo, Hi int
	A, aT  *sparse.Matrix // its columns of A
	gram   []float64      // the diagonal of AᵀA if that is all of it, else nil
	rows   []int32        // in which it has an entry
	norm   *fair.Once[float64]
}

type spanKey struct{ first, last int }

// SpanOf returns blocks first to last−1, as far as they exist.
func SpanOf(ctx context.Context, p *problem.Problem, first, last int) *Span {
	first, last = min(first, len(p.Blocks)), min(last, len(p.Blocks))
	return problem.Cached(ctx, p, spanKey{first, last}, func() *Span {
		sp := &Span{blocks: p.Blocks[first:last], Lo: p.N, Hi: p.N}
		if first < last {
			sp.Lo, sp.Hi = p.Blocks[first].Lo, p.Blocks[last-1].Hi
		}
		for i := range sp.blocks {
			sp.parts = append(sp.parts, sp.blocks[i].Parts()...)
		}
		sp.A, sp.aT = p.A, p.AT
		if sp.Hi-sp.Lo < p.N {
			sp.aT = p.AT.RowRange(sp.Lo, sp.Hi)
			sp.A = sp.aT.Transposed()
		}
		sp.gram, sp.norm = diagonalGram(sp.A), new(fair.Once[float64])
		for i := range p.M {
			if cols, _ := sp.A.Row(i); len(cols) > 0 {
				sp.rows = append(sp.rows, int32(i))
			}
		}
		return sp
	})
}

// Norm returns ‖A‖₂ of the span's columns.
func (sp *Span) Norm(ctx context.Context) float64 {
	return sp.norm.Do(ctx, func() float64 { return sp.A.Norm(ctx) })
}

func diagonalGram(a *sparse.Matrix) []float64 {
	rows, n := a.Dims()
	gram := make([]float64, n)
	for i := range rows {
		switch cols, values := a.Row(i); len(cols) {
		case 0:
		case 1:
			gram[cols[0]] += values[0] * values[0]
		default:
			return nil
		}
	}
	return gram
}

// Halves returns the x and y of a two-block method: the first block, and all the others together.
func Halves(ctx context.Context, p *problem.Problem) (x, y *Span) {
	return SpanOf(ctx, p, 0, 1), SpanOf(ctx, p, 1, len(p.Blocks))
}

func EachBlock(ctx context.Context, p *problem.Problem) []*Span {
	spans := make([]*Span, len(p.Blocks))
	for i := range spans {
		spans[i] = SpanOf(ctx, p, i, i+1)
	}
	return spans
}

// Of returns the span's part of a vector over all variables.
func (sp *Span) Of(v []float64) []float64 { return v[sp.Lo:sp.Hi] }

// local returns a block's part of a vector over the span.
func (sp *Span) local(b *problem.Block, v []float64) []float64 { return v[b.Lo-sp.Lo : b.Hi-sp.Lo] }

// AppendImage appends √weight·A·(the span's part of w).
func (sp *Span) AppendImage(dst []float64, weight float64, w []float64) []float64 {
	rows, _ := sp.A.Dims()
	image := make([]float64, rows)
	sp.A.MulVec(image, sp.Of(w))
	return step.AppendWeighted(dst, weight, image)
}

func (sp *Span) Name() string {
	name := ""
	for i, b := range sp.parts {
		if i == 3 {
			return name + ", …"
		}
		if i > 0 {
			name += ", "
		}
		name += b.Name
	}
	return name
}

func (sp *Span) isAffine() bool {
	for i := range sp.blocks {
		if b := &sp.blocks[i]; !b.F.IsAffine() || b.T != nil && !b.T.IsAffine() {
			return false
		}
	}
	return true
}

func (sp *Span) Project(dst, v []float64) { sp.Prox(dst, v, 0) }

// Prox is the projection with the terms, each times t.
func (sp *Span) Prox(dst, v []float64, t float64) {
	for i := range sp.parts {
		b := &sp.parts[i]
		b.Prox(sp.local(b, dst), sp.local(b, v), t)
	}
}

// F applies the span's operators.
func (sp *Span) F(dst, z []float64) {
	for i := range sp.blocks {
		b := &sp.blocks[i]
		b.F.Apply(sp.local(b, dst), sp.local(b, z))
	}
}

// MulTransposed sets dst = Aᵀλ, for the span's columns.
func (sp *Span) MulTransposed(dst, lambda []float64) { sp.aT.MulVec(dst, lambda) }

// Tangent multiplies d by a derivative of Prox at v, where z is its value.
func (sp *Span) Tangent(d, v, z []float64, t float64) {
	for i := range sp.parts {
		b := &sp.parts[i]
		b.ProxSlope(sp.local(b, d), sp.local(b, v), sp.local(b, z), t)
	}
}

func (sp *Span) Interior(z []float64) {
	for i := range sp.blocks {
		b := &sp.blocks[i]
		b.Set.Interior(sp.local(b, z))
	}
}

// AddGram adds weight·AᵀA to a dense square matrix over the span.
func (sp *Span) AddGram(s *step.State, dst []float64, weight float64) {
	rows, n := sp.A.Dims()
	for i := 0; i < rows && weight != 0 && s.Interrupted() == nil; i++ {
		cols, values := sp.A.Row(i)
		for a, j := range cols {
			for b, l := range cols {
				dst[int(j)*n+int(l)] += weight * values[a] * values[b]
			}
		}
	}
}
