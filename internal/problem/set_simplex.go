package problem

import (
	"math"
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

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
func (s *Simplex) Gap(z, q, scratch []float64) float64 { return gapByProjection(s, z, q, scratch) }

// Interior implements Set.
func (s *Simplex) Interior(z []float64) {
	for i, zi := range z {
		z[i] = 0.9*zi + 0.1*s.Sum/float64(len(z))
	}
}

// Support implements Set.
func (s *Simplex) Support(direction []float64) (value, size float64) {
	return s.Sum * slices.Max(direction), s.Sum * vec.Norm(direction)
}

// Face implements Set.
func (s *Simplex) Face(keep, normal, _, z []float64) bool {
	for i, zi := range z {
		if keep[i] = 0; zi > 0 {
			keep[i] = 1
		}
	}
	floats.ScaleTo(normal, 1/math.Sqrt(max(1, floats.Sum(keep))), keep)
	return true
}

// Scaled implements Set.
func (s *Simplex) Scaled(d []float64) Set { return &Simplex{s.Sum / d[0]} }

// Extent implements Set.
func (s *Simplex) Extent() float64 { return s.Sum }
