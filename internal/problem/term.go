package problem

import (
	"math"

	"fejer/internal/vec"
)

// Term is a convex function g with kinks, which is known by its proximal map. Its methods do not allocate.
type Term interface {
	Value(x []float64) float64
	// Prox sets dst to the z that minimizes t·g(z) + ½‖z − v‖². The two may be the same slice.
	Prox(dst, v []float64, t float64)
	// Slope multiplies d by a derivative of Prox at v.
	Slope(d, v []float64, t float64)
	// Gap returns ‖z − prox(z − q)‖² within the box, and never forms z − q, where a huge z would swallow q.
	Gap(z, q []float64, box *Box) float64
	// Scaled returns x ↦ c·g(d∘x).
	Scaled(c float64, d []float64) Term
	// Steepest is the length of the longest subgradient.
	Steepest() float64
}

// Distance is the term Weight·‖x − Center‖. It goes only with the whole space.
type Distance struct {
	Weight float64
	Center []float64
}

// Value implements Term.
func (g *Distance) Value(x []float64) float64 { return g.Weight * vec.Distance(x, g.Center) }

// Prox implements Term.
func (g *Distance) Prox(dst, v []float64, t float64) {
	distance := vec.Distance(v, g.Center)
	if distance <= t*g.Weight {
		copy(dst, g.Center)
		return
	}
	for i, c := range g.Center {
		dst[i] = v[i] - t*g.Weight/distance*(v[i]-c)
	}
}

// Slope implements Term.
func (g *Distance) Slope(d, v []float64, t float64) {
	distance, radial := vec.Distance(v, g.Center), 0.0
	if distance <= t*g.Weight {
		clear(d)
		return
	}
	for i, c := range g.Center {
		radial += d[i] * (v[i] - c) / distance
	}
	for i, c := range g.Center {
		d[i] -= t * g.Weight / distance * (d[i] - radial*(v[i]-c)/distance)
	}
}

// Gap implements Term.
func (g *Distance) Gap(z, q []float64, _ *Box) (gap float64) {
	distance := 0.0
	for i, c := range g.Center {
		distance += (z[i] - c - q[i]) * (z[i] - c - q[i])
	}
	if distance = math.Sqrt(distance); distance <= g.Weight {
		return vec.SquaredDistance(z, g.Center)
	}
	for i, c := range g.Center {
		move := q[i] + g.Weight*(z[i]-c-q[i])/distance
		gap += move * move
	}
	return gap
}

// Scaled implements Term.
func (g *Distance) Scaled(c float64, d []float64) Term {
	return &Distance{c * d[0] * g.Weight, divided(g.Center, d)}
}

// Steepest implements Term.
func (g *Distance) Steepest() float64 { return g.Weight }
