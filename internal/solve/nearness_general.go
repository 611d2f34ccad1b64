package solve

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// mappedLimit is the largest block of a general VI whose map is inverted for an estimate.
const mappedLimit = 300

// estimateGeneral measures in t = T(x), in which a general VI is an ordinary one to first order, with the slopes ∇F·∇T⁻¹.
// Where a map cannot be inverted, it goes by the backward error of the problem with no slopes.
func estimateGeneral(ctx context.Context, p *problem.Problem, w, start []float64, enough float64) Estimate {
	t, tStart, f := slices.Clone(w), slices.Clone(start), make([]float64, p.N)
	p.T(t, w)
	p.F(f, w)
	if p.T(tStart, start); !vec.AllFinite(tStart) {
		copy(tStart, t)
	}
	// The runs of a map all end at much the same point, and one linearization serves them.
	latest := problem.Cached(ctx, p, linearizationKey{}, func() *atomic.Pointer[linearization] { return new(atomic.Pointer[linearization]) })
	l := latest.Load()
	if l == nil || !l.serves(w, start, enough) {
		if l = linearizeGeneral(ctx, p, w, t, f); ctx.Err() == nil {
			latest.Store(l)
		}
	}
	inside := slices.Clone(t)
	p.Project(inside, t)
	e := estimateIn(ctx, l.problem.Equilibrate(ctx), inside, tStart, enough, !l.inverted)
	for i := range p.N {
		outside := math.Abs(t[i] - inside[i])
		e.Step[i] += outside
		e.Relative, e.Backward = max(e.Relative, e.Step[i]/e.Size[i]), max(e.Backward, outside/e.Size[i])
	}
	for k, b := range p.Blocks {
		if inverse := l.inverses[k]; inverse != nil {
			for _, v := range [][]float64{e.Size[b.Lo:b.Hi], e.Step[b.Lo:b.Hi]} {
				inverse.MulVec(v, slices.Clone(v))
			}
		}
	}
	return e
}

type linearizationKey struct{}

type linearization struct {
	at       []float64
	problem  *problem.Problem
	inverses []*sparse.Matrix // the sizes of the entries of ∇T⁻¹, by block
	inverted bool
}

// serves reports whether the model's error at w, which is of second order, is far below the distances of interest.
func (l *linearization) serves(w, start []float64, enough float64) bool {
	for i, at := range l.at {
		if !(math.Abs(w[i]-at) <= min(enough, 1e-4)/10*max(math.Abs(w[i]), math.Abs(w[i]-start[i]))) {
			return false
		}
	}
	return true
}

func linearizeGeneral(ctx context.Context, p *problem.Problem, x, t, f []float64) *linearization {
	l := &linearization{at: slices.Clone(x[:p.N]), inverses: make([]*sparse.Matrix, len(p.Blocks)), inverted: true}
	blocks := slices.Clone(p.Blocks)
	for k := range blocks {
		b := &blocks[k]
		if b.T == nil || fair.Interrupted(ctx) != nil {
			continue
		}
		slopes, inverse := slopesInImage(b, x[b.Lo:b.Hi])
		l.inverses[k], l.inverted = inverse, l.inverted && inverse != nil
		offset := make([]float64, b.Size())
		slopes.MulVec(offset, t[b.Lo:b.Hi])
		b.F, b.T = problem.Affine(slopes, floats.SubTo(offset, f[b.Lo:b.Hi], offset)), nil
	}
	l.problem = problem.Coupled(blocks, p.A, p.B)
	copy(l.problem.Start, t)
	return l
}

// slopesInImage returns ∇F·∇T⁻¹ and the sizes of ∇T⁻¹. If there is no inverse, it returns nil and slopes of the right size.
func slopesInImage(b *problem.Block, x []float64) (slopes, inverseSizes *sparse.Matrix) {
	n := len(x)
	if n <= mappedLimit {
		ofF, ofT := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
		b.F.AddJacobian(ofF.RawMatrix().Data, n, x)
		b.T.AddJacobian(ofT.RawMatrix().Data, n, x)
		var inverse, product mat.Dense
		// A huge condition number is only a warning, as it may come of the units alone.
		if condition, _ := errors.AsType[mat.Condition](inverse.Inverse(ofT)); vec.Finite(float64(condition)) && vec.AllFinite(inverse.RawMatrix().Data) {
			product.Mul(ofF, &inverse)
			return listed(&product, func(v float64) float64 { return v }), listed(&inverse, math.Abs)
		}
	}
	steepF, steepT, rows := make([]float64, n), make([]float64, n), sparse.NewBuilder(n, n)
	if !b.F.IsDense() && !b.T.IsDense() {
		b.F.Slopes(x, func(row, _ int, value float64) { steepF[row] += math.Abs(value) })
		b.T.Slopes(x, func(row, _ int, value float64) { steepT[row] += math.Abs(value) })
	}
	for i := range n {
		rows.Add(i, vec.FiniteOrZero(steepF[i]/steepT[i]))
		rows.EndRow()
	}
	return rows.Matrix(), nil
}

func listed(m *mat.Dense, change func(float64) float64) *sparse.Matrix {
	n, _ := m.Dims()
	rows := sparse.NewBuilder(n, n*n)
	for i := range n {
		for j, value := range m.RawRowView(i) {
			rows.Add(j, vec.FiniteOrZero(change(value)))
		}
		rows.EndRow()
	}
	return rows.Matrix()
}
