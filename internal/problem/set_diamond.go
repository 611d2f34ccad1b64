package problem

import (
	"math"
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Diamond is a ball of the ℓ₁ norm.
type Diamond struct {
	Center []float64
	Radius float64
}

// Project implements Set, by the simplex's threshold iteration on the distances from the centre.
func (b *Diamond) Project(dst, v []float64) {
	if floats.Distance(v, b.Center, 1) <= b.Radius {
		copy(dst, v)
		return
	}
	top, threshold := floats.Distance(v, b.Center, math.Inf(1)), math.Inf(-1)
	for previous := len(v) + 1; ; {
		total, count := 0.0, 0
		for i, c := range b.Center {
			if below := math.Abs(v[i]-c) - top; below >= threshold {
				total, count = total+below, count+1
			}
		}
		if count >= previous || count == 0 {
			break
		}
		previous, threshold = count, (total-b.Radius)/float64(count)
	}
	for i, c := range b.Center {
		dst[i] = c + math.Copysign(max(math.Abs(v[i]-c)-top-threshold, 0), v[i]-c)
	}
}

// side is the sign of entry i of the face that z lies in.
func (b *Diamond) side(z []float64, i int) float64 {
	if z[i] == b.Center[i] {
		return 0
	}
	return math.Copysign(1, z[i]-b.Center[i])
}

// Tangent implements Set.
func (b *Diamond) Tangent(d, v, z []float64) {
	if slices.Equal(v, z) {
		return
	}
	along, count := 0.0, 0.0
	for i := range d {
		along, count = along+b.side(z, i)*d[i], count+math.Abs(b.side(z, i))
	}
	for i := range d {
		d[i] = math.Abs(b.side(z, i))*d[i] - b.side(z, i)*along/max(1, count)
	}
}

// Face implements Set.
func (b *Diamond) Face(keep, normal, v, z []float64) bool {
	fill(keep, 1)
	if clear(normal); slices.Equal(v, z) {
		return true
	}
	for i := range keep {
		normal[i], keep[i] = b.side(z, i), math.Abs(b.side(z, i))
	}
	floats.Scale(1/math.Sqrt(max(1, floats.Sum(keep))), normal)
	return true
}

// Gap implements Set.
func (b *Diamond) Gap(z, q, scratch []float64) float64 {
	if floats.Distance(floats.SubTo(scratch, z, q), b.Center, 1) <= b.Radius {
		return vec.Norm2(q)
	}
	return gapByProjection(b, z, q, scratch)
}

// Interior implements Set.
func (b *Diamond) Interior(z []float64) { (&Ball{Center: b.Center}).Interior(z) }

// Support implements Set.
func (b *Diamond) Support(s []float64) (value, size float64) {
	reach := b.Radius * floats.Norm(s, math.Inf(1))
	return vec.Dot(s, b.Center) + reach, vec.Norm(s)*vec.Norm(b.Center) + reach
}

// Scaled implements Set.
func (b *Diamond) Scaled(d []float64) Set { return &Diamond{divided(b.Center, d), b.Radius / d[0]} }

// Extent implements Set.
func (b *Diamond) Extent() float64 { return b.Radius }
