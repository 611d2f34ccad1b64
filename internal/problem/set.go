package problem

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
}
