package problem

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"fejer/internal/fair"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Witness is a pair of points of one block's set at which its operator is not monotone.
type Witness struct {
	Block   string    `json:"block"`
	U       []float64 `json:"u"`
	V       []float64 `json:"v"`
	Product float64   `json:"product"` // (F(u) − F(v))ᵀ(u − v), with T(u) − T(v) in a general VI
	Mapped  bool      `json:"-"`
}

func (w *Witness) String() string {
	difference := "u − v"
	if w.Mapped {
		difference = "T(u) − T(v)"
	}
	return fmt.Sprintf("F is not monotone on block %s: at u = %s and v = %s, (F(u) − F(v))·(%s) = %.3g is negative.",
		w.Block, pointText(w.U), pointText(w.V), difference, w.Product)
}

func pointText(v []float64) string {
	var entries []string
	for _, vi := range v[:min(len(v), 8)] {
		entries = append(entries, fmt.Sprintf("%.6g", vi+0))
	}
	if len(v) > len(entries) {
		entries = append(entries, "…")
	}
	return "(" + strings.Join(entries, ", ") + ")"
}

// eigenLimit is the largest block whose curvature is found by a dense eigendecomposition.
const eigenLimit = 400

type monotoneKey struct{}

// NotMonotone returns a witness against monotonicity, or nil if it finds none.
// The search is exact for an affine block of up to eigenLimit variables, and by sampling or iteration otherwise.
func (p *Problem) NotMonotone(ctx context.Context) *Witness {
	return Cached(ctx, p, monotoneKey{}, func() *Witness {
		for i := 0; i < len(p.Blocks) && fair.Interrupted(ctx) == nil; i++ {
			b := &p.Blocks[i]
			if w := b.findWitness(ctx, p.Start[b.Lo:b.Hi]); w != nil {
				return w
			}
		}
		return nil
	})
}

func (b *Block) findWitness(ctx context.Context, start []float64) *Witness {
	n := b.Size()
	affine := b.F.IsAffine() && (b.T == nil || b.T.IsAffine())
	if affine && b.T == nil && (b.F.Matrix.LeastCurvatureBound() >= 0 || n > 50 && b.F.Matrix.IsSemidefinite(ctx)) {
		return nil
	}
	random := rand.New(rand.NewPCG(1, 2))
	sample := func(spread float64) []float64 {
		x := slices.Clone(start)
		for i := range x {
			x[i] += spread * (1 + math.Abs(x[i])) * random.NormFloat64()
		}
		if b.T == nil {
			b.Set.Project(x, x)
			b.Set.Interior(x)
		}
		return x
	}
	samples := max(4, min(120, 20_000/n))
	if affine {
		samples = 1
	}
	for trial := 0; trial < samples && fair.Interrupted(ctx) == nil; trial++ {
		spread := []float64{0, 0.3, 1, 4}[trial%4]
		if trial > 0 && spread == 0 {
			spread = 0.1
		}
		u := sample(spread)
		if w := b.testPair(u, sample(spread)); w != nil {
			return w
		}
		if n > 12 && trial >= 2 {
			continue
		}
		d := b.leastCurved(ctx, u)
		for length := 1.0; d != nil && length > 1e-6; length /= 10 {
			v := floats.AddScaledTo(make([]float64, n), u, length, d)
			if b.T == nil {
				b.Set.Project(v, v)
			}
			if w := b.testPair(u, v); w != nil {
				return w
			}
		}
	}
	return nil
}

// testPair evaluates the definition itself, so a witness never rests on an eigenvalue.
func (b *Block) testPair(u, v []float64) *Witness {
	n := len(u)
	fu, fv, tu, tv := make([]float64, n), make([]float64, n), slices.Clone(u), slices.Clone(v)
	b.F.Apply(fu, u)
	b.F.Apply(fv, v)
	if b.T != nil {
		b.T.Apply(tu, u)
		b.T.Apply(tv, v)
	}
	product, size := 0.0, 0.0
	for i := range u {
		terms := math.Abs(fu[i]) + math.Abs(fv[i]) + math.Abs(b.F.Offset[i])
		cols, values := b.F.Matrix.Row(i)
		for k, j := range cols {
			terms += math.Abs(values[k]) * (math.Abs(u[j]) + math.Abs(v[j]))
		}
		product += (fu[i] - fv[i]) * (tu[i] - tv[i])
		size += terms*math.Abs(tu[i]-tv[i]) + math.Abs(fu[i]-fv[i])*(math.Abs(tu[i])+math.Abs(tv[i]))
	}
	if !(product < -1e-13*size) || !vec.Finite(product) {
		return nil
	}
	return &Witness{b.Name, u, v, product, b.T != nil}
}

