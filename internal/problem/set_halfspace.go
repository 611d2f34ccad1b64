package problem

import (
	"math"
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// HalfSpace holds the points with Normal·x ≤ Offset. Its normal has length 1.
type HalfSpace struct {
	Normal []float64
	Offset float64
}

// NewHalfSpace takes a normal of any length but 0.
func NewHalfSpace(normal []float64, offset float64) *HalfSpace {
	length := floats.Norm(normal, 2)
	return &HalfSpace{divided(normal, slices.Repeat([]float64{length}, len(normal))), offset / length}
}

func (h *HalfSpace) excess(v []float64) float64 { return vec.Dot(h.Normal, v) - h.Offset }

// Project implements Set.
func (h *HalfSpace) Project(dst, v []float64) {
	floats.AddScaledTo(dst, v, -max(0, h.excess(v)), h.Normal)
}

// Tangent implements Set.
func (h *HalfSpace) Tangent(d, v, z []float64) {
	if !slices.Equal(v, z) {
		removeAlong(d, h.Normal)
	}
}

// Face implements Set.
func (h *HalfSpace) Face(keep, normal, v, z []float64) bool {
	fill(keep, 1)
	if clear(normal); !slices.Equal(v, z) {
		copy(normal, h.Normal)
	}
	return true
}

// Gap implements Set. It never forms z − q, where a huge z would swallow q.
func (h *HalfSpace) Gap(z, q, scratch []float64) float64 {
	return vec.Norm2(floats.AddScaledTo(scratch, q, max(0, h.excess(z)-vec.Dot(h.Normal, q)), h.Normal))
}

// Interior implements Set.
func (h *HalfSpace) Interior(z []float64) {
	if h.excess(z) > -1e-12*vec.Norm(z)-math.SmallestNonzeroFloat64 {
		floats.AddScaled(z, -0.1, h.Normal)
	}
}

// Support implements Set.
func (h *HalfSpace) Support(s []float64) (value, size float64) {
	along := max(0, vec.Dot(s, h.Normal))
	for i, n := range h.Normal {
		if math.Abs(s[i]-along*n) > cancelled*along {
			return math.Inf(1), 0
		}
	}
	return along * h.Offset, along * math.Abs(h.Offset)
}

// Scaled implements Set.
func (h *HalfSpace) Scaled(d []float64) Set {
	return NewHalfSpace(floats.MulTo(make([]float64, len(d)), h.Normal, d), h.Offset)
}

// Extent implements Set.
func (h *HalfSpace) Extent() float64 { return math.Abs(h.Offset) }
