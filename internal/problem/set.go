package problem

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Set is a closed convex set. Its methods do not allocate.
type Set interface {
	// Project sets dst to the point of the set nearest v. The two may be the same slice.
	Project(dst, v []float64)
	// Tangent multiplies d in place by a derivative of the projection at v, where z is the projection of v.
	Tangent(d, v, z []float64)
	// Gap returns ‖z − P(z − q)‖², using scratch.
	Gap(z, q, scratch []float64) float64
	// Interior moves a point of the set a little way off the boundary, where a formula may not be defined.
	Interior(z []float64)
	// Support returns the largest sᵀx over the set, which may be infinite, and the size of the terms that made it.
	Support(s []float64) (value, size float64)
}

// Norm returns the Euclidean length of v.
func Norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

// Box is a product of intervals whose ends may be infinite, so it also stands for the whole space and the orthant.
type Box struct{ Lower, Upper []float64 }

// UniformBox returns [lower, upper]ⁿ.
func UniformBox(n int, lower, upper float64) *Box {
	return &Box{slices.Repeat([]float64{lower}, n), slices.Repeat([]float64{upper}, n)}
}

// Free returns ℝⁿ.
func Free(n int) *Box { return UniformBox(n, math.Inf(-1), math.Inf(1)) }

// Orthant returns the points of ℝⁿ with no negative entry.
func Orthant(n int) *Box { return UniformBox(n, 0, math.Inf(1)) }

// Clamp returns the point of [lower, upper] nearest v. NaN stays NaN.
func Clamp(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}

// Project implements Set.
func (b *Box) Project(dst, v []float64) {
	lower, upper, dst := b.Lower[:len(v)], b.Upper[:len(v)], dst[:len(v)]
	for i, vi := range v {
		dst[i] = Clamp(vi, lower[i], upper[i])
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
	sum := 0.0
	for i, zi := range z {
		r := Clamp(q[i], zi-upper[i], zi-lower[i])
		sum += r * r
	}
	return sum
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

// Ball is a Euclidean ball.
type Ball struct {
	Center []float64
	Radius float64
}

func squaredDistance(a, b []float64) float64 {
	sum := 0.0
	for i, ai := range a {
		sum += (ai - b[i]) * (ai - b[i])
	}
	return sum
}

// Distance returns ‖a − b‖.
func Distance(a, b []float64) float64 { return math.Sqrt(squaredDistance(a, b)) }

// Project implements Set.
func (b *Ball) Project(dst, v []float64) {
	distance := Distance(v, b.Center)
	if math.IsInf(distance, 0) {
		distance = floats.Distance(v, b.Center, 2) // slower, but does not overflow
	}
	if distance <= b.Radius {
		copy(dst, v)
		return
	}
	shrink := b.Radius / distance
	for i, c := range b.Center {
		dst[i] = c + shrink*(v[i]-c)
	}
}

// Tangent implements Set.
func (b *Ball) Tangent(d, v, _ []float64) {
	distance := Distance(v, b.Center)
	if distance <= b.Radius {
		return
	}
	radial := 0.0
	for i, c := range b.Center {
		radial += d[i] * (v[i] - c)
	}
	for i, c := range b.Center {
		d[i] = b.Radius / distance * (d[i] - radial*(v[i]-c)/(distance*distance))
	}
}

// Gap implements Set.
func (b *Ball) Gap(z, q, scratch []float64) float64 {
	if Distance(floats.SubTo(scratch, z, q), b.Center) <= b.Radius {
		return floats.Dot(q, q)
	}
	b.Project(scratch, scratch)
	return squaredDistance(z, scratch)
}

// Interior implements Set.
func (b *Ball) Interior(z []float64) {
	for i, c := range b.Center {
		z[i] = c + 0.99*(z[i]-c)
	}
}

// Support implements Set.
func (b *Ball) Support(s []float64) (value, size float64) {
	return floats.Dot(s, b.Center) + b.Radius*Norm(s), Norm(s) * (Norm(b.Center) + b.Radius)
}

// Simplex holds the points with no negative entry whose entries add up to Sum.
type Simplex struct{ Sum float64 }

// Project implements Set by Michelot's threshold iteration, which needs no sorting and no storage.
func (s *Simplex) Project(dst, v []float64) {
	top := slices.Max(v) // measured from the top, huge entries do not swallow Sum
	threshold := math.Inf(-1)
	for previous := len(v) + 1; ; {
		total, count := 0.0, 0
		for _, vi := range v {
			if vi-top >= threshold {
				total += vi - top
				count++
			}
		}
		if count >= previous || count == 0 {
			break
		}
		previous, threshold = count, (total-s.Sum)/float64(count)
	}
	for i, vi := range v {
		dst[i] = max(vi-top-threshold, 0)
	}
}

// Tangent implements Set.
func (s *Simplex) Tangent(d, _, z []float64) {
	total, count := 0.0, 0.0
	for i, zi := range z {
		if zi > 0 {
			total += d[i]
			count++
		}
	}
	for i, zi := range z {
		if zi > 0 {
			d[i] -= total / count
		} else {
			d[i] = 0
		}
	}
}

// Gap implements Set.
func (s *Simplex) Gap(z, q, scratch []float64) float64 {
	s.Project(scratch, floats.SubTo(scratch, z, q))
	return squaredDistance(z, scratch)
}

// Interior implements Set.
func (s *Simplex) Interior(z []float64) {
	for i, zi := range z {
		z[i] = 0.9*zi + 0.1*s.Sum/float64(len(z))
	}
}

// Support implements Set.
func (s *Simplex) Support(direction []float64) (value, size float64) {
	return s.Sum * slices.Max(direction), s.Sum * Norm(direction)
}
