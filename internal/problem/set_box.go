package problem

import (
	"math"
	"slices"

	"fejer/internal/vec"
)

// Box is a product of intervals whose ends may be infinite, so it also stands for the whole space and the orthant.
type Box struct {
	Lower, Upper []float64
	orthant      bool // the commonest large box, whose bounds need not be read
}

// NewBox returns the box between these bounds, which must not be changed afterwards.
func NewBox(lower, upper []float64) *Box {
	return &Box{lower, upper, slices.Min(lower) == 0 && slices.Max(lower) == 0 && math.IsInf(slices.Min(upper), 1)}
}

// UniformBox returns [lower, upper]ⁿ.
func UniformBox(n int, lower, upper float64) *Box {
	return NewBox(slices.Repeat([]float64{lower}, n), slices.Repeat([]float64{upper}, n))
}

// Free returns ℝⁿ.
func Free(n int) *Box { return UniformBox(n, math.Inf(-1), math.Inf(1)) }

// Orthant returns the points of ℝⁿ with no negative entry.
func Orthant(n int) *Box { return UniformBox(n, 0, math.Inf(1)) }

// Project implements Set.
func (b *Box) Project(dst, v []float64) {
	lower, upper, dst := b.Lower[:len(v)], b.Upper[:len(v)], dst[:len(v)]
	if b.orthant {
		for i, vi := range v {
			dst[i] = positivePart(vi)
		}
		return
	}
	for i, vi := range v {
		dst[i] = vec.Clamp(vi, lower[i], upper[i])
	}
}

// positivePart is max(v, 0) that keeps a NaN. It compiles to a move, where a branch would often be mispredicted.
func positivePart(v float64) float64 {
	bits := math.Float64bits(v)
	if v < 0 {
		bits = 0
	}
	return math.Float64frombits(bits)
}

// ProjectStep sets dst to the projection of w − length·d, in one pass.
func (b *Box) ProjectStep(dst, w []float64, length float64, d []float64) {
	lower, upper, w, d := b.Lower[:len(dst)], b.Upper[:len(dst)], w[:len(dst)], d[:len(dst)]
	if b.orthant {
		for i := range dst {
			dst[i] = positivePart(w[i] - length*d[i])
		}
		return
	}
	for i := range dst {
		dst[i] = vec.Clamp(w[i]-length*d[i], lower[i], upper[i])
	}
}

// Tangent implements Set.
func (b *Box) Tangent(d, v, z []float64) {
	for i := range d {
		if v[i] != z[i] || b.Lower[i] == b.Upper[i] {
			d[i] = 0
		}
	}
}

// Gap implements Set. It never forms z − q, where a huge z would swallow q and fake a solution.
func (b *Box) Gap(z, q, _ []float64) float64 {
	lower, upper, q := b.Lower[:len(z)], b.Upper[:len(z)], q[:len(z)]
	if b.orthant {
		return orthantGap(z, q)
	}
	sum := 0.0
	for i, zi := range z {
		r := vec.Clamp(q[i], zi-upper[i], zi-lower[i])
		sum += r * r
	}
	return sum
}

// orthantGap is Σ min(z, q)². It keeps two sums, so that one addition need not wait for the last.
func orthantGap(z, q []float64) float64 {
	lesser := func(z, q float64) float64 {
		bits := math.Float64bits(q)
		if z < q {
			bits = math.Float64bits(z)
		}
		return math.Float64frombits(bits)
	}
	var even, odd float64
	q = q[:len(z)]
	for i := 1; i < len(z); i += 2 {
		a, b := lesser(z[i-1], q[i-1]), lesser(z[i], q[i])
		even, odd = even+a*a, odd+b*b
	}
	if last := len(z) - 1; last%2 == 0 {
		even += lesser(z[last], q[last]) * lesser(z[last], q[last])
	}
	return even + odd
}

// Interior implements Set.
func (b *Box) Interior(z []float64) {
	for i, zi := range z {
		z[i] = Inside(zi, b.Lower[i], b.Upper[i])
	}
}

// Support implements Set.
func (b *Box) Support(s []float64) (value, size float64) {
	for i, si := range s {
		if si != 0 {
			term := max(si*b.Lower[i], si*b.Upper[i])
			value, size = value+term, size+math.Abs(term)
		}
	}
	return value, size
}

// Inside moves v into [lower, upper] if it is at an end.
func Inside(v, lower, upper float64) float64 {
	margin := min(0.1, (upper-lower)/10)
	switch v {
	case lower:
		return v + margin
	case upper:
		return v - margin
	}
	return v
}

// Face implements Set.
func (b *Box) Face(keep, _, v, z []float64) bool {
	fill(keep, 1)
	b.Tangent(keep, v, z)
	return false
}

// Scaled implements Set.
func (b *Box) Scaled(d []float64) Set { return NewBox(divided(b.Lower, d), divided(b.Upper, d)) }

// Extent implements Set.
func (b *Box) Extent() float64 { return vec.FiniteOrZero(vec.Distance(b.Lower, b.Upper) / 2) }

// IsFree reports whether the box is the whole space.
func (b *Box) IsFree() bool {
	return math.IsInf(slices.Max(b.Lower), -1) && math.IsInf(slices.Min(b.Upper), 1)
}
