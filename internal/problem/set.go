package problem

import (
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Set is a closed convex set. Its methods do not allocate.
type Set interface {
	// Project sets dst to the point of the set nearest v. The two may be the same slice.
	Project(dst, v []float64)
	// Tangent multiplies d in place by a derivative of the projection at v, where z is the projection of v.
	Tangent(d, v, z []float64)
	// Face gives that derivative as diag(keep)·(I − nnᵀ), and reports whether it has set n, which has length 1 or 0.
	Face(keep, normal, v, z []float64) (hasNormal bool)
	// Gap returns ‖z − P(z − q)‖², using scratch.
	Gap(z, q, scratch []float64) float64
	// Interior moves a point of the set a little way off the boundary, where a formula may not be defined.
	Interior(z []float64)
	// Support returns the largest sᵀx over the set, which may be infinite, and the size of the terms that made it.
	Support(s []float64) (value, size float64)
	// Scaled returns the set of the x with d∘x in this one. Where the set is round, the entries of d are equal.
	Scaled(d []float64) Set
	// Extent is a length that is typical of the set, or 0.
	Extent() float64
}

// isRound reports whether a part keeps its shape only if its variables share one unit.
func (b *Block) isRound() bool {
	switch b.Set.(type) {
	case *Ball, *Simplex, *Diamond:
		return true
	}
	_, round := b.Term.(*Distance)
	return round
}

func divided(v, d []float64) []float64 { return floats.DivTo(make([]float64, len(v)), v, d) }

// gapByProjection is Set.Gap for a set with no better way.
func gapByProjection(set Set, z, q, scratch []float64) float64 {
	set.Project(scratch, floats.SubTo(scratch, z, q))
	return vec.SquaredDistance(z, scratch)
}

// removeAlong takes from d its part along a unit vector.
func removeAlong(d, unit []float64) { floats.AddScaled(d, -vec.Dot(d, unit), unit) }

func fill(v []float64, value float64) {
	for i := range v {
		v[i] = value
	}
}

// Noun names a part's kind of set, with its article.
func Noun(set Set) string {
	switch set.(type) {
	case *Ball:
		return "a ball"
	case *Simplex:
		return "a simplex"
	case *HalfSpace:
		return "a half-space"
	case *Flat:
		return "an affine set"
	case *Polygon:
		return "a polygon"
	case *Diamond:
		return "an ℓ₁ ball"
	}
	return "a box"
}