// leastCurved returns a direction d within the set along which dᵀ∇F(x)d is negative, or nil.
func (b *Block) leastCurved(ctx context.Context, x []float64) []float64 {
	n, jacobian := len(x), b.F.Jacobian(x)
	listed, isListed := jacobian.(*sparse.Matrix)
	if b.T == nil && isListed && listed.LeastCurvatureBound() >= 0 {
		return nil
	}
	// restrict keeps to the set's affine hull. The unit scales keep a small negative entry from drowning beside a large one.
	restrict := func(d []float64) {
		if b.T == nil {
			b.Set.Tangent(d, x, x)
		}
	}
	unit := slices.Repeat([]float64{1}, n)
	if _, isBox := b.Set.(*Box); isBox && b.T == nil && isListed {
		for i := range unit {
			if d := math.Abs(listed.At(i, i)); d > 0 {
				unit[i] = 1 / math.Sqrt(d)
			}
		}
	}
	var mapped sparse.Linear
	if b.T != nil {
		mapped = b.T.Jacobian(x)
	}
	in, half, other := make([]float64, n), make([]float64, n), make([]float64, n)
	symmetric := func(dst, d []float64) {
		restrict(floats.MulTo(in, d, unit))
		if mapped == nil {
			jacobian.MulVec(dst, in)
			jacobian.MulTransposed(other, in)
		} else {
			jacobian.MulVec(half, in)
			mapped.MulTransposed(dst, half)
			mapped.MulVec(half, in)
			jacobian.MulTransposed(other, half)
		}
		floats.Add(dst, other)
		restrict(dst)
		floats.Mul(dst, unit)
	}
	d := lowestEigenvector(ctx, n, symmetric)
	if d == nil {
		return nil
	}
	floats.Mul(d, unit)
	restrict(d)
	if top := floats.Norm(d, math.Inf(1)); top > 0 {
		floats.Scale(math.Copysign(1/top, slices.Max(d)+slices.Min(d)), d)
	}
	return d
}

// lowestEigenvector returns a vector of negative curvature of a symmetric operator, or nil.
func lowestEigenvector(ctx context.Context, n int, apply func(dst, v []float64)) []float64 {
	v, image := make([]float64, n), make([]float64, n)
	if n > eigenLimit {
		return negativeCurvature(ctx, v, image, apply)
	}
	dense := mat.NewSymDense(n, nil)
	for j := range n {
		clear(v)
		v[j] = 1
		if apply(image, v); !vec.AllFinite(image) || fair.Interrupted(ctx) != nil {
			return nil
		}
		for i := range j + 1 {
			dense.SetSym(i, j, image[i])
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(dense, true) || eigen.Values(nil)[0] >= 0 {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return mat.Col(v, 0, &vectors)
}

// negativeCurvature runs conjugate gradients, which meet a direction of negative curvature before they can converge.
func negativeCurvature(ctx context.Context, d, image []float64, apply func(dst, v []float64)) []float64 {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range d {
		d[i] = random.NormFloat64()
	}
	residual := slices.Clone(d)
	size := floats.Dot(residual, residual)
	for steps := 0; steps < 200 && size > 1e-20 && fair.Interrupted(ctx) == nil; steps++ {
		apply(image, d)
		curvature := floats.Dot(d, image)
		if curvature < 0 {
			return d
		}
		floats.AddScaled(residual, -size/curvature, image)
		next := floats.Dot(residual, residual)
		floats.AddScaledTo(d, residual, next/size, d)
		size = next
	}
	return nil
}
