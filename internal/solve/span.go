package solve

import (
	"sync"

	"fejer/internal/problem"
	"fejer/internal/sparse"
)

// span is a run of consecutive blocks that a method treats as one. It may be empty.
type span struct {
	blocks []problem.Block
	lo, hi int
	a, aT  *sparse.Matrix // its columns of A
	gram   []float64      // the diagonal of AᵀA if that is all of it, else nil
	norm   func() float64 // ‖A‖₂
}

type spanKey struct{ first, last int }

// spanOf returns blocks first to last−1, as far as they exist.
func spanOf(p *problem.Problem, first, last int) *span {
	first, last = min(first, len(p.Blocks)), min(last, len(p.Blocks))
	return problem.Cached(p, spanKey{first, last}, func() *span {
		sp := &span{blocks: p.Blocks[first:last], lo: p.N, hi: p.N}
		if first < last {
			sp.lo, sp.hi = p.Blocks[first].Lo, p.Blocks[last-1].Hi
		}
		sp.a, sp.aT = p.A, p.AT
		if sp.hi-sp.lo < p.N {
			sp.aT = p.AT.RowRange(sp.lo, sp.hi)
			sp.a = sp.aT.Transposed()
		}
		sp.gram, sp.norm = diagonalGram(sp.a), sync.OnceValue(sp.a.Norm)
		return sp
	})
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

// halves returns the x and y of a two-block method: the first block, and all the others together.
func halves(p *problem.Problem) (x, y *span) { return spanOf(p, 0, 1), spanOf(p, 1, len(p.Blocks)) }

func eachBlock(p *problem.Problem) []*span {
	spans := make([]*span, len(p.Blocks))
	for i := range spans {
		spans[i] = spanOf(p, i, i+1)
	}
	return spans
}

// of returns the span's part of a vector over all variables.
func (sp *span) of(v []float64) []float64 { return v[sp.lo:sp.hi] }

// local returns a block's part of a vector over the span.
func (sp *span) local(b *problem.Block, v []float64) []float64 { return v[b.Lo-sp.lo : b.Hi-sp.lo] }

// appendImage appends √weight·A·(the span's part of w).
func (sp *span) appendImage(dst []float64, weight float64, w []float64) []float64 {
	rows, _ := sp.a.Dims()
	image := make([]float64, rows)
	sp.a.MulVec(image, sp.of(w))
	return appendWeighted(dst, weight, image)
}

func (sp *span) name() string {
	name := ""
	for i, b := range sp.blocks {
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

func (sp *span) isAffine() bool {
	for i := range sp.blocks {
		if b := &sp.blocks[i]; !b.F.IsAffine() || b.T != nil && !b.T.IsAffine() {
			return false
		}
	}
	return true
}

func (sp *span) project(dst, v []float64) {
	for i := range sp.blocks {
		b := &sp.blocks[i]
		b.Set.Project(sp.local(b, dst), sp.local(b, v))
	}
}

func (sp *span) tangent(d, v, z []float64) {
	for i := range sp.blocks {
		b := &sp.blocks[i]
		b.Set.Tangent(sp.local(b, d), sp.local(b, v), sp.local(b, z))
	}
}

func (sp *span) interior(z []float64) {
	for i := range sp.blocks {
		b := &sp.blocks[i]
		b.Set.Interior(sp.local(b, z))
	}
}

// addGram adds weight·AᵀA to a dense square matrix over the span.
func (sp *span) addGram(dst []float64, weight float64) {
	rows, n := sp.a.Dims()
	for i := 0; i < rows && weight != 0; i++ {
		cols, values := sp.a.Row(i)
		for a, j := range cols {
			for b, l := range cols {
				dst[int(j)*n+int(l)] += weight * values[a] * values[b]
			}
		}
	}
}
